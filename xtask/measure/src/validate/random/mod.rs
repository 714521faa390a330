//! `validate --random`: whether `error` tells the truth on problems that nobody chose.
//!
//! Each problem is solved at several tolerances, and by a second route where there is one. A closed
//! form stands for the truth, or else the most accurate solution, with its own error as a margin.

mod dice;
mod draw;
mod problems;
mod tally;

use anyhow::{Result, ensure};
use rayon::prelude::*;

use self::dice::Dice;
use self::tally::Tally;

/// Draws `count` problems for each of the `names`d solvers, or for all, and tells whether none failed.
pub fn run(names: &[String], count: usize, seed: u64) -> Result<bool> {
    let known: Vec<&str> = problems::ALL.iter().map(|solver| solver.0).collect();
    for name in names {
        ensure!(known.contains(&name.as_str()), "`{name}` is none of {}", known.join(", "));
    }
    println!(
        "| solver | problems | refused | runs compared | by another route | warned | above `error` | above 10 × `error` | above the tolerance, unwarned | worst over `error` |"
    );
    println!("|{}", " --- |".repeat(10));
    let mut failures = Vec::new();
    for &(name, draw) in problems::ALL {
        if !names.is_empty() && !names.iter().any(|chosen| chosen == name) {
            continue;
        }
        let trial = |index: usize| {
            let (mut tally, draw) = (Tally::default(), draw(&mut Dice::new(seed, index as u64)));
            let folder = crate::workspace_path(&format!("target/random/{name}-{seed}-{index}"));
            let failure = tally.compare(&draw, &folder).err().map(|fault| {
                let place = format!(", with its data in {}", folder.display());
                let place = if draw.files.is_empty() { "" } else { &place };
                format!("# {name}, problem {index} of seed {seed}{place}: {fault:#}")
            });
            if failure.is_none() && !draw.files.is_empty() {
                // What stays behind is only scratch.
                std::fs::remove_dir_all(&folder).ok();
            }
            (tally, failure)
        };
        // These threads only wait, so they are not the ones that solve.
        let pool = rayon::ThreadPoolBuilder::new().build()?;
        let (tallies, faults): (Vec<Tally>, Vec<Option<String>>) =
            pool.install(|| (0..count).into_par_iter().with_max_len(1).map(trial).unzip());
        println!("| {name} | {count} | {} |", summary(&tallies));
        if tallies.iter().all(|tally| tally.runs == 0) {
            failures.push(format!("# {name}: nothing was compared"));
        }
        failures.extend(faults.into_iter().flatten());
    }
    failures.iter().for_each(|failure| println!("\n{failure}"));
    Ok(failures.is_empty())
}

fn summary(tallies: &[Tally]) -> String {
    let parts: [fn(&Tally) -> usize; 7] = [
        |tally| tally.is_refused.into(),
        |tally| tally.runs,
        |tally| tally.independent,
        |tally| tally.warned,
        |tally| tally.passed[0],
        |tally| tally.passed[1],
        |tally| tally.passed[2],
    ];
    let sums = parts.map(|part| tallies.iter().map(part).sum::<usize>().to_string());
    let worst = tallies.iter().map(|tally| tally.worst).fold(0.0, f64::max);
    format!("{} | {worst:.2}", sums.join(" | "))
}
