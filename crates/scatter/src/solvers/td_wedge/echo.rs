//! A moving surface with its pings, and the response to each.

use rayon::prelude::*;
use td_wedge::{Assemblage, Error, InvalidInput, Sampling, Tolerance, Track, Window};

use super::{CUT_OFF, KINDS, Request, surface};
use crate::failure::Failure;
use crate::input::{Refusal, Section, Value};
use crate::job::{Column, Job};
use crate::sink::Rows;

/// The model is approximate, and further digits cost time.
const DEFAULT_TOLERANCE: f64 = 1e-6;
const MAX_PINGS: usize = 1_000_000;

/// A checked surface with its pings.
pub struct Survey {
    pub problem: Assemblage,
    pub times: Vec<f64>,
    pub tolerance: Tolerance,
    /// The frequency above which the grid is too coarse.
    resolved: f64,
    has_unresolved_wave: bool,
}

pub fn read(request: &Request, keys: &Section) -> Result<Job, Refusal> {
    let Request { file, output, sound_speed, .. } = request;
    let track = |end: &Section| {
        let velocity = end.optional("velocity", Value::vector)?.unwrap_or_default();
        Track::new(end.require("position")?.vector()?, velocity)
            .and_then(|track| track.check_speed(*sound_speed).map(|()| track))
            .map_err(|invalid| end.blame(invalid))
    };
    let (source, receiver) = (track(&request.source)?, track(&request.receiver)?);
    let times =
        file.optional("emission_time", |value| match value.sweep_within(-1e9..=1e9)? {
            times if times.len() <= MAX_PINGS => Ok(times.to_vec()),
            _ => Err(value.must_be("at most a million times")),
        })?;
    let times = times.unwrap_or(vec![0.0]);
    let kind = output.require("kind")?.name(KINDS)?;
    let (surface, shape) = surface::read(keys)?;
    let has_unresolved_wave = surface.has_unresolved_wave();
    let problem =
        Assemblage::new(surface, *sound_speed, source, receiver).map_err(|e| keys.blame(e))?;
    for &time in &times {
        problem.check_emission(time).map_err(|error| {
            let is_source = matches!(error, Error::OutsideFluid { name: "source", .. });
            let end = if is_source { &request.source } else { &request.receiver };
            end.refuse(error.to_string()).help("z points up, and the fluid lies below the surface")
        })?;
    }
    let ends = [times[0], times[times.len() - 1]].map(|time| problem.resolved_frequency(time));
    let fallback = Tolerance::new(DEFAULT_TOLERANCE).map_err(|invalid| file.blame(invalid))?;
    let tolerance = request.tolerance.unwrap_or(fallback);
    let survey =
        Survey { problem, times, tolerance, resolved: ends[0].min(ends[1]), has_unresolved_wave };
    let window = || {
        let names = [("none", Window::None), ("hann", Window::Hann)];
        output.optional("window", |window| window.choice(&names)).map(Option::unwrap_or_default)
    };
    match kind {
        "impulse-response" => Ok(survey.impulse_response(request.sampling()?)),
        "transfer-function" => survey.transfer_function(&file.require("frequency")?),
        "doppler-lines" => survey.lines(&output.sections("line")?, window()?),
        _ => {
            let (frequency, shift) = (file.require("frequency")?, output.require("shift")?);
            let shifts = shift.sweep()?;
            let frequencies = survey.frequencies(&frequency, shifts.len(), shifts.bounds())?;
            let realizations = (shape == "pierson-moskowitz").then(|| keys.get("realizations"));
            Ok(match realizations.flatten() {
                Some(count) => survey.mean_doppler(
                    count.whole(1..=100_000)?,
                    frequencies,
                    shifts.to_vec(),
                    window()?,
                ),
                None => survey.doppler(frequencies, shifts.to_vec(), window()?),
            })
        }
    }
}

/// A source among the waves shows only once they are frozen; it is still the input's fault.
pub fn failure(error: Error) -> Failure {
    match error {
        Error::Quadrature(_) => Failure::failed(error),
        _ => Refusal::new(error.to_string()).into(),
    }
}

pub fn highest(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::MIN, f64::max)
}

impl Survey {
    /// The sweep `frequency`, each of whose values makes `count` rows and is shifted within `shifts`.
    fn frequencies(
        &self,
        value: &Value,
        count: usize,
        shifts: [f64; 2],
    ) -> Result<Vec<f64>, Refusal> {
        let frequencies = value.sweep()?;
        let [low, high] = frequencies.bounds();
        InvalidInput::non_negative("frequency", low)
            .and_then(|_| Assemblage::check_count(frequencies.len(), count))
            .and_then(|()| self.problem.check_frequency(low + shifts[0]))
            .and_then(|()| self.problem.check_frequency(high + shifts[1]))
            .map_err(|invalid| value.blame(invalid))?;
        Ok(frequencies.to_vec())
    }

    /// No rows yet, but the remarks on a result that reaches up to `frequency`.
    pub fn rows(&self, frequency: f64, met_tolerance: bool) -> Rows {
        let mut rows = Rows::default();
        if frequency > self.resolved {
            rows.remarks.warn(format!(
                "the grid is too coarse above {:.0} Hz, where the facets' own pattern scatters; raise `cells`",
                self.resolved
            ));
        }
        if self.has_unresolved_wave {
            rows.remarks.warn("a wave has fewer than four cells to its length; raise `cells`");
        }
        rows.remarks.tolerance(met_tolerance, || "in the echo".into());
        rows
    }

    fn impulse_response(self, sampling: Sampling) -> Job {
        let columns = vec![
            Column::input("emission_time", "s"),
            Column::input("time", "s"),
            Column::real("pressure", "1/(m·s)"),
            Column::error("1/(m·s)"),
        ];
        Job::new(columns, &[self.times.len(), sampling.count()], move |sink| {
            let (mut worst, mut peak) = (0.0_f64, 0.0_f64);
            sink.progress().expect(self.times.len());
            for times in self.times.chunks(self.problem.pings_at_once(4 * sampling.count())) {
                let ping =
                    |&time: &f64| self.problem.impulse_response(time, &sampling, self.tolerance);
                for (&time, echo) in
                    times.iter().zip(times.par_iter().map(ping).collect::<Vec<_>>())
                {
                    let (echo, mut rows) = (echo.map_err(failure)?, Rows::default());
                    for (index, sample) in echo.samples.values().iter().enumerate() {
                        rows.reals(&[time, sampling.time(index), sample.value, sample.error]);
                        (worst, peak) = (worst.max(sample.error), peak.max(sample.value.abs()));
                    }
                    if echo.is_cut_off {
                        rows.remarks.warn(CUT_OFF);
                    }
                    sink.write(rows)?;
                    sink.progress().advance();
                }
            }
            // Means over a sample render frequencies up to a quarter of their rate within 1 dB.
            sink.write(self.rows(0.25 * sampling.rate(), self.tolerance.is_met(worst, peak)))
        })
    }

    fn transfer_function(self, frequency: &Value) -> Result<Job, Refusal> {
        let frequencies = self.frequencies(frequency, self.times.len(), [0.0; 2])?;
        let columns = vec![
            Column::input("emission_time", "s"),
            Column::input("frequency", "Hz"),
            Column::complex("pressure", "1/m"),
            Column::error("1/m"),
        ];
        Ok(Job::new(columns, &[self.times.len(), frequencies.len()], move |sink| {
            let solution =
                self.problem.solve(&self.times, &frequencies, self.tolerance).map_err(failure)?;
            let mut rows = self.rows(highest(&frequencies), solution.met_tolerance());
            for (inputs, h) in pairs(&self.times, &frequencies).zip(solution.values()) {
                rows.reals(&inputs).complex(h.value).real(h.error);
            }
            sink.write(rows)
        }))
    }
}

/// Every pair of a slow and a fast input.
pub fn pairs(slow: &[f64], fast: &[f64]) -> impl Iterator<Item = [f64; 2]> {
    slow.iter().flat_map(move |&a| fast.iter().map(move |&b| [a, b]))
}
