//! The average wave in a fluid filled with randomly placed circles or spheres.
//!
//! ```
//! use ensemble_waves::{Fluid, Problem, Species, Tolerance};
//!
//! // Soft, slow rods of radius 1 mm fill a fifth of the water.
//! let rods = Species::fluid(0.001, 0.2, Fluid::new(500.0, 750.0)?)?;
//! let problem = Problem::circles(Fluid::new(1000.0, 1500.0)?, [rods])?;
//! // Every effective wave at 100 kHz that loses less than 2000 Np/m.
//! let waves = problem.wavenumbers(100e3, 2000.0, Tolerance::default())?;
//! assert!(waves.values()[0].value.re > 0.0 && waves.met_tolerance());
//! let reflection = problem.solve(100e3, 0.0, Tolerance::new(1e-6)?)?.reflection();
//! assert!(reflection.value.norm() < 1.0 && reflection.error < 1e-6);
//! # Ok::<(), ensemble_waves::Error>(())
//! ```
//!
//! Units are SI and radians, and the time factor is exp(−iωt). The model is the quasi-crystalline
//! approximation with hole correction, as in Gower, Parnell and Abrahams (2019).
//!
//! | to get | call |
//! | --- | --- |
//! | every effective wavenumber below an attenuation | [`Problem::wavenumbers`] |
//! | the wavenumber to second order in the volume fraction | [`Problem::dilute_wavenumber`] |
//! | the reflection from a half-space of circles | [`Problem::solve`] |
//! | the average field inside it | [`Problem::field`] |
//!
//! Inside the crate, lengths are multiplied by the host's wavenumber k, so that k = 1.

#[cfg(feature = "openblas")]
extern crate lapack_src as _;

mod dilute;
mod error;
mod half_space;
mod mixture;
mod problem;
mod roots;
mod species;

pub use error::Error;
pub use half_space::{Amplitudes, Field, Method, Solution};
pub use num_complex::Complex64;
pub use problem::{MAX_ORDER, Problem};
pub use quadrature::media::Fluid;
pub use quadrature::{Estimate, InvalidInput, Tolerance};
pub use roots::Wavenumbers;
pub use species::Species;
