//! The sum f = A·Σ (2n + 1)·tₙ·Pₙ(cos θ), with its error.

use std::f64::consts::PI;

use num_complex::Complex64;
use quadrature::Estimate;

use super::medium::{Terms, far_orders, near_orders};
use super::model::Model;
use super::number::{Number, Real, WIDTH};
use crate::legendre::Legendre;

/// The terms tₙ with what the probes make of them.
#[derive(Clone, Debug)]
pub struct Series<R: Real> {
    pub terms: Vec<R::Complex>,
    /// For each probe, its change of each term.
    pub changes: Vec<Vec<R::Complex>>,
    /// The square of each term's independent error. Unlike the changes, these cannot cancel by chance.
    pub variances: Vec<R>,
}

impl<R: Real> Series<R> {
    pub fn new() -> Self {
        Self { terms: vec![], changes: vec![], variances: vec![] }
    }

    /// Solves the model and its probes, with `work` for scratch.
    #[inline(always)]
    pub fn fill<N: Number<Real = R>>(
        &mut self,
        work: &mut Terms<N>,
        models: &[Model],
        frequency: N,
        distance: Option<f64>,
        count: usize,
    ) {
        self.changes.resize_with(models.len() - 1, Vec::new);
        for (index, model) in models.iter().enumerate() {
            work.fill(model, frequency, distance, count);
            if index == 0 {
                std::mem::swap(&mut self.terms, &mut work.values);
                std::mem::swap(&mut self.variances, &mut work.bounds);
                for (n, variance) in self.variances.iter_mut().enumerate() {
                    // The recurrences' roundings add up as a random walk.
                    *variance = *variance * (f64::EPSILON * f64::EPSILON * (9 + n / 4) as f64);
                }
                // The last term stands for the tail.
                self.variances[count - 1] =
                    self.variances[count - 1] + self.terms[count - 1].size_squared();
                continue;
            }
            let changes = &mut self.changes[index - 1];
            std::mem::swap(changes, &mut work.values);
            for ((change, &term), variance) in
                changes.iter_mut().zip(&self.terms).zip(&mut self.variances)
            {
                *change = *change - term;
                *variance = *variance + change.size_squared() * (1.0 / 64.0);
            }
        }
    }

    /// The sum in each lane, without A. `pattern` is at least as long as the series.
    #[inline(always)]
    pub fn sum(&self, pattern: &[Weight]) -> [Estimate<Complex64>; WIDTH] {
        let mut variance = self.variances[0].zero();
        for (&term, weight) in self.variances.iter().zip(pattern) {
            variance = variance + term * weight.envelope;
        }
        let mut moved = variance.zero();
        for changes in &self.changes {
            moved = moved + weighted(changes, pattern).size();
        }
        let values = weighted(&self.terms, pattern).unpack();
        let (moved, variance) = (moved.store(), variance.store());
        std::array::from_fn(|lane| Estimate::new(values[lane], moved[lane] + variance[lane].sqrt()))
    }
}

#[inline(always)]
fn weighted<C: Number>(terms: &[C], pattern: &[Weight]) -> C {
    let mut sum = terms[0].zero();
    for (&term, weight) in terms.iter().zip(pattern) {
        sum = sum + term * weight.value;
    }
    sum
}

/// (2n + 1)·Pₙ in one direction.
pub struct Weight {
    value: f64,
    /// Its square, but without the zeros, at which the rounding of Pₙ does not vanish.
    envelope: f64,
}

pub fn pattern(angle: f64, count: usize) -> Vec<Weight> {
    let mut before: f64 = 0.0;
    let weight = |(n, [legendre, _]): (usize, [f64; 2])| {
        let value = (2 * n + 1) as f64 * legendre;
        let envelope = (value * value).max(before * before);
        before = value;
        Weight { value, envelope }
    };
    (0..count).zip(Legendre::at_angle(angle)).map(weight).collect()
}

/// The orders that the far field needs at this |ka|.
pub fn orders(size: f64, distance: Option<f64>) -> usize {
    // A point source's hₙ(kd) can undo the 1/hₙ(ka) of Tₙ.
    if distance.is_some() { near_orders(size) } else { far_orders(size) }
}

/// A times `sum`, at the medium's wavenumber `k`.
pub fn amplitude(
    sum: Estimate<Complex64>,
    k: Complex64,
    distance: Option<f64>,
) -> Estimate<Complex64> {
    let plane = -Complex64::I * k.recip();
    let (factor, error) = match distance {
        None => (plane, sum.error),
        Some(distance) => {
            let phase = k * distance;
            let slip = 2.0 * f64::EPSILON * phase.size() * sum.value.size();
            (plane * (Complex64::I * phase).exp() / (4.0 * PI * distance), sum.error + slip)
        }
    };
    Estimate::new(factor * sum.value, factor.size() * error)
}
