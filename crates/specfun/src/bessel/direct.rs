//! Single values that one series gives at their own order, with no recurrence and no exponent.

use num_complex::Complex64;

use super::Kind;
use super::low_order::{self, FAR, NEGLIGIBLE, STEPS};
use crate::complex::turn;
use crate::number::{Number, nearest_whole, shift};

/// The value, if it is one of those.
#[inline]
pub fn value(kind: Kind, order: f64, z: Complex64) -> Option<Complex64> {
    let square = z.norm_sqr();
    if !(order >= 0.0 && z.re > 0.0 && (1e-100..1e100).contains(&square)) {
        return None;
    }
    let whole = nearest_whole(order);
    if kind == Kind::J && low_order::series_is_safe(whole, z) {
        let j = low_order::power_series(order - whole, whole, z);
        return Some(shift(j.lower, j.exponent));
    }
    // No term of Hankel's expansion exceeds exp(ν²/2|z|).
    if square < FAR * FAR || order.powi(4) > 16.0 * square || z.im.abs() > 600.0 {
        return None;
    }
    let hankels = || hankel_expansion(order, whole, z);
    match kind {
        Kind::J => Some(hankels()).map(|[h1, h2]| (h1 + h2) * 0.5),
        Kind::Y => Some(hankels()).map(|[h1, h2]| turn(h1 - h2, -1) * 0.5),
        Kind::H1 => Some(hankels()[0]),
        Kind::H2 => Some(hankels()[1]),
        Kind::I | Kind::K => None,
    }
}

/// H⁽¹⁾ and H⁽²⁾ (DLMF 10.17.5). On the real axis they are exact conjugates.
fn hankel_expansion(order: f64, whole: f64, z: Complex64) -> [Complex64; 2] {
    let inverse = z.inverse();
    let (step, square) = (-inverse * inverse, 4.0 * order * order);
    let (mut p, mut q, mut term, mut odd) = (Complex64::ONE, Complex64::ZERO, Complex64::ONE, 1.0);
    for pair in STEPS.chunks_exact(2) {
        let first = (square - odd * odd) * pair[0];
        q += term * first;
        term *= step * (first * (square - (odd + 2.0) * (odd + 2.0)) * pair[1]);
        (p, odd) = (p + term, odd + 4.0);
        if term.size() < 2.0 * NEGLIGIBLE {
            break;
        }
    }
    let q = q * turn(inverse, 1);
    let [recessive, dominant] = low_order::amplitudes(order - whole, z);
    let [first, second] = if z.im >= 0.0 { [recessive, dominant] } else { [dominant, recessive] };
    let (growth, quarters) = (if z.im == 0.0 { 1.0 } else { z.im.exp() }, whole as i64);
    [turn(first * (p + q), -quarters) * (1.0 / growth), turn(second * (p - q), quarters) * growth]
}
