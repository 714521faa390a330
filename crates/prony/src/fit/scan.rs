//! The search of a residual for terms that the model lacks.

use std::f64::consts::TAU;

use num_complex::Complex64;
use rustfft::FftPlanner;

use super::model::{Fitter, Model};
use super::record::amplitudes;
use super::term::{Term, wrapped};

/// The share of the threshold at which a peak is worth a fit: the grid misses its top.
const WORTH_A_TRIAL: f64 = 0.65;

/// A term that would lower the misfit by about `merit` thresholds.
#[derive(Clone, Copy)]
pub struct Peak {
    pub term: Term,
    pub merit: f64,
}

impl Fitter<'_> {
    /// Up to `limit` separate peaks of the matched filter |Σ rₙ·conj exp(sn)|²/Σ|exp(sn)|², strongest
    /// first. One FFT serves each rate of decay or growth, on a ladder of ratio 3.
    pub fn peaks(&self, model: &Model, limit: usize) -> Vec<Peak> {
        let (len, residual) = (self.record.len, self.record.samples_less(&model.terms));
        let needed = self.noise.threshold * self.noise.variance(model.score);
        let ladder = std::iter::successors(Some(3.0 / len as f64), |rate| Some(3.0 * rate));
        let rates = ladder.take_while(|&rate| rate < 2.5).flat_map(|rate| [-rate, rate]);
        let (mut planner, mut found) = (FftPlanner::new(), Vec::new());
        for rate in rates.chain([0.0]) {
            let span = len.min((3.0 / f64::abs(rate)).ceil().min(1e18) as usize);
            let (first, shape) = (if rate > 0.0 { len - span } else { 0 }, Term::new(rate.into()));
            let mut spectrum = vec![Complex64::ZERO; (2 * span).max(16).next_power_of_two()];
            let (mut weight, ratio) = ((-rate * shape.anchor(span)).exp(), f64::exp(rate));
            for (value, sample) in spectrum.iter_mut().zip(&residual[first..first + span]) {
                (*value, weight) = (sample * weight, weight * ratio);
            }
            let size = spectrum.len();
            planner.plan_fft_forward(size).process(&mut spectrum);
            self.spend(100.0 * size as f64);
            let life = shape.life(span);
            let scale = if self.record.real { 2.0 } else { 1.0 } / life;
            let rounding = self.noise.coherent(model.score) * life;
            let power = |k: usize| spectrum[k & (size - 1)].norm_sqr();
            for k in 0..if self.record.real { size / 2 + 1 } else { size } {
                let merit = (scale * power(k) - rounding) / needed;
                if merit > WORTH_A_TRIAL
                    && power(k) > power(k + 1)
                    && power(k) >= power(k + size - 1)
                {
                    let exponent = Complex64::new(rate, TAU * k as f64 / size as f64);
                    let on_axis = self.record.real && 2 * k % size == 0;
                    let term = if on_axis { Term::on_axis(exponent) } else { Term::new(exponent) };
                    found.push(Peak { term, merit });
                }
            }
        }
        separate(found, len, limit)
    }

    /// The terms that are two in truth, each with the pair to try in its place.
    ///
    /// Two terms at s ± δ fitted as one leave ½c·δ²n²·exp(sn), less its share in exp(sn) and
    /// n·exp(sn). That is nearly orthogonal to any single exponential, so [`Self::peaks`] misses it.
    pub fn splits(&self, model: &Model) -> Vec<(usize, [Term; 2])> {
        if model.terms.is_empty() {
            return Vec::new();
        }
        let (len, tables) = (self.record.len, self.record.tables(&model.terms));
        let residual = self.record.residual(&tables, &amplitudes(&model.terms));
        let needed = self.noise.threshold * self.noise.variance(model.score);
        let moments = self.record.moments::<3>(&tables, &residual);
        let mut found = Vec::new();
        for (j, (term, moments)) in model.terms.iter().zip(moments).enumerate() {
            let halved = self.record.real && !term.on_axis;
            let length = curvature_energy(term, len) * if halved { 0.5 } else { 1.0 };
            let rounding = self.noise.coherent(model.score) * term.life(len);
            let merit = (moments[2].norm_sqr() / length - rounding) / needed;
            let offset = (2.0 * moments[2] / (length * term.amplitude)).sqrt();
            // Neighbours take a share of the n² column, so the bar is low.
            if merit > 0.4 && offset.is_finite() {
                let offset = offset / (offset.norm() / term.width(len)).max(1.0);
                let pair = [term.exponent + offset, term.exponent - offset];
                let real = term.on_axis && offset.re.abs() > offset.im.abs();
                found.push((merit, j, pair.map(if real { Term::on_axis } else { Term::new })));
            }
        }
        found.sort_by(|a, b| b.0.total_cmp(&a.0));
        found.into_iter().map(|(_, j, pair)| (j, pair)).collect()
    }
}

/// Keeps the peaks that are more than the skirts of stronger ones.
fn separate(mut found: Vec<Peak>, len: usize, limit: usize) -> Vec<Peak> {
    found.sort_by(|a, b| b.merit.total_cmp(&a.merit));
    let mut kept: Vec<Peak> = Vec::new();
    for peak in found.into_iter().take(100 * limit) {
        let skirt = |strong: &Peak| {
            let (a, b) = (strong.term.width(len), peak.term.width(len));
            let gap = wrapped(strong.term.exponent.im - peak.term.exponent.im);
            strong.merit * 4.0 * a * b / (gap * gap + (a + b).powi(2))
        };
        if kept.len() < limit && peak.merit > 6.0 * kept.iter().map(skirt).sum::<f64>() {
            kept.push(peak);
        }
    }
    kept
}

/// The squared length of the part of n²·exp(sn) that is orthogonal to exp(sn) and n·exp(sn).
fn curvature_energy(term: &Term, len: usize) -> f64 {
    let rate = 2.0 * term.exponent.re.abs();
    let span = (len as f64).min(3.0 + 30.0 / rate) as usize;
    let stride = span / 200 + 1;
    let mut m = [0.0; 5];
    for n in (stride / 2..span).step_by(stride).map(|n| n as f64) {
        let weight = stride as f64 * (-rate * n).exp();
        m.iter_mut().zip(0..).for_each(|(moment, p)| *moment += weight * n.powi(p));
    }
    let variance = m[2] - m[1] * m[1] / m[0];
    m[4] - m[2] * m[2] / m[0] - (m[3] - m[1] * m[2] / m[0]).powi(2) / variance
}
