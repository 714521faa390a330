//! The far field at one frequency.

use std::f64::consts::PI;

use num_complex::Complex64;
use quadrature::{CrossSections, Estimate, Tolerance};

use crate::series::far_field::{Series, amplitude, orders, pattern};
use crate::series::medium::Terms;
use crate::{Error, Problem};

/// The scattered wave at one frequency.
#[derive(Clone, Debug)]
pub struct Solution {
    wavenumber: Complex64,
    distance: Option<f64>,
    is_lossless: bool,
    /// Of a plane wave.
    coefficients: Series<f64>,
    /// Of a point source.
    weighted: Option<Series<f64>>,
    tolerance: Tolerance,
}

impl Problem {
    /// Whether [`Solution::cross_sections`] has a meaning: for a plane wave in a medium without loss.
    #[doc(hidden)]
    pub fn has_cross_sections(&self) -> bool {
        self.source.distance().is_none() && self.medium.loss_factor() == 0.0
    }

    /// The number of [`Solution::coefficients`] at a frequency in Hz.
    #[doc(hidden)]
    pub fn order_count(&self, frequency: f64) -> usize {
        orders(self.size(frequency.min(self.highest_frequency())), None)
    }

    /// Solves at a frequency in Hz. The series is always summed to rounding, and the tolerance only
    /// decides [`Solution::met_tolerance`].
    pub fn solve(&self, frequency: f64, tolerance: Tolerance) -> Result<Solution, Error> {
        self.check(frequency)?;
        let (distance, is_lossless) = (self.source.distance(), self.model().is_lossless());
        let series = |distance: Option<f64>| {
            let (mut series, count) = (Series::new(), orders(self.size(frequency), distance));
            if is_lossless && distance.is_none() {
                series.fill(&mut Terms::new(0.0), &self.models, frequency, None, count);
            } else {
                let frequency = Complex64::from(frequency);
                series.fill(&mut Terms::new(frequency), &self.models, frequency, distance, count);
            }
            let is_finite = series.variances.iter().sum::<f64>().is_finite();
            if is_finite { Ok(series) } else { Err(Error::Overflow { frequency }) }
        };
        Ok(Solution {
            wavenumber: self.model().medium * frequency,
            distance,
            is_lossless,
            coefficients: series(None)?,
            weighted: distance.map(|distance| series(Some(distance))).transpose()?,
            tolerance,
        })
    }
}

impl Solution {
    /// The amplitude f in metres, `angle` radians from the direction of travel: far away the
    /// scattered pressure is f·exp(ikr)/r.
    pub fn far_field(&self, angle: f64) -> Estimate<Complex64> {
        let series = self.weighted.as_ref().unwrap_or(&self.coefficients);
        let sum = series.sum(&pattern(angle, series.terms.len()))[0];
        amplitude(sum, self.wavenumber, self.distance)
    }

    /// Whether the errors forward, sideways and backward are within the tolerance of the largest of
    /// those three amplitudes.
    pub fn met_tolerance(&self) -> bool {
        let samples = [0.0, 0.5 * PI, PI].map(|angle| self.far_field(angle));
        let largest = samples.iter().map(|sample| sample.value.norm()).fold(0.0, f64::max);
        samples.iter().all(|sample| self.tolerance.is_met(sample.error, largest))
    }

    /// Tₙ for n = 0, 1, …, until it is below rounding: the incident wave jₙ(kr)·Pₙ is scattered into
    /// Tₙ·hₙ(kr)·Pₙ.
    pub fn coefficients(&self) -> impl ExactSizeIterator<Item = Estimate<Complex64>> {
        let Series { terms, changes, variances } = &self.coefficients;
        terms.iter().enumerate().map(move |(n, &term)| {
            let moved: f64 = changes.iter().map(|changes| changes[n].norm()).sum();
            Estimate::new(term, moved + variances[n].sqrt())
        })
    }

    /// The cross-sections, which need a plane wave and a medium without loss.
    pub fn cross_sections(&self) -> Result<CrossSections, Error> {
        if self.distance.is_some() || self.wavenumber.im != 0.0 {
            return Err(Error::NoCrossSections);
        }
        let (mut scattering, mut absorption) = (Estimate::new(0.0, 0.0), Estimate::new(0.0, 0.0));
        for (n, Estimate { value, error }) in self.coefficients().enumerate() {
            let weight = 4.0 * PI * (2 * n + 1) as f64 / self.wavenumber.norm_sqr();
            scattering.value += weight * value.norm_sqr();
            scattering.error += weight * error * (2.0 * value.norm() + error);
            if !self.is_lossless {
                absorption.value -= weight * (value.re + value.norm_sqr());
                absorption.error += weight * error * (1.0 + 2.0 * value).norm();
            }
        }
        absorption.value = absorption.value.max(0.0);
        Ok(CrossSections::new(scattering, absorption))
    }
}
