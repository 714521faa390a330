//! Where an adapter puts its rows: in order, in bounded memory, whatever the number of threads.

use num_complex::Complex64;
use rayon::prelude::*;

use crate::failure::Failure;
use crate::job::{Column, headers};
use crate::progress::Progress;

/// A cell with no value. Any other NaN is a solver's fault, and ends the run.
pub const EMPTY: f64 = f64::from_bits(0x7ff8_0000_0000_0e0e);

/// Cells computed between two writes.
const CELLS_AT_ONCE: usize = 1 << 17;

/// Distinct warnings that are shown; a sweep could raise one a row.
const MAX_WARNINGS: usize = 10;

type Receiver<'a> = &'a mut dyn FnMut(&[f64]) -> Result<(), Failure>;

/// Passes rows on to the outputs.
pub struct Sink<'a> {
    names: Vec<String>,
    receive: Receiver<'a>,
    progress: &'a Progress,
    remarks: Remarks,
}

impl<'a> Sink<'a> {
    pub fn new(columns: &[Column], receive: Receiver<'a>, progress: &'a Progress) -> Self {
        let names = headers(columns).into_iter().map(|(name, _)| name).collect();
        Self { names, receive, progress, remarks: Remarks::default() }
    }

    /// Calls `fill` for each index below `count`, on all threads, and writes the rows in the order
    /// of the indices. Each call makes about `rows_each` rows. The progress bar counts the calls.
    pub fn parallel(
        &mut self,
        count: usize,
        rows_each: usize,
        fill: impl Fn(usize, &mut Rows) -> Result<(), Failure> + Sync,
    ) -> Result<(), Failure> {
        let cells_each = rows_each.max(1) * self.names.len();
        let at_once = (CELLS_AT_ONCE / cells_each).max(rayon::current_num_threads());
        let progress = self.progress;
        progress.expect(count);
        for start in (0..count).step_by(at_once) {
            let pieces: Vec<Result<Rows, Failure>> = (start..count.min(start + at_once))
                .into_par_iter()
                .with_max_len(1)
                .map(|index| {
                    let mut rows = Rows::default();
                    rows.cells.reserve(cells_each.min(CELLS_AT_ONCE));
                    fill(index, &mut rows)?;
                    progress.advance();
                    Ok(rows)
                })
                .collect();
            let mut all = Rows::default();
            for piece in pieces {
                let piece = piece?;
                all.cells.extend(piece.cells);
                self.remarks.absorb(piece.remarks);
            }
            self.write(all)?;
        }
        Ok(())
    }

    /// Writes rows that were made in one piece.
    pub fn write(&mut self, rows: Rows) -> Result<(), Failure> {
        let width = self.names.len();
        assert!(rows.cells.len().is_multiple_of(width), "a row does not fit the columns");
        let is_fault = |cell: &f64| cell.is_nan() && cell.to_bits() != EMPTY.to_bits();
        if let Some(at) = rows.cells.iter().position(is_fault) {
            let (name, first) = (&self.names[at % width], rows.cells[at - at % width]);
            let place = format!("{} = {first}", self.names[0]);
            return Err(Failure::failed(format!("`{name}` could not be computed at {place}")));
        }
        self.remarks.absorb(rows.remarks);
        (self.receive)(&rows.cells)
    }

    /// Passes on remarks that belong to no row.
    pub fn remark(&mut self, remarks: Remarks) {
        self.remarks.absorb(remarks);
    }

    /// The progress bar, for work that does not go through [`Self::parallel`].
    pub fn progress(&self) -> &'a Progress {
        self.progress
    }

    pub fn into_remarks(self) -> Remarks {
        self.remarks
    }
}

/// Cells in the order of the columns, row after row, with what is to be said about them.
#[derive(Default)]
pub struct Rows {
    cells: Vec<f64>,
    pub remarks: Remarks,
}

impl Rows {
    pub fn real(&mut self, value: f64) -> &mut Self {
        self.cells.push(value);
        self
    }

    pub fn reals(&mut self, values: &[f64]) -> &mut Self {
        self.cells.extend_from_slice(values);
        self
    }

    pub fn complex(&mut self, value: Complex64) -> &mut Self {
        self.reals(&[value.re, value.im])
    }

    /// Leaves `count` cells empty; a complex value has two.
    pub fn empty(&mut self, count: usize) -> &mut Self {
        self.cells.extend(std::iter::repeat_n(EMPTY, count));
        self
    }
}

/// What the user is told after the table.
#[derive(Debug, Default)]
pub struct Remarks {
    /// Shown unless `--quiet` is set.
    pub notes: Vec<String>,
    warnings: Vec<String>,
    more_warnings: bool,
    /// Where the tolerance was first missed, and how often in all.
    missed: Option<(String, usize)>,
}

impl Remarks {
    /// Adds a warning; the same words are shown once.
    pub fn warn(&mut self, warning: impl Into<String>) {
        let warning = warning.into();
        if self.warnings.contains(&warning) {
        } else if self.warnings.len() < MAX_WARNINGS {
            self.warnings.push(warning);
        } else {
            self.more_warnings = true;
        }
    }

    /// Records whether the tolerance was `met` at a `place`, such as "at 300 Hz".
    pub fn tolerance(&mut self, met: bool, place: impl FnOnce() -> String) {
        if !met {
            self.missed.get_or_insert_with(|| (place(), 0)).1 += 1;
        }
    }

    pub fn met_tolerance(&self) -> bool {
        self.missed.is_none()
    }

    pub fn warnings(&self) -> Vec<String> {
        let missed = self.missed.iter().map(|(place, count)| {
            let others = if *count > 1 {
                format!(" and in {} more cases", count - 1)
            } else {
                String::new()
            };
            format!("the tolerance was not met {place}{others}; `error` gives the accuracy reached")
        });
        let more = self.more_warnings.then(|| "further warnings are left out".to_owned());
        self.warnings.iter().cloned().chain(more).chain(missed).collect()
    }

    fn absorb(&mut self, other: Self) {
        self.notes.extend(other.notes);
        other.warnings.into_iter().for_each(|warning| self.warn(warning));
        self.more_warnings |= other.more_warnings;
        if let Some((place, count)) = other.missed {
            self.missed.get_or_insert((place, 0)).1 += count;
        }
    }
}
