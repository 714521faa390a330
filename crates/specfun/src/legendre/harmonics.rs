//! Associated Legendre functions of whole degree, and spherical harmonics.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::MAX_DEGREE;
use crate::WithDerivative;
use crate::number::{power_of_two, shift, split};

type Real = WithDerivative<f64>;

const NAN: Real = WithDerivative { value: f64::NAN, derivative: f64::NAN };

/// The orthonormal spherical harmonic Yₙᵐ(θ, φ) of DLMF 14.30.1. It is zero if |m| > n.
pub fn harmonic(degree: usize, order: i64, theta: f64, phi: f64) -> Complex64 {
    // The second factor restores what rounding takes from mφ.
    let m = order as f64;
    let phase = Complex64::cis(m * phi) * Complex64::cis(m.mul_add(phi, -m * phi));
    phase * normalised(degree, order, theta).value
}

/// Yₙᵐ(θ, 0) = √((2n + 1)(n − m)!/(4π(n + m)!))·Pₙᵐ(cos θ), and its derivative by θ.
pub fn normalised(degree: usize, order: i64, theta: f64) -> Real {
    let (mantissa, exponent) = single(degree, order, theta);
    scale(mantissa, 1.0, exponent)
}

/// Sets `out[n]` to [`normalised`] at degree n; the first |m| are zero.
///
/// No factor under- or overflows on the way, whatever the order.
pub fn normalised_run(order: i64, theta: f64, out: &mut [Real]) {
    out.fill(Real::default());
    recur(order, theta, out.len(), |n, mantissa, exponent| out[n] = scale(mantissa, 1.0, exponent));
}

/// Pₙᵐ(cos θ) and its derivative by θ, for |m| ≤ n; otherwise zero, as for the harmonics.
pub fn associated(degree: usize, order: i64, theta: f64) -> Real {
    let (mantissa, exponent) = single(degree, order, theta);
    if degree > MAX_DEGREE || order.unsigned_abs() > degree as u64 {
        return mantissa;
    }
    // (n + |m|)!/(n − |m|)! = product·4^pairs.
    let (n, m) = (degree as i64, order.abs());
    let (product, pairs) = (n - m + 1..=n + m).fold((1.0, 0), |(product, pairs), k| {
        let product = product * k as f64;
        if product > 1e200 { (product * power_of_two(-600), pairs + 300) } else { (product, pairs) }
    });
    let (root, pairs) =
        if order < 0 { (1.0 / product.sqrt(), -pairs) } else { (product.sqrt(), pairs) };
    scale(mantissa, root * (4.0 * PI / (2 * n + 1) as f64).sqrt(), exponent + pairs)
}

#[inline(always)]
fn scale(f: Real, factor: f64, exponent: i64) -> Real {
    let apply = |x: f64| shift(x * factor, exponent);
    Real { value: apply(f.value), derivative: apply(f.derivative) }
}

fn single(degree: usize, order: i64, theta: f64) -> (Real, i64) {
    if degree > MAX_DEGREE || !theta.is_finite() {
        return (NAN, 0);
    }
    let mut last = (Real::default(), 0);
    recur(order, theta, degree + 1, |_, mantissa, exponent| last = (mantissa, exponent));
    last
}

/// Visits degrees |m| to `end` − 1 with a mantissa and a power of two.
///
/// Write Yₙᵐ = Aₙ sinᵐθ·gₙ with gₙ = 1 at θ = 0, and t = 1 − cos θ. The recurrence is run on gₙ and
/// eₙ = (gₙ − gₙ₋₁)/t, which lose nothing as θ → 0; the southern half follows by parity.
#[inline(always)]
fn recur(order: i64, theta: f64, end: usize, mut visit: impl FnMut(usize, Real, i64)) {
    if order.unsigned_abs() >= end as u64 {
        return;
    }
    let first = order.unsigned_abs() as usize;
    let m = first as f64;
    let (sin, cos) = theta.sin_cos();
    let half_tangent = sin / (1.0 + cos.abs());
    let t = if cos.abs() < 0.5 { 1.0 - cos.abs() } else { sin * half_tangent };
    let flip = if cos < 0.0 { -1.0 } else { 1.0 };

    // One factor sin θ is held back, for the derivative to be right at the poles.
    let (mut g, mut exponent, mut square) = (1.0, 0, 0.25 / PI);
    let (sin_mantissa, sin_exponent) = split(sin);
    for k in 1..=first {
        square *= 1.0 + 0.5 / k as f64;
        if k > 1 {
            let (mantissa, more) = split(g * sin_mantissa);
            (g, exponent) = (mantissa, exponent + more + sin_exponent);
        }
    }
    g *= if order > 0 && first % 2 == 1 { -square.sqrt() } else { square.sqrt() };
    let held = if first == 0 { 1.0 } else { sin };
    let mut e = 0.0;
    for degree in first..end {
        let n = degree as f64;
        let derivative = flip * (m * g + held * half_tangent * ((n - m) * e - n * g));
        visit(degree, Real { value: held * g, derivative }, exponent);
        let growth =
            flip * ((2.0 * n + 3.0) * (n + m + 1.0) / ((2.0 * n + 1.0) * (n - m + 1.0))).sqrt();
        let step = growth / (n + m + 1.0);
        e = step * (n - m) * e - step * (2.0 * n + 1.0) * g;
        g = growth * g + t * e;
        if g.abs() > 1e30 {
            (g, e, exponent) = (g * power_of_two(-100), e * power_of_two(-100), exponent + 100);
        }
    }
}
