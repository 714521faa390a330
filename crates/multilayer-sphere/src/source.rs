//! The incident wave.

use quadrature::InvalidInput;
use quadrature::vector::{self, careful_norm};

/// A plane wave or a point source; by default a plane wave along +z.
///
/// Polar angles are measured from the direction of travel, which for a point source is from the
/// source to the centre.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Source {
    /// The direction of travel, of length 1.
    pub(crate) axis: [f64; 3],
    /// Of a point source.
    pub(crate) position: Option<[f64; 3]>,
}

impl Source {
    /// A plane wave of amplitude 1 and phase 0 at the centre. The direction may have any length.
    pub fn plane(direction: [f64; 3]) -> Result<Self, InvalidInput> {
        Ok(Self { axis: vector::direction("direction", direction)?, position: None })
    }

    /// The wave exp(ikR)/(4πR) from a position in metres.
    pub fn point(position: [f64; 3]) -> Result<Self, InvalidInput> {
        Ok(Self {
            axis: vector::direction("position", position)?.map(|x| -x),
            position: Some(position),
        })
    }

    pub(crate) fn distance(&self) -> Option<f64> {
        self.position.map(careful_norm)
    }
}

impl Default for Source {
    fn default() -> Self {
        Self { axis: [0.0, 0.0, 1.0], position: None }
    }
}
