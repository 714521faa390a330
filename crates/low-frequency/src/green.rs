//! Green's formula, order by order. With tₙ = uₙ/n!, R = |x − y| and a density cₙ on the surface,
//!
//! `tₙ(x) = (d·x)ⁿ/n! + Σₘ ∮ Kₘ(x, y)·cₙ₋ₘ(y)`.
//!
//! On a soft body c is the normal derivative times the area of a unit solid angle, and
//! 4π·m!·Kₘ = −Rᵐ⁻¹. On any other c is t itself, and 4π·m!·Kₘ = ∂Rᵐ⁻¹ − hRᵐ⁻¹ + νmRᵐ⁻².

use std::f64::consts::PI;

use ndarray::Array2;
use quadrature::vector::{Vector, along, dot, minus, norm, scaled};

use crate::boundary::Condition;
use crate::frame::frame;
use crate::harmonics::{Mode, Tilt, Transform};
use crate::{Error, Shape};

/// A problem in units of the body's size.
#[derive(Clone, Debug)]
pub struct Scatterer {
    pub body: Shape,
    pub boundary: Condition,
}

/// Where the integrals are wanted, and the angles of the surface point nearest to it.
pub struct Target {
    pub position: Vector,
    pub theta: f64,
    pub phi: f64,
}

impl Scatterer {
    /// ∮ Kₘ·Y, with a row a harmonic and a column for each m below `kernels`.
    ///
    /// The pole of `rule` is put under the target (Graham and Sloan 2002). Since ∮ ∂R⁻¹ = 0 outside,
    /// the density's value at the pole is subtracted in that term, which makes it continuous up to
    /// the surface.
    pub fn moments(
        &self,
        target: &Target,
        rule: &Transform,
        tilt: &Tilt,
        kernels: usize,
    ) -> Result<Array2<f64>, Error> {
        let Condition { is_soft, robin, admittance } = self.boundary;
        let inverses: Vec<f64> = (1..=kernels).map(|m| 1.0 / m as f64).collect();
        let (mut values, mut flux) = (vec![0.0; rule.nodes.len() * kernels], 0.0);
        let axes = frame(target.theta, target.phi);
        for (row, &(local, weight)) in values.chunks_exact_mut(kernels).zip(&rule.nodes) {
            let patch = self.body.at(to_global(&axes, local));
            let offset = minus(patch.position, target.position);
            let range = norm(offset);
            let inverse = 1.0 / range;
            // m!·Kₘ/Rᵐ⁻¹ = constant + m·rate.
            let (mut constant, mut rate) = (-1.0, 0.0);
            let mut power = weight * inverse / (4.0 * PI);
            if !is_soft {
                let (slope, area) =
                    (dot(offset, patch.normal) * inverse * inverse, norm(patch.normal));
                (constant, rate) = (-slope - robin * area, slope + admittance * area * inverse);
                flux -= slope * power;
            }
            for (value, inverse) in row.iter_mut().zip(&inverses) {
                *value = constant * power;
                constant += rate;
                power *= range * inverse;
            }
        }
        let mut local = rule.analyse(&values)?;
        for l in 0..local.nrows().isqrt() {
            local[[Mode { l, m: 0 }.row(), 0]] -= flux * ((2 * l + 1) as f64 / (4.0 * PI)).sqrt();
        }
        Ok(tilt.turn(&local, target.phi))
    }
}

pub fn to_global([east, north, up]: &[Vector; 3], local: Vector) -> Vector {
    along(along(scaled(*up, local[2]), *east, local[0]), *north, local[1])
}

/// xⁿ/n! for n = 0, 1, 2, …
pub fn taylor_terms(x: f64) -> impl Iterator<Item = f64> {
    (1..).scan(1.0, move |term, n| Some(std::mem::replace(term, *term * x / f64::from(n))))
}
