//! The fit against harminv, and its growth with the record's length.

use std::f64::consts::TAU;
use std::fs::{self, File};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use prony::{FitOptions, Signal};

use crate::bench::{Row, best_of};
use crate::workspace_path;

/// harminv is at its best with this many windows, of this many basis functions each.
const WINDOWS: u32 = 40;
const BAND: [f64; 2] = [20.0, 6200.0];

pub fn run() -> Result<Vec<Row>> {
    let (short, long) = (long_record(2.5)?, long_record(10.0)?);
    Ok(vec![
        Row::new("prony", workload()?, "harminv over 40 windows", harminv()?).with_target(10.0),
        Row::new("prony: 200 modes in 10 s of sound", long, "4 × those in 2.5 s", 4.0 * short),
    ])
}

/// Our time from the file to the table, which must hold the 150 modes and no other.
fn workload() -> Result<f64> {
    let folder = workspace_path("fixtures/workloads");
    let problem = fs::read_to_string(folder.join("prony.toml"))?;
    let (seconds, table) = best_of(7, || scatter::solve(&problem, &folder));
    let (table, answer) = (table?, fs::read_to_string(folder.join("prony.csv"))?);
    let rows: Vec<&str> = answer.lines().filter(|line| !line.starts_with('#')).skip(1).collect();
    ensure!(table.row_count() == rows.len(), "{} modes, not {}", table.row_count(), rows.len());
    for (column, (name, absolute, relative)) in
        [("frequency", 0.7, 0.0), ("decay_rate", 5.0, 0.0), ("amplitude", 0.0, 0.2)]
            .into_iter()
            .enumerate()
    {
        for (got, row) in table.column(name).context(name)?.iter().zip(&rows) {
            let want: f64 = row.split(',').nth(column).context(name)?.parse()?;
            ensure!((got - want).abs() <= absolute + relative * want, "{name} {got}, not {want}");
        }
    }
    Ok(seconds)
}

fn harminv() -> Result<f64> {
    let sound = hound::WavReader::open(workspace_path("fixtures/workloads/prony.signal.wav"))?;
    let interval = 1.0 / f64::from(sound.spec().sample_rate);
    let line = |sample: hound::Result<i16>| Ok(format!("{}\n", f64::from(sample?) / 32768.0));
    let text = sound.into_samples().map(line).collect::<Result<String>>()?;
    fs::create_dir_all(workspace_path("target/peers"))?;
    let input = workspace_path("target/peers/harminv.txt");
    fs::write(&input, text)?;
    let edge = |j: u32| BAND[0] + (BAND[1] - BAND[0]) * f64::from(j) / f64::from(WINDOWS);
    let (seconds, output) = best_of(3, || {
        Command::new("harminv")
            .args(["-F", "-f", &WINDOWS.to_string(), "-t", &interval.to_string()])
            .args((0..WINDOWS).map(|j| format!("{}-{}", edge(j), edge(j + 1))))
            .envs([("OPENBLAS_NUM_THREADS", "1"), ("OMP_NUM_THREADS", "1")])
            .stdin(File::open(&input)?)
            .output()
    });
    let output = output.context("cannot run harminv; install it by `apt-get install harminv`")?;
    let rows = String::from_utf8_lossy(&output.stdout).lines().count().saturating_sub(1);
    ensure!(output.status.success() && rows > 0, "harminv found nothing");
    eprintln!("harminv lists {rows} rows for the 150 modes");
    Ok(seconds)
}

/// The time to fit 200 modes in noisy sound at 48 kHz, each of which lasts through much of it.
fn long_record(duration: f64) -> Result<f64> {
    const RATE: f64 = 48_000.0;
    let mut random = fastrand::Rng::with_seed(1);
    let mut samples: Vec<f64> =
        (0..(duration * RATE) as usize).map(|_| 3e-4 * (random.f64() - 0.5)).collect();
    let frequencies: Vec<f64> =
        (0..200).map(|j| 100.0 * (f64::from(j) + 0.5 + 0.9 * random.f64())).collect();
    for frequency in &frequencies {
        let rate =
            num_complex::Complex64::new(-(1.0 + 9.0 * random.f64()) / duration, TAU * frequency);
        let ratio = (rate / RATE).exp();
        let mut wave =
            num_complex::Complex64::from_polar(0.001 + 0.01 * random.f64(), TAU * random.f64());
        for sample in &mut samples {
            (*sample, wave) = (*sample + wave.re, wave * ratio);
        }
    }
    let signal = Signal::real(&samples, RATE)?;
    let (seconds, fit) = best_of(2, || signal.fit(&FitOptions::default()));
    let fit = fit?;
    let found = fit.modes().iter().map(|mode| mode.frequency);
    let right =
        found.zip(&frequencies).all(|(got, want)| (got.value - want).abs() < 6.0 * got.error);
    ensure!(right && fit.modes().len() == 200, "the 200 modes of {duration} s were not found");
    Ok(seconds)
}
