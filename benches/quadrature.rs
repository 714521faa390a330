//! Times the rules, the integrators and the search for zeros.

use std::hint::black_box;

use criterion::Criterion;
use quadrature::{Complex64, Error, Integrator, LegendrePanel, Rectangle, Rule, ZeroSearch};

fn main() -> Result<(), Error> {
    let mut criterion = Criterion::default().configure_from_args();
    for nodes in [16, 10_000] {
        criterion.bench_function(&format!("gauss_legendre/{nodes}"), |bencher| {
            bencher.iter(|| Rule::gauss_legendre(black_box(nodes)));
        });
    }
    criterion.bench_function("gauss_jacobi/100", |bencher| {
        bencher.iter(|| Rule::gauss_jacobi(black_box(100), -0.9, 0.3));
    });

    let (panel, mut weights) = (LegendrePanel::new(16)?, [0.0; 16]);
    criterion.bench_function("log_weights/16", |bencher| {
        bencher.iter(|| {
            panel.log_weights(black_box(Complex64::new(0.3, 0.01)), black_box(&mut weights))
        });
    });

    let integrator = Integrator::default();
    criterion.bench_function("gauss_kronrod/wave", |bencher| {
        bencher.iter(|| integrator.gauss_kronrod(black_box(&[0.0, 100.0]), Complex64::cis));
    });
    criterion.bench_function("tanh_sinh/logarithm", |bencher| {
        bencher.iter(|| integrator.tanh_sinh(black_box(&[0.0, 1.0]), f64::ln));
    });

    let search = ZeroSearch::new(Rectangle::new([1.0, 315.0], [-1.0, 1.0])?);
    criterion.bench_function("zeros/100", |bencher| {
        bencher.iter(|| black_box(search).find(Complex64::sin));
    });
    criterion.final_summary();
    Ok(())
}
