//! Refinement to a tolerance, and what can be asked of the result.

use num_complex::Complex64;
use quadrature::{Estimate, InvalidInput, Tolerance};

use crate::fan::Fan;
use crate::field::Field;
use crate::grid::Grid;
use crate::medium::{P, S};
use crate::poles::{self, Pole};
use crate::surface_wave::SurfaceWave;
use crate::{Error, Problem, Source, exponents, pattern, speeds};

/// A resolution is named by its depth: it aims at an error of exp(−depth).
const DEPTHS: [f64; 2] = [8.0, 42.0];
/// Each resolution is this much deeper than the one before.
const DEEPENING: f64 = 1.16;

/// Nodes in the upper half of the axis; this bounds time and memory.
const MAX_NODES: f64 = 220.0;
/// The greatest t; beyond it the kernels leave the range of doubles.
const MAX_REACH: f64 = 150.0;

/// The scattered field of one source.
#[derive(Clone, Debug)]
pub struct Solution {
    problem: Problem,
    fan: Fan,
    /// The last two resolutions, the finer one second.
    fields: [Field; 2],
    /// In the order of [`Wave`].
    amplitudes: [Estimate<Complex64>; 3],
    /// The power of each wave at amplitude 1, over the incident power.
    weights: [f64; 3],
    incident_power: f64,
    /// The greatest error among the amplitudes and a few directions of the patterns.
    error: f64,
    tolerance: Tolerance,
}

/// An outgoing surface wave. On its own ray u·n = a·exp(ikr), where a is its amplitude.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wave {
    /// The Rayleigh wave on θ = 0; n points into the solid.
    FirstFace,
    /// The Rayleigh wave on the other free face; n points into the solid.
    LastFace,
    /// The Stoneley wave, of amplitude 0 if there is none; n points into the first wedge.
    Interface,
}

/// A bulk wave. Far from the tip, u → D(θ)·exp(ikr)/√(kr).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bulk {
    /// The compressional wave, along e_r.
    P,
    /// The shear wave, along e_θ.
    S,
}

impl Solution {
    pub(crate) fn new(
        problem: &Problem,
        source: Source,
        tolerance: Tolerance,
    ) -> Result<Self, Error> {
        let fan = Fan::new(&problem.wedges);
        let waves = surface_waves(problem, &fan);
        let incident = if source == Source::Rayleigh { Wave::FirstFace } else { Wave::Interface };
        let incident = waves[incident as usize].as_ref().ok_or(Error::NoInterface)?;
        let weights = waves
            .each_ref()
            .map(|wave| wave.as_ref().map_or(0.0, |wave| wave.power / incident.power));
        let poles = poles::trace(&fan, incident);
        let rounding = rounding(&poles) + incident.rounding;
        let exponent = exponents::least(&problem.wedges);

        let resolve = |depth: f64| {
            let (grid, cut_off) = grid(&fan, &poles, exponent, depth);
            let field = Field::new(&fan, grid, &poles)?;
            let amplitudes = waves
                .each_ref()
                .map(|wave| wave.as_ref().map_or(Complex64::ZERO, |wave| field.amplitude(wave)));
            let directions = [0.13, 0.52, 0.91].map(|share| share * problem.angle());
            let probes = directions.map(|theta| [P, S].map(|wave| field.pattern(wave, theta)));
            let values = [&amplitudes[..], probes.as_flattened()].concat();
            let finite = values.iter().all(|value| value.is_finite());
            finite.then_some((field, values, cut_off)).ok_or(Error::Breakdown)
        };
        let mut depth = (-tolerance.get().ln()).clamp(DEPTHS[0], 0.7 * DEPTHS[1]);
        let (mut coarse, mut before, _) = resolve(depth)?;
        let mut last_change = f64::INFINITY;
        loop {
            depth *= DEEPENING;
            let (fine, values, cut_off) = resolve(depth)?;
            let changes: Vec<f64> =
                values.iter().zip(&before).map(|(a, b)| (a - b).norm()).collect();
            let change = changes.iter().copied().fold(0.0, f64::max);
            let size = values.iter().map(|value| value.norm()).fold(1.0, f64::max);
            let floor = size * (rounding + cut_off);
            let amplitudes = std::array::from_fn(|i| {
                // One change can vanish by chance; the greatest stands for it, in proportion to power.
                let error = waves[i].as_ref().map_or(0.0, |wave| {
                    let shared = (0.5 * change + floor) / weights[i].sqrt().max(1.0);
                    changes[i].max(shared) + wave.rounding * values[i].norm()
                });
                Estimate::new(values[i], error)
            });
            let solution = Self {
                problem: problem.clone(),
                fan: fan.clone(),
                fields: [coarse, fine],
                amplitudes,
                weights,
                incident_power: incident.power,
                error: change + floor,
                tolerance,
            };
            let stalled = change < floor || (change > 0.7 * last_change && change < 1e3 * floor);
            if solution.met_tolerance() || stalled || depth * DEEPENING > DEPTHS[1] {
                return Ok(solution);
            }
            [_, coarse] = solution.fields;
            (before, last_change) = (values, change);
        }
    }

    /// Whether the amplitudes, their energies and samples of the patterns are within the tolerance.
    pub fn met_tolerance(&self) -> bool {
        let errors = [Wave::FirstFace, Wave::LastFace, Wave::Interface]
            .map(|wave| self.amplitude(wave).error.max(self.energy(wave).error));
        errors.into_iter().chain([self.error]).all(|error| self.tolerance.is_met(error, 1.0))
    }

    /// The amplitude of an outgoing wave, with its phase referred to the tip.
    pub fn amplitude(&self, wave: Wave) -> Estimate<Complex64> {
        self.amplitudes[wave as usize]
    }

    /// The share of the incident power that a surface wave carries off.
    pub fn energy(&self, wave: Wave) -> Estimate<f64> {
        let (Estimate { value, error }, weight) =
            (self.amplitude(wave), self.weights[wave as usize]);
        Estimate::new(weight * value.norm_sqr(), weight * error * (2.0 * value.norm() + error))
    }

    /// The pattern D(θ) of a bulk wave. The interface counts as part of the first wedge.
    pub fn far_field(&self, wave: Bulk, theta: f64) -> Result<Estimate<Complex64>, InvalidInput> {
        self.problem.check_direction(theta)?;
        let [coarse, fine] =
            self.fields.each_ref().map(|field| field.pattern(wave as usize, theta));
        Ok(Estimate::new(fine, (fine - coarse).norm().max(self.error)))
    }

    /// The share of the incident power that a bulk wave carries off: the integral of its pattern.
    pub fn bulk_energy(&self, wave: Bulk) -> Result<Estimate<f64>, Error> {
        let accuracy = self.tolerance.get().max(self.error).min(1e-6);
        let Estimate { value, error } =
            pattern::share(&self.fan, &self.fields, wave as usize, self.incident_power, accuracy)?;
        Ok(Estimate::new(value, error.max(0.5 * self.error)))
    }
}

/// In the order of [`Wave`].
fn surface_waves(problem: &Problem, fan: &Fan) -> [Option<SurfaceWave>; 3] {
    let solids: Vec<_> = problem.wedges.iter().map(|wedge| wedge.solid).collect();
    let wave = |ray, solids| Some(SurfaceWave::new(fan, ray, speeds::root(solids)?));
    [
        wave(0, &solids[..1]),
        wave(fan.last_ray(), &solids[solids.len() - 1..]),
        fan.interface().and_then(|ray| wave(ray, &solids)),
    ]
}

/// The relative error from the poles, which all resolutions share and which cancel in a thin wedge.
fn rounding(poles: &[Vec<Pole>]) -> f64 {
    let sizes = poles.iter().flatten().map(|pole| pole.residue[0].norm() + pole.residue[1].norm());
    f64::EPSILON * (50.0 + 4.0 * sizes.sum::<f64>())
}

/// The rule for a depth, and the error of cutting the axis short where that is beyond its reach.
///
/// The trapezoid rule errs by exp(−2πd/h), d being the distance of the nearest singularity. Ending
/// at t = X changes the field within exp(−X) of the tip, and so the result by about exp(−xX), where x is
/// the least `exponent`.
fn grid(fan: &Fan, poles: &[Vec<Pole>], exponent: f64, depth: f64) -> (Grid, f64) {
    let step = 7.7 / (depth - 1.4);
    let (start, rate) = (fan.greatest_wavenumber().ln(), 1.1 * exponent);
    let wanted = start + 1.0 + (depth - 3.5) / rate;
    let reach = wanted.min(MAX_NODES * step).min(MAX_REACH);
    let cut_off = if reach < wanted { (-exponent * (reach - start)).exp() } else { 0.0 };
    (Grid::new(step, reach, poles.iter().flatten().map(|pole| pole.position)), cut_off)
}
