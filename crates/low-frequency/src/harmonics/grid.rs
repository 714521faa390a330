//! Product rules on the unit sphere, and the transforms between their nodes and the harmonics.

use std::f64::consts::{PI, TAU};

use ndarray::{Array2, ArrayView2};
use quadrature::Rule;
use quadrature::vector::Vector;

use super::{Mode, polar_factors};
use crate::Error;

/// Rings of equally spaced nodes.
#[derive(Clone)]
pub struct Grid {
    /// θ, and the weight of sin θ·dθ.
    pub rings: Vec<(f64, f64)>,
    pub spokes: usize,
}

impl Grid {
    /// Exact for products of two harmonics up to `degree`, with no node on a mirror plane.
    pub fn gauss(degree: usize) -> Result<Self, Error> {
        let count = (degree + 1).next_multiple_of(2);
        let rings =
            Rule::gauss_legendre(count)?.iter().map(|(z, weight)| (z.acos(), weight)).collect();
        Ok(Self { rings, spokes: 2 * count })
    }

    /// Gauss nodes in θ itself, so that the area's sin θ cancels a singularity 1/R at the pole.
    /// Each panel between `breaks` has `base` nodes, and its share of `count`.
    pub fn polar(breaks: &[f64], base: usize, count: usize, spokes: usize) -> Result<Self, Error> {
        let mut rings = Vec::new();
        for ends in breaks.windows(2) {
            let share = (count as f64 * (ends[1] - ends[0]) / PI).ceil() as usize;
            let rule = Rule::gauss_legendre(base + share)?;
            rings
                .extend(rule.iter_on(ends[0], ends[1]).map(|(at, weight)| (at, weight * at.sin())));
        }
        Ok(Self { rings, spokes })
    }

    pub fn azimuths(&self) -> impl Iterator<Item = f64> {
        (0..self.spokes).map(|spoke| TAU * (spoke as f64 + 0.5) / self.spokes as f64)
    }

    /// The unit vectors with their solid angles; the rings vary fastest.
    pub fn nodes(&self) -> Vec<(Vector, f64)> {
        let rings: Vec<_> =
            self.rings.iter().map(|&(theta, weight)| (theta.sin_cos(), weight)).collect();
        let step = TAU / self.spokes as f64;
        let spoke = |(y, x): (f64, f64)| {
            rings.iter().map(move |&((sin, cos), weight)| ([sin * x, sin * y, cos], weight * step))
        };
        self.azimuths().map(f64::sin_cos).flat_map(spoke).collect()
    }
}

/// Several functions at once, each a column, with a row for each node or each harmonic.
pub struct Transform {
    pub nodes: Vec<(Vector, f64)>,
    degree: usize,
    rings: usize,
    /// A row for each m from −degree on.
    azimuthal: Array2<f64>,
    polar: Vec<Array2<f64>>,
}

impl Transform {
    pub fn new(grid: &Grid, degree: usize) -> Self {
        let azimuths: Vec<f64> = grid.azimuths().collect();
        let entry = |(row, spoke): (usize, usize)| {
            Mode::azimuthal(row as i32 - degree as i32, azimuths[spoke])
        };
        let thetas: Vec<f64> = grid.rings.iter().map(|ring| ring.0).collect();
        Self {
            nodes: grid.nodes(),
            degree,
            rings: thetas.len(),
            azimuthal: Array2::from_shape_fn((2 * degree + 1, grid.spokes), entry),
            polar: polar_factors(degree, &thetas),
        }
    }

    /// The sum over the nodes of each column times each harmonic. `weighted` holds the values,
    /// times their nodes' weights, row after row.
    pub fn analyse(&self, weighted: &[f64]) -> Result<Array2<f64>, Error> {
        let (width, spokes) = (weighted.len() / self.nodes.len(), self.azimuthal.ncols());
        let by_spoke = ArrayView2::from_shape((spokes, self.rings * width), weighted)
            .map_err(Error::breakdown)?;
        let mut sums = Array2::zeros(((self.degree + 1).pow(2), width));
        let by_order = self.azimuthal.dot(&by_spoke);
        for (m, row) in (-(self.degree as i32)..).zip(by_order.rows()) {
            let order = m.unsigned_abs() as usize;
            let by_ring = row.to_shape((self.rings, width)).map_err(Error::breakdown)?;
            for (l, sum) in (order..).zip(self.polar[order].dot(&by_ring).rows()) {
                sums.row_mut(Mode { l, m }.row()).assign(&sum);
            }
        }
        Ok(sums)
    }

    /// The values at the nodes.
    pub fn synthesise(&self, coefficients: &Array2<f64>) -> Result<Array2<f64>, Error> {
        let width = coefficients.ncols();
        let mut by_order = Array2::zeros((2 * self.degree + 1, self.rings * width));
        for (m, mut row) in (-(self.degree as i32)..).zip(by_order.rows_mut()) {
            let order = m.unsigned_abs() as usize;
            let pick = |(l, column): (usize, usize)| {
                coefficients[[Mode { l: order + l, m }.row(), column]]
            };
            let own = Array2::from_shape_fn((self.degree + 1 - order, width), pick);
            row.iter_mut()
                .zip(&self.polar[order].t().dot(&own))
                .for_each(|(entry, value)| *entry = *value);
        }
        let values = self.azimuthal.t().dot(&by_order);
        Ok(values.to_shape((self.nodes.len(), width)).map_err(Error::breakdown)?.into_owned())
    }
}
