//! Takes the one zero of a cell to rounding, and measures its error.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::Rectangle;
use super::cell::Cell;
use super::edge::Function;
use crate::{Error, Estimate};

/// The zero of a `cell` that has just one, unless the iteration strays. `outer` holds all cells.
pub(super) fn polish(
    f: &mut Function,
    cell: &Cell,
    outer: &Rectangle,
) -> Result<Option<Estimate<Complex64>>, Error> {
    let size = cell.region.diagonal();
    let z = secant(f, &cell.region, cell.centroid())?;
    if (z - cell.centroid()).norm() > 0.05 * size {
        return Ok(None);
    }
    // The circle is small against the distance to any singularity, and stays in the region if it
    // can. It grows until it is clear of the noise.
    let mut radius =
        (1e-5 * size.min(z.norm())).min(outer.clearance(z)).max(32.0 * f.resolution(z));
    while radius < size {
        match measure(f, z, radius)? {
            Circle::Zero { error } => {
                let rounding = f64::EPSILON * z.norm();
                // A fast exponential looks like noise, but unlike noise it fades on a smaller circle.
                let smaller = radius / 30.0;
                if error > rounding
                    && smaller > 32.0 * f.resolution(z)
                    && let Circle::Zero { error: closer } = measure(f, z, smaller)?
                    && closer < 0.1 * error
                {
                    return Ok(Some(Estimate::new(z, closer + rounding)));
                }
                return Ok(Some(Estimate::new(z, error + rounding)));
            }
            Circle::NoZero => break,
            Circle::Noise => radius *= 30.0,
        }
    }
    Ok(None)
}

/// The iterate of least modulus that the secant method finds within `region`.
fn secant(f: &mut Function, region: &Rectangle, start: Complex64) -> Result<Complex64, Error> {
    let offset = 1e-3 * Complex64::new(region.width(0), region.width(1));
    let mut old = if region.contains(start + offset) { start + offset } else { start - offset };
    old = region.nearest(old);
    let (mut z, mut ln_old) = (start, f.ln(old)?);
    let mut best = (ln_old.re, old);
    let mut setbacks = 0;
    for _ in 0..40 {
        let ln = f.ln(z)?;
        if ln.re < best.0 {
            best = (ln.re, z);
        } else {
            setbacks += 1;
        }
        let step = (old - z).fdiv(1.0 - (ln_old - ln).exp());
        if setbacks > 3 || !step.is_finite() || best.0 == f64::NEG_INFINITY {
            break;
        }
        (old, ln_old, z) = (z, ln, region.nearest(z + step));
        if step.l1_norm() <= f.resolution(z) && best.1 == old {
            return Ok(z);
        }
    }
    Ok(best.1)
}

enum Circle {
    /// A simple zero lies within `error` of the centre.
    Zero { error: f64 },
    /// The function is smooth here, but the centre is no simple zero.
    NoZero,
    /// The circle is too small to tell.
    Noise,
}

/// Expands f on a small circle about `z` in a Fourier series. The first two terms locate the zero.
/// The last three would vanish for an analytic function, and so measure its rounding noise.
fn measure(f: &mut Function, z: Complex64, radius: f64) -> Result<Circle, Error> {
    const POINTS: usize = 8;
    // Turned off the axes, along which rounding errors repeat.
    let turns: [Complex64; POINTS] =
        std::array::from_fn(|j| Complex64::cis(0.3 + TAU * j as f64 / POINTS as f64));
    let mut logarithms = [Complex64::ZERO; POINTS];
    for (ln, turn) in logarithms.iter_mut().zip(turns) {
        *ln = f.ln(z + radius * turn)?;
    }
    let largest = logarithms.iter().map(|ln| ln.re).fold(f64::MIN, f64::max);
    let mut terms = logarithms.map(|ln| (ln - largest).exp());
    let sizes: [f64; POINTS] = std::array::from_fn(|_| {
        let size = terms.iter().sum::<Complex64>().norm();
        terms.iter_mut().zip(turns).for_each(|(term, turn)| *term *= turn.conj());
        size
    });
    // The noise of one value, on the scale of `sizes`.
    let noise =
        (sizes[5..].iter().map(|size| size * size).sum::<f64>() * POINTS as f64 / 3.0).sqrt();
    let slope = sizes[1];
    let error = radius * (2.0 * sizes[0] + 2.0 * noise) / slope;
    Ok(if error < 0.25 * radius && sizes[2..5].iter().sum::<f64>() < 0.5 * slope {
        Circle::Zero { error }
    } else if noise < 0.01 * slope {
        if sizes[0] < 1e3 * slope && sizes[2] < 0.01 * slope {
            Circle::Noise
        } else {
            Circle::NoZero
        }
    } else {
        Circle::Noise
    })
}
