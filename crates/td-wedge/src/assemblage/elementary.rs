//! Elementary functions of a vector, cut down to what an edge needs: no infinite, NaN or subnormal
//! argument gets a meaningful result. The polynomials are Chebyshev interpolants.

use std::f64::consts::{FRAC_1_PI, FRAC_PI_2, FRAC_PI_4, LN_2, LOG2_E, PI, SQRT_2};

use fearless_simd::prelude::*;

use super::lanes::splat;

/// (atan x/x − 1)/x² in x², for |x| ≤ tan(π/8).
const ATAN: [f64; 11] = [
    -0.3333333333333333,
    0.19999999999995513,
    -0.1428571428466518,
    0.11111111015146714,
    -0.0909090457366906,
    0.07692183087342026,
    -0.06664509989818045,
    0.058581362519061465,
    -0.05085383488842831,
    0.03922974453661223,
    -0.019174543572021332,
];
/// (sin x/x − 1)/x² in x², for |x| ≤ π/2.
const SIN: [f64; 8] = [
    -0.16666666666666666,
    0.008333333333333316,
    -0.00019841269841254974,
    2.7557319219163234e-06,
    -2.5052107616996182e-08,
    1.6058977312464087e-10,
    -7.643970296798569e-13,
    2.731444766986367e-15,
];
/// (cos x − 1)/x² in x², for |x| ≤ π/2.
const COS: [f64; 8] = [
    -0.5,
    0.04166666666666634,
    -0.0013888888888860709,
    2.4801587292446213e-05,
    -2.755731776732053e-07,
    2.0876630867422994e-09,
    -1.1464689885720022e-11,
    4.627675985018111e-14,
];
/// (2 atanh x/x − 2)/x² in x², for |x| ≤ 0.201.
const ATANH: [f64; 8] = [
    0.6666666666666666,
    0.4000000000000838,
    0.2857142856708055,
    0.22222223080759493,
    0.18181735092866358,
    0.15388968610519052,
    0.132077334136951,
    0.13624137492937735,
];
/// (exp x − 1 − x)/x² in x, for |x| ≤ ½ ln 2.
const EXP: [f64; 10] = [
    0.5000000000000001,
    0.16666666666666669,
    0.041666666666624164,
    0.008333333333330065,
    0.0013888888917196719,
    0.00019841269863040545,
    2.4801521322368692e-05,
    2.7557268480310024e-06,
    2.7620075879983367e-07,
    2.5100375832561234e-08,
];
/// π, as a head of 33 bits and a tail.
const HALF_TURN: [f64; 2] = [3.1415926534682512, 1.2154201013012384e-10];
/// Adding this rounds to a whole number, which then stands in the lowest bits.
const ROUNDER: f64 = 1.5 * (1_u64 << 52) as f64;

/// Constant term first. The odd and even terms are summed apart, so that neither waits for the other.
#[inline(always)]
fn polynomial<S: Simd, const N: usize>(simd: S, x: S::f64s, terms: &[f64; N]) -> S::f64s {
    let square = x * x;
    let (mut ahead, mut behind) = (splat(simd, terms[N - 1]), splat(simd, terms[N - 2]));
    for k in (1..N - 2).rev() {
        (ahead, behind) = (behind, ahead.mul_add(square, terms[k]));
    }
    ahead.mul_add(x, behind).mul_add(x, terms[0])
}

/// atan t, for |t| ≤ tan(π/8).
#[inline(always)]
fn small_atan<S: Simd>(simd: S, t: S::f64s) -> S::f64s {
    (t * (t * t)).mul_add(polynomial(simd, t * t, &ATAN), t)
}

/// The angle of (x, y), from −π to π.
#[inline(always)]
pub fn atan2<S: Simd>(simd: S, y: S::f64s, x: S::f64s) -> S::f64s {
    let (small, large) = (x.abs().min(y.abs()), x.abs().max(y.abs()));
    let shifted = small.simd_gt(large * (SQRT_2 - 1.0));
    let t = shifted.select(small - large, small) / shifted.select(small + large, large);
    let angle = small_atan(simd, t);
    let angle = shifted.select(angle + FRAC_PI_4, angle);
    let angle = y.abs().simd_gt(x.abs()).select(-angle + FRAC_PI_2, angle);
    x.simd_lt(0.0).select(-angle + PI, angle).copysign(y)
}

/// The same, sooner if all the angles are small.
#[inline(always)]
pub fn likely_small_atan2<S: Simd>(simd: S, y: S::f64s, x: S::f64s) -> S::f64s {
    if y.abs().simd_lt(x * (SQRT_2 - 1.0)).all_true() {
        small_atan(simd, y / x)
    } else {
        atan2(simd, y, x)
    }
}

/// ±(sin x, cos x), with either sign.
#[inline(always)]
pub fn unsigned_sin_cos<S: Simd>(simd: S, x: S::f64s) -> (S::f64s, S::f64s) {
    let halves = x.mul_add(FRAC_1_PI, ROUNDER) - ROUNDER;
    let rest = halves.mul_add(-HALF_TURN[1], halves.mul_add(-HALF_TURN[0], x));
    let square = rest * rest;
    (
        (square * rest).mul_add(polynomial(simd, square, &SIN), rest),
        square.mul_add(polynomial(simd, square, &COS), 1.0),
    )
}

/// ln(a/b) of positive numbers, by one division.
#[inline(always)]
pub fn ln_ratio<S: Simd>(simd: S, [a, b]: [S::f64s; 2]) -> S::f64s {
    // The bits of a double are its binary logarithm to within 0.09, so a/b = 2ⁿ·2^±0.59.
    let biased = (a.to_bits() - b.to_bits() + 1.5_f64.to_bits()) >> 52;
    let n = S::f64s::from_bits(biased | ROUNDER.to_bits()) - (ROUNDER + 1023.0);
    let b = b * S::f64s::from_bits(biased << 52);
    let s = (a - b) / (a + b);
    s.mul_add((s * s).mul_add(polynomial(simd, s * s, &ATANH), 2.0), n * LN_2)
}

/// exp x for |x| < 700, to within the effect of rounding x.
#[inline(always)]
pub fn exp<S: Simd>(simd: S, x: S::f64s) -> S::f64s {
    let biased = x.mul_add(LOG2_E, ROUNDER + 1023.0);
    let rest = (biased - (ROUNDER + 1023.0)).mul_add(-LN_2, x);
    let power = S::f64s::from_bits(biased.to_bits() << 52);
    (rest * rest).mul_add(polynomial(simd, rest, &EXP), rest).mul_add(power, power)
}

#[cfg(test)]
mod tests {
    use fearless_simd::dispatch;

    use super::*;

    /// Each function's error at `x`, in roundings of what it promises.
    fn errors<S: Simd>(simd: S, x: f64) -> [f64; 6] {
        let (of, (sin, cos)) = (|x| splat(simd, x), x.sin_cos());
        let ((s, c), angle) = (unsigned_sin_cos(simd, of(x)), sin.atan2(cos));
        let sign = (s[0] * sin + c[0] * cos).signum();
        let (a, b) = (x.exp(), 1.5 + sin);
        [
            (atan2(simd, of(sin), of(cos))[0] - angle) / angle,
            (likely_small_atan2(simd, of(sin), of(cos))[0] - angle) / angle,
            sign * s[0] / sin - 1.0,
            sign * c[0] - cos,
            (ln_ratio(simd, [of(a), of(b)])[0] - (a / b).ln()) / (a / b).ln().abs().max(1.0),
            (exp(simd, of(x))[0] / a - 1.0) / x.abs().max(1.0),
        ]
        .map(|error| error.abs() / f64::EPSILON)
    }

    #[test]
    fn each_matches_the_scalar_at_every_width() {
        for level in specfun::simd::available_levels() {
            for x in (-20_000..20_000).map(|step| (f64::from(step) + 0.5) * 1e-3) {
                let errors = dispatch!(level, simd => errors(simd, x));
                assert!(errors.iter().all(|&error| error <= 2.25), "{errors:?} at {x}");
            }
        }
    }
}
