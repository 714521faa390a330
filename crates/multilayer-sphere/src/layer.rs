//! One layer of the sphere.

use num_complex::Complex64;
use quadrature::InvalidInput;
use quadrature::media::{Fluid, Solid};

/// A layer by its outer radius, between 1e-12 and 1e12 m. It reaches in to the next layer, or to the
/// centre.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Layer {
    pub(crate) radius: f64,
    pub(crate) filling: Filling,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Filling {
    Fluid(Fluid),
    Solid(Solid),
    Rigid,
    Impedance(Complex64),
}

impl Layer {
    /// A fluid.
    pub fn fluid(radius: f64, fluid: Fluid) -> Result<Self, InvalidInput> {
        Self::new(radius, Filling::Fluid(fluid))
    }

    /// A solid, welded to any solid beside it.
    pub fn solid(radius: f64, solid: Solid) -> Result<Self, InvalidInput> {
        Self::new(radius, Filling::Solid(solid))
    }

    /// A core that is fixed in space. A solid is welded to it.
    pub fn rigid(radius: f64) -> Result<Self, InvalidInput> {
        Self::new(radius, Filling::Rigid)
    }

    /// A vacuum.
    pub fn soft(radius: f64) -> Result<Self, InvalidInput> {
        Self::impedance(radius, Complex64::ZERO)
    }

    /// A core on which the pressure is `impedance` (Pa·s/m) times the inward velocity. A solid slides
    /// on it. The real part absorbs and may not be negative; a positive imaginary part is a spring.
    pub fn impedance(radius: f64, impedance: Complex64) -> Result<Self, InvalidInput> {
        InvalidInput::within("impedance", impedance.im, -1e60, 1e60)?;
        let passive = (0.0..=1e60).contains(&impedance.re);
        InvalidInput::unless(passive, "impedance", impedance.re, "of real part 0 to 1e60")?;
        Self::new(radius, Filling::Impedance(impedance))
    }

    /// The outer radius in metres.
    pub fn radius(&self) -> f64 {
        self.radius
    }

    pub(crate) fn is_boundary(&self) -> bool {
        matches!(self.filling, Filling::Rigid | Filling::Impedance(_))
    }

    fn new(radius: f64, filling: Filling) -> Result<Self, InvalidInput> {
        InvalidInput::within("radius", InvalidInput::positive("radius", radius)?, 1e-12, 1e12)?;
        Ok(Self { radius, filling })
    }
}
