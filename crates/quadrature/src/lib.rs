//! Quadrature rules, adaptive integration, zeros of analytic functions, and the vocabulary that
//! all solvers share.

mod double_double;
mod error;
mod estimate;
mod input;
mod integrate;
pub mod media;
mod rules;
mod value;
mod zeros;

pub use error::Error;
pub use estimate::{Estimate, Tolerance};
pub use input::InvalidInput;
pub use integrate::{Integral, Integrator};
pub use num_complex::Complex64;
pub use rules::Rule;
pub use value::{ComplexValue, Value};
pub use zeros::{Rectangle, Zero, ZeroSearch};
