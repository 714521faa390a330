//! Rows of a table, read by the names of their columns.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use csv::{ReaderBuilder, StringRecord, Trim};
use num_complex::Complex64;

/// One row, with its header.
pub struct Row<'a> {
    header: &'a StringRecord,
    cells: &'a StringRecord,
}

impl Row<'_> {
    pub fn line(&self) -> u64 {
        self.cells.position().map_or(0, csv::Position::line)
    }

    /// Whether there is a column `name`, or a pair `name_re` and `name_im`.
    pub fn has(&self, name: &str) -> bool {
        self.cell(name).or_else(|| self.cell(&format!("{name}_re"))).is_some()
    }

    pub fn real(&self, name: &str) -> Result<f64> {
        let cell = self.cell(name).with_context(|| format!("there is no column `{name}`"))?;
        let number = cell.parse::<f64>().ok().filter(|number| number.is_finite());
        number.with_context(|| format!("`{name}` is `{cell}`, which is not a finite number"))
    }

    pub fn whole(&self, name: &str) -> Result<i64> {
        let number = self.real(name)?;
        ensure!(number.fract() == 0.0, "`{name}` is {number}, which is not a whole number");
        Ok(number as i64)
    }

    /// The column `name`, or the pair `name_re` and `name_im`.
    pub fn complex(&self, name: &str) -> Result<Complex64> {
        if self.cell(name).is_some() {
            return Ok(self.real(name)?.into());
        }
        Ok(Complex64::new(self.real(&format!("{name}_re"))?, self.real(&format!("{name}_im"))?))
    }

    fn cell(&self, name: &str) -> Option<&str> {
        self.cells.get(self.header.iter().position(|column| column == name)?)
    }
}

/// Shows `visit` each row of the file. Lines that start with `#` are comments.
pub fn for_each_row(path: &Path, mut visit: impl FnMut(&Row) -> Result<()>) -> Result<()> {
    let mut reader = ReaderBuilder::new().comment(Some(b'#')).trim(Trim::All).from_path(path)?;
    let header = reader.headers()?.clone();
    for cells in reader.records() {
        let row = Row { header: &header, cells: &cells? };
        visit(&row).with_context(|| format!("line {}", row.line()))?;
    }
    Ok(())
}
