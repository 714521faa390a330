//! The paper's tables, the time domain against the frequency domain, and the Cramér–Rao bound.

use std::f64::consts::TAU;

use anyhow::{Result, ensure};
use ndarray::Array2;
use ndarray_linalg::Inverse;
use num_complex::Complex64;
use prony::{FitOptions, Layer, PoleMethod, PoleSearch, Potential, Signal, Tolerance};
use rayon::prelude::*;

use crate::validate::{Comparison, Suite, cases};

pub const SUITES: &[Suite] = &[
    Suite { name: "prony-tables", run: tables },
    Suite { name: "prony-time-domain", run: time_domain },
    Suite { name: "prony-cramer-rao", run: cramer_rao },
    Suite { name: "prony-tunnelling", run: tunnelling },
    Suite { name: "prony-cases", run: || cases::compare("prony") },
];

/// The exact columns of Tables I and II of Wei, Majda and Strauss, as Re ω and the decay rate.
#[rustfmt::skip]
const TABLES: [[[f64; 2]; 6]; 2] = [
    [[8.2731, 7.0996], [19.549, 9.5214], [30.355, 10.866], [41.019, 11.815], [51.619, 12.551], [62.183, 13.153]],
    [[7.9007, 5.9547], [19.848, 8.4566], [30.433, 10.234], [40.884, 10.878], [51.776, 11.600], [62.220, 12.442]],
];

/// The poles by this method alone.
fn poles(potential: &Potential, search: PoleSearch, method: PoleMethod) -> Result<Vec<Complex64>> {
    let search = search.with_method(method).with_polish(false);
    let solution = potential.solve(&search, Tolerance::default())?;
    Ok(solution.poles().iter().map(|pole| pole.omega.value).collect())
}

fn tables() -> Result<Vec<Comparison>> {
    let potentials = [
        Potential::layered(&[Layer::constant(0.3, 6.0)?])?,
        Potential::layered(&[Layer::constant(0.3, 10.0)?, Layer::constant(0.2, 0.0)?])?,
    ];
    let search = PoleSearch::new(67.0, 20.0)?.with_cells(60)?;
    let in_last_digits = "Tables I and II, in units of their last digit";
    let mut comparisons = Vec::new();
    for (method, name, reference, bound) in [
        (PoleMethod::TimeDomain, "time-domain", in_last_digits, 0.5),
        (PoleMethod::Direct, "direct", in_last_digits, 0.5),
        // The paper's own computed columns are off by up to 1.1e-3.
        (PoleMethod::FiniteDifference, "finite-difference, 60 cells", "Tables I and II", 1.1e-3),
    ] {
        let mut comparison = Comparison::new(name, reference, bound).over("Re ω", "twelve poles");
        for (potential, table) in potentials.iter().zip(TABLES) {
            let got = poles(potential, search, method)?;
            ensure!(got.len() == table.len(), "{name} finds {} poles, not 6", got.len());
            for (got, [re, decay]) in got.into_iter().zip(table) {
                let gap = got - Complex64::new(re, -decay);
                let digit = |printed: f64| if printed < 10.0 { 1e-4 } else { 1e-3 };
                let difference = match method {
                    PoleMethod::FiniteDifference => gap.norm() / got.norm(),
                    _ => (gap.re.abs() / digit(re)).max(gap.im.abs() / digit(decay)),
                };
                comparison.record(re, difference);
            }
        }
        comparisons.push(comparison);
    }
    Ok(comparisons)
}

fn time_domain() -> Result<Vec<Comparison>> {
    let wall = Layer::constant(1.0, 30.0)?;
    let cavity = Layer::constant(0.75, 0.0)?;
    let still = [
        Potential::layered(&[wall.clone(), cavity.clone()])?,
        Potential::layered(&[Layer::constant(1.0, -30.0)?])?,
        Potential::layered(&[Layer::polynomial(1.0, &[40.0, 0.0, -80.0, 0.0, 40.0])?])?,
        Potential::profile(&[0.0, 0.3, 0.7, 1.0], &[-20.0, 5.0, 60.0, 0.0])?,
    ];
    let pumped = [
        Potential::periodic(
            &[wall.with_modulation(2.0, 1.0)?, cavity.with_modulation(4.0, 0.0)?],
            6.6,
        )?,
        Potential::periodic(
            &[Layer::polynomial(1.0, &[-8.0, 0.0, 20.0])?.with_modulation(3.0, 0.0)?],
            4.0,
        )?,
    ];
    let compare = |potentials: &[Potential], search: PoleSearch, momenta: &[usize], range| {
        let mut comparison = Comparison::new("time-domain", "direct", 1e-8).over("l", range);
        for (potential, &l) in potentials.iter().flat_map(|p| momenta.iter().map(move |l| (p, l))) {
            let search = search.with_angular_momentum(l)?;
            let time = poles(potential, search, PoleMethod::TimeDomain)?;
            let direct = poles(potential, search, PoleMethod::Direct)?;
            ensure!(time.len() == direct.len(), "{} poles against {}", time.len(), direct.len());
            for (time, direct) in time.iter().zip(direct) {
                comparison.record(l as f64, (time - direct).norm() / direct.norm());
            }
        }
        Ok(comparison)
    };
    Ok(vec![
        compare(
            &still,
            PoleSearch::new(30.0, 4.0)?,
            &[0, 1, 4, 20],
            "four static potentials, l to 20",
        )?,
        compare(&pumped, PoleSearch::floquet(1.2)?, &[0, 1], "two periodic potentials, l to 1")?,
    ])
}

/// Frequency, decay rate, amplitude and phase, at one sample a second. Two are half a bin apart.
const MODES: [[f64; 4]; 3] =
    [[0.1, 0.01, 1.0, 0.4], [0.104, 0.02, 0.7, 2.0], [0.31, 0.04, 0.1, -1.0]];
const SAMPLES: usize = 120;
const NOISE: f64 = 0.003;
const TRIALS: u64 = 400;

fn wave([frequency, decay, amplitude, phase]: [f64; 4], n: usize) -> Complex64 {
    Complex64::from_polar(amplitude * (-decay * n as f64).exp(), phase - TAU * frequency * n as f64)
}

/// The Cramér–Rao deviation of each parameter, from Fisher's matrix at the true modes.
fn bounds(parts: usize) -> Result<Vec<f64>> {
    let jacobian = Array2::from_shape_fn((parts * SAMPLES, 4 * MODES.len()), |(row, column)| {
        let (n, mode) = (row / parts, MODES[column / 4]);
        let t = n as f64;
        let factors = [-TAU * t * Complex64::I, (-t).into(), mode[2].recip().into(), Complex64::I];
        let slope = factors[column % 4] * wave(mode, n);
        [slope.re, slope.im][row % parts]
    });
    Ok(jacobian.t().dot(&jacobian).inv()?.diag().iter().map(|v| NOISE * v.sqrt()).collect())
}

/// For each parameter, its true error and the deviation that the fit reports.
fn trial(seed: u64, parts: usize) -> Result<Vec<[f64; 2]>> {
    let mut random = fastrand::Rng::with_seed(seed);
    let sample = |n: usize| {
        let size = NOISE * (-2.0 * (1.0 - random.f64()).ln()).sqrt();
        let noise = Complex64::from_polar(size, TAU * random.f64());
        MODES.iter().fold(noise, |sum, &mode| sum + wave(mode, n))
    };
    let samples: Vec<Complex64> = (0..SAMPLES).map(sample).collect();
    let signal = match parts {
        1 => Signal::real(&samples.iter().map(|sample| sample.re).collect::<Vec<_>>(), 1.0)?,
        _ => Signal::complex(&samples, 1.0)?,
    };
    let fit = signal.fit(&FitOptions::default())?;
    ensure!(fit.modes().len() == MODES.len(), "{} modes in trial {seed}", fit.modes().len());
    let got = fit.modes().iter().flat_map(|m| [m.frequency, m.decay_rate, m.amplitude, m.phase]);
    Ok(got.zip(MODES.as_flattened()).map(|(got, want)| [got.value - want, got.error]).collect())
}

fn cramer_rao() -> Result<Vec<Comparison>> {
    let range = format!("12 parameters, {TRIALS} real and {TRIALS} complex trials");
    let comparison = |method, reference, bound| {
        Comparison::new(method, reference, bound).over("parameter", &range)
    };
    let mut ratio = comparison("rms error, as a ratio", "the Cramér–Rao bound", 1.3);
    // These two bounds are four deviations of the statistic itself, for this many trials.
    let mut scale = comparison("rms of error over `error`", "1", 0.15);
    let mut cover = comparison("share within `error`", "0.683", 0.095);
    for parts in [1, 2] {
        let seeds = (0..TRIALS).into_par_iter().map(|j| j + TRIALS * parts as u64);
        let trials = seeds.map(|seed| trial(seed, parts)).collect::<Result<Vec<_>>>()?;
        for (j, bound) in bounds(parts)?.into_iter().enumerate() {
            let mean = |of: fn([f64; 2]) -> f64| {
                trials.iter().map(|trial| of(trial[j])).sum::<f64>() / TRIALS as f64
            };
            ratio.record(j as f64, mean(|[off, _]| off * off).sqrt() / bound);
            scale.record(j as f64, mean(|[off, error]| (off / error).powi(2)).sqrt() - 1.0);
            cover.record(j as f64, mean(|[off, error]| f64::from(off.abs() <= error)) - 0.683);
        }
    }
    Ok(vec![ratio, scale, cover])
}

/// In a cavity of radius a behind a wall of thickness d, with κ² = q − k², the decay rate is
/// 4k²κ²·exp(−2κd)/(q²·(a + 1/κ)).
fn tunnelling() -> Result<Vec<Comparison>> {
    let mut comparison =
        Comparison::new("narrow poles' decay rates", "the tunnelling formula", 1e-6)
            .over("q", "two poles behind walls of 1e3 to 1e5, relatively");
    for q in [1e3, 1e4, 1e5] {
        let trap = Potential::layered(&[Layer::constant(1.0, q)?, Layer::constant(0.6, 0.0)?])?;
        for omega in poles(&trap, PoleSearch::new(12.0, 1.0)?, PoleMethod::Direct)? {
            let kappa = (q - omega.re * omega.re).sqrt();
            let flux = (2.0 * omega.re * kappa / q).powi(2) * (-0.8 * kappa).exp();
            comparison.record(q, -omega.im * (0.6 + 1.0 / kappa) / flux - 1.0);
        }
    }
    Ok(vec![comparison])
}
