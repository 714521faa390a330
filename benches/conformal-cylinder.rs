//! The problem of `fixtures/workloads/conformal-cylinder.toml`, on one thread.
#![allow(missing_docs)]

use conformal_cylinder::{Boundary, Complex64, Error, Fluid, Problem, Shape, Tolerance};
use criterion::{Criterion, criterion_group, criterion_main};

fn sweep() -> Result<Complex64, Error> {
    let clover = Shape::laurent(&[0.01, 0.0, 0.0, -0.002, 0.0, 0.0, -0.0005].map(Complex64::from))?;
    let problem = Problem::new(Fluid::new(1000.0, 1500.0)?, clover, Boundary::Soft)?;
    let incidences: Vec<f64> = (0..60).map(|degrees| f64::from(degrees).to_radians()).collect();
    let mut sum = Complex64::ZERO;
    for step in 1..=200 {
        let solution = problem.solve(5e3 * f64::from(step), &incidences, Tolerance::default())?;
        sum += (0..60).map(|wave| solution.backscatter(wave).value).sum::<Complex64>();
    }
    Ok(sum)
}

fn workload(criterion: &mut Criterion) {
    let _ = rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global();
    criterion.benchmark_group("soft clover").sample_size(10).bench_function(
        "200 frequencies",
        |bencher| {
            bencher.iter(|| sweep().expect("the workload is valid"));
        },
    );
}

criterion_group!(benches, workload);
criterion_main!(benches);
