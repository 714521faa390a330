//! The problems of `fixtures/workloads/multilayer-sphere*.toml`, on one thread.
#![allow(missing_docs)]

use std::f64::consts::PI;

use criterion::{Criterion, criterion_group, criterion_main};
use multilayer_sphere::{Error, Fluid, Layer, Problem, Solid};

fn calibration_sphere() -> Result<Problem, Error> {
    let ball = Layer::solid(0.01905, Solid::new(14900.0, 6853.0, 4171.0)?)?;
    Problem::new(Fluid::new(1026.8, 1477.3)?, [ball])
}

fn three_shells() -> Result<Problem, Error> {
    let (water, air) = (Fluid::new(1000.0, 1500.0)?, Fluid::new(1.2, 340.0)?);
    let steel = Solid::from_moduli(7850.0, 210e9, 0.3)?;
    let mut layers = Vec::new();
    for (outer, inner, filling) in [(5.0, 4.992, water), (3.0, 2.98, air), (1.0, 0.95, air)] {
        layers.extend([Layer::solid(outer, steel)?, Layer::fluid(inner, filling)?]);
    }
    Problem::new(water, layers)
}

fn sweeps(criterion: &mut Criterion) {
    let _ = rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global();
    let workloads = [
        ("calibration sphere", calibration_sphere(), 12e3, 500.0, 777),
        ("three shells", three_shells(), 10.0, 10.0, 1000),
    ];
    for (name, problem, first, step, count) in workloads {
        let problem = problem.expect("the workload is valid");
        let frequencies: Vec<f64> = (0..count).map(|n| first + step * f64::from(n)).collect();
        criterion.bench_function(name, |bencher| {
            bencher.iter(|| problem.far_field_sweep(&frequencies, PI).expect("in range"));
        });
    }
}

criterion_group!(benches, sweeps);
criterion_main!(benches);
