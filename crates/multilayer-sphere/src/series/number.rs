//! What the series needs of a number, and the two scalar types.

use std::ops::{Add, Mul, Neg, Sub};

use num_complex::Complex64;

/// The most frequencies that are solved at once.
pub const WIDTH: usize = 8;

pub const EXPONENT_BITS: u64 = 0x7ff << 52;
/// Less the exponent bits of 2ᵏ, this gives 2⁻ᵏ.
pub const EXPONENT_MIRROR: u64 = 0x7fe << 52;

/// A real or complex number in each of one or several lanes.
pub trait Number:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Neg<Output = Self>
    + Add<f64, Output = Self>
    + Mul<f64, Output = Self>
{
    type Real: Real;
    const IS_REAL: bool;

    /// A real type drops `im`.
    fn from_parts(re: Self::Real, im: Self::Real) -> Self;
    fn re(self) -> Self::Real;
    fn im(self) -> Self::Real;
    fn recip(self) -> Self;
    fn scale(self, factor: Self::Real) -> Self;
    /// |re| + |im|.
    fn size(self) -> Self::Real;
    fn size_squared(self) -> Self::Real;

    #[inline(always)]
    fn over(self, divisor: Self) -> Self {
        self * divisor.recip()
    }

    /// `value` in every lane. `self` only proves that the machine has the instructions.
    #[inline(always)]
    fn constant(self, value: Complex64) -> Self {
        Self::from_parts(self.re().splat(value.re), self.re().splat(value.im))
    }

    #[inline(always)]
    fn zero(self) -> Self {
        self.constant(Complex64::ZERO)
    }

    #[inline(always)]
    fn one(self) -> Self {
        self.constant(Complex64::ONE)
    }

    /// The lanes; the first `Self::Real::LANES` count.
    #[inline(always)]
    fn unpack(self) -> [Complex64; WIDTH] {
        let (re, im) = (self.re().store(), self.im().store());
        std::array::from_fn(|lane| Complex64::new(re[lane], im[lane]))
    }

    #[inline(always)]
    fn pack(self, lanes: [Complex64; WIDTH]) -> Self {
        Self::from_parts(self.re().load(lanes.map(|z| z.re)), self.re().load(lanes.map(|z| z.im)))
    }
}

/// A real number in each lane.
pub trait Real: Number<Real = Self> {
    type Complex: Number<Real = Self>;
    const LANES: usize;

    fn splat(self, value: f64) -> Self;
    fn load(self, lanes: [f64; WIDTH]) -> Self;
    fn store(self) -> [f64; WIDTH];
    /// Runs `work` as a function of its own that has this type's instruction set. One huge inlined
    /// kernel would be slow to compile.
    fn apart<T>(self, work: impl FnOnce() -> T) -> T;
    /// The power of two that takes this positive number to between 1 and 2.
    fn normaliser(self) -> Self;
}

impl Number for f64 {
    type Real = f64;
    const IS_REAL: bool = true;

    fn from_parts(re: f64, _: f64) -> Self {
        re
    }
    fn re(self) -> f64 {
        self
    }
    fn im(self) -> f64 {
        0.0
    }
    fn recip(self) -> Self {
        1.0 / self
    }
    fn over(self, divisor: Self) -> Self {
        self / divisor
    }
    fn scale(self, factor: f64) -> Self {
        self * factor
    }
    fn size(self) -> f64 {
        self.abs()
    }
    fn size_squared(self) -> f64 {
        self * self
    }
}

impl Real for f64 {
    type Complex = Complex64;
    const LANES: usize = 1;

    fn splat(self, value: f64) -> Self {
        value
    }
    fn load(self, lanes: [f64; WIDTH]) -> Self {
        lanes[0]
    }
    fn store(self) -> [f64; WIDTH] {
        [self; WIDTH]
    }
    fn apart<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }
    fn normaliser(self) -> Self {
        Self::from_bits(EXPONENT_MIRROR.wrapping_sub(self.to_bits() & EXPONENT_BITS))
    }
}

impl Number for Complex64 {
    type Real = f64;
    const IS_REAL: bool = false;

    fn from_parts(re: f64, im: f64) -> Self {
        Self::new(re, im)
    }
    fn re(self) -> f64 {
        self.re
    }
    fn im(self) -> f64 {
        self.im
    }
    fn recip(self) -> Self {
        self.conj() * (1.0 / self.norm_sqr())
    }
    fn scale(self, factor: f64) -> Self {
        self * factor
    }
    fn size(self) -> f64 {
        self.l1_norm()
    }
    fn size_squared(self) -> f64 {
        self.norm_sqr()
    }
}
