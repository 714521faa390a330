//! The recurrence f_{ν−1} + f_{ν+1} = (2ν/z) f_ν, with the exponent carried separately.

use num_complex::Complex64;

use crate::number::{Number, exponent_of, power_of_two, shift};
use crate::scaled::Scale;

/// A solution at orders ν and ν + 1, both times 2^`exponent`.
#[derive(Clone, Copy)]
pub struct State<T = Complex64> {
    pub lower: T,
    pub upper: T,
    pub exponent: i64,
}

impl<T: Number> State<T> {
    #[inline(always)]
    pub fn map<U>(self, f: impl Fn(T) -> U) -> State<U> {
        State { lower: f(self.lower), upper: f(self.upper), exponent: self.exponent }
    }

    /// The same with mantissas of size near 1.
    #[inline(always)]
    pub fn normalised(self) -> Self {
        let excess = exponent_of(self.lower.size() + self.upper.size()).clamp(-1022, 1022);
        State { exponent: self.exponent + excess, ..self.map(|f| f * power_of_two(-excess)) }
    }

    /// The sum of two solutions with mantissas of moderate size.
    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        let [a, b] = [self, other].map(|state| state.map(|f| shift(f, state.exponent - exponent)));
        State { lower: a.lower + b.lower, upper: a.upper + b.upper, exponent }
    }
}

/// The recurrence at one z, over the orders n + μ for whole n.
///
/// Rounding 2/z once would move z for every step alike, and cost ν roundings by order ν. So it is
/// held as a short head, whose multiples are exact, and a tail.
pub struct Recurrence<T> {
    head: T,
    tail: T,
    /// 2μ/z.
    offset: T,
    /// 1/z.
    pub inverse: T,
}

impl<T: Number> Recurrence<T> {
    #[inline(always)]
    pub fn new(fraction: f64, z: T) -> Self {
        if z.size() > 1e100 {
            let inverse = (z * power_of_two(-600)).inverse() * power_of_two(-600);
            let offset = inverse * (2.0 * fraction);
            return Self { head: inverse * 2.0, tail: T::from(0.0), offset, inverse };
        }
        // Both parts are cut to one grid of 25 bits, which makes `short * head` exact.
        let cut = |x: T| {
            let pivot = 1.5 * power_of_two(exponent_of(x.size()) + 28);
            x.map(|part| (part + pivot) - pivot)
        };
        let inverse = z.inverse();
        let (head, short) = (cut(inverse * 2.0), cut(z));
        let residual = (T::from(2.0) - short * head) - (z - short) * head;
        Self { head, tail: residual * inverse, offset: inverse * (2.0 * fraction), inverse }
    }

    /// 2(n + μ)/z.
    #[inline(always)]
    fn coefficient(&self, n: f64) -> T {
        self.head * n + (self.tail * n + self.offset)
    }

    /// The two values beyond `here`, which is at order n + μ, upwards or downwards as `sense` is ±1. The
    /// second does not wait for the first: the time of a recurrence is its latency.
    #[inline(always)]
    fn two_steps(&self, n: f64, sense: f64, here: T, behind: T) -> (T, T) {
        // Adding 2/z to the first would round the same way at every step.
        let (first, second) = (self.coefficient(n), self.coefficient(n + sense));
        let (both, older) =
            (second.times_minus(first, T::from(1.0)), second.times_minus(behind, T::from(0.0)));
        (first.times_minus(here, behind), both.times_minus(here, older))
    }

    /// How many steps at orders up to n are sure to grow by less than 2⁶⁰⁰.
    #[inline(always)]
    fn safe_steps(&self, n: f64) -> usize {
        let growth = self.inverse.size() * (2.0 * n + 1.0) + 1.0;
        (600 / (exponent_of(growth) as u32 + 1)).max(1) as usize
    }

    /// Steps up from order n + μ once for each slot, showing `visit` the slot, n, and the solution
    /// at n and n + 1 before the step.
    #[inline(always)]
    pub fn ascend<S>(
        &self,
        mut state: State<T>,
        mut n: f64,
        slots: &mut [S],
        visit: impl Fn(&mut S, f64, T, T, Scale),
    ) -> State<T> {
        let steps = self.safe_steps(n + slots.len() as f64);
        for block in slots.chunks_mut(steps) {
            let State { mut lower, mut upper, exponent } = state.normalised();
            let scale = Scale::new(exponent);
            let (pairs, odd) = block.as_chunks_mut();
            for [first, second] in pairs {
                let (next, after) = self.two_steps(n + 1.0, 1.0, upper, lower);
                visit(first, n, lower, upper, scale);
                visit(second, n + 1.0, upper, next, scale);
                (lower, upper, n) = (next, after, n + 2.0);
            }
            for slot in odd {
                visit(slot, n, lower, upper, scale);
                n += 1.0;
                (lower, upper) = (upper, self.coefficient(n).times_minus(upper, lower));
            }
            state = State { lower, upper, exponent };
        }
        state
    }

    /// Steps down from order n + μ once for each slot, last slot first, and visits after the step.
    #[inline(always)]
    pub fn descend<S>(
        &self,
        mut state: State<T>,
        mut n: f64,
        slots: &mut [S],
        visit: impl Fn(&mut S, f64, T, T, Scale),
    ) -> State<T> {
        for block in slots.rchunks_mut(self.safe_steps(n)) {
            let State { mut lower, mut upper, exponent } = state.normalised();
            let scale = Scale::new(exponent);
            let (odd, pairs) = block.as_rchunks_mut();
            for [second, first] in pairs.iter_mut().rev() {
                let (next, after) = self.two_steps(n, -1.0, lower, upper);
                visit(first, n - 1.0, next, lower, scale);
                visit(second, n - 2.0, after, next, scale);
                (lower, upper, n) = (after, next, n - 2.0);
            }
            for slot in odd {
                (lower, upper) = (self.coefficient(n).times_minus(lower, upper), lower);
                n -= 1.0;
                visit(slot, n, lower, upper, scale);
            }
            state = State { lower, upper, exponent };
        }
        state
    }

    /// Carries a solution from order μ to order n + μ.
    #[inline]
    pub fn carry(&self, state: State<T>, n: f64) -> State<T> {
        // A vector of nothing takes no memory.
        self.ascend(state, 0.0, &mut vec![(); n as usize], |_, _, _, _, _| ())
    }

    /// J at order n + μ, from any solution S there and `wronskian` = z·(J_{ν+1}S_ν − J_νS_{ν+1}).
    ///
    /// J_{ν+1}/J_ν is a continued fraction (DLMF 10.10.1). Its numerator and denominator are
    /// recurred apart, so nothing is divided and a zero of either is harmless.
    #[inline]
    pub fn regular(&self, n: f64, second: State<T>, wronskian: T) -> State<T> {
        let second = second.normalised();
        let first = self.coefficient(n + 1.0);
        let (mut above, mut below) = ([T::from(0.0), T::from(1.0)], [T::from(1.0), first]);
        let unit = 1.0 / (1.0 + first.size());
        let mut k = n + 1.0;
        // The callers keep to where it takes fewer than 7n + 100 terms.
        while above[1].size() + below[1].size() * unit < 1e9 {
            if k > 20.0 * n + 1000.0 {
                return second.map(|f| f * f64::NAN);
            }
            k += 1.0;
            let coefficient = self.coefficient(k);
            above = [above[1], coefficient.times_minus(above[1], above[0])];
            below = [below[1], coefficient.times_minus(below[1], below[0])];
        }
        let (lower, upper) = (below[1] * unit, above[1] * unit);
        let factor =
            wronskian * self.inverse * (upper * second.lower - lower * second.upper).inverse();
        State { lower: lower * factor, upper: upper * factor, exponent: -second.exponent }
    }
}
