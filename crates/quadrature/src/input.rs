//! Checks of numeric arguments.

use std::borrow::Cow;

/// A number that a constructor refuses: its name, its value and what it has to be.
///
/// The name is that of the problem-file key where there is one, so that a front end can point at it.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{name} must be {requirement}, but is {value:?}")]
#[non_exhaustive]
pub struct InvalidInput {
    /// The argument's name, such as `radius`.
    pub name: &'static str,
    /// The value that was given.
    pub value: f64,
    /// What it has to be, such as `positive and finite`.
    pub requirement: Cow<'static, str>,
}

impl InvalidInput {
    /// Reads "`name` must be `requirement`, but is `value`".
    pub fn new(name: &'static str, value: f64, requirement: impl Into<Cow<'static, str>>) -> Self {
        Self { name, value, requirement: requirement.into() }
    }

    /// Passes `value` on if it is `valid`.
    pub fn unless(
        valid: bool,
        name: &'static str,
        value: f64,
        requirement: &'static str,
    ) -> Result<f64, Self> {
        if valid { Ok(value) } else { Err(Self::new(name, value, requirement)) }
    }

    /// Passes `value` on if it is finite.
    pub fn finite(name: &'static str, value: f64) -> Result<f64, Self> {
        Self::unless(value.is_finite(), name, value, "finite")
    }

    /// Passes `value` on if it is positive and finite.
    pub fn positive(name: &'static str, value: f64) -> Result<f64, Self> {
        Self::unless(value > 0.0 && value.is_finite(), name, value, "positive and finite")
    }

    /// Passes `value` on if it is zero or positive, and finite.
    pub fn non_negative(name: &'static str, value: f64) -> Result<f64, Self> {
        Self::unless(value >= 0.0 && value.is_finite(), name, value, "zero or positive, and finite")
    }

    /// Passes `value` on if it lies between `low` and `high`, both included.
    pub fn within(name: &'static str, value: f64, low: f64, high: f64) -> Result<f64, Self> {
        if (low..=high).contains(&value) {
            Ok(value)
        } else {
            Err(Self::new(name, value, format!("between {} and {}", brief(low), brief(high))))
        }
    }
}

/// A bound as a person would write it: 10, 0.5, 1e-9.
fn brief(bound: f64) -> String {
    if bound == 0.0 || (1e-3..1e5).contains(&bound.abs()) {
        format!("{bound}")
    } else {
        format!("{bound:e}")
    }
}
