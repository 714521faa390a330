//! Kamel's integral equation for the Kontorovich–Lebedev spectra U of the surface pressure.
//!
//! With Λ = P′/P of the conical function at the surface, and T taking the spectrum of region 1 to
//! that of region 0, it is `Λ₀ T U₁ + T Λ₁ U₁/contrast = S`. Spectra scaled by √(τ sinh πτ) make T
//! orthogonal, and `(TᵀΛ₀T + Λ₁/contrast) U₁ = TᵀS` well conditioned.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use ndarray::{Array1, Array2, Axis};
use num_complex::Complex64;
use quadrature::{Estimate, InvalidInput, Tolerance};
use rayon::prelude::*;
use specfun::bessel::{Kind, complex_order};
use specfun::hypergeometric::hyp2f1;
use specfun::legendre::conical;

use crate::linalg::solve_symmetric;
use crate::scene::{Direction, Scene, Values, peak, worst};
use crate::{Error, ring};

/// The coarsest grid ends here at the latest.
const LAST_TAU: f64 = 32.0;

/// The rate at which the integrand falls with τ, if it does.
pub fn decay_rate(scene: &Scene, direction: Direction) -> Result<f64, Error> {
    let sum = scene.source_clearance() + scene.clearance(direction);
    let needed = PI - 2.0 * scene.wavenumbers[0].arg().min(scene.wavenumbers[1].arg());
    if sum > needed + 1e-9 { Ok(sum - needed) } else { Err(Error::Diverges { sum, needed }) }
}

/// Refuses what the grid in τ cannot resolve.
pub fn check(scene: &Scene, radii: &[f64]) -> Result<(), InvalidInput> {
    let index = (scene.wavenumbers[1] / scene.wavenumbers[0]).norm();
    let requirement = "between 0.2 and 5 for the Kontorovich–Lebedev method";
    InvalidInput::unless((0.2..=5.0).contains(&index), "the ratio of speeds", index, requirement)?;
    let requirement = "between 1e-3 and 100 for the Kontorovich–Lebedev method";
    for r in radii.iter().chain(&[1.0]).filter(|r| r.is_finite()) {
        let size = scene.wavenumbers[0].norm() * r;
        InvalidInput::unless((1e-3..=100.0).contains(&size), "k·r", size, requirement)?;
    }
    Ok(())
}

/// The field at `radii`. At an infinite radius it is the far field, less that of the free ring.
pub fn field(
    scene: &Scene,
    radii: &[f64],
    directions: &[Direction],
    tolerance: Tolerance,
) -> Result<Values, Error> {
    let rates = directions.iter().map(|&direction| decay_rate(scene, direction));
    let rates = rates.collect::<Result<Vec<_>, _>>()?;
    let fall = 3.0 - tolerance.get().clamp(1e-13, 1e-4).ln();
    // The poles at τ = ±i/2 leave the trapezoid rule an error of exp(−π/step).
    let mut step = PI / fall;
    let mut end = (3.0 + fall / rates.iter().copied().fold(PI, f64::min)).min(LAST_TAU);
    let mut coarse = Spectra::new(scene, step, end)?.field(radii, directions, &rates);
    let mut best: Option<Values> = None;
    for _ in 0..3 {
        (step, end) = (step / 1.12, end * 1.25);
        let fine = Spectra::new(scene, step, end)?.field(radii, directions, &rates);
        let compare = |(fine, coarse): (&Estimate<Complex64>, &Estimate<Complex64>)| {
            Estimate::new(fine.value, fine.error + (fine.value - coarse.value).norm())
        };
        let values: Values = fine.iter().zip(&coarse).map(compare).collect();
        if best.as_ref().is_some_and(|best| worst(best) < worst(&values)) {
            break;
        }
        if tolerance.is_met(worst(&values), peak(&values)) {
            return Ok(values);
        }
        (best, coarse) = (Some(values), fine);
    }
    best.ok_or(Error::Breakdown)
}

/// The solution on one grid in τ.
struct Spectra<'a> {
    scene: &'a Scene,
    step: f64,
    taus: Array1<f64>,
    /// τ sinh πτ · U/P at the surface of each region, without the free field.
    densities: [Array1<Complex64>; 2],
    /// The size of the terms that went into each, which sets their rounding.
    sizes: [Array1<f64>; 2],
}

impl<'a> Spectra<'a> {
    fn new(scene: &'a Scene, step: f64, end: f64) -> Result<Self, Error> {
        let taus = Array1::from_shape_fn((end / step) as usize, |j| (j + 1) as f64 * step);
        let scale = taus.mapv(|tau| (tau * (PI * tau).sinh()).sqrt());
        let rims = scene.spans.map(|span| taus.mapv(|tau| conical(tau, 0, span)));
        let values = rims.each_ref().map(|rim| rim.mapv(|p| p.value));
        let rates = rims.map(|rim| rim.mapv(|p| Complex64::from(p.derivative / p.value)));
        let incident = taus
            .mapv(|tau| macdonald(tau, scene.wavenumbers[0]) * conical(tau, 0, scene.source).value)
            * &scale;
        let source = &incident / &values[0] / (TAU * scene.spans[0].sin());
        let free = &incident * &values[1] / taus.mapv(|tau| 4.0 * (PI * tau).cosh());

        let (total, sizes) = if scene.is_separable() {
            let surface = match scene.contrast {
                0.0 => Array1::zeros(taus.len()),
                contrast => &source / (&rates[0] + &rates[1] * contrast.recip()),
            };
            let size = surface.mapv(Complex64::norm);
            ([surface.clone(), surface], [size.clone(), size])
        } else {
            let link = link(scene.wavenumbers[1] / scene.wavenumbers[0], &taus, &scale);
            let mut matrix = link.t().dot(&(&link * &rates[0].view().insert_axis(Axis(1))));
            matrix.diag_mut().scaled_add(scene.contrast.recip().into(), &rates[1]);
            let far = solve_symmetric(matrix, link.t().dot(&source))?;
            let size = far.mapv(Complex64::norm);
            ([link.dot(&far), far], [link.mapv(Complex64::norm).dot(&size), size])
        };
        let ([near, far], [near_size, far_size]) = (total, sizes);
        let [to_near, to_far] = values.map(|value| &scale / &value);
        let sizes = [(near_size + free.mapv(Complex64::norm)) * &to_near, far_size * &to_far];
        Ok(Self { scene, step, taus, densities: [(near - free) * to_near, far * to_far], sizes })
    }

    /// Each error covers rounding and the integral beyond the grid.
    fn field(&self, radii: &[f64], directions: &[Direction], rates: &[f64]) -> Values {
        let shape =
            |direction: &Direction| self.taus.mapv(|t| conical(t, 0, direction.theta).value);
        let shapes: Vec<Array1<f64>> = directions.iter().map(shape).collect();
        let last_unit = self.taus.len() - self.step.recip() as usize;
        let mut values = Vec::with_capacity(radii.len() * directions.len());
        for &r in radii {
            let kernels = self.scene.wavenumbers.map(|k| {
                let wave = |tau| match r {
                    f64::INFINITY => (Complex64::I * FRAC_PI_2 / k).sqrt(),
                    _ => macdonald(tau, k * r) / r.sqrt(),
                };
                self.taus.mapv(|tau| wave(tau) * (2.0 * self.step / (PI * PI)))
            });
            for ((direction, shape), rate) in directions.iter().zip(&shapes).zip(rates) {
                let kernel = &kernels[direction.region] * shape;
                let terms = &kernel * &self.densities[direction.region];
                let tail: f64 = terms.iter().skip(last_unit).map(|term| term.norm()).sum();
                let size = kernel.mapv(Complex64::norm).dot(&self.sizes[direction.region]);
                let free = match direction.region {
                    0 if r.is_finite() => ring::at_receiver(self.scene, r, direction.theta),
                    _ => Estimate::default(),
                };
                let error = free.error + tail / rate.exp_m1() + 32.0 * f64::EPSILON * size;
                values.push(Estimate::new(free.value + terms.sum(), error));
            }
        }
        values
    }
}

/// K_iτ(−ix).
fn macdonald(tau: f64, x: Complex64) -> Complex64 {
    complex_order::value(Kind::K, Complex64::new(0.0, tau), -Complex64::I * x)
}

/// The scaled T at the refractive `index`. Its principal value is twice the trapezoid sum over the
/// points at an odd distance.
fn link(index: Complex64, taus: &Array1<f64>, scale: &Array1<f64>) -> Array2<Complex64> {
    let (z, logarithm, step) = (1.0 - index.powi(-2), index.ln(), taus[0]);
    let entry = |i: usize, j: usize| {
        let (tau, sigma) = (taus[i], taus[j]);
        if (i + j).is_multiple_of(2) {
            return if i == j { (logarithm * tau).cos() } else { Complex64::ZERO };
        }
        let [sum, difference] = [0.5 * (tau + sigma), 0.5 * (tau - sigma)];
        let f = hyp2f1(Complex64::new(1.0, sum), Complex64::new(1.0, difference), 2.0, z);
        let gap = -2.0 * (PI * sum).sinh() * (PI * difference).sinh();
        z * (-Complex64::I * tau * logarithm).exp() * f * (step * scale[i] * scale[j] / gap)
    };
    let size = taus.len();
    let entries: Vec<_> =
        (0..size * size).into_par_iter().map(|n| entry(n / size, n % size)).collect();
    Array2::from_shape_fn((size, size), |(i, j)| entries[i * size + j])
}
