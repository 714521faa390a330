//! The degree, the rings and the grading that a tolerance calls for.

use std::f64::consts::PI;

use num_complex::Complex64;
use quadrature::Tolerance;

use crate::model::Model;

/// The ratio of one layer of elements to the next, towards a corner.
pub const GRADING: f64 = 0.25;
/// The most cells times the square of their degree: about 2 GB.
const MAX_NODES: f64 = 6e5;
/// The widest column, in radians.
const MAX_WIDTH: f64 = 0.53;
/// The usual size of a corner's singular term, over the motion. Refinement mends a poor guess.
const SINGULAR_SHARE: f64 = 0.1;
/// The smallest element at the valley's edge, over its radius.
const FINEST: f64 = 1e-13;

/// A grid of rings and equal columns, in φ and the length ρ along the radial path.
pub struct Plan {
    pub degree: usize,
    /// The rising ρ of the rings' boundaries.
    pub radii: Vec<f64>,
    /// The first ring on the complex part of the path.
    pub outer: usize,
    /// The path's direction there.
    pub turn: Complex64,
    pub columns: usize,
    /// A column's angle.
    pub width: f64,
    /// The layers towards the edge of the valley.
    pub edge_layers: usize,
}

impl Plan {
    /// Each level has a higher degree, deeper grading and a longer path than the one before, so that
    /// their difference shows every error. `None` if the mesh is too large.
    pub fn new(model: &Model, tolerance: Tolerance, level: usize) -> Option<Self> {
        let aim = tolerance.get().clamp(1e-11, 1e-3);
        let base = (1.0 - 1.4 * aim.log10()).round().max(6.0) as usize;
        let degree = base + 2 * level;
        // A wave of this phase across an element is interpolated to (phase/4)^(p+1)/(p+1)!. The
        // shortest wave is a small part of the motion, except where sediment traps it.
        let factorial: f64 = (1..=base + 1).map(|n| n as f64).product();
        let phase = 4.0 * (3.0 * aim * factorial).powf(1.0 / (base + 1) as f64);
        let a = model.radius;
        let reach = model.farthest().max(if a > 0.0 { 1.5 * a } else { 1.0 });
        let step = phase / model.ground.greatest_wavenumber();
        let inner_step =
            model.sediment.map(|sediment| 0.85 * phase / sediment.greatest_wavenumber());
        let width = MAX_WIDTH.min(step / (reach + 2.0)).min(inner_step.map_or(PI, |step| step / a));
        let columns = (model.half / width).ceil();
        if columns * columns > MAX_NODES {
            return None;
        }
        let width = model.half / columns;
        let cell = a * width.min(0.4);
        let layers = |exponent, nearest| layers(aim, base, exponent, nearest) + level;
        let nearest = |r: f64| model.points.iter().fold(f64::MAX, |d, at| d.min((at.r - r).abs()));

        let mut radii = Vec::new();
        if !model.is_canyon() {
            let first = inner_step.map_or(step.min(0.5 * reach), |step| step.min(0.3 * a));
            let count = apex_exponent(model).map_or(0, |power| layers(power, nearest(0.0) / first));
            radii.push(0.0);
            radii.extend((0..=count).rev().map(|layer| first * GRADING.powi(layer as i32)));
        }
        if let Some(step) = inner_step {
            march(&mut radii, a - cell, |r| step.min(3.0 * r).min(0.7 * (a - r)));
        }
        let mut edge_layers = 0;
        if a > 0.0 {
            radii.extend([a, a + cell]);
            let from_edge = |at: &crate::model::Point| {
                (at.r - a).abs().max(a * (model.half - at.phi.abs())) / cell
            };
            let nearest = model.points.iter().map(from_edge).fold(1.0, f64::min);
            let most = (FINEST * a / cell).log(GRADING) as usize;
            let first = (layers(edge_exponent(model), nearest) - level).min(most - 2);
            edge_layers = (first + level).min(most);
        }
        march(&mut radii, reach, |r| step.min(2.0 * (r - a)));

        // What the end of the path reflects has died out on the way there and back.
        let outer = radii.len() - 1;
        let kp = model.ground.kp.norm();
        let depth = (2.0 - aim.ln() + 2.5 * level as f64) / (1.4 * kp);
        let longest = 1.5 * phase / kp;
        march(&mut radii, reach + depth, |r| {
            (0.8 * step).max(r - reach).min(longest).min(2.0 * (r - a))
        });
        let turn = Complex64::cis(1.0 - model.ground.kp.arg());
        let nodes = columns * (radii.len() * degree * degree) as f64;
        let columns = columns as usize;
        (nodes <= MAX_NODES).then_some(Self {
            degree,
            radii,
            outer,
            turn,
            columns,
            width,
            edge_layers,
        })
    }

    /// The complex radius at `rho`.
    pub fn radius(&self, rho: f64) -> Complex64 {
        let reach = self.radii[self.outer];
        if rho > reach { reach + (rho - reach) * self.turn } else { rho.into() }
    }
}

/// Adds rings up to `end`, each no deeper than `size` at its inner radius, and none a sliver.
fn march(radii: &mut Vec<f64>, end: f64, size: impl Fn(f64) -> f64) {
    while let Some(&r) = radii.last().filter(|&&r| r < end) {
        let (step, rest) = (size(r), end - r);
        radii.push(if rest <= 1.001 * step { end } else { r + step.min(0.5 * rest) });
    }
}

/// The layers for a displacement r^`exponent`, observed `nearest` cells from the corner.
///
/// An innermost element of size h errs by (h/p²)^λ within it, and by (h/p²)^2λ/x^λ at x outside,
/// times the singular term's share of the motion.
fn layers(aim: f64, degree: usize, exponent: f64, nearest: f64) -> usize {
    let (square, x) = ((degree * degree) as f64, nearest.min(1.0));
    let size = (aim / SINGULAR_SHARE).powf(1.0 / exponent);
    let (within, outside) = (square * size, (square * (size * x).sqrt()).min(0.5 * x));
    within.max(outside).log(GRADING).ceil().max(1.0) as usize
}

/// A lower bound of Williams's exponent at the apex. Level ground has no corner.
fn apex_exponent(model: &Model) -> Option<f64> {
    let ratio = 0.5 * PI / model.half;
    (ratio != 1.0).then(|| ratio.powf(if ratio < 1.0 { 1.8 } else { 1.2 }).min(1.5))
}

/// About the least exponent where two quarter planes are welded, or where one is free.
fn edge_exponent(model: &Model) -> f64 {
    model.sediment.map_or(1.5, |sediment| {
        let (inner, outer) = (sediment.mu.norm(), model.ground.mu.norm());
        1.0 - 0.4 * ((inner - outer) / (inner + outer)).powi(2)
    })
}
