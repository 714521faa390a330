//! The solved pressure and flux on one mesh, and the fields that they radiate.

use std::f64::consts::{FRAC_PI_4, PI};
use std::sync::Arc;

use ndarray::ArrayView1;
use num_complex::Complex64;

use super::kernel::Green;
use super::{Condition, Waves, system};
use crate::Error;
use crate::geometry::dot;
use crate::geometry::mesh::Mesh;
use crate::geometry::near::{Approach, GAUSS, ORDER};

pub struct Surface {
    pub mesh: Arc<Mesh>,
    waves: Waves,
    pressure: Vec<Complex64>,
    flux: Vec<Complex64>,
}

/// A linear functional of the densities: the weights of the pressure and of the flux.
pub struct Weights([Vec<Complex64>; 2]);

/// The far field of G is this times exp(−ik·x̂·y).
pub fn far_factor(k: f64) -> Complex64 {
    Complex64::cis(FRAC_PI_4) / (8.0 * PI * k).sqrt()
}

impl Surface {
    pub fn new(mesh: Arc<Mesh>, waves: Waves, incidences: &[f64]) -> Result<Self, Error> {
        let [pressure, flux] = system::solve(&mesh, waves, incidences)?;
        Ok(Self { mesh, waves, pressure, flux })
    }

    fn densities(&self, wave: usize) -> [&[Complex64]; 2] {
        [&self.pressure, &self.flux].map(|all| &all[wave * self.mesh.len()..][..self.mesh.len()])
    }

    /// The functional at one incident wave.
    pub fn apply(&self, weights: &Weights, wave: usize) -> Complex64 {
        let parts = weights.0.iter().zip(self.densities(wave));
        parts
            .map(|(weights, values)| {
                ArrayView1::from(weights).dot(&ArrayView1::from(&values[..weights.len()]))
            })
            .sum()
    }

    /// The sum of the moduli of its terms.
    pub fn magnitude(&self, weights: &Weights, wave: usize) -> f64 {
        let parts = weights.0.iter().zip(self.densities(wave));
        parts
            .flat_map(|(weights, values)| {
                weights.iter().zip(values).map(|(a, b)| a.l1_norm() * b.l1_norm())
            })
            .sum()
    }

    /// f = ∮ p·∂E/∂n − q·E, with E the far field of G.
    pub fn far_weights(&self, angle: f64) -> Weights {
        let (nodes, way) = (&self.mesh.nodes, -self.waves.k * Complex64::cis(angle));
        let phases: Vec<f64> = nodes.iter().map(|node| dot(way, node.position())).collect();
        let mut on_flux = vec![Complex64::ZERO; nodes.len()];
        specfun::kernels::cis(&phases, &mut on_flux);
        let factor = -far_factor(self.waves.k) * self.mesh.step();
        on_flux.iter_mut().for_each(|weight| *weight *= factor);
        let on_pressure = match self.waves.condition {
            Condition::Soft => vec![],
            _ => on_flux
                .iter()
                .zip(nodes)
                .map(|(weight, node)| weight * Complex64::new(0.0, -dot(way, node.normal)))
                .collect(),
        };
        Weights([on_pressure, on_flux])
    }

    /// The scattered pressure outside, ∮ p·∂G/∂n − q·G; or the total one inside a fluid.
    pub fn near_weights(&self, approach: &Approach) -> Weights {
        let (k, sign, density) = match self.waves.condition {
            Condition::Fluid { k, density } if approach.is_inside => (k, -1.0, density),
            _ => (self.waves.k.into(), 1.0, 1.0),
        };
        let mut green = Green::default();
        green.fill(
            k,
            &approach
                .samples
                .iter()
                .map(|sample| sample.offset.norm_sqr().sqrt())
                .collect::<Vec<_>>(),
        );
        let count = self.mesh.len();
        // For each Gauss node of a step, the weights at all steps.
        let mut spread = [(); 2]
            .map(|()| vec![Complex64::ZERO; count * if approach.is_plain { 1 } else { ORDER }]);
        for (number, sample) in approach.samples.iter().enumerate() {
            let mut double =
                green.slope[number] * (sample.weight * dot(sample.offset, sample.normal));
            if number == approach.nearest {
                double += approach.defect;
            }
            let terms = [sign * double, -sign * density * sample.weight * green.value[number]];
            let mut add = |slot: usize, share: f64| {
                (0..2).for_each(|part| {
                    spread[part][slot * count + sample.index] += share * terms[part]
                })
            };
            match sample.slot {
                _ if approach.is_plain => add(0, 1.0),
                Some(slot) => add(slot, 1.0),
                None => {
                    let mut basis = [0.0; ORDER];
                    GAUSS.1.basis_into(sample.shift, &mut basis);
                    basis.into_iter().enumerate().for_each(|(slot, share)| add(slot, share));
                }
            }
        }
        if approach.is_plain {
            return Weights(spread);
        }
        // Interpolation to the Gauss nodes is a shift, whose transpose is the shift back.
        Weights(spread.map(|mut spread| {
            let mut sum = vec![Complex64::ZERO; count];
            for (run, &shift) in spread.chunks_exact_mut(count).zip(GAUSS.0.nodes()) {
                self.mesh.whole.shift(run, -shift);
                sum.iter_mut().zip(run).for_each(|(sum, term)| *sum += *term);
            }
            sum
        }))
    }

    /// The absorbed power over the incident intensity, −Im ∮ p̄·q/k, and the sum of its terms' moduli.
    pub fn absorption(&self, wave: usize) -> [f64; 2] {
        let [pressure, flux] = self.densities(wave);
        let terms = pressure
            .iter()
            .zip(flux)
            .map(|(p, q)| p.conj() * q * (self.mesh.step() / self.waves.k));
        terms.fold([0.0; 2], |[sum, size], term| [sum - term.im, size + term.l1_norm()])
    }
}
