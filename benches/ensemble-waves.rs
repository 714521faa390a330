//! The workload's 147 roots, and one reflection coefficient of the strong scatterers at ka = 1.2.

#![allow(missing_docs)] // Criterion's macros make public functions.

use std::hint::black_box;

use criterion::{Criterion, criterion_group, criterion_main};
use ensemble_waves::{Fluid, Problem, Species, Tolerance};

fn strong() -> Problem {
    let species = Species::fluid(0.001, 0.2, Fluid::new(500.0, 750.0).unwrap()).unwrap();
    Problem::circles(Fluid::new(1000.0, 1500.0).unwrap(), [species]).unwrap()
}

fn wavenumbers(criterion: &mut Criterion) {
    let problem = strong().with_order(4).unwrap();
    let count = |step: u32| {
        let frequency = 72e3 + 24e3 * f64::from(step);
        black_box(&problem)
            .wavenumbers(frequency, 3000.0, Tolerance::default())
            .unwrap()
            .values()
            .len()
    };
    criterion.bench_function("ensemble-waves/wavenumbers", |bench| {
        bench.iter(|| assert_eq!((0..10).map(count).sum::<usize>(), 147));
    });
}

fn reflection(criterion: &mut Criterion) {
    let problem = strong();
    criterion.bench_function("ensemble-waves/reflection", |bench| {
        bench.iter(|| black_box(&problem).solve(286_479.0, 0.4, Tolerance::default()));
    });
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10);
    targets = wavenumbers, reflection
}
criterion_main!(benches);
