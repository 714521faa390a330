//! What can go wrong.

use quadrature::InvalidInput;

/// Why a problem was refused or could not be solved. A missed tolerance is not an error.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number is out of range.
    #[error(transparent)]
    Invalid(#[from] InvalidInput),
    /// A layer does not fit into the stack.
    #[error("layer {}: {reason}", index + 1)]
    #[non_exhaustive]
    Layer {
        /// Its place in the list, from 0.
        index: usize,
        /// The number at fault.
        reason: InvalidInput,
    },
    /// A boundary has further layers inside it.
    #[error("layer {} is a boundary, which hides all that is inside; make it the last", index + 1)]
    #[non_exhaustive]
    BuriedLayers {
        /// Its place in the list, from 0.
        index: usize,
    },
    /// Cross-sections were asked for where they have no meaning.
    #[error("cross-sections need a plane wave in a medium without loss")]
    NoCrossSections,
    /// The field was asked for inside a rigid, soft or impedance core.
    #[error("there is no field inside a boundary")]
    PointInside,
    /// The field was asked for at the point source.
    #[error("the field is infinite at the source")]
    AtSource,
    /// The contrasts are too extreme for doubles.
    #[error("the series leaves the range of doubles at {frequency:e} Hz; reduce the contrasts")]
    #[non_exhaustive]
    Overflow {
        /// In Hz.
        frequency: f64,
    },
    /// An integral or a search for resonances failed.
    #[error(transparent)]
    Quadrature(#[from] quadrature::Error),
}
