//! Every damped mode in a signal, and the scattering frequencies of a radial potential.
//!
//! ```
//! use prony::{FitOptions, Signal};
//!
//! let ring = |t: f64| (-3.0 * t).exp() * (std::f64::consts::TAU * 440.0 * t).cos();
//! let samples: Vec<f64> = (0..400).map(|n| ring(f64::from(n) / 8000.0)).collect();
//! let fit = Signal::real(&samples, 8000.0)?.fit(&FitOptions::default())?;
//! let [mode] = fit.modes() else { panic!("one mode") };
//! assert!((mode.frequency.value - 440.0).abs() < 1e-9);
//! assert!((mode.decay_rate.value - 3.0).abs() < 1e-9);
//! # Ok::<(), prony::Error>(())
//! ```
//!
//! The poles of u_tt = c²(Δu − q·u), here for q = 6/m² within 0.3 m:
//!
//! ```
//! use prony::{Complex64, Layer, PoleSearch, Potential, Tolerance};
//!
//! let ball = Potential::layered(&[Layer::constant(0.3, 6.0)?])?;
//! let solution = ball.solve(&PoleSearch::new(67.0, 20.0)?, Tolerance::default())?;
//! assert!(solution.met_tolerance() && solution.poles().len() == 6);
//! assert!((solution.poles()[0].omega.value - Complex64::new(8.2731, -7.0996)).norm() < 1e-4);
//! # Ok::<(), prony::Error>(())
//! ```
//!
//! Units are SI, and the time factor is exp(−iωt). Source: Wei, Majda and Strauss, J. Comput. Phys. 75
//! (1988) 345. The default feature `openblas` links the system's OpenBLAS; give it one thread, as by
//! `OPENBLAS_NUM_THREADS=1`, since rayon spreads the work.

#[cfg(feature = "openblas")]
extern crate lapack_src as _;

mod error;
mod fit;
mod linalg;
mod mirror;
mod poles;

pub use error::Error;
pub use fit::{Fit, FitMethod, FitOptions, Mode, Signal};
pub use num_complex::Complex64;
pub use poles::{Layer, MAX_ANGULAR_MOMENTUM, Pole, PoleMethod, PoleSearch, Potential, Solution};
pub use quadrature::{Estimate, InvalidInput, Tolerance};

/// ω/2γ, kept finite where γ is lost in the rounding of ω.
fn q_factor(omega: f64, decay_rate: f64) -> f64 {
    match (omega, decay_rate) {
        (0.0, _) => 0.0,
        (_, 0.0) => 1.0 / f64::EPSILON,
        _ => (0.5 * omega / decay_rate).clamp(f64::MIN, f64::MAX),
    }
}
