//! The series at one point or in one direction, and its sum.

use std::sync::OnceLock;

use num_complex::Complex64;
use quadrature::vector::{Vector, dot, norm};
use quadrature::{Estimate, InvalidInput};

use crate::green::taylor_terms;
use crate::level::{convolve, root_mean_square};
use crate::{Error, Solution, harmonics};

/// Terms whose largest starts the geometric bound on the rest; one alone may vanish by chance.
const ENVELOPE: usize = 4;

/// The coefficients at one place.
pub struct Series<'a> {
    solution: &'a Solution,
    place: Place,
    /// Without the factorials, in units of the body's size.
    terms: Vec<Estimate<f64>>,
    coefficients: Vec<Estimate<f64>>,
    /// The moduli of the terms from order 0 on, as far as the survey has them.
    rough: OnceLock<Vec<f64>>,
}

#[derive(Clone, Copy)]
pub enum Place {
    Far(Vector),
    /// In units of the body's size.
    Near(Vector),
}

impl<'a> Series<'a> {
    pub(crate) fn new(
        solution: &'a Solution,
        place: Place,
        terms: Vec<Estimate<f64>>,
    ) -> Result<Self, Error> {
        let power = usize::from(matches!(place, Place::Far(_)));
        let coefficients =
            in_metres(terms.iter().copied(), solution.problem.scatterer.body.size, power)?;
        Ok(Self { solution, place, terms, coefficients, rough: OnceLock::new() })
    }

    /// uₙ or fₙ, from order 0 on.
    pub fn coefficients(&self) -> &[Estimate<f64>] {
        &self.coefficients
    }

    /// Σ (ik)ⁿ/n! times the coefficients, at a `wavenumber` in rad/m.
    ///
    /// The error covers the terms left out. Beyond [`Solution::convergence_radius`] the sum means
    /// nothing, and its error is larger than itself.
    pub fn sum(&self, wavenumber: f64) -> Result<Estimate<Complex64>, Error> {
        let size = self.solution.problem.scatterer.body.size;
        let k = InvalidInput::non_negative("wavenumber", wavenumber)? * size;
        let (mut value, mut error) = (Complex64::ZERO, 0.0);
        for (n, term) in self.terms.iter().enumerate().rev() {
            value = value * Complex64::new(0.0, k) + term.value;
            error = error * k + term.error + (2 + 2 * n) as f64 * f64::EPSILON * term.value.abs();
        }
        let Estimate { value: radius, error: doubt } = self.solution.survey()?.radius;
        let (rough, first) = (self.rough()?, self.terms.len());
        let weighted = |n: usize| rough[n] * k.powi(n as i32);
        // Far from the body the phase exp(ikr) falls off more slowly than the poles' terms.
        let reach = if let Place::Near(point) = self.place { norm(point) + 2.0 } else { 2.0 };
        let ratio = (k / (radius - doubt).max(0.5 * radius)).max(k * reach / rough.len() as f64);
        let last = rough.len() - 1;
        let envelope = (0..ENVELOPE)
            .map(|back| weighted(last - back) * ratio.powi(back as i32))
            .fold(0.0, f64::max);
        error +=
            (first..=last).map(weighted).sum::<f64>() + envelope * ratio / (1.0 - ratio).max(1e-3);
        if k >= radius {
            error += value.norm() + 1.0;
        }
        let unit = if let Place::Far(_) = self.place { size } else { 1.0 };
        let is_finite = value.is_finite() && error.is_finite();
        if is_finite { Ok(Estimate::new(value * unit, error * unit)) } else { Err(Error::Overflow) }
    }

    fn rough(&self) -> Result<&[f64], Error> {
        if let Some(rough) = self.rough.get() {
            return Ok(rough);
        }
        let (problem, level) = (&self.solution.problem, &self.solution.survey()?.level);
        let terms = match self.place {
            Place::Far(unit) => harmonics::values(level.far_field.nrows().isqrt() - 1, unit)
                .dot(&level.far_field)
                .to_vec(),
            Place::Near(point) => {
                let (target, distance) = self.solution.target(point);
                let scattered = convolve(
                    &level.moments(&problem.scatterer, &target, distance)?,
                    &level.density,
                );
                scattered
                    .iter()
                    .zip(taylor_terms(dot(problem.direction, point)))
                    .map(|(a, b)| a + b)
                    .collect()
            }
        };
        // The survey is good to a few digits of each order's mean size.
        let bound = |(term, all): (&f64, _)| 1.02 * term.abs() + 1e-3 * root_mean_square(all);
        Ok(self
            .rough
            .get_or_init(|| terms.iter().zip(level.far_field.columns()).map(bound).collect()))
    }
}

/// Each term times n!·sizeⁿ⁺ᵖ.
pub fn in_metres(
    terms: impl Iterator<Item = Estimate<f64>>,
    size: f64,
    power: usize,
) -> Result<Vec<Estimate<f64>>, Error> {
    let mut factor = size.powi(power as i32);
    let scale = |(n, term): (usize, Estimate<f64>)| {
        factor *= if n > 0 { n as f64 * size } else { 1.0 };
        let (value, error) = (term.value * factor, term.error * factor);
        // What underflows is lost.
        let lost = if factor < 1e-290 { f64::MIN_POSITIVE * (1.0 + term.value.abs()) } else { 0.0 };
        if (value + error).is_finite() {
            Ok(Estimate::new(value, error + lost))
        } else {
            Err(Error::Overflow)
        }
    };
    terms.enumerate().map(scale).collect()
}
