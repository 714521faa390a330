//! The field of a ring source, or a point source on the axis, near a fluid, rigid or soft cone.
//!
//! ```
//! use cone_sie::{Boundary, Cone, Fluid, Problem, Source, Tolerance};
//!
//! let (water, mud) = (Fluid::new(1000.0, 1500.0)?, Fluid::new(1800.0, 1000.0)?);
//! let cone = Cone::new(water, 30f64.to_radians(), Boundary::Fluid(mud))?;
//! let problem = Problem::new(cone, Source::ring(1.0, 100f64.to_radians())?)?;
//! let (radii, angles) = ([0.0, 0.5, 2.0], [0.0, 1.5, 3.0]);
//! let solution = problem.solve(1500.0, &radii, &angles, Tolerance::new(1e-8)?)?;
//! let inside = solution.pressure(1, 2)?; // at r = 0.5 m and θ = 3
//! assert!(solution.met_tolerance() && inside.error < 1e-6 * inside.value.norm());
//! # Ok::<(), cone_sie::Error>(())
//! ```
//!
//! (r, θ) are spherical coordinates about the tip, and the cone's axis points along θ = π. Units are
//! SI, and the time factor is exp(−iωt). Source: Kamel (2005). The default feature `openblas` links
//! the system's OpenBLAS; give it one thread, as by `OPENBLAS_NUM_THREADS=1`.

#[cfg(feature = "openblas")]
extern crate lapack_src as _;

mod cone;
mod error;
mod exponents;
mod grid;
mod legendre;
mod linalg;
mod problem;
mod ring;
mod route;
mod scene;
mod series;
mod solution;
mod transform;

pub use cone::{Boundary, Cone, Source};
pub use error::Error;
pub use num_complex::Complex64;
pub use problem::{Method, Problem};
pub use quadrature::media::Fluid;
pub use quadrature::{Estimate, InvalidInput, Tolerance};
pub use solution::{Pattern, Solution};
