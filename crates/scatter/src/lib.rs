//! Reference solutions of wave scattering, from a problem file to tables and plots.
//!
//! This crate is the `scatter` command. [`solve`] does the work of `scatter run` in memory; a
//! program that needs one solver depends on that solver's crate instead.

mod cli;
mod failure;
mod input;
mod job;
mod output;
mod problem;
mod process;
mod progress;
mod schema;
mod sink;
mod solvers;
mod table;

use std::path::Path;

pub use cli::command_line;
pub use failure::Error;
pub use process::prepare_process;
pub use table::Table;

/// Solves the text of a problem file. The data files that it names are looked for in `folder`.
///
/// Like the command, it sets the process up for good: OpenBLAS keeps to the thread that calls it, so that
/// results do not depend on the number of threads, and glibc keeps up to 32 MB of freed memory.
pub fn solve(problem: &str, folder: &Path) -> Result<Table, Error> {
    prepare_process();
    let mut document = input::Document::new("problem", problem.to_owned(), folder);
    let outcome = problem::Problem::read(&mut document, &[]).and_then(problem::Problem::into_table);
    outcome.map_err(|failure| failure.explain(&document, false))
}
