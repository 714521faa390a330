//! The series of one incident wave, anywhere. Each error is the change from a coarser resolution.

use std::sync::{Arc, OnceLock};

use ndarray::Array2;
use quadrature::vector::{Vector, direction, dot, norm, scaled};
use quadrature::{Estimate, InvalidInput};
use rayon::prelude::*;

use crate::frame::angles;
use crate::green::{Target, taylor_terms};
use crate::harmonics::{self, Mode};
use crate::level::{Level, convolve, difference, root_mean_square};
use crate::series::{Place, in_metres};
use crate::survey::Survey;
use crate::traces::Traces;
use crate::{Error, Problem, Series};

/// The Rayleigh series for one direction of incidence.
pub struct Solution {
    pub(crate) problem: Problem,
    coarse: Level,
    fine: Level,
    /// The fine level's density and far field less the coarse one's.
    density_change: Array2<f64>,
    far_change: Array2<f64>,
    relative_error: f64,
    /// The same of the orders that refinement can still improve.
    reducible_error: f64,
    survey: OnceLock<Result<Survey, Error>>,
}

impl Solution {
    pub(crate) fn new(problem: Problem, coarse: Level, fine: Level) -> Result<Self, Error> {
        let density_change = difference(&fine.density, &coarse.density);
        let far_change = difference(&fine.far_field, &coarse.far_field);
        let survey = OnceLock::new();
        let mut solution = Self {
            problem,
            coarse,
            fine,
            density_change,
            far_change,
            relative_error: 0.0,
            reducible_error: 0.0,
            survey,
        };
        [solution.relative_error, solution.reducible_error] = solution.measure()?;
        Ok(solution)
    }

    /// The worst error of any order on its own scale, and of those that are not down to rounding.
    fn measure(&self) -> Result<[f64; 2], Error> {
        let size = self.problem.scatterer.body.size;
        let near = self
            .problem
            .checkpoints
            .iter()
            .map(|&point| self.near_terms(scaled(point, 1.0 / size)));
        let near: Vec<_> = near.collect::<Result<_, _>>()?;
        let (mut worst, mut reducible) = (0.0_f64, 0.0_f64);
        for (n, &noise) in self.fine.noise.iter().enumerate() {
            let [scale, change] =
                [&self.fine.far_field, &self.far_change].map(|a| root_mean_square(a.column(n)));
            if !(scale + change).is_finite() {
                return Err(Error::Overflow);
            }
            // An order that vanishes is left to its rounding.
            if scale > 100.0 * noise {
                worst = worst.max(2.0 * change / scale);
                if change > 10.0 * noise {
                    reducible = reducible.max(2.0 * change / scale);
                }
            }
            let terms = || near.iter().map(|terms| terms[n]);
            let scale = terms().map(|(term, _)| term.value.abs()).fold(0.0, f64::max);
            // On a soft surface the field vanishes, and the far field gives the scale.
            let scale = scale.max(0.1 * root_mean_square(self.fine.far_field.column(n)));
            for (term, rounding) in terms().filter(|(term, _)| term.error > 100.0 * noise) {
                worst = worst.max(term.error / scale);
                if term.error > 2.0 * rounding {
                    reducible = reducible.max(term.error / scale);
                }
            }
        }
        Ok([worst, reducible])
    }

    pub(crate) fn reducible_error(&self) -> f64 {
        self.reducible_error
    }

    pub(crate) fn into_fine(self) -> Level {
        self.fine
    }

    /// Whether each order of the far field, and of the field at the problem's points, is within the
    /// tolerance of its own size. The terms that a sum leaves out are not counted here.
    pub fn met_tolerance(&self) -> bool {
        self.problem.tolerance.is_met(self.relative_error.max(f64::EPSILON), 1.0)
    }

    /// The series for a wave that travels another way, from the same factorisation.
    pub fn with_direction(&self, way: [f64; 3]) -> Result<Self, Error> {
        let problem = self.problem.clone().with_direction(way)?;
        let again = |level: &Level| {
            Level::new(&problem.scatterer, Arc::clone(&level.operator), problem.direction)
        };
        let (coarse, fine) = (again(&self.coarse)?, again(&self.fine)?);
        Self::new(problem, coarse, fine)
    }

    /// The series of the far field towards a direction of any length: fₙ is in mⁿ⁺¹.
    pub fn far_field(&self, towards: [f64; 3]) -> Result<Series<'_>, Error> {
        let unit = direction("direction", towards)?;
        let harmonics = harmonics::values(self.fine.far_field.nrows().isqrt() - 1, unit);
        let (values, changes) =
            (harmonics.dot(&self.fine.far_field), harmonics.dot(&self.far_change));
        // The change in one direction may vanish by chance; its mean does not.
        let term = |n: usize| {
            let mean = root_mean_square(self.far_change.column(n));
            Estimate::new(values[n], changes[n].abs().max(0.5 * mean) + self.fine.noise[n])
        };
        Series::new(self, Place::Far(unit), (0..values.len()).map(term).collect())
    }

    /// The series of the total field at a point on or outside the body, in metres: uₙ is in mⁿ.
    pub fn field(&self, point: [f64; 3]) -> Result<Series<'_>, Error> {
        let body = &self.problem.scatterer.body;
        body.check_point(point)?;
        let point = scaled(point, 1.0 / body.size);
        Series::new(
            self,
            Place::Near(point),
            self.near_terms(point)?.into_iter().map(|(term, _)| term).collect(),
        )
    }

    /// The target for a point in units of the body's size, and its distance from the surface.
    pub(crate) fn target(&self, point: Vector) -> (Target, f64) {
        let body = &self.problem.scatterer.body;
        let (unit, distance) = body.nearest(point);
        let ([theta, phi], foot) = (angles(unit), body.at(unit));
        let is_on = distance < 1e-14
            || distance < 1e-9 && dot(point, foot.normal) <= dot(foot.position, foot.normal);
        if is_on {
            (Target { position: foot.position, theta, phi }, 0.0)
        } else {
            (Target { position: point, theta, phi }, distance)
        }
    }

    /// Each term, with the part of its error that is rounding.
    fn near_terms(&self, point: Vector) -> Result<Vec<(Estimate<f64>, f64)>, Error> {
        let (scatterer, (target, distance)) = (&self.problem.scatterer, self.target(point));
        let moments = self.fine.moments(scatterer, &target, distance)?;
        let fine = convolve(&moments, &self.fine.density);
        let coarse =
            convolve(&self.coarse.moments(scatterer, &target, distance)?, &self.coarse.density);
        let squares = moments.mapv(|moment| moment * moment);
        let spread = convolve(&squares, &self.density_change.mapv(|change| change * change));
        let sizes = convolve(&moments.mapv(f64::abs), &self.fine.density.mapv(f64::abs));
        // The depth d·x is rounded on the scale of |x|, and its term moves by the one before.
        // Only far from the body is that less than the term of |x| itself.
        let depth = dot(self.problem.direction, point);
        let blurred = taylor_terms(depth.abs() + 2.0 + f64::EPSILON * norm(point));
        let moved = (1..).zip(blurred).map(|(n, before)| before * norm(point) / f64::from(n));
        let bounds =
            std::iter::once(1.0).chain(moved).zip(taylor_terms(norm(point))).map(|(a, b)| a.min(b));
        let incident = taylor_terms(depth).zip(bounds);
        let term = |(n, (incident, bound)): (usize, (f64, f64))| {
            let rounding = (4 + n) as f64 * f64::EPSILON * (bound + sizes[n]);
            let error = (fine[n] - coarse[n]).abs().max(0.5 * spread[n].sqrt()) + rounding;
            (Estimate::new(incident + fine[n], error), rounding)
        };
        let mut terms: Vec<_> = (0..fine.len()).zip(incident).map(term).collect();
        if scatterer.boundary.starts_rigid() {
            terms[0] = (Estimate::new(1.0, 0.0), 0.0);
        }
        Ok(terms)
    }

    /// The paper's multipole weights ∮ uₙ·∂(rˡY) − rˡY·∂uₙ in mⁿ⁺ˡ⁺¹, for l up to `degree` ≤ 40.
    ///
    /// Entry l² + l + m holds those of each order n for the real orthonormal harmonic
    /// Y = √((2l + 1)/4π)·S_lm (see [`Shape::star`](crate::Shape::star)). The part of uₙ that they
    /// radiate is Σ weight·Y/((2l + 1)·rˡ⁺¹), outside the sphere round the body.
    pub fn multipole_weights(&self, degree: usize) -> Result<Vec<Vec<Estimate<f64>>>, Error> {
        InvalidInput::within("degree", degree as f64, 0.0, 40.0)?;
        let scatterer = &self.problem.scatterer;
        let traces = |level: &Level| {
            let own = level.operator.resolution.degree;
            Traces::new(
                scatterer,
                &level.density,
                own + 2 + degree * (2 + scatterer.body.degree().min(4)) / 2,
            )
        };
        let (coarse, fine) = (traces(&self.coarse)?, traces(&self.fine)?);
        let modes: Vec<Mode> = (0..=degree)
            .flat_map(|l| (-(l as i32)..=l as i32).map(move |m| Mode { l, m }))
            .collect();
        let weights = |&mode: &Mode| {
            let ([values, sizes], [others, _]) = (fine.multipole(mode), coarse.multipole(mode));
            let term = |n: usize| {
                let rounding = (8 + n + mode.l) as f64 * f64::EPSILON * sizes[n];
                Estimate::new(values[n], (values[n] - others[n]).abs() + rounding)
            };
            in_metres((0..values.len()).map(term), scatterer.body.size, mode.l + 1)
        };
        modes.par_iter().map(weights).collect()
    }

    /// The wavenumber in rad/m up to which the series converges: the distance to the nearest pole
    /// that this wave excites, estimated from the growth of further orders.
    pub fn convergence_radius(&self) -> Result<Estimate<f64>, Error> {
        let (Estimate { value, error }, size) =
            (self.survey()?.radius, self.problem.scatterer.body.size);
        Ok(Estimate::new(value / size, error / size))
    }

    pub(crate) fn survey(&self) -> Result<&Survey, Error> {
        // The survey runs on rayon's threads, so none of them may wait for it.
        if self.survey.get().is_none() {
            let _ = self.survey.set(Survey::new(&self.problem, self.fine.operator.resolution));
        }
        self.survey.wait().as_ref().map_err(Clone::clone)
    }
}
