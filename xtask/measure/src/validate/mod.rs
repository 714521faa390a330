//! `cargo xtask validate`: every solver against methods that share none of its solving code.

mod cases;
mod comparison;
mod random;
mod report;
mod suites;
mod tables;

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Context, Result, ensure};

pub use comparison::Comparison;

/// A named set of comparisons.
pub struct Suite {
    /// What `cargo xtask validate` selects it by.
    pub name: &'static str,
    /// Makes the comparisons. An error fails the suite.
    pub run: fn() -> Result<Vec<Comparison>>,
}

/// The command line of `validate`.
#[derive(clap::Args)]
pub struct Arguments {
    /// Suites or crates to run [default: all]
    #[arg(value_name = "SUITE or CRATE")]
    names: Vec<String>,
    /// Name the suites instead of running them
    #[arg(long)]
    list: bool,
    /// Instead of the suites, check `specfun` against every table in a folder like fixtures/tables
    #[arg(long, value_name = "DIR", conflicts_with_all = ["names", "list"])]
    tables: Option<PathBuf>,
    /// Also write the results, with a plot of each, to DIR/index.html
    #[arg(long, value_name = "DIR", conflicts_with_all = ["list", "tables"])]
    report: Option<PathBuf>,
    /// Instead of the suites, test each solver's `error` on N random problems
    #[arg(long, value_name = "N", conflicts_with_all = ["list", "tables", "report"])]
    random: Option<usize>,
    /// The seed of the random problems
    #[arg(long, value_name = "S", default_value_t = 1, requires = "random")]
    seed: u64,
}

/// Runs the chosen suites and tells whether all passed.
pub fn run(arguments: &Arguments) -> Result<bool> {
    if let Some(folder) = &arguments.tables {
        return tables::run(folder);
    }
    if let Some(count) = arguments.random {
        return random::run(&arguments.names, count, arguments.seed);
    }
    let chosen = choose(&arguments.names)?;
    if arguments.list {
        for (package, suite) in chosen {
            println!("{:<32}{package}", suite.name);
        }
        return Ok(true);
    }
    if let Some(folder) = &arguments.report {
        std::fs::create_dir_all(folder)
            .with_context(|| format!("cannot create {}", folder.display()))?;
    }
    let outcomes: Vec<Outcome> =
        chosen.into_iter().map(|(package, suite)| run_suite(package, suite)).collect();
    if let Some(folder) = &arguments.report {
        report::write(folder, &outcomes)?;
    }
    let verdicts: Vec<bool> = outcomes.iter().flat_map(Outcome::verdicts).collect();
    let passed = verdicts.iter().filter(|&&passed| passed).count();
    println!("{passed} passed, {} failed", verdicts.len() - passed);
    Ok(passed == verdicts.len())
}

/// The suites that `names` select, each with its crate.
fn choose(names: &[String]) -> Result<Vec<(&'static str, &'static Suite)>> {
    let all = || {
        suites::ALL.iter().flat_map(|&(package, suites)| suites.iter().map(move |s| (package, s)))
    };
    let selects =
        |name: &str, (package, suite): (&str, &Suite)| name == package || name == suite.name;
    for name in names {
        ensure!(
            all().any(|entry| selects(name, entry)),
            "`{name}` is no suite or crate; `cargo xtask validate --list` names them"
        );
    }
    Ok(all()
        .filter(|&entry| names.is_empty() || names.iter().any(|name| selects(name, entry)))
        .collect())
}

/// What one suite found.
struct Outcome {
    package: &'static str,
    name: &'static str,
    comparisons: Result<Vec<Comparison>>,
}

impl Outcome {
    fn verdicts(&self) -> Vec<bool> {
        self.comparisons
            .as_ref()
            .map_or(vec![false], |all| all.iter().map(Comparison::passed).collect())
    }
}

/// Runs one suite and prints its comparisons.
fn run_suite(package: &'static str, suite: &Suite) -> Outcome {
    let start = Instant::now();
    let comparisons = std::panic::catch_unwind(suite.run)
        .unwrap_or_else(|_| anyhow::bail!("a panic"))
        .and_then(|comparisons| {
            ensure!(!comparisons.is_empty(), "it compared nothing");
            Ok(comparisons)
        });
    println!("{} ({package}, {:.1} s)", suite.name, start.elapsed().as_secs_f64());
    match &comparisons {
        Ok(comparisons) => comparisons.iter().for_each(|comparison| println!("{comparison}")),
        Err(error) => println!("  FAIL  {error:#}"),
    }
    Outcome { package, name: suite.name, comparisons }
}
