//! The tanh-sinh rule (Takahasi and Mori 1974): the trapezoid rule in u, with x = tanh(½π sinh u).
//!
//! The step is halved on the span with the largest error. The error has three parts: the change at
//! the last halvings, rounding, and what lies beyond the outermost nodes.

use std::f64::consts::PI;

use super::bisection::{Sample, Span};
use super::{Integral, Integrator};
use crate::value::{distance, pairwise_sum};
use crate::{Error, Estimate, Value};

/// No node comes closer to an end than this share of the span, so that 1/t² does not overflow.
const CLOSEST: f64 = 1e-140;

/// What the function is given.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Argument {
    /// The parameter alone, which rounding keeps a little way from an end.
    Rounded,
    /// Also its exact offset from the nearer end.
    WithOffset,
}

/// Integrates `f`(piece, parameter, offset) over `spans`, of which there is at least one.
pub(super) fn integrate<P: Copy, T: Value>(
    integrator: &Integrator,
    spans: &[Span<P>],
    argument: Argument,
    mut f: impl FnMut(&P, f64, f64) -> Result<Sample<T>, Error>,
) -> Result<Integral<T>, Error> {
    let mut grids = Vec::new();
    for &span in spans {
        grids.push(Grid::new(span, argument, &mut f)?);
    }
    loop {
        let value = pairwise_sum(&grids, &|grid| grid.value.clone());
        let evaluations = grids.iter().map(|grid| grid.nodes.len()).sum();
        let magnitude = grids.iter().map(|grid| grid.magnitude).sum();
        let error = grids.iter().map(|grid| grid.truncation() + grid.floor).sum();
        let estimate = Estimate::new(value, error);
        let integral = integrator.integral(estimate, magnitude, evaluations)?;
        let worst = (grids.iter_mut())
            .filter(|grid| grid.truncation() > grid.floor)
            .max_by(|a, b| a.truncation().total_cmp(&b.truncation()));
        match worst {
            Some(grid)
                if !integral.met_tolerance()
                    && evaluations + grid.nodes.len() <= integrator.max_evaluations =>
            {
                grid.halve(&mut f)?;
            }
            _ => return Ok(integral),
        }
    }
}

struct Node<T> {
    u: f64,
    /// The distance from the nearer end at which the function was in fact sampled.
    gap: f64,
    /// dt/du.
    slope: f64,
    sample: Sample<T>,
}

struct Grid<P, T> {
    span: Span<P>,
    argument: Argument,
    step: f64,
    /// By rising u.
    nodes: Vec<Node<T>>,
    value: T,
    magnitude: f64,
    /// The changes of the value at the last three halvings, the latest first.
    changes: [f64; 3],
    /// The error that no halving removes.
    floor: f64,
}

/// The share of the span between the node at `u` and the nearer end.
fn share(u: f64) -> f64 {
    1.0 / (1.0 + (PI * u.abs().sinh()).exp())
}

fn node<P, T>(
    span: &Span<P>,
    argument: Argument,
    u: f64,
    f: &mut impl FnMut(&P, f64, f64) -> Result<Sample<T>, Error>,
) -> Result<Node<T>, Error> {
    let (half, share) = (0.5 * span.to - 0.5 * span.from, share(u));
    let (end, inwards) = if u < 0.0 { (span.from, half) } else { (span.to, -half) };
    let offset = 2.0 * share * inwards;
    let least = (f64::EPSILON * end.abs().max(span.jitter)).max(f64::MIN_POSITIVE).min(half.abs());
    let t = end + offset.abs().max(least).copysign(inwards);
    let gap = if argument == Argument::WithOffset { offset } else { t - end }.abs();
    let slope = 2.0 * PI * u.cosh() * share * (1.0 - share) * half;
    Ok(Node { u, gap, slope, sample: f(&span.piece, t, offset)? })
}

impl<P, T: Value> Grid<P, T> {
    /// Walks outwards until the terms are negligible, then halves twice.
    fn new(
        span: Span<P>,
        argument: Argument,
        f: &mut impl FnMut(&P, f64, f64) -> Result<Sample<T>, Error>,
    ) -> Result<Self, Error> {
        let step = 0.5;
        let term = |node: &Node<T>| node.slope.abs() * node.sample.modulus;
        let mut nodes = vec![node(&span, argument, 0.0, f)?];
        let mut size = term(&nodes[0]);
        for sense in [-1.0, 1.0] {
            nodes.reverse();
            let steps = (1..).map(|k| sense * step * f64::from(k));
            for u in steps.take_while(|&u| share(u) > CLOSEST) {
                let next = node(&span, argument, u, f)?;
                size += term(&next);
                let negligible = u.abs() >= 3.0 && term(&next) <= 1e-18 * size;
                nodes.push(next);
                if negligible {
                    break;
                }
            }
        }
        let value = nodes[0].sample.value.clone();
        let changes = [step * size; 3];
        let mut grid =
            Self { span, argument, step, nodes, value, magnitude: 0.0, changes, floor: 0.0 };
        grid.value = grid.sum();
        grid.halve(f)?;
        grid.halve(f)?;
        Ok(grid)
    }

    fn halve(
        &mut self,
        f: &mut impl FnMut(&P, f64, f64) -> Result<Sample<T>, Error>,
    ) -> Result<(), Error> {
        self.step *= 0.5;
        for old in std::mem::take(&mut self.nodes) {
            if !self.nodes.is_empty() {
                self.nodes.push(node(&self.span, self.argument, old.u - self.step, f)?);
            }
            self.nodes.push(old);
        }
        let value = self.sum();
        self.changes = [distance(&value, &self.value), self.changes[0], self.changes[1]];
        self.value = value;
        self.magnitude =
            self.nodes.iter().map(|node| self.step * node.slope.abs() * node.sample.modulus).sum();
        self.floor =
            self.rounding() + remainder(self.nodes.iter()) + remainder(self.nodes.iter().rev());
        Ok(())
    }

    fn sum(&self) -> T {
        pairwise_sum(&self.nodes, &|node| {
            let mut term = node.sample.value.clone();
            term.scale(self.step * node.slope);
            term
        })
    }

    /// The last change is trusted only if two fell as they do for an analytic function. At a kink the
    /// changes fall slowly, and one can be small by chance.
    fn truncation(&self) -> f64 {
        let [last, before, earlier] = self.changes;
        let accelerating = last < 1e-5 * before && before < 1e-3 * earlier;
        let converged = accelerating || last <= self.floor && before <= 1e3 * self.floor;
        if converged { last } else { 2.0 * last.max(before) }
    }

    /// Rounding of the terms, and of the nodes, whose effect goes with the function's variation.
    fn rounding(&self) -> f64 {
        let Span { from, to, jitter, .. } = self.span;
        let shifts = self.nodes.windows(2).map(|pair| {
            let (u, gap) = (pair[0].u, pair[0].gap.min(pair[1].gap));
            let by_offset = self.argument == Argument::WithOffset && u.abs() > 0.8;
            let end = if u < 0.0 { from } else { to };
            let size = if by_offset { gap } else { end.abs().max(jitter) + gap };
            size * distance(&pair[0].sample.value, &pair[1].sample.value)
        });
        f64::EPSILON * (4.0 * self.magnitude + shifts.sum::<f64>())
    }
}

/// Twice the integral between an end and the first of `nodes`, of the power law that fits there.
fn remainder<'a, T: 'a>(mut nodes: impl Iterator<Item = &'a Node<T>>) -> f64 {
    let Some(outer) = nodes.next().filter(|outer| outer.sample.modulus * outer.gap > 0.0) else {
        return 0.0;
    };
    let inner = nodes.find(|inner| inner.gap > 100.0 * outer.gap && inner.sample.modulus > 0.0);
    let growth = inner.map_or(0.0, |inner| {
        (outer.sample.modulus / inner.sample.modulus).ln() / (inner.gap / outer.gap).ln()
    });
    2.0 * outer.sample.modulus * outer.gap / (1.0 - growth).clamp(0.0, 1.0)
}
