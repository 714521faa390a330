//! Values with their errors, from the last two resolutions.

use std::f64::consts::{PI, TAU};
use std::fmt;

use num_complex::Complex64;
use quadrature::{Estimate, InvalidInput, Tolerance};
use rayon::prelude::*;

use crate::expansion::{Expansion, Modes, NearField};
use crate::geometry::{meridian, norm};
use crate::linalg::gauss;
use crate::source::{Wave, neumann};
use crate::task::Task;
use crate::{Error, Output};

/// A solved problem. `source` counts the sources that were given to [`crate::Problem::solve`]; any
/// other number panics.
///
/// Values beyond the [`Output`] can be had too. They carry their own errors, which may be larger.
pub struct Solution {
    task: Task,
    /// The coarser and the finer.
    pair: [Box<dyn Expansion>; 2],
    /// By source, then by item of the output.
    values: Vec<Vec<Estimate<Complex64>>>,
    met: bool,
    at_rounding: bool,
}

/// A value with the two parts of its error.
#[derive(Clone, Copy)]
struct Measured {
    value: Complex64,
    truncation: f64,
    rounding: f64,
}

impl Measured {
    fn estimate(&self) -> Estimate<Complex64> {
        Estimate::new(self.value, self.truncation + self.rounding)
    }

    fn checked(&self) -> Result<Estimate<Complex64>, Error> {
        let estimate = self.estimate();
        let finite = estimate.value.is_finite() && estimate.error.is_finite();
        if finite { Ok(estimate) } else { Err(Error::Breakdown) }
    }
}

impl Solution {
    /// Whether every error of the output is within the tolerance of its largest value.
    pub fn met_tolerance(&self) -> bool {
        self.met
    }

    /// The values of the output, in its order.
    pub fn values(&self, source: usize) -> &[Estimate<Complex64>] {
        &self.values[source]
    }

    /// The far field f in metres, where the scattered pressure tends to f·exp(ikr)/r.
    pub fn far_field(
        &self,
        source: usize,
        theta: f64,
        phi: f64,
    ) -> Result<Estimate<Complex64>, Error> {
        let direction = [InvalidInput::finite("theta", theta)?, InvalidInput::finite("phi", phi)?];
        self.pattern(source, &[direction])[0].checked()
    }

    /// The total pressure at a point in the fluid or on a surface.
    pub fn pressure(&self, source: usize, point: [f64; 3]) -> Result<Estimate<Complex64>, Error> {
        self.task.problem.check_point(point)?;
        if self.task.sources[source].0 == Wave::Point(point) {
            return Err(Error::AtSource);
        }
        self.pressures(&self.near_modes(point), point)[source].checked()
    }

    /// The scattered and radiated power ∮|f|² dΩ/(2ρc), in watts.
    pub fn power(&self, source: usize) -> Result<Estimate<f64>, Error> {
        if self.task.k.im > 0.0 {
            return Err(Error::LossyMedium);
        }
        self.radiated(source).checked().map(|power| Estimate::new(power.value.re, power.error))
    }

    pub(crate) fn new(
        task: Task,
        pair: [Box<dyn Expansion>; 2],
        output: &Output,
        tolerance: Tolerance,
    ) -> Result<Self, Error> {
        let mut solution = Self { task, pair, values: Vec::new(), met: false, at_rounding: false };
        let measured = solution.measure(output);
        let peak =
            |part: fn(&Measured) -> f64| measured.iter().flatten().map(part).fold(0.0, f64::max);
        let checked = |row: &Vec<Measured>| row.iter().map(Measured::checked).collect();
        solution.values = measured.iter().map(checked).collect::<Result<_, _>>()?;
        solution.met = tolerance.is_met(solution.worst_error(), peak(|m| m.value.norm()));
        solution.at_rounding = peak(|m| m.truncation) <= peak(|m| m.rounding);
        Ok(solution)
    }

    pub(crate) fn refined(
        self,
        finer: Box<dyn Expansion>,
        output: &Output,
        tolerance: Tolerance,
    ) -> Result<Self, Error> {
        let [_, fine] = self.pair;
        Self::new(self.task, [fine, finer], output, tolerance)
    }

    pub(crate) fn task(&self) -> &Task {
        &self.task
    }

    pub(crate) fn is_at_rounding(&self) -> bool {
        self.at_rounding
    }

    pub(crate) fn worst_error(&self) -> f64 {
        self.values.iter().flatten().map(|estimate| estimate.error).fold(0.0, f64::max)
    }

    fn measure(&self, output: &Output) -> Vec<Vec<Measured>> {
        let sources = self.task.sources.par_iter().enumerate();
        if let Output::Field(points) = output {
            // Points on one ring share its modes.
            let ring = |index: &usize| meridian(points[*index]).map(f64::to_bits);
            let mut order: Vec<usize> = (0..points.len()).collect();
            order.sort_by_cached_key(ring);
            let rings = order.par_chunk_by(|a, b| ring(a) == ring(b)).flat_map_iter(|indices| {
                let near = self.near_modes(points[indices[0]]);
                indices.iter().map(move |&index| (index, self.pressures(&near, points[index])))
            });
            let mut all: Vec<_> = rings.collect();
            all.sort_by_key(|row| row.0);
            return sources
                .map(|(source, _)| all.iter().map(|row| row.1[source]).collect())
                .collect();
        }
        let each = sources.map(|(index, source)| match (output, source.0) {
            (Output::FarField(directions), _) => self.pattern(index, directions),
            (Output::Backscatter, Wave::Plane(angle)) => self.pattern(index, &[[PI - angle, PI]]),
            _ => vec![self.radiated(index)],
        });
        each.collect()
    }

    /// The rounding of a sum of this `magnitude`, whose phases belong to the bodies and a `path`.
    fn rounding(&self, magnitude: f64, path: f64) -> f64 {
        let [radius, low, high] = self.task.problem.layout.bounds;
        let phase = self.task.k.norm() * (path + radius.max(-low).max(high));
        f64::EPSILON * magnitude * (4.0 + 0.5 * phase)
    }

    fn compare(&self, source: usize, [coarse, fine]: [&Modes; 2], phi: f64, path: f64) -> Measured {
        let phi = phi - self.task.sources[source].azimuth();
        let (value, count) = (fine.at(phi), fine.terms.len());
        let tail = self.task.tail(count) * fine.terms[count - 1].norm();
        let path = path + self.task.sources[source].place().map_or(0.0, norm);
        let rounding = self.rounding(fine.magnitude, path);
        let bias = self.pair[1].bias() * fine.magnitude;
        Measured { value, truncation: (value - coarse.at(phi)).norm() + tail + bias, rounding }
    }

    fn far_modes(&self, source: usize, theta: f64) -> [Modes; 2] {
        self.pair.each_ref().map(|expansion| expansion.far_field(&self.task, source, theta))
    }

    fn pattern(&self, source: usize, directions: &[[f64; 2]]) -> Vec<Measured> {
        let cones = directions.par_chunk_by(|a, b| a[0] == b[0]).flat_map_iter(|cone| {
            // A polar angle beyond 0 to π means the opposite azimuth.
            let theta = cone[0][0].rem_euclid(TAU);
            let (theta, turn) = if theta > PI { (TAU - theta, PI) } else { (theta, 0.0) };
            let modes = self.far_modes(source, theta);
            cone.iter()
                .map(move |&[_, phi]| self.compare(source, modes.each_ref(), phi + turn, 0.0))
        });
        cones.collect()
    }

    fn near_modes(&self, point: [f64; 3]) -> [NearField; 2] {
        self.pair.each_ref().map(|expansion| expansion.near_field(&self.task, meridian(point)))
    }

    /// For every source.
    fn pressures(&self, [coarse, fine]: &[NearField; 2], point: [f64; 3]) -> Vec<Measured> {
        let each = self.task.sources.iter().enumerate().map(|(index, source)| {
            let modes = [&coarse.sources[index], &fine.sources[index]];
            let path = norm(meridian(point));
            let mut measured = self.compare(index, modes, point[1].atan2(point[0]), path);
            if !fine.total {
                let (incident, path) = source.pressure(self.task.k, point);
                measured.value += incident;
                measured.rounding += self.rounding(incident.norm(), path);
            }
            measured
        });
        each.collect()
    }

    fn radiated(&self, source: usize) -> Measured {
        let Task { problem, k, .. } = &self.task;
        let [radius, low, high] = problem.layout.bounds;
        let size = k.re * radius.hypot(0.5 * (high - low));
        let rule = gauss((size + 6.0 * size.cbrt()) as usize + 12);
        let ring = |(&cosine, &weight): (&f64, &f64)| {
            let [coarse, fine] = self.far_modes(source, cosine.acos());
            let [rough, power] = [&coarse, &fine].map(|modes| {
                let terms = modes.terms.iter().enumerate();
                terms.map(|(m, term)| term.norm_sqr() / neumann(m)).sum::<f64>()
            });
            let noise = self.rounding(fine.magnitude, 0.0);
            [power, power - rough, noise * (2.0 * power.sqrt() + noise)].map(|x| weight * x)
        };
        let rings: Vec<_> = rule.nodes().par_iter().zip(rule.weights()).map(ring).collect();
        let scale = PI / (problem.medium.density() * problem.medium.sound_speed());
        let [power, change, rounding] =
            [0, 1, 2].map(|part| scale * rings.iter().map(|ring| ring[part]).sum::<f64>());
        let truncation = change.abs() + 2.0 * self.pair[1].bias() * power;
        Measured { value: power.into(), truncation, rounding }
    }
}

impl fmt::Debug for Solution {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Solution");
        fields.field("values", &self.values).field("met", &self.met).finish_non_exhaustive()
    }
}
