//! Every problem in `fixtures/<solver>` against the answer beside it; `fixtures/README.md` has the rules.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use num_complex::Complex64;
use rayon::prelude::*;
use scatter::Table;

use super::Comparison;

/// No answer is taken to be more accurate than this, relative to its peak.
const ROUNDING: f64 = 1e-13;

/// What a case is held to, each as a ratio that may reach 1.
const RATIOS: [(&str, &str); 3] = [
    ("the values", "stored answers of other programs, over each one's tolerance"),
    ("the true error", "ten times `error`, as a ratio"),
    ("`error`", "a hundred times the case's tolerance, as a ratio"),
];

pub fn compare(solver: &str) -> Result<Vec<Comparison>> {
    let entries = fs::read_dir(crate::workspace_path("fixtures").join(solver))?;
    let mut cases: Vec<PathBuf> = entries.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?;
    cases.retain(|path| path.extension().is_some_and(|extension| extension == "toml"));
    cases.sort();
    let check = |case: &PathBuf| ratios(case).with_context(|| case.display().to_string());
    let found: Vec<[f64; 3]> = cases.par_iter().map(check).collect::<Result<_>>()?;
    let comparison = |(index, (method, reference)): (usize, (&str, &str))| {
        let is_failed = |(_, ratios): &(_, &[f64; 3])| !(..=1.0).contains(&ratios[index]);
        let failed = cases.iter().zip(&found).filter(is_failed);
        let names = failed.filter_map(|(case, _)| case.file_stem()?.to_str());
        let range = format!("fixtures/{solver}, in alphabetical order");
        let range = names.fold(range, |range, name| format!("{range}; {name} fails"));
        let mut comparison = Comparison::new(method, reference, 1.0).over("case", range);
        for (number, ratios) in (1..).zip(&found) {
            comparison.record(f64::from(number), ratios[index]);
        }
        comparison
    };
    Ok(RATIOS.into_iter().enumerate().map(comparison).collect())
}

fn ratios(case: &Path) -> Result<[f64; 3]> {
    let text = fs::read_to_string(case.with_extension("csv"))?;
    let answer = Answer::parse(&text)?;
    let table = scatter::solve(&fs::read_to_string(case)?, case.parent().context("no folder")?)?;
    let (got, want) = (table.row_count(), answer.rows.len());
    ensure!(got == want, "{got} rows, not {want}");
    answer.compare_inputs(&table)?;
    let mut worst = [0.0; 3];
    for (index, bound) in answer.bounds.iter().enumerate() {
        answer.compare_value(&table, bound, answer.accuracy.filter(|_| index == 0), &mut worst)?;
    }
    Ok(worst)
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
    fn compare_value(
        &self,
        table: &Table,
        bound: &Bound,
        accuracy: Option<f64>,
        worst: &mut [f64; 3],
    ) -> Result<()> {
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
            ensure!(miss.is_finite(), "row {number}: {name} is {got}, not {want}");
            // Where nothing is allowed and nothing is missed, the maximum drops the NaN.
            worst[0] = worst[0].max(miss / (size * scale));
            if let Some(accuracy) = accuracy {
                ensure!(error >= 0.0, "row {number}: error is {error}");
                let covered = 10.0 * error + (2.0 * accuracy).max(ROUNDING) * peak;
                worst[1] = worst[1].max(miss / covered);
                worst[2] = worst[2].max(error / (100.0 * size * largest));
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use crate::validate::suites;

    #[test]
    fn every_solver_passes_its_cases() -> anyhow::Result<()> {
        let all = suites::ALL.iter().flat_map(|(_, suites)| *suites);
        let cases: Vec<_> = all.filter(|suite| suite.name.ends_with("-cases")).collect();
        assert_eq!(cases.len(), suites::ALL.len() - 2, "only specfun and quadrature have none");
        for suite in cases {
            for comparison in (suite.run)()? {
                assert!(comparison.passed(), "{comparison}");
            }
        }
        Ok(())
    }
}
