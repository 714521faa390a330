//! Damped exponentials in a signal.

#[cfg(feature = "openblas")]
extern crate lapack_src as _;

mod error;
mod fit;
mod linalg;
mod mirror;

pub use error::Error;
pub use fit::{Fit, FitMethod, FitOptions, MAX_MODES, Mode, Signal};
pub use num_complex::Complex64;
pub use quadrature::{Estimate, InvalidInput, Tolerance};

/// ω/2γ, kept finite where γ is lost in the rounding of ω.
fn q_factor(omega: f64, decay_rate: f64) -> f64 {
    match (omega, decay_rate) {
        (0.0, _) => 0.0,
        (_, 0.0) => 1.0 / f64::EPSILON,
        _ => (0.5 * omega / decay_rate).clamp(f64::MIN, f64::MAX),
    }
}
