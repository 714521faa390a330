//! The series over the tip's exponents, where both regions have one wavenumber:
//!
//! `p = (ik/2π) Σ j_s(kr<) h_s(kr>) Φ_s(θ) Φ_s(θ₀)`, with `∫ Φ_s² (ρ₀/ρ) sin θ dθ = 1`.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use num_complex::Complex64;
use quadrature::{Estimate, Tolerance};
use rayon::prelude::*;
use specfun::bessel::{self, Kind};

use crate::legendre::zonal;
use crate::scene::{Direction, Scene, Values};
use crate::{Error, ring};

/// The cost grows with the square of the last exponent.
pub const LAST_EXPONENT: f64 = 3000.0;

/// The exponent at which the terms at radius `r` have fallen well below the tolerance.
pub fn last_exponent(scene: &Scene, r: f64, tolerance: Tolerance) -> f64 {
    let fall = 12.0 - tolerance.get().max(1e-14).ln();
    let x = scene.wavenumbers[0].norm() * r.min(1.0);
    x + 1.2 * (fall * fall * x).cbrt() + fall / r.ln().abs() + 6.0
}

/// The field at `radii`. At an infinite radius it is the far field, less that of the free ring.
pub fn field(
    scene: &Scene,
    radii: &[f64],
    directions: &[Direction],
    tolerance: Tolerance,
) -> Result<Values, Error> {
    let (spectrum, k) = (scene.spectrum(), scene.wavenumbers[0]);
    let needed = radii.iter().map(|&r| last_exponent(scene, r, tolerance)).fold(0.0, f64::max);
    let limit = (needed + 1.5 * spectrum.spacing()).min(LAST_EXPONENT);
    let modes: Vec<Mode> = spectrum.below(limit)?.iter().map(|&s| Mode::new(scene, s)).collect();
    let shapes: Vec<Vec<[f64; 2]>> = directions
        .par_iter()
        .map(|&direction| modes.iter().map(|mode| mode.coupling(direction)).collect())
        .collect();
    let imbalance =
        if scene.is_penetrable() { scene.contrast.max(scene.contrast.recip()).sqrt() } else { 0.0 };
    // P_s loses digits near θ = π, which the surface of a needle is close to.
    let needle = 10.0 / scene.spans[0].min(scene.spans[1]);

    let mut values = Vec::with_capacity(radii.len() * directions.len());
    for &r in radii {
        let waves: Vec<Complex64> = modes.iter().map(|mode| radial(k, mode.exponent, r)).collect();
        // The terms left out fall at least like (r</r>)^s, and Φ² sums to about s a unit of s.
        let density = (limit + 1.0) * PI / scene.spans[0];
        let tail = radial(k, limit, r).norm() * density / (1.0 - r.min(r.recip()));
        let phase = k.norm() * if r.is_finite() { r.max(1.0) } else { 1.0 };
        for (direction, shape) in directions.iter().zip(&shapes) {
            let (mut sum, mut noise) = (Complex64::ZERO, 0.0);
            for ((mode, wave), [coupling, envelope]) in modes.iter().zip(&waves).zip(shape) {
                sum += wave * coupling;
                noise += wave.l1_norm() * envelope * (64.0 + mode.exponent + imbalance + needle);
            }
            noise += phase * sum.norm();
            if r.is_infinite() {
                sum -=
                    ring::plane_wave(k, direction.theta, 1.0.into(), scene.source)[0] / (4.0 * PI);
                noise += 1.0 + 0.1 * phase;
            }
            values.push(Estimate::new(sum, tail + f64::EPSILON * noise));
        }
    }
    Ok(values)
}

/// (ik/2π) j_s(kr<) h_s(kr>), or the factor of exp(ikr)/r in it at an infinite radius.
fn radial(k: Complex64, s: f64, r: f64) -> Complex64 {
    if r == 0.0 {
        return if s == 0.0 { (Complex64::I * k).exp() / TAU } else { Complex64::ZERO };
    }
    let regular = bessel::scaled(Kind::J, s + 0.5, k * r.min(1.0));
    if r.is_infinite() {
        let turn = Complex64::cis(-FRAC_PI_2 * (s % 4.0));
        return regular.unscaled().value * (FRAC_PI_2 / k).sqrt() * turn / TAU;
    }
    let outgoing = bessel::scaled(Kind::H1, s + 0.5, k * r.max(1.0));
    Complex64::I * regular.product(outgoing) / (4.0 * r.sqrt())
}

/// Φ_s, which is a multiple of P_s(cos θ) in each region.
struct Mode {
    exponent: f64,
    amplitudes: [f64; 2],
    at_source: [f64; 2],
}

impl Mode {
    fn new(scene: &Scene, s: f64) -> Self {
        let near = Cap::new(s, scene.spans[0]);
        let mut amplitudes = [near.norm.sqrt().recip(), 0.0];
        if scene.is_penetrable() {
            let (far, contrast) = (Cap::new(s, scene.spans[1]), scene.contrast);
            // Either interface condition fixes the ratio; take the one that is further from 0 = 0.
            let root = contrast.sqrt();
            let by_pressure = (near.value / near.size).hypot(root * far.value / far.size);
            let by_velocity = (root * near.slope / near.size).hypot(far.slope / far.size);
            let [a, b] = if by_pressure >= by_velocity {
                [far.value, near.value]
            } else {
                [-far.slope, contrast * near.slope]
            };
            let norm = (a * a * near.norm + b * b * far.norm / contrast).sqrt();
            amplitudes = [a / norm, b / norm];
        }
        let at_source = shape(s, scene.source).map(|part| part * amplitudes[0]);
        Self { exponent: s, amplitudes, at_source }
    }

    /// Φ(θ)Φ(θ₀) and its envelope.
    fn coupling(&self, direction: Direction) -> [f64; 2] {
        let [value, envelope] = shape(self.exponent, direction.theta);
        let amplitude = self.amplitudes[direction.region];
        [amplitude * value * self.at_source[0], (amplitude * envelope * self.at_source[1]).abs()]
    }
}

/// P_s(cos θ) and its envelope.
fn shape(s: f64, theta: f64) -> [f64; 2] {
    let p = zonal(s, theta);
    [p.value.re, p.value.re.hypot(p.derivative.re / (s + 1.0))]
}

/// P_s at the rim of one region.
struct Cap {
    value: f64,
    /// P′/(s + 1).
    slope: f64,
    size: f64,
    /// ∫ P² sin θ dθ.
    norm: f64,
}

impl Cap {
    fn new(s: f64, span: f64) -> Self {
        // The norm is sin θ (P′ ∂P/∂s − P ∂P′/∂s)/(2s + 1). Central differences along the imaginary
        // axis give ∂/∂s. One tiny step would not do: near a whole s it drowns in P's truncation.
        const STEP: f64 = 0.01;
        const STENCIL: [(f64, f64); 4] =
            [(1.0, 1.6), (2.0, -0.4), (3.0, 8.0 / 105.0), (4.0, -1.0 / 140.0)];
        let p = zonal(s, span);
        let term = |(steps, weight): (f64, f64)| {
            let off = zonal(Complex64::new(s, steps * STEP), span);
            weight * (p.derivative.re * off.value.im - p.value.re * off.derivative.im) / STEP
        };
        let wronskian: f64 = STENCIL.map(term).iter().sum();
        let (value, slope) = (p.value.re, p.derivative.re / (s + 1.0));
        let norm = span.sin() * wronskian / (2.0 * s + 1.0);
        Self { value, slope, size: value.hypot(slope), norm }
    }
}
