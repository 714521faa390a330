//! Ferrers' functions of complex degree and whole order, through ₂F₁ (DLMF 14.3.1 and 14.9.3).

use std::f64::consts::PI;

use num_complex::Complex64;

use crate::hypergeometric::{Accuracy, Gauss, Point};
use crate::number::{nearest_whole, split};
use crate::precision::Computation;
use crate::{Scaled, WithDerivative, complex};

/// The largest modulus of a complex degree, and of the order that goes with it. Beyond it the
/// result is NaN.
pub const MAX_COMPLEX_DEGREE: f64 = 1e4;

/// The conical function Pᵐ_ν(cos θ), ν = −½ + iτ, and its derivative by θ. It is real.
///
/// ```
/// use specfun::{elliptic, legendre};
///
/// // DLMF 14.5.28.
/// let want = elliptic::complete(1f64.sin().powi(2)).k * std::f64::consts::FRAC_2_PI;
/// assert!((legendre::conical(0.0, 0, 2.0).value - want).abs() < 1e-14);
/// ```
pub fn conical(tau: f64, order: i64, theta: f64) -> WithDerivative<f64> {
    let p = complex_degree(Complex64::new(-0.5, tau), order, theta);
    WithDerivative { value: p.value.re, derivative: p.derivative.re }
}

/// Pᵐ_ν(cos θ) and its derivative by θ, for 0 ≤ θ ≤ π; NaN outside.
///
/// The cost grows in proportion to |ν| + |m|.
pub fn complex_degree(degree: impl Into<Complex64>, order: i64, theta: f64) -> WithDerivative {
    complex_degree_scaled(degree, order, theta).unscaled()
}

/// As [`complex_degree`], with a power of two: a conical function grows like exp(τθ).
pub fn complex_degree_scaled(degree: impl Into<Complex64>, order: i64, theta: f64) -> Scaled {
    evaluate(degree.into(), order, theta).unwrap_or(Scaled::NAN)
}

fn evaluate(degree: Complex64, order: i64, theta: f64) -> Option<Scaled> {
    let m = order.unsigned_abs() as f64;
    let in_range = complex::abs(degree) <= MAX_COMPLEX_DEGREE && m <= MAX_COMPLEX_DEGREE;
    if !(in_range && (0.0..=PI).contains(&theta)) {
        return None;
    }
    let (mut sin, mut cos) = (0.5 * theta).sin_cos();
    let mut signs = [1.0; 2];
    if degree.im == 0.0 && nearest_whole(degree.re) == degree.re {
        let n = degree.re.max(-1.0 - degree.re);
        if m > n && order > 0 {
            return Some(Scaled::default());
        }
        if m <= n && sin > cos {
            // Regular at θ = π, which only parity can tell exactly.
            let parity = if (n + m) % 2.0 == 0.0 { 1.0 } else { -1.0 };
            (sin, cos, signs) = (cos, sin, [parity, -parity]);
        }
    }
    let (x, complement) = (sin * sin, cos * cos);
    let f = Gauss {
        a: [-degree, Complex64::ZERO],
        b: [degree, Complex64::ONE],
        c: (m + 1.0).into(),
        end: Point::from_both(x.into(), complement.into()),
        accuracy: Accuracy::Envelope,
    }
    .evaluate()?;

    // P⁻ᵐ = tanᵐ(θ/2)·F/m!. One tangent is held back, for the derivative to be right at θ = 0.
    let (value, derivative) = match order {
        0 => (f.value, f.derivative * (sin * cos)),
        _ => (f.value * (sin / cos), f.value * (0.5 * m / complement) + f.derivative * x),
    };
    let (tangent, tangent_exponent) = split(sin / cos);
    let (mut factor, mut exponent) = (Complex64::ONE, f.exponent);
    for k in (1..=m as u32).map(f64::from) {
        if k > 1.0 {
            (factor, exponent) = (factor * tangent / k, exponent + tangent_exponent);
        }
        if order > 0 {
            factor *= (k - 1.0 - degree) * (degree + k);
        }
        let (mantissa, more) = split(factor);
        (factor, exponent) = (mantissa, exponent + more);
    }
    let mut p = Scaled::new(value * signs[0], derivative * signs[1], exponent).times(factor);
    if degree.re == -0.5 {
        (p.value.im, p.derivative.im) = (0.0, 0.0);
    }
    Some(p)
}
