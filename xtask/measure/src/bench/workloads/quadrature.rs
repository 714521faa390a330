//! A Gauss–Legendre rule of 10,000 nodes, beside the `gauss-quad` crate.

use std::hint::black_box;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use quadrature::Rule;

use crate::bench::{Row, best_of};
use crate::workspace_path;

const NODES: usize = 10_000;
const RUNS: usize = 2000;

pub fn run() -> Result<Vec<Row>> {
    let printed = peer()?;
    let (&peer_seconds, pairs) = printed.split_first().context("the peer printed nothing")?;
    let (seconds, rule) = best_of(RUNS, || Rule::gauss_legendre(black_box(NODES)));
    ensure!(pairs.len() == 2 * NODES, "the peer printed {} numbers", pairs.len());
    for ((node, weight), pair) in rule?.iter().zip(pairs.chunks(2)) {
        let agrees = (node - pair[0]).abs() < 1e-15 && (weight / pair[1] - 1.0).abs() < 1e-14;
        ensure!(agrees, "we have ({node:e}, {weight:e}), and gauss-quad has {pair:?}");
    }
    let name = "quadrature Gauss-Legendre rule of 10000 nodes";
    Ok(vec![Row::new(name, seconds, "gauss-quad", peer_seconds).with_target(2.0)])
}

/// The peer's time, then its nodes and weights by turns.
fn peer() -> Result<Vec<f64>> {
    let output = Command::new(env!("CARGO"))
        .args(["run", "--quiet", "--release", "--locked", "--manifest-path"])
        .arg(workspace_path("xtask/peers/gauss-quad/Cargo.toml"))
        .arg("--target-dir")
        .arg(workspace_path("target/rust-peers"))
        .args(["--", &NODES.to_string(), &RUNS.to_string()])
        .stderr(Stdio::inherit())
        .output()
        .context("cannot start cargo")?;
    ensure!(output.status.success(), "the gauss-quad peer ended with {}", output.status);
    Ok(String::from_utf8(output.stdout)?
        .split_whitespace()
        .map(str::parse)
        .collect::<Result<_, _>>()?)
}
