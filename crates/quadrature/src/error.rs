//! What can go wrong in an integration or a search for zeros.

use num_complex::Complex64;

use crate::InvalidInput;

/// Why an integral or a set of zeros could not be computed.
///
/// Missing the tolerance is not an error: the result then carries a larger error estimate.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is out of range.
    #[error(transparent)]
    Invalid(#[from] InvalidInput),
    /// The function returned NaN or an infinity.
    #[error("the function is not finite at {at}; scale it, or keep its singularities out")]
    NotFinite {
        /// The argument that it was given.
        at: Complex64,
    },
    /// The function is finite, but its integral is beyond the range of doubles.
    #[error("the integral is beyond the range of doubles; scale the function")]
    Overflow,
    /// The function jumps, has a pole, or is lost in rounding noise.
    #[error(
        "zeros cannot be counted near {near}: the function has a pole or a branch cut there, \
         or is lost in rounding; choose another region"
    )]
    NotAnalytic {
        /// Where the count failed.
        near: Complex64,
    },
    /// The region holds more zeros than the search may list.
    #[error("the region holds {count} zeros, but at most {limit} are listed; choose a smaller one")]
    TooManyZeros {
        /// The number of zeros, with multiplicity.
        count: usize,
        /// The most that the search may list.
        limit: usize,
    },
    /// The search for zeros used up its evaluations.
    #[error("the search for zeros needs more than {limit} evaluations; choose a smaller region")]
    TooManyEvaluations {
        /// The most that the search may make.
        limit: usize,
    },
}
