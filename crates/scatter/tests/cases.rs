//! Every problem in `fixtures/<solver>` against the answer beside it; `fixtures/README.md` has the rules.
//!
//! `cargo test --release -p scatter --test cases prony` runs one solver's.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use libtest_mimic::{Arguments, Trial};
use num_complex::Complex64;
use scatter::Table;

/// No answer is taken to be more accurate than this, relative to its peak.
const ROUNDING: f64 = 1e-13;

fn main() -> Result<std::process::ExitCode> {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures");
    let mut trials = Vec::new();
    for folder in entries(&fixtures)?.iter().filter(|path| path.is_dir()) {
        if folder.ends_with("workloads") {
            continue;
        }
        for case in entries(folder)? {
            if case.extension().is_some_and(|extension| extension == "toml") {
                let name = case.strip_prefix(&fixtures)?.with_extension("").display().to_string();
                let test = move || check(&case).map_err(|fault| format!("{fault:#}").into());
                trials.push(Trial::test(name, test));
            }
        }
    }
    ensure!(!trials.is_empty(), "there is no case in {}", fixtures.display());
    Ok(libtest_mimic::run(&Arguments::from_args(), trials).exit_code())
}

fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths: Vec<_> =
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?;
    paths.sort();
    Ok(paths)
}

fn check(case: &Path) -> Result<()> {
    let text = fs::read_to_string(case.with_extension("csv"))?;
    let answer = Answer::parse(&text)?;
    let table = scatter::solve(&fs::read_to_string(case)?, case.parent().context("no folder")?)?;
    let (got, want) = (table.row_count(), answer.rows.len());
    ensure!(got == want, "{got} rows, not {want}");
    answer.compare_inputs(&table)?;
    for (index, bound) in answer.bounds.iter().enumerate() {
        answer.compare_value(&table, bound, answer.accuracy.filter(|_| index == 0))?;
    }
    Ok(())
}

struct Answer<'a> {
    names: Vec<&'a str>,
    rows: Vec<Vec<Option<f64>>>,
    bounds: Vec<Bound<'a>>,
    accuracy: Option<f64>,
}

struct Bound<'a> {
    name: &'a str,
    size: f64,
    mode: &'a str,
}

impl<'a> Answer<'a> {
    fn parse(text: &'a str) -> Result<Self> {
        let mut answer = Self { names: vec![], rows: vec![], bounds: vec![], accuracy: None };
        for line in text.lines().filter(|line| !line.is_empty()) {
            match line.split_whitespace().collect::<Vec<_>>()[..] {
                ["#", "tolerance:", name, size, mode, ..] => {
                    answer.bounds.push(Bound { name, size: size.parse()?, mode });
                }
                ["#", "accuracy:", size, ..] => answer.accuracy = Some(size.parse()?),
                _ if line.starts_with('#') => {}
                _ if answer.names.is_empty() => answer.names = line.split(',').collect(),
                _ => {
                    let cell = |cell: &str| (!cell.is_empty()).then(|| cell.parse()).transpose();
                    answer.rows.push(line.split(',').map(cell).collect::<Result<_, _>>()?);
                }
            }
        }
        ensure!(!answer.rows.is_empty() && !answer.bounds.is_empty(), "no rows or no tolerance");
        Ok(answer)
    }

    fn column(&self, name: &str) -> Result<Vec<Option<Complex64>>> {
        let find = |end| self.names.iter().position(|own| *own == format!("{name}{end}"));
        let (re, im) = (find("").or(find("_re")).context("no such column")?, find("_im"));
        let cell = |row: &Vec<Option<f64>>| {
            Some(Complex64::new(row[re]?, im.and_then(|im| row[im]).unwrap_or(0.0)))
        };
        Ok(self.rows.iter().map(cell).collect())
    }

    fn compare_inputs(&self, table: &Table) -> Result<()> {
        for (index, name) in self.names.iter().enumerate() {
            let stem = name.strip_suffix("_re").or(name.strip_suffix("_im")).unwrap_or(name);
            if self.bounds.iter().any(|bound| bound.name == stem || bound.name == *name) {
                continue;
            }
            let column = table.column(name).with_context(|| format!("no column {name}"))?;
            for (number, (got, row)) in (1..).zip(column.iter().zip(&self.rows)) {
                let Some(want) = row[index] else { continue };
                let is_same = *got == want || (got - want).abs() <= (1e-9 * want.abs()).max(1e-13);
                ensure!(is_same, "row {number}: {name} is {got}, not {want}");
            }
        }
        Ok(())
    }

    /// With an `accuracy`, the column `error` is held to its word too.
    fn compare_value(&self, table: &Table, bound: &Bound, accuracy: Option<f64>) -> Result<()> {
        let Bound { name, size, mode } = *bound;
        let wanted = self.column(name)?;
        let found = table.complex_column(name).with_context(|| format!("no column {name}"))?;
        let errors = table.column("error").context("no column error")?;
        let peak = wanted.iter().flatten().map(|want| want.norm()).fold(0.0, f64::max);
        for (number, ((got, want), &error)) in (1..).zip(found.iter().zip(wanted).zip(errors)) {
            let Some(want) = want else { continue };
            let (scale, largest) = match mode {
                "each" => (want.norm(), peak),
                "peak" => (peak, peak),
                "absolute" => (1.0, 1.0),
                _ => bail!("unknown mode {mode}"),
            };
            let miss = (got - want).norm();
            ensure!(miss <= size * scale, "row {number}: {name} is {got}, not {want}");
            if let Some(accuracy) = accuracy {
                let covers = miss <= 10.0 * error + (2.0 * accuracy).max(ROUNDING) * peak;
                ensure!(
                    covers && error <= 100.0 * size * largest,
                    "row {number}: {name} is off by {miss:.1e}, but error says {error:.1e}"
                );
            }
        }
        Ok(())
    }
}
