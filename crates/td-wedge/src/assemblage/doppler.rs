//! Many pings: the time-variant transfer function, the bifrequency function and its mean power.

use std::f64::consts::{PI, TAU};

use quadrature::{Complex64, Estimate, InvalidInput, Tolerance};
use rayon::prelude::*;

use super::{Accuracy, Assemblage};
use crate::solution::largest;
use crate::{Error, Solution};

/// The most values of one table.
const MAX_VALUES: usize = 1 << 23;
/// The nodes and values of the pings that are worked on at once.
const AT_ONCE: usize = 1 << 20;

/// The weights of the pings in a Doppler spectrum.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Window {
    /// All alike.
    #[default]
    None,
    /// sin²(π(j + ½)/N).
    Hann,
}

impl Window {
    /// The weights, which add up to 1.
    pub(super) fn weights(self, count: usize) -> Vec<f64> {
        let weight = |j: usize| match self {
            Self::None => 1.0,
            Self::Hann => (PI * (j as f64 + 0.5) / count as f64).sin().powi(2),
        };
        let total: f64 = (0..count).map(weight).sum();
        (0..count).map(|j| weight(j) / total).collect()
    }
}

/// The Doppler spectrum of one sent frequency, averaged over realisations of a sea.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MeanSpectrum {
    /// The mean of |B|² at each shift.
    pub power: Vec<Estimate<f64>>,
    /// The standard error of that mean; none from one realisation.
    pub standard_error: Option<Vec<f64>>,
    /// The shift of the highest power, in Hz, by a parabola through three levels; none with no echo.
    pub peak_shift: Option<f64>,
    /// The standard deviation of the shift, weighted by the power at the given shifts, in Hz.
    pub width: Option<f64>,
}

impl Assemblage {
    /// Refuses a table of `rows` by `columns` that is empty or has over 8,388,608 values.
    #[doc(hidden)]
    pub fn check_count(rows: usize, columns: usize) -> Result<(), InvalidInput> {
        let count = rows as f64 * columns as f64;
        InvalidInput::within("the number of values", count, 1.0, MAX_VALUES as f64).map(drop)
    }

    /// H(f, τ) at each emission time and frequency; the frequency varies fastest.
    pub fn solve(
        &self,
        emission_times: &[f64],
        frequencies: &[f64],
        tolerance: Tolerance,
    ) -> Result<Solution<Estimate<Complex64>>, Error> {
        Self::check_count(emission_times.len(), frequencies.len())?;
        self.refine(tolerance, |accuracy| {
            let mut values = Vec::new();
            self.each_ping(emission_times, frequencies, accuracy, |_, ping| values.extend(ping))?;
            Ok(with_error_and_peak(values))
        })
    }

    /// B = Σ wⱼ·H(f + s, τⱼ)·exp(2πi·s·τⱼ) at each sent frequency f and shift s; s varies fastest.
    pub fn doppler(
        &self,
        emission_times: &[f64],
        frequencies: &[f64],
        shifts: &[f64],
        window: Window,
        tolerance: Tolerance,
    ) -> Result<Solution<Estimate<Complex64>>, Error> {
        Self::check_count(emission_times.len(), 1)?;
        Self::check_count(frequencies.len(), shifts.len())?;
        let received: Vec<f64> =
            frequencies.iter().flat_map(|f| shifts.iter().map(move |s| f + s)).collect();
        let weights = window.weights(emission_times.len());
        self.refine(tolerance, |accuracy| {
            let mut sums = vec![Estimate::<Complex64>::default(); received.len()];
            self.each_ping(emission_times, &received, accuracy, |j, ping| {
                for ((sum, h), shift) in sums.iter_mut().zip(ping).zip(shifts.iter().cycle()) {
                    let phase = TAU * shift * emission_times[j];
                    sum.value += weights[j] * h.value * Complex64::cis(phase);
                    sum.error +=
                        weights[j] * (h.error + f64::EPSILON * phase.abs() * h.value.norm());
                }
            })?;
            Ok(with_error_and_peak(sums))
        })
    }

    /// The mean Doppler spectrum of each sent frequency, over the seas whose seeds follow this one's.
    pub fn mean_doppler(
        &self,
        realizations: usize,
        emission_times: &[f64],
        frequencies: &[f64],
        shifts: &[f64],
        window: Window,
        tolerance: Tolerance,
    ) -> Result<Solution<MeanSpectrum>, Error> {
        InvalidInput::within("realizations", realizations as f64, 1.0, 1e5)?;
        Self::check_count(frequencies.len(), shifts.len())?;
        let each = Tolerance::new(0.25 * tolerance.get()).unwrap_or(tolerance);
        // Welford's running mean and sum of squared deviations, and the mean error.
        let mut sums = vec![[0.0; 3]; frequencies.len() * shifts.len()];
        for index in 0..realizations {
            let sea = Self { surface: self.surface.realization(index as u64), ..*self };
            let solution = sea.doppler(emission_times, frequencies, shifts, window, each)?;
            for ([mean, squares, error], b) in sums.iter_mut().zip(solution.values) {
                let deviation = b.value.norm_sqr() - *mean;
                *mean += deviation / (index + 1) as f64;
                *squares += deviation * (b.value.norm_sqr() - *mean);
                *error += b.error * (2.0 * b.value.norm() + b.error) / realizations as f64;
            }
        }
        let pairs = realizations as f64 * (realizations as f64 - 1.0);
        let spectrum = |sums: &[[f64; 3]]| {
            let power: Vec<f64> = sums.iter().map(|sum| sum[0]).collect();
            let (peak_shift, width) = peak_and_width(shifts, &power).unzip();
            MeanSpectrum {
                power: sums.iter().map(|sum| Estimate::new(sum[0], sum[2])).collect(),
                standard_error: (pairs > 0.0)
                    .then(|| sums.iter().map(|sum| (sum[1] / pairs).sqrt()).collect()),
                peak_shift,
                width,
            }
        };
        let [peak, error] = [0, 2].map(|part| largest(sums.iter().map(|sum| sum[part])));
        let values = sums.chunks(shifts.len()).map(spectrum).collect();
        Ok(Solution { values, met_tolerance: tolerance.is_met(error, peak) })
    }

    /// Hands each ping's number and H at the `frequencies` to `take`, in order.
    fn each_ping(
        &self,
        times: &[f64],
        frequencies: &[f64],
        accuracy: Accuracy,
        mut take: impl FnMut(usize, Vec<Estimate<Complex64>>),
    ) -> Result<(), Error> {
        frequencies.iter().try_for_each(|&frequency| self.check_frequency(frequency))?;
        let highest = largest(frequencies.iter().map(|frequency| frequency.abs()));
        let wavenumbers: Vec<f64> = frequencies.iter().map(|&f| self.wavenumber(f)).collect();
        let batch = self.pings_at_once(frequencies.len());
        for (index, times) in times.chunks(batch).enumerate() {
            let ping = |&time: &f64| {
                let spectrum = self.spectrum(time, highest, accuracy)?;
                Ok(wavenumbers.par_chunks(256).flat_map_iter(|ks| spectrum.at(ks, 0.0)).collect())
            };
            let pings: Vec<Result<_, Error>> = times.par_iter().map(ping).collect();
            for (offset, ping) in pings.into_iter().enumerate() {
                take(index * batch + offset, ping?);
            }
        }
        Ok(())
    }

    /// How many pings, of so many values each, fit in memory side by side. Each is threaded too.
    #[doc(hidden)]
    pub fn pings_at_once(&self, values: usize) -> usize {
        (AT_ONCE / (self.surface.grid.nodes() + values)).max(1)
    }
}

fn with_error_and_peak(values: Vec<Estimate<Complex64>>) -> (Vec<Estimate<Complex64>>, f64, f64) {
    let error = largest(values.iter().map(|estimate| estimate.error));
    let peak = largest(values.iter().map(|estimate| estimate.value.norm()));
    (values, error, peak)
}

fn peak_and_width(shifts: &[f64], power: &[f64]) -> Option<(f64, f64)> {
    let mut points: Vec<(f64, f64)> = shifts.iter().copied().zip(power.iter().copied()).collect();
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    let top = (0..points.len()).max_by(|&a, &b| points[a].1.total_cmp(&points[b].1))?;
    let total = Some(power.iter().sum::<f64>()).filter(|&total| total > 0.0)?;
    let mean = points.iter().map(|(s, p)| s * p).sum::<f64>() / total;
    let variance = points.iter().map(|(s, p)| (s - mean).powi(2) * p).sum::<f64>() / total;
    let mut peak = points[top].0;
    if top > 0 && top + 1 < points.len() {
        let [(a, fall_a), (b, fall_b)] =
            [top - 1, top + 1].map(|k| (points[k].0 - peak, (points[top].1 / points[k].1).ln()));
        let offset = 0.5 * (a * a * fall_b - b * b * fall_a) / (a * fall_b - b * fall_a);
        peak += if offset.is_finite() { offset } else { 0.0 };
    }
    Some((peak, variance.sqrt()))
}
