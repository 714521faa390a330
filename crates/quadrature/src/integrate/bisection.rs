//! Globally adaptive bisection: the panel with the largest error is halved next.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use num_complex::Complex64;

use super::kronrod::{KRONROD, Kronrod, POINTS};
use super::{Integral, Integrator};
use crate::rules::map_to_panel;
use crate::value::{distance, pairwise_sum, weighted_sum};
use crate::{Error, Estimate, Value};

/// A finite range of the parameter of one piece of the path.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span<P> {
    pub piece: P,
    pub from: f64,
    pub to: f64,
    /// The rounding of the function's argument as a change of the parameter, in units of ε, where
    /// that can exceed the parameter's own.
    pub jitter: f64,
}

/// The integrand at one value of the parameter.
pub(super) struct Sample<T> {
    pub value: T,
    pub modulus: f64,
    /// The size of the terms that cancelled in `value`, if any did.
    pub cancelled: f64,
}

impl<T: Value> Sample<T> {
    /// Checks `value`, which the function gave `at` that argument.
    #[inline]
    pub fn new(value: T, at: Complex64) -> Result<Self, Error> {
        let modulus = value.max_norm();
        if modulus.is_finite() {
            Ok(Self { value, modulus, cancelled: 0.0 })
        } else {
            Err(Error::NotFinite { at })
        }
    }
}

struct Panel<P, T> {
    span: Span<P>,
    value: T,
    truncation: f64,
    magnitude: f64,
    /// The effect of rounding the nodes, which is independent from panel to panel.
    scatter: f64,
    /// Whether halving can still gain anything.
    improvable: bool,
}

impl<P, T> Ord for Panel<P, T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.truncation.total_cmp(&other.truncation)
    }
}

impl<P, T> PartialOrd for Panel<P, T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<P, T> PartialEq for Panel<P, T> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<P, T> Eq for Panel<P, T> {}

/// Integrates `f`(piece, parameter) over `spans`, of which there is at least one.
pub(super) fn integrate<P: Copy, T: Value>(
    integrator: &Integrator,
    spans: &[Span<P>],
    f: impl FnMut(&P, f64) -> Result<Sample<T>, Error>,
) -> Result<Integral<T>, Error> {
    let mut sampler = Sampler { f, values: Vec::with_capacity(POINTS), evaluations: 0 };
    let mut panels = Panels { open: BinaryHeap::new(), settled: Vec::new() };
    for &span in spans {
        panels.push(sampler.panel(span)?);
    }
    loop {
        // Running sums drift as large errors leave them, so each round starts from fresh ones.
        let (estimate, magnitude) = panels.total();
        let mut open_error: f64 = panels.open.iter().map(|panel| panel.truncation).sum();
        let fixed_error = (estimate.error - open_error).max(0.0);
        let allowed = integrator.allowed_error(estimate.value.max_norm());
        let goal = if fixed_error < allowed { allowed - fixed_error } else { 0.25 * fixed_error };
        let round_goal = goal.max(1e-3 * open_error);
        let before = sampler.evaluations;
        while open_error > round_goal
            && sampler.evaluations + 2 * POINTS <= integrator.max_evaluations
            && sampler.evaluations <= 2 * before
            && let Some(parent) = panels.open.pop()
        {
            open_error -= parent.truncation;
            for half in sampler.halves(&parent)? {
                open_error += if half.improvable { half.truncation } else { 0.0 };
                panels.push(half);
            }
        }
        if sampler.evaluations == before {
            return integrator.integral(estimate, magnitude, before);
        }
    }
}

struct Panels<P, T> {
    open: BinaryHeap<Panel<P, T>>,
    settled: Vec<Panel<P, T>>,
}

impl<P, T: Value> Panels<P, T> {
    fn push(&mut self, panel: Panel<P, T>) {
        if panel.improvable { self.open.push(panel) } else { self.settled.push(panel) }
    }

    /// The integral, and that of the modulus.
    fn total(&self) -> (Estimate<T>, f64) {
        let all: Vec<_> = self.open.iter().chain(&self.settled).collect();
        let truncation: f64 = all.iter().map(|panel| panel.truncation).sum();
        let magnitude: f64 = all.iter().map(|panel| panel.magnitude).sum();
        let scatter = all.iter().fold(0.0, |sum: f64, panel| sum.hypot(panel.scatter));
        let error = truncation + 3.0 * f64::EPSILON * magnitude + scatter;
        (Estimate::new(pairwise_sum(&all, &|panel| panel.value.clone()), error), magnitude)
    }
}

struct Sampler<F, T> {
    f: F,
    values: Vec<T>,
    evaluations: usize,
}

impl<F, T: Value> Sampler<F, T> {
    fn panel<P>(&mut self, span: Span<P>) -> Result<Panel<P, T>, Error>
    where
        F: FnMut(&P, f64) -> Result<Sample<T>, Error>,
    {
        let rule = &*KRONROD;
        let half = 0.5 * span.to - 0.5 * span.from;
        let jitter = span.from.abs().max(span.to.abs()).max(span.jitter);
        let (mut magnitude, mut cancelled) = (0.0, 0.0);
        self.values.clear();
        for (&x, weight) in rule.nodes.iter().zip(rule.weights) {
            let sample = (self.f)(&span.piece, map_to_panel(x, span.from, span.to))?;
            magnitude += weight * half.abs() * sample.modulus;
            cancelled += weight * half.abs() * sample.cancelled;
            self.values.push(sample.value);
        }
        self.evaluations += POINTS;
        let mut value = Kronrod::apply(&rule.weights, &self.values);
        value.scale(half);

        // Rounding a node by δ changes the sum by its share of δ times the total variation.
        let variation: f64 = self.values.windows(2).map(|pair| distance(&pair[0], &pair[1])).sum();
        let scatter = f64::EPSILON * (0.5 * jitter * variation + cancelled);
        let measured = rule.truncation(&self.values);
        let (error, tail) = (half.abs() * measured.error, half.abs() * measured.tail);
        let at_rounding = tail <= 8.0 * f64::EPSILON * magnitude + 2.0 * scatter;
        // Narrower halves would have nodes that round to their ends, or overflow 1/t².
        let divisible = half.abs() > (1000.0 * f64::EPSILON * jitter).max(1e-140);
        Ok(Panel {
            span,
            value,
            truncation: if at_rounding { error.min(0.5 * tail) } else { error },
            magnitude,
            scatter,
            improvable: divisible && !at_rounding,
        })
    }

    fn halves<P: Copy>(&mut self, parent: &Panel<P, T>) -> Result<[Panel<P, T>; 2], Error>
    where
        F: FnMut(&P, f64) -> Result<Sample<T>, Error>,
    {
        let middle = 0.5 * parent.span.from + 0.5 * parent.span.to;
        let mut halves = [
            self.panel(Span { to: middle, ..parent.span })?,
            self.panel(Span { from: middle, ..parent.span })?,
        ];
        let sum = weighted_sum((1.0, halves[0].value.clone()), [(1.0, &halves[1].value)]);
        let change = distance(&sum, &parent.value);
        for half in &mut halves {
            // At a strong singularity most of the integral hides between the end and the first
            // node. Each halving then uncovers a term of a geometric series: add its remainder.
            let ratio = (half.magnitude / parent.magnitude).min(0.9999);
            if ratio > 0.6 && half.truncation > 0.02 * half.magnitude {
                half.truncation = half.truncation.max(2.0 * change * ratio / (1.0 - ratio));
            }
        }
        Ok(halves)
    }
}
