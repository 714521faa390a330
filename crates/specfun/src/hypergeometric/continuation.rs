//! ₂F₁ by its series at 0, and then by Taylor steps along its equation (DLMF 15.10.1).
//!
//! An error that is not a multiple of the solution f has a Wronskian with f, and Abel's formula
//! tells how every Wronskian changes along the way. That bounds the growth of rounding errors
//! without a second solution.

use std::f64::consts::LOG2_E;

use num_complex::Complex64;

use super::path::Point;
use crate::Scaled;
use crate::complex::{abs, ln_1p};
use crate::gamma::is_pole;
use crate::number::{exponent_of, power_of_two};
use crate::precision::{Computation, Field, Pair, Series, spare_bits};

/// What the error must be small against.
#[derive(Clone, Copy, PartialEq)]
pub enum Accuracy {
    /// f and f′ themselves, even near their zeros.
    Relative,
    /// The size of f nearby.
    Envelope,
}

/// ₂F₁(a, b; c; `end`). Each of a and b is the unrounded sum of two numbers.
#[derive(Clone, Copy)]
pub struct Gauss {
    pub a: [Complex64; 2],
    pub b: [Complex64; 2],
    pub c: Complex64,
    pub end: Point,
    pub accuracy: Accuracy,
}

/// The series is summed directly out to here.
const RADIUS: f64 = 0.85;

impl Computation for Gauss {
    type Output = Scaled;

    fn attempt<F: Field>(&self) -> Option<Scaled> {
        let (mut here, mut f) = self.start::<F>()?;
        let corner = self.end.corner();
        let mut goal = corner;
        let mut budget = F::BUDGET;
        // `f.slope` is f′·2^`unit`. The errors are logarithms, in roundings: of the Wronskian of f
        // with its error, and of f relative to its envelope.
        let mut unit = 0;
        let (mut wronskian, mut loss) = (f64::NEG_INFINITY, 0);
        let mut creep = 0.0_f64;
        loop {
            let (reach, oscillates) = self.reach::<F>(here);
            let lift = exponent_of(reach).max(-1022) - unit;
            (f.slope, f.peaks[1], unit) = (f.slope.shifted(lift), f.peaks[1] + lift, unit + lift);
            let size = f.value.magnitude().max(f.slope.magnitude());
            loss = loss.max(f.peaks[0].max(f.peaks[1]) - size);
            if here == self.end && wronskian == f64::NEG_INFINITY {
                return self.finish(f, unit, loss, f.losses().into_iter().max()?);
            }
            f = f.in_units_of(size);
            let sizes = [f.value.magnitude(), f.slope.magnitude()];
            let scale = (2 * f.exponent - unit) as f64;
            let fresh = (f.peaks[0] + sizes[1]).max(f.peaks[1] + sizes[0]);
            let gap = (wronskian - scale - fresh as f64).abs();
            wronskian = wronskian.max(fresh as f64 + scale);
            if !oscillates {
                // Where f varies slowly, the errors of successive steps add up.
                wronskian += 0.5 * LOG2_E * (-2.0 * gap).exp2().ln_1p();
                creep += (wronskian - scale - spare_bits::<F>() as f64).exp2();
            }
            let drift = (wronskian - scale) as i64;
            loss = loss.max(drift);
            if creep > 4.0 {
                return None;
            }
            if here == self.end {
                return self.finish(f, unit, loss, drift.saturating_sub(sizes[0] + sizes[1]));
            }
            if loss > spare_bits::<F>() {
                return None;
            }
            if here == corner {
                goal = self.end;
            }
            let next = here.towards(goal, reach);
            wronskian += self.step(&mut f, unit, here, next, &mut budget)?;
            here = next;
        }
    }
}

impl Gauss {
    /// Whether a or b is exactly 0, −1, ….
    pub fn is_polynomial(&self) -> bool {
        [self.a, self.b].iter().any(|&[x, y]| is_pole(x + y) && x + y - x == y && x + y - y == x)
    }

    fn parameters<F: Field>(&self) -> [F; 3] {
        let sum = |[x, y]: [Complex64; 2]| F::new(x) + F::new(y);
        [sum(self.a), sum(self.b), F::new(self.c)]
    }

    /// The series, as far out as it cancels little.
    fn start<F: Field>(&self) -> Option<(Point, Pair<F>)> {
        let wide_polynomial = F::BITS > Complex64::BITS && self.is_polynomial();
        if wide_polynomial || (self.is_polynomial() && self.end.complement == Complex64::ZERO) {
            return Some((self.end, self.series(self.end)?));
        }
        let origin = Point::new(Complex64::ZERO);
        let mut here = match abs(self.end.z) {
            ..=RADIUS => self.end,
            _ => origin.towards(self.end.corner(), 0.7),
        };
        // With Re c < 0 the other solution grows from the origin, so nothing is gained nearer to it.
        let tries = if self.c.re < 0.0 { 1 } else { 32 };
        for remaining in (0..tries).rev() {
            let f = self.series::<F>(here)?;
            let loss = f.losses().into_iter().min()?;
            if remaining == 0 || loss <= spare_bits::<F>() / 2 || here.z == Complex64::ZERO {
                return Some((here, f));
            }
            here = Point::new(here.z * 0.25);
        }
        None
    }

    fn series<F: Field>(&self, at: Point) -> Option<Pair<F>> {
        let [a, b, c] = self.parameters::<F>();
        let ([near_a, near_b, near_c], radius) = (self.parameters::<Complex64>(), abs(at.z));
        // Each quotient is convex in 1/n, so it is largest here or at infinity.
        let keeps_falling = |n: f64| {
            let bound = |a: Complex64, b: Complex64| {
                (abs(a + n) / (n + 1.0)).max(1.0) * (abs(b + n) / (near_c.re + n)).max(1.0)
            };
            let ratio = radius * bound(near_a, near_b).min(bound(near_b, near_a));
            radius == 0.0 || (near_c.re + n > 0.0 && ratio < 0.95)
        };
        Series { upper: [a, b], lower: [c], x: at.exact().0 }.sum(
            F::BITS + 2,
            u32::MAX,
            keeps_falling,
        )
    }

    /// A step from `here` over which Taylor's series converges fast and cancels little; and whether
    /// it is the cancellation that limits it.
    fn reach<F: Field>(&self, here: Point) -> (f64, bool) {
        let [a, b, c] = self.parameters::<Complex64>();
        let distances = [abs(here.z * 0.5), abs(here.complement * 0.5)];
        let nearest = distances[0].min(distances[1]);
        if nearest == 0.0 {
            return (1.0 / (1.0 + abs(a * b)), true);
        }
        let [left, right] = distances.map(|distance| nearest / distance);
        let damping = abs(c) * left + abs(a + b + 1.0 - c) * right;
        let rate = damping + (abs(a * b) * left * right).sqrt();
        let share = 0.3 * spare_bits::<F>() as f64 / rate;
        (2.0 * share.min(0.4) * nearest, share < 0.4)
    }

    /// Carries f from `here` to `next`, and returns log₂ of the factor by which a Wronskian grows.
    #[inline]
    fn step<F: Field>(
        &self,
        f: &mut Pair<F>,
        unit: i64,
        here: Point,
        next: Point,
        budget: &mut u32,
    ) -> Option<f64> {
        let [a, b, c] = self.parameters::<F>();
        let (h, (z, complement)) = (here.step_to::<F>(next), here.exact::<F>());
        let h = h.shifted(-unit);
        let [left, right] = [z, complement].map(|z| h * z.shifted(-unit).recip());
        let excess = a + b + F::new(1.0) - c;
        let (product, gap, drag) = (left * right, left - right, c * left - excess * right);

        // The terms are f⁽ⁿ⁾hⁿ/n!.
        let (mut older, mut newer) = (f.value, f.slope * h);
        let (mut value, mut moment) = (older + newer, newer);
        let mut peaks = [older.magnitude().max(newer.magnitude()), newer.magnitude()];
        let (mut n, mut previous) = (0.0, i64::MAX);
        loop {
            *budget = budget.checked_sub(1)?;
            let spring = (product * (a + F::new(n)) * (b + F::new(n))).over((n + 1.0) * (n + 2.0));
            let friction = (gap.times(n) + drag).over(n + 2.0);
            (older, newer) = (newer, spring * older - friction * newer);
            let weighted = newer.times(n + 2.0);
            (value, moment) = (value + newer, moment + weighted);
            let size = weighted.magnitude();
            peaks = [peaks[0].max(newer.magnitude()), peaks[1].max(size)];
            if size.max(previous) <= (peaks[0].min(peaks[1]) - F::BITS).max(F::new(0.0).magnitude())
            {
                break;
            }
            (n, previous) = (n + 1.0, size);
        }
        peaks[1] -= h.magnitude();
        *f = Pair { value, slope: moment * h.recip(), exponent: f.exponent, peaks };

        let [left, right, excess] = [left, right, excess].map(|x| x.in_units_of(0));
        Some(-LOG2_E * (self.c * ln_1p(left) + excess * ln_1p(-right)).re)
    }

    /// Accepts f if it lost few enough bits against its envelope, and against itself.
    fn finish<F: Field>(&self, f: Pair<F>, unit: i64, loss: i64, relative: i64) -> Option<Scaled> {
        // An exact zero would ask for endless digits, and is given 64 bits beyond its envelope.
        let zero = f.peaks[0] > spare_bits::<F>() + f.value.magnitude().max(f.slope.magnitude());
        let vanishes = zero && F::BITS > 2000 && self.is_polynomial();
        let extra = if self.accuracy == Accuracy::Relative {
            relative.clamp(loss, loss + 64) + 1
        } else {
            0
        };
        (vanishes || loss.max(extra) <= spare_bits::<F>()).then(|| {
            let (value, slope, exponent) = f.rounded();
            Scaled::from_moment(value, slope, power_of_two(unit).into(), exponent)
        })
    }
}
