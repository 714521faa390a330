//! What can go wrong.

use quadrature::InvalidInput;

/// Why a problem was refused or could not be solved. A missed tolerance is not an error.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number is out of range.
    #[error(transparent)]
    Invalid(#[from] InvalidInput),
    /// The receiver of a single wedge is at the source.
    #[error("the direct field is infinite at the source; move the receiver a little")]
    AtSource,
    /// The source or the receiver is not below the surface.
    #[error(
        "the {name} is outside the fluid at {time} s: its z is {height} m, and must be below {limit} m"
    )]
    #[non_exhaustive]
    OutsideFluid {
        /// `source` or `receiver`.
        name: &'static str,
        /// In seconds.
        time: f64,
        /// Its z, in metres.
        height: f64,
        /// The z that it has to stay below.
        limit: f64,
    },
    /// An integral failed.
    #[error(transparent)]
    Quadrature(#[from] quadrature::Error),
}
