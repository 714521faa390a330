//! The rigid spheroid of Jech and others beside echoSMs.

use anyhow::{Context, Result, ensure};

use crate::bench::{Python, Row, best_of};
use crate::workspace_path;

pub fn run() -> Result<Vec<Row>> {
    let folder = workspace_path("fixtures/workloads");
    let path = folder.join("bem-axisym.toml");
    let problem = std::fs::read_to_string(&path)?;
    let python = Python::with(&["echosms"])?;
    let printed = python.numbers("spheroid_echosms.py", &[&path.to_string_lossy()])?;
    let (&peer_seconds, levels) = printed.split_first().context("the peer printed nothing")?;
    let (seconds, table) = best_of(40, || scatter::solve(&problem, &folder));
    let (table, finer) = (table?, scatter::solve(&problem.replace("1e-10", "1e-13"), &folder)?);
    let ours = table.complex_column("far_field").context("no far field")?;
    let finer = finer.complex_column("far_field").context("no far field")?;
    ensure!(table.met_tolerance() && levels.len() == ours.len(), "the workload was not solved");
    let peak = ours.iter().map(|f| f.norm()).fold(0.0, f64::max);
    let mut apart = 0.0_f64;
    for ((ours, finer), level) in ours.iter().zip(finer).zip(levels) {
        ensure!((ours - finer).norm() < 1e-10 * peak, "we have {ours}, and {finer} when refined");
        apart = apart.max((ours.norm() - 10f64.powf(level / 20.0)).abs() / peak);
    }
    ensure!(apart < 2e-3, "echoSMs differs by {apart:e} of the peak");
    eprintln!("echoSMs is off by {apart:.0e} of the peak");
    Ok(vec![Row::new("bem-axisym", seconds, "echoSMs PSMSModel", peer_seconds).with_target(20.0)])
}
