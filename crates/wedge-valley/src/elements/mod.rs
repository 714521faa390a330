//! P and SV waves, by spectral elements for (u_r, u_φ) on the half φ > 0 of the wedge.
//!
//! Beyond the farthest position the radius turns into the complex plane, where outgoing waves die
//! out, and the unknown is the total field less the geometrical waves.

mod dissection;
mod element;
mod front;
mod loads;
mod mesh;
mod plan;
mod surface;

use num_complex::Complex64;
use quadrature::{Estimate, Tolerance};

use self::dissection::System;
use self::element::{Condensed, Reference};
use self::mesh::Mesh;
use self::plan::Plan;
use self::surface::Surface;
use crate::model::{Medium, Model};
use crate::solution::{distance, length};
use crate::{Error, Solution, rays};

/// Incidences that are solved together.
const BATCH: usize = 32;
/// Refinements after the first pair of meshes.
const MAX_REFINEMENTS: usize = 3;
/// Two meshes can agree at one position by chance, so each error is at least this share of the worst.
const SHARED_ERROR: f64 = 0.03;

/// The answer on one mesh.
struct Motion {
    values: Vec<[Complex64; 3]>,
    absorption: Vec<f64>,
    degree: usize,
}

/// Whether the two meshes behind a first estimate are within the limit of size.
pub fn fits(model: &Model, tolerance: Tolerance) -> bool {
    Plan::new(model, tolerance, 1).is_some()
}

/// Refines until two meshes agree, or until they no longer draw nearer.
pub fn solve(model: &Model, tolerance: Tolerance) -> Result<Solution, Error> {
    let plans = (0..MAX_REFINEMENTS + 2).map_while(|level| Plan::new(model, tolerance, level));
    let mut motions = plans.map(|plan| solve_on(model, plan));
    let mut coarse = motions.next().ok_or(Error::Breakdown)?;
    let mut best: Option<Solution> = None;
    for fine in motions {
        let solution = compare(model, &coarse, &fine, tolerance);
        coarse = fine;
        if !solution.is_finite() {
            continue;
        }
        let (error, before) = (solution.peak().error, best.as_ref().map(|best| best.peak().error));
        if solution.met_tolerance() {
            return Ok(solution);
        }
        if before.is_none_or(|before| error < before) {
            best = Some(solution);
        }
        if before.is_some_and(|before| error > 0.7 * before) {
            break;
        }
    }
    best.ok_or(Error::Breakdown)
}

fn solve_on(model: &Model, plan: Plan) -> Motion {
    let reference = Reference::new(plan.degree);
    let mesh = Mesh::new(model, plan, &reference);
    let condense = |shape| Condensed::new(model, &mesh.plan, &reference, shape);
    let shapes: Vec<_> = mesh.shapes.iter().map(condense).collect();
    let system = System::new(&mesh, &shapes);
    let surface = Surface::new(model, &mesh, &reference);
    let mut motion =
        Motion { values: Vec::new(), absorption: Vec::new(), degree: reference.degree };
    for sources in model.sources.chunks(BATCH) {
        let field = system.solve(loads::assemble(model, &mesh, &reference, &shapes, sources));
        motion.values.extend(surface.displacements(&field));
        motion.absorption.extend(surface.absorption(&shapes, &field));
    }
    motion
}

fn compare(model: &Model, coarse: &Motion, fine: &Motion, tolerance: Tolerance) -> Solution {
    let positions = model.points.len();
    let (mut values, mut absorption) = (Vec::with_capacity(fine.values.len()), Vec::new());
    let rows = coarse.values.chunks(positions).zip(fine.values.chunks(positions));
    for (index, (before, after)) in rows.enumerate() {
        let changes = || before.iter().zip(after).map(|(&a, &b)| distance(a, b));
        let peak = after.iter().fold(1.0, |peak, &value| length(value).max(peak));
        let beams = rays::trace(model, model.sources[index]);
        let rounding = rounding(model, fine.degree) + rays::rounding(model, &beams);
        let floor = SHARED_ERROR * changes().fold(0.0, f64::max) + rounding * peak;
        values.extend(changes().zip(after).map(|(change, &u)| Estimate::new(u, change + floor)));
        let power = fine.absorption[index];
        let floor = model.width(floor * peak * model.farthest().max(model.radius).max(1.0));
        absorption.push(Estimate::new(power, (power - coarse.absorption[index]).abs() + floor));
    }
    Solution { positions, values, absorption, tolerance }
}

/// The rounding that two meshes may share, relative to the motion. That of the stiffest modulus
/// resists a rigid shift, which only the softer shear modulus, its own or the ground's, should do.
fn rounding(model: &Model, degree: usize) -> f64 {
    let stiffness = |medium: Medium| {
        (medium.lambda + 2.0 * medium.mu).norm() / medium.mu.norm().min(model.ground.mu.norm())
    };
    let contrast = model.sediment.map_or(0.0, stiffness).max(stiffness(model.ground));
    f64::EPSILON * degree.pow(3) as f64 * contrast
}
