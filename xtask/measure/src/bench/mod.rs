//! `cargo xtask bench`: every solver on its workload, beside a peer timed in the same run.

mod peers;
mod scaling;
mod timing;
mod workloads;

use anyhow::{Result, ensure};

pub use peers::{Python, command_line};
pub use timing::{best_of, on_threads, yardstick};

/// Times one crate. It runs on one thread, and fails if an answer is wrong.
pub type Benchmark = fn() -> Result<Vec<Row>>;

/// One line of the report. Its ratio, `peer_seconds / seconds`, should reach `target`.
pub struct Row {
    /// What was timed, starting with the crate's name.
    pub benchmark: String,
    /// Our time.
    pub seconds: f64,
    /// What it is measured against.
    pub peer: String,
    /// The peer's time.
    pub peer_seconds: f64,
    /// The ratio aimed at, if there is one.
    pub target: Option<f64>,
}

impl Row {
    /// A row with no target.
    pub fn new(benchmark: &str, seconds: f64, peer: &str, peer_seconds: f64) -> Self {
        Self { benchmark: benchmark.into(), seconds, peer: peer.into(), peer_seconds, target: None }
    }

    /// A row whose peer is the [`yardstick`], of which it may take `budget`.
    pub fn in_yardsticks(benchmark: &str, seconds: f64, budget: f64) -> Result<Self> {
        Ok(Self::new(benchmark, seconds, "yardstick", yardstick()?).with_target(1.0 / budget))
    }

    /// The same row with a target for its ratio.
    #[must_use]
    pub fn with_target(self, target: f64) -> Self {
        Self { target: Some(target), ..self }
    }

    fn print(&self) {
        let quoted = |text: &str| match text.contains([',', '"']) {
            true => format!("\"{}\"", text.replace('"', "\"\"")),
            false => text.to_owned(),
        };
        let ratio = self.peer_seconds / self.seconds;
        println!(
            "{},{:.4e},{},{:.4e},{},{}",
            quoted(&self.benchmark),
            self.seconds,
            quoted(&self.peer),
            self.peer_seconds,
            four_digits(ratio),
            self.target.map(four_digits).unwrap_or_default()
        );
        if self.target.is_some_and(|target| ratio < target) {
            eprintln!("warning: {} misses its target against {}", self.benchmark, self.peer);
        }
    }
}

fn four_digits(number: f64) -> String {
    format!("{number:.3e}").parse().unwrap_or(number).to_string()
}

/// The command line of `bench`.
#[derive(clap::Args)]
pub struct Arguments {
    /// Crates to time [default: all]
    #[arg(value_name = "CRATE")]
    crates: Vec<String>,
    /// Show instead how time and memory grow at ten times the work, and the gain from vectors and threads
    #[arg(long)]
    scaling: bool,
    /// The index and scale of one job of `--scaling`
    #[arg(long, hide = true, num_args = 2)]
    job: Vec<usize>,
}

/// Prints the report and tells whether every benchmark ran. A missed target is only a warning.
pub fn run(arguments: &Arguments) -> Result<bool> {
    let known: Vec<&str> = workloads::ALL.iter().map(|&(name, _)| name).collect();
    for name in &arguments.crates {
        ensure!(known.contains(&name.as_str()), "`{name}` is none of {}", known.join(", "));
    }
    let chosen = |name: &str| {
        arguments.crates.is_empty() || arguments.crates.iter().any(|chosen| chosen == name)
    };
    if let [index, scale] = arguments.job[..] {
        return scaling::run_job(index, scale).map(|()| true);
    } else if arguments.scaling {
        return scaling::run(chosen).map(|()| true);
    }
    println!("benchmark,seconds,peer,peer_seconds,ratio,target");
    let mut complete = true;
    for &(name, benchmark) in workloads::ALL {
        if chosen(name) {
            match on_threads(1, benchmark)? {
                Ok(rows) => rows.iter().for_each(Row::print),
                Err(error) => {
                    eprintln!("error: {name}: {error:#}");
                    complete = false;
                }
            }
        }
    }
    Ok(complete)
}
