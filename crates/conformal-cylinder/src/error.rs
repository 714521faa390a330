//! What can go wrong.

use quadrature::InvalidInput;

/// Why a problem was refused or could not be solved. A missed tolerance is not an error.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number is out of range.
    #[error(transparent)]
    Invalid(#[from] InvalidInput),
    /// The outline is no simple closed curve.
    #[error("the outline {fault} near ({:.6}, {:.6}); it must go once round the cross-section", near[0], near[1])]
    #[non_exhaustive]
    NotSimple {
        /// What it does there.
        fault: &'static str,
        /// In metres.
        near: [f64; 2],
    },
    /// A point lies on the wrong side of the outline.
    #[error("the point {point:?} must lie {side} the outline")]
    #[non_exhaustive]
    WrongSide {
        /// In metres.
        point: [f64; 2],
        /// Where it has to be.
        side: &'static str,
    },
    /// The method does not serve this boundary or this output.
    #[error("{0}")]
    #[non_exhaustive]
    Unsupported(&'static str),
    /// A matrix could not be factored.
    #[error("the equations could not be solved: {0}")]
    #[non_exhaustive]
    Breakdown(String),
}
