//! `cargo xtask validate`: every solver against methods that share none of its solving code.

mod comparison;
mod suites;
mod tables;

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Result, ensure};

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
}

/// Runs the chosen suites and tells whether all passed.
pub fn run(arguments: &Arguments) -> Result<bool> {
    if let Some(folder) = &arguments.tables {
        return tables::run(folder);
    }
    let chosen = choose(&arguments.names)?;
    if arguments.list {
        for (package, suite) in chosen {
            println!("{:<32}{package}", suite.name);
        }
        return Ok(true);
    }
    let verdicts: Vec<bool> =
        chosen.into_iter().flat_map(|(package, suite)| run_suite(package, suite)).collect();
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

/// Prints one suite's comparisons and returns their verdicts.
fn run_suite(package: &str, suite: &Suite) -> Vec<bool> {
    let start = Instant::now();
    let outcome = std::panic::catch_unwind(suite.run).unwrap_or_else(|_| anyhow::bail!("a panic"));
    println!("{} ({package}, {:.1} s)", suite.name, start.elapsed().as_secs_f64());
    match outcome {
        Ok(comparisons) if !comparisons.is_empty() => {
            comparisons.iter().inspect(|c| println!("{c}")).map(Comparison::passed).collect()
        }
        Ok(_) => {
            println!("  FAIL  it compared nothing");
            vec![false]
        }
        Err(error) => {
            println!("  FAIL  {error:#}");
            vec![false]
        }
    }
}
