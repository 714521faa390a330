//! One ping of the workload's sea of 6.3 million wedges, and one exact wedge.

#![allow(missing_docs)] // Criterion's macros make public functions.

use std::hint::black_box;

use criterion::{Criterion, criterion_group, criterion_main};
use td_wedge::{
    Assemblage, Boundary, Cylindrical, Grid, Problem, Sampling, Sea, Surface, Tolerance, Track,
    Wedge,
};

fn ping(criterion: &mut Criterion) {
    let grid = Grid::new([251.3; 2], [1024; 2]).unwrap();
    let sea = Surface::sea(grid, Sea::new(5.434, 0.0, 1).unwrap());
    let sonar = Track::new([-8660.254, 0.0, -5000.0], [0.0; 3]).unwrap();
    let problem = Assemblage::new(sea, 1500.0, sonar, sonar).unwrap();
    let sampling = Sampling::new(5120.0, [13.18, 13.49]).unwrap();
    let tolerance = Tolerance::new(1e-4).unwrap();
    criterion.bench_function("td-wedge/ping", |bench| {
        bench.iter(|| black_box(&problem).impulse_response(0.0, &sampling, tolerance).unwrap());
    });
}

fn wedge(criterion: &mut Criterion) {
    let [source, receiver] =
        [(1.0, 0.7), (3.0, 4.0)].map(|(r, theta)| Cylindrical::new(r, theta, 0.0).unwrap());
    let problem =
        Problem::new(Wedge::new(4.7, Boundary::Rigid, 343.0).unwrap(), source, receiver).unwrap();
    criterion.bench_function("td-wedge/wedge", |bench| {
        bench.iter(|| black_box(&problem).solve(1000.0, Tolerance::default()).unwrap());
    });
}

criterion_group! { name = benches; config = Criterion::default().sample_size(10); targets = ping, wedge }
criterion_main!(benches);
