//! Solves one random problem by every route, and counts how `error` fared.

use std::panic::catch_unwind;
use std::path::Path;
use std::sync::mpsc;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, ensure};
use num_complex::Complex64;
use scatter::{Error, Table};

use super::draw::{Draw, Reader, Rows, column};

/// A run that takes longer counts as a hang.
const PATIENCE: Duration = Duration::from_secs(300);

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

struct Run {
    text: String,
    tolerance: f64,
    is_second: bool,
    is_warned: bool,
    rows: Rows,
}

impl Tally {
    /// The data files go to `folder`. A fault's message ends with the problem file.
    pub fn compare(&mut self, draw: &Draw, folder: &Path) -> Result<()> {
        for (name, content) in &draw.files {
            std::fs::create_dir_all(folder)?;
            std::fs::write(folder.join(name), content)?;
        }
        let runs = self.solve_all(draw, folder)?;
        let exact: Option<Rows> = (draw.exact.as_ref())
            .map(|exact| exact.iter().map(|&x| (x, 4.0 * f64::EPSILON * x.norm())).collect());
        let best = if exact.is_some() { None } else { most_accurate(&runs) };
        let Some(truth) = exact.as_ref().or(best.map(|run| &run.rows)) else { return Ok(()) };
        let peak = truth.iter().map(|row| row.0.norm()).fold(draw.scale, f64::max);
        for run in runs.iter().filter(|&run| best.is_none_or(|best| !std::ptr::eq(run, best))) {
            let Run { text, tolerance, is_second, is_warned, rows } = run;
            self.independent += usize::from(*is_second || best.is_none_or(|best| best.is_second));
            let allowed = |want: Complex64| {
                tolerance * if draw.lists_roots { want.norm().max(draw.scale) } else { peak }
            };
            let nearest = draw.lists_roots.then(|| nearest(rows, truth, *is_warned)).flatten();
            let verdict = self.judge(rows, nearest.as_ref().unwrap_or(truth), allowed, *is_warned);
            verdict.map_err(|fault| {
                let other = best.map(|best| format!("\nThe truth was taken from:\n{}", best.text));
                anyhow!(
                    "{}{}",
                    with_file(fault, text),
                    other.unwrap_or_default().replace('\n', "\n# ")
                )
            })?;
        }
        Ok(())
    }

    /// The runs that are not refused, with the tightest first; none if that is refused.
    fn solve_all(&mut self, draw: &Draw, folder: &Path) -> Result<Vec<Run>> {
        let (&tightest, looser) = draw.tolerances.split_last().context("no tolerance")?;
        let own = [&tightest].into_iter().chain(looser).map(|&it| (&draw.text, it, false, None));
        let seconds = draw.seconds.iter().map(|(text, read)| (text, tightest, true, read.as_ref()));
        let mut runs = Vec::new();
        for (text, tolerance, is_second, read) in own.chain(seconds) {
            let text = format!("tolerance = {tolerance:e}\n{text}");
            let Some(table) = solve(&text, folder).map_err(|fault| with_file(fault, &text))? else {
                // A second route may have a narrower range than the first.
                self.is_refused |= !is_second;
                if runs.is_empty() {
                    break;
                }
                continue;
            };
            let rows = rows(&table, draw.column, read).map_err(|fault| with_file(fault, &text))?;
            let is_warned = !table.warnings().is_empty();
            runs.push(Run { text, tolerance, is_second, is_warned, rows });
        }
        Ok(runs)
    }

    fn judge(
        &mut self,
        rows: &Rows,
        truth: &Rows,
        allowed: impl Fn(Complex64) -> f64,
        is_warned: bool,
    ) -> Result<()> {
        let (count, wanted) = (rows.len(), truth.len());
        ensure!(count == wanted, "it has {count} rows, and the truth {wanted}");
        let (mut worst, mut is_too_far) = (0.0_f64, false);
        for ((value, error), (want, margin)) in rows.iter().zip(truth) {
            ensure!(value.is_nan() == want.is_nan(), "a cell is empty in one solution only");
            let miss = (value - want).norm();
            if miss > 0.0 {
                worst = worst.max(miss / (error + margin));
                is_too_far |= miss - margin > allowed(*want);
            }
        }
        let passed = [worst > 1.0, worst > 10.0, !is_warned && is_too_far];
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

/// The first run, unless a second route claims a smaller error without a warning.
fn most_accurate(runs: &[Run]) -> Option<&Run> {
    let error = |run: &Run| run.rows.iter().map(|row| row.1).fold(0.0, f64::max);
    let seconds = runs.iter().filter(|run| run.is_second && !run.is_warned);
    runs.first().into_iter().chain(seconds).min_by(|a, b| error(a).total_cmp(&error(b)))
}

fn with_file(fault: anyhow::Error, text: &str) -> anyhow::Error {
    anyhow!("{}\n{text}", format!("{fault:#}").replace('\n', " "))
}

/// The table, or none if the problem is refused.
fn solve(text: &str, folder: &Path) -> Result<Option<Table>> {
    let ((sender, receiver), text, folder) = (mpsc::channel(), text.to_owned(), folder.to_owned());
    // With threads of its own, a run does not wait behind a long one.
    let pool = rayon::ThreadPoolBuilder::new().build()?;
    pool.spawn(move || drop(sender.send(catch_unwind(|| scatter::solve(&text, &folder)))));
    match receiver.recv_timeout(PATIENCE).context("it hangs")?.map_err(|_| anyhow!("it panics"))? {
        Ok(table) => Ok(Some(table)),
        Err(Error::Refused(_)) => Ok(None),
        Err(error) => Err(error.into()),
    }
}

/// The true root for each row, or none if their numbers differ and may not. Each serves once,
/// unless the run has warned.
fn nearest(rows: &Rows, truth: &Rows, is_warned: bool) -> Option<Rows> {
    let mut left = truth.clone();
    let take = |(value, _): &(Complex64, f64)| {
        let distance = |index: &usize| (left[*index].0 - value).norm();
        let index = (0..left.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        Some(if is_warned { left[index] } else { left.swap_remove(index) })
    };
    (is_warned || rows.len() == truth.len()).then(|| rows.iter().map(take).collect())?
}

fn rows(table: &Table, name: &str, read: Option<&Reader>) -> Result<Rows> {
    let rows = read.map_or_else(|| column(table, name), |read| read(table));
    let rows = rows.context("a column is missing")?;
    let is_sound =
        |(value, error): &(Complex64, f64)| value.is_nan() || (value.is_finite() && *error >= 0.0);
    ensure!(rows.iter().all(is_sound), "a value is infinite, or has no error");
    Ok(rows)
}
