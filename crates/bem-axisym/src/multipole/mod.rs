//! Spheres by outgoing spherical waves about each centre: p_scattered is the sum of
//! `aₙ·hₙ(kr)/hₙ(ka)·Yₙᵐ(θ)·cos mφ`. The ratio keeps every wave of order 1 on its own sphere.

mod sphere;
mod system;

use num_complex::Complex64;
use rayon::prelude::*;
use specfun::Scaled;

use crate::expansion::{Expansion, Modes, NearField};
use crate::geometry::Point;
use crate::task::Task;
use crate::{Error, Method};
use sphere::{Sphere, harmonics};

const MAX_UNKNOWNS: usize = 3000;
/// The greatest sum of unknowns³ over the modes: a few minutes of one core.
const MAX_WORK: f64 = 5e11;

pub struct Multipoles {
    spheres: Vec<Sphere>,
    /// For each mode, aₙ from n = m on: by source, then by sphere.
    amplitudes: Vec<Vec<Complex64>>,
}

/// The number of degrees on each sphere. Past the tolerance's own digits it grows geometrically, as
/// gaps and near sources need.
fn degrees(task: &Task, digits: f64) -> Vec<usize> {
    let bodies = task.problem.bodies.iter().filter_map(|body| body.shape.as_sphere());
    let each = bodies.map(|(_, radius)| {
        let ka = task.k.norm() * radius;
        (ka + 1.8 * (digits * digits * ka).cbrt() + 4.0 * 1.2_f64.powf(digits)).ceil() as usize
    });
    each.collect()
}

fn mode_count(task: &Task, digits: f64, degrees: &[usize]) -> usize {
    task.modes(digits + 0.5).min(degrees.iter().copied().max().unwrap_or(1))
}

impl Multipoles {
    /// The bytes that a resolution needs, if it is within the limits.
    pub fn memory(task: &Task, digits: f64) -> Option<usize> {
        let degrees = degrees(task, digits);
        let (unknowns, modes) = (degrees.iter().sum::<usize>(), mode_count(task, digits, &degrees));
        let cost = if task.problem.method == Method::LeastSquares { 10.0 } else { 1.0 };
        let values = 64 * modes * unknowns * task.sources.len();
        let work = cost * modes as f64 * (unknowns as f64).powi(3);
        (unknowns <= MAX_UNKNOWNS && work <= MAX_WORK && values <= 1 << 30)
            .then(|| 64 * unknowns * unknowns + values)
    }

    pub fn solve(task: &Task, digits: f64) -> Result<Self, Error> {
        let degrees = degrees(task, digits);
        let each = task.problem.bodies.iter().zip(&degrees);
        let spheres: Vec<_> =
            each.filter_map(|(body, &count)| Sphere::new(task, body, count)).collect();
        let modes = mode_count(task, digits, &degrees);
        let mut amplitudes = Vec::new();
        for first in (0..modes).step_by(8) {
            let modes = first..modes.min(first + 8);
            let incident = system::incident(task, &spheres, modes.clone());
            let each = modes.into_par_iter().zip(incident);
            let solved = each.map(|(m, incident)| system::solve(task, &spheres, m, &incident));
            amplitudes.extend(solved.collect::<Result<Vec<_>, _>>()?);
        }
        Ok(Self { spheres, amplitudes })
    }

    /// Adds the waves of one sphere to `sources`, from the source numbered `first` on.
    fn add(
        &self,
        index: usize,
        theta: f64,
        radial: &[Complex64],
        first: usize,
        sources: &mut [Modes],
    ) {
        for (m, amplitudes) in self.amplitudes.iter().enumerate() {
            let count = |spheres: &[Sphere]| spheres.iter().map(|s| s.count(m)).sum::<usize>();
            let (start, size) = (count(&self.spheres[..index]), count(&self.spheres));
            let angular = harmonics(m, theta, radial.len());
            for (modes, amplitudes) in sources.iter_mut().zip(amplitudes.chunks(size).skip(first)) {
                for (n, amplitude) in (m..radial.len()).zip(&amplitudes[start..]) {
                    modes.add(m, amplitude * radial[n] * angular[n].value);
                }
            }
        }
    }
}

impl Expansion for Multipoles {
    /// hₙ(kr) tends to (−i)ⁿ⁺¹·exp(ikr)/(kr).
    fn far_field(&self, task: &Task, source: usize, theta: f64) -> Modes {
        let mut modes = Modes::zero(self.amplitudes.len());
        for (index, sphere) in self.spheres.iter().enumerate() {
            let phase = (-Complex64::I * task.k * sphere.centre * theta.cos()).exp() / task.k;
            let limit = |(n, &surface): (usize, &Scaled)| {
                let turn = (-Complex64::I).powu((n as u32 + 1) % 4);
                phase * Scaled::new(turn, Complex64::ZERO, 0).ratio(surface)
            };
            let radial: Vec<_> = sphere.hankel.iter().enumerate().map(limit).collect();
            self.add(index, theta, &radial, source, std::slice::from_mut(&mut modes));
        }
        modes
    }

    fn near_field(&self, task: &Task, point: Point) -> NearField {
        let mut sources = vec![Modes::zero(self.amplitudes.len()); task.sources.len()];
        for (index, sphere) in self.spheres.iter().enumerate() {
            let (distance, theta) = sphere.polar(point);
            let radial: Vec<_> = sphere.radial(task.k, distance).map(|[value, _]| value).collect();
            self.add(index, theta, &radial, 0, &mut sources);
        }
        NearField { sources, total: false }
    }
}
