//! A plane wave meets a half-space x > 0 that holds the centres of circles.

mod doubling;
mod equation;
mod field;
mod gmres;
mod kernel;
mod mesh;
mod panel;
mod profile;
mod refine;
mod tail;
mod wave;

use std::f64::consts::FRAC_PI_2;

use num_complex::Complex64;
use quadrature::{Estimate, InvalidInput, Tolerance};

pub use self::field::{Amplitudes, Field};
use self::kernel::Direction;
use self::refine::{Refined, refine};
use crate::species::Shape;
use crate::{Error, Problem, dilute};

/// How the half-space is solved. The error of an approximation leaves the approximation out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Exact: a mesh near the boundary, joined to a sum of effective waves.
    #[default]
    Matching,
    /// Exact, and slower: the same equation, with no use of the effective waves.
    Discrete,
    /// The least attenuated wave alone.
    OneWave,
    /// The one-wave reflection to second order in the volume fractions.
    LowVolumeFraction,
}

/// The reflection of one plane wave.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Solution {
    reflection: Estimate<Complex64>,
    tolerance: Tolerance,
    is_backward: bool,
}

impl Solution {
    /// R: the average reflected wave is R·exp(ik(−x cos θ + y sin θ)).
    pub fn reflection(&self) -> Estimate<Complex64> {
        self.reflection
    }

    /// Whether the error is within the tolerance of |R|.
    pub fn met_tolerance(&self) -> bool {
        self.tolerance.is_met(self.reflection.error, self.reflection.value.norm())
    }

    /// As [`Wavenumbers::is_backward`](crate::Wavenumbers::is_backward); |R| may then exceed 1.
    pub fn is_backward(&self) -> bool {
        self.is_backward
    }
}

impl Problem {
    /// The reflection of exp(ik(x cos θ + y sin θ)) at `frequency` Hz, with θ = `incidence`.
    pub fn solve(
        &self,
        frequency: f64,
        incidence: f64,
        tolerance: Tolerance,
    ) -> Result<Solution, Error> {
        let direction = self.direction(frequency, incidence)?;
        if self.method == Method::LowVolumeFraction {
            let reflection =
                self.at_high_order(frequency, |mixture| dilute::reflection(mixture, incidence));
            let is_backward = self.dilute_wavenumber(frequency, tolerance)?.is_backward();
            return Ok(Solution { reflection, tolerance, is_backward });
        }
        let refined = refine(self, frequency, direction, tolerance, |refined| {
            let Estimate { value, error } = reflection(refined);
            error / value.norm().max(f64::MIN_POSITIVE)
        })?;
        Ok(Solution {
            reflection: reflection(&refined),
            tolerance,
            is_backward: refined.is_backward,
        })
    }

    /// The average field that the same wave sets up among the particles.
    pub fn field(
        &self,
        frequency: f64,
        incidence: f64,
        tolerance: Tolerance,
    ) -> Result<Field, Error> {
        let direction = self.direction(frequency, incidence)?;
        if self.method == Method::LowVolumeFraction {
            return Err(Error::Unsupported);
        }
        let refined = refine(self, frequency, direction, tolerance, field::misfit)?;
        let met_tolerance = field::misfit(&refined) <= tolerance.get();
        Ok(Field { refined, wavenumber: self.wavenumber(frequency), met_tolerance })
    }

    /// Refuses at once the arguments that [`Self::solve`] and [`Self::field`] would refuse.
    pub fn check(&self, frequency: f64, incidence: f64) -> Result<(), InvalidInput> {
        let is_flat = self.shape == Shape::Circle;
        InvalidInput::unless(is_flat, "dimension", 3.0, "2 for a half-space")?;
        let is_inwards = incidence.abs() < FRAC_PI_2;
        InvalidInput::unless(
            is_inwards,
            "incidence",
            incidence,
            "within a right angle of the normal",
        )?;
        self.check_coefficients(frequency)?;
        let (name, value) = match self.species.len() {
            1 => ("frequency", frequency),
            count => ("species", count as f64),
        };
        let requirement = "small enough for the half-space to fit in memory (or else give a low \
            `order`, or use the one-wave method)";
        InvalidInput::unless(refine::fits(self, frequency, 1)?, name, value, requirement).map(drop)
    }

    /// Refuses at once a depth that [`Field::at`] would refuse.
    pub fn check_depth(&self, frequency: f64, depth: f64) -> Result<(), InvalidInput> {
        field::check_depth(self.wavenumber(frequency), depth).map(drop)
    }

    fn direction(&self, frequency: f64, incidence: f64) -> Result<Direction, InvalidInput> {
        self.check(frequency, incidence)?;
        let (sin, cos) = incidence.sin_cos();
        Ok(Direction { sin, cos })
    }
}

fn reflection(refined @ Refined { fine, coarse, .. }: &Refined) -> Estimate<Complex64> {
    let change = refined.tail_factor() * (fine.reflection - coarse.reflection).norm();
    Estimate::new(fine.reflection, change + fine.noise * fine.size)
}
