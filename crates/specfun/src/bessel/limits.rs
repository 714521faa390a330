//! Zero, tiny and infinite arguments, and orders beyond the limit.

use num_complex::Complex64;

use super::reduction::{Combination, Family, Request};
use super::slot::Slot;
use super::{Kind, low_order, sweep};
use crate::Scaled;
use crate::complex::{self, cis_pi};
use crate::number::{Number, exponent_of, power_of_two, shift};

/// Below this |z| the coefficients of the recurrence could overflow.
pub const TINY: f64 = power_of_two(-200);

/// z = 0, or an order so large that z might as well be.
#[cold]
pub fn without_argument<S: Slot>(request: Request, out: &mut [S]) {
    let Request { family, kind, order, z } = request;
    let dwarfed =
        order > f64::NEG_INFINITY && (z == Complex64::ZERO || z.norm() < 0.6 * order.abs());
    for (n, slot) in out.iter_mut().enumerate() {
        let limit = if dwarfed { at_zero(family, kind, order + n as f64) } else { Scaled::NAN };
        *slot = S::from_scaled(limit);
    }
}

fn at_zero(family: Family, kind: Kind, order: f64) -> Scaled {
    // The first kind is a multiple of z^power.
    let power = order.abs() + family.power();
    let slope = match power {
        1.0 => 0.5 / (1.0 - family.power()),
        _ if power > 0.0 && power < 1.0 => f64::INFINITY,
        _ => 0.0,
    };
    // Value and derivative of aJ + bY.
    let mix = |a: f64, b: f64| match b {
        0.0 => [a * f64::from(power == 0.0), a * slope],
        _ => [-b * f64::INFINITY, b * f64::INFINITY],
    };
    let Complex64 { re: cos, im: sin } = cis_pi((-order).max(0.0));
    let (j, y) = (mix(cos, -sin), mix(sin, cos));
    let (re, im) = match kind {
        Kind::J => (j, [0.0; 2]),
        Kind::Y => (y, [0.0; 2]),
        Kind::H1 => (j, y),
        Kind::H2 => (j, y.map(|x| -x)),
        Kind::I => (mix(1.0, -sin), [0.0; 2]),
        Kind::K => (mix(0.0, -1.0), [0.0; 2]),
    };
    Scaled::new(Complex64::new(re[0], im[0]), Complex64::new(re[1], im[1]), 0)
}

/// |z| below [`TINY`], or infinite.
#[cold]
pub fn extreme_argument<S: Slot>(combination: Combination, out: &mut [S]) {
    let Combination { z, regular, .. } = combination;
    if z.is_finite() {
        for (n, slot) in out.iter_mut().enumerate() {
            let order = combination.order + n as f64;
            *slot = S::from_scaled(near_zero(Combination { order, ..combination }));
        }
    } else {
        let grows = z.im.is_infinite() && regular != Complex64::ZERO;
        let limit = if grows { complex::INFINITY } else { Complex64::ZERO };
        out.fill(S::from_scaled(Scaled::new(limit, limit, 0)));
    }
}

/// Here J is a pure power of z, and so is the second solution from order ½ on. So both follow from
/// their values at z·2^(128·lifts).
fn near_zero(combination: Combination) -> Scaled {
    let Combination { family, order, z, regular, singular } = combination;
    let lifts = if z.size().is_normal() { (-72 - exponent_of(z.size())) / 128 } else { 7 };
    let pure_power = |sign: f64, regular: Complex64, singular: Complex64| {
        let (z, mut out) = (shift(z, 128 * lifts), [Scaled::default()]);
        sweep::fill(&Combination { z, regular, singular, ..combination }, &mut out);
        let octaves = -128.0 * sign * order;
        let value = out[0].value * (octaves.fract() * lifts as f64).exp2();
        (value, out[0].exponent + octaves as i64 * lifts)
    };
    let (zero, one) = (Complex64::ZERO, Complex64::ONE);

    let (value, exponent) = pure_power(1.0, one, zero);
    let first = match order + family.power() {
        0.0 => Scaled::new(value, -value * z / (2.0 * order + 2.0), exponent),
        power => Scaled::from_moment(value, value * power, z, exponent),
    };
    let second = if order >= 0.5 {
        let (value, exponent) = pure_power(-1.0, zero, one);
        Scaled::from_moment(value, value * (family.power() - order), z, exponent)
    } else {
        let [value, next] =
            low_order::hankel_series(order, z).map(|h| if z.im == 0.0 { h.im.into() } else { h });
        Scaled::from_moment(value, value * order - next, z, 0)
    };
    first.times(regular).plus(second.times(singular))
}
