//! Legendre functions on the cut, and spherical harmonics.
//!
//! Pₙᵐ is Ferrers' function with the factor (−1)ᵐ (DLMF 14.6.1), so that
//! P¹ₙ(cos θ) = dPₙ(cos θ)/dθ. Functions that take the angle θ, in radians, keep their accuracy
//! near the poles, where cos θ has lost it, and their derivatives are by θ.
//!
//! ```
//! use specfun::legendre;
//!
//! // The addition theorem at zero separation: Σₘ |Yₙᵐ|² = (2n + 1)/4π.
//! let sum: f64 = (-40..=40).map(|m| legendre::harmonic(40, m, 0.7, 2.0).norm_sqr()).sum();
//! assert!((sum * 4.0 * std::f64::consts::PI - 81.0).abs() < 1e-12);
//! ```

mod ferrers;
mod harmonics;
mod polynomials;

pub use ferrers::{MAX_COMPLEX_DEGREE, complex_degree, complex_degree_scaled, conical};
pub use harmonics::{associated, harmonic, normalised, normalised_run};
pub use polynomials::{p, p_run, p_run_with_derivatives};

/// The largest degree or order of a single value, whose cost grows in proportion. Beyond it the
/// result is NaN.
pub const MAX_DEGREE: usize = 1_000_000;
