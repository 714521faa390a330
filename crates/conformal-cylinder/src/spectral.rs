//! Trigonometric interpolation at equal steps.

use std::f64::consts::TAU;
use std::sync::Arc;

use num_complex::Complex64;
use rustfft::{Fft, FftPlanner};

/// The transforms of one length, without their factor.
#[derive(Clone)]
pub struct Transform {
    pub forward: Arc<dyn Fft<f64>>,
    pub inverse: Arc<dyn Fft<f64>>,
}

impl Transform {
    pub fn new(length: usize) -> Self {
        let mut planner = FftPlanner::new();
        Self {
            forward: planner.plan_fft_forward(length),
            inverse: planner.plan_fft_inverse(length),
        }
    }

    /// Multiplies the harmonic of each index by `symbol` of that index, in every run of this length.
    pub fn filter(&self, values: &mut [Complex64], symbol: impl Fn(usize) -> Complex64) {
        let length = self.forward.len();
        let factors: Vec<Complex64> =
            (0..length).map(|index| symbol(index) / length as f64).collect();
        self.forward.process(values);
        values.iter_mut().zip(factors.iter().cycle()).for_each(|(value, factor)| *value *= factor);
        self.inverse.process(values);
    }

    /// Moves the interpolant by a number of `steps`.
    pub fn shift(&self, values: &mut [Complex64], steps: f64) {
        let length = self.forward.len();
        self.filter(values, |index| {
            let turn = Complex64::cis(TAU * steps * harmonic(index, length) / length as f64);
            if 2 * index == length { turn.re.into() } else { turn }
        });
    }
}

/// The harmonic that an index of a transform stands for.
pub fn harmonic(index: usize, length: usize) -> f64 {
    index as f64 - if 2 * index < length { 0.0 } else { length as f64 }
}
