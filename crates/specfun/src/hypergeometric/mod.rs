//! Gauss's hypergeometric function ₂F₁(a, b; c; z), with complex parameters and argument.
//!
//! It is summed near z = 0 and continued from there along its differential equation, so whole or
//! nearly whole c − a − b is no special case. Each evaluation measures what rounding has cost it,
//! and starts again with more digits if that is too much.
//!
//! ```
//! use specfun::hypergeometric::hyp2f1;
//!
//! // The terms of this series alternate, and dwarf their sum.
//! let f = hyp2f1(100.0, 100.0, 300.0, -0.5);
//! assert!((f.re / 3.950425914539975e-7 - 1.0).abs() < 1e-13);
//! ```
//!
//! The cut runs from 1 to +∞, and a point on it lies on the upper side. At c = 0, −1, … the value
//! is infinite, unless the series ends before it meets the pole. The result is NaN if z is
//! infinite, if 0 < |1 − z| < 1e-305, if a parameter exceeds [`MAX_PARAMETER`], or if 2000 bits and
//! a few seconds do not suffice, which takes parameters near 100 or more.

mod continuation;
mod path;

use num_complex::Complex64;

use crate::gamma::{is_pole, ln_gamma};
use crate::precision::Computation;
use crate::{Scaled, WithDerivative, complex};
pub(crate) use continuation::{Accuracy, Gauss};
pub(crate) use path::Point;

/// The largest modulus of a, b or c.
pub const MAX_PARAMETER: f64 = 1e6;

/// ₂F₁(a, b; c; z).
pub fn hyp2f1(
    a: impl Into<Complex64>,
    b: impl Into<Complex64>,
    c: impl Into<Complex64>,
    z: impl Into<Complex64>,
) -> Complex64 {
    hyp2f1_with_derivative(a, b, c, z).value
}

/// ₂F₁(a, b; c; z) and its derivative by z.
pub fn hyp2f1_with_derivative(
    a: impl Into<Complex64>,
    b: impl Into<Complex64>,
    c: impl Into<Complex64>,
    z: impl Into<Complex64>,
) -> WithDerivative {
    hyp2f1_scaled(a, b, c, z).unscaled()
}

/// ₂F₁(a, b; c; z) and its derivative, with a power of two that keeps them in range.
pub fn hyp2f1_scaled(
    a: impl Into<Complex64>,
    b: impl Into<Complex64>,
    c: impl Into<Complex64>,
    z: impl Into<Complex64>,
) -> Scaled {
    evaluate(a.into(), b.into(), c.into(), z.into()).unwrap_or(Scaled::NAN)
}

fn evaluate(a: Complex64, b: Complex64, c: Complex64, z: Complex64) -> Option<Scaled> {
    if !(z.is_finite() && [a, b, c].iter().all(|&p| complex::abs(p) <= MAX_PARAMETER)) {
        return None;
    }
    let zero = Complex64::ZERO;
    let gauss =
        Gauss { a: [a, zero], b: [b, zero], c, end: Point::new(z), accuracy: Accuracy::Relative };
    if is_pole(c) && ![a, b].iter().any(|&p| is_pole(p) && p.re >= c.re) {
        return Some(Scaled::new(complex::INFINITY, complex::INFINITY, 0));
    }
    if gauss.is_polynomial() {
        return gauss.evaluate();
    }
    if z == Complex64::ONE {
        return Some(at_one(a, b, c));
    }
    if complex::abs(1.0 - z) < 1e-305 {
        return None;
    }
    let euler = Gauss { a: [c, -a], b: [c, -b], ..gauss };
    if !euler.is_polynomial() {
        return gauss.evaluate();
    }
    // DLMF 15.8.1. Near z = 1 the equation could not hold on to this solution, if it is the small one.
    let (f, power) = (euler.evaluate()?, if is_pole(c - a) { c - a - b } else { c - b - a });
    let logarithm = if z.im == 0.0 { complex::ln_1p(-z).conj() } else { complex::ln_1p(-z) };
    let moment = f.derivative * (1.0 - z) - f.value * power;
    let product = Scaled::from_moment(f.value, moment, 1.0 - z, f.exponent);
    Some(product.times_exp(power * logarithm))
}

/// Gauss's sum, DLMF 15.4.20, and the limits where it diverges.
fn at_one(a: Complex64, b: Complex64, c: Complex64) -> Scaled {
    let excess = c - a - b;
    if excess.re <= 0.0 {
        let oscillates = excess.re == 0.0 && excess.im != 0.0;
        let value = if oscillates { complex::NAN } else { complex::INFINITY };
        return Scaled::new(value, complex::INFINITY, 0);
    }
    if is_pole(c - a) || is_pole(c - b) {
        // A multiple of (1 − z)^excess.
        let slope = match excess.re {
            _ if excess == Complex64::ONE => -hyp2f1(c - a, c - b, c, 1.0),
            1.0 => complex::NAN,
            ..1.0 => complex::INFINITY,
            _ => Complex64::ZERO,
        };
        return Scaled::new(Complex64::ZERO, slope, 0);
    }
    let logarithm = ln_gamma(c) + ln_gamma(excess) - ln_gamma(c - a) - ln_gamma(c - b);
    let mut f = Scaled::new(Complex64::ONE, Complex64::ZERO, 0).times_exp(logarithm);
    if [a, b, c].iter().all(|p| p.im == 0.0) {
        f.value.im = 0.0;
    }
    let finite = excess.re > 1.0;
    let slope =
        if finite { f.value * complex::div(a * b, excess - 1.0) } else { complex::INFINITY };
    Scaled::new(f.value, slope, f.exponent)
}
