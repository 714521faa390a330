//! Random spheres of radius 1 m in water.

use std::f64::consts::TAU;

use fastrand::Rng;
use multilayer_sphere::{Complex64, Error, Fluid, Layer, Problem, Solid};

pub type Outcome<T = ()> = Result<T, Error>;

pub fn water() -> Outcome<Fluid> {
    Ok(Fluid::new(1000.0, 1500.0)?)
}

/// The frequency of this ka.
pub fn frequency(size: f64) -> f64 {
    size * 1500.0 / TAU
}

pub fn log_uniform(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low * (high / low).powf(rng.f64())
}

#[derive(Clone, Copy, Debug)]
pub enum Filling {
    Fluid(Fluid),
    Solid(Solid),
    Rigid,
    Impedance(Complex64),
}

/// Up to five layers: foils, thick shells and tiny cores, from gas to rubber to carbide.
pub fn stack(rng: &mut Rng, is_lossy: bool) -> Outcome<Vec<(f64, Filling)>> {
    let (mut radius, mut layers, count) = (1.0, Vec::new(), rng.usize(1..=5));
    for index in 1..=count {
        let loss = if is_lossy { log_uniform(rng, 1e-3, 1.0) } else { 0.0 };
        let (density, speed) = (log_uniform(rng, 1.0, 2e4), log_uniform(rng, 300.0, 7000.0));
        let filling = match rng.u8(0..6) {
            0 if index == count && index > 1 => Filling::Rigid,
            1 if index == count => Filling::Impedance(density * speed * Complex64::new(loss, 0.3)),
            0..3 => Filling::Fluid(Fluid::new(density, speed)?.with_loss_factor(loss)?),
            _ => {
                let shear = speed * log_uniform(rng, 0.1, 0.8);
                Filling::Solid(Solid::new(density, speed, shear)?.with_loss_factor(loss)?)
            }
        };
        layers.push((radius, filling));
        radius *= match rng.u8(0..4) {
            0 => 1.0 - log_uniform(rng, 1e-4, 0.1),
            1 => log_uniform(rng, 1e-3, 0.3),
            _ => 0.3 + 0.65 * rng.f64(),
        };
    }
    Ok(layers)
}

pub fn problem(stack: &[(f64, Filling)]) -> Outcome<Problem> {
    let layer = |&(radius, filling): &(f64, Filling)| match filling {
        Filling::Fluid(fluid) => Layer::fluid(radius, fluid),
        Filling::Solid(solid) => Layer::solid(radius, solid),
        Filling::Rigid => Layer::rigid(radius),
        Filling::Impedance(impedance) => Layer::impedance(radius, impedance),
    };
    Problem::new(water()?, stack.iter().map(layer).collect::<Result<Vec<_>, _>>()?)
}

/// The same sphere with each layer cut in two.
pub fn split(rng: &mut Rng, stack: &[(f64, Filling)]) -> Vec<(f64, Filling)> {
    let mut layers = Vec::new();
    for (index, &(radius, filling)) in stack.iter().enumerate() {
        layers.push((radius, filling));
        if matches!(filling, Filling::Fluid(_) | Filling::Solid(_)) {
            let inner = stack.get(index + 1).map_or(0.0, |layer| layer.0);
            layers.push((radius - (radius - inner) * log_uniform(rng, 0.01, 0.9), filling));
        }
    }
    layers
}
