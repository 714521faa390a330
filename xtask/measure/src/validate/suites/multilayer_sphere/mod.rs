//! The layered sphere against the paper's dense system, closed forms and identities.

mod global_matrix;

use std::f64::consts::{PI, TAU};

use anyhow::{Context, Result};
use fastrand::Rng;
use multilayer_sphere::{Complex64, Fluid, Layer, Problem, Rectangle, Solid, Source, Tolerance};

use self::global_matrix::{Material, Stack};
use crate::validate::{Comparison, Suite, cases};

pub const SUITES: &[Suite] = &[
    Suite { name: "sphere-global-matrix", run: global_matrix },
    Suite { name: "sphere-limits", run: limits },
    Suite { name: "sphere-reciprocity", run: reciprocity },
    Suite { name: "sphere-sums", run: sums },
    Suite { name: "sphere-cases", run: || cases::compare("multilayer-sphere") },
];

fn random_stack(rng: &mut Rng) -> Result<Stack> {
    let (mut radius, mut layers) = (1.0, Vec::new());
    for _ in 0..rng.usize(1..=5) {
        let (density, speed) = (500.0 + 8000.0 * rng.f64(), 800.0 + 4000.0 * rng.f64());
        let loss = if rng.bool() { 0.1 * rng.f64() } else { 0.0 };
        let material = match rng.bool() {
            true => Material::Fluid(Fluid::new(density, speed)?.with_loss_factor(loss)?),
            false => {
                let shear = speed * (0.3 + 0.4 * rng.f64());
                Material::Solid(Solid::new(density, speed, shear)?.with_loss_factor(loss)?)
            }
        };
        layers.push((radius, material));
        radius *= 0.6 + 0.35 * rng.f64();
    }
    Ok(Stack { medium: Fluid::new(1000.0, 1500.0)?, layers })
}

/// The frequency at which a sphere of radius 1 m in water has this ka.
fn frequency(size: f64) -> f64 {
    size * 1500.0 / TAU
}

fn global_matrix() -> Result<Vec<Comparison>> {
    let mut comparison = Comparison::new("modal coefficients", "the paper's dense system", 1e-10)
        .over("ka", "200 random stacks of up to 5 layers, ka from 2 to 50");
    let mut rng = Rng::with_seed(2019);
    for _ in 0..200 {
        let (stack, size) = (random_stack(&mut rng)?, 2.0 * 25_f64.powf(rng.f64()));
        let solution = stack.problem()?.solve(frequency(size), Tolerance::default())?;
        for (n, ours) in solution.coefficients().enumerate() {
            comparison.record(size, (ours.value - stack.coefficient(n, frequency(size))?).norm());
        }
    }
    Ok(vec![comparison])
}

fn limits() -> Result<Vec<Comparison>> {
    let water = Fluid::new(1000.0, 1500.0)?;
    let steel = Solid::new(7850.0, 6000.0, 3200.0)?;
    let mut rayleigh = Comparison::new("a steel ball in 1000 layers", "Rayleigh's limit", 1e-11)
        .over("ka", "ka from 1e-10 to 1e-6, three angles");
    let layers = (0..1000).map(|index| Layer::solid(1.0 - 0.001 * f64::from(index), steel));
    let ball = Problem::new(water, layers.collect::<Result<Vec<_>, _>>()?)?;
    let bulk = 7850.0 * (6000.0_f64.powi(2) - 4.0 / 3.0 * 3200.0_f64.powi(2));
    for size in [1e-10, 1e-8, 1e-6] {
        let solution = ball.solve(frequency(size), Tolerance::default())?;
        for angle in [0.0, 2.0, PI] {
            let want = size * size * ((2.25e9 / bulk - 1.0) / 3.0 + angle.cos() * 6850.0 / 16700.0);
            rayleigh.record(size, (solution.far_field(angle).value / want - 1.0).norm());
        }
    }

    let mut rays =
        Comparison::new("a soft sphere's echo", "Keller, Lewis and Seckler's rays", 1e-9)
            .over("ka", "ka from 1e4 to 1e5");
    let soft = Problem::new(water, [Layer::soft(1.0)?])?;
    for size in [1e4, 3e4, 1e5] {
        let want = -0.5
            * Complex64::cis(-2.0 * size)
            * Complex64::new(1.0 + 0.5 / (size * size), 0.5 / size);
        let got = soft.solve(frequency(size), Tolerance::default())?.far_field(PI).value;
        rays.record(size, (got / want - 1.0).norm());
    }

    let mut poles = Comparison::new("a rigid sphere's poles", "the roots of hₙ′", 1e-14)
        .over("n", "orders 0 and 1");
    let rigid = Problem::new(water, [Layer::rigid(1.0)?])?;
    for (order, root) in [(0, Complex64::new(0.0, -1.0)), (1, Complex64::new(1.0, -1.0))] {
        let found = rigid.resonances(order, Rectangle::new([0.0, 5e3], [-1e3, 0.0])?)?;
        let only = found.first().filter(|_| found.len() == 1).context("not exactly one pole")?;
        poles.record(order as f64, (only.value / frequency(1.0) - root).norm());
    }
    Ok(vec![rayleigh, rays, poles])
}

fn reciprocity() -> Result<Vec<Comparison>> {
    let mut comparison =
        Comparison::new("the scattered field", "source and receiver exchanged", 1e-11)
            .over("ka", "100 random stacks, ka from 0.01 to 100");
    let mut rng = Rng::with_seed(7);
    let (a, b) = ([0.3, -1.1, 0.2], [-2.0, 0.5, 1.5]);
    for _ in 0..100 {
        let (stack, size) = (random_stack(&mut rng)?, 0.01 * 1e4_f64.powf(rng.f64()));
        let scattered = |source, receiver| -> Result<Complex64> {
            let field =
                stack.problem()?.with_source(Source::point(source)?)?.field(frequency(size))?;
            field.at(receiver)?.scattered.context("the receiver is in the medium")
        };
        comparison.record(size, (scattered(a, b)? / scattered(b, a)? - 1.0).norm());
    }
    Ok(vec![comparison])
}

fn sums() -> Result<Vec<Comparison>> {
    let range = "50 random stacks, ka from 0.5 to 20, relatively";
    let mut extinction =
        Comparison::new("extinction", "the optical theorem", 1e-11).over("ka", range);
    let mut scattering =
        Comparison::new("scattering", "the far field's integral", 1e-11).over("ka", range);
    let (mut rng, rule) = (Rng::with_seed(3), quadrature::Rule::gauss_legendre(80)?);
    for _ in 0..50 {
        let (stack, size) = (random_stack(&mut rng)?, 0.5 * 40_f64.powf(rng.f64()));
        let solution = stack.problem()?.solve(frequency(size), Tolerance::default())?;
        let (sections, far_field) = (solution.cross_sections()?, |at| solution.far_field(at).value);
        let forward = 4.0 * PI * far_field(0.0).im / size;
        extinction.record(size, sections.extinction.value / forward - 1.0);
        let power: f64 = rule.iter().map(|(x, w)| TAU * w * far_field(x.acos()).norm_sqr()).sum();
        scattering.record(size, sections.scattering.value / power - 1.0);
    }

    let mut band = Comparison::new("a band's mean echo", "Rayleigh's limit", 1e-10)
        .over("width", "a rigid sphere at ka = 1e-6, bands from 0.1 to 2 times their centre");
    let rigid = Problem::new(Fluid::new(1000.0, 1500.0)?, [Layer::rigid(1.0)?])?;
    for width in [0.1, 1.0, 2.0] {
        let size = 1e-6_f64;
        let got =
            rigid.band_average(frequency(size), width * frequency(size), Tolerance::default())?;
        // f = −(5/6)·(ka)².
        let mean = ((1.0 + 0.5 * width).powi(5) - (1.0 - 0.5 * width).powi(5)) / (5.0 * width);
        band.record(width, got.value / (25.0 / 36.0 * size.powi(4) * mean) - 1.0);
    }
    Ok(vec![extinction, scattering, band])
}
