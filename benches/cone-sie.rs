//! The problem of `fixtures/workloads/cone-sie.toml`, on one thread.
#![allow(missing_docs)]

use cone_sie::{Boundary, Cone, Error, Fluid, Problem, Source, Tolerance};
use criterion::{Criterion, criterion_group, criterion_main};

fn maps() -> Result<f64, Error> {
    let sediment = Boundary::Fluid(Fluid::new(1800.0, 1000.0)?);
    let cone = Cone::new(Fluid::new(1000.0, 1500.0)?, 30f64.to_radians(), sediment)?;
    let problem = Problem::new(cone, Source::ring(1.0, 102.5f64.to_radians())?)?;
    let radii: Vec<f64> = (1..=12).map(|n| 0.2 * f64::from(n)).collect();
    let angles: Vec<f64> = (0..=36).map(|n| f64::from(5 * n).to_radians()).collect();
    let mut sum = 0.0;
    for frequency in (2..=16).map(|n| f64::from(250 * n)) {
        let solution = problem.solve(frequency, &radii, &angles, Tolerance::new(1e-6)?)?;
        sum += solution.pressure(0, 0)?.value.re;
    }
    Ok(sum)
}

fn workload(criterion: &mut Criterion) {
    let _ = rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global();
    criterion.bench_function("a slow cone's field at 15 frequencies", |bencher| {
        bencher.iter(|| maps().expect("the workload is valid"));
    });
}

criterion_group!(benches, workload);
criterion_main!(benches);
