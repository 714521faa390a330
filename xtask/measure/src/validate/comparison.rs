//! The differences between two methods over a range, and their verdict.

use std::fmt;

/// One method set against another.
#[derive(Clone, Debug)]
pub struct Comparison {
    method: String,
    reference: String,
    range: String,
    pub(super) variable: String,
    pub(super) bound: f64,
    /// The variable and the difference, at each point compared.
    pub(super) points: Vec<(f64, f64)>,
}

impl Comparison {
    /// Starts a comparison of our `method` with a `reference`, which may differ by `bound` at most.
    pub fn new(method: impl Into<String>, reference: impl Into<String>, bound: f64) -> Self {
        Self {
            method: method.into(),
            reference: reference.into(),
            range: String::new(),
            variable: "case".into(),
            bound,
            points: Vec::new(),
        }
    }

    /// Names the `variable` that [`record`](Self::record) is given, and says in words what is covered.
    #[must_use]
    pub fn over(self, variable: impl Into<String>, range: impl Into<String>) -> Self {
        Self { variable: variable.into(), range: range.into(), ..self }
    }

    /// Notes the `difference` found where the variable is `at`.
    pub fn record(&mut self, at: f64, difference: f64) {
        self.points.push((at, difference.abs()));
    }

    /// Whether something was compared, and all of it lay within the bound. A NaN does not.
    pub fn passed(&self) -> bool {
        self.worst().is_some_and(|(_, difference)| difference <= self.bound)
    }

    /// The point of the largest difference. The total order puts a NaN above everything.
    fn worst(&self) -> Option<(f64, f64)> {
        self.points.iter().copied().max_by(|a, b| a.1.total_cmp(&b.1))
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verdict = if self.passed() { "pass" } else { "FAIL" };
        writeln!(f, "  {verdict}  {} against {}", self.method, self.reference)?;
        writeln!(f, "        {} ({} points)", self.range, self.points.len())?;
        match self.worst() {
            Some((at, worst)) => {
                let at = at as f32;
                write!(f, "        worst {worst:.1e} at {} = {at:?}", self.variable)?;
            }
            None => write!(f, "        nothing compared")?,
        }
        write!(f, ", bound {:.1e}", self.bound)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_differences_within_the_bound_pass() {
        let passes = |differences: &[f64]| {
            let mut comparison = Comparison::new("ours", "theirs", 1e-3);
            differences.iter().for_each(|&difference| comparison.record(0.0, difference));
            comparison.passed()
        };
        assert!(passes(&[1e-4, -1e-3]));
        assert!(!passes(&[1e-4, -2e-3]));
        assert!(!passes(&[1e-4, -f64::NAN, 1e-5]));
        assert!(!passes(&[]));
    }
}
