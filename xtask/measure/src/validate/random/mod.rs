//! `validate --random`: whether `error` tells the truth on problems that nobody chose.
//!
//! Each problem is solved at several tolerances, and by a second route where there is one. The
//! tightest solution stands for the truth, with its own error as a margin.

mod dice;
mod problems;

use std::panic::catch_unwind;
use std::path::Path;
use std::sync::mpsc;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail, ensure};
use num_complex::Complex64;
use rayon::prelude::*;
use scatter::{Error, Table};

use self::dice::Dice;

/// A run that takes longer counts as a hang.
const PATIENCE: Duration = Duration::from_secs(300);

/// A problem file without its tolerance.
pub struct Draw {
    text: String,
    /// The main column.
    column: &'static str,
    /// From the loosest to the tightest.
    tolerances: &'static [f64],
    /// The same problem by another route, which is solved at the tightest.
    second: Option<String>,
}

#[derive(Default)]
struct Tally {
    refused: usize,
    /// Runs that were compared, those that warned, and those whose true error passed `error`, ten
    /// times `error`, and the tolerance without a warning.
    runs: usize,
    warned: usize,
    passed: [usize; 3],
    worst: f64,
    failures: Vec<String>,
}

/// Draws `count` problems for each of the `names`d solvers, or for all, and tells whether none failed.
pub fn run(names: &[String], count: usize, seed: u64) -> Result<bool> {
    let known: Vec<&str> = problems::ALL.iter().map(|solver| solver.0).collect();
    for name in names {
        ensure!(known.contains(&name.as_str()), "`{name}` is none of {}", known.join(", "));
    }
    println!(
        "| solver | problems | refused | runs compared | warned | above `error` | above 10 × `error` | above the tolerance, unwarned | worst over `error` |"
    );
    println!("|{}", " --- |".repeat(9));
    let mut failures = Vec::new();
    for &(name, draw) in problems::ALL
        .iter()
        .filter(|solver| names.is_empty() || names.iter().any(|name| name == solver.0))
    {
        let trial = |index: usize| {
            let mut tally = Tally::default();
            let draw = draw(&mut Dice::new(seed, index as u64));
            if let Err(fault) = tally.compare(&draw) {
                tally.failures.push(format!("# {name}, problem {index} of seed {seed}: {fault:#}"));
            }
            tally
        };
        // These threads only wait, so they are not the ones that solve.
        let pool = rayon::ThreadPoolBuilder::new().build()?;
        let tallies: Vec<Tally> =
            pool.install(|| (0..count).into_par_iter().with_max_len(1).map(trial).collect());
        let sum = |part: &dyn Fn(&Tally) -> usize| tallies.iter().map(part).sum::<usize>();
        let [once, tenfold, unwarned] = [0, 1, 2].map(|kind| sum(&|tally| tally.passed[kind]));
        let worst = tallies.iter().map(|tally| tally.worst).fold(0.0, f64::max);
        let (refused, runs, warned) = (sum(&|t| t.refused), sum(&|t| t.runs), sum(&|t| t.warned));
        println!(
            "| {name} | {count} | {refused} | {runs} | {warned} | {once} | {tenfold} | {unwarned} | {worst:.2} |"
        );
        if runs == 0 {
            failures.push(format!("# {name}: nothing was compared"));
        }
        failures.extend(tallies.into_iter().flat_map(|tally| tally.failures));
    }
    failures.iter().for_each(|failure| println!("\n{failure}"));
    Ok(failures.is_empty())
}

/// The table, or none if the problem is refused.
fn solve(text: &str) -> Result<Option<Table>> {
    let ((sender, receiver), owned) = (mpsc::channel(), text.to_owned());
    std::thread::spawn(move || {
        sender.send(catch_unwind(|| scatter::solve(&owned, Path::new(".")))).is_ok()
    });
    match receiver.recv_timeout(PATIENCE).context("it hangs")?.map_err(|_| anyhow!("it panics"))? {
        Ok(table) => Ok(Some(table)),
        Err(Error::Refused(_)) => Ok(None),
        Err(error) => Err(error.into()),
    }
}

fn rows(table: &Table, column: &str) -> Result<Vec<(Complex64, f64)>> {
    let values = table.complex_column(column).context("the main column is missing")?;
    Ok(values
        .into_iter()
        .zip(table.column("error").context("no error column")?.iter().copied())
        .collect())
}

impl Tally {
    fn compare(&mut self, draw: &Draw) -> Result<()> {
        let file = |text: &str, tolerance: f64| format!("tolerance = {tolerance:e}\n{text}");
        let with_file = |text: &str, fault: anyhow::Error| {
            anyhow!("{}\n{text}", format!("{fault:#}").replace('\n', " "))
        };
        let (&tightest, looser) = draw.tolerances.split_last().context("no tolerance")?;
        let text = file(&draw.text, tightest);
        let Some(truth) = solve(&text).map_err(|fault| with_file(&text, fault))? else {
            self.refused += 1;
            return Ok(());
        };
        let truth = rows(&truth, draw.column)?;
        let others = looser.iter().map(|&tolerance| (&draw.text, tolerance));
        for (text, tolerance) in others.chain(draw.second.iter().map(|second| (second, tightest))) {
            let text = file(text, tolerance);
            let judged = solve(&text).and_then(|table| {
                table.map_or(Ok(()), |table| self.judge(&table, draw.column, &truth, tolerance))
            });
            judged.map_err(|fault| with_file(&text, fault))?;
        }
        Ok(())
    }

    fn judge(
        &mut self,
        table: &Table,
        column: &str,
        truth: &[(Complex64, f64)],
        tolerance: f64,
    ) -> Result<()> {
        let rows = rows(table, column)?;
        ensure!(
            rows.len() == truth.len(),
            "it has {} rows, and the tightest solution {}",
            rows.len(),
            truth.len()
        );
        let peak = truth.iter().map(|row| row.0.norm()).fold(0.0, f64::max);
        let (mut worst, mut largest) = (0.0_f64, 0.0_f64);
        for ((value, error), (want, margin)) in rows.iter().zip(truth) {
            ensure!(value.is_nan() == want.is_nan(), "a cell is empty in one solution only");
            let miss = (value - want).norm();
            if miss > 0.0 {
                (worst, largest) = (worst.max(miss / (error + margin)), largest.max(miss - margin));
            }
        }
        let is_warned = !table.warnings().is_empty();
        let passed = [worst > 1.0, worst > 10.0, !is_warned && largest > tolerance * peak];
        self.passed
            .iter_mut()
            .zip(passed)
            .for_each(|(count, passed)| *count += usize::from(passed));
        (self.runs, self.warned, self.worst) =
            (self.runs + 1, self.warned + usize::from(is_warned), self.worst.max(worst));
        if passed[1] {
            bail!("the true error is {worst:.1e} times `error`");
        }
        Ok(())
    }
}
