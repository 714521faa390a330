//! A rigid ellipsoid's far field to order 10, beside the yardstick.

use anyhow::{Context, Result, ensure};

use crate::bench::{Row, best_of};
use crate::workspace_path;

pub fn run() -> Result<Vec<Row>> {
    let folder = workspace_path("fixtures/workloads");
    let text = std::fs::read_to_string(folder.join("low-frequency.toml"))?;
    let (seconds, table) = best_of(15, || scatter::solve(&text, &folder));
    let table = table?;
    ensure!(table.met_tolerance(), "the workload missed its tolerance");

    // The reference case is the same body, in a few of these directions.
    let column = |name| table.column(name).context("a column is missing");
    let (inputs, values) =
        ([column("order")?, column("theta_deg")?, column("phi_deg")?], column("coefficient")?);
    let answer = workspace_path("fixtures/low-frequency/ellipsoid-rigid-far-field.csv");
    for record in csv::ReaderBuilder::new().comment(Some(b'#')).from_path(answer)?.into_records() {
        let cells: Vec<f64> = record?.iter().filter_map(|cell| cell.parse().ok()).collect();
        let row = (0..values.len()).find(|&row| (0..3).all(|i| inputs[i][row] == cells[i]));
        let got = values[row.context("a direction is missing")?];
        ensure!(
            cells.get(3).is_none_or(|want| (got / want - 1.0).abs() < 1e-8),
            "{got} is not {cells:?}"
        );
    }
    Ok(vec![Row::in_yardsticks("low-frequency", seconds, 10.0)?])
}
