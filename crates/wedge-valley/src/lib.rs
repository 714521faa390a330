//! Ground motion at a sediment-filled valley, or a canyon, on the apex of wedge-shaped elastic
//! ground, under a plane P, SV or SH wave.
//!
//! ```
//! use wedge_valley::{Problem, Solid, Survey, Tolerance, Wave};
//!
//! // Soft sediment, 100 m in radius, at the crest of a 60° slope.
//! let (rock, soil) = (Solid::new(2400.0, 2200.0, 1200.0)?, Solid::new(1700.0, 900.0, 300.0)?);
//! let site = Problem::new(rock, 60_f64.to_radians())?.with_valley(100.0, soil)?;
//! let survey = Survey::new(Wave::Sv, [20_f64.to_radians()], [-200.0, 0.0, 200.0])?;
//! let solution = site.solve(1.0, &survey, Tolerance::new(1e-5)?)?;
//! let (on_rock, on_soil) = (solution.amplification(0, 0), solution.amplification(0, 1));
//! assert!(solution.met_tolerance() && on_soil.value > on_rock.value);
//! # Ok::<(), wedge_valley::Error>(())
//! ```
//!
//! x points right, z up and y along the valley, from the apex. One face is the level ground x < 0;
//! the other falls to the right at the angle `slope`. The time factor is exp(−iωt).
//!
//! SH waves are summed exactly. P and SV waves are solved by spectral elements, or on request by the
//! big-arc series of Yang, Zhu, Yang and Li (2018), which does not converge to the answer.

#[cfg(feature = "openblas")]
use {lapack_src as _, openblas_src as _};

mod big_arc;
mod elements;
mod error;
mod model;
mod problem;
mod rays;
mod seismogram;
mod series;
mod solution;
mod survey;

pub use error::Error;
pub use problem::{Method, Problem};
pub use quadrature::media::Solid;
pub use quadrature::{Complex64, Estimate, InvalidInput, Tolerance};
pub use seismogram::{Ricker, Seismograms};
pub use solution::Solution;
pub use survey::{Survey, Wave};
