//! I and K of complex order in the right half-plane. Each result holds f and w·f′.

use std::f64::consts::{FRAC_PI_2, LN_2, PI};

use num_complex::Complex64;

use super::recurrences::{Asymptotic, LogDerivative, Regular};
use super::{rotated, sin_cos_pi};
use crate::Scaled;
use crate::bessel::low_order::macdonald_series;
use crate::complex::{self, abs, turn};
use crate::gamma::ln_gamma;
use crate::number::{Number, nearest_whole, shift, split};
use crate::precision::Computation;

/// I_ν(w).
pub fn first_kind(order: Complex64, w: Complex64) -> Option<Scaled> {
    if is_far(order, w) {
        // DLMF 10.40.5.
        let side = if w.im < 0.0 { -1 } else { 1 };
        let falling = rotated(far(order, w, 1.0)?, order, 2 * side).times(turn(1.0.into(), side));
        return Some(far(order, w, -1.0)?.plus(falling).times((1.0 / PI).into()));
    }
    let f = Regular { order, w }.evaluate()?;
    Some(f.times_exp(order * (complex::ln(w) - LN_2) - ln_gamma(order + 1.0)))
}

/// K_ν(w).
pub fn second_kind(order: Complex64, w: Complex64) -> Option<Scaled> {
    let order = if order.re < 0.0 { -order } else { order };
    if is_far(order, w) {
        return far(order, w, 1.0);
    }
    let whole = nearest_whole(order.re);
    if abs(order - whole) < 0.3 {
        return from_nearly_zero(order - whole, whole, w);
    }
    let i = first_kind(order, w)?;
    // The Wronskian cancels where K is nearly a multiple of I, and only there does the reflection
    // formula not.
    if abs(w) > (0.5 * abs(order)).max(2.0) {
        let (k, cancellation) = by_wronskian(order, w, i)?;
        if cancellation < 8.0 {
            return Some(k);
        }
        let (reflected, other) = by_reflection(order, w, i)?;
        return Some(if cancellation < other { k } else { reflected });
    }
    Some(by_reflection(order, w, i)?.0)
}

/// Whether Hankel's expansion reaches rounding before it diverges, and is the cheaper way: at once
/// where its terms stay small, and else where the recurrence for I would be long.
fn is_far(order: Complex64, w: Complex64) -> bool {
    let (order, w) = (abs(order), abs(w));
    w > 2.0 * order + 25.0 && (order * order < 5.0 * w || w > 500.0)
}

/// √(π/2w)·exp(∓w)·Σ (±1)ᵏaₖ/wᵏ: K for the upper sign (DLMF 10.40.2).
fn far(order: Complex64, w: Complex64, sign: f64) -> Option<Scaled> {
    let (sum, moment, exponent) = Asymptotic { order, w: w * sign }.evaluate()?;
    let quarter =
        Scaled::new(sum * 0.25, moment * 0.25 - sum * 0.25 * (w * sign + 0.5), exponent + 2);
    Some(quarter.times(complex::recip(complex::sqrt(w)) * FRAC_PI_2.sqrt()).times_exp(-w * sign))
}

/// K from w(I′K − IK′) = 1, and the factor by which that cancels.
fn by_wronskian(order: Complex64, w: Complex64, i: Scaled) -> Option<(Scaled, f64)> {
    let (value, moment) = LogDerivative { order, w }.evaluate()?;
    let terms = [i.derivative * value, i.value * moment];
    let k = Scaled::new(value, moment, -i.exponent).times(complex::recip(terms[0] - terms[1]));
    Some((k, (terms[0].size() + terms[1].size()) / (terms[0] - terms[1]).size()))
}

/// K = (π/2)(I₋ν − I_ν)/sin πν (DLMF 10.27.4), and the factor by which that cancels.
fn by_reflection(order: Complex64, w: Complex64, i: Scaled) -> Option<(Scaled, f64)> {
    let opposite = match order.re == 0.0 && w.im == 0.0 {
        true => Scaled { value: i.value.conj(), derivative: i.derivative.conj(), ..i },
        false => first_kind(-order, w)?,
    };
    let difference = opposite.plus(i.times(-Complex64::ONE));
    let rate = abs(order) + abs(w);
    let envelope = |f: Scaled| f.value.size() + f.derivative.size() / rate;
    let cancellation = shift(envelope(i) / envelope(difference), i.exponent - difference.exponent);
    let (sin, _, exponent) = sin_cos_pi(order);
    Some((difference.times(complex::recip(sin) * FRAC_PI_2).shifted(-exponent), cancellation))
}

/// K at order μ + `whole` for small μ, where the reflection formula is 0/0: upwards from order μ.
fn from_nearly_zero(mu: Complex64, whole: f64, w: Complex64) -> Option<Scaled> {
    // The state is K_ν and w·K_{ν+1}.
    let mut k = if abs(w) <= 2.0 {
        let [value, next] = macdonald_series(mu, w);
        Scaled::new(value, next, 0)
    } else {
        let k = by_wronskian(mu, w, first_kind(mu, w)?)?.0;
        Scaled::new(k.value, mu * k.value - k.derivative, k.exponent)
    };
    // DLMF 10.29.1.
    let (mantissa, exponent) = split(w);
    let inverse = mantissa.inverse();
    for n in (1..=whole as u32).map(f64::from) {
        let value = k.derivative * inverse;
        let next = shift(w * k.value, exponent) + (mu + n) * value * 2.0;
        k = Scaled::new(value, next, k.exponent - exponent);
    }
    Some(Scaled::new(k.value, (mu + whole) * k.value - k.derivative, k.exponent))
}
