//! The method of Wei, Majda and Strauss: leapfrog with Δt = Δr, and Prony's method on the traces.

use std::f64::consts::TAU;

use num_complex::Complex64;
use quadrature::{Estimate, Rule};

use super::wave::{Root, Wave};
use crate::Error;
use crate::fit::classic;

/// The radii of the receivers, and of the pulses' centres.
const RECEIVERS: [f64; 5] = [0.137, 0.311, 0.523, 0.709, 0.883];
const PULSES: [f64; 2] = [0.46, 0.53];
/// The relative agreement at which a root repeats.
const AGREEMENT: f64 = 3e-3;
/// The highest frequency: the pulses hold little above it.
pub const MAX_OMEGA: f64 = 30.0;

/// The folded poles of l = 0 that repeat, on a grid of about `cells` cells.
pub fn poles(wave: Wave, cells: usize) -> Result<Vec<Root>, Error> {
    // The paper samples every R/15; under modulation, at a multiple of the period or a few times in
    // it, which keeps the sidebands few.
    // An odd stride keeps the sawtooth modes, at π/Δt, from aliasing to 0.
    let interval = match wave.nu.map(|nu| TAU / nu) {
        None => 1.0 / 15.0,
        Some(period) if period < 0.1 => period * (1.0 / (15.0 * period)).round(),
        Some(period) => period / (3.0 * period).round().max(1.0),
    };
    let stride = (interval * cells as f64).ceil() as usize | 1;
    let step = interval / stride as f64;
    let potential = nodal_potential(wave, step)?;
    let mut runs = Vec::new();
    for centre in PULSES {
        for trace in traces(&potential, wave.nu.unwrap_or(0.0), step, stride, centre) {
            // The fit ends where a growing mode has swamped the rest, or all has faded into rounding.
            let start = trace[..5].iter().map(|v| v.norm()).fold(0.0, f64::max);
            let len = trace
                .iter()
                .rposition(|v| (1e-16..1e5).contains(&(v.norm() / start)))
                .map_or(0, |last| last + 1)
                .max(16);
            let floor = 1e-14 * trace[..len].iter().map(|v| v.norm()).fold(0.0, f64::max);
            for sixteenths in [7, 6, 5] {
                runs.push(classic::exponents(&trace[..len], sixteenths * len / 16, floor)?);
            }
        }
    }
    let mut found: Vec<Root> = Vec::new();
    for _ in 0..runs.len() {
        let repeated = classic::repeated(&runs, 0.4, AGREEMENT, interval);
        let pole = |s: &Root| Estimate::new(Complex64::I * s.value / interval, s.error / interval);
        found.extend(repeated.iter().map(pole).map(|root| wave.folded(root)));
        runs.rotate_left(1);
    }
    // Each pole is now there many times: take the copy that the others lie closest to.
    found.sort_by(|a, b| a.error.total_cmp(&b.error));
    let mut roots: Vec<Root> = Vec::new();
    for mut root in found {
        if wave.nearest(root.value, &roots) > 4.0 * root.error + AGREEMENT * root.value.norm() {
            for edge in [0.0].into_iter().chain(wave.nu.map(|nu| 0.5 * nu)) {
                if (root.value.re - edge).abs() <= root.error + 1e-9 {
                    root.value.re = edge;
                }
            }
            roots.push(root);
        }
    }
    Ok(roots)
}

/// The static part and the modulation of q at each node out to beyond R. Each is a mean under the
/// node's hat function, which keeps the scheme of second order across a jump.
fn nodal_potential(wave: Wave, step: f64) -> Result<Vec<(f64, Complex64)>, Error> {
    let mut nodes = vec![(0.0, Complex64::ZERO); (1.0 / step) as usize + 4];
    let rule = Rule::gauss_legendre(3)?;
    for piece in wave.pieces {
        for cell in (piece.inner / step) as usize..=(piece.outer / step) as usize {
            let start = cell as f64 * step;
            for (r, weight) in rule.iter_on(piece.inner.max(start), piece.outer.min(start + step)) {
                let rising = (r - start) / step;
                for (node, hat) in nodes[cell..].iter_mut().zip([1.0 - rising, rising]) {
                    node.0 += weight * hat / step * piece.at(r);
                    node.1 += weight * hat / step * piece.modulation;
                }
            }
        }
    }
    Ok(nodes)
}

/// Eighty samples at each receiver, from t = 2R on, when the pulse itself has passed them all.
fn traces(
    potential: &[(f64, Complex64)],
    nu: f64,
    step: f64,
    stride: usize,
    centre: f64,
) -> Vec<Vec<Complex64>> {
    let last = potential.len() - 1;
    let pulse = |j: usize| (-((j as f64 * step - centre) / 0.1).powi(2)).exp();
    let mut now: Vec<f64> = (0..=last).map(pulse).collect();
    now[0] = 0.0;
    let mut before = now.clone();
    let (start, mut traces) = ((2.0 / step) as usize, vec![Vec::new(); RECEIVERS.len()]);
    for n in 0..start + 80 * stride {
        let turn = Complex64::cis(nu * n as f64 * step);
        for (j, (q, modulation)) in potential.iter().enumerate().take(last).skip(1) {
            let q = q + (modulation * turn).im;
            before[j] = now[j + 1] + now[j - 1] - before[j] - step * step * q * now[j];
        }
        // With Δt = Δr a free wave moves exactly one node a step.
        before[last] = now[last - 1];
        std::mem::swap(&mut now, &mut before);
        if n >= start && (n - start) % stride == 0 {
            for (trace, r) in traces.iter_mut().zip(RECEIVERS) {
                trace.push(now[(r / step) as usize].into());
            }
        }
    }
    traces
}
