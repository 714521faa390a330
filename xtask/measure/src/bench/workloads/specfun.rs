//! Bessel functions beside the `complex-bessel` crate and SciPy, both descended from Amos's code.

use std::hint::black_box;

use anyhow::{Result, ensure};
use complex_bessel::Scaling::Unscaled;
use num_complex::Complex64;
use specfun::bessel::{self, Kind};
use specfun::kernels;

use crate::bench::{Python, Row, best_of};

const PEER: &str = "complex-bessel";
const RUNS: usize = 200;
/// The orders are 0 to 200.
const ORDERS: usize = 201;
/// Arguments below, among and above the orders.
const ARGUMENTS: [Complex64; 4] = [
    Complex64::new(10.0, 1.0),
    Complex64::new(50.0, 0.0),
    Complex64::new(100.0, 5.0),
    Complex64::new(300.0, 2.0),
];

pub fn run() -> Result<Vec<Row>> {
    let python = Python::with(&["scipy"])?;
    let mut rows = vec![kernel()?];
    for kind in [Kind::J, Kind::H1] {
        rows.push(single_values(kind)?);
    }
    for kind in [Kind::J, Kind::H1] {
        for z in ARGUMENTS {
            rows.extend(run_of_orders(kind, z, &python)?);
        }
    }
    Ok(rows)
}

/// The peer's run of orders from 0.
fn peer_run(kind: Kind, z: Complex64, out: &mut [Complex64]) -> Result<()> {
    match kind {
        Kind::J => complex_bessel::besselj_seq_into(0.0, z, Unscaled, out)?,
        _ => complex_bessel::hankel1_seq_into(0.0, z, Unscaled, out)?,
    };
    Ok(())
}

fn agree(ours: &[Complex64], theirs: &[Complex64]) -> Result<()> {
    ensure!(ours.len() == theirs.len(), "the peer gave {} values", theirs.len());
    for (ours, theirs) in ours.iter().zip(theirs) {
        let close = (ours - theirs).norm() <= 1e-10 * ours.norm();
        ensure!(close, "we have {ours:e}, and the peer {theirs:e}");
    }
    Ok(())
}

fn kernel() -> Result<Row> {
    const COUNT: usize = 4096;
    let mut random = fastrand::Rng::with_seed(1);
    let x: Vec<f64> = (0..COUNT).map(|_| 100.0 * random.f64()).collect();
    let (mut h0, mut h1) = (vec![Complex64::ZERO; COUNT], vec![Complex64::ZERO; COUNT]);
    let (seconds, ()) = best_of(RUNS, || kernels::hankel_01(black_box(&x), &mut h0, &mut h1));
    let mut pairs = vec![[Complex64::ZERO; 2]; COUNT];
    let (peer_seconds, outcome) = best_of(RUNS, || {
        x.iter().zip(&mut pairs).try_for_each(|(&x, pair)| peer_run(Kind::H1, x.into(), pair))
    });
    outcome?;
    let ours: Vec<Complex64> = h0.into_iter().zip(h1).flat_map(<[_; 2]>::from).collect();
    agree(&ours, pairs.as_flattened())?;
    let name = "specfun H0 and H1 of 4096 real arguments";
    Ok(Row::new(name, seconds, PEER, peer_seconds).with_target(40.0))
}

/// The mean time of one value: orders 0 to 10, half of them fractional, Re z to 100, |Im z| to 5.
fn single_values(kind: Kind) -> Result<Row> {
    const COUNT: usize = 1000;
    let mut random = fastrand::Rng::with_seed(2);
    let mut draw = |whole: bool| {
        let order = if whole { random.u8(0..=10).into() } else { 10.0 * random.f64() };
        (order, Complex64::new(100.0 * random.f64(), 10.0 * random.f64() - 5.0))
    };
    let inputs: Vec<(f64, Complex64)> = (0..COUNT).map(|n| draw(n % 2 == 0)).collect();
    let (seconds, ours) = best_of(RUNS, || {
        inputs.iter().map(|&(order, z)| bessel::value(kind, order, z)).collect::<Vec<_>>()
    });
    let peer = if kind == Kind::J { complex_bessel::besselj } else { complex_bessel::hankel1 };
    let (peer_seconds, theirs) = best_of(RUNS, || {
        inputs.iter().map(|&(order, z)| peer(order, z)).collect::<Result<Vec<_>, _>>()
    });
    agree(&ours, &theirs?)?;
    let (name, count) = (format!("specfun {kind:?} at one complex argument"), COUNT as f64);
    Ok(Row::new(&name, seconds / count, PEER, peer_seconds / count).with_target(2.0))
}

fn run_of_orders(kind: Kind, z: Complex64, python: &Python) -> Result<[Row; 2]> {
    /// A run is too short for the clock.
    const BATCH: u32 = 20;
    let (mut ours, mut theirs) = ([Complex64::ZERO; ORDERS], [Complex64::ZERO; ORDERS]);
    let (seconds, ()) = best_of(RUNS, || {
        (0..BATCH).for_each(|_| bessel::run(kind, 0.0, black_box(z), black_box(&mut ours)));
    });
    let (peer_seconds, outcome) = best_of(RUNS, || {
        (0..BATCH).try_for_each(|_| peer_run(kind, black_box(z), black_box(&mut theirs)))
    });
    outcome?;
    agree(&ours, &theirs)?;

    let arguments = [format!("{kind:?}"), z.re.to_string(), z.im.to_string(), ORDERS.to_string()];
    let printed = python.numbers("specfun_run.py", &arguments.each_ref().map(String::as_str))?;
    let scipy: Vec<Complex64> = printed
        .get(1..)
        .unwrap_or(&[])
        .chunks_exact(2)
        .map(|z| Complex64::new(z[0], z[1]))
        .collect();
    agree(&ours, &scipy)?;

    let name = format!("specfun {kind:?} of orders 0 to 200 at {z}");
    let [seconds, peer_seconds] = [seconds, peer_seconds].map(|time| time / f64::from(BATCH));
    Ok([
        Row::new(&name, seconds, PEER, peer_seconds).with_target(3.0),
        Row::new(&name, seconds, "SciPy", printed[0]).with_target(100.0),
    ])
}
