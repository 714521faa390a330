//! The flow of a run: file → checked problem → solver → rows → writers.

use crate::failure::Failure;
use crate::input::{Document, Refusal, keys};
use crate::job::Job;
use crate::output::Outputs;
use crate::progress::Progress;
use crate::sink::{Remarks, Sink};
use crate::solvers::{self, Solver};
use crate::table::Table;

/// The most rows that one run may ask for.
const MAX_ROWS: usize = 100_000_000;

/// A problem that has passed every check and is ready to run.
pub struct Problem {
    pub solver: &'static Solver,
    pub job: Job,
}

impl Problem {
    /// Reads `document`, with each `key=value` of `settings` applied to it.
    pub fn read(document: &mut Document, settings: &[String]) -> Result<Self, Failure> {
        document.parse(settings)?;
        let file = document.root();
        let names = solvers::ALL.iter().map(|&solver| (solver.name, solver)).collect::<Vec<_>>();
        let solver = file
            .require("solver")
            .map_err(|missing| {
                let first = solvers::names().next().unwrap_or_default();
                missing.help(format!("`scatter new {first}` prints a problem to start from"))
            })?
            .choice(&names)?;
        keys::refuse_unknown(&file, &[keys::COMMON, solver.keys])?;
        let job = (solver.read)(&file)?;
        keys::refuse_unused(&file)?;
        if job.rows > MAX_ROWS {
            let message =
                format!("the sweeps together give {} rows; the limit is {MAX_ROWS}", job.rows);
            return Err(Refusal::new(message).help("shorten a sweep, or split the run").into());
        }
        Ok(Self { solver, job })
    }

    /// Solves the problem into `outputs`.
    pub fn write(self, mut outputs: Outputs, progress: &Progress) -> Result<Remarks, Failure> {
        let Job { columns, run, plot, .. } = self.job;
        let mut receive = |cells: &[f64]| outputs.write(cells, progress);
        let mut sink = Sink::new(&columns, &mut receive, progress);
        run(&mut sink)?;
        let mut remarks = sink.into_remarks();
        outputs.finish(plot, &mut remarks)?;
        Ok(remarks)
    }

    /// Solves the problem into memory.
    pub fn into_table(self) -> Result<Table, Failure> {
        let Job { columns, rows, run, .. } = self.job;
        let mut table = Table::new(&columns, rows)?;
        let mut receive = |cells: &[f64]| {
            table.extend(cells);
            Ok(())
        };
        let progress = Progress::new(false);
        let mut sink = Sink::new(&columns, &mut receive, &progress);
        run(&mut sink)?;
        let remarks = sink.into_remarks();
        Ok(table.with_remarks(remarks))
    }
}
