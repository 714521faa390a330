//! The full sea of 6.3 million wedges, and how its cost grows.

use std::fs;

use anyhow::{Result, ensure};
use td_wedge::{Assemblage, Grid, Sampling, Sea, Surface, Tolerance, Track};

use crate::bench::{Row, best_of, on_threads};
use crate::workspace_path;

pub fn run() -> Result<Vec<Row>> {
    let folder = workspace_path("fixtures/workloads");
    let file = fs::read_to_string(folder.join("td-wedge.toml"))?;
    let (seconds, table) = best_of(1, || scatter::solve(&file, &folder));
    let table = table?;
    ensure!(table.met_tolerance(), "the workload missed its tolerance");

    let (full, quarter) = (sea(1024)?, sea(512)?);
    let sampling = Sampling::new(5120.0, [13.18, 13.49])?;
    let (loose, tight) = (Tolerance::new(1e-4)?, Tolerance::new(1e-8)?);
    let finer = full.impulse_response(0.0, &sampling, tight)?.samples;
    let peak = finer.values().iter().fold(0.0, |peak, sample| sample.value.abs().max(peak));
    let pairs = table.column("pressure").unwrap_or_default().iter().zip(finer.values());
    let worst = pairs.fold(0.0, |worst, (got, want)| (got - want.value).abs().max(worst));
    ensure!(peak > 0.0 && worst <= 1e-4 * peak, "the first ping is out by {:e}", worst / peak);

    let ping = |sea: &Assemblage| best_of(5, || sea.impulse_response(0.0, &sampling, loose));
    let ((one, alone), (two, shared)) = (ping(&full), on_threads(2, || ping(&full))?);
    ensure!(alone? == shared?, "the echo depends on the number of threads");
    Ok(vec![
        Row::in_yardsticks("td-wedge", seconds, 285.0)?,
        Row::new("td-wedge: a ping on two threads", two, "on one", one).with_target(1.8),
        Row::new("td-wedge: a ping", one, "4 × a quarter of the cells", 4.0 * ping(&quarter).0),
        Row::new("td-wedge: 81 pings", seconds, "81 × one ping", 81.0 * one),
    ])
}

/// The workload's sea, or a piece of it with the same cells.
fn sea(cells: usize) -> Result<Assemblage> {
    let grid = Grid::new([251.3 * cells as f64 / 1024.0; 2], [cells; 2])?;
    let sonar = Track::new([-8660.254, 0.0, -5000.0], [0.0; 3])?;
    Ok(Assemblage::new(Surface::sea(grid, Sea::new(5.434, 0.0, 1)?), 1500.0, sonar, sonar)?)
}
