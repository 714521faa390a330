//! The condition on the surface.

use quadrature::InvalidInput;

/// The condition on the total field u, with ∂ the derivative along the outward normal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Boundary {
    pub(crate) is_soft: bool,
    /// h in ∂u = (h − ikν)·u.
    pub(crate) robin: f64,
    /// ν.
    pub(crate) admittance: f64,
}

impl Boundary {
    /// u = 0.
    pub const SOFT: Self = Self { is_soft: true, ..Self::RIGID };
    /// ∂u = 0.
    pub const RIGID: Self = Self { is_soft: false, robin: 0.0, admittance: 0.0 };

    /// ∂u + ikν·u = 0, which absorbs. The `admittance` ν = ρc/Z lies between 0 and 1000.
    pub fn impedance(admittance: f64) -> Result<Self, InvalidInput> {
        Ok(Self {
            admittance: InvalidInput::within("admittance", admittance, 0.0, 1e3)?,
            ..Self::RIGID
        })
    }

    /// ∂u = h·u with h ≥ 0 in 1/m: a skin of mass ρ/h an area over a soft core.
    pub fn robin(coefficient: f64) -> Result<Self, InvalidInput> {
        Ok(Self {
            robin: InvalidInput::within("robin_coefficient", coefficient, 0.0, 1e30)?,
            ..Self::RIGID
        })
    }

    /// Whether a static pressure passes the body unchanged: u₀ = 1.
    pub(crate) fn starts_rigid(&self) -> bool {
        !self.is_soft && self.robin == 0.0
    }
}
