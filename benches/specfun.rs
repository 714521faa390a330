//! `cargo bench --bench specfun`: the kernels, runs of orders and single values.
#![allow(missing_docs)]

use std::hint::black_box;

use criterion::{Criterion, criterion_group, criterion_main};
use specfun::bessel::{self, Kind, complex_order};
use specfun::{Complex64, Scaled, elliptic, gamma, hypergeometric, kernels, legendre, spherical};

fn vector_kernels(criterion: &mut Criterion) {
    let mut random = fastrand::Rng::with_seed(1);
    let x: Vec<f64> = (0..4096).map(|_| 100.0 * random.f64()).collect();
    let (mut first, mut second) = (vec![Complex64::ZERO; x.len()], vec![Complex64::ZERO; x.len()]);
    criterion.bench_function("hankel_01 of 4096", |bencher| {
        bencher.iter(|| kernels::hankel_01(black_box(&x), &mut first, &mut second));
    });
    criterion.bench_function("cis of 4096", |bencher| {
        bencher.iter(|| kernels::cis(black_box(&x), &mut first));
    });
}

fn runs(criterion: &mut Criterion) {
    let z = Complex64::new(100.0, 5.0);
    let (mut values, mut scaled) = ([Complex64::ZERO; 201], [Scaled::default(); 201]);
    for kind in [Kind::J, Kind::H1] {
        criterion.bench_function(&format!("{kind:?}, orders 0 to 200"), |bencher| {
            bencher.iter(|| bessel::run(kind, 0.0, black_box(z), &mut values));
        });
        criterion.bench_function(&format!("spherical {kind:?}, 0 to 200, scaled"), |bencher| {
            bencher.iter(|| spherical::run_scaled(kind, 0, black_box(z), &mut scaled));
        });
    }
}

fn single_values(criterion: &mut Criterion) {
    const TAU: Complex64 = Complex64::new(0.0, 20.0);
    type Function = fn(f64) -> Complex64;
    let functions: [(&str, Function); 7] = [
        ("J_2.3(x + i)", |x| bessel::j(2.3, Complex64::new(x, 1.0))),
        ("H1_0(x + i)", |x| bessel::h1(0.0, Complex64::new(x, 1.0))),
        ("K_20i(x)", |x| complex_order::value(Kind::K, TAU, x)),
        ("conical", |x| legendre::conical(TAU.im, 0, x / 15.0).value.into()),
        ("2F1", |x| hypergeometric::hyp2f1(1.0 + TAU, 1.0 - 0.5 * TAU, 2.0, x / 41.0)),
        ("ln_gamma", |x| gamma::ln_gamma(Complex64::new(x, 1.0))),
        ("K and E", |x| elliptic::complete(x / 41.0).e.into()),
    ];
    for (name, function) in functions {
        criterion.bench_function(&format!("{name}, x = 1 to 40"), |bencher| {
            bencher.iter(|| (1..=40).map(|x| function(black_box(x.into()))).sum::<Complex64>());
        });
    }
}

criterion_group!(benches, vector_kernels, runs, single_values);
criterion_main!(benches);
