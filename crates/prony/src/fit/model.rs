//! Least squares on the samples, by variable projection with Levenberg–Marquardt steps.

use std::cell::Cell;

use ndarray::{Array1, Axis, concatenate, s};
use num_complex::Complex64;

use super::jacobian::Factor;
use super::noise::{Noise, Score};
use super::record::{Record, amplitudes};
use super::term::Term;
use crate::linalg::{self, energy};

/// Terms with the best amplitudes for their exponents.
#[derive(Clone)]
pub struct Model {
    pub terms: Vec<Term>,
    pub factor: Factor,
    pub score: Score,
    /// The residual's components along the directions in which the exponents can move. Their sum
    /// of squares is the fall in misfit that a Gauss–Newton step promises.
    pub pull: Array1<f64>,
}

/// A record to fit, and the work spent on it.
pub struct Fitter<'a> {
    pub record: &'a Record,
    pub noise: &'a Noise,
    operations: Cell<f64>,
}

impl<'a> Fitter<'a> {
    pub fn new(record: &'a Record, noise: &'a Noise) -> Self {
        Self { record, noise, operations: Cell::new(0.0) }
    }

    /// Whether the search should stop: a signal that is no sum of exponentials never settles.
    /// The budget counts operations, not seconds, so that the result is the same on any machine.
    pub fn exhausted(&self) -> bool {
        let numbers = self.record.numbers() as f64;
        self.operations.get() > (5e10 + 3e7 * numbers).min(1e12 + 1e6 * numbers)
    }

    pub fn spend(&self, operations: f64) {
        self.operations.set(self.operations.get() + operations);
    }

    /// The model without terms.
    pub fn empty(&self) -> Model {
        let misfit = self.record.samples_less(&[]).iter().map(Complex64::norm_sqr).sum();
        let (factor, pull) = Default::default();
        Model { terms: Vec::new(), factor, score: self.noise.score(&[], misfit), pull }
    }

    /// Finds the amplitudes, starting from those that the terms have.
    pub fn project(&self, mut terms: Vec<Term>) -> Option<Model> {
        if terms.is_empty() {
            return Some(self.empty());
        }
        if self.noise.freedom(self.noise.score(&terms, 0.0)) < 1.0 {
            return None;
        }
        let factor = Factor::new(self.record, &terms)?;
        self.spend(factor.cost + 1e7 + 1e4 * terms.len().pow(2) as f64);
        let (half, tables) = (factor.half(), self.record.tables(&terms));
        let mut amplitudes = amplitudes(&terms);
        let (mut misfit, mut pull) = Default::default();
        // Iterative refinement, until the misfit is no longer a difference of large numbers.
        for _ in 0..6 {
            self.spend(12.0 * (self.record.numbers() * terms.len()) as f64);
            let residual = self.record.residual(&tables, &amplitudes);
            let moments = self.record.moments::<2>(&tables, &residual);
            let [first, second] =
                [0, 1].map(|p| factor.scatter(p, |j| moments[j][p] / factor.lengths[j][p].powi(2)));
            let gradient = concatenate![Axis(0), first, second];
            let along = linalg::solve_upper_transposed(factor.upper.view(), gradient.view());
            let change = linalg::solve_upper(
                factor.upper.slice(s![..half, ..half]),
                along.slice(s![..half]),
            );
            for (j, amplitude) in amplitudes.iter_mut().enumerate() {
                *amplitude += factor.coefficient(change.view(), j, 0);
            }
            let before: f64 = residual.rows().into_iter().map(energy).sum();
            let gain = energy(along.slice(s![..half]));
            pull = along.slice(s![half..]).to_owned();
            misfit = if gain <= 0.2 * before { before - gain } else { before };
            if gain <= 0.2 * before || gain < (f64::EPSILON * self.noise.floor).powi(2) {
                break;
            }
        }
        terms.iter_mut().zip(amplitudes).for_each(|(term, amplitude)| term.amplitude = amplitude);
        let score = self.noise.score(&terms, misfit);
        f64::is_finite(misfit).then_some(Model { terms, factor, score, pull })
    }

    /// Whether the next step promises less than `share` of a noise variance, or than arithmetic
    /// can deliver.
    pub fn is_settled(&self, model: &Model, share: f64) -> bool {
        let size: f64 = model.terms.iter().map(|term| term.amplitude.norm_sqr()).sum();
        let arithmetic = 4.0 * model.pull.len() as f64 * size * f64::EPSILON.powi(2);
        energy(model.pull.view()) <= share * self.noise.variance(model.score) + arithmetic
    }

    /// Moves the exponents downhill until the model is settled, in at most `trials` steps.
    pub fn descend(&self, mut model: Model, share: f64, trials: usize) -> Model {
        let (mut damping, mut idle) = (0.0, 0);
        for _ in 0..trials {
            if self.is_settled(&model, share) || idle >= 8 || self.exhausted() {
                break;
            }
            let Some(step) = self.step(&model, damping) else { break };
            let half = model.factor.half();
            let curvature = energy(model.factor.upper.slice(s![half.., half..]).dot(&step).view())
                / energy(step.view());
            let trial = self.project(self.moved(&model, &step));
            let gain = trial.as_ref().map_or(0.0, |trial| model.score.misfit - trial.score.misfit);
            idle = if gain > 0.1 * share * self.noise.variance(model.score) { 0 } else { idle + 1 };
            match trial {
                Some(trial) if gain > 0.0 => (model, damping) = (trial, damping / 8.0),
                // Damping equal to the curvature along the step about halves it.
                _ => damping = curvature.max(4.0 * damping),
            }
        }
        model
    }

    /// Descends to the end. The last step is taken on trust: it is too small to show in the misfit.
    pub fn finish(&self, model: Model) -> Model {
        let model = self.descend(model, 1e-3, 200);
        let last = self.step(&model, 0.0).filter(|_| self.is_settled(&model, 1.0));
        let trial = last.and_then(|step| self.project(self.moved(&model, &step)));
        trial.filter(|trial| energy(trial.pull.view()) < energy(model.pull.view())).unwrap_or(model)
    }

    /// The d that minimises |R₂₂d − pull|² + damping·|d|². A term's part of it is c·δs.
    pub fn step(&self, model: &Model, damping: f64) -> Option<Array1<f64>> {
        let half = model.factor.half();
        let upper = model.factor.upper.slice(s![half.., half..]);
        if damping == 0.0 {
            return Some(linalg::solve_upper(upper, model.pull.view()));
        }
        self.spend(4.0 * (half as f64).powi(3));
        let mut stack = linalg::zeros(2 * half, half + 1);
        stack.slice_mut(s![..half, ..half]).assign(&upper);
        stack.slice_mut(s![..half, half]).assign(&model.pull);
        stack.slice_mut(s![half.., ..half]).diag_mut().fill(damping.sqrt());
        let reduced = linalg::triangle(stack)?;
        Some(linalg::solve_upper(
            reduced.slice(s![..half, ..half]),
            reduced.slice(s![..half, half]),
        ))
    }

    /// The terms after a step, none moved by more than its line's width, with amplitudes to match.
    fn moved(&self, model: &Model, step: &Array1<f64>) -> Vec<Term> {
        let (factor, terms, len) = (&model.factor, &model.terms, self.record.len);
        let shift = |(j, term): (usize, &Term)| {
            let shift = factor.coefficient(step.view(), j, 1) / term.amplitude;
            let excess = (shift.norm() / (0.8 * term.width(len))).max(1.0);
            if shift.is_finite() { shift / excess } else { Complex64::ZERO }
        };
        let shifts: Vec<Complex64> = terms.iter().enumerate().map(shift).collect();
        let (taken, half) = (factor.scatter(1, |j| shifts[j] * terms[j].amplitude), factor.half());
        let coupling = factor.upper.slice(s![..half, half..]).dot(&taken);
        let change = linalg::solve_upper(factor.upper.slice(s![..half, ..half]), coupling.view());
        (terms.iter().zip(shifts).enumerate())
            .map(|(j, (term, shift))| {
                term.moved(shift, -factor.coefficient(change.view(), j, 0), len)
            })
            .collect()
    }
}
