//! The field round a slow cone at 15 frequencies, in yardsticks.

use std::fs;

use anyhow::{Context, Result, ensure};

use crate::bench::{Row, best_of};
use crate::workspace_path;

pub fn run() -> Result<Vec<Row>> {
    let folder = workspace_path("fixtures/workloads");
    let problem = fs::read_to_string(folder.join("cone-sie.toml"))?;
    let (seconds, table) = best_of(7, || scatter::solve(&problem, &folder));
    let table = table?;
    ensure!(table.met_tolerance(), "the field misses its tolerance");

    let finer = problem.replace("tolerance = 1e-6", "tolerance = 1e-10");
    ensure!(finer != problem, "the workload's tolerance has changed");
    let [got, want] =
        [table, scatter::solve(&finer, &folder)?].map(|t| t.complex_column("pressure"));
    let (got, want) = got.zip(want).context("there is no pressure")?;
    for (got, want) in got.chunks(got.len() / 15).zip(want.chunks(want.len() / 15)) {
        let peak = want.iter().map(|p| p.norm()).fold(0.0, f64::max);
        let agree = got.iter().zip(want).all(|(a, b)| (a - b).norm() <= 1e-6 * peak);
        ensure!(agree, "the field differs from a finer one by more than its tolerance");
    }
    Ok(vec![Row::in_yardsticks("cone-sie", seconds, 5.8)?])
}
