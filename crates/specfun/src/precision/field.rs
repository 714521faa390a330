//! Complex numbers of any precision behind one trait.

use std::ops::{Add, Mul, Sub};

use num_complex::Complex64;

use super::wide::Wide;
use crate::complex;
use crate::number::{Number, exponent_of, shift};

/// Complex arithmetic with `BITS` bits of mantissa.
pub trait Field: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {
    const BITS: i64;
    /// How many terms or steps one computation may take: under a second's worth.
    const BUDGET: u32;

    /// The exact value of a finite number.
    fn new(z: impl Into<Complex64>) -> Self;
    /// The product with a double.
    fn times(self, x: f64) -> Self;
    /// The quotient by a whole number from 1 to 2⁵³.
    fn over(self, n: f64) -> Self;
    /// 1/z, for z ≠ 0.
    fn recip(self) -> Self;
    /// log₂|z| to within 1, and very negative for zero.
    fn magnitude(self) -> i64;
    /// Whether z = 0.
    #[inline(always)]
    fn is_zero(self) -> bool {
        self.in_units_of(self.magnitude()) == Complex64::ZERO
    }
    /// z·2ⁿ.
    fn shifted(self, n: i64) -> Self;
    /// z·2^−`unit`, rounded.
    fn in_units_of(self, unit: i64) -> Complex64;
}

impl Field for Complex64 {
    const BITS: i64 = 53;
    const BUDGET: u32 = 20_000_000;

    #[inline(always)]
    fn new(z: impl Into<Complex64>) -> Self {
        z.into()
    }
    #[inline(always)]
    fn times(self, x: f64) -> Self {
        self * x
    }
    #[inline(always)]
    fn over(self, n: f64) -> Self {
        self * (1.0 / n)
    }
    #[inline(always)]
    fn recip(self) -> Self {
        complex::recip(self)
    }
    #[inline(always)]
    fn magnitude(self) -> i64 {
        exponent_of(self.size())
    }
    #[inline(always)]
    fn shifted(self, n: i64) -> Self {
        shift(self, n)
    }
    #[inline(always)]
    fn in_units_of(self, unit: i64) -> Complex64 {
        shift(self, -unit)
    }
}

/// A complex number with N words in each part.
#[derive(Clone, Copy, Debug)]
pub struct WideComplex<const N: usize> {
    re: Wide<N>,
    im: Wide<N>,
}

impl<const N: usize> Field for WideComplex<N> {
    // Truncation costs two bits against rounding.
    const BITS: i64 = 64 * N as i64 - 2;
    const BUDGET: u32 = 48_000_000 / (N * (N + 16)) as u32;

    fn new(z: impl Into<Complex64>) -> Self {
        let z = z.into();
        Self { re: Wide::new(z.re), im: Wide::new(z.im) }
    }
    fn times(self, x: f64) -> Self {
        Self { re: self.re * Wide::new(x), im: self.im * Wide::new(x) }
    }
    fn over(self, n: f64) -> Self {
        Self { re: self.re.over(n as u64), im: self.im.over(n as u64) }
    }
    fn recip(self) -> Self {
        let scale = (self.re * self.re + self.im * self.im).recip();
        Self { re: scale * self.re, im: -(scale * self.im) }
    }
    fn magnitude(self) -> i64 {
        self.re.magnitude().max(self.im.magnitude())
    }
    fn shifted(self, n: i64) -> Self {
        Self { re: self.re.shifted(n), im: self.im.shifted(n) }
    }
    fn in_units_of(self, unit: i64) -> Complex64 {
        Complex64 { re: self.re.in_units_of(unit), im: self.im.in_units_of(unit) }
    }
}

impl<const N: usize> Add for WideComplex<N> {
    type Output = Self;

    #[inline(never)]
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl<const N: usize> Sub for WideComplex<N> {
    type Output = Self;

    #[inline(never)]
    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl<const N: usize> Mul for WideComplex<N> {
    type Output = Self;

    #[inline(never)]
    fn mul(self, other: Self) -> Self {
        Self {
            re: self.re * other.re - self.im * other.im,
            im: self.re * other.im + self.im * other.re,
        }
    }
}

/// Elementary functions to about 30 digits, for phases too large for a double.
impl WideComplex<2> {
    /// The square root next to `guess`, which must be good to a double.
    pub fn sqrt_near(self, guess: Self) -> Self {
        (0..2).fold(guess, |root, _| (root + self * root.recip()).shifted(-1))
    }

    /// exp z for |z| < 2⁵⁵, by Taylor's series at z/2ⁿ and n squarings.
    pub fn exp(self) -> Self {
        let halvings = (self.magnitude() + 7).max(0);
        let small = self.shifted(-halvings);
        let (mut sum, mut factorial) = (Self::new(1.0), 1.0);
        for k in (1..=14).rev() {
            factorial *= f64::from(k);
            sum = sum * small + Self::new(factorial);
        }
        (0..halvings).fold(sum * Self::new(factorial).recip(), |power, _| power * power)
    }

    /// The principal logarithm of a number in the range of doubles.
    pub fn ln(self) -> Self {
        let guess = complex::ln(self.in_units_of(0));
        let rest = self * Self::new(-guess).exp() - Self::new(1.0);
        Self::new(guess) + rest - (rest * rest).shifted(-1)
    }
}
