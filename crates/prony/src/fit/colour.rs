//! The level of the noise near a mode, where that is above the white noise that the fit assumes.
//!
//! A mode's errors depend on the noise within a few line widths of it, so they scale with that level.

use std::f64::consts::TAU;

use num_complex::Complex64;
use rustfft::FftPlanner;

use super::record::Record;
use super::term::Term;

/// The ratio of powers from which noise begins to pass for modes.
pub const MISLEADING: f64 = 2.0;
/// The independent spectral lines in the narrowest band. Each further band is twice as wide.
const FEWEST_LINES: usize = 8;

/// The periodogram of a residual, over the variance of white noise.
pub struct Colour {
    /// Its running sum, from the frequency 0 to the sample rate.
    sums: Vec<f64>,
    len: usize,
    real: bool,
}

impl Colour {
    /// That of what the `terms` leave. Where it is coloured, the terms that do not pass the
    /// `threshold` at the noise's level there count as noise again.
    pub fn of(record: &Record, terms: &[Term], variance: f64, threshold: f64) -> Self {
        let left_by = |terms: &[Term]| Self::new(record.samples_less(terms), record.real, variance);
        let colour = left_by(terms);
        let stands_out = |term: &&Term| {
            let turns = term.exponent.im / TAU;
            let excess = colour.excess(if record.real { turns.abs() } else { -turns });
            let share = if record.real && !term.on_axis { 0.5 } else { 1.0 };
            let energy = share * term.amplitude.norm_sqr() * term.life(record.len);
            excess < MISLEADING || energy > threshold * variance * excess
        };
        let modes: Vec<Term> = terms.iter().filter(stands_out).copied().collect();
        if modes.len() < terms.len() { left_by(&modes) } else { colour }
    }

    /// `variance` is that of each real number.
    fn new(mut residual: Vec<Complex64>, real: bool, variance: f64) -> Self {
        let len = residual.len();
        residual.resize(len.next_power_of_two(), Complex64::ZERO);
        FftPlanner::new().plan_fft_inverse(residual.len()).process(&mut residual);
        let white = variance * if real { len } else { 2 * len } as f64;
        let running = residual.iter().scan(0.0, |sum, line| {
            *sum += line.norm_sqr() / white;
            Some(*sum)
        });
        Self { sums: std::iter::once(0.0).chain(running).collect(), len, real }
    }

    /// The power near `frequency`, in cycles a sample: the greatest mean of a band about it that
    /// white noise would not reach, or else 1.
    ///
    /// The mean of m lines exceeds ρ with a chance below exp(−m(ρ − 1 − ln ρ)), here one in 10⁶.
    pub fn excess(&self, frequency: f64) -> f64 {
        let widths = std::iter::successors(Some(FEWEST_LINES), |lines| Some(2 * lines));
        let level = |lines: usize| {
            let half = 0.5 * lines as f64 / self.len as f64;
            // A real signal's lines repeat beyond 0 and half the rate.
            let centre = if self.real { frequency.clamp(half, 0.5 - half) } else { frequency };
            let mean = self.mean(centre - half, centre + half);
            if lines as f64 * (mean - 1.0 - mean.ln()) > 1e6_f64.ln() { mean } else { 1.0 }
        };
        widths.take_while(|lines| 4 * lines <= self.len).map(level).fold(1.0, f64::max)
    }

    fn mean(&self, low: f64, high: f64) -> f64 {
        let size = self.sums.len() as i64 - 1;
        let [first, end] = [low, high].map(|edge| (edge * size as f64).ceil() as i64);
        let up_to = |bin: i64| {
            bin.div_euclid(size) as f64 * self.sums[size as usize]
                + self.sums[bin.rem_euclid(size) as usize]
        };
        (up_to(end) - up_to(first)) / (end - first) as f64
    }
}
