//! Real orthonormal spherical harmonics, without the phase (−1)ᵐ; a negative m takes the sine.
//!
//! An array of coefficients has a row for each harmonic: by degree, first m = 0 to l, then −1 to −l.

mod grid;
mod rotation;
mod schmidt;

use std::f64::consts::SQRT_2;

use ndarray::{Array1, Array2};
use quadrature::vector::Vector;

pub use grid::{Grid, Transform};
pub use rotation::Tilt;
pub use schmidt::Schmidt;

use crate::frame::angles;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mode {
    pub l: usize,
    pub m: i32,
}

impl Mode {
    pub fn all(degree: usize) -> impl Iterator<Item = Self> {
        let orders = |l: i32| (0..=l).chain((1..=l).map(|m| -m));
        (0..=degree).flat_map(move |l| orders(l as i32).map(move |m| Self { l, m }))
    }

    pub fn row(self) -> usize {
        self.l * self.l + self.m.unsigned_abs() as usize + if self.m < 0 { self.l } else { 0 }
    }

    /// Whether it changes sign with x, y and z.
    pub fn parities(self) -> [bool; 3] {
        let (odd, is_sine) = (self.m % 2 != 0, self.m < 0);
        [odd != is_sine, is_sine, odd != (self.l % 2 == 1)]
    }

    /// The factor that depends on φ.
    pub fn azimuthal(m: i32, phi: f64) -> f64 {
        match m {
            0 => 1.0,
            1.. => SQRT_2 * (f64::from(m) * phi).cos(),
            _ => SQRT_2 * (f64::from(-m) * phi).sin(),
        }
    }
}

/// The factors that depend on θ, for each |m|: a row for each l from |m| on, and a column an angle.
pub fn polar_factors(degree: usize, thetas: &[f64]) -> Vec<Array2<f64>> {
    let mut run = vec![Default::default(); degree + 1];
    let table = |m: usize| {
        let sign = if m.is_multiple_of(2) { 1.0 } else { -1.0 };
        let mut table = Array2::zeros((degree + 1 - m, thetas.len()));
        for (mut column, &theta) in table.columns_mut().into_iter().zip(thetas) {
            specfun::legendre::normalised_run(m as i64, theta, &mut run);
            column.iter_mut().zip(&run[m..]).for_each(|(entry, p)| *entry = sign * p.value);
        }
        table
    };
    (0..=degree).map(table).collect()
}

/// Every harmonic up to `degree` at a unit vector.
pub fn values(degree: usize, unit: Vector) -> Array1<f64> {
    let [theta, phi] = angles(unit);
    let polar = polar_factors(degree, &[theta]);
    let at = |Mode { l, m }| {
        let order = m.unsigned_abs() as usize;
        polar[order][[l - order, 0]] * Mode::azimuthal(m, phi)
    };
    Mode::all(degree).map(at).collect()
}
