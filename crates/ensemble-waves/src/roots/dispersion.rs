//! The matrix M(K), whose determinant vanishes at the effective wavenumbers.
//!
//! With `Nₗ = b·Hₗ′(b)·Jₗ(Kb) − Kb·Hₗ(b)·Jₗ′(Kb)`, circles have `M = δ + 2π·wₘwₙ·Nₙ₋ₘ/(K² − 1)`,
//! which splits into a block for vectors even in n and one for odd. Spheres have a sum over l,
//! weighted by 3j symbols, in place of Nₙ₋ₘ.

use std::f64::consts::{FRAC_1_SQRT_2, PI, TAU};

use num_complex::Complex64;
use quadrature::Estimate;
use specfun::bessel::Kind;
use specfun::{WithDerivative, complex, wigner};

use super::decaying;
use super::elimination::{eliminate, null_vector};
use crate::mixture::{Hole, Mixture, pair};
use crate::species::Shape;

/// How a wave's vector behaves under n → −n. The waves of spheres count as even.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Parity {
    Even,
    Odd,
}

/// One block of M, with room to evaluate it.
pub struct Dispersion<'m> {
    pub mixture: &'m Mixture,
    parity: Parity,
    /// The species, the order and the weight of each row.
    rows: Vec<(usize, usize, Complex64)>,
    /// For spheres, (2l + 1)(m n l; 0 0 0)² at l = |m − n|, |m − n| + 2, …, for each m and n.
    couplings: Vec<Vec<f64>>,
    bessel: Vec<WithDerivative>,
    terms: Vec<Complex64>,
    matrix: Vec<Complex64>,
}

impl<'m> Dispersion<'m> {
    pub fn new(mixture: &'m Mixture, parity: Parity) -> Self {
        let order = mixture.order;
        let mut rows = Vec::new();
        for (species, weights) in mixture.weights.iter().enumerate() {
            for (n, weight) in weights.iter().enumerate().skip(usize::from(parity == Parity::Odd)) {
                let factor = match mixture.shape {
                    Shape::Circle if n == 0 => FRAC_1_SQRT_2,
                    Shape::Circle => 1.0,
                    Shape::Sphere => ((2 * n + 1) as f64).sqrt(),
                };
                rows.push((species, n, factor * weight));
            }
        }
        let mut couplings = Vec::new();
        if mixture.shape == Shape::Sphere {
            for (m, n) in (0..=order).flat_map(|m| (0..=order).map(move |n| (m, n))) {
                let mut symbols = vec![0.0; m + n + 1];
                wigner::three_j_run([m as f64, n as f64], [0.0; 2], &mut symbols);
                let orders = (m.abs_diff(n)..=m + n).step_by(2);
                couplings.push(orders.map(|l| (2 * l + 1) as f64 * symbols[l].powi(2)).collect());
            }
        }
        let bessel = vec![WithDerivative::default(); 2 * order + 1];
        Self { mixture, parity, rows, couplings, bessel, terms: Vec::new(), matrix: Vec::new() }
    }

    /// The blocks that have rows.
    pub fn blocks(mixture: &'m Mixture) -> Vec<Self> {
        let has_odd = mixture.shape == Shape::Circle && mixture.order > 0;
        let parities = [Parity::Even].into_iter().chain(has_odd.then_some(Parity::Odd));
        parities.map(|parity| Self::new(mixture, parity)).collect()
    }

    pub fn parity(&self) -> Parity {
        self.parity
    }

    pub fn size(&self) -> usize {
        self.rows.len()
    }

    /// M − δ by rows, with `term(l, hole, Jₗ(Kb))` in place of Nₗ/(K² − 1).
    pub fn assemble(
        &mut self,
        wavenumber: Complex64,
        term: impl Fn(usize, &Hole, WithDerivative) -> Complex64,
    ) -> &[Complex64] {
        let Mixture { shape, order, ref holes, .. } = *self.mixture;
        self.terms.clear();
        for hole in holes {
            shape.run(Kind::J, wavenumber * hole.radius, &mut self.bessel);
            let factor = if shape == Shape::Circle { TAU } else { 4.0 * PI * hole.radius };
            let terms = self.bessel.iter().enumerate().map(|(l, &j)| factor * term(l, hole, j));
            self.terms.extend(terms);
        }
        self.matrix.clear();
        for &(i, m, left) in &self.rows {
            self.matrix.extend(self.rows.iter().map(|&(j, n, right)| {
                let terms = &self.terms[pair(i, j) * (2 * order + 1)..];
                let sum = match (shape, self.parity) {
                    (Shape::Circle, Parity::Even) => terms[m.abs_diff(n)] + terms[m + n],
                    (Shape::Circle, Parity::Odd) => terms[m.abs_diff(n)] - terms[m + n],
                    (Shape::Sphere, _) => {
                        let terms = terms[m.abs_diff(n)..].iter().step_by(2);
                        terms.zip(&self.couplings[m * (order + 1) + n]).map(|(t, c)| t * c).sum()
                    }
                };
                left * sum * right
            }));
        }
        &self.matrix
    }

    /// Sets the matrix to M, and returns the `shift` K² − 1 as used: it is kept off the pole.
    fn evaluate(&mut self, wavenumber: Complex64, shift: Complex64) -> Complex64 {
        let shift = if shift == Complex64::ZERO { 1e-20.into() } else { shift };
        let inverse = complex::recip(shift);
        self.assemble(wavenumber, |l, hole, j| {
            let h = hole.hankel[l];
            hole.radius * inverse * (h.derivative * j.value - wavenumber * j.derivative * h.value)
        });
        let size = self.size();
        self.matrix.iter_mut().step_by(size + 1).for_each(|entry| *entry += 1.0);
        shift
    }

    fn logarithm_at(&mut self, wavenumber: Complex64, shift: Complex64) -> Complex64 {
        let shift = self.evaluate(wavenumber, shift);
        let size = self.size();
        if self.parity == Parity::Even {
            self.matrix[..size].iter_mut().for_each(|entry| *entry *= shift);
        }
        eliminate(&mut self.matrix, size)
    }

    /// The logarithm of an entire function: det M, times K² − 1 for the block that has the pole.
    pub fn logarithm(&mut self, wavenumber: Complex64) -> Complex64 {
        self.logarithm_at(wavenumber, (wavenumber - 1.0) * (wavenumber + 1.0))
    }

    /// The root near a `shift` K² − 1, by the secant method in that variable, which keeps its
    /// relative accuracy in a dilute mixture.
    pub fn polish(&mut self, mut shift: Complex64) -> Option<Estimate<Complex64>> {
        let mut at = |shift: Complex64| self.logarithm_at(complex::sqrt(1.0 + shift), shift);
        let mut old = shift * (1.0 + 1e-7) + 1e-18;
        let (mut ln_old, mut last_step) = (at(old), f64::INFINITY);
        for _ in 0..40 {
            let ln = at(shift);
            if ln.re == f64::NEG_INFINITY {
                return Some(Estimate::new(shift, f64::EPSILON * shift.norm()));
            }
            let step = (old - shift).fdiv(1.0 - (ln_old - ln).exp());
            let (length, size) = (step.norm(), shift.norm() + 1e-20);
            let shrinks = length < 0.5 * last_step;
            if last_step < 1e-9 * size && !shrinks {
                return Some(Estimate::new(shift, last_step));
            } else if length <= f64::EPSILON * size {
                return Some(Estimate::new(shift + step, f64::EPSILON * size));
            } else if !length.is_finite() || length > 10.0 * (1.0 + size) {
                return None;
            }
            (old, ln_old, last_step, shift) = (shift, ln, length, shift + step);
        }
        None
    }

    /// The null vector of circles at the decaying root with this `shift`, by species and harmonic.
    pub fn vector(&mut self, shift: Complex64) -> Vec<Complex64> {
        self.evaluate(decaying(complex::sqrt(1.0 + shift)), shift);
        let (order, width) = (self.mixture.order, 2 * self.mixture.order + 1);
        let mut whole = vec![Complex64::ZERO; self.mixture.species_count() * width];
        let sign = if self.parity == Parity::Even { 1.0 } else { -1.0 };
        for (&(species, n, _), entry) in
            self.rows.iter().zip(null_vector(&self.matrix, self.size()))
        {
            let entry = if n == 0 { entry / FRAC_1_SQRT_2 } else { entry };
            whole[species * width + order - n] = sign * entry;
            whole[species * width + order + n] = entry;
        }
        whole
    }
}
