//! The cone and the source.

use std::f64::consts::PI;

use quadrature::media::Fluid;
use quadrature::{Estimate, InvalidInput};

use crate::Error;
use crate::exponents::Spectrum;

/// The least angle between the surface and the axis, or the source.
pub(crate) const LEAST_ANGLE: f64 = 1e-6;

/// What the cone is made of.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Boundary {
    /// The normal velocity vanishes.
    Rigid,
    /// The pressure vanishes.
    Soft,
    /// Pressure and normal velocity are continuous into this fluid.
    Fluid(Fluid),
}

/// A semi-infinite circular cone in a fluid. It fills θ > π − `half_angle`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cone {
    pub(crate) medium: Fluid,
    pub(crate) half_angle: f64,
    pub(crate) boundary: Boundary,
}

impl Cone {
    /// `half_angle` lies between 0 and π, at least 1e-6 from both. The densities of two fluids may
    /// differ by a factor of 1e12, and their speeds by 1000.
    pub fn new(medium: Fluid, half_angle: f64, boundary: Boundary) -> Result<Self, InvalidInput> {
        InvalidInput::within("half_angle", half_angle, LEAST_ANGLE, PI - LEAST_ANGLE)?;
        if let Boundary::Fluid(fluid) = boundary {
            let (density, speed) = (medium.density(), medium.sound_speed());
            InvalidInput::within("density", fluid.density(), 1e-12 * density, 1e12 * density)?;
            InvalidInput::within("sound_speed", fluid.sound_speed(), 1e-3 * speed, 1e3 * speed)?;
        }
        Ok(Self { medium, half_angle, boundary })
    }

    /// The θ of the surface.
    pub fn surface_angle(&self) -> f64 {
        PI - self.half_angle
    }

    /// The `count` least s ≥ 0 for which r^s·Φ(θ)·cos mφ solves the static problem, ascending.
    ///
    /// `count` may reach 1000, m = `azimuthal_order` 200, and the exponents 5000.
    pub fn tip_exponents(
        &self,
        azimuthal_order: usize,
        count: usize,
    ) -> Result<Vec<Estimate<f64>>, Error> {
        InvalidInput::within("azimuthal_order", azimuthal_order as f64, 0.0, 200.0)?;
        InvalidInput::within("count", count as f64, 1.0, 1000.0)?;
        let spans = [self.surface_angle(), self.half_angle];
        Spectrum { spans, contrast: self.contrast(), order: azimuthal_order }.first(count)
    }

    /// The cone's density over the medium's: infinite if it is rigid, and 0 if it is soft.
    pub(crate) fn contrast(&self) -> f64 {
        match self.boundary {
            Boundary::Rigid => f64::INFINITY,
            Boundary::Soft => 0.0,
            Boundary::Fluid(fluid) => fluid.density() / self.medium.density(),
        }
    }
}

/// A ring round the axis, whose free field is the average of exp(ikR)/(4πR) over it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Source {
    pub(crate) r: f64,
    pub(crate) theta: f64,
}

impl Source {
    /// The ring at `r` metres from the tip, between 1e-12 and 1e12, and at `theta` from 0 to π.
    pub fn ring(r: f64, theta: f64) -> Result<Self, InvalidInput> {
        InvalidInput::within("r", r, 1e-12, 1e12)?;
        InvalidInput::within("theta", theta, 0.0, PI)?;
        Ok(Self { r, theta })
    }

    /// The point source at height `z` on the axis. The cone lies towards negative z.
    pub fn point(z: f64) -> Result<Self, InvalidInput> {
        let valid = (1e-12..=1e12).contains(&z.abs());
        InvalidInput::unless(valid, "position", z, "between 1e-12 and 1e12 m from the tip")?;
        Self::ring(z.abs(), if z > 0.0 { 0.0 } else { PI })
    }
}
