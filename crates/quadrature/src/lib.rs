//! Quadrature rules, interpolation, adaptive integration, zeros of analytic functions, and the
//! vocabulary that all solvers share.
//!
//! - [`Rule`] and [`panels`]: Gauss rules, on one panel or many.
//! - [`Interpolator`]: interpolation and differentiation on their nodes.
//! - [`LegendrePanel`] and [`periodic_log_weights`]: weights for singular kernels.
//! - [`Integrator`]: integrals to a tolerance, on the real line or along a [`Path`].
//! - [`ZeroSearch`]: all zeros in a [`Rectangle`].

mod cross_sections;
mod double_double;
mod error;
mod estimate;
mod input;
mod integrate;
mod interpolation;
pub mod media;
pub mod panels;
mod product;
mod rules;
mod stack;
mod value;
#[doc(hidden)]
pub mod vector;
mod zeros;

pub use cross_sections::CrossSections;
pub use error::Error;
pub use estimate::{Estimate, Tolerance};
pub use input::InvalidInput;
pub use integrate::{Integral, Integrator, Path};
pub use interpolation::Interpolator;
pub use num_complex::Complex64;
pub use product::LegendrePanel;
pub use rules::{Rule, periodic_log_weights};
pub use stack::with_deep_stack;
pub use value::{ComplexValue, Value};
pub use zeros::{Rectangle, Zero, ZeroSearch};
