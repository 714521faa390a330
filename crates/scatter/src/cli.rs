//! The commands, their flags and their exit status.

use std::io::{IsTerminal, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::builder::PossibleValuesParser;
use clap::{CommandFactory, Parser, value_parser};

use crate::failure::{Error, Failure};
use crate::input::{Document, material};
use crate::output::Outputs;
use crate::problem::Problem;
use crate::progress::Progress;
use crate::{schema, solvers};

/// Reference solutions of wave scattering, each with an estimate of its error
#[derive(Parser)]
#[command(name = "scatter", version, after_help = solvers::listing())]
enum Command {
    /// Solve a problem file
    Run(Run),
    /// Print a commented problem file to start from
    New {
        #[arg(value_parser = PossibleValuesParser::new(solvers::names()), ignore_case = true)]
        solver: String,
    },
    /// List the named materials, with the source of each
    Materials,
    /// Print the JSON Schema of problem files, for an editor
    Schema,
    /// Print the completion script of a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(clap::Args)]
struct Run {
    /// The problem, in TOML; `-` reads standard input
    file: PathBuf,
    /// Write to a .csv, .json, .npy, .svg, .png, .vtk or .wav file; may be repeated
    /// [default: `-`, CSV on standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// Replace or add a key, as in frequency=38e3 or layer.1.radius=0.02 (entries count from 1)
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// Number of threads, which never changes the result [default: one a core]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// End with status 1 if the tolerance is not met
    #[arg(long)]
    strict: bool,
    /// Show neither progress nor notes; warnings and errors remain
    #[arg(short, long)]
    quiet: bool,
}

/// Runs the `scatter` command on this process's arguments.
#[doc(hidden)]
pub fn command_line() -> ExitCode {
    crate::prepare_process();
    let outcome = match Command::parse() {
        Command::Run(run) => run.perform(),
        Command::New { solver } => {
            print(solvers::find(&solver).map_or("", |solver| solver.example))
        }
        Command::Materials => print(material::listing()),
        Command::Schema => print(format!("{:#}\n", schema::problem_files())),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "scatter", &mut script);
            print(script)
        }
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            say(&error.to_string());
            ExitCode::from(if matches!(error, Error::Refused(_)) { 2 } else { 1 })
        }
    }
}

impl Run {
    fn perform(&self) -> Result<(), Error> {
        let mut document = Document::open(&self.file)?;
        let outcome =
            catch_unwind(AssertUnwindSafe(|| self.solve(&mut document))).unwrap_or_else(|_| {
                Err(Failure::failed("a fault in scatter; please report this input"))
            });
        match outcome {
            Ok(()) | Err(Failure::ClosedPipe) => Ok(()),
            Err(failure) => {
                let coloured =
                    std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
                Err(failure.explain(&document, coloured))
            }
        }
    }

    fn solve(&self, document: &mut Document) -> Result<(), Failure> {
        rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.map_or(0, usize::from))
            .use_current_thread()
            .build_global()
            .map_err(Failure::failed)?;
        let problem = Problem::read(document, &self.set)?;
        let outputs = Outputs::open(&self.output, &problem, &document.files_read())?;
        let progress = Progress::new(!self.quiet);
        let remarks = problem.write(outputs, &progress)?;
        drop(progress);
        if !self.quiet {
            remarks.notes.iter().for_each(|note| say(note));
        }
        remarks.warnings().iter().for_each(|warning| say(&format!("warning: {warning}")));
        if self.strict && !remarks.met_tolerance() {
            return Err(Failure::failed("the tolerance was not met, and --strict is set"));
        }
        Ok(())
    }
}

fn print(text: impl AsRef<[u8]>) -> Result<(), Error> {
    match std::io::stdout().write_all(text.as_ref()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(Error::Failed(format!("error: cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// A line on standard error. Unlike `eprintln!`, it does not panic if that is closed.
fn say(message: &str) {
    let _ = writeln!(std::io::stderr(), "{message}");
}
