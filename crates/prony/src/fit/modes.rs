//! The result of a fit, in the caller's units.

use std::f64::consts::{PI, TAU};

use ndarray::{Array1, Array2};
use num_complex::Complex64;
use quadrature::Estimate;

use super::model::Model;
use super::record::Record;
use super::term::wrapped;
use crate::linalg::{self, energy};

/// One damped oscillation: A·exp(iφ)·exp(−2πift − γt) in a complex signal and its real part,
/// A·exp(−γt)·cos(2πft − φ), in a real one, with t = 0 at the first sample.
///
/// Each error is one standard deviation.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mode {
    /// f in hertz: up to half the sample rate, and from 0 (real) or minus that half (complex).
    pub frequency: Estimate<f64>,
    /// γ in 1/s; negative if the mode grows.
    pub decay_rate: Estimate<f64>,
    /// A, in the samples' unit.
    pub amplitude: Estimate<f64>,
    /// φ in radians, in (−π, π].
    pub phase: Estimate<f64>,
}

impl Mode {
    /// The quality factor π|f|/γ. A decay rate too small to tell from 0 in doubles counts as the
    /// least that can be told, so the result is finite.
    pub fn q_factor(&self) -> f64 {
        crate::q_factor(TAU * self.frequency.value.abs(), self.decay_rate.value)
    }

    /// A·exp(iφ)·exp(−2πift − γt) at `time` seconds. Take the real part for a real signal.
    pub fn at(&self, time: f64) -> Complex64 {
        let exponent = Complex64::new(-self.decay_rate.value, -TAU * self.frequency.value) * time;
        self.amplitude.value * (exponent + Complex64::I * self.phase.value).exp()
    }

    pub(super) fn widen_errors(&mut self, factor: f64) {
        let Self { frequency, decay_rate, amplitude, phase } = self;
        for estimate in [frequency, decay_rate, amplitude, phase] {
            estimate.error *= factor;
        }
    }
}

/// The modes of a signal.
#[derive(Clone, Debug)]
pub struct Fit {
    pub(super) modes: Vec<Mode>,
    pub(super) noise: f64,
    pub(super) converged: bool,
}

impl Fit {
    /// The modes within the band, by rising frequency and then by rising decay rate.
    pub fn modes(&self) -> &[Mode] {
        &self.modes
    }

    /// The standard deviation of the noise in a real sample, or in each part of a complex one.
    pub fn noise_level(&self) -> f64 {
        self.noise
    }

    /// Whether the fit converged and left nothing but noise. If not, modes are missing, or the
    /// signal is no sum of damped oscillations in white noise, and the errors are not to be trusted.
    pub fn met_tolerance(&self) -> bool {
        self.converged
    }
}

/// The modes of a model in noise of the given deviation, in units of the sampling interval. Their
/// errors come from the covariance σ²(JᵀJ)⁻¹, which is the Cramér–Rao bound at the estimate.
pub(super) fn modes_of(model: &Model, record: &Record, deviation: f64) -> Option<Vec<Mode>> {
    let factor = &model.factor;
    let spread = if model.terms.is_empty() {
        Array2::zeros((0, 0))
    } else {
        linalg::invert_upper(&factor.upper)?
    };
    let mode = |j: usize| {
        let term = &model.terms[j];
        // How δc/c (kind 0) and δs (kind 1) follow each independent unit of noise.
        let [gain, shift] = [0, 1].map(|kind| {
            let scale = deviation / (factor.lengths[j][kind] * term.amplitude);
            let rows = factor.columns(j, kind).zip(term.directions());
            rows.fold(Array1::<Complex64>::zeros(spread.ncols()), |sum, (row, direction)| {
                sum + spread.row(row).mapv(|entry| entry * direction * scale)
            })
        });
        let anchor = term.anchor(record.len);
        let deviations = |response: Array1<Complex64>| {
            [response.mapv(|v| v.re), response.mapv(|v| v.im)]
                .map(|part| energy(part.view()).sqrt())
        };
        let [size_error, phase_error] = deviations(gain - &shift * anchor);
        let [decay_error, angle_error] = deviations(shift);
        let logarithm = term.amplitude.ln() - term.exponent * anchor;
        let (mut angle, mut phase) = (wrapped(-term.exponent.im), wrapped(logarithm.im));
        if term.on_axis {
            (angle, phase) = (angle.abs(), if phase.cos() < 0.0 { PI } else { 0.0 });
        } else if record.real && angle < 0.0 {
            (angle, phase) = (-angle, -phase);
        }
        let rounded =
            |value: f64, error: f64| Estimate::new(value, error + f64::EPSILON * value.abs());
        let amplitude = logarithm.re.exp();
        Mode {
            frequency: rounded(upper_end(angle, angle_error) / TAU, angle_error / TAU),
            decay_rate: rounded(0.0 - term.exponent.re, decay_error),
            amplitude: rounded(amplitude, amplitude * size_error),
            phase: rounded(upper_end(phase, phase_error), phase_error),
        }
    };
    Some((0..model.terms.len()).map(mode).collect())
}

/// How far two values with this error may differ through rounding alone.
pub(super) fn rounding_slack(error: f64) -> f64 {
    (5.0 * error).min(1e-9)
}

/// An angle in (−π, π]: one that only rounding keeps from −π becomes π.
fn upper_end(angle: f64, error: f64) -> f64 {
    if angle <= -PI + rounding_slack(error) + 4.0 * f64::EPSILON { PI } else { angle.min(PI) + 0.0 }
}

/// Sorts by frequency, and by decay rate where only rounding parts the frequencies.
pub(super) fn sort(modes: &mut [Mode]) {
    modes.sort_by(|a, b| a.frequency.value.total_cmp(&b.frequency.value));
    let tied = |a: &Mode, b: &Mode| {
        b.frequency.value - a.frequency.value
            <= rounding_slack(a.frequency.error + b.frequency.error)
    };
    for run in modes.chunk_by_mut(tied) {
        run.sort_by(|a, b| a.decay_rate.value.total_cmp(&b.decay_rate.value));
    }
}
