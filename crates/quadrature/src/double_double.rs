//! Arithmetic with about 32 digits, for the last Newton step to a node (Dekker 1971).

use std::ops::{Add, Div, Mul, Neg, Sub};

/// The unevaluated sum of two doubles. Products need moduli below about 1e300.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct DoubleDouble {
    high: f64,
    low: f64,
}

impl DoubleDouble {
    pub const ZERO: Self = Self { high: 0.0, low: 0.0 };
    pub const ONE: Self = Self { high: 1.0, low: 0.0 };

    /// The nearest double.
    pub fn round(self) -> f64 {
        self.high
    }

    /// The exact sum of two doubles.
    pub fn sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let b_part = high - a;
        Self { high, low: (a - (high - b_part)) + (b - b_part) }
    }

    /// The exact product of two doubles. Splitting beats `mul_add`, which is a call on plain x86-64.
    pub fn product(a: f64, b: f64) -> Self {
        let split = |x: f64| {
            let spread = 134_217_729.0 * x;
            let high = spread - (spread - x);
            (high, x - high)
        };
        let ((a1, a2), (b1, b2)) = (split(a), split(b));
        let high = a * b;
        Self { high, low: ((a1 * b1 - high) + a1 * b2 + a2 * b1) + a2 * b2 }
    }

    /// The square root of a positive number.
    pub fn sqrt(self) -> Self {
        let root = self.high.sqrt();
        Self::normalised(root, (self - Self::product(root, root)).high / (2.0 * root))
    }

    fn normalised(large: f64, small: f64) -> Self {
        let high = large + small;
        Self { high, low: small - (high - large) }
    }
}

impl From<f64> for DoubleDouble {
    fn from(high: f64) -> Self {
        Self { high, low: 0.0 }
    }
}

impl Neg for DoubleDouble {
    type Output = Self;
    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }
}

impl<T: Into<Self>> Add<T> for DoubleDouble {
    type Output = Self;
    fn add(self, other: T) -> Self {
        let other = other.into();
        let sum = Self::sum(self.high, other.high);
        Self::normalised(sum.high, sum.low + (self.low + other.low))
    }
}

impl<T: Into<Self>> Sub<T> for DoubleDouble {
    type Output = Self;
    fn sub(self, other: T) -> Self {
        self + -other.into()
    }
}

impl<T: Into<Self>> Mul<T> for DoubleDouble {
    type Output = Self;
    fn mul(self, other: T) -> Self {
        let other = other.into();
        let product = Self::product(self.high, other.high);
        Self::normalised(
            product.high,
            product.low + (self.high * other.low + self.low * other.high),
        )
    }
}

impl<T: Into<Self>> Div<T> for DoubleDouble {
    type Output = Self;
    fn div(self, other: T) -> Self {
        let other = other.into();
        let quotient = self.high / other.high;
        Self::normalised(quotient, (self - other * quotient).high / other.high)
    }
}
