//! One effective wave in the half-space: `aₙ = iⁿ·e^(−inβ)·uₙ·e^(iκx)`, where M(K)·u = 0.

use ndarray::Array2;
use num_complex::Complex64;
use quadrature::Estimate;
use specfun::complex::{div, sqrt};

use super::kernel::Direction;
use crate::mixture::Mixture;
use crate::roots::{Dispersion, Root, decaying};

#[derive(Clone, Debug)]
pub struct Wave {
    /// K² − 1.
    pub shift: Estimate<Complex64>,
    pub wavenumber: Complex64,
    /// κ, the wavenumber along x.
    pub normal: Complex64,
    /// a at x = 0: a row for each species, a column for each harmonic.
    pub pattern: Array2<Complex64>,
    /// The plane wave that the particles in x > 0 send back through x = 0.
    pub backward: Complex64,
    /// The incident wave that they extinguish.
    pub extinguished: Complex64,
}

impl Wave {
    /// The waves near `roots`, which may be those of a lower order, by rising attenuation.
    pub fn all(mixture: &Mixture, direction: Direction, roots: &[Root]) -> Vec<Self> {
        let mut waves = Vec::new();
        for mut block in Dispersion::blocks(mixture) {
            let (parity, first) = (block.parity(), waves.len());
            for root in roots.iter().filter(|root| root.parity == parity) {
                let Some(shift) = block.polish(root.shift()) else { continue };
                let is_same = |wave: &Self| {
                    (wave.shift.value - shift.value).norm() < 1e-9 * shift.value.norm()
                };
                if !waves[first..].iter().any(is_same) {
                    waves.push(Self::new(mixture, direction, shift, &block.vector(shift.value)));
                }
            }
        }
        waves.sort_by(|a, b| a.wavenumber.im.total_cmp(&b.wavenumber.im));
        waves
    }

    fn new(
        mixture: &Mixture,
        direction: Direction,
        shift: Estimate<Complex64>,
        vector: &[Complex64],
    ) -> Self {
        let Direction { sin, cos } = direction;
        let wavenumber = decaying(sqrt(1.0 + shift.value));
        let normal = decaying(sqrt(cos * cos + shift.value));
        let turn = div(Complex64::I * normal + sin, wavenumber);
        let (order, width) = (mixture.order as i32, 2 * mixture.order + 1);
        let pattern =
            Array2::from_shape_fn((mixture.species_count(), width), |(species, column)| {
                turn.powi(column as i32 - order) * vector[species * width + column]
            });
        let (mut back, mut forth) = (Complex64::ZERO, Complex64::ZERO);
        for ((species, column), entry) in pattern.indexed_iter() {
            let n = column as i32 - order;
            let strength = Complex64::new(0.0, 2.0 / cos) * mixture.weight(species, n) * entry;
            back += strength * direction.phase(n);
            forth += strength * direction.phase(n).conj();
        }
        // κ² − cos²θ is the shift, which gives the smaller of κ ± cos θ without cancellation.
        let [sum, difference] = match normal.re > 0.0 {
            true => [normal + cos, div(shift.value, normal + cos)],
            false => [div(shift.value, normal - cos), normal - cos],
        };
        let (backward, extinguished) = (div(back, sum), -div(forth, difference));
        Self { shift, wavenumber, normal, pattern, backward, extinguished }
    }

    /// e^(iκx).
    pub fn factor(&self, x: f64) -> Complex64 {
        (Complex64::I * self.normal * x).exp()
    }
}
