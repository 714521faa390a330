//! Real and complex numbers for eight frequencies at once.
//!
//! The width is the same on every machine, and no multiplication is fused with an addition, so the
//! instruction set does not change the result. Where it takes two registers, their two chains of
//! dependent divisions overlap.

use std::ops::{Add, Mul, Neg, Sub};

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, u64x8};

use super::number::{EXPONENT_BITS, EXPONENT_MIRROR, Number, Real, WIDTH};

#[derive(Clone, Copy)]
pub struct Reals<S: Simd>(f64x8<S>);

#[derive(Clone, Copy)]
pub struct Complexes<S: Simd>(Reals<S>, Reals<S>);

impl<S: Simd> Reals<S> {
    #[inline(always)]
    pub fn zeros(simd: S) -> Self {
        Self(f64x8::splat(simd, 0.0))
    }
}

macro_rules! operator {
    ($type:ident: $trait:ident<$other:ty>, $name:ident, |$a:ident, $b:ident| $result:expr) => {
        impl<S: Simd> $trait<$other> for $type<S> {
            type Output = Self;
            #[inline(always)]
            fn $name(self, $b: $other) -> Self {
                let $a = self;
                $result
            }
        }
    };
}

operator!(Reals: Add<Self>, add, |a, b| Self(a.0 + b.0));
operator!(Reals: Sub<Self>, sub, |a, b| Self(a.0 - b.0));
operator!(Reals: Mul<Self>, mul, |a, b| Self(a.0 * b.0));
operator!(Reals: Add<f64>, add, |a, b| Self(a.0 + b));
operator!(Reals: Mul<f64>, mul, |a, b| Self(a.0 * b));
operator!(Complexes: Add<Self>, add, |a, b| Self(a.0 + b.0, a.1 + b.1));
operator!(Complexes: Sub<Self>, sub, |a, b| Self(a.0 - b.0, a.1 - b.1));
operator!(Complexes: Mul<Self>, mul, |a, b| Self(a.0 * b.0 - a.1 * b.1, a.0 * b.1 + a.1 * b.0));
operator!(Complexes: Add<f64>, add, |a, b| Self(a.0 + b, a.1));
operator!(Complexes: Mul<f64>, mul, |a, b| Self(a.0 * b, a.1 * b));

impl<S: Simd> Neg for Reals<S> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl<S: Simd> Neg for Complexes<S> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self(-self.0, -self.1)
    }
}

impl<S: Simd> Number for Reals<S> {
    type Real = Self;
    const IS_REAL: bool = true;

    #[inline(always)]
    fn from_parts(re: Self, _: Self) -> Self {
        re
    }
    #[inline(always)]
    fn re(self) -> Self {
        self
    }
    #[inline(always)]
    fn im(self) -> Self {
        self.splat(0.0)
    }
    #[inline(always)]
    fn recip(self) -> Self {
        Self(self.splat(1.0).0 / self.0)
    }
    #[inline(always)]
    fn over(self, divisor: Self) -> Self {
        Self(self.0 / divisor.0)
    }
    #[inline(always)]
    fn scale(self, factor: Self) -> Self {
        self * factor
    }
    #[inline(always)]
    fn size(self) -> Self {
        Self(self.0.abs())
    }
    #[inline(always)]
    fn size_squared(self) -> Self {
        self * self
    }
}

impl<S: Simd> Real for Reals<S> {
    type Complex = Complexes<S>;
    const LANES: usize = WIDTH;

    #[inline(always)]
    fn splat(self, value: f64) -> Self {
        Self(f64x8::splat(self.0.simd, value))
    }
    #[inline(always)]
    fn load(self, lanes: [f64; WIDTH]) -> Self {
        Self(f64x8::load_array(self.0.simd, lanes))
    }
    #[inline(always)]
    fn store(self) -> [f64; WIDTH] {
        self.0.to_array()
    }
    #[inline(never)]
    fn apart<T>(self, work: impl FnOnce() -> T) -> T {
        self.0.simd.vectorize(work)
    }
    #[inline(always)]
    fn normaliser(self) -> Self {
        let mirror = u64x8::splat(self.0.simd, EXPONENT_MIRROR);
        Self(f64x8::from_bits(mirror - (self.0.to_bits() & EXPONENT_BITS)))
    }
}

impl<S: Simd> Number for Complexes<S> {
    type Real = Reals<S>;
    const IS_REAL: bool = false;

    #[inline(always)]
    fn from_parts(re: Reals<S>, im: Reals<S>) -> Self {
        Self(re, im)
    }
    #[inline(always)]
    fn re(self) -> Reals<S> {
        self.0
    }
    #[inline(always)]
    fn im(self) -> Reals<S> {
        self.1
    }
    #[inline(always)]
    fn recip(self) -> Self {
        Self(self.0, -self.1).scale(self.size_squared().recip())
    }
    #[inline(always)]
    fn scale(self, factor: Reals<S>) -> Self {
        Self(self.0 * factor, self.1 * factor)
    }
    #[inline(always)]
    fn size(self) -> Reals<S> {
        self.0.size() + self.1.size()
    }
    #[inline(always)]
    fn size_squared(self) -> Reals<S> {
        self.0 * self.0 + self.1 * self.1
    }
}
