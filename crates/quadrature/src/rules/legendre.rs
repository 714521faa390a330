//! Gauss–Legendre rules in O(n).
//!
//! With ρ = n + ½, √(sin θ)·Pₙ(cos θ) solves y″ + (ρ² + 1/(4 sin²θ))·y = 0. Its phase has an
//! expansion in 1/ρ² (Kummer's equation), and reverting that gives the k-th node from the end as
//!
//! `x = cos φ · (1 + v·A(u))`, with `φ = (k − ¼)π/ρ`, `u = 1/(ρ sin φ)²`, `v = 1/ρ²`,
//!
//! and its weight as −(π/ρ)·dx/dφ. The series serves all but about nine nodes at each end. Those
//! are refined in double-double arithmetic, in the variable t = (1 − x)/2.

use std::f64::consts::PI;

use super::{Rule, check_node_count};
use crate::InvalidInput;
use crate::double_double::DoubleDouble;

const MAX_NODES: usize = 100_000_000;

/// Row j holds the coefficient of uʲ in A, as a polynomial in v.
#[rustfmt::skip]
const SERIES: [&[f64]; 9] = [
    &[-0.125, 0.013020833333333334, -0.0025390625, 0.0014455643911210317, -0.0018540760827442956],
    &[0.07291666666666667, 0.06953125, 0.07116582961309524, 0.06964159768725199, 0.07250796472947911],
    &[-0.2359375, -1.1632393973214286, -4.870533389136905, -19.68445841434657, -78.94698705986382],
    &[1.7904265873015872, 24.8589603484623, 260.19601447524525, 2488.895785603487],
    &[-25.088498263888887, -749.210889076036, -15626.621292548454, -284839.4232194101],
    &[564.2998098169192, 30957.08979906514, 1125393.1541499074],
    &[-18617.026724862957, -1691583.7436630034, -98029414.08179604],
    &[846963.5475005346, 118461209.72717486],
    &[-50814682.294567145],
];

/// From these values of ρ sin φ on, all the rows, or the first three, reach rounding.
const LONG_SERIES_FROM: f64 = 30.0;
const SHORT_SERIES_FROM: f64 = 250.0;

/// Up to this n the end nodes use the recurrence: the power series in t would cancel too much.
const RECURRENCE_UP_TO: usize = 48;

impl Rule {
    /// The Gauss–Legendre rule on [−1, 1], exact up to degree 2n − 1, for 1 to 10⁸ nodes.
    ///
    /// It takes O(n) time. Each node and each weight is accurate relative to its own size.
    pub fn gauss_legendre(nodes: usize) -> Result<Self, InvalidInput> {
        check_node_count(nodes, 1, MAX_NODES)?;
        Ok(gauss_legendre(nodes))
    }
}

fn gauss_legendre(n: usize) -> Rule {
    let (mut nodes, mut weights) = (vec![0.0; n], vec![0.0; n]);
    let rho = n as f64 + 0.5;

    // The upper half, from the middle outwards, first holds cos φ and sin φ.
    let (x, w) = (&mut nodes[n / 2..], &mut weights[n / 2..]);
    fill_sines(x, if n % 2 == 1 { 0.0 } else { 0.5 }, rho);
    fill_sines(w, 0.75, rho);
    w.reverse();

    let short = w.partition_point(|sine| rho * sine >= SHORT_SERIES_FROM);
    let long = w.partition_point(|sine| rho * sine >= LONG_SERIES_FROM);
    sum_series::<3>(&mut x[..short], &mut w[..short], rho);
    sum_series::<9>(&mut x[short..long], &mut w[short..long], rho);
    sum_series::<3>(&mut x[long..], &mut w[long..], rho);

    let polynomial = Legendre::new(n);
    for (from_end, (x, w)) in x[long..].iter_mut().zip(&mut w[long..]).rev().enumerate() {
        // 1 − x has lost its digits for large n; there McMahon's zeros of J₀ start better.
        let beta = (from_end as f64 + 0.75) * PI;
        let theta = (beta + 0.125 / beta - 31.0 / (384.0 * beta.powi(3))) / rho;
        let start = if n < 10_000 { 0.5 - 0.5 * *x } else { (0.5 * theta).sin().powi(2) };
        (*x, *w) = polynomial.refine(start);
    }
    if n % 2 == 1 {
        nodes[n / 2] = 0.0;
    }
    for i in 0..n / 2 {
        nodes[i] = -nodes[n - 1 - i];
        weights[i] = weights[n - 1 - i];
    }
    Rule { nodes, weights }
}

/// Sets entry j to sin((first + j)π/ρ). All angles lie in [0, π/2], so adding them cancels nothing.
fn fill_sines(sines: &mut [f64], first: f64, rho: f64) {
    const BLOCK: usize = 64;
    let angle = |multiple: f64| PI * (multiple / rho);
    let (mut sine, mut versine) = ([0.0; BLOCK], [0.0; BLOCK]);
    for j in 0..BLOCK.min(sines.len()) {
        let (half_sine, half_cosine) = (0.5 * angle(j as f64)).sin_cos();
        sine[j] = 2.0 * half_sine * half_cosine;
        versine[j] = 2.0 * half_sine * half_sine;
    }
    for (index, block) in sines.chunks_mut(BLOCK).enumerate() {
        let (s, c) = angle(first + (index * BLOCK) as f64).sin_cos();
        for ((out, sine), versine) in block.iter_mut().zip(&sine).zip(&versine) {
            *out = s + (c * sine - s * versine);
        }
    }
}

/// Turns cos φ into the node and sin φ into the weight.
fn sum_series<const TERMS: usize>(cosines: &mut [f64], sines: &mut [f64], rho: f64) {
    let v = 1.0 / (rho * rho);
    let a: [f64; TERMS] =
        std::array::from_fn(|j| SERIES[j].iter().rev().fold(0.0, |sum, c| sum * v + c));
    let spacing = PI / rho;
    for (x, w) in cosines.iter_mut().zip(sines) {
        let u = v / (*w * *w);
        let (mut sum, mut derivative) = (a[TERMS - 1], 0.0);
        for coefficient in a[..TERMS - 1].iter().rev() {
            derivative = derivative * u + sum;
            sum = sum * u + coefficient;
        }
        *x += *x * (v * sum);
        *w = spacing * (*w + *w * (v * sum + 2.0 * (u - v) * u * derivative));
    }
}

/// y(t) = Pₙ(1 − 2t), which solves G′ = −n(n + 1)·y with G = t(1 − t)·y′.
struct Legendre {
    degree: usize,
    /// n(n + 1), rounded.
    eigenvalue: f64,
    /// The coefficients of y in powers of `eigenvalue`·t; empty if the recurrence is used.
    series: Vec<DoubleDouble>,
}

impl Legendre {
    fn new(degree: usize) -> Self {
        let n = degree as f64;
        let eigenvalue = n * (n + 1.0);
        let mut series = Vec::new();
        if degree > RECURRENCE_UP_TO {
            series.push(DoubleDouble::ONE);
            for j in 0..degree.min(64) {
                let k = j as f64;
                let ratio = DoubleDouble::product(k - n, n + k + 1.0)
                    / DoubleDouble::product(eigenvalue, (k + 1.0) * (k + 1.0));
                series.push(series[j] * ratio);
            }
        }
        Self { degree, eigenvalue, series }
    }

    /// y and G.
    fn evaluate(&self, t: f64) -> (f64, DoubleDouble) {
        if self.series.is_empty() {
            let x = DoubleDouble::sum(1.0, -2.0 * t);
            // The recurrence for k!·Pₖ has no division.
            let (mut lower, mut value, mut factorial) = (DoubleDouble::ONE, x, DoubleDouble::ONE);
            for k in (1..self.degree).map(|k| k as f64) {
                (lower, value) = (value, x * (2.0 * k + 1.0) * value - lower * (k * k));
                factorial = factorial * (k + 1.0);
            }
            let n = self.degree as f64;
            return ((value / factorial).round(), (x * value - lower * n) * (0.5 * n) / factorial);
        }
        let s = DoubleDouble::product(self.eigenvalue, t);
        let terms = self.series.len().min(16 + (3.2 * s.round().sqrt()) as usize);
        let (mut value, mut derivative) = (DoubleDouble::ZERO, DoubleDouble::ZERO);
        for &coefficient in self.series[..terms].iter().rev() {
            derivative = derivative * s + value;
            value = value * s + coefficient;
        }
        (value.round(), derivative * s * DoubleDouble::sum(1.0, -t))
    }

    /// The node and its weight 2t(1 − t)/G², by Halley's method from `t`.
    fn refine(&self, mut t: f64) -> (f64, f64) {
        let (mut root, mut slope) = (DoubleDouble::ZERO, DoubleDouble::ONE);
        for _ in 0..8 {
            let (y, g) = self.evaluate(t);
            let newton = -y * t * (1.0 - t) / g.round();
            let curvature = (self.eigenvalue * newton - (1.0 - 2.0 * t)) / (t * (1.0 - t));
            let step = newton / (1.0 + 0.5 * newton * curvature);
            root = DoubleDouble::sum(t, step);
            slope = g - 0.5 * self.eigenvalue * y * step;
            if step.abs() * (self.eigenvalue / t).sqrt() < 2e-6 {
                break;
            }
            t = root.round();
        }
        let rest = DoubleDouble::ONE - root;
        ((rest - root).round(), (root * rest * 2.0 / (slope * slope)).round())
    }
}
