//! The fit of the workload's 150 modes, and the poles of the paper's ball by each method.

#![allow(missing_docs)] // Criterion's macros make public functions.

use std::hint::black_box;

use criterion::{Criterion, criterion_group, criterion_main};
use prony::{FitOptions, Layer, PoleMethod, PoleSearch, Potential, Signal, Tolerance};

fn fit(criterion: &mut Criterion) {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/workloads/prony.signal.wav");
    let sound = hound::WavReader::open(path).unwrap();
    let rate = sound.spec().sample_rate.into();
    let samples: Vec<f64> =
        sound.into_samples::<i16>().map(|sample| f64::from(sample.unwrap()) / 32768.0).collect();
    let signal = Signal::real(&samples, rate).unwrap();
    let options = FitOptions::default().with_band(20.0, 6200.0).unwrap();
    assert_eq!(signal.fit(&options).unwrap().modes().len(), 150);
    criterion.bench_function("prony/fit", |bench| bench.iter(|| black_box(&signal).fit(&options)));
}

fn poles(criterion: &mut Criterion) {
    let ball = Potential::layered(&[Layer::constant(0.3, 6.0).unwrap()]).unwrap();
    for (name, method) in [("time-domain", PoleMethod::TimeDomain), ("direct", PoleMethod::Direct)]
    {
        let search = PoleSearch::new(130.0, 20.0).unwrap().with_method(method);
        criterion.bench_function(&format!("prony/{name}"), |bench| {
            bench.iter(|| black_box(&ball).solve(&search, Tolerance::default()));
        });
    }
}

criterion_group! { name = benches; config = Criterion::default().sample_size(10); targets = fit, poles }
criterion_main!(benches);
