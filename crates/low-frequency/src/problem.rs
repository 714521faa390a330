//! A checked problem, and the refinement that solves it.

use std::sync::Arc;

use quadrature::vector::{Vector, direction, scaled};
use quadrature::{InvalidInput, Tolerance};

use crate::boundary::Condition;
use crate::green::Scatterer;
use crate::level::Level;
use crate::operator::Operator;
use crate::resolution::Resolution;
use crate::{Boundary, Error, Shape, Solution};

const MAX_ORDER: usize = 40;
/// Points at which the refinement watches the field.
const MAX_CHECKPOINTS: usize = 4;
/// A relative error that no longer falls, once it is below this, is rounding.
const NOISE: f64 = 1e-11;

/// A body under a plane wave, by default along +z.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) scatterer: Scatterer,
    pub(crate) order: usize,
    pub(crate) direction: Vector,
    pub(crate) checkpoints: Vec<Vector>,
    pub(crate) tolerance: Tolerance,
}

impl Problem {
    /// The series up to `order`, which is included and at most 40.
    pub fn new(shape: Shape, boundary: Boundary, order: usize) -> Result<Self, InvalidInput> {
        InvalidInput::within("order", order as f64, 0.0, MAX_ORDER as f64)?;
        let scatterer = Scatterer { boundary: Condition::new(boundary, shape.size)?, body: shape };
        let tolerance = Tolerance::default();
        Ok(Self { scatterer, order, direction: [0.0, 0.0, 1.0], checkpoints: vec![], tolerance })
    }

    /// The way the wave travels, as a vector of any length.
    pub fn with_direction(self, way: [f64; 3]) -> Result<Self, InvalidInput> {
        Ok(Self { direction: direction("direction", way)?, ..self })
    }

    /// Makes the tolerance hold for the field at these points too, in metres. Close to the surface
    /// that can take twice the resolution of the far field.
    pub fn with_points(self, points: impl IntoIterator<Item = [f64; 3]>) -> Result<Self, Error> {
        let body = &self.scatterer.body;
        let mut closest: Vec<(f64, Vector)> = Vec::new();
        for point in points {
            body.check_point(point)?;
            closest.push((body.nearest(scaled(point, 1.0 / body.size)).1, point));
            closest.sort_by(|a, b| a.0.total_cmp(&b.0));
            closest.truncate(MAX_CHECKPOINTS);
        }
        Ok(Self { checkpoints: closest.into_iter().map(|(_, point)| point).collect(), ..self })
    }

    /// Refines until each order meets the tolerance on its own scale, or until the next step would
    /// take more than about 1.2 GB or a minute.
    pub fn solve(&self, tolerance: Tolerance) -> Result<Solution, Error> {
        let problem = Self { tolerance, ..self.clone() };
        let scatterer = &problem.scatterer;
        let level = |resolution| {
            Level::new(scatterer, Arc::new(Operator::new(scatterer, resolution)?), self.direction)
        };
        let mut resolution = Resolution::first(scatterer, self.order + 1, tolerance.get())?;
        let (mut coarse, mut last) = (level(resolution)?, f64::INFINITY);
        loop {
            resolution = resolution.finer(scatterer);
            let solution = Solution::new(problem.clone(), coarse, level(resolution)?)?;
            let error = solution.reducible_error();
            let has_stalled = error < NOISE && error > 0.5 * last || error < 1e-13;
            if solution.met_tolerance()
                || has_stalled
                || !resolution.finer(scatterer).is_affordable(scatterer)
            {
                return Ok(solution);
            }
            (coarse, last) = (solution.into_fine(), error);
        }
    }
}
