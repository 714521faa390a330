//! What a search lists.

use num_complex::Complex64;

use super::ZeroSearch;
use crate::Estimate;

/// One zero, or several that cannot be told apart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Zero {
    /// Where it is. The error of a simple zero comes from the measured rounding noise of the
    /// function; that of a multiple one is the radius of a disc that holds them all.
    pub position: Estimate<Complex64>,
    /// How many zeros lie there.
    pub multiplicity: usize,
    met_tolerance: bool,
}

impl Zero {
    /// Whether the error is within the tolerance of the modulus, or, if the zero may be the origin,
    /// of the region's diagonal.
    pub fn met_tolerance(&self) -> bool {
        self.met_tolerance
    }

    /// Whether the two error discs overlap, and neither zero is sharp on the scale of their gap.
    fn blurs_into(&self, other: &Self) -> bool {
        let (a, b) = (self.position, other.position);
        let reach = (a.error + b.error).min(100.0 * a.error.min(b.error));
        (a.value - b.value).norm_sqr() < reach * reach
    }
}

impl ZeroSearch {
    /// Noise splits a multiple zero into simple ones whose errors overlap. This joins them again.
    pub(super) fn merge(&self, zeros: Vec<Zero>) -> Vec<Zero> {
        let mut merged: Vec<Zero> = Vec::new();
        for mut zero in zeros {
            while let Some(index) = merged.iter().position(|other| other.blurs_into(&zero)) {
                let other = merged.swap_remove(index);
                let (a, b) = (zero.position, other.position);
                let multiplicity = zero.multiplicity + other.multiplicity;
                let share = other.multiplicity as f64 / multiplicity as f64;
                let mean = a.value + share * (b.value - a.value);
                let [to_a, to_b] = [a, b].map(|part| (part.value - mean).norm() + part.error);
                zero = self.zero(Estimate::new(mean, to_a.max(to_b)), multiplicity);
            }
            merged.push(zero);
        }
        merged
    }

    pub(super) fn zero(&self, position: Estimate<Complex64>, multiplicity: usize) -> Zero {
        let modulus = position.value.norm();
        let scale = if modulus <= position.error { self.region.diagonal() } else { modulus };
        Zero { position, multiplicity, met_tolerance: self.tolerance.is_met(position.error, scale) }
    }
}
