//! The decay rate of a resonance so narrow that it is lost in the rounding of its frequency.
//!
//! The energy that the wave holds and the flux that leaves it give γ = 2k²·∫v² dr/|T′(k)|², where T is
//! the Wronskian of v with kr·hₗ(kr). Neither factor is small, and the relative error is about γ.

use num_complex::Complex64;
use specfun::spherical::{self, Kind};

use super::jost::Jost;
use super::wave::Wave;

/// The decay rate of the static pole next to the real `k`.
pub fn decay_rate(wave: Wave, k: f64) -> f64 {
    let mut jost = Jost::new(wave, 0);
    // ∫v² in units of exp(2·`top`), up to where rounding would take over in a barrier.
    let (mut energy, mut top, mut faded, mut edge) = (0.0, f64::NEG_INFINITY, false, 0.0);
    jost.ln_observed(k.into(), |step| {
        faded |= step.ln_scale < top - 16.0;
        if !faded {
            let highest = top.max(step.ln_scale);
            let weight = (2.0 * (step.ln_scale - highest)).exp();
            let series: Vec<f64> = step.series().collect();
            let product = |(i, a): (usize, &f64)| {
                let powers = i + 2 * step.lowest_power + 1..;
                series.iter().zip(powers).map(|(b, power)| a * b / power as f64).sum::<f64>()
            };
            let integral = step.length * series.iter().enumerate().map(product).sum::<f64>();
            energy = energy * (2.0 * (top - highest)).exp() + weight * integral;
            (top, edge) = (highest, weight * series.iter().sum::<f64>().powi(2));
        }
    });
    let step = 1e-5 * k.min(1.0);
    if !faded {
        // The tail under the centrifugal barrier is v(R)² times the slope of v′/v by k².
        let ratio = |k: f64| k * spherical::scaled(Kind::H1, wave.l, k).log_derivative().re;
        energy += edge * (ratio(k + step) - ratio(k - step)) / (4.0 * k * step);
    }
    let [above, below] = [k + step, k - step].map(|k| jost.ln(k.into()) - wave.l as f64 * k.ln());
    let ln_slope = above.re + ((Complex64::ONE - (below - above).exp()).norm() / (2.0 * step)).ln();
    2.0 * k * k * energy * (2.0 * (top - ln_slope)).exp()
}
