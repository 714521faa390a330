//! The boundary integral equation, in units of the shape's size.
//!
//! With S, K, K′ and T the layer operators of G = (i/4)·H₀(kR), the total pressure p and its outward
//! derivative q obey (½ − K)p + Sq = pᵢ and (½ + K′)q − Tp = qᵢ. An impenetrable body takes the second
//! less iη times the first, which has no false resonance (Burton and Miller 1971). A fluid adds the
//! interior's equations so that T and S lose their singularities (Müller). The flux that is solved for
//! is q·|dz/dt|, which vanishes in a corner.

pub mod kernel;
pub mod surface;
pub mod system;

use num_complex::Complex64;

/// The waves at one frequency.
#[derive(Clone, Copy, Debug)]
pub struct Waves {
    pub k: f64,
    pub condition: Condition,
}

#[derive(Clone, Copy, Debug)]
pub enum Condition {
    Soft,
    /// q = −ikβp, with this β = ρc/Z.
    Admittance(Complex64),
    /// The interior's wavenumber, and its density over the host's.
    Fluid {
        k: Complex64,
        density: f64,
    },
}

impl Waves {
    /// The wavenumber that the mesh has to resolve.
    pub fn shortest(&self) -> f64 {
        match self.condition {
            // A lossy wave's kernel is cut off, over a few of its decay lengths.
            Condition::Fluid { k, .. } => {
                self.k.max(k.norm() + if k.im > kernel::DAMPED { 1.5 * k.im } else { 0.0 })
            }
            _ => self.k,
        }
    }

    /// Unknowns a node.
    pub fn width(&self) -> usize {
        if matches!(self.condition, Condition::Fluid { .. }) { 2 } else { 1 }
    }
}
