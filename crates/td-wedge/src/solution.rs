//! What every computation returns.

/// Computed values, and whether their errors are within the tolerance of the largest of them.
#[derive(Clone, Debug, PartialEq)]
pub struct Solution<T> {
    pub(crate) values: Vec<T>,
    pub(crate) met_tolerance: bool,
}

impl<T> Solution<T> {
    /// The values, in the order that the call documents.
    pub fn values(&self) -> &[T] {
        &self.values
    }

    /// Whether the tolerance was met.
    pub fn met_tolerance(&self) -> bool {
        self.met_tolerance
    }
}

/// The greatest of some numbers that are not negative; 0 if there are none.
pub(crate) fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, f64::max)
}
