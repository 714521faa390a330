//! Spherical Bessel functions of whole order and complex argument.
//!
//! Each is √(π/2z) times the cylindrical function of order n + ½ (DLMF 10.47), and comes in the
//! forms and with the guarantees of [`crate::bessel`]. [`Kind::I`] and [`Kind::K`] give the
//! modified functions i⁽¹⁾ₙ and kₙ.
//!
//! ```
//! use specfun::{WithDerivative, spherical, spherical::Kind};
//!
//! let x = 7.5;
//! let mut h = [WithDerivative::default(); 40];
//! spherical::run_with_derivatives(Kind::H1, 0, x, &mut h);
//! for h in h {
//!     // The Wronskian jy′ − j′y = 1/x².
//!     assert!(((h.value.conj() * h.derivative).im * x * x - 1.0).abs() < 1e-14);
//! }
//! ```

use num_complex::Complex64;

pub use crate::bessel::Kind;
use crate::bessel::{Family, Request};
use crate::{Scaled, WithDerivative};

#[inline]
fn request(kind: Kind, order: usize, z: impl Into<Complex64>) -> Request {
    Request { family: Family::Spherical, kind, order: order as f64 + 0.5, z: z.into() }
}

/// jₙ(z).
pub fn j(order: usize, z: impl Into<Complex64>) -> Complex64 {
    value(Kind::J, order, z)
}

/// yₙ(z).
pub fn y(order: usize, z: impl Into<Complex64>) -> Complex64 {
    value(Kind::Y, order, z)
}

/// h⁽¹⁾ₙ(z).
pub fn h1(order: usize, z: impl Into<Complex64>) -> Complex64 {
    value(Kind::H1, order, z)
}

/// h⁽²⁾ₙ(z).
pub fn h2(order: usize, z: impl Into<Complex64>) -> Complex64 {
    value(Kind::H2, order, z)
}

/// The function of the given kind.
pub fn value(kind: Kind, order: usize, z: impl Into<Complex64>) -> Complex64 {
    let mut out = [Complex64::ZERO];
    run(kind, order, z, &mut out);
    out[0]
}

/// The function and its derivative by z.
pub fn with_derivative(kind: Kind, order: usize, z: impl Into<Complex64>) -> WithDerivative {
    let mut out = [WithDerivative::default()];
    run_with_derivatives(kind, order, z, &mut out);
    out[0]
}

/// The function and its derivative, with a power of two that keeps them in range.
pub fn scaled(kind: Kind, order: usize, z: impl Into<Complex64>) -> Scaled {
    let mut out = [Scaled::default()];
    run_scaled(kind, order, z, &mut out);
    out[0]
}

/// Sets `out[n]` to the function of order `first_order + n`.
pub fn run(kind: Kind, first_order: usize, z: impl Into<Complex64>, out: &mut [Complex64]) {
    request(kind, first_order, z).values(out);
}

/// As [`run`], with the derivatives by z.
pub fn run_with_derivatives(
    kind: Kind,
    first_order: usize,
    z: impl Into<Complex64>,
    out: &mut [WithDerivative],
) {
    request(kind, first_order, z).with_derivatives(out);
}

/// As [`run`], with the derivatives and a power of two for each order.
pub fn run_scaled(kind: Kind, first_order: usize, z: impl Into<Complex64>, out: &mut [Scaled]) {
    request(kind, first_order, z).scaled(out);
}

/// Sets `out[k]` to fₙ₊₁(z)/fₙ(z) at n = `first_order + k`, for z ≠ 0.
pub fn run_ratios(kind: Kind, first_order: usize, z: impl Into<Complex64>, out: &mut [Complex64]) {
    request(kind, first_order, z).ratios(out);
}
