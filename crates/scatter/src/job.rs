//! What an adapter makes of a problem file: the table's columns, how to fill it, and how to plot it.

use crate::failure::Failure;
use crate::output::plot::Panel;
use crate::sink::Sink;
use crate::table::Table;

pub type Run = Box<dyn FnOnce(&mut Sink) -> Result<(), Failure>>;
pub type Plot = Box<dyn FnOnce(&Table) -> Vec<Panel>>;

/// A checked problem's work, not yet begun.
pub struct Job {
    pub columns: Vec<Column>,
    pub rows: usize,
    pub run: Run,
    pub plot: Plot,
}

impl Job {
    /// `counts` are the lengths of the sweeps, whose product is the number of rows where that is
    /// known. The plot is of the first value against the inputs, unless [`Self::with_plot`] is used.
    pub fn new(
        columns: Vec<Column>,
        counts: &[usize],
        run: impl FnOnce(&mut Sink) -> Result<(), Failure> + 'static,
    ) -> Self {
        let rows = counts.iter().fold(1, |rows: usize, &count| rows.saturating_mul(count));
        let plot = Box::new(|table: &Table| vec![Panel::of(table, &table.main_quantity())]);
        Self { columns, rows, run: Box::new(run), plot }
    }

    /// Sets the plot: its panels, from top to bottom.
    pub fn with_plot(self, plot: impl FnOnce(&Table) -> Vec<Panel> + 'static) -> Self {
        Self { plot: Box::new(plot), ..self }
    }
}

/// A quantity of the table: one column, or two if it is complex.
#[derive(Clone, Debug)]
pub struct Column {
    pub name: String,
    /// As an axis shows it; empty for a pure number.
    pub unit: &'static str,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Input,
    Real,
    Complex,
}

impl Column {
    /// A swept input. These come first, the leftmost varying slowest.
    pub fn input(name: impl Into<String>, unit: &'static str) -> Self {
        Self { name: name.into(), unit, role: Role::Input }
    }

    pub fn real(name: impl Into<String>, unit: &'static str) -> Self {
        Self { name: name.into(), unit, role: Role::Real }
    }

    /// The two columns `name_re` and `name_im`.
    pub fn complex(name: impl Into<String>, unit: &'static str) -> Self {
        Self { name: name.into(), unit, role: Role::Complex }
    }

    /// The last column, in the unit of the main value.
    pub fn error(unit: &'static str) -> Self {
        Self::real("error", unit)
    }
}

/// The name and unit of each column as it is written.
pub fn headers(columns: &[Column]) -> Vec<(String, &'static str)> {
    let suffixes = |role| if role == Role::Complex { &["_re", "_im"][..] } else { &[""] };
    columns
        .iter()
        .flat_map(|column| {
            suffixes(column.role).iter().map(|end| (format!("{}{end}", column.name), column.unit))
        })
        .collect()
}

/// 20 log₁₀ of an amplitude: target strength, if that is a far field in metres.
pub fn decibels(amplitude: num_complex::Complex64) -> f64 {
    let square = amplitude.norm_sqr();
    if square.is_normal() { 10.0 * square.log10() } else { 20.0 * amplitude.norm().log10() }
}
