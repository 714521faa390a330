//! What must hold for any mixture. The reference cases run through the command line.

mod half_space;
mod limits;
mod wavenumbers;

use std::f64::consts::TAU;

use ensemble_waves::{Complex64, Estimate, Fluid, Problem, Species, Tolerance};

/// A host in which k equals the frequency.
fn host() -> Fluid {
    Fluid::new(1.0, TAU).unwrap()
}

fn strong(radius: f64, fraction: f64) -> Species {
    Species::fluid(radius, fraction, Fluid::new(0.5, 0.5 * TAU).unwrap()).unwrap()
}

fn circles(species: impl IntoIterator<Item = Species>) -> Problem {
    Problem::circles(host(), species).unwrap()
}

fn tolerance(relative: f64) -> Tolerance {
    Tolerance::new(relative).unwrap()
}

fn log_uniform(random: &mut fastrand::Rng, low: f64, high: f64) -> f64 {
    low * (high / low).powf(random.f64())
}

/// Makes particles of one random material, given their radius and volume fraction.
fn random_kind(random: &mut fastrand::Rng) -> impl Fn(f64, f64) -> Species + use<> {
    let fluid = Fluid::new(log_uniform(random, 0.1, 10.0), TAU * log_uniform(random, 0.3, 3.0));
    let (fluid, kind) = (fluid.unwrap(), random.u8(0..4));
    move |radius, fraction| {
        match kind {
            0 => Species::rigid(radius, fraction),
            1 => Species::soft(radius, fraction),
            2 => Species::fluid(radius, fraction, fluid),
            _ => Species::fluid(radius, fraction, fluid.with_loss_factor(0.1).unwrap()),
        }
        .unwrap()
    }
}

#[track_caller]
fn assert_agree(a: Estimate<Complex64>, b: Estimate<Complex64>) {
    assert!((a.value - b.value).norm() <= 3.0 * (a.error + b.error), "{a:?} is not {b:?}");
}
