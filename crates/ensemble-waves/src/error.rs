//! What can go wrong.

use quadrature::InvalidInput;

/// Why a problem was refused or could not be solved. A missed tolerance is not an error.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number is out of range.
    #[error(transparent)]
    Invalid(#[from] InvalidInput),
    /// The expansion in the volume fraction was asked for a field.
    #[error("the low-volume-fraction method gives no field; use the one-wave method")]
    Unsupported,
    /// The discrete method cannot tell the wave that decays from the one that grows.
    #[error("the wave decays too slowly for the discrete method; use the matching method")]
    SlowDecay,
    /// No effective wave was found, or a matrix is singular.
    #[error("the equations break down in doubles; reduce the contrasts or give a lower order")]
    Breakdown,
    /// The search for roots failed.
    #[error(transparent)]
    Quadrature(#[from] quadrature::Error),
}
