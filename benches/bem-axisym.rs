//! The workload's rigid spheroid, and the paper's two spheres by each method.

#![allow(missing_docs)] // Criterion's macros make public functions.

use std::f64::consts::TAU;
use std::hint::black_box;

use bem_axisym::{Body, Boundary, Fluid, Method, Output, Problem, Shape, Source, Tolerance};
use criterion::{Criterion, criterion_group, criterion_main};

fn spheroid(criterion: &mut Criterion) {
    let body = Body::new(Shape::spheroid(0.07, 0.01).unwrap(), Boundary::Rigid).unwrap();
    let problem = Problem::new(Fluid::new(1026.8, 1477.3).unwrap(), vec![body]).unwrap();
    let plane = |step: u8| Source::plane(f64::from(2 * step).to_radians()).unwrap();
    let sources: Vec<Source> = (0..=45).map(plane).collect();
    criterion.bench_function("bem-axisym/spheroid", |bench| {
        bench.iter(|| {
            problem
                .solve(black_box(38e3), &sources, &Output::Backscatter, Tolerance::default())
                .unwrap()
        });
    });
}

fn two_spheres(criterion: &mut Criterion) {
    let sphere = |z| {
        Body::new(Shape::sphere(1.0)?.shifted(z)?, Boundary::Rigid)?
            .with_normal_velocity(1.0.into())
    };
    let bodies = vec![sphere(-1.5).unwrap(), sphere(1.5).unwrap()];
    let output = Output::Field(vec![[2.0, 0.0, -1.5]]);
    for (name, method) in [("bem", Method::Bem), ("multipole", Method::Multipole)] {
        let problem = Problem::new(Fluid::new(1.0, TAU).unwrap(), bodies.clone()).unwrap();
        let problem = problem.with_method(method).unwrap();
        criterion.bench_function(&format!("bem-axisym/two-spheres/{name}"), |bench| {
            bench.iter(|| {
                problem
                    .solve(black_box(20.0), &[Source::NONE], &output, Tolerance::default())
                    .unwrap()
            });
        });
    }
}

criterion_group! { name = benches; config = Criterion::default().sample_size(10); targets = spheroid, two_spheres }
criterion_main!(benches);
