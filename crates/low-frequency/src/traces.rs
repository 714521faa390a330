//! The field and its normal derivative on the surface, and the integrals that follow from them.

use std::f64::consts::PI;

use ndarray::{Array1, Array2, s};
use quadrature::vector::{Vector, along, dot, norm, scaled};
use rayon::prelude::*;

use crate::Error;
use crate::green::Scatterer;
use crate::harmonics::{Grid, Mode, Schmidt, Transform};
use crate::shape::Patch;

/// Directions whose far fields are summed together.
const DIRECTIONS_AT_ONCE: usize = 32;

/// A row a node and a column an order, each value times its node's solid angle.
pub struct Traces {
    patches: Vec<Patch>,
    /// tₙ.
    values: Array2<f64>,
    /// ∂tₙ times the area of a unit solid angle.
    fluxes: Array2<f64>,
}

impl Traces {
    /// On a grid that is exact to twice `degree`.
    pub fn new(scatterer: &Scatterer, density: &Array2<f64>, degree: usize) -> Result<Self, Error> {
        let grid = Transform::new(&Grid::gauss(degree)?, density.nrows().isqrt() - 1);
        let patches: Vec<Patch> = grid.nodes.iter().map(|node| scatterer.body.at(node.0)).collect();
        let mut values = grid.synthesise(density)?;
        values.rows_mut().into_iter().zip(&grid.nodes).for_each(|(mut row, node)| row *= node.1);
        let boundary = scatterer.boundary;
        if boundary.is_soft {
            return Ok(Self { patches, values: Array2::zeros(values.dim()), fluxes: values });
        }
        let flux = |(node, n): (usize, usize)| {
            let earlier = if n > 0 { values[[node, n - 1]] } else { 0.0 };
            norm(patches[node].normal)
                * (boundary.robin * values[[node, n]] - boundary.admittance * earlier)
        };
        Ok(Self { fluxes: Array2::from_shape_fn(values.dim(), flux), patches, values })
    }

    /// The harmonics of fₙ/n! up to `degree`, from 4π·fₙ/n! = −Σₘ ∮ (−x̂·y)ᵐ/m!·(∂tₙ₋ₘ + x̂·n tₙ₋ₘ₋₁).
    pub fn far_field(&self, degree: usize) -> Result<Array2<f64>, Error> {
        let (nodes, orders) = self.values.dim();
        // For each order, the flux, and the three components of the normal times the order before.
        let source = |(node, column): (usize, usize)| match (column / 4, column % 4) {
            (n, 0) => self.fluxes[[node, n]],
            (0, _) => 0.0,
            (n, axis) => self.patches[node].normal[axis - 1] * self.values[[node, n - 1]],
        };
        let sources = Array2::from_shape_fn((nodes, 4 * orders), source);
        let sphere = Transform::new(&Grid::gauss(degree)?, degree);
        let towards = |directions: &[(Vector, f64)]| {
            let depth =
                |(i, node): (usize, usize)| -dot(directions[i].0, self.patches[node].position);
            let depths = Array2::from_shape_fn((directions.len(), nodes), depth);
            let (mut powers, mut scale) = (Array2::ones(depths.dim()), -1.0 / (4.0 * PI));
            let mut sums = vec![0.0; directions.len() * orders];
            for m in 0..orders {
                let parts = powers.dot(&sources.slice(s![.., ..4 * (orders - m)]));
                for (i, &(unit, weight)) in directions.iter().enumerate() {
                    for n in 0..orders - m {
                        let dipole = [1, 2, 3].map(|axis| parts[[i, 4 * n + axis]]);
                        sums[i * orders + n + m] +=
                            scale * weight * (parts[[i, 4 * n]] + dot(unit, dipole));
                    }
                }
                powers *= &depths;
                scale /= (m + 1) as f64;
            }
            sums
        };
        let samples: Vec<f64> =
            sphere.nodes.par_chunks(DIRECTIONS_AT_ONCE).flat_map_iter(towards).collect();
        sphere.analyse(&samples)
    }

    /// ∮ tₙ·∂(rˡY) − rˡY·∂tₙ for each order, and the same of the terms' moduli.
    pub fn multipole(&self, Mode { l, m }: Mode) -> [Array1<f64>; 2] {
        let (harmonic, factor) = (Schmidt::new(l, m), ((2 * l + 1) as f64 / (4.0 * PI)).sqrt());
        let orders = self.values.ncols();
        let [mut sums, mut sizes] = [Array1::zeros(orders), Array1::zeros(orders)];
        for (node, patch) in self.patches.iter().enumerate() {
            let radius = norm(patch.position);
            let unit = scaled(patch.position, 1.0 / radius);
            let ((value, gradient), power) = (harmonic.at(unit), factor * radius.powi(l as i32));
            let slope = dot(along(gradient, unit, l as f64 * value), patch.normal) * power / radius;
            for n in 0..orders {
                let (first, second) =
                    (self.values[[node, n]] * slope, self.fluxes[[node, n]] * value * power);
                sums[n] += first - second;
                sizes[n] += first.abs() + second.abs();
            }
        }
        [sums, sizes]
    }
}
