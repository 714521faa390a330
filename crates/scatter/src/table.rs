//! A whole result in memory.

use std::collections::HashMap;

use num_complex::Complex64;

use crate::input::Refusal;
use crate::job::{Column, Role, headers};
use crate::output::plot::Quantity;
use crate::sink::Remarks;

/// The most cells that are held in memory: 800 MB.
const MAX_CELLS: usize = 100_000_000;

/// The result of a problem: the columns that `scatter run` writes. An empty cell is a NaN.
#[derive(Debug)]
pub struct Table {
    quantities: Vec<Column>,
    columns: Vec<(String, Vec<f64>)>,
    remarks: Remarks,
}

/// The rows in which some inputs have one setting.
pub(crate) struct Slice<'t> {
    pub setting: Vec<(&'t Column, f64)>,
    pub rows: Vec<usize>,
}

impl Table {
    /// The number of rows.
    pub fn row_count(&self) -> usize {
        self.columns.first().map_or(0, |(_, values)| values.len())
    }

    /// The names of the columns, from left to right.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().map(|(name, _)| name.as_str())
    }

    /// The column of this name.
    pub fn column(&self, name: &str) -> Option<&[f64]> {
        self.columns.iter().find(|(own, _)| own == name).map(|(_, values)| values.as_slice())
    }

    /// The columns `name_re` and `name_im` together, or the real column `name`.
    pub fn complex_column(&self, name: &str) -> Option<Vec<Complex64>> {
        if let Some(real) = self.column(name) {
            return Some(real.iter().map(Complex64::from).collect());
        }
        let (re, im) = (self.column(&format!("{name}_re"))?, self.column(&format!("{name}_im"))?);
        Some(re.iter().zip(im).map(|(&re, &im)| Complex64::new(re, im)).collect())
    }

    /// Whether the tolerance was met in every row.
    pub fn met_tolerance(&self) -> bool {
        self.remarks.met_tolerance()
    }

    /// The warnings that the command line would print.
    pub fn warnings(&self) -> Vec<String> {
        self.remarks.warnings()
    }

    /// An empty table, if one of `rows` rows may be held.
    pub(crate) fn new(quantities: &[Column], rows: usize) -> Result<Self, Refusal> {
        let columns: Vec<_> =
            headers(quantities).into_iter().map(|(name, _)| (name, Vec::new())).collect();
        if rows.saturating_mul(columns.len()) > MAX_CELLS {
            let limit = MAX_CELLS / columns.len();
            return Err(Refusal::new(format!(
                "{rows} rows are too many to hold; the limit is {limit}"
            ))
            .help("shorten a sweep, or write CSV, JSON or NPY, which are not held in memory"));
        }
        Ok(Self { quantities: quantities.to_vec(), columns, remarks: Remarks::default() })
    }

    pub(crate) fn extend(&mut self, cells: &[f64]) {
        let width = self.columns.len();
        for (offset, (_, values)) in self.columns.iter_mut().enumerate() {
            values.extend(cells.iter().skip(offset).step_by(width));
        }
    }

    pub(crate) fn with_remarks(self, remarks: Remarks) -> Self {
        Self { remarks, ..self }
    }

    pub(crate) fn quantities(&self) -> &[Column] {
        &self.quantities
    }

    /// The inputs with their values.
    pub(crate) fn inputs(&self) -> impl Iterator<Item = (&Column, &[f64])> {
        let inputs = self.quantities.iter().filter(|column| column.role == Role::Input);
        inputs.filter_map(|column| Some((column, self.column(&column.name)?)))
    }

    /// The rows, grouped by the values of every swept input but those in `free`.
    pub(crate) fn slices(&self, free: &[&str]) -> Vec<Slice<'_>> {
        let fixed: Vec<_> =
            self.swept().filter(|(input, _)| !free.contains(&input.name.as_str())).collect();
        let mut numbers = HashMap::new();
        let mut slices = Vec::new();
        for row in 0..self.row_count() {
            let bits: Vec<u64> = fixed.iter().map(|(_, values)| values[row].to_bits()).collect();
            let number = *numbers.entry(bits).or_insert_with(|| {
                let setting = fixed.iter().map(|&(input, values)| (input, values[row])).collect();
                slices.push(Slice { setting, rows: Vec::new() });
                slices.len() - 1
            });
            slices[number].rows.push(row);
        }
        slices
    }

    /// The inputs that take more than one value.
    pub(crate) fn swept(&self) -> impl Iterator<Item = (&Column, &[f64])> {
        self.inputs().filter(|(_, values)| values.iter().any(|value| *value != values[0]))
    }

    /// The first value after the inputs; its modulus if it is complex.
    pub(crate) fn main_quantity(&self) -> Quantity {
        match self.quantities.iter().find(|column| column.role != Role::Input) {
            Some(column) if column.role == Role::Complex => Quantity::modulus(self, &column.name),
            column => Quantity::real(self, column.map_or("", |column| &column.name)),
        }
    }
}
