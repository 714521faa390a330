//! `cargo xtask validate` and `cargo xtask bench`: how right the solvers are, and how fast.

use std::process::ExitCode;

use clap::Parser;
use measure::{bench, validate};

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Set each solver against other methods, closed forms and published figures
    Validate(validate::Arguments),
    /// Time each solver beside its peers, and print CSV
    Bench(bench::Arguments),
}

fn main() -> ExitCode {
    scatter::prepare_process();
    let passed = match Task::parse() {
        Task::Validate(arguments) => validate::run(&arguments),
        Task::Bench(arguments) => bench::run(&arguments),
    };
    match passed {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        }
    }
}
