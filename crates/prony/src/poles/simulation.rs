//! The poles by simulation and fit.
//!
//! As many pulses as the mesh has unknowns are followed through time, and every unknown is a receiver.
//! The matrix pencil of two snapshots, one sampling interval Δt apart, then has the eigenvalues
//! exp(−ikΔt). Under modulation Δt is the period. The mesh is refined until the poles stay put.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;
use quadrature::{Estimate, Tolerance};

use super::elements::Mesh;
use super::snapshots::{self, Ringing};
use super::stepper::Stepper;
use super::wave::{Root, Wave};
use crate::Error;

const LEVELS: usize = 6;
/// The most unknowns in r, with those of the outgoing condition.
const MAX_UNKNOWNS: usize = 420;
/// The most floating-point operations of one simulation.
const MAX_WORK: f64 = 3e11;
/// The most numbers in the stored steps of a period.
const MAX_STORED: f64 = 5e7;

/// The most that a wave may fade in one interval, as a logarithm, within the range of doubles.
const MAX_FADING: f64 = 400.0;

/// The folded poles of a simulation, some of them a little outside the window.
#[derive(Default)]
pub struct Simulated {
    pub roots: Vec<Root>,
    /// The root-mean-square frequency of each one's wave.
    pub frequencies: Vec<f64>,
    /// Whether the last two meshes agree on which poles the window holds.
    pub settled: bool,
}

/// The resolution of one simulation.
struct Plan {
    mesh: Mesh,
    /// Waves of a higher frequency are the mesh's own.
    highest: f64,
    stages: usize,
    steps: usize,
    interval: f64,
}

impl Plan {
    /// None if it is too large.
    fn new(wave: Wave, level: usize) -> Option<Self> {
        // Waves that decay faster than this are lost in rounding in any case.
        let decay = wave.max_decay.min(15.0 + wave.l as f64).max((-wave.range()[0]).sqrt());
        let highest = 1.1 * wave.max_omega.hypot(decay) + 1.0;
        let (resolved, stages, steps, interval) = match wave.nu {
            None => (highest, 7, 1.0, 1.0 / highest),
            Some(nu) => {
                // Sidebands of a fast modulation are weak, and need no more than their first digits.
                let weight = (wave.swing() / (nu * nu)).powf(0.15).min(1.0);
                let resolved = highest + weight * nu * (1.0 + 0.5 * level as f64);
                let steps = TAU / nu * (resolved + nu) * (0.22 + 0.05 * level as f64);
                (resolved, 10, steps.ceil(), TAU / nu)
            }
        };
        if resolved > 2.0 * MAX_UNKNOWNS as f64 {
            return None;
        }
        let mesh = Mesh::new(wave, resolved, level);
        let unknowns = mesh.len() + wave.l;
        let fits = unknowns <= MAX_UNKNOWNS
            && wave.max_decay.min(highest) * interval <= MAX_FADING
            && steps * (stages as f64 * unknowns as f64).powi(3) <= MAX_WORK
            && steps * (2.0 * unknowns as f64).powi(2) <= MAX_STORED;
        fits.then_some(Self { mesh, highest, stages, steps: steps as usize, interval })
    }

    /// The poles with their frequencies.
    fn run(&self, wave: Wave) -> Result<Vec<(Complex64, f64)>, Error> {
        let nu = wave.nu.unwrap_or(0.0);
        let stepper = Stepper::new(self.mesh.modal(wave)?, wave.l, nu, self.stages)?;
        let h = self.interval / self.steps as f64;
        let maps = (0..self.steps).map(|j| stepper.step(j as f64 * h, h));
        let lowest = -(1.02 * wave.max_decay + 0.02).min(self.highest) * self.interval;
        let pole = |Ringing { exponent, state }| {
            let re = if exponent.im == PI { 0.5 * wave.nu? } else { exponent.im / self.interval };
            let (k, frequency) =
                (Complex64::new(re, exponent.re / self.interval), stepper.frequency(&state));
            (k.is_finite() && frequency <= self.highest).then_some((k, frequency))
        };
        let waves = snapshots::ringing(&maps.collect::<Result<Vec<_>, _>>()?, lowest)?;
        Ok(waves.into_iter().filter_map(pole).collect())
    }
}

/// Whether two meshes, the fewest that give an error, are within the limits of time and memory.
pub fn is_feasible(wave: Wave) -> bool {
    Plan::new(wave, 1).is_some()
}

/// Refines until the poles meet the tolerance or improve no more.
pub fn poles(wave: Wave, tolerance: Tolerance) -> Result<Simulated, Error> {
    let (mut best, mut least) = (Simulated::default(), f64::INFINITY);
    let mut previous: Option<Vec<Root>> = None;
    for plan in (0..LEVELS).map_while(|level| Plan::new(wave, level)) {
        let (found, frequencies): (Vec<_>, Vec<_>) = plan.run(wave)?.into_iter().unzip();
        let rounding = 50.0 * f64::EPSILON * plan.highest;
        let coarser = previous.as_deref().unwrap_or_default();
        let error = |k: Complex64| wave.nearest(k, coarser).min(plan.highest) + rounding;
        let roots: Vec<Root> = found.iter().map(|&k| Estimate::new(k, error(k))).collect();
        if previous.is_some() {
            let listed = |roots: &[Root]| roots.iter().filter(|root| wave.lists(root)).count();
            let worst = (roots.iter().filter(|root| wave.lists(root)))
                .map(|root| root.error / root.value.norm())
                .fold(0.0, f64::max);
            let settled = listed(&roots) == listed(coarser) && worst < 1e-2;
            let stalled = best.settled && worst > 0.3 * least;
            if (settled, -worst) >= (best.settled, -least) {
                (best, least) = (Simulated { roots: roots.clone(), frequencies, settled }, worst);
            }
            if stalled || (settled && worst <= tolerance.get()) {
                break;
            }
        }
        previous = Some(roots);
    }
    Ok(best)
}
