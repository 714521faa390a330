//! The Rayleigh series of a plane sound wave scattered by one smooth impenetrable body, to any order.
//!
//! ```
//! use low_frequency::{Shape, Boundary, Problem, Tolerance};
//!
//! let body = Shape::ellipsoid([0.5, 0.5, 0.5])?;
//! let solution = Problem::new(body, Boundary::Soft, 12)?.solve(Tolerance::default())?;
//! let backward = solution.far_field([0.0, 0.0, -1.0])?;
//! // The series starts with minus the capacitance, which for a sphere is its radius.
//! assert!((backward.coefficients()[0].value + 0.5).abs() < 1e-14);
//! let echo = backward.sum(0.2)?; // at k = 0.2 rad/m
//! assert!((echo.value.norm() - 0.4942).abs() < 1e-4 && echo.error < 1e-12);
//! # Ok::<(), low_frequency::Error>(())
//! ```
//!
//! With the time factor exp(−iωt), the total field and the far field are u = Σ (ik)ⁿ/n!·uₙ and
//! f = Σ (ik)ⁿ/n!·fₙ, with real uₙ and fₙ (Kariotou, Sinikis and Hadjinicolaou 2022). Every order is
//! the same Laplace problem on the surface, so one factorisation serves all orders and directions.
//!
//! The default feature `openblas` links the system's OpenBLAS. Run with `OPENBLAS_NUM_THREADS=1`,
//! since rayon spreads the work.

#[cfg(feature = "openblas")]
extern crate lapack_src as _;

mod boundary;
mod error;
mod frame;
mod green;
mod harmonics;
mod level;
mod operator;
mod problem;
mod resolution;
mod series;
mod shape;
mod solution;
mod statics;
mod survey;
mod symmetry;
mod traces;

pub use boundary::Boundary;
pub use error::Error;
pub use num_complex::Complex64;
pub use problem::Problem;
pub use quadrature::{Estimate, InvalidInput, Tolerance};
pub use series::Series;
pub use shape::Shape;
pub use solution::Solution;
pub use statics::Statics;
