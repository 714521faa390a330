//! The workload's 344 geometries, in yardsticks.

use std::fs;

use anyhow::{Context, Result, ensure};

use crate::bench::{Row, best_of};
use crate::workspace_path;

pub fn run() -> Result<Vec<Row>> {
    let folder = workspace_path("fixtures/workloads");
    let problem = fs::read_to_string(folder.join("wedge-sie.toml"))?;
    let (seconds, table) = best_of(3, || scatter::solve(&problem, &folder));
    let table = table?;
    ensure!(table.row_count() == 344 && table.met_tolerance(), "the tolerance is missed");
    let finer = scatter::solve(&problem.replace("1e-4", "1e-6"), &folder)?;
    for name in ["reflection", "transmission", "stoneley"] {
        let [got, want] = [&table, &finer].map(|table| table.complex_column(name).context(name));
        let within = got?.iter().zip(want?).all(|(got, want)| (got - want).norm() <= 1e-4);
        ensure!(within, "`{name}` errs by more than 1e-4");
    }
    Ok(vec![Row::in_yardsticks("wedge-sie", seconds, 14.0)?])
}
