//! What can go wrong.

use quadrature::InvalidInput;

/// Why a problem was refused or not solved.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number is out of range.
    #[error(transparent)]
    Invalid(#[from] InvalidInput),
    /// The big-arc method was chosen for SH waves or for a bare wedge.
    #[error("the big-arc method needs a valley or a canyon, and a P or SV wave")]
    Unsupported,
    /// A linear system had no solution in double precision.
    #[error("the equations are singular at this frequency; change it slightly")]
    Breakdown,
}
