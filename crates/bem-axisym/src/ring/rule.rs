//! Quadrature over 0 < φ < π for an integrand that oscillates and is nearly singular at 0.

use std::f64::consts::{LN_10, PI, TAU};
use std::ops::Range;

use crate::linalg::gauss;

/// Nodes and modes come in multiples of the widest vector.
pub const LANES: usize = 8;

pub struct Table {
    /// sin²(φ/2) at the nodes.
    pub squared_sines: Vec<f64>,
    /// weight·cos(mφ)/2π, by block of modes, then by node, then by mode.
    pub cosines: Vec<f64>,
}

impl Table {
    /// For singularities at φ = ±i·`distance`, and a phase that turns at `rate` at most.
    pub fn new(distance: f64, rate: f64, modes: Range<usize>, digits: f64) -> Self {
        let mut nodes = nodes(distance, rate, (modes.end - 1) as f64, digits * LN_10);
        nodes.resize(nodes.len().next_multiple_of(LANES), (PI, 0.0));
        let angles: Vec<f64> = (modes.clone().step_by(LANES))
            .flat_map(|first| {
                let row = move |&(phi, _): &(f64, f64)| {
                    (first..first + LANES).map(move |m| m as f64 * phi)
                };
                nodes.iter().flat_map(row)
            })
            .collect();
        let (mut sines, mut cosines) = (vec![0.0; angles.len()], vec![0.0; angles.len()]);
        specfun::kernels::sin_cos(&angles, &mut sines, &mut cosines);
        for (row, (_, weight)) in cosines.chunks_exact_mut(LANES).zip(nodes.iter().cycle()) {
            row.iter_mut().for_each(|cosine| *cosine *= weight / TAU);
        }
        let squared_sines = nodes.iter().map(|(phi, _)| (0.5 * phi).sin().powi(2)).collect();
        Self { squared_sines, cosines }
    }
}

/// The degree beyond which the coefficients of a wave of this `rate` are below exp(−`nepers`), if it
/// is analytic in a strip of half-width `strip`: they are bounded by exp(rate·sinh y − degree·y).
fn degree(rate: f64, strip: f64, nepers: f64) -> f64 {
    let bound = |y: f64| (nepers + rate * y.sinh()) / y;
    (0..12).map(|step| bound(strip.min(6.0) * 0.75_f64.powi(step))).fold(f64::MAX, f64::min)
}

/// The midpoint rule or, if that is shorter, a sinh-mapped Gauss rule near 0 and a plain one beyond.
fn nodes(distance: f64, rate: f64, top_mode: f64, nepers: f64) -> Vec<(f64, f64)> {
    let periodic = 0.5 * (top_mode + degree(rate, distance, nepers + 2.0));
    let split = (6.0 / (top_mode + rate)).min(1.0);
    let stretch = (split / distance).asinh();
    let inner = 0.5 * nepers / (PI / stretch).asinh() + 6.0;
    let strip = ((PI + split) / (PI - split)).acosh();
    let outer = 0.5 * degree(0.5 * (top_mode + rate) * (PI - split), strip, nepers) + 1.0;
    if periodic <= inner + outer + 4.0 {
        let count = (periodic.ceil() as usize).next_multiple_of(LANES);
        let step = PI / count as f64;
        return (0..count).map(|i| ((i as f64 + 0.5) * step, step)).collect();
    }
    let outer = outer.ceil() as usize;
    let inner = (inner.ceil() as usize + outer).next_multiple_of(LANES) - outer;
    let mapped = |(u, weight): (f64, f64)| (distance * u.sinh(), weight * distance * u.cosh());
    gauss(inner).iter_on(0.0, stretch).map(mapped).chain(gauss(outer).iter_on(split, PI)).collect()
}
