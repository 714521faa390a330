//! What can go wrong.

use quadrature::InvalidInput;

/// An input that is refused, or a computation that failed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number outside its range.
    #[error(transparent)]
    Invalid(#[from] InvalidInput),
    /// A Stoneley source on a single wedge.
    #[error("a Stoneley wave needs an interface: add a second wedge, or use a Rayleigh source")]
    NoInterface,
    /// A Stoneley source between solids that carry no such wave.
    #[error(
        "these solids, with shear speeds of {first:.1} and {second:.1} m/s, carry no Stoneley wave: \
         it needs close shear speeds and unlike densities; use a Rayleigh source"
    )]
    #[non_exhaustive]
    NoStoneleyWave {
        /// The first wedge's shear speed.
        first: f64,
        /// The second wedge's.
        second: f64,
    },
    /// The discrete equations are singular.
    #[error("the integral equation could not be solved; change an angle slightly")]
    Breakdown,
    /// An integral or a search for exponents failed.
    #[error(transparent)]
    Quadrature(#[from] quadrature::Error),
}
