//! The motion under a Ricker pulse, u(t) = 2 Re ∫ W(f) U(f) exp(−2πift) df over f > 0.
//!
//! The trapezoidal rule adds copies of the motion one period apart, so the period is doubled until
//! they no longer matter. Frequencies stay real: neither a constant loss factor nor reflection beyond
//! the critical angle is causal, which a complex frequency would need.

use std::f64::consts::{FRAC_2_SQRT_PI, TAU};

use num_complex::Complex64;
use quadrature::{Estimate, InvalidInput, Tolerance};
use rayon::prelude::*;

use crate::solution::distance;
use crate::survey::{MAX_VALUES, list};
use crate::{Error, Problem, Solution, Survey, Wave};

/// The most frequencies, for SH waves and for the others.
const MAX_FREQUENCIES: [usize; 2] = [1 << 15, 1 << 11];
/// Frequencies that are solved between two summations.
const BATCH: usize = 16;

/// The incident displacement at the apex, (1 − 2τ²)·exp(−τ²) with τ = π·`frequency`·t.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ricker {
    frequency: f64,
}

impl Ricker {
    /// The pulse whose spectrum peaks at `frequency` Hz.
    pub fn new(frequency: f64) -> Result<Self, InvalidInput> {
        Ok(Self { frequency: InvalidInput::within("frequency", frequency, 1e-6, 1e9)? })
    }

    /// The spectrum over its peak.
    fn level(self, frequency: f64) -> f64 {
        let square = (frequency / self.frequency).powi(2);
        square * (1.0 - square).exp()
    }

    fn spectrum(self, frequency: f64) -> f64 {
        FRAC_2_SQRT_PI / std::f64::consts::E / self.frequency * self.level(frequency)
    }
}

/// The displacement for each incidence, position and time, all given by their index.
#[derive(Clone, Debug)]
pub struct Seismograms {
    positions: usize,
    times: usize,
    /// The analytic signals; the time varies fastest.
    signals: Vec<[Complex64; 3]>,
    /// One for each trace.
    errors: Vec<f64>,
    met_tolerance: bool,
}

impl Seismograms {
    /// The displacement (x, y, z) over the pulse's peak. Panics at an index out of range.
    pub fn displacement(
        &self,
        incidence: usize,
        position: usize,
        time: usize,
    ) -> Estimate<[f64; 3]> {
        assert!(position < self.positions && time < self.times, "an index is out of range");
        let trace = incidence * self.positions + position;
        Estimate::new(self.signals[trace * self.times + time].map(|u| u.re), self.errors[trace])
    }

    /// Whether every error is within the tolerance of the largest displacement, or of the pulse's
    /// peak if that is larger.
    pub fn met_tolerance(&self) -> bool {
        self.met_tolerance
    }
}

/// The frequencies `step`, 2·`step`, … `count`·`step` of the first sum.
struct Band {
    pulse: Ricker,
    aim: f64,
    step: f64,
    count: usize,
    most: usize,
}

impl Band {
    /// Weak frequencies need few digits.
    fn tolerance(&self, frequency: f64) -> Result<Tolerance, InvalidInput> {
        Tolerance::new((0.1 * self.aim / self.pulse.level(frequency)).min(1e-2))
    }
}

impl Problem {
    /// Refuses what [`seismograms`](Self::seismograms) would refuse, without solving.
    pub fn check_seismograms(
        &self,
        pulse: Ricker,
        survey: &Survey,
        times: impl IntoIterator<Item = f64>,
        tolerance: Tolerance,
    ) -> Result<(), Error> {
        self.band(pulse, survey, &checked_times(survey, times)?, tolerance).map(drop)
    }

    /// The motion at `times`, in seconds after the incident pulse's peak would pass the apex.
    pub fn seismograms(
        &self,
        pulse: Ricker,
        survey: &Survey,
        times: impl IntoIterator<Item = f64>,
        tolerance: Tolerance,
    ) -> Result<Seismograms, Error> {
        self.seismograms_with_progress(pulse, survey, times, tolerance, |_| {}, || {})
    }

    /// The same. It tells how many more frequencies are `planned`, and when each is `solved`.
    #[doc(hidden)]
    pub fn seismograms_with_progress(
        &self,
        pulse: Ricker,
        survey: &Survey,
        times: impl IntoIterator<Item = f64>,
        tolerance: Tolerance,
        planned: impl Fn(usize),
        solved: impl Fn() + Sync,
    ) -> Result<Seismograms, Error> {
        let times = checked_times(survey, times)?;
        let band = self.band(pulse, survey, &times, tolerance)?;
        let traces = survey.incidences.len() * survey.positions.len();
        let mut sum = Sum {
            signals: vec![[Complex64::ZERO; 3]; traces * times.len()],
            errors: vec![0.0; traces],
        };
        let (mut step, mut count) = (band.step, band.count);
        let solve = |frequency: f64| {
            self.solve(frequency, survey, band.tolerance(frequency)?).inspect(|_| solved())
        };
        planned(2 * count + 1);
        sum.add(pulse, &times, step, (1..=count).collect(), &solve)?;
        let top = solve(step * count as f64)?;
        // The spectrum beyond the band, at twice the response on its edge.
        let edge = step * count as f64;
        let tail = 2.0 * top.peak().value * pulse.spectrum(edge) * pulse.frequency.powi(2) / edge;
        loop {
            let coarse = sum.signals.clone();
            sum.signals.iter_mut().flatten().for_each(|u| *u *= 0.5);
            sum.errors.iter_mut().for_each(|error| *error *= 0.5);
            (step, count) = (0.5 * step, 2 * count);
            sum.add(pulse, &times, step, (1..count).step_by(2).collect(), &solve)?;
            let pairs = coarse.chunks(times.len()).zip(sum.signals.chunks(times.len()));
            let changes: Vec<f64> = pairs
                .map(|(a, b)| a.iter().zip(b).map(|(&a, &b)| distance(a, b)).fold(0.0, f64::max))
                .collect();
            let rest = sum.errors.iter().map(|error| error + tail + 1e-14);
            let errors: Vec<f64> = rest.zip(&changes).map(|(rest, change)| rest + change).collect();
            let largest = |values: &[f64]| values.iter().copied().fold(0.0, f64::max);
            let peak = sum.signals.iter().flatten().fold(1.0, |peak, u| u.re.abs().max(peak));
            let met_tolerance = tolerance.is_met(largest(&errors), peak);
            let is_settled = largest(&changes) < 0.1 * largest(&errors);
            if met_tolerance || is_settled || 2 * count > band.most {
                let (positions, times) = (survey.positions.len(), times.len());
                let signals = sum.signals;
                return Ok(Seismograms { positions, times, signals, errors, met_tolerance });
            }
            planned(count);
        }
    }

    fn band(
        &self,
        pulse: Ricker,
        survey: &Survey,
        times: &[f64],
        tolerance: Tolerance,
    ) -> Result<Band, Error> {
        let aim = tolerance.get().clamp(1e-13, 1e-2);
        let edges = (20..).map(|tenths| 0.1 * f64::from(tenths) * pulse.frequency);
        let top = edges.take(60).find(|&f| pulse.level(f) < 0.1 * aim).unwrap_or(f64::MAX);
        // The first period holds the times asked for, and the direct waves and first echoes.
        let radius = self.centre.radius();
        let crossing = self.centre.sediment().map_or(0.0, |solid| 4.0 * radius / solid.s_speed());
        let travel = 2.0 * survey.farthest().max(radius) / self.ground.s_speed() + crossing;
        let latest = times.iter().fold(0.0, |latest, t| t.abs().max(latest));
        let period = latest + travel + 3.0 / pulse.frequency;
        let most = MAX_FREQUENCIES[usize::from(survey.wave != Wave::Sh)];
        let band =
            Band { pulse, aim, step: 1.0 / period, count: (top * period).ceil() as usize, most };
        self.check(top, survey, band.tolerance(top)?)?;
        if band.count > most / 2 {
            let limit = (most / 2) as f64 / top - (period - latest);
            let requirement =
                format!("within {:.3e} s of 0 for this pulse and site", limit.max(0.0));
            return Err(InvalidInput::new("time", latest, requirement).into());
        }
        let samples = (1..=16).map(|n| f64::from(n) / 16.0 * band.count as f64 * band.step);
        for frequency in samples.chain([band.step * band.count as f64 / most as f64]) {
            self.check(frequency, survey, band.tolerance(frequency)?)?;
        }
        Ok(band)
    }
}

struct Sum {
    signals: Vec<[Complex64; 3]>,
    /// The solutions' own errors, for each trace.
    errors: Vec<f64>,
}

impl Sum {
    /// Adds the terms at these multiples of `step`.
    fn add(
        &mut self,
        pulse: Ricker,
        times: &[f64],
        step: f64,
        multiples: Vec<usize>,
        solve: &(impl Fn(f64) -> Result<Solution, Error> + Sync),
    ) -> Result<(), Error> {
        let term = |&multiple: &usize| -> Result<(Solution, f64, Vec<Complex64>), Error> {
            let frequency = multiple as f64 * step;
            let weight = 2.0 * step * pulse.spectrum(frequency);
            let phases = times.iter().map(|t| weight * Complex64::cis(-TAU * frequency * t));
            Ok((solve(frequency)?, weight, phases.collect()))
        };
        for batch in multiples.chunks(BATCH) {
            let terms: Vec<_> = batch.par_iter().map(term).collect::<Result<_, _>>()?;
            let traces = self.signals.par_chunks_mut(times.len()).zip(&mut self.errors);
            traces.enumerate().for_each(|(trace, (signal, error))| {
                for (solution, weight, phases) in &terms {
                    let motion = solution.values[trace];
                    *error += weight * motion.error;
                    for (u, phase) in signal.iter_mut().zip(phases) {
                        *u = [0, 1, 2].map(|axis| u[axis] + motion.value[axis] * phase);
                    }
                }
            });
        }
        Ok(())
    }
}

fn checked_times(
    survey: &Survey,
    times: impl IntoIterator<Item = f64>,
) -> Result<Vec<f64>, InvalidInput> {
    list("time", times, MAX_VALUES / (survey.incidences.len() * survey.positions.len()))
}
