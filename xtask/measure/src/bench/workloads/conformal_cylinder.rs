//! Backscatter from the soft clover, beside the yardstick.

use anyhow::{Context, Result, ensure};

use crate::bench::{Row, best_of};
use crate::workspace_path;

pub fn run() -> Result<Vec<Row>> {
    let folder = workspace_path("fixtures/workloads");
    let text = std::fs::read_to_string(folder.join("conformal-cylinder.toml"))?;
    let (seconds, table) = best_of(7, || scatter::solve(&text, &folder));
    let table = table?;
    ensure!(table.met_tolerance(), "the workload missed its tolerance");
    let finer = scatter::solve(&text.replace("1e-10", "1e-13"), &folder)?;
    let [ours, finer] =
        [table, finer].map(|table| table.complex_column("far_field").context("no far field"));
    for (ours, finer) in ours?.chunks(60).zip(finer?.chunks(60)) {
        let peak = finer.iter().map(|value| value.norm()).fold(0.0, f64::max);
        ensure!(
            ours.iter().zip(finer).all(|(a, b)| (a - b).norm() < 1e-10 * peak),
            "a finer mesh disagrees"
        );
    }
    Ok(vec![Row::in_yardsticks("conformal-cylinder", seconds, 3.4)?])
}
