//! Exact scattering of sound by a sphere of fluid and elastic layers, in any order.
//!
//! ```
//! use multilayer_sphere::{Fluid, Layer, Problem, Solid, Tolerance};
//!
//! // The 38.1 mm tungsten-carbide sphere that calibrates echosounders, at 38 kHz.
//! let water = Fluid::new(1026.8, 1477.3)?;
//! let carbide = Solid::new(14900.0, 6853.0, 4171.0)?;
//! let problem = Problem::new(water, [Layer::solid(0.01905, carbide)?])?;
//! let solution = problem.solve(38e3, Tolerance::default())?;
//! let echo = solution.far_field(std::f64::consts::PI);
//! let target_strength = 20.0 * echo.value.norm().log10();
//! assert!((target_strength + 42.33).abs() < 0.01 && echo.error < 1e-15);
//! # Ok::<(), multilayer_sphere::Error>(())
//! ```
//!
//! Units are SI and radians, and the time factor is exp(−iωt). The problem is that of Venås and
//! Jenserud (2019), with loss, welded solids and impedance cores added. It is solved to rounding for
//! ka up to 2·10⁵; every error covers the rounding and the conditioning of the problem.
//!
//! | to get | call |
//! | --- | --- |
//! | pattern, cross-sections and modal coefficients at one frequency | [`Problem::solve`] |
//! | the far field at many frequencies, on vectors and threads | [`Problem::far_field_sweep`] |
//! | its mean square over a band | [`Problem::band_average`] |
//! | pressure, displacement and stress anywhere | [`Problem::field`] |
//! | the echo of a pulse | [`Problem::echo`] |
//! | complex resonance frequencies | [`Problem::resonances`] |

mod band;
mod error;
mod field;
mod layer;
mod legendre;
mod problem;
mod pulse;
mod resonances;
mod series;
mod solution;
mod source;
mod sweep;

pub use error::Error;
pub use field::{Field, Sample};
pub use layer::Layer;
pub use num_complex::Complex64;
pub use problem::Problem;
pub use pulse::{Echo, Pulse};
pub use quadrature::media::{Fluid, Solid};
pub use quadrature::{CrossSections, Estimate, InvalidInput, Rectangle, Tolerance};
pub use solution::Solution;
pub use source::Source;
