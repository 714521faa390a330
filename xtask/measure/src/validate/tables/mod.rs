//! `specfun` against tables of reference values, in the format of `fixtures/tables/README.md`.

mod errors;
mod reader;

use std::path::Path;

use anyhow::{Context, Result, ensure};

/// The largest error in one row of a table.
pub struct RowError {
    /// The row's line in its file.
    pub line: u64,
    /// The error, by the measure of its function.
    pub error: f64,
    /// What it may be.
    pub bound: f64,
}

/// The errors in one table, which has at least one row.
pub struct Report {
    /// The file's name, without its extension.
    pub name: String,
    /// Smallest error first, and any NaN last.
    pub rows: Vec<RowError>,
}

impl Report {
    /// The median error.
    pub fn median(&self) -> f64 {
        self.rows[self.rows.len() / 2].error
    }

    fn failures(&self) -> impl Iterator<Item = &RowError> {
        self.rows.iter().rev().filter(|row| row.error.is_nan() || row.error > row.bound)
    }
}

/// Evaluates every `.csv` file in `folder`, in the order of their names.
pub fn evaluate(folder: &Path) -> Result<Vec<Report>> {
    let entries = std::fs::read_dir(folder)
        .with_context(|| format!("cannot read the folder {}", folder.display()))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "csv"));
    paths.sort();
    ensure!(!paths.is_empty(), "{} holds no .csv file", folder.display());
    paths.iter().map(|path| report(path).with_context(|| path.display().to_string())).collect()
}

fn report(path: &Path) -> Result<Report> {
    let name = path.file_stem().unwrap_or_default().display().to_string();
    let mut rows = Vec::new();
    reader::for_each_row(path, |row| {
        let (error, bound) = errors::of_row(row, name.contains("spherical"))?;
        rows.push(RowError { line: row.line(), error, bound });
        Ok(())
    })?;
    ensure!(!rows.is_empty(), "the table has no rows");
    rows.sort_by(|a, b| a.error.total_cmp(&b.error));
    Ok(Report { name, rows })
}

/// Prints the median and worst error of each table, and tells whether all are within bounds.
pub fn run(folder: &Path) -> Result<bool> {
    let reports = evaluate(folder)?;
    println!("{:<28}{:>6}{:>10}{:>10}{:>9}", "table", "rows", "median", "worst", "at line");
    let mut failed = 0;
    for report in &reports {
        let Report { name, rows } = report;
        let RowError { line, error, .. } = rows[rows.len() - 1];
        let failures = report.failures().count();
        let verdict = if failures == 0 { "pass" } else { "FAIL" };
        let (count, median) = (rows.len(), report.median());
        println!("{name:<28}{count:>6}{median:>10.1e}{error:>10.1e}{line:>9}  {verdict}");
        for RowError { line, error, bound } in report.failures().take(5) {
            println!("    line {line}: error {error:.1e}, bound {bound:.0e}");
        }
        if failures > 5 {
            println!("    and {} more", failures - 5);
        }
        failed += usize::from(failures > 0);
    }
    println!("{} passed, {failed} failed", reports.len() - failed);
    Ok(failed == 0)
}
