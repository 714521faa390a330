//! One kind of particle, and how it scatters alone.

use num_complex::Complex64;
use quadrature::media::Fluid;
use quadrature::{Estimate, InvalidInput};
use specfun::bessel::{self, Kind};
use specfun::complex::div;
use specfun::{Scaled, WithDerivative, spherical};

/// Particles of one radius and one material.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Species {
    pub(crate) radius: f64,
    pub(crate) volume_fraction: f64,
    pub(crate) interior: Interior,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Interior {
    Fluid(Fluid),
    Rigid,
    Soft,
}

/// Circles or spheres, and so cylindrical or spherical Bessel functions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shape {
    Circle,
    Sphere,
}

impl Shape {
    pub fn dimension(self) -> i32 {
        if self == Self::Circle { 2 } else { 3 }
    }

    /// The functions of orders 0, 1, … with their derivatives.
    pub fn run(self, kind: Kind, z: Complex64, out: &mut [WithDerivative]) {
        match self {
            Self::Circle => bessel::run_with_derivatives(kind, 0.0, z, out),
            Self::Sphere => spherical::run_with_derivatives(kind, 0, z, out),
        }
    }

    pub fn table(self, kind: Kind, x: f64, last: usize) -> Vec<WithDerivative> {
        let mut out = vec![WithDerivative::default(); last + 1];
        self.run(kind, x.into(), &mut out);
        out
    }

    pub fn scaled_table(self, kind: Kind, z: Complex64, last: usize) -> Vec<Scaled> {
        let mut out = vec![Scaled::default(); last + 1];
        match self {
            Self::Circle => bessel::run_scaled(kind, 0.0, z, &mut out),
            Self::Sphere => spherical::run_scaled(kind, 0, z, &mut out),
        }
        out
    }
}

impl Species {
    /// Particles of a fluid, which may be lossy. The radius is in metres.
    pub fn fluid(radius: f64, volume_fraction: f64, fluid: Fluid) -> Result<Self, InvalidInput> {
        Self::new(radius, volume_fraction, Interior::Fluid(fluid))
    }

    /// Particles that neither move nor yield.
    pub fn rigid(radius: f64, volume_fraction: f64) -> Result<Self, InvalidInput> {
        Self::new(radius, volume_fraction, Interior::Rigid)
    }

    /// Particles on which the pressure vanishes.
    pub fn soft(radius: f64, volume_fraction: f64) -> Result<Self, InvalidInput> {
        Self::new(radius, volume_fraction, Interior::Soft)
    }

    fn new(radius: f64, volume_fraction: f64, interior: Interior) -> Result<Self, InvalidInput> {
        Ok(Self {
            radius: InvalidInput::within("radius", radius, 1e-12, 1e12)?,
            volume_fraction: InvalidInput::within("volume_fraction", volume_fraction, 1e-15, 1.0)?,
            interior,
        })
    }

    /// T₀ … T_order, with their rounding errors.
    pub(crate) fn coefficients(
        &self,
        shape: Shape,
        medium: &Fluid,
        frequency: f64,
        order: usize,
    ) -> Vec<Estimate<Complex64>> {
        let x = medium.wavenumber(frequency).re * self.radius;
        let [j, h] = [Kind::J, Kind::H1].map(|kind| shape.table(kind, x, order + 1));
        // The boundary condition on fₙ is (p·n + q)·fₙ − r·x·fₙ₊₁. With x·fₙ′ = n·fₙ − x·fₙ₊₁ put
        // in, the terms in n cancel exactly where the densities agree.
        let (one, zero) = (Complex64::ONE, Complex64::ZERO);
        let mut inner_size = 0.0;
        let conditions: Vec<[Complex64; 3]> = match self.interior {
            Interior::Rigid => vec![[one, zero, one]; order + 1],
            Interior::Soft => vec![[zero, one, zero]; order + 1],
            Interior::Fluid(fluid) if fluid == *medium => {
                return vec![Estimate::default(); order + 1];
            }
            Interior::Fluid(fluid) => {
                let inner = fluid.wavenumber(frequency) * self.radius;
                let ratio = fluid.density() / medium.density();
                let excess = (fluid.density() - medium.density()) / medium.density();
                inner_size = inner.norm();
                let condition = |pair: &[Scaled]| {
                    let next = pair[1].in_units_of(pair[0].exponent).value;
                    [excess * pair[0].value, inner * next, ratio * pair[0].value]
                };
                shape.scaled_table(Kind::J, inner, order + 1).windows(2).map(condition).collect()
            }
        };
        let coefficient = |(n, [p, q, r]): (usize, [Complex64; 3])| {
            let [(above, above_size), (below, below_size)] = [&j, &h].map(|f| {
                let terms = [p * n as f64 * f[n].value, q * f[n].value, -r * x * f[n + 1].value];
                (terms.iter().sum::<Complex64>(), terms.iter().map(|t| t.norm()).sum::<f64>())
            });
            let value = -div(above, below);
            let size = (above_size + value.norm() * below_size) / below.norm();
            Estimate::new(value, f64::EPSILON * (2.0 + x + inner_size) * size)
        };
        conditions.into_iter().enumerate().map(coefficient).collect()
    }
}
