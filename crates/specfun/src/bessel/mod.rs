//! Cylindrical Bessel functions J, Y, H⁽¹⁾, H⁽²⁾, I and K of a complex argument.
//!
//! | wanted | one order | orders ν, ν + 1, … into a slice |
//! | --- | --- | --- |
//! | the value | [`j`], [`y`], [`h1`], [`h2`], [`i`], [`k`], [`value`] | [`run`] |
//! | with its derivative | [`with_derivative`] | [`run_with_derivatives`] |
//! | both, with an exponent | [`scaled`] | [`run_scaled`] |
//! | the next order over this one | [`Scaled::ratio`] | [`run_ratios`] |
//!
//! The order is real, of either sign, and the argument is an `f64` or a `Complex64`. For a positive
//! argument J, Y, I and K have no imaginary part, and the two parts of H are J and ±Y, each to its
//! own relative accuracy. For many real arguments at orders 0 and 1, see [`crate::kernels`];
//! for imaginary and complex orders, [`complex_order`].
//!
//! At z = 0 the result is the limit along the positive real axis. Beyond [`MAX_ORDER`] it is zero
//! or infinite if |z| < 0.6|ν|, and otherwise NaN, as it is at ν = −∞.
//!
//! ```
//! use specfun::{Complex64, Scaled, bessel, bessel::Kind};
//!
//! // The T-matrix of a soft cylinder, −Jₙ/Hₙ, at orders where Hₙ alone overflows.
//! let (mut j, mut h) = ([Scaled::default(); 300], [Scaled::default(); 300]);
//! bessel::run_scaled(Kind::J, 0.0, 2.0, &mut j);
//! bessel::run_scaled(Kind::H1, 0.0, 2.0, &mut h);
//! let t: Vec<Complex64> = j.iter().zip(h).map(|(j, h)| -j.ratio(h)).collect();
//! assert!(t.iter().all(|t| ((1.0 + 2.0 * t).norm() - 1.0).abs() < 1e-14));
//! ```

pub mod complex_order;
mod direct;
mod large_order;
mod limits;
mod low_order;
mod recurrence;
mod reduction;
mod slot;
mod sweep;

use num_complex::Complex64;

use crate::{Scaled, WithDerivative};
pub(crate) use reduction::{Family, Request};

/// The largest |ν| at which every argument gets a value.
pub const MAX_ORDER: f64 = 1e12;

/// Which solution of Bessel's equation, or of the modified equation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// The first kind, regular at the origin.
    J,
    /// The second kind (Neumann's function).
    Y,
    /// Hankel's function J + iY: outgoing with the time factor exp(−iωt).
    H1,
    /// Hankel's function J − iY.
    H2,
    /// The modified function of the first kind.
    I,
    /// The modified function of the second kind (Macdonald's function).
    K,
}

#[inline]
fn request(kind: Kind, order: f64, z: impl Into<Complex64>) -> Request {
    Request { family: Family::Cylindrical, kind, order, z: z.into() }
}

/// J_ν(z).
pub fn j(order: f64, z: impl Into<Complex64>) -> Complex64 {
    value(Kind::J, order, z)
}

/// Y_ν(z).
pub fn y(order: f64, z: impl Into<Complex64>) -> Complex64 {
    value(Kind::Y, order, z)
}

/// H⁽¹⁾_ν(z).
pub fn h1(order: f64, z: impl Into<Complex64>) -> Complex64 {
    value(Kind::H1, order, z)
}

/// H⁽²⁾_ν(z).
pub fn h2(order: f64, z: impl Into<Complex64>) -> Complex64 {
    value(Kind::H2, order, z)
}

/// I_ν(z).
pub fn i(order: f64, z: impl Into<Complex64>) -> Complex64 {
    value(Kind::I, order, z)
}

/// K_ν(z).
pub fn k(order: f64, z: impl Into<Complex64>) -> Complex64 {
    value(Kind::K, order, z)
}

/// The function of the given kind.
pub fn value(kind: Kind, order: f64, z: impl Into<Complex64>) -> Complex64 {
    let z = z.into();
    direct::value(kind, order, z).unwrap_or_else(|| {
        let mut out = [Complex64::ZERO];
        run(kind, order, z, &mut out);
        out[0]
    })
}

/// The function and its derivative by z.
pub fn with_derivative(kind: Kind, order: f64, z: impl Into<Complex64>) -> WithDerivative {
    let mut out = [WithDerivative::default()];
    run_with_derivatives(kind, order, z, &mut out);
    out[0]
}

/// The function and its derivative, with a power of two that keeps them in range.
pub fn scaled(kind: Kind, order: f64, z: impl Into<Complex64>) -> Scaled {
    let mut out = [Scaled::default()];
    run_scaled(kind, order, z, &mut out);
    out[0]
}

/// Sets `out[n]` to the function of order `first_order + n`.
pub fn run(kind: Kind, first_order: f64, z: impl Into<Complex64>, out: &mut [Complex64]) {
    request(kind, first_order, z).values(out);
}

/// As [`run`], with the derivatives by z.
pub fn run_with_derivatives(
    kind: Kind,
    first_order: f64,
    z: impl Into<Complex64>,
    out: &mut [WithDerivative],
) {
    request(kind, first_order, z).with_derivatives(out);
}

/// As [`run`], with the derivatives and a power of two for each order.
pub fn run_scaled(kind: Kind, first_order: f64, z: impl Into<Complex64>, out: &mut [Scaled]) {
    request(kind, first_order, z).scaled(out);
}

/// Sets `out[n]` to f_{ν+1}(z)/f_ν(z) at ν = `first_order + n`, for z ≠ 0.
pub fn run_ratios(kind: Kind, first_order: f64, z: impl Into<Complex64>, out: &mut [Complex64]) {
    request(kind, first_order, z).ratios(out);
}
