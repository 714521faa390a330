//! Solves one random problem by every route, and counts how `error` fared.

use std::panic::catch_unwind;
use std::path::Path;
use std::sync::mpsc;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, ensure};
use num_complex::Complex64;
use scatter::{Error, Table};

use super::draw::Draw;

/// A run that takes longer counts as a hang.
const PATIENCE: Duration = Duration::from_secs(300);

/// Values of the main column with their errors.
type Rows = Vec<(Complex64, f64)>;

#[derive(Default)]
pub struct Tally {
    pub is_refused: bool,
    /// Runs that were compared, those of them by a second route or against a closed form, and those
    /// that warned.
    pub runs: usize,
    pub independent: usize,
    pub warned: usize,
    /// Runs whose true error passed `error`, ten times `error`, and the tolerance without a warning.
    pub passed: [usize; 3],
    pub worst: f64,
}

impl Tally {
    /// The data files go to `folder`. A fault's message ends with the problem file.
    pub fn compare(&mut self, draw: &Draw, folder: &Path) -> Result<()> {
        for (name, content) in &draw.files {
            std::fs::create_dir_all(folder)?;
            std::fs::write(folder.join(name), content)?;
        }
        let (&tightest, looser) = draw.tolerances.split_last().context("no tolerance")?;
        let mut truth: Option<Rows> = draw
            .exact
            .as_ref()
            .map(|exact| exact.iter().map(|&x| (x, 4.0 * f64::EPSILON * x.norm())).collect());
        let own = [&tightest].into_iter().chain(looser).map(|&it| (&draw.text, it, false));
        let seconds = draw.seconds.iter().map(|text| (text, tightest, true));
        for (text, tolerance, is_second) in own.chain(seconds) {
            let text = format!("tolerance = {tolerance:e}\n{text}");
            let with_file = |fault: anyhow::Error| {
                anyhow!("{}\n{text}", format!("{fault:#}").replace('\n', " "))
            };
            let Some(table) = solve(&text, folder).map_err(with_file)? else {
                // A second route may have a narrower range than the first.
                self.is_refused |= !is_second;
                if truth.is_none() {
                    return Ok(());
                }
                continue;
            };
            let rows = rows(&table, draw.column).map_err(with_file)?;
            let Some(truth) = &truth else {
                truth = Some(rows);
                continue;
            };
            let peak = truth.iter().map(|row| row.0.norm()).fold(draw.scale, f64::max);
            let is_warned = !table.warnings().is_empty();
            self.independent += usize::from(is_second || draw.exact.is_some());
            self.judge(&rows, truth, tolerance * peak, is_warned).map_err(with_file)?;
        }
        Ok(())
    }

    fn judge(&mut self, rows: &Rows, truth: &Rows, allowed: f64, is_warned: bool) -> Result<()> {
        let (count, wanted) = (rows.len(), truth.len());
        ensure!(count == wanted, "it has {count} rows, and the truth {wanted}");
        let (mut worst, mut largest) = (0.0_f64, 0.0_f64);
        for ((value, error), (want, margin)) in rows.iter().zip(truth) {
            ensure!(value.is_nan() == want.is_nan(), "a cell is empty in one solution only");
            let miss = (value - want).norm();
            if miss > 0.0 {
                (worst, largest) = (worst.max(miss / (error + margin)), largest.max(miss - margin));
            }
        }
        let passed = [worst > 1.0, worst > 10.0, !is_warned && largest > allowed];
        for (count, passed) in self.passed.iter_mut().zip(passed) {
            *count += usize::from(passed);
        }
        self.runs += 1;
        self.warned += usize::from(is_warned);
        self.worst = self.worst.max(worst);
        ensure!(!passed[1], "the true error is {worst:.1e} times `error`");
        Ok(())
    }
}

/// The table, or none if the problem is refused.
fn solve(text: &str, folder: &Path) -> Result<Option<Table>> {
    let ((sender, receiver), text, folder) = (mpsc::channel(), text.to_owned(), folder.to_owned());
    std::thread::spawn(move || {
        sender.send(catch_unwind(|| scatter::solve(&text, &folder))).is_ok()
    });
    match receiver.recv_timeout(PATIENCE).context("it hangs")?.map_err(|_| anyhow!("it panics"))? {
        Ok(table) => Ok(Some(table)),
        Err(Error::Refused(_)) => Ok(None),
        Err(error) => Err(error.into()),
    }
}

fn rows(table: &Table, column: &str) -> Result<Rows> {
    let values = table.complex_column(column).context("the main column is missing")?;
    let errors = table.column("error").context("no error column")?;
    let rows: Rows = values.into_iter().zip(errors.iter().copied()).collect();
    let is_sound =
        |(value, error): &(Complex64, f64)| value.is_nan() || (value.is_finite() && *error >= 0.0);
    ensure!(rows.iter().all(is_sound), "a value is infinite, or has no error");
    Ok(rows)
}
