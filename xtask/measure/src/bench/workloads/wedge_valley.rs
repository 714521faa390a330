//! The workload's 16 frequencies, in yardsticks.

use std::fs;

use anyhow::{Context, Result, ensure};

use crate::bench::{Row, best_of};
use crate::workspace_path;

pub fn run() -> Result<Vec<Row>> {
    let folder = workspace_path("fixtures/workloads");
    let problem = fs::read_to_string(folder.join("wedge-valley.toml"))?;
    let (seconds, table) = best_of(5, || scatter::solve(&problem, &folder));
    let table = table?;
    ensure!(table.met_tolerance(), "the workload misses its tolerance");
    let finer = scatter::solve(&problem.replace("tolerance = 1e-6", "tolerance = 1e-8"), &folder)?;
    let peak =
        table.column("amplification").context("no column")?.iter().fold(0.0, |a, &b| b.max(a));
    for name in ["ux", "uz"] {
        let (got, want) =
            table.complex_column(name).zip(finer.complex_column(name)).context(name)?;
        let error = got.iter().zip(want).map(|(a, b)| (a - b).norm()).fold(0.0, f64::max);
        ensure!(
            error > 0.0 && error <= 1e-6 * peak,
            "{name} differs from a finer mesh by {error:e}"
        );
    }
    Ok(vec![Row::in_yardsticks("wedge-valley", seconds, 22.0)?])
}
