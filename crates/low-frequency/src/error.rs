//! What can go wrong.

use quadrature::InvalidInput;

/// Why a problem was refused or could not be solved. A missed tolerance is not an error.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number is out of range.
    #[error(transparent)]
    Invalid(#[from] InvalidInput),
    /// The field was asked for inside the body.
    #[error("the point {point:?} lies inside the body; move it onto the surface or outside")]
    #[non_exhaustive]
    PointInside {
        /// In metres.
        point: [f64; 3],
    },
    /// A coefficient or a sum is too large for a double.
    #[error(
        "the series leaves the range of doubles; lower the order, the distance or the frequency"
    )]
    Overflow,
    /// LAPACK could not factor a matrix.
    #[error("the surface equation could not be solved: {0}")]
    #[non_exhaustive]
    Breakdown(String),
}

impl Error {
    pub(crate) fn breakdown(reason: impl std::fmt::Display) -> Self {
        Self::Breakdown(reason.to_string())
    }
}
