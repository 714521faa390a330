//! Fills a run by recurrence, each solution in the direction in which it is stable.

use std::f64::consts::FRAC_2_PI;

use num_complex::Complex64;

use super::recurrence::{Recurrence, State};
use super::reduction::Combination;
use super::slot::Slot;
use super::{large_order, low_order};
use crate::number::{Number, nearest_whole};
use crate::scaled::Scale;

/// The arithmetic on the real axis or off it, and with it the second solution: Y or R.
trait Axis: Number {
    fn second_solution(hankel: Complex64) -> Self;
    fn first_solution(j: Complex64) -> Self;
    /// z·(J_{ν+1}S_ν − J_νS_{ν+1}), DLMF 10.5.
    fn wronskian(z: Self) -> Self;
    /// Splits a weight into a part that the recurrence can carry and one for the output.
    fn weigh(state: State<Self>, weight: Complex64) -> State<Self>;
    fn output(self, weight: Complex64) -> Complex64;
}

impl Axis for f64 {
    fn second_solution(hankel: Complex64) -> Self {
        hankel.im
    }
    fn first_solution(j: Complex64) -> Self {
        j.re
    }
    fn wronskian(_: Self) -> Self {
        FRAC_2_PI
    }
    fn weigh(state: State<Self>, _: Complex64) -> State<Self> {
        state
    }
    fn output(self, weight: Complex64) -> Complex64 {
        weight * self
    }
}

impl Axis for Complex64 {
    fn second_solution(hankel: Complex64) -> Self {
        hankel
    }
    fn first_solution(j: Complex64) -> Self {
        j
    }
    fn wronskian(z: Self) -> Self {
        Complex64::new(0.0, FRAC_2_PI.copysign(z.im))
    }
    fn weigh(state: State<Self>, weight: Complex64) -> State<Self> {
        state.normalised().map(|f| f * weight)
    }
    fn output(self, _: Complex64) -> Complex64 {
        self
    }
}

/// Fills `out`, for a finite z that is not tiny.
#[inline]
pub fn fill<S: Slot>(combination: &Combination, out: &mut [S]) {
    let z = combination.z;
    // The orders are n + μ with −½ ≤ μ < ½.
    let mut first = nearest_whole(combination.order);
    if combination.order - first == 0.5 {
        first += 1.0;
    }
    let run = Run { combination, first, fraction: combination.order - first };
    if run.is_below_turning_point(first + out.len() as f64 - 1.0) {
        run.upward(out);
    } else if z.im == 0.0 {
        run.both_ways(z.re, out);
    } else {
        run.both_ways(z, out);
    }
}

struct Run<'a> {
    combination: &'a Combination,
    first: f64,
    fraction: f64,
}

impl Run<'_> {
    /// Whether Hankel's expansion gives J at low order, and upward recurrence to order n then
    /// amplifies errors by less than e^2.5.
    #[inline(always)]
    fn is_below_turning_point(&self, n: f64) -> bool {
        let z = self.combination.z;
        let square = z.norm_sqr();
        let share = n * n / square;
        square >= low_order::FAR * low_order::FAR
            && self.first < large_order::LARGE
            && share <= 1.0
            && share * (1.0 + share) * z.im.abs() <= 2.5
    }

    /// The value and derivative at order n + μ, with f′ = (ν/z) f_ν − f_{ν+1}.
    #[inline(always)]
    fn outputs<T: Axis>(
        &self,
        recurrence: &Recurrence<T>,
        weight: Complex64,
    ) -> impl Fn(f64, T, T) -> (Complex64, Complex64) {
        let power = self.fraction + self.combination.family.power();
        let inverse = recurrence.inverse;
        #[inline(always)]
        move |n, lower, upper| {
            let derivative = inverse * (n + power) * lower - upper;
            (lower.output(weight), derivative.output(weight))
        }
    }

    /// A visitor that sets each slot.
    #[inline(always)]
    fn setter<T: Axis, S: Slot>(
        &self,
        recurrence: &Recurrence<T>,
        weight: Complex64,
    ) -> impl Fn(&mut S, f64, T, T, Scale) {
        let outputs = self.outputs(recurrence, weight);
        #[inline(always)]
        move |slot, n, lower, upper, scale| {
            let (value, derivative) = outputs(n, lower, upper);
            *slot = S::new(value, derivative, scale);
        }
    }

    /// The whole combination in one sweep.
    fn upward<S: Slot>(&self, out: &mut [S]) {
        let Combination { z, regular, singular, .. } = *self.combination;
        let (mut j, mut second) = low_order::hankel_expansion(self.fraction, z);
        if z.im == 0.0 {
            (j, second) = (second.map(|h| h.re.into()), second.map(|h| h.im.into()));
        }
        let start = if singular == Complex64::ZERO {
            Axis::weigh(j, regular)
        } else if regular == Complex64::ZERO {
            Axis::weigh(second, singular)
        } else {
            Axis::weigh(j, regular).plus(Axis::weigh(second, singular))
        };
        let recurrence = Recurrence::new(self.fraction, z);
        let start = recurrence.carry(start, self.first);
        recurrence.ascend(start, self.first, out, self.setter(&recurrence, Complex64::ONE));
    }

    /// The second solution upwards, and then J downwards.
    fn both_ways<T: Axis, S: Slot>(&self, z: T, out: &mut [S]) {
        let Combination { regular, singular, .. } = *self.combination;
        let recurrence = Recurrence::new(self.fraction, z);
        let end = self.first + out.len() as f64;
        let mut second_at_end = None;
        if singular != Complex64::ZERO {
            let start = T::weigh(self.second_solution(&recurrence, self.first), singular);
            let state =
                recurrence.ascend(start, self.first, out, self.setter(&recurrence, singular));
            let carried =
                T::weigh(State { lower: T::from(1.0), upper: T::from(0.0), exponent: 0 }, singular);
            second_at_end = Some((state, carried.lower));
        }
        if regular == Complex64::ZERO {
            return;
        }
        let start = if low_order::series_is_safe(end, z.into()) {
            low_order::power_series(self.fraction, end, z.into()).map(T::first_solution)
        } else if end > large_order::LARGE {
            large_order::regular(self.fraction, end, z.into()).map(T::first_solution)
        } else {
            let (second, weight) = second_at_end
                .unwrap_or_else(|| (self.second_solution(&recurrence, end), T::from(1.0)));
            recurrence.regular(end, second, T::wronskian(z) * weight)
        };
        let start = T::weigh(start, regular);
        if second_at_end.is_some() {
            let outputs = self.outputs(&recurrence, regular);
            recurrence.descend(
                start,
                end,
                out,
                #[inline(always)]
                |slot, n, lower, upper, scale| {
                    let (value, derivative) = outputs(n, lower, upper);
                    *slot = slot.plus(value, derivative, scale);
                },
            );
        } else {
            recurrence.descend(start, end, out, self.setter(&recurrence, regular));
        }
    }

    #[inline(always)]
    fn second_solution<T: Axis>(&self, recurrence: &Recurrence<T>, n: f64) -> State<T> {
        let z = self.combination.z;
        if n >= large_order::LARGE {
            large_order::recessive(self.fraction, n, z).map(T::second_solution)
        } else {
            recurrence.carry(low_order::recessive(self.fraction, z).map(T::second_solution), n)
        }
    }
}
