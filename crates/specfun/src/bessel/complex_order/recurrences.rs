//! The three computations behind complex order, at any precision.
//!
//! At complex order no direction of a recurrence is always stable. An error that is not a multiple
//! of the solution has a Casoratian with it, which changes by a known factor at each step. So the
//! bits lost are known from the sizes of the solution alone.

use num_complex::Complex64;

use crate::Scaled;
use crate::complex::{abs, recip};
use crate::number::{Number, exponent_of, shift, split};
use crate::precision::{Computation, Field, Series, spare_bits};

/// I_ν(w) and its moment w·I′, over (w/2)^ν/Γ(ν + 1).
///
/// The power series is summed at an order ν + N where it cancels little, and recurred down.
pub struct Regular {
    pub order: Complex64,
    pub w: Complex64,
}

impl Computation for Regular {
    type Output = Scaled;

    fn attempt<F: Field>(&self) -> Option<Scaled> {
        let Self { order, w } = *self;
        let square = w * w * 0.25;
        // The series is near exp(x/ν), and its largest term near exp|x/ν|.
        let cancels = |lifted: f64| {
            let first = square * recip(order + (lifted + 1.0));
            (abs(first) - first.re).min(abs(w)) > 0.4 * spare_bits::<F>() as f64
        };
        let mut lifted = (-order.re).ceil().max(0.0);
        while cancels(lifted) {
            lifted = (1.25 * lifted + 4.0).ceil();
            if lifted > f64::from(F::BUDGET) {
                return None;
            }
        }
        let (exact, x) = (F::new(order), (F::new(w) * F::new(w)).shifted(-2));
        let falls = |n: f64| abs(square) < 0.5 * n * abs(order + (lifted + n));
        let series = Series { upper: [], lower: [exact + F::new(lifted + 1.0)], x };
        let sum = series.sum(F::BITS + 2, u32::MAX, falls)?;

        // pₙ = I_{ν+n}/(w/2)^(ν+n) obeys pₙ₋₁ = (ν + n)pₙ + x·pₙ₊₁.
        let (mut lower, mut upper, mut exponent) = (sum.value, sum.slope, sum.exponent);
        let half = 0.5 * abs(w);
        let mut watch = Watch::new(sum.peaks[0] - sum.value.magnitude());
        let (mut n, mut rising) = (lifted, Complex64::ONE);
        while n > 0.0 {
            // Few enough steps that doubles stay in range, and that no dip is missed.
            let steps = (n + order.re).clamp(1.0, 8.0).min(n);
            let size = watch.look(lower, upper, half);
            let (mantissa, more) = split(rising);
            (lower, upper) = (lower.shifted(-size), upper.shifted(-size));
            (rising, exponent) = (mantissa, exponent + size - more);
            for _ in 0..steps as u32 {
                (lower, upper) = (lower * (exact + F::new(n)) + upper * x, lower);
                rising *= order + n;
                n -= 1.0;
                watch.scale(half * half);
            }
        }
        let size = watch.look(lower, upper, half);
        let moment = lower * exact + (upper * x).shifted(1);
        let f = Scaled::new(lower.in_units_of(size), moment.in_units_of(size), exponent + size);
        (watch.loss <= spare_bits::<F>()).then(|| f.times(recip(rising)))
    }
}

/// A multiple of K_ν(w) and w·K′, from the minimal solution uₙ = U(ν + ½ + n, 2ν + 1, 2w) of
/// uₙ₋₁ = 2(n + w)uₙ − aₙuₙ₊₁, with aₙ = (n + ½)² − ν² (DLMF 13.3.7).
pub struct LogDerivative {
    pub order: Complex64,
    pub w: Complex64,
}

impl LogDerivative {
    /// Where to start for `bits` bits. The continued fraction can seem to converge too early, but
    /// only below n = |w² + ν²|/2|w|, so its convergence is counted from there.
    fn depth(&self, bits: i64, budget: u32) -> Option<f64> {
        let Self { order, w } = *self;
        let first = (abs(w * w + order * order) / (2.0 * abs(w))).ceil() + 1.0;
        let (mut ratio, mut error, mut gained) = ((w + first) * 2.0, 1.0, 0);
        for n in (first as u32..budget).map(f64::from) {
            let inverse = ratio.inverse();
            let tail = (n + 0.5 - order) * (n + 0.5 + order) * inverse;
            error *= (tail * inverse).norm_sqr();
            ratio = (w + (n + 1.0)) * 2.0 - tail;
            let excess = exponent_of(error);
            (error, gained) = (shift(error, -excess), gained - excess);
            if gained > 2 * (bits + 4) {
                return Some(n + 1.0);
            }
        }
        None
    }
}

impl Computation for LogDerivative {
    type Output = (Complex64, Complex64);

    fn attempt<F: Field>(&self) -> Option<Self::Output> {
        let (order, w) = (F::new(self.order), F::new(self.w));
        let weight = |n: f64| (F::new(n + 0.5) - order) * (F::new(n + 0.5) + order);
        let mut n = self.depth(F::BITS, F::BUDGET)?;
        // `upper` is aₙuₙ₊₁.
        let (mut lower, mut upper) = (F::new(1.0), F::new(0.0));
        let mut watch = Watch::new(0);
        loop {
            let size = watch.look(lower, upper, 1.0 / (self.w + n).size());
            (lower, upper) = (lower.shifted(-size), upper.shifted(-size));
            if n == 0.0 {
                break;
            }
            let factor = weight(n - 1.0);
            (lower, upper) = (lower * (w + F::new(n)).shifted(1) - upper, lower * factor);
            watch.scale(abs(factor.in_units_of(0)));
            n -= 1.0;
        }
        let moment = upper - lower * (w + F::new(0.5));
        (watch.loss <= spare_bits::<F>()).then(|| (lower.in_units_of(0), moment.in_units_of(0)))
    }
}

/// Follows the Casoratian of a solution with its rounding error.
struct Watch {
    /// In roundings and in the solution's present units, over 2^`excess`.
    casoratian: f64,
    excess: i64,
    /// The most bits lost so far.
    loss: i64,
    /// The bits that the starting values had lost.
    inherited: i64,
}

impl Watch {
    fn new(inherited: i64) -> Self {
        Self { casoratian: 0.0, excess: 0, loss: 0, inherited }
    }

    #[inline(always)]
    fn scale(&mut self, factor: f64) {
        self.casoratian *= factor;
    }

    /// Notes the loss at this step, given the `weight` that makes `upper` comparable to `lower`.
    /// Returns the solution's magnitude, by which the caller is to divide it.
    #[inline(always)]
    fn look<F: Field>(&mut self, lower: F, upper: F, weight: f64) -> i64 {
        let lift = exponent_of(weight);
        let sizes = [lower.magnitude(), upper.magnitude()];
        let size = sizes[0].max(sizes[1] + lift);
        let fresh = sizes[0] + sizes[1] + std::mem::take(&mut self.inherited);
        let octave = exponent_of(self.casoratian);
        if self.casoratian > 0.0 && octave + self.excess >= fresh {
            self.casoratian = shift(self.casoratian, -octave);
            self.excess += octave - 2 * size;
        } else {
            (self.casoratian, self.excess) = (1.0, fresh - 2 * size);
        }
        self.loss = self.loss.max(self.excess + lift);
        size
    }
}

/// Σ aₖ(ν)/wᵏ (DLMF 10.40.2), w times its derivative, and their power of two.
pub struct Asymptotic {
    pub order: Complex64,
    pub w: Complex64,
}

impl Computation for Asymptotic {
    type Output = (Complex64, Complex64, i64);

    fn attempt<F: Field>(&self) -> Option<Self::Output> {
        let (order, half) = (F::new(self.order), F::new(0.5));
        let x = F::new(self.w).recip().times(-0.5);
        let series = Series { upper: [half + order, half - order], lower: [], x };
        let mut sum = series.sum(54, (2.0 * abs(self.w)) as u32, |_| true)?;
        let loss = sum.losses()[0];
        sum.slope = (sum.slope * x).times(-1.0);
        (loss <= spare_bits::<F>()).then(|| sum.rounded())
    }
}
