//! The three forms in which a run stores an order.

use num_complex::Complex64;

use crate::complex::turn;
use crate::scaled::Scale;
use crate::{Scaled, WithDerivative};

/// An element of a run. Work for a part that it does not keep is optimised away.
pub trait Slot: Copy {
    fn new(value: Complex64, derivative: Complex64, scale: Scale) -> Self;
    fn from_scaled(scaled: Scaled) -> Self;
    /// The sum with what `new` would make.
    fn plus(self, value: Complex64, derivative: Complex64, scale: Scale) -> Self;
    fn map(
        self,
        value: impl Fn(Complex64) -> Complex64,
        derivative: impl Fn(Complex64) -> Complex64,
    ) -> Self;

    /// Multiplies the function by iⁿ, and its derivative by a further iᵐ.
    #[inline(always)]
    fn turned(self, n: i64, m: i64) -> Self {
        self.map(|f| turn(f, n), |df| turn(df, n + m))
    }

    #[inline(always)]
    fn real_part(self) -> Self {
        self.map(|f| f.re.into(), |df| df.re.into())
    }
}

impl Slot for Complex64 {
    #[inline(always)]
    fn new(value: Complex64, _: Complex64, scale: Scale) -> Self {
        scale.apply(value)
    }
    fn from_scaled(scaled: Scaled) -> Self {
        scaled.unscaled().value
    }
    #[inline(always)]
    fn plus(self, value: Complex64, _: Complex64, scale: Scale) -> Self {
        self + scale.apply(value)
    }
    #[inline(always)]
    fn map(self, value: impl Fn(Self) -> Self, _: impl Fn(Self) -> Self) -> Self {
        value(self)
    }
}

impl Slot for WithDerivative {
    #[inline(always)]
    fn new(value: Complex64, derivative: Complex64, scale: Scale) -> Self {
        Self { value: scale.apply(value), derivative: scale.apply(derivative) }
    }
    fn from_scaled(scaled: Scaled) -> Self {
        scaled.unscaled()
    }
    #[inline(always)]
    fn plus(self, value: Complex64, derivative: Complex64, scale: Scale) -> Self {
        let other = Self::new(value, derivative, scale);
        Self { value: self.value + other.value, derivative: self.derivative + other.derivative }
    }
    #[inline(always)]
    fn map(
        self,
        value: impl Fn(Complex64) -> Complex64,
        derivative: impl Fn(Complex64) -> Complex64,
    ) -> Self {
        Self { value: value(self.value), derivative: derivative(self.derivative) }
    }
}

impl Slot for Scaled {
    #[inline(always)]
    fn new(value: Complex64, derivative: Complex64, scale: Scale) -> Self {
        Scaled::new(value, derivative, scale.exponent)
    }
    fn from_scaled(scaled: Scaled) -> Self {
        scaled
    }
    #[inline(always)]
    fn plus(self, value: Complex64, derivative: Complex64, scale: Scale) -> Self {
        let gap = scale.exponent - self.exponent;
        if gap < -2000 {
            return self;
        }
        if gap > 100 {
            return Scaled::plus(self, Scaled::new(value, derivative, scale.exponent));
        }
        let sum = WithDerivative { value: self.value, derivative: self.derivative }.plus(
            value,
            derivative,
            Scale::new(gap),
        );
        Scaled::new(sum.value, sum.derivative, self.exponent)
    }
    #[inline(always)]
    fn map(
        self,
        value: impl Fn(Complex64) -> Complex64,
        derivative: impl Fn(Complex64) -> Complex64,
    ) -> Self {
        Self { value: value(self.value), derivative: derivative(self.derivative), ..self }
    }
}
