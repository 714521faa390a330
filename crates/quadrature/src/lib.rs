//! Quadrature, and the vocabulary that all solvers share.

mod estimate;
mod input;
pub mod media;

pub use estimate::{Estimate, Tolerance};
pub use input::InvalidInput;
