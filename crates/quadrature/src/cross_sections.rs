//! The powers that a scatterer takes from a plane wave.

use crate::Estimate;

/// Powers over the incident intensity: in m² for a body, and in metres for a cylinder.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CrossSections {
    /// Scattered in all directions.
    pub scattering: Estimate<f64>,
    /// Absorbed in the scatterer.
    pub absorption: Estimate<f64>,
    /// Taken from the incident wave: the sum of the two.
    pub extinction: Estimate<f64>,
}

impl CrossSections {
    #[doc(hidden)]
    pub fn new(scattering: Estimate<f64>, absorption: Estimate<f64>) -> Self {
        let extinction =
            Estimate::new(scattering.value + absorption.value, scattering.error + absorption.error);
        Self { scattering, absorption, extinction }
    }
}
