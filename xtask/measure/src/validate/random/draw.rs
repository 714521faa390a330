//! One random problem, and what it is held against.

use num_complex::Complex64;
use scatter::Table;

/// Values of the main column with their errors.
pub type Rows = Vec<(Complex64, f64)>;

/// Derives the main column from the table of another problem; none if a column is missing.
pub(super) type Reader = Box<dyn Fn(&Table) -> Option<Rows>>;

/// A column with the table's errors.
pub fn column(table: &Table, name: &str) -> Option<Rows> {
    let errors = table.column("error")?.iter().copied();
    Some(table.complex_column(name)?.into_iter().zip(errors).collect())
}

/// A problem file without its tolerance.
pub struct Draw {
    pub(super) text: String,
    /// The main column.
    pub(super) column: &'static str,
    /// From the loosest to the tightest.
    pub(super) tolerances: &'static [f64],
    pub(super) seconds: Vec<(String, Option<Reader>)>,
    pub(super) exact: Option<Vec<Complex64>>,
    pub(super) scale: f64,
    pub(super) lists_roots: bool,
    pub(super) files: Vec<(&'static str, String)>,
}

impl Draw {
    pub fn new(text: String, column: &'static str, tolerances: &'static [f64]) -> Self {
        let (seconds, files) = (vec![], vec![]);
        Self {
            text,
            column,
            tolerances,
            seconds,
            exact: None,
            scale: 0.0,
            lists_roots: false,
            files,
        }
    }

    /// Files that must give the same main column by other routes. They are solved at the tightest.
    pub fn with_second(mut self, texts: impl IntoIterator<Item = String>) -> Self {
        self.seconds.extend(texts.into_iter().map(|text| (text, None)));
        self
    }

    /// A second route from whose table `read` derives the main column, as by reciprocity.
    pub fn with_derived(
        mut self,
        text: String,
        read: impl Fn(&Table) -> Option<Rows> + 'static,
    ) -> Self {
        self.seconds.push((text, Some(Box::new(read))));
        self
    }

    /// The rows are roots: each is held against the nearest of the truth, with the tolerance
    /// relative to its own modulus. Only a run that warns may have too few or too many.
    pub fn listing_roots(self) -> Self {
        Self { lists_roots: true, ..self }
    }

    /// The main column in closed form, which then stands for the truth at every tolerance.
    pub fn with_exact(self, exact: Vec<Complex64>) -> Self {
        Self { exact: Some(exact), ..self }
    }

    /// What the tolerance is relative to, where that is more than the main column's peak.
    pub fn with_scale(self, scale: f64) -> Self {
        Self { scale, ..self }
    }

    /// A data file that the problem names.
    pub fn with_file(mut self, name: &'static str, content: String) -> Self {
        self.files.push((name, content));
        self
    }
}
