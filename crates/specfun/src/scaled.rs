//! A function's value and derivative, with and without a separate power of two.

use num_complex::Complex64;

use crate::complex;
use crate::number::{Number, exponent_of, power_of_two, shift, split, split_exp};

/// The value of a function and its derivative by the last argument.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct WithDerivative<T = Complex64> {
    /// f.
    pub value: T,
    /// f′.
    pub derivative: T,
}

/// A value and derivative that may lie beyond the range of doubles: both are to be multiplied by
/// 2^`exponent`.
///
/// The larger part of `value` is between 1 and 2, unless it is zero or not finite, or the
/// derivative is over 2⁵⁰⁰ times as large. So mantissas can be multiplied and divided freely.
///
/// ```
/// use specfun::{bessel::Kind, spherical};
///
/// // h₅₀₀(2)/h₅₀₀(1), though neither fits a double.
/// let outer = spherical::scaled(Kind::H1, 500, 2.0);
/// let inner = spherical::scaled(Kind::H1, 500, 1.0);
/// assert!((outer.ratio(inner).re * 2f64.powi(501) - 1.0015).abs() < 1e-4);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Scaled {
    /// f·2^−`exponent`.
    pub value: Complex64,
    /// f′·2^−`exponent`.
    pub derivative: Complex64,
    /// The power of two.
    pub exponent: i64,
}

impl Scaled {
    pub(crate) const NAN: Self =
        Self { value: complex::NAN, derivative: complex::NAN, exponent: 0 };

    /// (`value`, `derivative`)·2^`exponent`, with the mantissas brought to their usual range.
    #[inline(always)]
    pub fn new(value: Complex64, derivative: Complex64, exponent: i64) -> Self {
        let larger = |z: Complex64| exponent_of(z.re).max(exponent_of(z.im));
        let steep = larger(derivative);
        let excess = larger(value);
        if excess.abs() < 1000 && steep - excess <= 500 && steep < 1024 {
            let unit = power_of_two(-excess);
            let exponent = exponent.saturating_add(excess);
            return Self { value: value * unit, derivative: derivative * unit, exponent };
        }
        Self::from_extreme(value, derivative, exponent, [excess, steep])
    }

    #[cold]
    fn from_extreme(
        value: Complex64,
        derivative: Complex64,
        exponent: i64,
        [excess, steep]: [i64; 2],
    ) -> Self {
        let excess = excess.max(steep - 500);
        if excess == 1024 || steep == 1024 {
            return Self { value, derivative, exponent };
        }
        let excess = if value == Complex64::ZERO { steep } else { excess };
        if excess == -1023 && value == Complex64::ZERO && derivative == Complex64::ZERO {
            return Self::default();
        }
        let (value, derivative) = (shift(value, -excess), shift(derivative, -excess));
        Self { value, derivative, exponent: exponent.saturating_add(excess) }
    }

    /// f and f′ as doubles, which may overflow to infinity or underflow to zero.
    #[inline]
    pub fn unscaled(self) -> WithDerivative {
        self.in_units_of(0)
    }

    /// f and f′ divided by 2^`exponent`: puts several results on one scale.
    #[inline]
    pub fn in_units_of(self, exponent: i64) -> WithDerivative {
        let n = self.exponent.saturating_sub(exponent);
        WithDerivative { value: shift(self.value, n), derivative: shift(self.derivative, n) }
    }

    /// f′/f.
    #[inline]
    pub fn log_derivative(self) -> Complex64 {
        complex::div(self.derivative, self.value)
    }

    /// f/g, where g is the value of `other`.
    #[inline]
    pub fn ratio(self, other: Self) -> Complex64 {
        shift(complex::div(self.value, other.value), self.exponent.saturating_sub(other.exponent))
    }

    /// f·g, where g is the value of `other`.
    #[inline]
    pub fn product(self, other: Self) -> Complex64 {
        shift(self.value * other.value, self.exponent.saturating_add(other.exponent))
    }

    /// From f and z·f′, which unlike f′ has the size of f however small z is.
    pub(crate) fn from_moment(value: Complex64, moment: Complex64, z: Complex64, n: i64) -> Self {
        let (z, z_exponent) = split(z);
        let (derivative, exponent) = split(complex::div(moment, z));
        let exponent = exponent - z_exponent;
        let unit = exponent_of(value.size()).max(exponent - 500);
        Self::new(shift(value, -unit), shift(derivative, exponent - unit), n + unit)
    }

    /// The sum of two functions.
    #[inline]
    pub(crate) fn plus(self, other: Self) -> Self {
        if self == Self::default() {
            return other;
        }
        if other == Self::default() {
            return self;
        }
        let exponent = self.exponent.max(other.exponent);
        let (a, b) = (self.in_units_of(exponent), other.in_units_of(exponent));
        Self::new(a.value + b.value, a.derivative + b.derivative, exponent)
    }

    /// The function times a constant.
    pub(crate) fn times(self, factor: Complex64) -> Self {
        let (factor, exponent) = split(factor);
        Self::new(self.value * factor, self.derivative * factor, self.exponent + exponent)
    }

    /// The function times 2ⁿ.
    pub(crate) fn shifted(self, n: i64) -> Self {
        Self::new(self.value, self.derivative, self.exponent.saturating_add(n))
    }

    /// The function times the constant exp(`logarithm`).
    pub(crate) fn times_exp(self, logarithm: Complex64) -> Self {
        let (modulus, exponent) = split_exp(logarithm.re);
        self.times(Complex64::cis(logarithm.im) * modulus).shifted(exponent)
    }
}

/// A power of two as two factors, so that a loop can apply it without a branch. It is exact for
/// mantissas within 2^±900.
#[derive(Clone, Copy)]
pub struct Scale {
    pub exponent: i64,
    factors: [f64; 2],
}

impl Scale {
    #[inline(always)]
    pub fn new(exponent: i64) -> Self {
        let half = exponent >> 1;
        Self { exponent, factors: [power_of_two(half), power_of_two(exponent - half)] }
    }

    #[inline(always)]
    pub fn apply<T: Number>(self, x: T) -> T {
        x * self.factors[0] * self.factors[1]
    }
}
