//! Bessel functions of imaginary and complex order, at any complex argument.
//!
//! ```
//! use specfun::{Complex64, bessel::Kind, bessel::complex_order};
//!
//! // The kernel of the Kontorovich–Lebedev transform, and the Wronskian I′K − IK′ = 1/x.
//! let (order, x) = (Complex64::new(0.0, 60.0), 25.0);
//! let i = complex_order::with_derivative(Kind::I, order, x);
//! let k = complex_order::with_derivative(Kind::K, order, x);
//! assert!(((i.derivative * k.value - i.value * k.derivative) * x - 1.0).norm() < 1e-12);
//! ```
//!
//! The relative error is about that of rounding ν ln(z/ν). Where a sum or a recurrence would lose
//! more, it is repeated with more digits, and takes tens to thousands of times as long. The result is NaN if
//! 2000 bits do not suffice, which takes |ν| > 500, and beyond [`MAX_ORDER`]. A real order goes to
//! [`super::scaled`].

mod modified;
mod recurrences;

use std::f64::consts::{FRAC_2_PI, PI};

use num_complex::Complex64;

use super::Kind;
use crate::complex::{self, cis_pi, turn};
use crate::number::split_exp;
use crate::{Scaled, WithDerivative};
use modified::{first_kind, second_kind};

/// The largest modulus of an order that is not real.
pub const MAX_ORDER: f64 = 1e4;

/// The function of the given kind.
pub fn value(kind: Kind, order: Complex64, z: impl Into<Complex64>) -> Complex64 {
    with_derivative(kind, order, z).value
}

/// The function and its derivative by z.
pub fn with_derivative(kind: Kind, order: Complex64, z: impl Into<Complex64>) -> WithDerivative {
    scaled(kind, order, z).unscaled()
}

/// The function and its derivative, with a power of two: K of order iτ falls like exp(−πτ/2).
pub fn scaled(kind: Kind, order: Complex64, z: impl Into<Complex64>) -> Scaled {
    dispatch(kind, order, z.into())
}

fn dispatch(kind: Kind, order: Complex64, z: Complex64) -> Scaled {
    if order.im == 0.0 {
        return super::scaled(kind, order.re, z);
    }
    if order.is_nan() || complex::abs(order) > MAX_ORDER {
        return Scaled::NAN;
    }
    if !z.is_finite() {
        return super::scaled(kind, 0.0, z);
    }
    if z == Complex64::ZERO {
        return at_zero(kind, order);
    }
    let Some(mut f) = with_moment(kind, order, z) else { return Scaled::NAN };
    if kind == Kind::K && order.re == 0.0 && z.im == 0.0 && z.re > 0.0 {
        (f.value.im, f.derivative.im) = (0.0, 0.0);
    }
    Scaled::from_moment(f.value, f.derivative, z, f.exponent)
}

/// The limit of a multiple of z^power, which has none if it only turns.
fn at_zero(kind: Kind, order: Complex64) -> Scaled {
    let power = if matches!(kind, Kind::J | Kind::I) { order.re } else { -order.re.abs() };
    let [value, derivative] = [power, power - 1.0].map(|power| match power {
        0.0 => complex::NAN,
        ..0.0 => complex::INFINITY,
        _ => Complex64::ZERO,
    });
    Scaled::new(value, derivative, 0)
}

/// f and z·f′, which a rotation of z leaves alone. DLMF 10.27.6, 10.27.8 and 10.2.3.
fn with_moment(kind: Kind, order: Complex64, z: Complex64) -> Option<Scaled> {
    let hankel = |sense: i64| {
        let k = continued(false, order, z, -sense)?;
        Some(rotated(k, order, -sense).times(turn(FRAC_2_PI.into(), -sense)))
    };
    let bessel = |order: Complex64| Some(rotated(continued(true, order, z, -1)?, order, 1));
    match kind {
        Kind::I => continued(true, order, z, 0),
        Kind::K => continued(false, order, z, 0),
        Kind::J => bessel(order),
        Kind::H1 => hankel(1),
        Kind::H2 => hankel(-1),
        Kind::Y => match sin_cos_pi(order) {
            (sin, _, 0) if sin.norm() < 0.5 => {
                let difference = hankel(1)?.plus(hankel(-1)?.times(-Complex64::ONE));
                Some(difference.times(Complex64::new(0.0, -0.5)))
            }
            (sin, cos, exponent) => {
                let opposite = bessel(-order)?.times(-Complex64::ONE).shifted(-exponent);
                Some(bessel(order)?.times(cos).plus(opposite).times(complex::recip(sin)))
            }
        },
    }
}

/// I or K at z·exp(iπ·`quarters`/2), from their values in the right half-plane (DLMF 10.34).
fn continued(regular: bool, order: Complex64, z: Complex64, quarters: i64) -> Option<Scaled> {
    let w = turn(z, quarters);
    // The rotated argument is −w·exp(iπ·side), if its angle has left [−π/2, π/2].
    let side = if z.im < 0.0 { -1 } else { 1 };
    let wrapped = z.im == 0.0 && z.re < 0.0 && quarters > 0;
    if w.re >= 0.0 && !wrapped {
        return if regular { first_kind(order, w) } else { second_kind(order, w) };
    }
    let side = if quarters == 0 { side } else { quarters };
    if regular {
        return Some(rotated(first_kind(order, -w)?, order, 2 * side));
    }
    // K is even in its order. The sign that makes the first term small is free of cancellation.
    let order = if order.im * side as f64 > 0.0 { -order } else { order };
    let k = rotated(second_kind(order, -w)?, order, -2 * side);
    Some(k.plus(first_kind(order, -w)?.times(turn(PI.into(), -side))))
}

/// f·exp(iπν·`quarters`/2).
fn rotated(f: Scaled, order: Complex64, quarters: i64) -> Scaled {
    let angle = order * (0.5 * quarters as f64);
    let (modulus, exponent) = split_exp(-PI * angle.im);
    f.times(cis_pi(angle.re) * modulus).shifted(exponent)
}

/// sin πν and cos πν as mantissas, and their power of two.
fn sin_cos_pi(order: Complex64) -> (Complex64, Complex64, i64) {
    let (Complex64 { re: cos, im: sin }, y) = (cis_pi(order.re), PI * order.im);
    let (cosh, sinh, exponent) = if y.abs() < 100.0 {
        (y.cosh(), y.sinh(), 0)
    } else {
        let (growth, exponent) = split_exp(y.abs());
        (0.5 * growth, 0.5 * growth.copysign(y), exponent)
    };
    (Complex64::new(sin * cosh, cos * sinh), Complex64::new(cos * cosh, -sin * sinh), exponent)
}
