//! What real and complex numbers have in common, and exact scaling by powers of two.

use std::f64::consts::{LN_2, LOG2_E};
use std::ops::{Add, Mul, Neg, Sub};

use num_complex::Complex64;

/// `f64` or `Complex64`, so that a recurrence is written once and runs in the cheaper arithmetic.
pub trait Number:
    Copy
    + From<f64>
    + Into<Complex64>
    + Add<Output = Self>
    + Add<f64, Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Mul<f64, Output = Self>
    + Mul<Complex64, Output = Complex64>
    + Neg<Output = Self>
{
    /// |re| + |im|: within √2 of the modulus, and cheaper.
    fn size(self) -> f64;
    /// 1/self, for a modulus between 1e-150 and 1e150.
    fn inverse(self) -> Self;
    /// Applies `f` to the real and imaginary parts.
    fn map(self, f: impl Fn(f64) -> f64) -> Self;
    /// self·x − y.
    fn times_minus(self, x: Self, y: Self) -> Self;
}

impl Number for f64 {
    #[inline(always)]
    fn size(self) -> f64 {
        self.abs()
    }
    #[inline(always)]
    fn inverse(self) -> Self {
        1.0 / self
    }
    #[inline(always)]
    fn map(self, f: impl Fn(f64) -> f64) -> Self {
        f(self)
    }
    #[inline(always)]
    fn times_minus(self, x: Self, y: Self) -> Self {
        self * x - y
    }
}

impl Number for Complex64 {
    #[inline(always)]
    fn size(self) -> f64 {
        self.re.abs() + self.im.abs()
    }
    #[inline(always)]
    fn inverse(self) -> Self {
        self.conj() * (1.0 / self.norm_sqr())
    }
    #[inline(always)]
    fn map(self, f: impl Fn(f64) -> f64) -> Self {
        Self::new(f(self.re), f(self.im))
    }
    #[inline(always)]
    fn times_minus(self, x: Self, y: Self) -> Self {
        // Left to itself, the compiler computes both a sum and a difference and blends them.
        #[cfg(target_arch = "x86_64")]
        if let Some(simd) = fearless_simd::Level::baseline().as_sse2() {
            use fearless_simd::{f64x2, prelude::*};
            let [a, x, y] = [self, x, y].map(|z| f64x2::simd_from(simd, [z.re, z.im]));
            let turned = a.zip_high(a) * f64x2::simd_from(simd, [-1.0, 1.0]);
            let result = (a.zip_low(a) * x - y) + turned * x.reverse();
            return Self::new(result[0], result[1]);
        }
        self * x - y
    }
}

/// Horner's rule, constant term first.
#[inline(always)]
pub fn polynomial<T: Number>(x: T, coefficients: &[f64]) -> T {
    coefficients.iter().rev().fold(T::from(0.0), |sum, &c| sum * x + c)
}

/// ⌊log₂|x|⌋ for a normal number; −1023 below the normal range and 1024 above it.
#[inline(always)]
pub fn exponent_of(x: f64) -> i64 {
    ((x.to_bits() >> 52) & 0x7ff) as i64 - 1023
}

/// 2ⁿ, with n held to the range of normal numbers.
#[inline(always)]
pub const fn power_of_two(n: i64) -> f64 {
    let n = if n < -1022 {
        -1022
    } else if n > 1023 {
        1023
    } else {
        n
    };
    f64::from_bits(((n + 1023) as u64) << 52)
}

/// x·2ⁿ for any n.
#[inline]
pub fn shift<T: Number>(x: T, n: i64) -> T {
    if n.unsigned_abs() <= 1022 {
        return x * power_of_two(n);
    }
    let third = power_of_two(n / 3);
    x * third * third * power_of_two(n - 2 * (n / 3))
}

/// x as a mantissa of size near 1 and a power of two.
#[inline]
pub fn split<T: Number>(x: T) -> (T, i64) {
    let exponent = exponent_of(x.size());
    (shift(x, -exponent), exponent)
}

/// exp(x) as a mantissa within 2^±150 and a power of two. Saturates at x = ±1e18.
#[inline]
pub fn split_exp(x: f64) -> (f64, i64) {
    const LN_2_TAIL: f64 = 2.319_046_813_846_299_6e-17;
    if x.abs() < 100.0 {
        return (x.exp(), 0);
    }
    let x = x.clamp(-1e18, 1e18);
    let n = (x * LOG2_E).round();
    let rest = n.mul_add(-LN_2, x) - n * LN_2_TAIL;
    let more = (rest * LOG2_E).round();
    ((rest - more * LN_2).exp(), n as i64 + more as i64)
}

/// The nearest whole number, ties to even, without a call to the C library.
#[inline(always)]
pub fn nearest_whole(x: f64) -> f64 {
    const WHOLE: f64 = power_of_two(52);
    if x.abs() < WHOLE { ((x.abs() + WHOLE) - WHOLE).copysign(x) } else { x }
}
