//! Each crate's workload at a scale of 1 or 10.

use std::hint::black_box;

use anyhow::{Result, ensure};
use num_complex::Complex64;
use prony::{FitOptions, Signal};
use quadrature::Rule;

use crate::workspace_path;

type Work = Box<dyn FnMut() -> Result<()>>;

pub struct Job {
    pub name: &'static str,
    /// What the scale multiplies.
    pub grown: &'static str,
    pub prepare: fn(usize) -> Result<Work>,
}

const fn job(name: &'static str, grown: &'static str, prepare: fn(usize) -> Result<Work>) -> Job {
    Job { name, grown, prepare }
}

pub const ALL: &[Job] = &[
    job("bem-axisym", "angles", |n| file("bem-axisym", &[("step = 2", count(46 * n))])),
    job("bem-axisym", "ka", |n| file("bem-axisym", &[("38e3", format!("{}e3", 38 * n))])),
    job("cone-sie", "frequencies", |n| file("cone-sie", &[("count = 15", count(15 * n))])),
    job("conformal-cylinder", "frequencies", |n| {
        file("conformal-cylinder", &[("count = 200", count(200 * n))])
    }),
    job("conformal-cylinder", "ka at 20 frequencies", |n| {
        file("conformal-cylinder", &[("1000e3, count = 200", format!("{n}e6, count = 20"))])
    }),
    job("ensemble-waves", "frequencies", |n| {
        file("ensemble-waves", &[("count = 10", count(10 * n))])
    }),
    job("low-frequency", "directions", |n| {
        file("low-frequency", &[("350, step = 10", format!("350, {}", count(36 * n)))])
    }),
    job("multilayer-sphere", "frequencies", |n| {
        file("multilayer-sphere", &[("count = 777", count(777 * n))])
    }),
    job("multilayer-sphere", "ka of the shells", |n| {
        file("multilayer-sphere-shells", &[("to = 10e3", format!("to = {n}e4"))])
    }),
    job("prony", "samples", ringing),
    job("quadrature", "nodes", |n| {
        Ok(Box::new(move || Ok(black_box(Rule::gauss_legendre(10_000 * n)).map(drop)?)))
    }),
    job("specfun", "arguments of H₀ and H₁", hankel),
    job("td-wedge", "pings (from 8)", |n| file("td-wedge", &[("count = 81", count(8 * n))])),
    job("td-wedge", "cells (from 648²) at 2 pings", |n| {
        let cells = (648.0 * (n as f64).sqrt()).floor().min(2048.0);
        let sides = [("[251.3, 251.3]", 251.3 * cells / 1024.0), ("[1024, 1024]", cells)];
        let [size, cells] = sides.map(|(old, side)| (old, format!("[{side}, {side}]")));
        file(
            "td-wedge",
            &[size, cells, ("count = 81", count(2)), ("13.18, 13.49", "13, 13.7".into())],
        )
    }),
    job("wedge-sie", "geometries", |n| file("wedge-sie", &[("step = 1 ", count(86 * n))])),
    job("wedge-valley", "frequencies", |n| file("wedge-valley", &[("count = 16", count(16 * n))])),
];

fn count(count: usize) -> String {
    format!("count = {count}")
}

/// A workload's problem file, with pieces of its text replaced.
fn file(name: &str, edits: &[(&str, String)]) -> Result<Work> {
    let folder = workspace_path("fixtures/workloads");
    let mut text = std::fs::read_to_string(folder.join(name).with_extension("toml"))?;
    for (old, new) in edits {
        ensure!(text.matches(old).count() == 1, "`{old}` is not once in the workload");
        text = text.replace(old, new);
    }
    Ok(Box::new(move || {
        let table = scatter::solve(&text, &folder)?;
        ensure!(table.met_tolerance(), "the workload missed its tolerance");
        Ok(())
    }))
}

/// 150 modes in `scale` times 32,768 noisy samples, through which they last.
fn ringing(scale: usize) -> Result<Work> {
    let (mut random, length) = (fastrand::Rng::with_seed(1), 32_768 * scale);
    let mut samples: Vec<f64> = (0..length).map(|_| 1e-4 * (random.f64() - 0.5)).collect();
    for mode in 0..150 {
        let turn = 0.005 * (f64::from(mode) + 1.0 + 0.5 * random.f64());
        let ratio = Complex64::new(-(1.0 + 9.0 * random.f64()) / length as f64, turn).exp();
        let mut wave = Complex64::from_polar(0.01, 7.0 * random.f64());
        for sample in &mut samples {
            (*sample, wave) = (*sample + wave.re, wave * ratio);
        }
    }
    let signal = Signal::real(&samples, 48e3)?;
    Ok(Box::new(move || {
        let found = signal.fit(&FitOptions::default())?.modes().len();
        ensure!(found == 150, "{found} modes, not 150");
        Ok(())
    }))
}

fn hankel(scale: usize) -> Result<Work> {
    let mut random = fastrand::Rng::with_seed(1);
    let x: Vec<f64> = (0..4096 * scale).map(|_| 100.0 * random.f64()).collect();
    let (mut h0, mut h1) = (vec![Complex64::ZERO; x.len()], vec![Complex64::ZERO; x.len()]);
    Ok(Box::new(move || {
        specfun::kernels::hankel_01(&x, black_box(&mut h0), black_box(&mut h1));
        Ok(())
    }))
}
