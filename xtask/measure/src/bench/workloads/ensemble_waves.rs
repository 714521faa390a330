//! The workload's roots and one reflection coefficient, in yardsticks.

use std::f64::consts::TAU;
use std::fs;

use anyhow::{Result, ensure};
use ensemble_waves::{Fluid, Method, Problem, Species, Tolerance};

use crate::bench::{Row, best_of};
use crate::workspace_path;

pub fn run() -> Result<Vec<Row>> {
    Ok(vec![
        Row::in_yardsticks("ensemble-waves", roots()?, 0.6)?,
        Row::in_yardsticks("ensemble-waves: reflection at ka = 1.2", reflection()?, 1.0)?,
    ])
}

fn roots() -> Result<f64> {
    let folder = workspace_path("fixtures/workloads");
    let problem = fs::read_to_string(folder.join("ensemble-waves.toml"))?;
    let (seconds, table) = best_of(15, || scatter::solve(&problem, &folder));
    let table = table?;
    ensure!(table.row_count() == 147, "{} roots, not 147", table.row_count());
    ensure!(table.met_tolerance(), "the roots miss their tolerance");
    Ok(seconds)
}

/// The strong scatterers at 25% and 0.4 rad, where no symmetry helps.
fn reflection() -> Result<f64> {
    let species = Species::fluid(1.0, 0.25, Fluid::new(0.5, 0.5 * TAU)?)?;
    let problem = Problem::circles(Fluid::new(1.0, TAU)?, [species])?;
    let tolerance = Tolerance::new(1e-10)?;
    let (seconds, solution) = best_of(15, || problem.solve(1.2, 0.4, tolerance));
    let solution = solution?;
    let want = problem.with_method(Method::Discrete).solve(1.2, 0.4, tolerance)?.reflection().value;
    let error = (solution.reflection().value - want).norm();
    ensure!(
        solution.met_tolerance() && tolerance.is_met(error, want.norm()),
        "R errs by {error:e}"
    );
    Ok(seconds)
}
