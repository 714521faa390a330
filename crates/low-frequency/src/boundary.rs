//! The condition on the surface.

use quadrature::InvalidInput;

/// The condition on the total field u, with ∂ the derivative along the outward normal.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Boundary {
    /// u = 0.
    Soft,
    /// ∂u = 0.
    Rigid,
    /// ∂u + ikν·u = 0, which absorbs. ν = ρc/Z for the impedance Z lies between 0 and 1000.
    Admittance(f64),
    /// ∂u = h·u with h ≥ 0 in 1/m: a skin of mass ρ/h an area over a soft core.
    Robin(f64),
}

/// A checked boundary in units of the body's size: u = 0, or else ∂u = (h − ikν)·u.
#[derive(Clone, Copy, Debug)]
pub struct Condition {
    pub is_soft: bool,
    /// h.
    pub robin: f64,
    /// ν.
    pub admittance: f64,
}

impl Condition {
    pub fn new(boundary: Boundary, size: f64) -> Result<Self, InvalidInput> {
        let rigid = Self { is_soft: false, robin: 0.0, admittance: 0.0 };
        Ok(match boundary {
            Boundary::Soft => Self { is_soft: true, ..rigid },
            Boundary::Rigid => rigid,
            Boundary::Admittance(nu) => {
                Self { admittance: InvalidInput::within("admittance", nu, 0.0, 1e3)?, ..rigid }
            }
            Boundary::Robin(h) => Self {
                robin: size * InvalidInput::within("robin_coefficient", h, 0.0, 1e30)?,
                ..rigid
            },
        })
    }

    /// Whether a static pressure passes the body unchanged: u₀ = 1.
    pub fn starts_rigid(&self) -> bool {
        !self.is_soft && self.robin == 0.0
    }
}
