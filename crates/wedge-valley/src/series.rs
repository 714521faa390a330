//! SH waves, exactly. With ν = nπ/Θ and angles from the level face,
//!
//! `u = (2π/Θ) Σ εₙ exp(−iνπ/2) cos νφ₀ cos νφ · {J_ν(kr) + Aₙ H_ν(kr) outside; Bₙ J_ν(k_v r) inside}`.

use std::f64::consts::{FRAC_2_PI, PI};

use num_complex::Complex64;
use quadrature::{Estimate, Tolerance};
use specfun::bessel::{Kind, scaled};
use specfun::{Scaled, complex};

use crate::Solution;
use crate::model::Model;

/// Aₙ and Bₙ, with exponents of their own.
#[derive(Default)]
struct Order {
    nu: f64,
    outgoing: Scaled,
    inner: Scaled,
    /// The factor by which the rounding of the arguments grows in them.
    condition: f64,
}

impl Order {
    /// From the continuity of u and μ·∂u/∂r at the radius.
    fn new(model: &Model, nu: f64) -> Self {
        if model.radius == 0.0 {
            return Self { nu, ..Self::default() };
        }
        let x = model.ground.ks * model.radius;
        let [j, h] = [Kind::J, Kind::H1].map(|kind| scaled(kind, nu, x));
        // The inner wave's displacement and traction, and the sizes of their changes with frequency.
        let (mut value, mut traction, mut exponent) = (Complex64::ONE, Complex64::ZERO, 0);
        let mut changes = [0.0; 2];
        if let Some(sediment) = model.sediment {
            let (y, contrast) = (sediment.ks * model.radius, sediment.mu / model.ground.mu);
            let inner = scaled(Kind::J, nu, y);
            (value, traction, exponent) =
                (inner.value, contrast * y * inner.derivative, inner.exponent);
            changes =
                [y * inner.derivative, contrast * (y * y - nu * nu) * value].map(|z| z.norm());
        }
        let mismatch = |f: Scaled| x * f.derivative * value - f.value * traction;
        let determinant = mismatch(h);
        let change = (x * h.derivative).norm() * (value.norm() + changes[0])
            + h.value.norm() * (traction.norm() + changes[1]);
        let over =
            |top, exponent| Scaled::new(complex::div(top, determinant), 0.0.into(), exponent);
        Self {
            nu,
            outgoing: over(-mismatch(j), j.exponent - h.exponent),
            inner: over(Complex64::new(0.0, FRAC_2_PI), -exponent - h.exponent),
            condition: change / determinant.norm(),
        }
    }

    /// The radial factor, with its rounding error.
    fn radial(&self, model: &Model, r: f64) -> Estimate<Complex64> {
        if r == 0.0 && self.nu > 0.0 {
            return Estimate::default();
        }
        let wave = |kind, z: Complex64, factor: Scaled, condition: f64| {
            let f = scaled(kind, self.nu, z);
            let slope = if r > 0.0 { z * f.derivative } else { Complex64::ZERO };
            let value = factor.product(f);
            let change = factor.product(Scaled { value: slope, ..f }).norm();
            let error = value.norm() * (8.0 + 2.0 * self.nu + condition) + change;
            Estimate::new(value, f64::EPSILON * error)
        };
        if let Some(sediment) = model.sediment.filter(|_| r <= model.radius) {
            return wave(Kind::J, sediment.ks * r, self.inner, self.condition);
        }
        let z = model.ground.ks * r;
        let free = wave(Kind::J, z, Scaled::new(Complex64::ONE, Complex64::ZERO, 0), 0.0);
        if model.radius == 0.0 {
            return free;
        }
        let scattered = wave(Kind::H1, z, self.outgoing, self.condition);
        Estimate::new(free.value + scattered.value, free.error + scattered.error)
    }

    /// −Im(ū·r ∂u/∂r) of the outer radial factor, which in lossless ground is the same at any r.
    fn inflow(&self) -> Estimate<f64> {
        let a = self.outgoing.unscaled().value;
        let error = f64::EPSILON * (8.0 + self.condition) * a.norm();
        Estimate::new(-FRAC_2_PI * (a.re + a.norm_sqr()), error)
    }
}

/// The order beyond which J_ν(x) is far below rounding.
fn last_order(x: f64) -> f64 {
    x + 13.0 * x.cbrt() + 12.0
}

pub fn solve(model: &Model, tolerance: Tolerance) -> Solution {
    let opening = 2.0 * model.half;
    let positions = model.points.len();
    let mut values = vec![Estimate::<[Complex64; 3]>::default(); model.sources.len() * positions];
    let mut absorption = vec![Estimate::<f64>::default(); model.sources.len()];
    // The incident wave drives no order beyond these, however soft the sediment.
    let last = |r: f64| last_order(model.ground.ks.norm() * r.max(model.radius));
    let count = (last(model.farthest()) * opening / PI) as usize + 1;
    let mut factors = Vec::new();
    for n in 0..count {
        let nu = n as f64 * PI / opening;
        let order = Order::new(model, nu);
        let neumann = if n == 0 { 1.0 } else { 2.0 };
        let weight = neumann * PI / model.half;
        let shape = |phi: f64| complex::cis_pi(n as f64 * (0.5 + phi / opening)).re;
        factors.clear();
        factors.extend(model.sources.iter().map(|&source| weight * shape(source)));
        let phase = complex::cis_pi(-0.5 * nu);
        for (index, point) in model.points.iter().enumerate().filter(|(_, at)| nu <= last(at.r)) {
            let radial = order.radial(model, point.r);
            let term = radial.value * phase * shape(point.phi);
            for (sum, factor) in values[index..].iter_mut().step_by(positions).zip(&factors) {
                sum.value[1] += term * factor;
                sum.error += radial.error * weight;
            }
        }
        let inflow = order.inflow();
        for (sum, factor) in absorption.iter_mut().zip(&factors) {
            sum.value += model.width(inflow.value * factor * factor * opening / neumann);
            sum.error += model.width(inflow.error * weight * weight * opening / neumann);
        }
    }
    Solution { positions, values, absorption, tolerance }
}
