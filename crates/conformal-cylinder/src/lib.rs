//! Scattering of a plane sound wave by an infinite cylinder of any cross-section, and the conformal
//! maps of that cross-section.
//!
//! ```
//! use conformal_cylinder::{Boundary, Fluid, Problem, Shape, Tolerance};
//!
//! let water = Fluid::new(1000.0, 1500.0)?;
//! let problem = Problem::new(water, Shape::ellipse([0.02, 0.002])?, Boundary::Rigid)?;
//! // At 1 MHz, for a wave that travels along y and meets the ellipse broadside.
//! let solution = problem.solve(1e6, &[std::f64::consts::FRAC_PI_2], Tolerance::default())?;
//! let echo = solution.backscatter(0);
//! // Rays give √(R/2), with R = 0.2 m the radius of curvature there.
//! assert!((echo.value.norm() / 0.1_f64.sqrt() - 1.0).abs() < 0.05 && solution.met_tolerance());
//! # Ok::<(), conformal_cylinder::Error>(())
//! ```
//!
//! Units are SI and radians, angles run from +x towards +y, and the time factor is exp(−iωt). Far
//! away the scattered wave is f·exp(ikr)/√r. The default [`Method`] is DiPerna's (1993) matching of
//! Fourier coefficients with its sources on the outline, which makes it a boundary integral equation.
//!
//! The default feature `openblas` links the system's OpenBLAS. Run with `OPENBLAS_NUM_THREADS=1` if
//! several frequencies are solved at once.

#[cfg(feature = "openblas")]
extern crate lapack_src as _;

mod approximations;
mod equation;
mod error;
mod geometry;
mod linalg;
mod map;
mod matching;
mod problem;
mod solution;
mod spectral;

pub use error::Error;
pub use geometry::shape::Shape;
pub use map::Map;
pub use num_complex::Complex64;
pub use problem::{Boundary, Method, Problem};
pub use quadrature::media::Fluid;
pub use quadrature::{CrossSections, Estimate, InvalidInput, Tolerance};
pub use solution::Solution;
