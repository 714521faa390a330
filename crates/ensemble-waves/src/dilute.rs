//! The wavenumber and the one-wave reflection, each to second order in the number densities.

use std::f64::consts::PI;

use num_complex::Complex64;
use quadrature::{Estimate, InvalidInput, Tolerance};
use specfun::WithDerivative;
use specfun::bessel::Kind;

use crate::mixture::{Hole, Mixture, pair};
use crate::roots::{Dispersion, Parity, decaying};
use crate::species::Shape;
use crate::{Problem, Wavenumbers};

impl Problem {
    /// The one wavenumber that the expansion in the volume fractions gives, at `frequency` Hz.
    /// Its error leaves out the terms of third order.
    pub fn dilute_wavenumber(
        &self,
        frequency: f64,
        tolerance: Tolerance,
    ) -> Result<Wavenumbers, InvalidInput> {
        self.check_coefficients(frequency)?;
        let square = self.at_high_order(frequency, square_of_wavenumber);
        let (k, root) =
            (self.wavenumber(frequency), decaying(specfun::complex::sqrt(square.value)));
        let error = square.error / (2.0 * root.norm()).max(square.error.sqrt());
        Ok(Wavenumbers { roots: vec![Estimate::new(k * root, k * error)], tolerance })
    }

    /// A sum over the orders, given as its value and the size of its terms, with its error.
    pub(crate) fn at_high_order(
        &self,
        frequency: f64,
        sum: impl Fn(&Mixture) -> (Complex64, f64),
    ) -> Estimate<Complex64> {
        let mixture = Mixture::new(self, frequency, self.working_order(frequency, 18));
        let (value, size) = sum(&mixture);
        let truncation = match self.order {
            Some(_) => 0.0,
            None => (value - sum(&Mixture::new(self, frequency, mixture.order - 2)).0).norm(),
        };
        Estimate::new(value, truncation + (mixture.noise + 2.0 * f64::EPSILON) * size)
    }
}

/// 2·dNₗ/dK² at K = 1, given the regular function at the hole's radius.
fn slope(shape: Shape, l: usize, hole: &Hole, j: WithDerivative) -> Complex64 {
    let (x, h, l) = (hole.radius, hole.hankel[l], l as f64);
    let extra = f64::from(shape.dimension() - 2);
    x * x * h.derivative * j.derivative
        + h.value * (extra * x * j.derivative + (x * x - l * (l + extra)) * j.value)
}

/// K² = 1 − tr C + tr(C·dC/dK²) at K = 1, where C = (K² − 1)(M − δ).
fn square_of_wavenumber(mixture: &Mixture) -> (Complex64, f64) {
    let shape = mixture.shape;
    let mut even = Dispersion::new(mixture, Parity::Even);
    let size = even.size();
    // At K = 1 each Nₗ is a Wronskian.
    let wronskian = |hole: &Hole| {
        Complex64::I * if shape == Shape::Circle { 2.0 / PI } else { 1.0 / hole.radius }
    };
    let matrix = even.assemble(Complex64::ONE, |_, hole, _| wronskian(hole)).to_vec();
    let derivative = even.assemble(Complex64::ONE, |l, hole, j| 0.5 * slope(shape, l, hole, j));
    let first = matrix.iter().step_by(size + 1).map(|entry| -entry);
    let second = matrix.iter().zip(derivative).map(|(a, b)| a * b);
    let (sum, size) = first
        .chain(second)
        .fold((Complex64::ZERO, 0.0), |(sum, size), term| (sum + term, size + term.norm()));
    (1.0 + sum, 1.0 + size)
}

/// R = [i·f(t) + i·g(t) + 2·f(0)·(sin θ·cos θ·f′(t) − f(t))/cos²θ]/cos²θ at t = π − 2θ, where f is
/// the mean far field of one circle and g that of a pair.
pub(crate) fn reflection(mixture: &Mixture, incidence: f64) -> (Complex64, f64) {
    let (sin, cos) = incidence.sin_cos();
    let slopes = |hole: &Hole| -> Vec<Complex64> {
        let bessel = Shape::Circle.table(Kind::J, hole.radius, 2 * mixture.order);
        bessel.iter().enumerate().map(|(l, &j)| slope(Shape::Circle, l, hole, j)).collect()
    };
    let slopes: Vec<_> = mixture.holes.iter().map(slopes).collect();
    let strengths: Vec<_> = (0..mixture.species_count())
        .flat_map(|i| mixture.harmonics().map(move |m| (i, m, mixture.weight(i, m).powi(2))))
        .collect();
    let forward: Complex64 = strengths.iter().map(|(_, _, strength)| strength).sum();
    let (mut sum, mut size) = (Complex64::ZERO, 0.0);
    for &(i, m, strength) in &strengths {
        let others = strengths.iter();
        let pairs: Complex64 =
            others.map(|&(j, n, other)| slopes[pair(i, j)][m.abs_diff(n) as usize] * other).sum();
        let turning = Complex64::new(-1.0, f64::from(m) * sin * cos);
        let factor = Complex64::I * (1.0 - PI * pairs) + 2.0 * forward * turning / (cos * cos);
        let term = strength * Complex64::cis(f64::from(m) * (PI - 2.0 * incidence)) * factor;
        sum += term;
        size += term.norm() * f64::from(1 + m.abs());
    }
    (sum / (cos * cos), size / (cos * cos))
}
