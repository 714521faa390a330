//! The big-arc series of Yang, Zhu, Yang and Li (2018).
//!
//! The free field is the incident wave and one reflection from each face, over the whole plane. The
//! valley is a full cylinder. Each face is a large circle, free of the scattered waves' traction.

mod arc;
mod cylinder;

use std::f64::consts::{FRAC_PI_2, PI};

use ndarray::{Array1, Array2};
use ndarray_linalg::{FactorizeInto, Solve};
use num_complex::Complex64;
use quadrature::{Estimate, InvalidInput, Tolerance, with_deep_stack};
use specfun::bessel::Kind;

use self::arc::Arc;
use self::cylinder::Family;
use crate::model::{Model, Vector};
use crate::rays::PlaneWave;
use crate::solution::distance;
use crate::{Error, Solution, Wave, elements};

/// The range of k·a, and the greatest k·d, with the ground's S wavenumber.
const SIZES: [f64; 2] = [1e-3, 100.0];
const MAX_ARC: f64 = 1e4;

/// The tolerance of the accurate answer from which the error is measured.
pub fn yardstick_tolerance() -> Tolerance {
    Tolerance::new(1e-5).expect("it lies between 0 and 1")
}

pub fn check(model: &Model, frequency: f64, arc_radius: f64) -> Result<(), Error> {
    if model.wave == Wave::Sh || model.radius == 0.0 {
        return Err(Error::Unsupported);
    }
    let valid = (SIZES[0]..=SIZES[1]).contains(&model.radius);
    let requirement = "such that k·radius is between 1e-3 and 100 for the big-arc method";
    InvalidInput::unless(valid, "frequency", frequency, requirement)?;
    let valid = (1.999_999 * model.radius..=MAX_ARC).contains(&(arc_radius / model.unit));
    let requirement = "at least twice the radius, and such that k·arc_radius is at most 1e4";
    InvalidInput::unless(valid, "arc_radius", arc_radius, requirement)?;
    Ok(())
}

/// The series with circles of radius `d`. Its error is its distance from the accurate answer.
pub fn solve(model: &Model, d: f64, tolerance: Tolerance) -> Result<Solution, Error> {
    let a = model.radius;
    let last = (a + 4.0 * a.cbrt() + 6.0) as isize;
    let [regular, scattered] =
        [Kind::J, Kind::H1].map(|kind| Family::new(model.ground, kind, a, last));
    let inner = model.sediment.map(|sediment| Family::new(sediment, Kind::J, a, last));
    let sides: &[f64] = if model.half == FRAC_PI_2 { &[-1.0] } else { &[-1.0, 1.0] };
    let arcs: Vec<_> = sides.iter().map(|&side| Arc::new(model, side, d, &scattered)).collect();

    let (scatter, transmit) = cylinder_response(&regular, &scattered, inner.as_ref())?;
    let size = scatter.nrows();
    let echo = arcs.iter().fold(Array2::zeros((size, size)), |sum, arc| sum + arc.echo(&regular));
    let matrix = Array2::<Complex64>::eye(size) - echo.dot(&scatter);
    let factors =
        with_deep_stack(size, || matrix.factorize_into()).map_err(|_| Error::Breakdown)?;

    let mut solution = elements::solve(model, yardstick_tolerance())?;
    for (&source, row) in model.sources.iter().zip(solution.values.chunks_mut(model.points.len())) {
        let free = free_field(model, source, sides);
        let exciting =
            factors.solve(&expand(model, &free, &regular)).map_err(|_| Error::Breakdown)?;
        let (outgoing, inside) = (scatter.dot(&exciting), transmit.dot(&exciting));
        let returning: Vec<_> = arcs.iter().map(|arc| arc.response.dot(&outgoing)).collect();
        for (&point, accurate) in model.points.iter().zip(row) {
            let mut parts = Vec::new();
            if let Some(inner) = inner.as_ref().filter(|_| point.r <= a) {
                parts.push(combine(&inner.displacements(point.r, point.phi), &inside));
            } else {
                let plane = |wave: &PlaneWave| wave.at(&model.ground, point.r.into(), point.phi);
                parts.extend(free.iter().map(|wave| plane(wave).displacement));
                parts.push(combine(&scattered.displacements(point.r, point.phi), &outgoing));
                let arcs = arcs.iter().zip(&returning);
                parts.extend(arcs.map(|(arc, waves)| combine(&arc.displacements(point), waves)));
            }
            let total = [0, 1].map(|axis| parts.iter().map(|part| part[axis]).sum());
            let value = model.cartesian(total, point.phi);
            *accurate = Estimate::new(value, distance(value, accurate.value) + accurate.error);
        }
    }
    Ok(Solution { absorption: Vec::new(), tolerance, ..solution })
}

fn combine(waves: &[Vector], coefficients: &Array1<Complex64>) -> Vector {
    [0, 1].map(|axis| waves.iter().zip(coefficients).map(|(wave, c)| wave[axis] * c).sum())
}

fn free_field(model: &Model, source: f64, sides: &[f64]) -> Vec<PlaneWave> {
    let incident = PlaneWave::incident(model.wave, source);
    let lit = sides.iter().filter(|&&side| incident.angle_to(model, side).re < PI);
    lit.flat_map(|&side| incident.reflections(model, side)).chain([incident]).collect()
}

/// A plane wave's potential is Σ (−i)ⁿ Jₙ(kr) exp(in(φ − σ))/(ik).
fn expand(model: &Model, waves: &[PlaneWave], regular: &Family) -> Array1<Complex64> {
    let coefficient = |(part, n): (usize, isize)| {
        let kind = [Wave::P, Wave::Sv][part];
        let scale = regular.exponent(part, n) as f64 * std::f64::consts::LN_2;
        let term = |wave: &PlaneWave| {
            wave.amplitude * (scale - Complex64::I * n as f64 * (wave.source + FRAC_PI_2)).exp()
        };
        let sum: Complex64 = waves.iter().filter(|wave| wave.wave == kind).map(term).sum();
        sum / (Complex64::I * model.ground.wavenumber(kind))
    };
    regular.waves().map(coefficient).collect()
}

/// The matrices that take the regular waves round a full cylinder to its outgoing and inner waves.
fn cylinder_response(
    regular: &Family,
    scattered: &Family,
    inner: Option<&Family>,
) -> Result<(Array2<Complex64>, Array2<Complex64>), Error> {
    let count = regular.count();
    let mut responses = [0, 1].map(|_| Array2::zeros((2 * count, 2 * count)));
    // A canyon has only the two conditions on the traction.
    let size = if inner.is_some() { 4 } else { 2 };
    for (index, n) in (-regular.last..=regular.last).enumerate() {
        let matrix = Array2::from_shape_fn((size, size), |(row, column)| match inner {
            Some(inner) if column >= 2 => inner.state(column - 2, n)[row],
            _ => -scattered.state(column, n)[row + 4 - size],
        });
        let factors = matrix.factorize_into().map_err(|_| Error::Breakdown)?;
        for part in 0..2 {
            let right = Array1::from(regular.state(part, n)[4 - size..].to_vec());
            let waves = factors.solve(&right).map_err(|_| Error::Breakdown)?;
            for (wave, &value) in waves.iter().enumerate() {
                responses[wave / 2][[wave % 2 * count + index, part * count + index]] = value;
            }
        }
    }
    Ok(responses.into())
}
