//! What can go wrong.

use quadrature::InvalidInput;

/// Why a problem was refused or a value is missing. A missed tolerance is not an error.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number is out of range.
    #[error(transparent)]
    Invalid(#[from] InvalidInput),
    /// The source is at the tip or on the surface.
    #[error("the source lies on the cone's surface; move it off by 1e-6 radians or more")]
    SourceOnSurface,
    /// The source is inside a rigid or soft cone.
    #[error("the source lies inside a rigid or soft cone; move it outside")]
    SourceInside,
    /// A receiver lies on the source.
    #[error("a receiver lies on the source, where the field is infinite; leave that point out")]
    AtSource,
    /// The field inside a rigid or soft cone was asked for, or the far field inside any cone.
    #[error("there is no such field inside the cone")]
    PointInside,
    /// The far field was asked for where it has no meaning.
    #[error("the far field needs a medium without loss and a source outside the cone")]
    NoFarField,
    /// No method converges in this direction.
    #[error(
        "the integrals diverge or converge too slowly this near the surface or within its critical \
         angle; ask for the field at a large r instead"
    )]
    OutOfReach,
    /// The series was asked for where the problem does not separate.
    #[error(
        "the series needs a rigid or soft cone, or one with the medium's speed and loss; use the \
         default method"
    )]
    Unsupported,
    /// The Kontorovich–Lebedev integrals diverge at a receiver.
    #[error(
        "the Kontorovich–Lebedev integrals diverge: the angles of source and receiver from the \
         surface add up to {:.1}°, and must exceed {:.1}°; use the default method",
        sum.to_degrees(),
        needed.to_degrees()
    )]
    #[non_exhaustive]
    Diverges {
        /// The sum of the two angles, in radians.
        sum: f64,
        /// π − 2 arg k.
        needed: f64,
    },
    /// A factorisation failed, or a number left the range of doubles.
    #[error("the computation broke down; reduce the contrasts or try another method")]
    Breakdown,
}
