//! The accuracy that a caller asks for, and the accuracy that a result has.

use crate::InvalidInput;

/// A computed value with a measured estimate of its error.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Estimate<T> {
    /// The value.
    pub value: T,
    /// Its absolute error, in the value's unit, rounding included.
    pub error: f64,
}

impl<T> Estimate<T> {
    /// Pairs a value with its absolute error.
    pub const fn new(value: T, error: f64) -> Self {
        Self { value, error }
    }
}

/// The relative accuracy asked of a computation: a number between 0 and 1, by default 1e-10.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Tolerance(f64);

impl Tolerance {
    /// As accurate as doubles allow.
    pub const ROUNDING: Self = Self(f64::EPSILON);

    /// Checks that `relative` lies strictly between 0 and 1.
    pub fn new(relative: f64) -> Result<Self, InvalidInput> {
        let valid = relative > 0.0 && relative < 1.0;
        InvalidInput::unless(valid, "tolerance", relative, "between 0 and 1, such as 1e-10")
            .map(Self)
    }

    /// The relative accuracy.
    pub const fn get(self) -> f64 {
        self.0
    }

    /// Whether an absolute `error` is within this tolerance of `scale`. A NaN is not.
    pub fn is_met(self, error: f64, scale: f64) -> bool {
        error <= self.0 * scale
    }
}

impl Default for Tolerance {
    fn default() -> Self {
        Self(1e-10)
    }
}
