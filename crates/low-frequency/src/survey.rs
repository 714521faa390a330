//! A rough solution of the orders beyond the last, for the radius of convergence and a sum's tail.

use std::sync::Arc;

use ndarray::{Array1, Array2};
use ndarray_linalg::{EigVals, LeastSquaresSvd};
use quadrature::Estimate;

use crate::level::{Level, root_mean_square};
use crate::operator::Operator;
use crate::resolution::Resolution;
use crate::{Error, Problem};

/// Orders beyond the problem's last, and the fewest in all.
const FURTHER: usize = 8;
const FEWEST: usize = 21;
/// Poles that the linear prediction tells apart.
const POLES: usize = 6;

pub struct Survey {
    pub level: Level,
    /// The radius of convergence, times the body's size.
    pub radius: Estimate<f64>,
}

impl Survey {
    pub fn new(problem: &Problem, solved: Resolution) -> Result<Self, Error> {
        let (scatterer, orders) = (&problem.scatterer, (problem.order + 1 + FURTHER).max(FEWEST));
        // High orders are ruled by the poles' modes, which are of low degree.
        let mut resolution = Resolution::first(scatterer, orders, 1e-5)?;
        resolution.degree = (solved.degree / 2).clamp(12, 24);
        let level = Level::new(
            scatterer,
            Arc::new(Operator::new(scatterer, resolution)?),
            problem.direction,
        )?;
        let [now, before] = [orders - 1, orders - 4].map(|last| nearest_pole(&level.density, last));
        let (now, before) = (now?, before?);
        Ok(Self { level, radius: Estimate::new(now, (now - before).abs() + 1e-3 * now) })
    }
}

/// The modulus of the nearest pole, from a linear prediction of the orders up to `last`.
fn nearest_pole(density: &Array2<f64>, last: usize) -> Result<f64, Error> {
    let size =
        |n: usize| root_mean_square(density.column(n)).max(root_mean_square(density.column(n - 1)));
    // With the growth divided out, the spurious roots of the shortest predictor lie inside the unit circle.
    let growth = (size(last) / size(last - POLES)).powf(1.0 / POLES as f64);
    let modes = density.nrows();
    let entry = |row: usize, back: usize| {
        let back = back + row / modes;
        density[[row % modes, last - back]] * growth.powi(back as i32) / size(last)
    };
    let past = Array2::from_shape_fn((4 * modes, POLES), |(row, back)| entry(row, back + 1));
    let present = Array1::from_shape_fn(4 * modes, |row| entry(row, 0));
    // A slight ridge keeps rounding noise from becoming a pole.
    let normal = past.t().dot(&past) + Array2::<f64>::eye(POLES) * 1e-11;
    let predictor =
        normal.least_squares(&past.t().dot(&present)).map_err(Error::breakdown)?.solution;
    let companion = |(row, column): (usize, usize)| {
        if row == 0 { predictor[column] } else { f64::from(u8::from(row == column + 1)) }
    };
    let roots =
        Array2::from_shape_fn((POLES, POLES), companion).eigvals().map_err(Error::breakdown)?;
    let radius = 1.0 / (growth * roots.iter().map(|root| root.norm()).fold(0.0, f64::max));
    if radius.is_normal() { Ok(radius) } else { Err(Error::Overflow) }
}
