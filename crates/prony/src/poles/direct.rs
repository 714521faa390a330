//! The poles in the frequency domain, as zeros of the Jost function.

use num_complex::Complex64;
use quadrature::{Estimate, Rectangle, Tolerance, ZeroSearch};

use super::jost::Jost;
use super::narrow;
use super::wave::{Root, Wave};
use crate::Error;

/// The most harmonics on either side of a Floquet pole.
pub const MAX_SIDEBANDS: usize = 60;

/// All static poles with Re k ≥ 0 in the window, counted by the argument principle.
pub fn static_poles(wave: Wave) -> Result<Vec<Root>, Error> {
    // A bound state has k = iκ with κ² below the depth of the well.
    let highest = 1.05 * (-wave.range()[0]).sqrt() + 0.37;
    let region = Rectangle::new([-0.13, wave.max_omega + 0.01], [-wave.max_decay - 0.01, highest])?;
    let mut jost = Jost::new(Wave { nu: None, ..wave }, 0);
    let zeros = ZeroSearch::new(region)
        .with_tolerance(Tolerance::new(1e-14)?)
        .with_max_step(4.0)
        .with_max_evaluations(1_000_000)
        .find_from_logarithm(|k| jost.ln(k))
        .map_err(|error| Error::Breakdown(format!("{error} (in units of c/R)")))?;
    let mut roots = Vec::new();
    for zero in zeros {
        let Estimate { mut value, error } = zero.position;
        // The rounding of q and of the radii moves a pole as well.
        let error = error + 4.0 * f64::EPSILON * value.norm();
        if value.re.abs() <= 4.0 * error {
            value.re = 0.0;
        } else if value.re > 0.0 && value.im.abs() < (1e6 * error).min(1e-7) {
            let decay = narrow::decay_rate(wave, value.re);
            // Off the axis a pole decays, however little.
            value.im = if (decay + value.im).abs() <= error { -decay } else { -value.im.abs() };
        }
        if value.re >= 0.0 {
            roots.extend(std::iter::repeat_n(Estimate::new(value, error), zero.multiplicity));
        }
    }
    Ok(roots)
}

/// Improves the folded Floquet pole `roots[index]`, whose main harmonic lies near `frequency`, by
/// harmonic balance. Harmonics are added until they no longer move it.
pub fn polish(
    wave: Wave,
    roots: &[Root],
    index: usize,
    frequency: f64,
    tolerance: Tolerance,
) -> Option<Root> {
    let (nu, start) = (wave.nu?, roots[index]);
    let on_edge = start.value.re == 0.0 || start.value.re == 0.5 * nu;
    let mirror = if on_edge { nu } else { 2.0 * start.value.re.min(0.5 * nu - start.value.re) };
    let others = roots.iter().enumerate().filter(|&(j, _)| j != index);
    let room = 0.4 * others.map(|(_, r)| (r.value - start.value).norm()).fold(mirror, f64::min);
    let (mut best, mut previous): (Option<Root>, Option<Complex64>) = (None, None);
    let mut sidebands = (frequency / nu).ceil() as usize + 2;
    while sidebands <= MAX_SIDEBANDS && sidebands as f64 * nu < 2e4 {
        let mut jost = Jost::new(wave, sidebands);
        let found = secant(&mut jost, previous.unwrap_or(start.value), room)
            .filter(|root| (root.value - start.value).norm() < room);
        if let (Some(root), Some(previous)) = (found, previous) {
            let change = (root.value - previous).norm();
            let error = change + root.error + 4.0 * f64::EPSILON * frequency.max(nu);
            let re = if on_edge { start.value.re } else { root.value.re };
            best = Some(Estimate::new(Complex64::new(re, root.value.im), error));
            if tolerance.is_met(error, root.value.norm()) || change < 0.5 * error {
                break;
            }
        }
        previous = found.map(|root| root.value);
        sidebands += 2 + sidebands / 8;
    }
    best
}

/// The zero within `room` of `start`. Its error is the scatter of Newton steps from round about.
fn secant(jost: &mut Jost, start: Complex64, room: f64) -> Option<Root> {
    let probe = (1e-3 * room).min(1e-7);
    let (mut k, mut old) = (start, start + probe * Complex64::cis(0.7));
    let mut ln_old = jost.ln(old);
    for _ in 0..12 {
        let ln = jost.ln(k);
        let step = (old - k).fdiv(1.0 - (ln_old - ln).exp());
        if !step.is_finite() {
            break;
        }
        (old, ln_old, k) = (k, ln, k + step);
        if (k - start).norm() > room {
            return None;
        }
        if step.norm() < 1e-3 * probe {
            break;
        }
    }
    let points = [0.3, 2.4, 4.5].map(|angle| k + 0.1 * probe * Complex64::cis(angle));
    let logarithms = points.map(|point| jost.ln(point));
    let zeros = [(0, 1), (1, 2), (2, 0)].map(|(a, b)| {
        points[a] + (points[b] - points[a]).fdiv(1.0 - (logarithms[b] - logarithms[a]).exp())
    });
    let error = 2.0 * zeros.iter().map(|zero| (zero - k).norm()).sum::<f64>() / 3.0;
    error.is_finite().then_some(Estimate::new(k, error))
}
