//! The homogeneous media that every solver is given, in SI units.
//!
//! The time factor is exp(−iωt). A loss factor η multiplies each modulus by 1 − iη, and so each
//! speed by √(1 − iη): a lossy wavenumber has a positive imaginary part.

use std::f64::consts::TAU;

use num_complex::Complex64;

use crate::InvalidInput;

/// Densities and speeds lie in this range, so that moduli and their ratios stay far from overflow.
const SMALLEST: f64 = 1e-12;
const LARGEST: f64 = 1e12;
const MAX_LOSS_FACTOR: f64 = 10.0;

/// An inviscid fluid.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fluid {
    density: f64,
    sound_speed: f64,
    loss_factor: f64,
}

impl Fluid {
    /// A lossless fluid: density in kg/m³, sound speed in m/s, each between 1e-12 and 1e12.
    pub fn new(density: f64, sound_speed: f64) -> Result<Self, InvalidInput> {
        Ok(Self {
            density: magnitude("density", density)?,
            sound_speed: magnitude("sound_speed", sound_speed)?,
            loss_factor: 0.0,
        })
    }

    /// The same fluid with a loss factor between 0 and 10.
    pub fn with_loss_factor(self, loss_factor: f64) -> Result<Self, InvalidInput> {
        Ok(Self { loss_factor: loss(loss_factor)?, ..self })
    }

    /// Density in kg/m³.
    pub fn density(&self) -> f64 {
        self.density
    }

    /// Sound speed without the loss, in m/s.
    pub fn sound_speed(&self) -> f64 {
        self.sound_speed
    }

    /// The loss factor η.
    pub fn loss_factor(&self) -> f64 {
        self.loss_factor
    }

    /// Complex wavenumber in rad/m at `frequency` Hz.
    pub fn wavenumber(&self, frequency: f64) -> Complex64 {
        wavenumber(frequency, self.sound_speed, self.loss_factor)
    }
}

/// An isotropic elastic solid.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Solid {
    density: f64,
    p_speed: f64,
    s_speed: f64,
    loss_factor: f64,
}

impl Solid {
    /// A lossless solid: density in kg/m³, speeds in m/s, each between 1e-12 and 1e12.
    ///
    /// The bulk modulus must be positive: `s_speed` < `p_speed`·√3/2.
    pub fn new(density: f64, p_speed: f64, s_speed: f64) -> Result<Self, InvalidInput> {
        let density = magnitude("density", density)?;
        let p_speed = magnitude("p_speed", p_speed)?;
        let s_speed = magnitude("s_speed", s_speed)?;
        let limit = p_speed * 0.75_f64.sqrt();
        if s_speed >= limit {
            let requirement =
                format!("below p_speed·√3/2 = {limit:.6}, for a positive bulk modulus");
            return Err(InvalidInput::new("s_speed", s_speed, requirement));
        }
        Ok(Self { density, p_speed, s_speed, loss_factor: 0.0 })
    }

    /// A lossless solid from Young's modulus in Pa and Poisson's ratio, −1 < ν < ½.
    pub fn from_moduli(
        density: f64,
        youngs_modulus: f64,
        poisson_ratio: f64,
    ) -> Result<Self, InvalidInput> {
        let density = magnitude("density", density)?;
        let modulus = InvalidInput::positive("youngs_modulus", youngs_modulus)?;
        let stable = poisson_ratio > -1.0 && poisson_ratio < 0.5;
        let nu =
            InvalidInput::unless(stable, "poisson_ratio", poisson_ratio, "above -1 and below 0.5")?;
        let shear = modulus / (2.0 * (1.0 + nu));
        let longitudinal = modulus * (1.0 - nu) / ((1.0 + nu) * (1.0 - 2.0 * nu));
        Self::new(density, (longitudinal / density).sqrt(), (shear / density).sqrt()).map_err(
            |_| {
                let requirement = "such that the wave speeds lie between 1e-12 and 1e12 m/s";
                InvalidInput::new("youngs_modulus", modulus, requirement)
            },
        )
    }

    /// The same solid with a loss factor between 0 and 10, which acts on both Lamé moduli.
    pub fn with_loss_factor(self, loss_factor: f64) -> Result<Self, InvalidInput> {
        Ok(Self { loss_factor: loss(loss_factor)?, ..self })
    }

    /// Density in kg/m³.
    pub fn density(&self) -> f64 {
        self.density
    }

    /// Speed of P waves without the loss, in m/s.
    pub fn p_speed(&self) -> f64 {
        self.p_speed
    }

    /// Speed of S waves without the loss, in m/s.
    pub fn s_speed(&self) -> f64 {
        self.s_speed
    }

    /// The loss factor η.
    pub fn loss_factor(&self) -> f64 {
        self.loss_factor
    }

    /// Complex shear modulus μ in Pa.
    pub fn shear_modulus(&self) -> Complex64 {
        self.density * self.s_speed.powi(2) * Complex64::new(1.0, -self.loss_factor)
    }

    /// Complex wavenumber of P waves in rad/m at `frequency` Hz.
    pub fn p_wavenumber(&self, frequency: f64) -> Complex64 {
        wavenumber(frequency, self.p_speed, self.loss_factor)
    }

    /// Complex wavenumber of S waves in rad/m at `frequency` Hz.
    pub fn s_wavenumber(&self, frequency: f64) -> Complex64 {
        wavenumber(frequency, self.s_speed, self.loss_factor)
    }
}

fn wavenumber(frequency: f64, speed: f64, loss_factor: f64) -> Complex64 {
    let lossless = TAU * frequency / speed;
    if loss_factor == 0.0 {
        lossless.into()
    } else {
        lossless / Complex64::new(1.0, -loss_factor).sqrt()
    }
}

fn magnitude(name: &'static str, value: f64) -> Result<f64, InvalidInput> {
    InvalidInput::within(name, InvalidInput::positive(name, value)?, SMALLEST, LARGEST)
}

fn loss(loss_factor: f64) -> Result<f64, InvalidInput> {
    InvalidInput::within("loss_factor", loss_factor, 0.0, MAX_LOSS_FACTOR)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_poisson_solid_has_speeds_in_the_ratio_root_three() -> Result<(), InvalidInput> {
        // ν = ¼ gives λ = μ = 2E/5.
        let solid = Solid::from_moduli(1000.0, 2.5e9, 0.25)?;
        assert!((solid.s_speed() - 1000.0).abs() < 1e-12);
        assert!((solid.p_speed() - 1000.0 * 3.0_f64.sqrt()).abs() < 1e-12);
        Ok(())
    }

    #[test]
    fn loss_divides_the_squared_wavenumber() -> Result<(), InvalidInput> {
        let k = Fluid::new(1.0, TAU)?.with_loss_factor(1.0)?.wavenumber(1.0);
        assert!((k * k - Complex64::new(0.5, 0.5)).norm() < 1e-15 && k.im > 0.0);
        Ok(())
    }

    #[test]
    fn impossible_media_are_refused_by_name() {
        let name = |result: Result<Solid, InvalidInput>| result.err().map(|error| error.name);
        assert_eq!(name(Solid::new(f64::NAN, 2.0, 1.0)), Some("density"));
        assert_eq!(name(Solid::new(1.0, 1.0, 0.9)), Some("s_speed"));
        assert_eq!(name(Solid::from_moduli(1.0, 1.0, 0.5)), Some("poisson_ratio"));
        assert_eq!(name(Solid::from_moduli(1.0, 1e300, 0.3)), Some("youngs_modulus"));
    }
}
