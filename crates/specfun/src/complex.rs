//! Complex arithmetic that stays right where the textbook formulas overflow or cancel.
//!
//! `num_complex` divides by way of |b|², which fails beyond 1e±154, and its tangent is NaN beyond
//! |Im z| = 355.

use std::f64::consts::PI;

use num_complex::Complex64;

use crate::number::{Number, nearest_whole, shift, split};

pub(crate) const NAN: Complex64 = Complex64::new(f64::NAN, f64::NAN);
pub(crate) const INFINITY: Complex64 = Complex64::new(f64::INFINITY, 0.0);

/// Whether squares and products of such numbers stay in range.
#[inline(always)]
fn is_moderate(z: Complex64) -> bool {
    (1e-140..1e140).contains(&z.size())
}

/// a/b, which overflows or underflows only if the quotient does.
///
/// A finite number over an infinite one is zero, and any other number but zero over zero is
/// infinite. 0/0 and ∞/∞ are NaN.
///
/// ```
/// use specfun::{Complex64, complex};
///
/// let quotient = complex::div(Complex64::new(3e300, 0.0), Complex64::new(0.0, 1.5e300));
/// assert_eq!(quotient, Complex64::new(0.0, -2.0));
/// ```
#[inline]
pub fn div(a: Complex64, b: Complex64) -> Complex64 {
    if is_moderate(a) && is_moderate(b) { a / b } else { div_by_scaling(a, b) }
}

fn div_by_scaling(a: Complex64, b: Complex64) -> Complex64 {
    let infinite = |z: Complex64| z.map(|x| if x == 0.0 { x } else { x * f64::INFINITY });
    if a.is_nan() || b.is_nan() {
        NAN
    } else if b == Complex64::ZERO {
        if a == Complex64::ZERO { NAN } else { infinite(a) }
    } else if b.is_infinite() {
        if a.is_infinite() { NAN } else { Complex64::ZERO }
    } else if a.is_infinite() {
        infinite(a.map(|x| if x.is_infinite() { x.signum() } else { 0.0 }) * split(b).0.conj())
    } else {
        let ((a, up), (b, down)) = (split(a), split(b));
        shift(a / b, up - down)
    }
}

/// 1/z, as [`div`] gives it.
#[inline]
pub fn recip(z: Complex64) -> Complex64 {
    if is_moderate(z) { z.inv() } else { div_by_scaling(Complex64::ONE, z) }
}

/// |z|, several times faster than `norm` and over the same range.
#[inline]
pub fn abs(z: Complex64) -> f64 {
    if is_moderate(z) { z.norm_sqr().sqrt() } else { z.norm() }
}

/// The principal square root. Each part keeps its relative accuracy, and √−1 = i for either zero.
#[inline]
pub fn sqrt(z: Complex64) -> Complex64 {
    if is_moderate(z) {
        return moderate_sqrt(z);
    }
    if z == Complex64::ZERO || !z.is_finite() {
        return upper_side(z).sqrt();
    }
    let half = split(z).1 / 2;
    shift(moderate_sqrt(shift(z, -2 * half)), half)
}

#[inline]
fn moderate_sqrt(z: Complex64) -> Complex64 {
    let large = (0.5 * (z.norm_sqr().sqrt() + z.re.abs())).sqrt();
    let small = 0.5 * z.im / large;
    if z.re >= 0.0 {
        Complex64::new(large, small)
    } else {
        Complex64::new(small.abs(), if z.im < 0.0 { -large } else { large })
    }
}

/// tan z, which tends to ±i far from the real axis.
pub fn tan(z: Complex64) -> Complex64 {
    let (sin, cos) = z.re.sin_cos();
    tangent(sin, cos, z.im)
}

/// cot z, which tends to ∓i far from the real axis. cot 0 is infinite.
pub fn cot(z: Complex64) -> Complex64 {
    // cot z = tan(π/2 − z).
    let (sin, cos) = z.re.sin_cos();
    tangent(cos, sin, -z.im)
}

/// tan(x + iy) = (sin x cos x + i sinh y cosh y)/(cos² x + sinh² y), in which nothing cancels.
fn tangent(sin: f64, cos: f64, y: f64) -> Complex64 {
    if y.abs() > 20.0 {
        return Complex64::new(4.0 * sin * cos * (-2.0 * y.abs()).exp(), y.signum());
    }
    let sinh = y.sinh();
    let square = cos * cos + sinh * sinh;
    if square < 1e-280 {
        return div(Complex64::new(sin, 0.0), Complex64::new(cos, -sin * sinh));
    }
    Complex64::new(sin * cos, sinh * (1.0 + sinh * sinh).sqrt()) / square
}

/// exp(z) − 1, accurate near z = 0.
pub fn exp_m1(z: Complex64) -> Complex64 {
    if z.re.abs() > 1.0 {
        return z.exp() - 1.0;
    }
    let (sin, cos) = (0.5 * z.im).sin_cos();
    let (growth, versine) = (z.re.exp_m1(), 2.0 * sin * sin);
    Complex64::new(growth * (1.0 - versine) - versine, (growth + 1.0) * 2.0 * sin * cos)
}

/// ln(1 + z), accurate near z = 0.
pub fn ln_1p(z: Complex64) -> Complex64 {
    if z.size() > 0.5 {
        return ln(z + 1.0);
    }
    Complex64::new(0.5 * (z.re * (2.0 + z.re) + z.im * z.im).ln_1p(), z.im.atan2(1.0 + z.re))
}

/// exp(iπx), exact where x is a multiple of ½.
#[inline]
pub fn cis_pi(x: f64) -> Complex64 {
    let x = x - 2.0 * nearest_whole(0.5 * x);
    let quarters = nearest_whole(2.0 * x);
    let rest = x - 0.5 * quarters;
    let unit = if rest == 0.0 { Complex64::ONE } else { Complex64::cis(PI * rest) };
    turn(unit, quarters as i64)
}

/// The principal logarithm, with the negative real axis on the upper side.
#[inline]
pub(crate) fn ln(z: Complex64) -> Complex64 {
    let modulus = if is_moderate(z) {
        0.5 * z.norm_sqr().ln()
    } else {
        let (mantissa, exponent) = split(z);
        mantissa.norm().ln() + exponent as f64 * std::f64::consts::LN_2
    };
    Complex64::new(modulus, upper_side(z).arg())
}

/// z·iⁿ, exact even if z is infinite.
#[inline(always)]
pub(crate) fn turn(z: Complex64, n: i64) -> Complex64 {
    match n & 3 {
        0 => z,
        1 => Complex64::new(-z.im, z.re),
        2 => -z,
        _ => Complex64::new(z.im, -z.re),
    }
}

/// Replaces an imaginary part of −0 by +0.
#[inline(always)]
fn upper_side(z: Complex64) -> Complex64 {
    Complex64::new(z.re, z.im + 0.0)
}
