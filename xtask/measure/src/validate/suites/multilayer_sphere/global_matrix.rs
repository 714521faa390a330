//! The method of Venås and Jenserud as printed: one dense system an order, on the Bessel functions
//! themselves. It serves where layers are thick and ka is moderate.

use std::f64::consts::TAU;

use anyhow::Result;
use multilayer_sphere::{Complex64, Fluid, Layer, Problem, Solid};
use ndarray::{Array1, Array2};
use ndarray_linalg::Solve;
use specfun::spherical::{self, Kind};

#[derive(Clone, Copy)]
pub enum Material {
    Fluid(Fluid),
    Solid(Solid),
}

/// A medium, and layers from the outside in with their outer radii.
pub struct Stack {
    pub medium: Fluid,
    pub layers: Vec<(f64, Material)>,
}

impl Material {
    /// (U, V, S, T) of each wave of these kinds.
    fn waves(&self, kinds: &[Kind], n: usize, r: f64, frequency: f64) -> Vec<[Complex64; 4]> {
        let (m, l) = (n as f64, (n * (n + 1)) as f64);
        let mut waves = Vec::new();
        for &kind in kinds {
            let pair = |k: Complex64| {
                (spherical::value(kind, n, k * r), k * r * spherical::value(kind, n + 1, k * r))
            };
            match self {
                Self::Fluid(fluid) => {
                    let (z, w) = pair(fluid.wavenumber(frequency));
                    let stress = -z * fluid.density() * (TAU * frequency).powi(2);
                    waves.push([(m * z - w) / r, z / r, stress, Complex64::ZERO]);
                }
                Self::Solid(solid) => {
                    let half = 0.5 * (solid.s_wavenumber(frequency) * r).powi(2);
                    let unit = 2.0 * solid.shear_modulus() / (r * r);
                    let (z, w) = pair(solid.p_wavenumber(frequency));
                    let (s, t) = ((m * m - m - half) * z + 2.0 * w, (m - 1.0) * z - w);
                    waves.push([(m * z - w) / r, z / r, unit * s, unit * t]);
                    if n > 0 {
                        let (z, w) = pair(solid.s_wavenumber(frequency));
                        let (s, t) = (l * ((m - 1.0) * z - w), (m * m - 1.0 - half) * z + w);
                        waves.push([l * z / r, ((m + 1.0) * z - w) / r, unit * s, unit * t]);
                    }
                }
            }
        }
        waves
    }
}

impl Stack {
    pub fn problem(&self) -> Result<Problem> {
        let layer = |&(radius, material): &(f64, Material)| match material {
            Material::Fluid(fluid) => Layer::fluid(radius, fluid),
            Material::Solid(solid) => Layer::solid(radius, solid),
        };
        Ok(Problem::new(
            self.medium,
            self.layers.iter().map(layer).collect::<Result<Vec<_>, _>>()?,
        )?)
    }

    /// Tₙ.
    pub fn coefficient(&self, n: usize, frequency: f64) -> Result<Complex64> {
        let medium = Material::Fluid(self.medium);
        // Each equation as its first unknown, its entries and its right-hand side.
        let (mut equations, mut first) = (Vec::new(), 0);
        let (mut outer, mut outer_kinds): (_, &[Kind]) = (medium, &[Kind::H1]);
        for (index, &(radius, inner)) in self.layers.iter().enumerate() {
            let is_core = index + 1 == self.layers.len();
            let kinds: &[Kind] = if is_core { &[Kind::J] } else { &[Kind::J, Kind::H1] };
            let above = outer.waves(outer_kinds, n, radius, frequency);
            let below = inner.waves(kinds, n, radius, frequency);
            let solids =
                [outer, inner].iter().filter(|m| n > 0 && matches!(m, Material::Solid(_))).count();
            let incident = medium.waves(&[Kind::J], n, radius, frequency)[0];
            for row in [0, 2, 3, 1].into_iter().take(2 + solids) {
                let entries =
                    above.iter().map(|wave| wave[row]).chain(below.iter().map(|wave| -wave[row]));
                let known = if index == 0 { -incident[row] } else { Complex64::ZERO };
                // Stresses are brought to the size of the displacements.
                let scale = if row < 2 { 1.0 } else { radius * 1e-10 / (n + 1) as f64 };
                equations.push((
                    first,
                    entries.map(|entry| entry * scale).collect::<Vec<_>>(),
                    known * scale,
                ));
            }
            (first, outer, outer_kinds) = (first + above.len(), inner, kinds);
        }
        let mut matrix = Array2::zeros([equations.len(); 2]);
        for (row, (first, entries, _)) in equations.iter().enumerate() {
            for (offset, &entry) in entries.iter().enumerate() {
                matrix[[row, first + offset]] = entry;
            }
        }
        let mut sizes = Vec::new();
        for mut column in matrix.columns_mut() {
            let size = column.iter().map(|entry: &Complex64| entry.norm()).fold(0.0, f64::max);
            column.mapv_inplace(|entry| entry / size);
            sizes.push(size);
        }
        let known: Array1<Complex64> = equations.iter().map(|equation| equation.2).collect();
        Ok(matrix.solve(&known)?[0] / sizes[0])
    }
}
