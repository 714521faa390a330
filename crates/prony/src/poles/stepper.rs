//! Steps in time, by Radau collocation, with an exact outgoing condition at R.
//!
//! With s = −ik, the outgoing wave has v_r = −s·v + Σ sⱼ/(s − sⱼ)·v at r = 1, where the isⱼ are the
//! zeros of hₗ. So v_r = −v_t + Σ wⱼ with ẇⱼ = sⱼ·(wⱼ + v). The state is a = Ωη and c = (η̇, w):
//!
//! `ȧ = Ω·η̇,   ċ = C(t)·a + D·c`.
//!
//! Radau's rule is L-stable: a thin layer does not shorten the step, and the mesh's highest modes die.

use ndarray::{Array1, Array2, Axis, s};
use num_complex::Complex64;
use quadrature::{Rectangle, Rule, ZeroSearch};
use specfun::spherical::{self, Kind};

use super::elements::Modal;
use crate::Error;
use crate::linalg;

pub struct Stepper {
    frequencies: Array1<f64>,
    /// The parts of C that go with 1, sin νt and cos νt.
    restoring: [Array2<f64>; 3],
    /// D.
    radiating: Array2<f64>,
    nu: f64,
    /// The collocation times within a step of length 1, and the integrals up to each of the
    /// polynomials that are 1 at one of them.
    times: Vec<f64>,
    integrals: Array2<f64>,
}

impl Stepper {
    pub fn new(modal: Modal, l: usize, nu: f64, stages: usize) -> Result<Self, Error> {
        let Modal { frequencies, potential, edge } = modal;
        let n = frequencies.len();
        let mut restoring = potential.map(|part| {
            let mut whole = Array2::zeros((n + l, n));
            whole.slice_mut(s![..n, ..]).assign(&(-part / &frequencies));
            whole
        });
        restoring[0].diag_mut().scaled_add(-1.0, &frequencies);
        let mut radiating = Array2::zeros((n + l, n + l));
        let column = edge.view().insert_axis(Axis(1));
        radiating.slice_mut(s![..n, ..n]).assign(&-column.dot(&column.t()));
        let mut row = n;
        for rate in hankel_rates(l)? {
            // A conjugate pair is carried as the real and imaginary parts of one w.
            let count = if rate.im == 0.0 { 1 } else { 2 };
            radiating.slice_mut(s![..n, row]).scaled_add(count as f64, &edge);
            for (i, entries) in
                [[rate.re, -rate.im], [rate.im, rate.re]][..count].iter().enumerate()
            {
                restoring[0].row_mut(row + i).scaled_add(entries[0], &(&edge / &frequencies));
                (0..count).for_each(|j| radiating[[row + i, row + j]] = entries[j]);
            }
            row += count;
        }
        let (times, integrals) = radau(stages)?;
        Ok(Self { frequencies, restoring, radiating, nu, times, integrals })
    }

    /// The root-mean-square frequency of a state, weighted by its energy.
    pub fn frequency(&self, state: &[Complex64]) -> f64 {
        let n = self.frequencies.len();
        let rate = |i: usize| {
            let row = self.restoring[0].row(i);
            let pull: Complex64 = row.iter().zip(state).map(|(c, a)| c * a).sum();
            let row = self.radiating.row(i);
            let drag: Complex64 = row.iter().zip(&state[n..]).map(|(d, c)| d * c).sum();
            (pull + drag).norm_sqr() + (self.frequencies[i] * state[n + i]).norm_sqr()
        };
        let energy: f64 = state[..2 * n].iter().map(Complex64::norm_sqr).sum();
        ((0..n).map(rate).sum::<f64>() / energy).sqrt()
    }

    /// The matrix that takes any state at `time` to the state `h` later.
    pub fn step(&self, time: f64, h: f64) -> Result<Array2<f64>, Error> {
        let (n, m, stages) = (self.frequencies.len(), self.radiating.nrows(), self.times.len());
        let weights = h * &self.integrals;
        let phases = self.times.iter().map(|t| self.nu * (time + h * t));
        let factors: Vec<[f64; 3]> = phases.map(|x| [1.0, x.sin(), x.cos()]).collect();
        let stiff = self.restoring.each_ref().map(|part| part * &self.frequencies);
        let parts = if self.nu == 0.0 { 1 } else { 3 };
        // The unknowns are c at each stage; a follows from them.
        let mut matrix = linalg::zeros(m * stages, m * stages);
        let mut right = linalg::zeros(m * stages, n + m);
        matrix.diag_mut().fill(1.0);
        for i in 0..stages {
            let mut rows = matrix.slice_mut(s![i * m..(i + 1) * m, ..]);
            let mut known = right.slice_mut(s![i * m..(i + 1) * m, ..]);
            known.slice_mut(s![.., n..]).diag_mut().fill(1.0);
            for k in 0..stages {
                let mut block = rows.slice_mut(s![.., k * m..(k + 1) * m]);
                block.scaled_add(-weights[[i, k]], &self.radiating);
                for part in 0..parts {
                    let twice = |j: usize| weights[[i, j]] * factors[j][part] * weights[[j, k]];
                    let twice: f64 = (0..stages).map(twice).sum();
                    block.slice_mut(s![.., ..n]).scaled_add(-twice, &stiff[part]);
                    let once = weights[[i, k]] * factors[k][part];
                    known.slice_mut(s![.., ..n]).scaled_add(once, &self.restoring[part]);
                }
            }
        }
        let solved = linalg::solve(matrix, right)?;
        let mut map = Array2::zeros((n + m, n + m));
        let mut upper = map.slice_mut(s![..n, ..]);
        for k in 0..stages {
            upper.scaled_add(weights[[stages - 1, k]], &solved.slice(s![k * m..k * m + n, ..]));
        }
        upper *= &self.frequencies.view().insert_axis(Axis(1));
        upper.diag_mut().map_inplace(|entry| *entry += 1.0);
        map.slice_mut(s![n.., ..]).assign(&solved.slice(s![(stages - 1) * m.., ..]));
        Ok(map)
    }
}

/// The sⱼ, one of each conjugate pair.
fn hankel_rates(l: usize) -> Result<Vec<Complex64>, Error> {
    let size = l as f64 + 1.0;
    let polynomial = |z: Complex64| {
        let hankel = spherical::scaled(Kind::H1, l, z);
        hankel.value.ln() + hankel.exponent as f64 * std::f64::consts::LN_2 + size * z.ln()
            - Complex64::I * z
    };
    let zeros = ZeroSearch::new(Rectangle::new([-0.3, size], [-size, -0.5])?)
        .find_from_logarithm(polynomial)
        .map_err(|error| Error::Breakdown(error.to_string()))?;
    if zeros.len() != l.div_ceil(2) {
        return Err(Error::Breakdown(format!(
            "the zeros of the Hankel function h{l} were not found"
        )));
    }
    let rate = |z: Complex64| Complex64::new(z.im, if z.re < 0.3 { 0.0 } else { z.re });
    Ok(zeros.iter().map(|zero| rate(zero.position.value)).collect())
}

/// The nodes of the Radau IIA rule, the zeros of Pₛ − Pₛ₋₁ carried to (0, 1], and its matrix.
fn radau(stages: usize) -> Result<(Vec<f64>, Array2<f64>), Error> {
    let node = |j: usize| {
        let mut x = (std::f64::consts::TAU * j as f64 / (2 * stages - 1) as f64).cos();
        for _ in 0..8 {
            let [high, low] = [stages, stages - 1].map(|n| specfun::legendre::p(n, x));
            x -= (high.value - low.value) / (high.derivative - low.derivative);
        }
        0.5 * (1.0 + x)
    };
    let times: Vec<f64> = (0..stages).rev().map(node).collect();
    let cardinal = |j: usize, t: f64| {
        let others = times.iter().enumerate().filter(|&(k, _)| k != j);
        others.map(|(_, other)| (t - other) / (times[j] - other)).product::<f64>()
    };
    let rule = Rule::gauss_legendre(stages)?;
    let integral = |(i, j)| rule.on(0.0, times[i]).integrate(|t| cardinal(j, t));
    let integrals = Array2::from_shape_fn((stages, stages), integral);
    Ok((times, integrals))
}
