//! The calibration sphere beside NumPy and echoSMs, and three nested shells beside the yardstick.

use std::f64::consts::PI;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use multilayer_sphere::{Complex64, Fluid, Layer, Problem, Solid};

use crate::bench::{Python, Row, best_of, command_line, on_threads};
use crate::workspace_path;

const SCRIPT: &str = "sphere_series.py";
const NUMPY: &str = "NumPy and SciPy series";

pub fn run() -> Result<Vec<Row>> {
    let python = Python::with(&["numpy", "scipy", "echosms"])?;
    let mut rows = library(&python)?;
    rows.extend(whole_command(&python)?);
    rows.extend(shells()?);
    Ok(rows)
}

fn peer(python: &Python, name: &str, problem: &Path) -> Result<(f64, Vec<f64>)> {
    let printed = python.numbers(SCRIPT, &[name, &problem.to_string_lossy()])?;
    let (&seconds, values) = printed.split_first().context("the peer printed nothing")?;
    Ok((seconds, values.to_vec()))
}

/// Holds each of our amplitudes to the peer's.
fn compare(ours: &[Complex64], parts: &[f64], bound: f64) -> Result<()> {
    ensure!(parts.len() == 2 * ours.len(), "the peer printed {} numbers", parts.len());
    for (ours, parts) in ours.iter().zip(parts.chunks(2)) {
        let theirs = Complex64::new(parts[0], parts[1]);
        ensure!(
            (ours - theirs).norm() < bound * theirs.norm(),
            "we have {ours}, and NumPy {theirs}"
        );
    }
    Ok(())
}

fn library(python: &Python) -> Result<Vec<Row>> {
    let workload = workspace_path("fixtures/workloads/multilayer-sphere.toml");
    let frequencies: Vec<f64> = (0..777).map(|step| 12e3 + 500.0 * f64::from(step)).collect();
    let (seconds, echoes) = best_of(500, || {
        let ball = Layer::solid(0.01905, Solid::new(14900.0, 6853.0, 4171.0)?)?;
        Problem::new(Fluid::new(1026.8, 1477.3)?, [ball])?.far_field_sweep(&frequencies, PI)
    });
    let echoes: Vec<Complex64> = echoes?.iter().map(|echo| echo.value).collect();
    let (numpy, parts) = peer(python, "numpy", &workload)?;
    compare(&echoes, &parts, 1e-11)?;
    let (echosms, levels) = peer(python, "echosms", &workload)?;
    for (echo, level) in echoes.iter().zip(levels) {
        let ours = 20.0 * echo.norm().log10();
        ensure!((ours - level).abs() < 1e-6, "we have {ours} dB, and echoSMs {level} dB");
    }
    let name = "multilayer-sphere library on 777 frequencies";
    Ok(vec![
        Row::new(name, seconds, NUMPY, numpy).with_target(100.0),
        Row::new(name, seconds, "echoSMs ESModel", echosms),
    ])
}

fn whole_command(python: &Python) -> Result<Vec<Row>> {
    let text =
        std::fs::read_to_string(workspace_path("fixtures/workloads/multilayer-sphere.toml"))?;
    let folder = tempfile::tempdir()?;
    let (problem, output) = (folder.path().join("sweep.toml"), folder.path().join("sweep.csv"));
    std::fs::write(&problem, text.replace("count = 777", "count = 77700"))?;
    let program = command_line()?;
    let (seconds, status) = best_of(15, || {
        let csv = std::fs::File::create(&output)?;
        Command::new(&program).args(["run", "--threads", "1"]).arg(&problem).stdout(csv).status()
    });
    ensure!(status?.success(), "scatter run failed");
    let mut echoes = Vec::new();
    for record in csv::Reader::from_path(&output)?.into_records() {
        let record = record?;
        echoes.push(Complex64::new(record[1].parse()?, record[2].parse()?));
    }
    let (numpy, parts) = peer(python, "numpy", &problem)?;
    // So fine a sweep meets nulls and sharp resonances, where the last bit of the frequency counts.
    compare(&echoes, &parts, 1e-9)?;
    let name = "multilayer-sphere command with CSV on 77700 frequencies";
    Ok(vec![Row::new(name, seconds, NUMPY, numpy).with_target(60.0)])
}

fn shells() -> Result<Vec<Row>> {
    let folder = workspace_path("fixtures/workloads");
    let text = std::fs::read_to_string(folder.join("multilayer-sphere-shells.toml"))?;
    let time = |threads| on_threads(threads, || best_of(15, || scatter::solve(&text, &folder)));
    let ((one, table), (two, _)) = (time(1)?, time(2)?);
    let table = table?;
    let frequencies = table.column("frequency").context("no frequencies")?;
    let echoes = table.complex_column("far_field").context("no far field")?;

    let answer = workspace_path("fixtures/multilayer-sphere/s135-backscatter.csv");
    let mut compared = 0;
    for record in csv::ReaderBuilder::new().comment(Some(b'#')).from_path(answer)?.into_records() {
        let record = record?;
        let (frequency, want) =
            (record[0].parse::<f64>()?, Complex64::new(record[1].parse()?, record[2].parse()?));
        if let Some(row) = frequencies.iter().position(|&own| own == frequency) {
            let got = echoes[row];
            ensure!(
                (got - want).norm() < 1e-10 * want.norm(),
                "at {frequency} Hz {got} is not {want}"
            );
            compared += 1;
        }
    }
    ensure!(compared > 0, "the workload shares no frequency with its reference case");
    Ok(vec![
        Row::in_yardsticks("multilayer-sphere-shells", one, 1.0)?,
        Row::new("multilayer-sphere-shells on two threads", two, "one thread", one)
            .with_target(1.7),
    ])
}
