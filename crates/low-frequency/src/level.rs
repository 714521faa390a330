//! The series at one resolution, in units of the body's size and without the factorials.

use std::f64::consts::PI;
use std::sync::Arc;

use ndarray::{Array2, ArrayView1, s};
use quadrature::vector::{Vector, dot};

use crate::Error;
use crate::green::{Scatterer, Target, taylor_terms};
use crate::harmonics::{Grid, Tilt, Transform};
use crate::operator::Operator;
use crate::traces::Traces;

/// Each array has a row a harmonic and a column an order.
pub struct Level {
    pub operator: Arc<Operator>,
    pub density: Array2<f64>,
    pub far_field: Array2<f64>,
    /// The rounding error of each order's far field.
    pub noise: Vec<f64>,
}

impl Level {
    pub fn new(
        scatterer: &Scatterer,
        operator: Arc<Operator>,
        direction: Vector,
    ) -> Result<Self, Error> {
        let (degree, orders) = (operator.resolution.degree, operator.resolution.orders);
        let grid = Transform::new(&Grid::gauss(degree + 2)?, degree);
        let mut incident = Vec::with_capacity(grid.nodes.len() * orders);
        for &(unit, weight) in &grid.nodes {
            let terms = taylor_terms(dot(direction, scatterer.body.at(unit).position));
            incident.extend(terms.take(orders).map(|term| weight * term));
        }
        let density = operator.solve(&grid.analyse(&incident)?)?;
        let mut far_field =
            Traces::new(scatterer, &density, degree + 2)?.far_field(degree.min(orders - 1))?;

        let boundary = scatterer.boundary;
        let sizes: Vec<f64> = density.columns().into_iter().map(root_mean_square).collect();
        let noise = |n: usize| {
            let terms =
                sizes[..=n].iter().rev().zip(taylor_terms(1.5)).map(|(size, weight)| size * weight);
            let absorbed = if n > 0 { boundary.admittance * sizes[n - 1] } else { 0.0 };
            (4 + n / 2) as f64
                * f64::EPSILON
                * ((1.0 + boundary.robin) * terms.sum::<f64>() + absorbed)
        };
        let mut noise: Vec<f64> = (0..orders).map(noise).collect();
        // f₀ = 0 and f₁ = ν·area/4π exactly; at small ka noise in their place would swamp the sum.
        if boundary.starts_rigid() {
            noise[0] = 0.0;
            if orders > 1 {
                let first = usize::from(boundary.admittance > 0.0);
                far_field.slice_mut(s![first.., 1]).fill(0.0);
                noise[1] *= f64::from(u8::from(first > 0));
            }
        }
        Ok(Self { operator, density, far_field, noise })
    }

    /// ∮ Kₘ·Y for a target at this `distance` from the surface.
    pub fn moments(
        &self,
        scatterer: &Scatterer,
        target: &Target,
        distance: f64,
    ) -> Result<Array2<f64>, Error> {
        let resolution = self.operator.resolution;
        let rule = Transform::new(&resolution.rule(distance)?, resolution.degree);
        scatterer.moments(
            target,
            &rule,
            &Tilt::new(resolution.degree, target.theta),
            resolution.orders,
        )
    }
}

/// Σₘ Σ moments[:, m]·density[:, n − m] for each order n.
pub fn convolve(moments: &Array2<f64>, density: &Array2<f64>) -> Vec<f64> {
    let products = moments.t().dot(density);
    (0..products.nrows()).map(|n| (0..=n).map(|m| products[[m, n - m]]).sum()).collect()
}

/// Over the unit sphere, of the function with these coefficients.
pub fn root_mean_square(coefficients: ArrayView1<f64>) -> f64 {
    (coefficients.dot(&coefficients) / (4.0 * PI)).sqrt()
}

/// `fine` less `coarse`, which may have fewer harmonics.
pub fn difference(fine: &Array2<f64>, coarse: &Array2<f64>) -> Array2<f64> {
    let mut difference = fine.clone();
    difference.slice_mut(s![..coarse.nrows(), ..]).scaled_add(-1.0, coarse);
    difference
}
