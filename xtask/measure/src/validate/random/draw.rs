//! One random problem, and what it is held against.

use num_complex::Complex64;

/// A problem file without its tolerance.
pub struct Draw {
    pub(super) text: String,
    /// The main column.
    pub(super) column: &'static str,
    /// From the loosest to the tightest.
    pub(super) tolerances: &'static [f64],
    pub(super) seconds: Vec<String>,
    pub(super) exact: Option<Vec<Complex64>>,
    pub(super) scale: f64,
    pub(super) files: Vec<(&'static str, String)>,
}

impl Draw {
    pub fn new(text: String, column: &'static str, tolerances: &'static [f64]) -> Self {
        Self { text, column, tolerances, seconds: vec![], exact: None, scale: 0.0, files: vec![] }
    }

    /// Files that must give the same main column by other routes. They are solved at the tightest.
    pub fn with_second(mut self, texts: impl IntoIterator<Item = String>) -> Self {
        self.seconds.extend(texts);
        self
    }

    /// The main column in closed form, which then stands for the truth at every tolerance.
    #[allow(dead_code)]
    pub fn with_exact(self, exact: Vec<Complex64>) -> Self {
        Self { exact: Some(exact), ..self }
    }

    /// What the tolerance is relative to, where that is more than the main column's peak.
    pub fn with_scale(self, scale: f64) -> Self {
        Self { scale, ..self }
    }

    /// A data file that the problem names.
    #[allow(dead_code)]
    pub fn with_file(mut self, name: &'static str, content: String) -> Self {
        self.files.push((name, content));
        self
    }
}
