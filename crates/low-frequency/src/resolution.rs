//! How finely the surface is resolved, and what that costs.

use std::f64::consts::PI;

use quadrature::vector::{dot, minus, norm};

use crate::frame::{angles, frame};
use crate::green::{Scatterer, to_global};
use crate::harmonics::Grid;
use crate::shape::samples;
use crate::{Error, Shape};

const MAX_DEGREE: usize = 140;
/// The most numbers in the matrices, and the most operations to fill them.
const MAX_ENTRIES: f64 = 1.5e8;
const MAX_WORK: f64 = 1e12;
const MAX_SHAPE_NODES: usize = 300;

#[derive(Clone, Copy, Debug)]
pub struct Resolution {
    /// Of the density.
    pub degree: usize,
    /// The nodes from pole to pole that the kernel needs on this shape.
    pub shape_nodes: usize,
    /// The orders, from 0.
    pub orders: usize,
}

impl Resolution {
    /// The coarsest that is worth solving for this relative `accuracy`.
    pub fn first(scatterer: &Scatterer, orders: usize, accuracy: f64) -> Result<Self, Error> {
        let body = &scatterer.body;
        let degree =
            if is_polynomial(scatterer) { orders.max(2) - 1 } else { 8 + body.degree().min(16) };
        let mut shape_nodes = 6;
        while shape_nodes < MAX_SHAPE_NODES
            && gauss_defect(body, shape_nodes)? > accuracy.max(1e-12)
        {
            shape_nodes += 1 + shape_nodes / 5;
        }
        let mut first = Self { degree, shape_nodes, orders };
        while !first.finer(scatterer).is_affordable(scatterer) && first.shape_nodes > 6 {
            first.shape_nodes = first.shape_nodes * 4 / 5;
            first.degree -= first.degree / 16;
        }
        Ok(first)
    }

    pub fn finer(self, scatterer: &Scatterer) -> Self {
        let Self { degree, shape_nodes, orders } = self;
        let (degree, more) = if is_polynomial(scatterer) {
            (degree + 2, shape_nodes / 5)
        } else {
            (degree + 2 + degree / 6, shape_nodes / 20)
        };
        Self { degree, shape_nodes: shape_nodes + 2 + more, orders }
    }

    pub fn is_affordable(&self, scatterer: &Scatterer) -> bool {
        let symmetry = scatterer.body.symmetry();
        let classes = symmetry.classes(self.degree);
        let entries: usize = classes.iter().map(|class| class.len().pow(2)).sum();
        let (width, orders) = ((self.degree + 1) as f64, self.orders as f64);
        let targets = 2.0 * width * width / classes.len() as f64;
        let nodes = (self.polar_nodes() * self.spokes()) as f64;
        let work = targets
            * (nodes * (orders * (4.0 * width + 20.0) + 500.0) + 2.0 * orders * width.powi(3));
        self.degree <= MAX_DEGREE && entries as f64 * orders <= MAX_ENTRIES && work <= MAX_WORK
    }

    /// The rule round a target at this `distance` from the surface.
    pub fn rule(&self, distance: f64) -> Result<Grid, Error> {
        if distance < 1e-14 {
            return Grid::polar(&[0.0, PI], 0, self.polar_nodes(), self.spokes());
        }
        let graded = std::iter::successors(Some((0.5 * distance).min(0.5)), |at| Some(3.0 * at));
        let breaks: Vec<f64> =
            [0.0].into_iter().chain(graded.take_while(|&at| at < 1.6)).chain([PI]).collect();
        Grid::polar(&breaks, 12 + self.shape_nodes / 8, self.polar_nodes(), self.spokes())
    }

    /// The degree of what is integrated: the density, times the high powers of R.
    fn bandwidth(&self) -> usize {
        self.degree + self.orders.min(20) / 2
    }

    fn polar_nodes(&self) -> usize {
        self.shape_nodes + 4 * self.bandwidth() / 5 + 4
    }

    fn spokes(&self) -> usize {
        (2 * self.shape_nodes + self.bandwidth() + 2).next_multiple_of(2)
    }
}

/// On a soft or rigid ellipsoid, and on any sphere, the density of order n has degree n.
pub fn is_polynomial(scatterer: &Scatterer) -> bool {
    let is_plain = scatterer.boundary.robin == 0.0 && scatterer.boundary.admittance == 0.0;
    scatterer.body.axes().is_some_and(|axes| is_plain || axes == [1.0; 3])
}

/// How far a rule misses Gauss's solid angle of 2π, at the worst of a few surface points.
fn gauss_defect(body: &Shape, nodes: usize) -> Result<f64, Error> {
    let rule = Grid::polar(&[0.0, PI], 0, nodes, 2 * nodes)?.nodes();
    let defect = |unit| {
        let ([theta, phi], target) = (angles(unit), body.at(unit).position);
        let axes = frame(theta, phi);
        let share = |&(local, weight): &(_, f64)| {
            let patch = body.at(to_global(&axes, local));
            let offset = minus(patch.position, target);
            weight * dot(offset, patch.normal) / norm(offset).powi(3)
        };
        (rule.iter().map(share).sum::<f64>() / (2.0 * PI) - 1.0).abs()
    };
    // The points are turned off the planes of symmetry, where the integral is easier.
    let turn = frame(0.35, 0.6);
    Ok(samples(4).skip(7).take(26).map(|unit| defect(to_global(&turn, unit))).fold(0.0, f64::max))
}
