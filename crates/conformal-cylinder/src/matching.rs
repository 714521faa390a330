//! DiPerna's Fourier matching method, as printed.
//!
//! The scattered wave is Σ bₘWₘ with Wₘ = Hₘ(kr)·exp(imθ) about the centre, and inside a fluid the
//! same with Jₘ. On the outline z = G(exp(u + iv)), the harmonics |n| ≤ M in v of the boundary
//! condition are set to zero. With D = dz/du, ∂Wₘ/∂u = (k/2)(D·Wₘ₋₁ − D̄·Wₘ₊₁).

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, TAU};
use std::sync::{Arc, PoisonError};

use num_complex::Complex64;
use quadrature::Tolerance;
use specfun::bessel::{self, Kind};

use crate::equation::{Condition, Waves};
use crate::geometry::dot;
use crate::spectral::Transform;
use crate::{Error, Map, Problem, linalg};

/// Terms of the map.
const MAP_TERMS: usize = 256;
const MAX_ORDER: usize = 160;
/// Steps that may fail to improve before the cancellation is taken to have won.
const PATIENCE: usize = 4;

pub struct Matching {
    k: f64,
    order: usize,
    /// bₘ from −M on, for one wave after another.
    amplitudes: Vec<Complex64>,
}

impl Matching {
    /// At the M that differs least from the one before.
    pub fn new(problem: &Problem, waves: Waves, incidences: &[f64]) -> Result<Self, Error> {
        let cached = || problem.cache.map.lock().unwrap_or_else(PoisonError::into_inner);
        let known = cached().clone();
        let map = match known {
            Some(map) => map,
            None => Arc::new(Map::exterior(&problem.shape, MAP_TERMS, Tolerance::default())?),
        };
        *cached() = Some(Arc::clone(&map));
        let mut terms: Vec<Complex64> = map.coefficients().iter().map(|term| term.value).collect();
        terms[1] -= problem.shape.centre;
        terms.iter_mut().for_each(|term| *term /= problem.shape.size);

        let mut order = (waves.shortest() as usize + 2).min(MAX_ORDER);
        let mut last = Self::at_order(&terms, waves, incidences, order)?;
        let (mut best, mut least, mut failures) = (None, f64::INFINITY, 0);
        while failures < PATIENCE && order < MAX_ORDER && least > 1e-15 {
            order += 4 + order / 16;
            let Ok(next) = Self::at_order(&terms, waves, incidences, order) else { break };
            let at = |step: u8| {
                [&next, &last].map(|matching| matching.far_field(0, 0.9 * f64::from(step)))
            };
            let [change, size] = (0..7).map(at).fold([0.0; 2], |[change, size], [a, b]| {
                [change + (a - b).norm(), size + a.norm()]
            });
            failures += 1;
            let before = std::mem::replace(&mut last, next);
            if change / size < least {
                (least, failures, best) = (change / size, 0, Some(before));
            }
        }
        Ok(best.unwrap_or(last))
    }

    fn at_order(
        terms: &[Complex64],
        waves: Waves,
        incidences: &[f64],
        order: usize,
    ) -> Result<Self, Error> {
        let (points, modes) = ((32 * order).next_power_of_two().max(1024), 2 * order + 1);
        let transform = Transform::new(points);
        let [outline, normals] = [0, 1].map(|derivative| {
            let mut values = vec![Complex64::ZERO; points];
            for (index, term) in terms.iter().enumerate() {
                values[(points + 1 - index) % points] =
                    term * (1.0 - index as f64).powi(derivative);
            }
            transform.inverse.process(&mut values);
            values
        });
        // The harmonics of the condition, from a wave's values and u-derivatives on the outline.
        let condition = |[values, slopes]: [Vec<Complex64>; 2]| -> Vec<Complex64> {
            let mut rows = match waves.condition {
                Condition::Soft => values,
                Condition::Admittance(beta) => {
                    let rate = Complex64::new(0.0, waves.k) * beta;
                    (0..points).map(|j| slopes[j] + rate * normals[j].norm() * values[j]).collect()
                }
                Condition::Fluid { .. } => [values, slopes].concat(),
            };
            transform.forward.process(&mut rows);
            rows.chunks_exact(points)
                .flat_map(|row| [&row[points - order..], &row[..=order]].concat())
                .collect()
        };
        let mut columns: Vec<_> =
            multipoles(Kind::H1, waves.k.into(), 1.0, &outline, &normals, order)
                .map(condition)
                .collect();
        if let Condition::Fluid { k, density } = waves.condition {
            columns
                .extend(multipoles(Kind::J, k, density, &outline, &normals, order).map(condition));
        }
        let sizes: Vec<f64> = columns
            .iter()
            .map(|column| column.iter().map(Complex64::l1_norm).fold(0.0, f64::max))
            .collect();
        let mut matrix: Vec<Complex64> = columns
            .iter()
            .zip(&sizes)
            .flat_map(|(column, size)| column.iter().map(move |entry| entry / size))
            .collect();
        let plane = |&incidence: &f64| {
            let way = waves.k * Complex64::cis(incidence);
            let values: Vec<Complex64> =
                outline.iter().map(|&z| -Complex64::cis(dot(way, z))).collect();
            let slopes = values
                .iter()
                .zip(&normals)
                .map(|(value, &normal)| value * Complex64::new(0.0, dot(way, normal)))
                .collect();
            condition([values, slopes])
        };
        let mut known: Vec<Complex64> = incidences.iter().flat_map(plane).collect();
        linalg::solve(&mut matrix, &mut known)?;
        let of_wave = |all: &[Complex64]| {
            all[..modes].iter().zip(&sizes).map(|(b, size)| b / size).collect::<Vec<_>>()
        };
        let amplitudes: Vec<Complex64> =
            known.chunks_exact(sizes.len()).flat_map(of_wave).collect();
        if !amplitudes.iter().all(|b| b.l1_norm() < 1e100) {
            return Err(Error::Breakdown(
                "Fourier matching leaves the range of doubles; use the default method".into(),
            ));
        }
        Ok(Self { k: waves.k, order, amplitudes })
    }

    pub fn far_field(&self, wave: usize, angle: f64) -> Complex64 {
        let modes = 2 * self.order + 1;
        let term = |(index, b): (usize, &Complex64)| {
            b * Complex64::cis((index as f64 - self.order as f64) * (angle % TAU - FRAC_PI_2))
        };
        let sum: Complex64 =
            self.amplitudes[wave * modes..][..modes].iter().enumerate().map(term).sum();
        Complex64::from_polar((2.0 / (PI * self.k)).sqrt(), -FRAC_PI_4) * sum
    }
}

/// Wₘ, and ∂Wₘ/∂u over `density`, along the outline, for m from −`order` on.
fn multipoles<'a>(
    kind: Kind,
    k: Complex64,
    density: f64,
    outline: &[Complex64],
    normals: &'a [Complex64],
    order: usize,
) -> impl Iterator<Item = [Vec<Complex64>; 2]> + 'a {
    let at = |z: &Complex64| {
        let mut radial = vec![Complex64::ZERO; order + 2];
        bessel::run(kind, 0.0, k * z.norm(), &mut radial);
        let wave = |m: i32| {
            radial[m.unsigned_abs() as usize]
                * Complex64::cis(f64::from(m) * z.arg())
                * if m < 0 && m % 2 != 0 { -1.0 } else { 1.0 }
        };
        (-(order as i32) - 1..=order as i32 + 1).map(wave).collect::<Vec<_>>()
    };
    let waves: Vec<Vec<Complex64>> = outline.iter().map(at).collect();
    (1..=2 * order + 1).map(move |m| {
        let slope = |(w, normal): (&Vec<Complex64>, &Complex64)| {
            0.5 * k / density * (normal * w[m - 1] - normal.conj() * w[m + 1])
        };
        [waves.iter().map(|w| w[m]).collect(), waves.iter().zip(normals).map(slope).collect()]
    })
}
