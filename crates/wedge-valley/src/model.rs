//! A problem at one frequency, without dimensions.
//!
//! The unit of length is 1/k of the ground's S wave without loss, and that of stress its shear
//! modulus. The polar angle φ runs from the bisector towards the slope; the faces are φ = ±`half`.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use num_complex::Complex64;
use quadrature::media::Solid;

use crate::problem::Centre;
use crate::{Problem, Survey, Wave};

/// Polar components (r, φ).
pub type Vector = [Complex64; 2];

#[derive(Clone, Copy)]
pub struct Medium {
    pub kp: Complex64,
    pub ks: Complex64,
    pub mu: Complex64,
    pub lambda: Complex64,
    /// ρω².
    pub inertia: f64,
}

impl Medium {
    fn new(solid: &Solid, ground: &Solid) -> Self {
        let frequency = ground.s_speed() / TAU;
        let mu = solid.shear_modulus() / ground.shear_modulus().re;
        Self {
            kp: solid.p_wavenumber(frequency),
            ks: solid.s_wavenumber(frequency),
            mu,
            lambda: mu * ((solid.p_speed() / solid.s_speed()).powi(2) - 2.0),
            inertia: solid.density() / ground.density(),
        }
    }

    pub fn wavenumber(&self, wave: Wave) -> Complex64 {
        if wave == Wave::P { self.kp } else { self.ks }
    }

    /// A little above the modulus of the Rayleigh wavenumber, the greatest in this medium.
    pub fn greatest_wavenumber(&self) -> f64 {
        let ratio = (self.kp / self.ks).norm_sqr() / 0.75;
        self.ks.norm() * (1.05 + 0.4 * ratio.powf(2.5))
    }
}

#[derive(Clone, Copy)]
pub struct Point {
    pub r: f64,
    pub phi: f64,
}

pub struct Model {
    /// The unit of length, in metres.
    pub unit: f64,
    pub half: f64,
    pub ground: Medium,
    /// Zero for the bare wedge.
    pub radius: f64,
    pub sediment: Option<Medium>,
    pub wave: Wave,
    /// The angles φ from which the waves come.
    pub sources: Vec<f64>,
    pub points: Vec<Point>,
}

impl Model {
    pub fn new(problem: &Problem, frequency: f64, survey: &Survey) -> Self {
        let Problem { ground, slope, centre, .. } = problem;
        let unit = ground.s_speed() / (TAU * frequency);
        let (half, radius) = (0.5 * (PI - slope), centre.radius());
        let point = |&s: &f64| match centre {
            Centre::Canyon(_) if s.abs() < radius => {
                Point { r: radius / unit, phi: half * (s / radius).asin() / FRAC_PI_2 }
            }
            _ => Point { r: s.abs() / unit, phi: half.copysign(s) },
        };
        Self {
            unit,
            half,
            ground: Medium::new(ground, ground),
            radius: radius / unit,
            sediment: centre.sediment().map(|sediment| Medium::new(sediment, ground)),
            wave: survey.wave,
            sources: survey.incidences.iter().map(|gamma| 0.5 * slope - gamma).collect(),
            points: survey.positions.iter().map(point).collect(),
        }
    }

    pub fn is_canyon(&self) -> bool {
        self.radius > 0.0 && self.sediment.is_none()
    }

    pub fn farthest(&self) -> f64 {
        self.points.iter().fold(0.0, |far, point| point.r.max(far))
    }

    /// (x, y, z) of a vector in the plane, given at the angle `phi`.
    pub fn cartesian(&self, [radial, angular]: Vector, phi: f64) -> [Complex64; 3] {
        let (sin, cos) = (self.half + phi).sin_cos();
        [angular * sin - radial * cos, Complex64::ZERO, -radial * sin - angular * cos]
    }

    /// The width in metres of the incident wave that carries the power ∫ Im(ū·t) ds.
    pub fn width(&self, power: f64) -> f64 {
        power * self.unit * self.ground.wavenumber(self.wave).re
    }
}
