//! The removal of terms that do not stand out of the noise.
//!
//! The linearised model says cheaply what each removal would cost. It is misled by terms that
//! overlap, so a removal stands only if a new fit confirms it.

use ndarray::{Array1, Array2, Axis, concatenate, s};
use num_complex::Complex64;

use super::model::{Fitter, Model};
use super::noise::Score;
use super::term::{Term, wrapped};
use crate::linalg::{self, energy};

/// How near a trial fit comes to its optimum, in noise variances, and in how many steps.
pub const SETTLED: f64 = 0.3;
const TRIALS: usize = 40;
/// The linearised cost of merging two equal terms is up to four times the true one.
const DOUBT: f64 = 5.0;

impl Fitter<'_> {
    /// Fits the terms and drops, in batches, those that are plainly of no use.
    pub fn settle(&self, terms: Vec<Term>) -> Option<Model> {
        let mut model = self.descend(self.project(terms)?, SETTLED, 2);
        for _ in 0..12 {
            let useless = self.useless(&model).unwrap_or_default();
            let smaller = if useless.is_empty() { None } else { self.refit(&model, &useless, &[]) };
            match smaller {
                Some(smaller) => model = smaller,
                None if self.is_settled(&model, SETTLED) || self.exhausted() => break,
                None => {
                    let before = model.score;
                    model = self.descend(model, SETTLED, TRIALS / 2);
                    if !self.noise.prefers(model.score, before) {
                        break;
                    }
                }
            }
        }
        Some(model)
    }

    /// Tries the doubtful terms one at a time, until none can go.
    pub fn prune(&self, mut model: Model) -> Model {
        let mut tried: Vec<Term> = Vec::new();
        while !self.exhausted() {
            let is_new = |term: &Term| {
                tried.iter().all(|old| {
                    (old.exponent - term.exponent).norm() > 0.01 * self.reach(old, &model)
                })
            };
            let doubtful = self.doubtful(&model).unwrap_or_default();
            let fresh: Vec<usize> =
                doubtful.into_iter().filter(|&j| is_new(&model.terms[j])).collect();
            let simpler = fresh.into_iter().find_map(|j| {
                tried.push(model.terms[j]);
                self.simplified(&model, j)
            });
            match simpler {
                Some(simpler) => model = simpler,
                None => break,
            }
        }
        model
    }

    /// The distance within which a term is still the same term after a refit.
    fn reach(&self, term: &Term, model: &Model) -> f64 {
        let gaps = model.terms.iter().map(|other| (other.exponent - term.exponent).norm());
        gaps.filter(|&gap| gap > 0.0).fold(term.width(self.record.len), f64::min)
    }

    /// A better model without term `j`, or with real terms in its place.
    fn simplified(&self, model: &Model, j: usize) -> Option<Model> {
        let term = model.terms[j];
        self.refit(model, &[j], &[]).or_else(|| {
            let offset = self.offset_from_axis(&term)?.max(0.1 * term.width(self.record.len));
            let real = |shift: f64| Term::on_axis(term.exponent + shift);
            self.refit(model, &[j], &[real(0.0)])
                .or_else(|| self.refit(model, &[j], &[real(-offset), real(offset)]))
        })
    }

    /// For a real signal's term that overlaps its own conjugate, its distance from the axis.
    fn offset_from_axis(&self, term: &Term) -> Option<f64> {
        let offset = 0.5 * wrapped(2.0 * term.exponent.im).abs();
        (self.record.real && !term.on_axis && offset < term.width(self.record.len))
            .then_some(offset)
    }

    /// The fit with some terms taken out and others put in, if it is the better model.
    pub fn refit(&self, model: &Model, out: &[usize], new: &[Term]) -> Option<Model> {
        if self.exhausted() {
            return None;
        }
        let kept = model.terms.iter().enumerate().filter(|(j, _)| !out.contains(j));
        let terms = kept.map(|(_, term)| term).chain(new).copied().collect();
        let mut trial = self.project(terms)?;
        for _ in 0..4 {
            let before = trial.score.misfit;
            trial = self.descend(trial, SETTLED, TRIALS / 4);
            if self.noise.prefers(trial.score, model.score) {
                return Some(trial);
            }
            // At this pace it would not catch up.
            if before - trial.score.misfit < 0.3 * (trial.score.misfit - model.score.misfit) {
                break;
            }
        }
        None
    }

    /// Backward elimination in the linearised model: the terms that it drops.
    fn useless(&self, model: &Model) -> Option<Vec<usize>> {
        let mut linear = Linearised::new(self, model)?;
        let mut dropped = Vec::new();
        loop {
            let left = (0..model.terms.len()).filter(|j| !dropped.contains(j));
            let weakest = left.map(|j| (j, linear.merit(j).0)).min_by(|a, b| a.1.total_cmp(&b.1));
            match weakest {
                Some((j, merit)) if merit <= 1.0 => {
                    self.spend(100.0 * linear.spread.len() as f64);
                    linear.remove(j);
                    dropped.push(j);
                }
                _ => return Some(dropped),
            }
        }
    }

    /// The terms worth a trial, weakest first.
    fn doubtful(&self, model: &Model) -> Option<Vec<usize>> {
        let linear = Linearised::new(self, model)?;
        let mut found = Vec::new();
        for (j, term) in model.terms.iter().enumerate() {
            let (merit, loss) = linear.merit(j);
            let halved = self.record.real && !term.on_axis;
            let alone = term.amplitude.norm_sqr() * term.life(self.record.len);
            let overlaps = loss < if halved { 0.25 } else { 0.5 } * alone;
            if merit <= 1.0 || (merit < DOUBT && overlaps) || self.offset_from_axis(term).is_some()
            {
                found.push((j, merit));
            }
        }
        found.sort_by(|a, b| a.1.total_cmp(&b.1));
        Some(found.into_iter().map(|(j, _)| j).collect())
    }
}

/// The least-squares solution for all amplitudes c and all c·δs, with its covariance.
struct Linearised<'a> {
    fitter: &'a Fitter<'a>,
    model: &'a Model,
    solution: Array1<f64>,
    /// W, with covariance σ²WWᵀ. Working on W keeps the condition number unsquared.
    spread: Array2<f64>,
    score: Score,
}

impl<'a> Linearised<'a> {
    fn new(fitter: &'a Fitter<'a>, model: &'a Model) -> Option<Self> {
        let (factor, half) = (&model.factor, model.factor.half());
        if half == 0 {
            return None;
        }
        let spread = linalg::invert_upper(&factor.upper)?;
        fitter.spend((2.0 * half as f64).powi(3));
        let amplitudes = factor.scatter(0, |j| model.terms[j].amplitude);
        let present = concatenate![Axis(0), amplitudes, factor.scatter(1, |_| Complex64::ZERO)];
        let solution = present + spread.slice(s![.., half..]).dot(&model.pull);
        let mut score = model.score;
        score.misfit = (score.misfit - energy(model.pull.view())).max(0.0);
        Some(Self { fitter, model, solution, spread, score })
    }

    /// An orthonormal basis of term `j`'s rows of W, and the step along it that zeroes the term.
    fn removal(&self, j: usize) -> Vec<(Array1<f64>, f64)> {
        let factor = &self.model.factor;
        let mut basis: Vec<(Array1<f64>, f64)> = Vec::new();
        for row in factor.columns(j, 0).chain(factor.columns(j, 1)) {
            let (mut direction, mut step) = (self.spread.row(row).to_owned(), self.solution[row]);
            for (earlier, earlier_step) in &basis {
                let overlap = earlier.dot(&direction);
                direction.scaled_add(-overlap, earlier);
                step -= overlap * earlier_step;
            }
            let length = energy(direction.view()).sqrt();
            if length > 0.0 {
                basis.push((direction / length, step / length));
            }
        }
        basis
    }

    fn score_without(&self, j: usize, removal: &[(Array1<f64>, f64)]) -> Score {
        let mut score = self.fitter.noise.count(self.score, &self.model.terms[j], -1.0);
        score.misfit += removal.iter().map(|(_, step)| step * step).sum::<f64>();
        score
    }

    /// The merit of term `j`, and the misfit that its removal would add.
    fn merit(&self, j: usize) -> (f64, f64) {
        let without = self.score_without(j, &self.removal(j));
        (self.fitter.noise.merit(self.score, without), without.misfit - self.score.misfit)
    }

    fn remove(&mut self, j: usize) {
        let removal = self.removal(j);
        self.score = self.score_without(j, &removal);
        for (mut row, value) in self.spread.rows_mut().into_iter().zip(&mut self.solution) {
            for (direction, step) in &removal {
                let overlap = row.dot(direction);
                row.scaled_add(-overlap, direction);
                *value -= overlap * step;
            }
        }
    }
}
