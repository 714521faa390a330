//! The motion of the surface at one frequency.

use num_complex::Complex64;
use quadrature::{Estimate, Tolerance};

/// The displacement for each incidence and position of a [`Survey`](crate::Survey).
///
/// Both are given by their index in the survey; an index beyond it panics.
#[derive(Clone, Debug)]
pub struct Solution {
    pub(crate) positions: usize,
    /// The position varies fastest.
    pub(crate) values: Vec<Estimate<[Complex64; 3]>>,
    /// Empty where it is not defined.
    pub(crate) absorption: Vec<Estimate<f64>>,
    pub(crate) tolerance: Tolerance,
}

impl Solution {
    /// The total displacement (x, y, z) over the incident amplitude. The error bounds each component.
    pub fn displacement(&self, incidence: usize, position: usize) -> Estimate<[Complex64; 3]> {
        self.values[incidence * self.positions..][..self.positions][position]
    }

    /// The length of the displacement.
    pub fn amplification(&self, incidence: usize, position: usize) -> Estimate<f64> {
        let Estimate { value, error } = self.displacement(incidence, position);
        Estimate::new(length(value), error)
    }

    /// The net power that flows in across an arc round the valley, as the width in metres of the
    /// incident wave that carries as much. `None` in lossy ground, and for the big-arc method.
    pub fn absorption(&self, incidence: usize) -> Option<Estimate<f64>> {
        (!self.absorption.is_empty()).then(|| self.absorption[incidence])
    }

    /// The largest amplification, with the largest error of any displacement.
    pub fn peak(&self) -> Estimate<f64> {
        self.values.iter().fold(Estimate::default(), |peak, Estimate { value, error }| {
            Estimate::new(peak.value.max(length(*value)), peak.error.max(*error))
        })
    }

    /// Whether every displacement is within the tolerance of the largest amplification.
    pub fn met_tolerance(&self) -> bool {
        let peak = self.peak();
        self.tolerance.is_met(peak.error, peak.value)
    }

    pub(crate) fn is_finite(&self) -> bool {
        self.values.iter().all(|entry| (length(entry.value) + entry.error).is_finite())
    }
}

pub(crate) fn length(vector: [Complex64; 3]) -> f64 {
    vector.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt()
}

pub(crate) fn distance(a: [Complex64; 3], b: [Complex64; 3]) -> f64 {
    length([0, 1, 2].map(|axis| a[axis] - b[axis]))
}
