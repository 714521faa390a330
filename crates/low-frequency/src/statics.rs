//! The constants of potential theory that rule the lowest orders.

use std::array::from_fn;
use std::f64::consts::PI;

use quadrature::vector::Vector;
use quadrature::{Estimate, Tolerance};

use crate::{Boundary, Error, Problem, Shape, Solution};

type Tensor = [[Estimate<f64>; 3]; 3];

/// A body's capacitance and its two polarisabilities. For a sphere they are a, 3V and 3V/2.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Statics {
    /// C in metres: the farads over 4πε₀. A soft body has f₀ = −C and f₁ = C².
    pub capacitance: Estimate<f64>,
    /// Of an uncharged conductor, in m³: its dipole moment over ε₀ times the field.
    pub soft_polarisability: Tensor,
    /// M in m³: the volume V plus the added mass over the density. A rigid body has
    /// f₂ = (V − x̂·M·d)/2π.
    pub rigid_polarisability: Tensor,
    met_tolerance: bool,
}

impl Statics {
    /// Whether all are within the tolerance.
    pub fn met_tolerance(&self) -> bool {
        self.met_tolerance
    }
}

impl Shape {
    /// Solves for the capacitance and the polarisabilities.
    pub fn statics(&self, tolerance: Tolerance) -> Result<Statics, Error> {
        let solve = |boundary| {
            Problem::new(self.clone(), boundary, 2)?
                .with_direction([1.0, 2.0, 3.0])?
                .solve(tolerance)
        };
        let (soft, rigid) = (solve(Boundary::Soft)?, solve(Boundary::Rigid)?);
        let Estimate { value, error } = soft.far_field(axis(0, 1.0))?.coefficients()[0];
        let capacitance = Estimate::new(-value, error);
        // The part of f₁ that is odd in x̂ is x̂ times the dipole moment of the equilibrium charge.
        let mut dipole = [Estimate::default(); 3];
        for (i, dipole) in dipole.iter_mut().enumerate() {
            *dipole = odd_part(&soft, i, 1)?;
        }
        let (charged, mass) = (bilinear_part(&soft, 2.0 * PI)?, bilinear_part(&rigid, -2.0 * PI)?);
        let uncharged = |i: usize, j: usize| {
            let share = 4.0 * PI / capacitance.value;
            let error = share
                * (dipole[i].error * dipole[j].value.abs()
                    + dipole[j].error * dipole[i].value.abs());
            Estimate::new(
                charged[i][j].value - share * dipole[i].value * dipole[j].value,
                charged[i][j].error + error,
            )
        };
        Ok(Statics {
            capacitance,
            soft_polarisability: from_fn(|i| from_fn(|j| uncharged(i, j))),
            rigid_polarisability: mass,
            met_tolerance: soft.met_tolerance() && rigid.met_tolerance(),
        })
    }
}

fn axis(index: usize, sign: f64) -> Vector {
    from_fn(|i| if i == index { sign } else { 0.0 })
}

fn half_difference(a: Estimate<f64>, b: Estimate<f64>, factor: f64) -> Estimate<f64> {
    Estimate::new(0.5 * factor * (a.value - b.value), 0.5 * factor.abs() * (a.error + b.error))
}

/// The part of fₙ along an axis that changes sign with x̂.
fn odd_part(solution: &Solution, index: usize, order: usize) -> Result<Estimate<f64>, Error> {
    let at =
        |sign| solution.far_field(axis(index, sign)).map(|series| series.coefficients()[order]);
    Ok(half_difference(at(1.0)?, at(-1.0)?, 1.0))
}

/// `factor` times the matrix A of the term x̂·A·d in f₂.
fn bilinear_part(solution: &Solution, factor: f64) -> Result<Tensor, Error> {
    let mut tensor = Tensor::default();
    for (j, column) in tensor.iter_mut().enumerate() {
        let (along, against) =
            (solution.with_direction(axis(j, 1.0))?, solution.with_direction(axis(j, -1.0))?);
        for (i, entry) in column.iter_mut().enumerate() {
            *entry = half_difference(odd_part(&along, i, 2)?, odd_part(&against, i, 2)?, factor);
        }
    }
    Ok(tensor)
}
