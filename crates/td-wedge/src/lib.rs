//! Exact diffraction of an impulse by a wedge, and the echo of a moving rough surface as the sum
//! over the wedges between its facets.
//!
//! ```
//! use td_wedge::{Boundary, Cylindrical, Problem, Tolerance, Wedge};
//!
//! // Behind a thin rigid screen, only the diffracted wave is heard.
//! let screen = Wedge::new(360_f64.to_radians(), Boundary::Rigid, 343.0)?;
//! let source = Cylindrical::new(1.0, 30_f64.to_radians(), 0.0)?;
//! let receiver = Cylindrical::new(2.0, 300_f64.to_radians(), 0.5)?;
//! let solution = Problem::new(screen, source, receiver)?.solve(1000.0, Tolerance::default())?;
//! let parts = solution.values()[0];
//! assert!(solution.met_tolerance() && parts.pressure().value == parts.diffracted);
//! # Ok::<(), td_wedge::Error>(())
//! ```
//!
//! The source sends δ(t − R/c)/(4πR), and a transfer function is H(f) = ∫ h(t) exp(2πift) dt.
//! [`Wedge`] is exact. [`Assemblage`] is the single-scattering model of Keiffer, Novarini and
//! Scharstein (J. Acoust. Soc. Am. 118, 1283, 2005), and [`theory`] has what they compare it with.

mod assemblage;
mod error;
mod sampling;
mod solution;
mod surface;
pub mod theory;
mod wedge;

pub use assemblage::{Assemblage, Echo, Line, MeanSpectrum, Track, Window};
pub use error::Error;
pub use quadrature::{Complex64, Estimate, InvalidInput, Tolerance};
pub use sampling::Sampling;
pub use solution::Solution;
pub use surface::{Grid, Sea, Surface, Wave};
pub use wedge::{Boundary, Cylindrical, Parts, Problem, Wedge, check_sound_speed};

/// The acceleration of gravity, in m/s².
const GRAVITY: f64 = 9.81;
/// The greatest length, in metres. Its inverse is the least.
const MAX_LENGTH: f64 = 1e9;
