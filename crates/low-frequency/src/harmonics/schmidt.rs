//! One harmonic with its gradient, as a polynomial in x, y and z that is regular at the poles.

use num_complex::Complex64;
use quadrature::vector::{Vector, along, dot};

/// S_lm, whose mean square is 1/(2l + 1).
#[derive(Clone, Debug)]
pub struct Schmidt {
    pub degree: usize,
    pub order: i32,
    first: f64,
    /// (a, b) in qₗ = a·z·qₗ₋₁ − b·qₗ₋₂, where S = q(z)·(x + iy)ᵐ.
    steps: Vec<(f64, f64)>,
}

impl Schmidt {
    pub fn new(degree: usize, order: i32) -> Self {
        let m = order.unsigned_abs() as usize;
        let first = (2..=m).map(|k| (1.0 - 0.5 / k as f64).sqrt()).product();
        let root = |l: usize| ((l * l - m * m) as f64).sqrt();
        let steps = (m + 1..=degree).map(|l| ((2 * l - 1) as f64 / root(l), root(l - 1) / root(l)));
        Self { degree, order, first, steps: steps.collect() }
    }

    /// The value, and the gradient along the unit sphere.
    pub fn at(&self, unit: Vector) -> (f64, Vector) {
        let [x, y, z] = unit;
        let ([mut q, mut slope], mut last) = ([self.first, 0.0], [0.0; 2]);
        for (a, b) in &self.steps {
            (q, slope, last) =
                (a * z * q - b * last[0], a * (z * slope + q) - b * last[1], [q, slope]);
        }
        // The sine is the real part of −i(x + iy)ᵐ.
        let mut power = if self.order < 0 { -Complex64::I } else { Complex64::ONE };
        let mut lower = Complex64::ZERO;
        for _ in 0..self.order.abs() {
            (lower, power) = (power, power * Complex64::new(x, y));
        }
        let lower = lower * (q * f64::from(self.order.abs()));
        let gradient = [lower.re, -lower.im, slope * power.re];
        (q * power.re, along(gradient, unit, -dot(gradient, unit)))
    }
}
