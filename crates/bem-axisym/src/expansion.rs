//! What either method makes at one resolution.

use num_complex::Complex64;

use crate::geometry::Point;
use crate::task::Task;

/// The coefficients of cos mφ in a field, for one source.
#[derive(Clone, Debug)]
pub struct Modes {
    pub terms: Vec<Complex64>,
    /// The sum of the moduli of all that was added up, which sets the rounding error.
    pub magnitude: f64,
}

impl Modes {
    pub fn zero(count: usize) -> Self {
        Self { terms: vec![Complex64::ZERO; count], magnitude: 0.0 }
    }

    #[inline]
    pub fn add(&mut self, m: usize, term: Complex64) {
        self.terms[m] += term;
        self.magnitude += term.l1_norm();
    }

    pub fn at(&self, phi: f64) -> Complex64 {
        self.terms.iter().enumerate().map(|(m, term)| term * (m as f64 * phi).cos()).sum()
    }
}

/// The pressure on a ring for each source: scattered, or on a surface perhaps `total`.
pub struct NearField {
    pub sources: Vec<Modes>,
    pub total: bool,
}

pub trait Expansion: Send + Sync {
    /// The relative error of rules that two resolutions may share, and their difference then misses.
    fn bias(&self) -> f64 {
        0.0
    }

    fn far_field(&self, task: &Task, source: usize, theta: f64) -> Modes;
    fn near_field(&self, task: &Task, point: Point) -> NearField;
}
