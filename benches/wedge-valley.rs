//! The workload: a valley at the crest of a 60° slope under P waves, at 16 frequencies.

#![allow(missing_docs)] // Criterion's macros make public functions.

use std::hint::black_box;

use criterion::{Criterion, criterion_group, criterion_main};
use wedge_valley::{Problem, Solid, Survey, Tolerance, Wave};

fn sweep(criterion: &mut Criterion) {
    let solid = |speed: f64| Solid::new(1800.0, speed * 3_f64.sqrt(), speed).unwrap();
    let ground = Problem::new(solid(400.0), 60_f64.to_radians()).unwrap();
    let problem = ground.with_valley(100.0, solid(200.0)).unwrap();
    let tolerance = Tolerance::new(1e-6).unwrap();
    for (name, wave) in [("wedge-valley/P", Wave::P), ("wedge-valley/SH", Wave::Sh)] {
        let incidences = [0.0, 15.0, 30.0, 45.0, 60.0].map(f64::to_radians);
        let positions = (-40..=40).map(|step| 6.0 * f64::from(step));
        let survey = Survey::new(wave, incidences, positions).unwrap();
        let solve = |step| black_box(&problem).solve(0.25 * f64::from(step), &survey, tolerance);
        criterion.bench_function(name, |bench| {
            bench.iter(|| assert!((1..=16).all(|step| solve(step).unwrap().met_tolerance())));
        });
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10);
    targets = sweep
}
criterion_main!(benches);
