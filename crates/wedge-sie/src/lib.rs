//! Rayleigh and Stoneley waves at the tip of one elastic wedge, or of two bonded ones.
//!
//! ```
//! use wedge_sie::{Problem, Solid, Source, Tolerance, Wave, Wedge};
//!
//! let solid = Solid::from_moduli(2700.0, 70e9, 0.25)?;
//! let corner = Problem::single(Wedge::new(90_f64.to_radians(), solid)?);
//! let solution = corner.solve(Source::Rayleigh, Tolerance::new(1e-9)?)?;
//! let transmitted = solution.energy(Wave::LastFace);
//! assert!(solution.met_tolerance() && (transmitted.value - 0.467_513_289).abs() < 1e-8);
//! println!("R = {}", solution.amplitude(Wave::FirstFace).value);
//! # Ok::<(), wedge_sie::Error>(())
//! ```
//!
//! Plane strain, lossless isotropic solids, time factor exp(−iωt). The first wedge fills
//! 0 ≤ θ ≤ A₁ and the second A₁ ≤ θ ≤ A₁ + A₂. There is no length, so nothing depends on frequency.
//!
//! The functional equations of Budaev and Bogy (Wave Motion 33, 2001) are solved as a Cauchy
//! integral equation of the second kind, for the Laplace transforms of displacement and traction
//! along rays from the tip.

#[cfg(feature = "openblas")]
use {lapack_src as _, openblas_src as _};

mod collocation;
mod error;
mod exponents;
mod fan;
mod field;
mod grid;
mod matrix;
mod medium;
mod pattern;
mod poles;
mod problem;
mod solution;
mod speeds;
mod surface_wave;
mod system;

pub use error::Error;
pub use exponents::MAX_EXPONENTS;
pub use num_complex::Complex64;
pub use problem::{Problem, Source, Wedge};
pub use quadrature::media::Solid;
pub use quadrature::{Estimate, InvalidInput, Tolerance};
pub use solution::{Bulk, Solution, Wave};
pub use speeds::{rayleigh_speed, stoneley_speed};
