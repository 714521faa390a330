//! What can go wrong.

use quadrature::InvalidInput;

/// Why a problem was refused or not solved. Bodies and points count from 0 in the fields, and from
/// 1 in the messages.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number is out of range.
    #[error(transparent)]
    Invalid(#[from] InvalidInput),
    /// A profile does not bound a body.
    #[error("the profile {fault} at point {}", .point + 1)]
    #[non_exhaustive]
    Profile {
        /// The point at fault, or the first of the segment at fault.
        point: usize,
        /// Such as "crosses itself".
        fault: &'static str,
    },
    /// Two bodies overlap, or touch off the axis.
    #[error("bodies {} and {} overlap; they may touch only at a point of the axis", .first + 1, .second + 1)]
    #[non_exhaustive]
    Overlap {
        /// The earlier body.
        first: usize,
        /// The later one.
        second: usize,
    },
    /// The method cannot treat a body.
    #[error("body {} {reason}; use the method \"bem\"", .body + 1)]
    #[non_exhaustive]
    Unsupported {
        /// The body.
        body: usize,
        /// Such as "is not a sphere".
        reason: &'static str,
    },
    /// A point source is not in the fluid.
    #[error("the source lies inside or on body {}; move it into the fluid", .body + 1)]
    #[non_exhaustive]
    SourceInside {
        /// The body.
        body: usize,
    },
    /// A field point is not in the fluid.
    #[error("the point {point:?} lies inside body {}; move it into the fluid", .body + 1)]
    #[non_exhaustive]
    PointInside {
        /// The point.
        point: [f64; 3],
        /// The body.
        body: usize,
    },
    /// The pressure at a point source is infinite.
    #[error("a field point lies at the source, where the pressure is infinite")]
    AtSource,
    /// Backscatter was asked of something other than a plane wave.
    #[error("backscatter needs a plane wave")]
    NoPlaneWave,
    /// Radiated power was asked in a lossy medium.
    #[error("radiated power needs a medium without a loss_factor")]
    LossyMedium,
    /// Even the coarsest discretisation is beyond the limits of time or memory.
    #[error(
        "at {frequency:e} Hz the problem is too large; lower the frequency, or use fewer bodies, \
         profile points or sources"
    )]
    #[non_exhaustive]
    TooLarge {
        /// In Hz.
        frequency: f64,
    },
    /// A linear system was singular, or a value overflowed.
    #[error("the computation broke down: a matrix is singular or a value overflows")]
    Breakdown,
}
