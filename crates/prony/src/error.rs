//! What can go wrong.

use quadrature::InvalidInput;

/// An input that is refused, or a computation that failed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number outside its range.
    #[error(transparent)]
    Invalid(#[from] InvalidInput),
    /// A signal that is too short or too long.
    #[error("the signal has {count} samples, but this method takes {min} to {max}")]
    #[non_exhaustive]
    SampleCount {
        /// How many samples were given.
        count: usize,
        /// The fewest that will do.
        min: usize,
        /// The most that are taken.
        max: usize,
    },
    /// A sample that is a NaN or infinite.
    #[error("sample {index} (counted from 0) is not finite: replace it, or cut the record there")]
    #[non_exhaustive]
    SampleNotFinite {
        /// The sample's position.
        index: usize,
    },
    /// Inputs that do not fit together.
    #[error("{name} {problem}")]
    #[non_exhaustive]
    Inconsistent {
        /// The problem-file key at fault.
        name: &'static str,
        /// What is wrong with it, and the cure.
        problem: &'static str,
    },
    /// A step of the computation failed.
    #[error("the computation failed: {0}")]
    #[non_exhaustive]
    Breakdown(String),
}

impl From<ndarray_linalg::error::LinalgError> for Error {
    fn from(error: ndarray_linalg::error::LinalgError) -> Self {
        Self::Breakdown(error.to_string())
    }
}
