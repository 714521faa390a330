//! The workload's 344 geometries at 1e-4, and one of them at 1e-10.

#![allow(missing_docs)] // Criterion's macros make public functions.

use std::hint::black_box;

use criterion::{Criterion, criterion_group, criterion_main};
use wedge_sie::{Problem, Solid, Solution, Source, Tolerance, Wedge};

fn aluminium_on_steel(base: u32, top: u32, tolerance: f64) -> Solution {
    let wedge = |degrees: u32, density, modulus, ratio| {
        let solid = Solid::from_moduli(density, modulus, ratio).unwrap();
        Wedge::new(f64::from(degrees).to_radians(), solid).unwrap()
    };
    let (steel, aluminium) = (wedge(base, 7850.0, 207e9, 0.294), wedge(top, 2700.0, 70e9, 0.296));
    let problem = Problem::bonded(steel, aluminium).unwrap();
    problem.solve(Source::Rayleigh, Tolerance::new(tolerance).unwrap()).unwrap()
}

fn coefficients(criterion: &mut Criterion) {
    criterion.bench_function("wedge-sie/workload", |bench| {
        bench.iter(|| {
            for base in [140, 160, 180, 200] {
                for top in 65..=150 {
                    assert!(aluminium_on_steel(black_box(base), top, 1e-4).met_tolerance());
                }
            }
        });
    });
    criterion.bench_function("wedge-sie/ten-digits", |bench| {
        bench.iter(|| aluminium_on_steel(black_box(180), 90, 1e-10));
    });
}

criterion_group! { name = benches; config = Criterion::default().sample_size(10); targets = coefficients }
criterion_main!(benches);
