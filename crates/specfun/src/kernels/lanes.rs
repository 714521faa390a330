//! Functions of one vector of doubles, to be called inside a `fearless_simd` kernel.
//!
//! They are always inlined, so they compile to the instruction set of their caller. A lane's result
//! does not depend on the other lanes.
//!
//! ```
//! use fearless_simd::{dispatch, prelude::*};
//! use specfun::kernels::lanes;
//!
//! /// Σ cos(kr)/r, for a number of distances that the vector's length divides.
//! #[inline(always)]
//! fn sum<S: Simd>(simd: S, k: f64, distances: &[f64]) -> f64 {
//!     let mut sum = S::f64s::splat(simd, 0.0);
//!     for chunk in distances.chunks_exact(S::f64s::LEN) {
//!         let r = S::f64s::from_slice(simd, chunk);
//!         sum += lanes::sin_cos(simd, r * k).1 / r;
//!     }
//!     sum.reduce_sum()
//! }
//!
//! let total = dispatch!(specfun::simd::level(), simd => sum(simd, 3.0, &[2.0; 16]));
//! assert!((total - 8.0 * 6f64.cos()).abs() < 1e-14);
//! ```

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_2_PI, FRAC_PI_2, LOG2_E};

use fearless_simd::prelude::*;

use super::coefficients::{COS, EXP, J0, J1, LN, P0, P1, Q0, Q1, SIN, SPLIT, Y0, Y1};
use crate::number::power_of_two;

/// Adding this rounds to a whole number, which then stands in the lowest bits.
const ROUNDER: f64 = 1.5 * power_of_two(52);
/// ln 2, as a head of 32 bits and a tail.
const LN_2: [f64; 2] = [0.693_147_180_369_123_8, 1.908_214_929_270_587_7e-10];
/// π/2, as two heads of 33 bits and a tail.
const QUARTER_TURN: [f64; 3] =
    [1.570_796_326_734_125_6, 6.077_100_506_303_966e-11, 2.022_266_248_795_950_6e-21];

/// A polynomial, constant term first. Its odd and even terms are summed apart, which halves the
/// chain of operations that wait for each other.
#[inline(always)]
fn polynomial<S: Simd, const N: usize>(simd: S, x: S::f64s, coefficients: &[f64; N]) -> S::f64s {
    let square = x * x;
    let mut ahead = S::f64s::splat(simd, coefficients[N - 1]);
    let mut behind = S::f64s::splat(simd, coefficients[N - 2]);
    for k in (1..N - 2).rev() {
        (ahead, behind) = (behind, ahead.mul_add(square, coefficients[k]));
    }
    ahead.mul_add(x, behind).mul_add(x, coefficients[0])
}

/// (sin x, cos x), within 2.3e-16. A lane beyond 1e6 is as accurate, but takes the scalar path.
#[inline(always)]
pub fn sin_cos<S: Simd>(simd: S, x: S::f64s) -> (S::f64s, S::f64s) {
    const LIMIT: f64 = 1e6;
    let rounded = x.mul_add(FRAC_2_PI, ROUNDER);
    let quarters = rounded - ROUNDER;
    let mut r = x;
    for part in QUARTER_TURN {
        r = quarters.mul_add(-part, r);
    }
    let square = r * r;
    let sin = (square * r).mul_add(polynomial(simd, square, &SIN), r);
    let cos = square.mul_add(polynomial(simd, square, &COS), 1.0);

    let quadrant = rounded.to_bits();
    let even = (quadrant & 1).simd_eq(0);
    let (sin, cos) = (even.select(sin, cos), even.select(cos, sin));
    let mut sin = S::f64s::from_bits(sin.to_bits() ^ ((quadrant & 2) << 62));
    let mut cos = S::f64s::from_bits(cos.to_bits() ^ (((quadrant + 1) & 2) << 62));
    if x.abs().simd_gt(LIMIT).any_true() {
        let (x, mut sines, mut cosines) = (x.to_array(), sin.to_array(), cos.to_array());
        reduce_far_lanes(LIMIT, x.as_ref(), sines.as_mut(), cosines.as_mut());
        (sin, cos) = (S::f64s::load_array(simd, sines), S::f64s::load_array(simd, cosines));
    }
    (sin, cos)
}

#[cold]
#[inline(never)]
fn reduce_far_lanes(limit: f64, x: &[f64], sines: &mut [f64], cosines: &mut [f64]) {
    for (lane, x) in x.iter().enumerate().filter(|(_, x)| x.abs() > limit) {
        (sines[lane], cosines[lane]) = x.sin_cos();
    }
}

/// exp x, within 2.3e-16 relatively, over the whole range of doubles.
#[inline(always)]
pub fn exp<S: Simd>(simd: S, x: S::f64s) -> S::f64s {
    // Comparisons, unlike min and max, let NaN through on every instruction set.
    let x = x.simd_gt(710.0).select(S::f64s::splat(simd, 710.0), x);
    let x = x.simd_lt(-746.0).select(S::f64s::splat(simd, -746.0), x);
    let n = x.mul_add(LOG2_E, ROUNDER) - ROUNDER;
    let r = n.mul_add(-LN_2[1], n.mul_add(-LN_2[0], x));
    let mantissa = (r * r).mul_add(polynomial(simd, r, &EXP), r) + 1.0;
    // 2ⁿ in two factors, each of them a normal number.
    let first = n.mul_add(0.5, ROUNDER + 1023.0);
    let second = (n - (first - (ROUNDER + 1023.0))) + (ROUNDER + 1023.0);
    mantissa
        * S::f64s::from_bits(first.to_bits() << 52)
        * S::f64s::from_bits(second.to_bits() << 52)
}

/// ln x, within 2.3e-16 relatively. It is −∞ at 0 and NaN below.
#[inline(always)]
pub fn ln<S: Simd>(simd: S, x: S::f64s) -> S::f64s {
    const WHOLE: f64 = power_of_two(52);
    let subnormal = x.simd_lt(f64::MIN_POSITIVE);
    let bias = subnormal
        .select(S::f64s::splat(simd, WHOLE + 1087.0), S::f64s::splat(simd, WHOLE + 1023.0));
    // x = 2ⁿ(1 + f) with √½ ≤ 1 + f < √2.
    let bits = subnormal.select(x * power_of_two(64), x).to_bits()
        + (1f64.to_bits() - FRAC_1_SQRT_2.to_bits());
    let n = S::f64s::from_bits((bits >> 52) | WHOLE.to_bits()) - bias;
    let f = S::f64s::from_bits((bits & ((1 << 52) - 1)) + FRAC_1_SQRT_2.to_bits()) - 1.0;
    // ln(1 + f) = 2 atanh s with s = f/(2 + f), and 2s = f − sf.
    let s = f / (f + 2.0);
    let square = s * s;
    let small = s.mul_add(square.mul_sub(polynomial(simd, square, &LN), f), n * LN_2[1]);
    let value = n.mul_add(LN_2[0], f + small);

    let below = x.simd_eq(0.0).select(S::f64s::splat(simd, f64::NEG_INFINITY), x + f64::NAN);
    x.simd_gt(0.0).select(x.simd_lt(f64::INFINITY).select(value, x), below)
}

/// [J₀, J₁, Y₀, Y₁] at x ≥ 0; NaN below.
///
/// The error is a few roundings of |H₀| or |H₁|. As x → 0, J₀ and J₁ keep their relative accuracy.
#[inline(always)]
pub fn bessel_01<S: Simd>(simd: S, x: S::f64s) -> [S::f64s; 4] {
    let inverse = S::f64s::splat(simd, 1.0) / x.abs();
    let is_near = x.simd_lt(SPLIT);
    if is_near.all_true() {
        return bessel_near(simd, x, inverse);
    }
    let mut values = bessel_far(simd, x, inverse);
    if is_near.any_true() {
        let near = bessel_near(simd, x, inverse);
        for k in 0..4 {
            values[k] = is_near.select(near[k], values[k]);
        }
    }
    values
}

/// Polynomials in x², and a logarithm.
#[inline(always)]
fn bessel_near<S: Simd>(simd: S, x: S::f64s, inverse: S::f64s) -> [S::f64s; 4] {
    let x = x.simd_lt(0.0).select(S::f64s::splat(simd, f64::NAN), x);
    let t = (x * x).mul_sub(0.0625, 1.0);
    let logarithm = (ln(simd, x) - 2.0 * std::f64::consts::LN_2) * FRAC_2_PI;
    let (j0, j1) = (polynomial(simd, t, &J0), polynomial(simd, t, &J1) * x);
    let y0 = logarithm.mul_add(j0, polynomial(simd, t, &Y0));
    let pole = inverse * -FRAC_2_PI;
    let y1 = logarithm.mul_add(j1, x.mul_add(polynomial(simd, t, &Y1), pole));
    [j0, j1, y0, x.simd_eq(0.0).select(pole, y1)]
}

/// Hankel's form, with P and Q as polynomials in 1/x².
#[inline(always)]
fn bessel_far<S: Simd>(simd: S, x: S::f64s, inverse: S::f64s) -> [S::f64s; 4] {
    let (sin, cos) = sin_cos(simd, x.simd_eq(f64::INFINITY).select(inverse, x));
    let (root, u) = (inverse.sqrt(), inverse * inverse);
    // √(2/x) times the cosine and sine of x − π/4.
    let (cos, sin) = ((sin + cos) * root, (sin - cos) * root);
    let (p0, q0) = (polynomial(simd, u, &P0), polynomial(simd, u, &Q0) * inverse);
    let (p1, q1) = (polynomial(simd, u, &P1), polynomial(simd, u, &Q1) * inverse);
    [
        p0.mul_sub(cos, q0 * sin),
        p1.mul_add(sin, q1 * cos),
        p0.mul_add(sin, q0 * cos),
        q1.mul_sub(sin, p1 * cos),
    ]
}

/// The complete elliptic integrals (K, E) at m = 1 − `complement`, for 0 < `complement` ≤ 1.
///
/// K is good to a few roundings, and E to a few roundings of K.
#[inline(always)]
pub fn elliptic_ke<S: Simd>(simd: S, complement: S::f64s) -> (S::f64s, S::f64s) {
    // The arithmetic-geometric mean, DLMF 19.8.6. A lane that has converged stands still.
    let (mut a, mut b) = (S::f64s::splat(simd, 1.0), complement.sqrt());
    let (mut share, mut weight) = ((complement + 1.0) * 0.5, 1.0);
    let mut active = a.simd_eq(a);
    for _ in 0..16 {
        let (mean, gap) = ((a + b) * 0.5, (a - b) * 0.5);
        share = active.select(share - gap * gap * weight, share);
        b = (a * b).sqrt();
        a = active.select(mean, a);
        active &= gap.abs().simd_gt(mean * 5e-9);
        if active.all_false() {
            break;
        }
        weight *= 2.0;
    }
    let k = S::f64s::splat(simd, FRAC_PI_2) / a;
    (k, k * share)
}
