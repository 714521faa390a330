//! `cargo xtask`: the workspace's tasks, each complete on a machine that has only Rust.

mod example;
mod installation;
mod setup;

use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, ExitCode};

const USAGE: &str = "\
Usage: cargo xtask <TASK>

  run <EXAMPLE> [FLAGS]   Run an example or a problem file; with no flags, also plot it
  test [FLAGS]            Run every test (flags go to `cargo test`)
  validate [NAME...]      Set each solver against other methods (see `validate --help`)
  bench [CRATE...]        Time each solver beside its peers, as CSV (see `bench --help`)
  installation [CHECK...] Install the last commit elsewhere and run it: git, archives, libraries
  setup                   Install the system libraries, which the other tasks do as needed";

/// Why a task stopped.
enum Failure {
    /// A message for the user.
    Message(String),
    /// The exit status of a program that has already said what is wrong.
    Status(u8),
}

fn main() -> ExitCode {
    let arguments: Vec<OsString> = std::env::args_os().skip(1).collect();
    match perform(&arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure::Status(status)) => ExitCode::from(status),
        Err(Failure::Message(message)) => {
            eprintln!("error: {message}");
            ExitCode::from(2)
        }
    }
}

fn perform(arguments: &[OsString]) -> Result<(), Failure> {
    let Some((task, rest)) = arguments.split_first() else {
        return Err(Failure::Message(format!("name a task\n\n{USAGE}")));
    };
    match task.to_string_lossy().as_ref() {
        "help" | "-h" | "--help" => {
            println!("{USAGE}");
            Ok(())
        }
        "setup" => setup::ensure_system_libraries(),
        "installation" => installation::run(rest),
        "run" => example::run(rest),
        "test" => finish(cargo("test")?.args(["--workspace", "--no-fail-fast"]).args(rest)),
        "validate" | "bench" => finish(
            cargo("run")?
                .args(["--package", "measure", "--"])
                .args(arguments)
                .env("OPENBLAS_NUM_THREADS", "1"),
        ),
        other => Err(Failure::Message(format!("there is no task `{other}`\n\n{USAGE}"))),
    }
}

/// The workspace's folder.
fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap_or(Path::new("."))
}

/// A cargo command on the optimised build, once the system libraries are in place.
fn cargo(subcommand: &str) -> Result<Command, Failure> {
    setup::ensure_system_libraries()?;
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.args([subcommand, "--release", "--manifest-path"]).arg(root().join("Cargo.toml"));
    command.envs(setup::build_environment());
    Ok(command)
}

/// Runs a command to its end.
fn finish(command: &mut Command) -> Result<(), Failure> {
    let status = command.status().map_err(|error| {
        Failure::Message(format!("cannot start {}: {error}", command.get_program().display()))
    })?;
    match status.code() {
        Some(0) => Ok(()),
        code => Err(Failure::Status(code.and_then(|code| code.try_into().ok()).unwrap_or(1))),
    }
}
