//! Speeds of surface waves, from the surface impedance of one half-space or two.
//!
//! With a = √(1 − c²/c_p²), b = √(1 − c²/c_s²) and m = ρc²/(1 − ab), the speed c solves
//! `(Σ ma)(Σ mb) = (Σ ±(2μ − m))²`. The unknown is the b of the slowest solid, in which the equation
//! stays regular where a Stoneley wave ceases to exist.

use quadrature::media::Solid;
use quadrature::{Estimate, InvalidInput};

/// A wave that is less confined than this cannot be told from a shear wave.
const LEAST_DECAY: f64 = 1e-14;

/// The speed of Rayleigh waves on a lossless solid, in m/s.
pub fn rayleigh_speed(solid: Solid) -> Result<Estimate<f64>, InvalidInput> {
    check_lossless(&solid)?;
    Ok(speed(bisect(&[solid]), solid.s_speed()))
}

/// The speed of Stoneley waves between two lossless solids, in m/s, if there is such a wave.
pub fn stoneley_speed(first: Solid, second: Solid) -> Result<Option<Estimate<f64>>, InvalidInput> {
    let solids = [first, second];
    solids.iter().try_for_each(check_lossless)?;
    Ok(root(&solids).map(|decay| speed(decay, slowest(&solids))))
}

pub fn check_lossless(solid: &Solid) -> Result<(), InvalidInput> {
    let loss = solid.loss_factor();
    InvalidInput::unless(loss == 0.0, "loss_factor", loss, "0, since the wedges are lossless")
        .map(drop)
}

/// The b of the slowest solid, if the wave exists.
pub fn root(solids: &[Solid]) -> Option<Estimate<f64>> {
    (determinant(solids, LEAST_DECAY).value < 0.0).then(|| bisect(solids))
}

fn speed(b: Estimate<f64>, shear_speed: f64) -> Estimate<f64> {
    let square = (1.0 - b.value) * (1.0 + b.value);
    let value = shear_speed * square.sqrt();
    Estimate::new(value, value * (b.value * b.error / square + 2.0 * f64::EPSILON))
}

fn slowest(solids: &[Solid]) -> f64 {
    solids.iter().map(Solid::s_speed).fold(f64::INFINITY, f64::min)
}

/// The determinant is negative at b = 0 and positive in the static limit b = 1.
fn bisect(solids: &[Solid]) -> Estimate<f64> {
    let (mut low, mut high) = (LEAST_DECAY, 1.0_f64);
    for _ in 0..60 {
        let middle = (low * high).sqrt();
        *(if determinant(solids, middle).value < 0.0 { &mut low } else { &mut high }) = middle;
    }
    let (here, step) = (determinant(solids, high), 1e-3 * high);
    let slope = (determinant(solids, high + step).value - here.value).abs() / step;
    Estimate::new(high, (here.error / slope).min(high) + (high - low))
}

/// Left side less right side, with its rounding error.
fn determinant(solids: &[Solid], decay: f64) -> Estimate<f64> {
    let slowest = slowest(solids);
    let [mut along, mut across, mut coupling, mut size] = [0.0; 4];
    for (solid, sign) in solids.iter().zip([1.0, -1.0]) {
        let [a, b] = [solid.p_speed(), solid.s_speed()].map(|speed| {
            ((speed - slowest) * (speed + slowest) + (slowest * decay).powi(2)).sqrt() / speed
        });
        let mu = solid.shear_modulus().re;
        let m = mu * (1.0 + a * b) / (1.0 + (b * solid.s_speed() / solid.p_speed()).powi(2));
        along += m * a;
        across += m * b;
        coupling += sign * (2.0 * mu - m);
        size += 2.0 * mu;
    }
    let rounding = 2.0 * f64::EPSILON * (along * across + coupling.abs() * size);
    Estimate::new(along * across - coupling * coupling, rounding)
}
