//! The problem of `fixtures/workloads/low-frequency.toml`, on one thread.
#![allow(missing_docs)]

use criterion::{Criterion, criterion_group, criterion_main};
use low_frequency::{Boundary, Error, Problem, Shape, Tolerance};

fn pattern() -> Result<f64, Error> {
    let problem = Problem::new(Shape::ellipsoid([1.0, 0.7, 0.5])?, Boundary::Rigid, 10)?;
    let solution = problem.with_direction([1.0, 2.0, 2.0])?.solve(Tolerance::default())?;
    let mut sum = 0.0;
    for step in 0..19 * 36 {
        let [theta, phi] = [step / 36, step % 36].map(|tens| f64::from(10 * tens).to_radians());
        let towards = [theta.sin() * phi.cos(), theta.sin() * phi.sin(), theta.cos()];
        sum += solution.far_field(towards)?.coefficients()[10].value;
    }
    Ok(sum)
}

fn workload(criterion: &mut Criterion) {
    let _ = rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global();
    criterion.bench_function("rigid ellipsoid to order 10", |bencher| {
        bencher.iter(|| pattern().expect("the workload is valid"));
    });
}

criterion_group!(benches, workload);
criterion_main!(benches);
