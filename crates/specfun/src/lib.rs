//! Special functions for wave scattering, accurate to rounding.
//!
//! ```
//! use specfun::{Complex64, bessel, bessel::Kind, spherical};
//!
//! let z = Complex64::new(12.5, 0.3);
//! let h = bessel::h1(2.5, z); // one value
//! let mut j = [Complex64::ZERO; 201];
//! bessel::run(Kind::J, 0.0, z, &mut j); // J₀ … J₂₀₀, with no allocation
//! let y = spherical::scaled(Kind::Y, 720, 3.0); // −1.1·2^5373: far beyond the range of doubles
//!
//! let sum = j[0] + 2.0 * j[2..].iter().step_by(2).sum::<Complex64>();
//! assert!((sum - 1.0).norm() < 1e-14 && h.is_finite() && y.exponent > 5000);
//! ```
//!
//! Definitions and branches are those of the [DLMF](https://dlmf.nist.gov), with −π < arg z ≤ π: a
//! point on the negative real axis lies on the upper side, whatever the sign of its zero.
//!
//! Nothing here allocates, and no value of an argument causes a panic. A result too large for a
//! double is infinite, and one that is undefined or out of reach is NaN.

pub mod bessel;
pub mod complex;
pub mod elliptic;
pub mod gamma;
pub mod hypergeometric;
pub mod kernels;
pub mod legendre;
pub mod simd;
pub mod spherical;
pub mod wigner;

mod number;
mod precision;
mod scaled;

pub use num_complex::Complex64;
pub use scaled::{Scaled, WithDerivative};
