//! Acoustic scattering and radiation by bodies of revolution on a common axis z.
//!
//! ```
//! use bem_axisym::{Body, Boundary, Fluid, Output, Problem, Shape, Source, Tolerance};
//!
//! let water = Fluid::new(1026.8, 1477.3)?;
//! let body = Body::new(Shape::spheroid(0.07, 0.01)?, Boundary::Rigid)?;
//! let problem = Problem::new(water, vec![body])?;
//! let end_on = [Source::plane(0.0)?];
//! let solution = problem.solve(38e3, &end_on, &Output::Backscatter, Tolerance::new(1e-8)?)?;
//! let f = solution.values(0)[0]; // the far field in metres, with its error
//! assert!(solution.met_tolerance() && (20.0 * f.value.norm().log10() + 69.166).abs() < 1e-3);
//! # Ok::<(), bem_axisym::Error>(())
//! ```
//!
//! Units are SI, angles are radians, and the time factor is exp(−iωt). The field is expanded in
//! azimuthal modes cos mφ. Each mode is solved at rising resolutions until two in a row agree on the
//! [`Output`], and their difference is the error that every value carries.
//!
//! Modes and matrix rows are spread over Rayon's threads, so keep OpenBLAS to one thread
//! (`OPENBLAS_NUM_THREADS=1`).

#[cfg(feature = "openblas")]
extern crate lapack_src as _;

mod bem;
mod body;
mod error;
mod expansion;
mod geometry;
mod linalg;
mod multipole;
mod output;
mod problem;
mod ring;
mod solution;
mod source;
mod task;

pub use body::{Body, Boundary};
pub use error::Error;
pub use geometry::Shape;
pub use num_complex::Complex64;
pub use output::Output;
pub use problem::{Method, Problem};
pub use quadrature::media::Fluid;
pub use quadrature::{Estimate, InvalidInput, Tolerance};
pub use solution::Solution;
pub use source::Source;
