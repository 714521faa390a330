//! A shape with its boundary condition.

use std::f64::consts::PI;

use num_complex::Complex64;
use quadrature::InvalidInput;
use quadrature::media::Fluid;

use crate::geometry::{Point, dot, norm};
use crate::task::Task;
use crate::{Error, Shape};

/// The condition on the total pressure p, with the normal n pointing into the fluid.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Boundary {
    /// ∂p/∂n = iωρv, where v is zero unless the body vibrates.
    Rigid,
    /// p = 0.
    Soft,
    /// ∂p/∂n + iωρp/Z = 0, with Z in Pa·s/m and Re Z ≥ 0.
    Impedance(Complex64),
    /// The body is this fluid: p and (∂p/∂n)/ρ are continuous.
    Fluid(Fluid),
}

/// A body of revolution about z.
#[derive(Clone, Debug, PartialEq)]
pub struct Body {
    pub(crate) shape: Shape,
    pub(crate) boundary: Boundary,
    normal_velocity: Complex64,
    axial_velocity: Complex64,
    pub(crate) monopole_z: Option<f64>,
}

impl Body {
    /// A body at rest.
    pub fn new(shape: Shape, boundary: Boundary) -> Result<Self, Error> {
        if let Boundary::Impedance(z) = boundary {
            let valid = (1e-30..=1e30).contains(&z.norm());
            InvalidInput::unless(
                valid,
                "impedance",
                z.norm(),
                "between 1e-30 and 1e30 in modulus",
            )?;
            InvalidInput::unless(z.re >= 0.0, "impedance", z.re, "passive, with a real part ≥ 0")?;
        }
        let still = Complex64::ZERO;
        Ok(Self {
            shape,
            boundary,
            normal_velocity: still,
            axial_velocity: still,
            monopole_z: None,
        })
    }

    /// Makes a rigid body pulsate, with a peak `velocity` in m/s.
    pub fn with_normal_velocity(self, velocity: Complex64) -> Result<Self, Error> {
        Ok(Self { normal_velocity: self.velocity("normal_velocity", velocity)?, ..self })
    }

    /// Makes a rigid body oscillate along z, with a peak `velocity` in m/s.
    pub fn with_axial_velocity(self, velocity: Complex64) -> Result<Self, Error> {
        Ok(Self { axial_velocity: self.velocity("axial_velocity", velocity)?, ..self })
    }

    /// Makes a rigid body vibrate as the field exp(ikR)/(4πR) of a point (0, 0, `z`) inside it does.
    /// Alone in the fluid it then radiates exactly that field, which tests any shape.
    pub fn with_monopole(self, z: f64) -> Result<Self, Error> {
        self.require_rigid("monopole_z", z)?;
        let inside = z.abs() < 1e30 && self.shape.distance([0.0, z]) < -1e-9 * self.shape.size();
        InvalidInput::unless(inside, "monopole_z", z, "inside the body")?;
        Ok(Self { monopole_z: Some(z), ..self })
    }

    /// The body's surface.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// Whether the body radiates of itself.
    pub fn vibrates(&self) -> bool {
        self.monopole_z.is_some()
            || [self.normal_velocity, self.axial_velocity] != [Complex64::ZERO; 2]
    }

    fn require_rigid(&self, name: &'static str, value: f64) -> Result<f64, InvalidInput> {
        let rigid = self.boundary == Boundary::Rigid;
        InvalidInput::unless(rigid, name, value, "left out unless the body is rigid")
    }

    fn velocity(&self, name: &'static str, velocity: Complex64) -> Result<Complex64, InvalidInput> {
        let speed = self.require_rigid(name, velocity.norm())?;
        let valid = speed == 0.0 || (1e-30..=1e30).contains(&speed);
        InvalidInput::unless(valid, name, speed, "0, or between 1e-30 and 1e30 in modulus")?;
        Ok(velocity)
    }

    /// The ∂p/∂n that the vibration imposes.
    pub(crate) fn flux(&self, task: &Task, point: Point, normal: Point) -> Complex64 {
        let monopole = self.monopole_z.map_or(Complex64::ZERO, |z| {
            let ray = [point[0], point[1] - z];
            let ikr = Complex64::I * task.k * norm(ray);
            (ikr - 1.0) * ikr.exp() * dot(ray, normal) / (4.0 * PI * norm(ray).powi(3))
        });
        task.i_omega_rho * (self.normal_velocity + self.axial_velocity * normal[1]) + monopole
    }
}
