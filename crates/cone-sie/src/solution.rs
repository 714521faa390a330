//! The results.

use num_complex::Complex64;
use quadrature::{Estimate, Tolerance};

use crate::Error;
use crate::scene::{Values, peak, worst};

/// The field at one frequency, on the radii and angles that it was solved for.
#[derive(Clone, Debug)]
pub struct Solution {
    values: Values,
    /// The column of each angle that has a field.
    columns: Vec<Option<usize>>,
    width: usize,
    met_tolerance: bool,
}

impl Solution {
    pub(crate) fn new(values: Values, columns: Vec<Option<usize>>, tolerance: Tolerance) -> Self {
        let met_tolerance = tolerance.is_met(worst(&values), peak(&values));
        Self { values, width: columns.iter().flatten().count(), columns, met_tolerance }
    }

    /// The total field in 1/m at the radius and the angle of these indices.
    ///
    /// # Errors
    /// [`Error::PointInside`] inside a rigid or soft cone.
    ///
    /// # Panics
    /// If an index is out of range.
    pub fn pressure(&self, radius: usize, angle: usize) -> Result<Estimate<Complex64>, Error> {
        Ok(self.values[radius * self.width + self.columns[angle].ok_or(Error::PointInside)?])
    }

    /// Whether every error is within the tolerance of the largest value.
    pub fn met_tolerance(&self) -> bool {
        self.met_tolerance
    }
}

/// The far field at one frequency, at the angles that it was solved for.
#[derive(Clone, Debug)]
pub struct Pattern {
    values: Vec<Option<Estimate<Complex64>>>,
    /// The place of each angle that lies outside the cone.
    columns: Vec<Option<usize>>,
    met_tolerance: bool,
}

impl Pattern {
    pub(crate) fn new(
        values: Vec<Option<Estimate<Complex64>>>,
        columns: Vec<Option<usize>>,
        tolerance: Tolerance,
    ) -> Self {
        let all: Option<Values> = values.iter().copied().collect();
        let met_tolerance = all.is_some_and(|all| tolerance.is_met(worst(&all), peak(&all)));
        Self { values, columns, met_tolerance }
    }

    /// The far field, a pure number, at the angle of this index. Its phase refers to the tip.
    ///
    /// # Errors
    /// [`Error::PointInside`], or [`Error::OutOfReach`] where no method converges.
    ///
    /// # Panics
    /// If the index is out of range.
    pub fn far_field(&self, angle: usize) -> Result<Estimate<Complex64>, Error> {
        self.values[self.columns[angle].ok_or(Error::PointInside)?].ok_or(Error::OutOfReach)
    }

    /// Whether every direction outside the cone has a value, within the tolerance of the largest.
    pub fn met_tolerance(&self) -> bool {
        self.met_tolerance
    }
}
