//! The gamma function of a complex argument, its logarithm and its reciprocal.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use crate::complex::{self, ln, ln_1p};
use crate::number::{Number, nearest_whole, polynomial, shift, split_exp};

/// ln Γ(z), continued from the positive real axis and cut along z ≤ 0 only.
///
/// It differs from the principal logarithm of Γ(z) by a multiple of 2πi. At a pole it is +∞.
///
/// ```
/// use specfun::{Complex64, gamma::ln_gamma};
///
/// // |Γ(½ + iy)|² = π/cosh πy
/// let want = (std::f64::consts::TAU.ln() - 1000.0 * std::f64::consts::PI) / 2.0;
/// assert!((ln_gamma(Complex64::new(0.5, 1000.0)).re / want - 1.0).abs() < 1e-14);
/// ```
pub fn ln_gamma(z: impl Into<Complex64>) -> Complex64 {
    let z = z.into();
    if is_pole(z) || z == complex::INFINITY {
        complex::INFINITY
    } else if !z.is_finite() {
        complex::NAN
    } else if z.im < 0.0 {
        upper_ln_gamma(z.conj()).conj()
    } else {
        upper_ln_gamma(z)
    }
}

/// Γ(z). At a pole it is infinite.
///
/// Off the real axis the relative error is that of rounding ln Γ(z).
pub fn gamma(z: impl Into<Complex64>) -> Complex64 {
    let z = z.into();
    if is_pole(z) || z == complex::INFINITY { complex::INFINITY } else { power(z, false) }
}

/// 1/Γ(z), which is entire.
pub fn recip_gamma(z: impl Into<Complex64>) -> Complex64 {
    let z = z.into();
    if is_pole(z) || z == complex::INFINITY { Complex64::ZERO } else { power(z, true) }
}

pub(crate) fn is_pole(z: Complex64) -> bool {
    z.im == 0.0 && z.re <= 0.0 && z.re.is_finite() && nearest_whole(z.re) == z.re
}

/// Γ(z), or 1/Γ(z), away from the poles.
fn power(z: Complex64, reciprocal: bool) -> Complex64 {
    if z.im == 0.0 && z.re.abs() < 200.0 {
        let (above, below, exponent) = real_gamma(z.re);
        let value = if reciprocal {
            shift(below / above, -exponent)
        } else {
            shift(above / below, exponent)
        };
        return value.into();
    }
    let logarithm = if reciprocal { -ln_gamma(z) } else { ln_gamma(z) };
    let (modulus, exponent) = split_exp(logarithm.re);
    let phase = if z.im != 0.0 {
        Complex64::cis(logarithm.im)
    } else {
        complex::cis_pi(z.re.floor().min(0.0))
    };
    shift(phase * modulus, exponent)
}

/// Γ(x) = a/b·2ⁿ, by recurrence from the Taylor series. Factorials to 22! come out exact.
fn real_gamma(x: f64) -> (f64, f64, i64) {
    let whole = nearest_whole(x);
    let fraction = x - whole;
    let series = recip_gamma_1p(fraction);
    // A factor 1/32 in each term keeps the product in range.
    let product = |from: i64, to: i64| (from..to).map(|k| (fraction + k as f64) / 32.0).product();
    match whole as i64 {
        0 => (1.0, series * shift(fraction, 100), 100),
        n @ 1.. => (product(1, n), series, 5 * (n - 1)),
        n => (1.0, series * product(n, 1), 5 * (n - 1)),
    }
}

fn upper_ln_gamma(z: Complex64) -> Complex64 {
    if z.re < -0.5 {
        // Reflection, with sin πz = (i/2)·exp(−iπz)·(1 − exp(2πiz)), whose logarithm has no jump.
        let phase = Complex64::new(-z.im, z.re - nearest_whole(z.re)) * TAU;
        let linear = Complex64::new(TAU.ln() - PI * z.im, PI * (z.re - 0.5));
        return linear - ln(-complex::exp_m1(phase)) - upper_ln_gamma(1.0 - z.conj()).conj();
    }
    if z.im <= 0.85 && z.re < 2.5 {
        // Keeps the relative accuracy at the zeros, 1 and 2.
        let whole = nearest_whole(z.re);
        let mu = z - whole;
        let at_one = -ln_1p(mu * (polynomial(mu * mu, &ODD) + mu * polynomial(mu * mu, &EVEN)));
        return match whole as i64 {
            0 => at_one - ln(z),
            1 => at_one,
            _ => at_one + ln_1p(mu),
        };
    }
    // Each factor turns the product anticlockwise, so a fall through the real axis is a full turn.
    let (mut z, mut product, mut turns) = (z, Complex64::ONE, 0.0);
    while z.norm_sqr() < 49.0 {
        let next = product * z;
        if next.im < 0.0 && product.im >= 0.0 {
            turns += TAU;
        }
        (z, product) = (z + 1.0, next);
    }
    let inverse = complex::recip(z);
    let series = inverse * polynomial(inverse * inverse, &STIRLING);
    let stirling = (z - 0.5) * (ln(z) - 1.0) + (series + 0.5 * (TAU.ln() - 1.0));
    if product == Complex64::ONE {
        stirling
    } else {
        stirling - ln(product) - Complex64::new(0.0, turns)
    }
}

/// 1/Γ(1 + μ) for |μ| ≤ 1.
#[inline]
pub(crate) fn recip_gamma_1p(mu: f64) -> f64 {
    let (even, odd) = recip_gamma_parts(mu);
    even + mu * odd
}

/// The even functions e and o with 1/Γ(1 ± μ) = e ± μo, for |μ| ≤ 1.
#[inline]
pub(crate) fn recip_gamma_parts<T: Number>(mu: T) -> (T, T) {
    if mu.size() == 0.0 {
        return (T::from(1.0), T::from(ODD[0]));
    }
    let square = mu * mu;
    (square * polynomial(square, &EVEN) + 1.0, polynomial(square, &ODD))
}

/// Taylor coefficients of 1/Γ(1 + μ) at μ², μ⁴, … (DLMF 5.7.1).
const EVEN: [f64; 14] = [
    -0.6558780715202539,
    0.16653861138229148,
    -0.009621971527876973,
    -0.0011651675918590652,
    0.0001280502823881162,
    -1.2504934821426706e-06,
    -2.056338416977607e-07,
    5.002007644469223e-09,
    1.0434267116911005e-10,
    -3.696805618642206e-12,
    -2.0583260535665066e-14,
    1.2267786282382608e-15,
    1.1866922547516004e-18,
    -2.29874568443537e-19,
];
/// The same at μ, μ³, ….
const ODD: [f64; 14] = [
    0.5772156649015329,
    -0.04200263503409524,
    -0.04219773455554433,
    0.0072189432466631,
    -0.00021524167411495098,
    -2.013485478078824e-05,
    1.133027231981696e-06,
    6.116095104481416e-09,
    -1.18127457048702e-09,
    7.782263439905071e-12,
    5.100370287454476e-13,
    -5.348122539423018e-15,
    -1.1812593016974588e-16,
    1.4123806553180319e-18,
];
/// B₂ₖ/(2k(2k − 1)), of Stirling's series (DLMF 5.11.1).
const STIRLING: [f64; 13] = [
    0.08333333333333333,
    -0.002777777777777778,
    0.0007936507936507937,
    -0.0005952380952380953,
    0.0008417508417508417,
    -0.0019175269175269176,
    0.00641025641025641,
    -0.029550653594771242,
    0.17964437236883057,
    -1.3924322169059011,
    13.402864044168393,
    -156.84828462600203,
    2193.1033333333335,
];
