//! The fit, on signals made from known modes.

use std::f64::consts::{PI, TAU};

use fastrand::Rng;
use prony::{Complex64, Error, Fit, FitMethod, FitOptions, Signal};

/// Frequency, decay rate, amplitude and phase, at one sample a second.
type Truth = [f64; 4];

fn gaussian(random: &mut Rng) -> f64 {
    (-2.0 * (1.0 - random.f64()).ln()).sqrt() * (TAU * random.f64()).cos()
}

fn samples(modes: &[Truth], len: usize, noise: f64, random: &mut Rng) -> Vec<Complex64> {
    let term = |&[f, decay, size, phase]: &Truth, t: f64| {
        Complex64::from_polar(size * (-decay * t).exp(), phase - TAU * f * t)
    };
    let sample = |n: usize| {
        let hiss = noise * Complex64::new(gaussian(random), gaussian(random));
        hiss + modes.iter().map(|mode| term(mode, n as f64)).sum::<Complex64>()
    };
    (0..len).map(sample).collect()
}

fn signal(samples: &[Complex64], real: bool) -> Signal {
    let parts: Vec<f64> = samples.iter().map(|sample| sample.re).collect();
    if real { Signal::real(&parts, 1.0) } else { Signal::complex(samples, 1.0) }.unwrap()
}

fn fit(samples: &[Complex64], real: bool) -> Fit {
    signal(samples, real).fit(&FitOptions::default()).unwrap()
}

/// Whether the fit holds these modes and no other, each within six of its own deviations.
fn holds(fit: &Fit, modes: &[Truth]) -> bool {
    let near =
        |got: prony::Estimate<f64>, want: f64| (got.value - want).abs() <= 6.0 * got.error + 1e-14;
    fit.met_tolerance()
        && fit.modes().len() == modes.len()
        && (fit.modes().iter().zip(modes))
            .all(|(got, want)| near(got.frequency, want[0]) && near(got.decay_rate, want[1]))
}

/// Modes at least a line's width apart, each far above noise of 1e-3.
fn random_modes(random: &mut Rng, len: usize, real: bool) -> Vec<Truth> {
    let count = random.usize(1..=(len / 16).min(25));
    let (low, span) = if real { (0.0, 0.5) } else { (-0.5, 1.0) };
    let slot = span / count as f64;
    let mode = |j: usize| {
        let frequency = low + slot * (j as f64 + 0.2 + 0.6 * random.f64());
        let decay = match random.u8(..10) {
            0 => 0.0,
            1 => -2.0 * random.f64() / len as f64,
            _ => (slot.min(0.2) * len as f64).powf(random.f64()) / len as f64,
        };
        [frequency, decay, 10_f64.powf(-random.f64()), PI * (2.0 * random.f64() - 1.0)]
    };
    (0..count).map(mode).collect()
}

#[test]
fn random_signals_give_their_modes_and_no_other() {
    let trials = std::env::var("PRONY_TRIALS").map_or(40, |count| count.parse().unwrap());
    let mut failed = Vec::new();
    for seed in 0..trials {
        let mut random = Rng::with_seed(seed);
        let (len, real) = ((32.0 * 200_f64.powf(random.f64())) as usize, random.bool());
        let noise = [0.0, 1e-9, 1e-6, 1e-3][random.usize(..4)];
        let modes = random_modes(&mut random, len, real);
        let got = fit(&samples(&modes, len, noise, &mut random), real);
        if !holds(&got, &modes) {
            failed.push((seed, len, real, noise, modes.len(), got.modes().len()));
        }
    }
    assert!(failed.is_empty(), "(seed, samples, real, noise, modes, found): {failed:?}");
}

#[test]
fn noise_and_silence_have_no_modes() {
    let mut random = Rng::with_seed(1);
    for len in [8, 9, 30, 200, 601, 5000] {
        for real in [true, false] {
            for noise in [0.0, 2.0] {
                let got = fit(&samples(&[], len, noise, &mut random), real);
                assert!(holds(&got, &[]), "{len} samples: {got:?}");
                assert!(len < 600 || (got.noise_level() - noise).abs() <= 0.1 * noise);
            }
        }
    }
}

#[test]
fn the_rounded_phases_of_a_long_clean_record_are_no_modes() {
    let mut random = Rng::with_seed(1);
    let mode = |j| [0.05 * (f64::from(j) + 0.8 * random.f64()) - 0.49, 0.0, 1.0, 0.0];
    let modes: Vec<Truth> = (0..3).map(mode).collect();
    let got = fit(&samples(&modes, 100_000, 0.0, &mut random), false);
    assert!(holds(&got, &modes), "{} modes", got.modes().len());
}

#[test]
fn the_shortest_records_show_their_mode_in_noise() {
    let mode = [0.15, 0.02, 1.0, 0.6];
    for (len, noise) in [(8, 1e-8), (9, 1e-4), (10, 1e-12), (11, 1e-3)] {
        let got = fit(&samples(&[mode], len, noise, &mut Rng::with_seed(1)), true);
        let [found] = got.modes() else { panic!("{len} samples give {:?}", got.modes()) };
        assert!((found.frequency.value - mode[0]).abs() < noise, "{found:?}");
    }
}

#[test]
fn coloured_noise_is_reported_and_widens_the_errors() {
    // Each sample of the noise is the sum of `memory` white ones, which gathers it at low frequencies.
    for (memory, real) in [(3, true), (3, false), (10, true)] {
        let mut random = Rng::with_seed(memory as u64);
        let (mode, len) = ([0.01, 1e-3, 1.0, 0.3], 2000);
        let white = samples(&[], len + memory, 1e-3, &mut random);
        let mut noisy = samples(&[mode], len, 0.0, &mut random);
        for (sample, window) in noisy.iter_mut().zip(white.windows(memory)) {
            *sample += window.iter().sum::<Complex64>();
        }
        let got = fit(&noisy, real);
        assert!(!got.met_tolerance(), "{memory} samples of memory pass for white");
        // At so low a frequency the noise is as strong as white noise of `memory` times the size.
        let like = fit(&samples(&[mode], len, 1e-3 * memory as f64, &mut random), real);
        let strongest = got.modes().iter().find(|mode| (mode.amplitude.value - 1.0).abs() < 0.1);
        let ratio = strongest.unwrap().frequency.error / like.modes()[0].frequency.error;
        assert!((0.7..1.5).contains(&ratio), "{ratio} with {memory} samples of memory");
    }
}

const THREE: [Truth; 3] = [[0.05, 0.01, 1.0, 0.3], [0.11, 0.03, 0.5, -2.0], [0.37, 0.0, 0.1, 1.0]];

#[test]
fn a_later_start_and_conjugation_change_only_what_they_must() {
    let whole = samples(&THREE, 150, 0.0, &mut Rng::with_seed(1));
    let later = fit(&whole[20..], false);
    assert!(holds(&later, &THREE));
    let conjugates: Vec<_> = whole.iter().map(Complex64::conj).collect();
    let mirrored = fit(&conjugates, false);
    for ((late, mirror), want) in later.modes().iter().zip(mirrored.modes().iter().rev()).zip(THREE)
    {
        assert!((late.amplitude.value - want[2] * (-20.0 * want[1]).exp()).abs() < 1e-12);
        assert!((mirror.frequency.value + want[0]).abs() < 1e-14);
        assert!((mirror.phase.value + want[3]).abs() < 1e-11);
    }
}

#[test]
fn an_offset_and_an_alternation_are_single_rows() {
    let modes = [[0.0, 0.0, 0.7, PI], [0.0, 0.05, 1.0, 0.0], THREE[1], [0.5, 0.02, 0.3, 0.0]];
    for noise in [0.0, 1e-4] {
        let got = fit(&samples(&modes, 300, noise, &mut Rng::with_seed(2)), true);
        assert!(holds(&got, &modes), "{got:?}");
        assert_eq!([got.modes()[0].phase.value, got.modes()[1].phase.value], [PI, 0.0]);
    }
}

#[test]
fn a_band_lists_its_modes_unbiased_by_the_others() -> Result<(), Error> {
    let signal = signal(&samples(&THREE, 150, 0.0, &mut Rng::with_seed(1)), true);
    assert!(holds(&signal.fit(&FitOptions::default().with_band(0.1, 0.2)?)?, &THREE[1..2]));
    Ok(())
}

#[test]
fn the_papers_method_keeps_the_roots_that_repeat() -> Result<(), Error> {
    for (real, noise) in [(true, 0.0), (false, 0.0), (true, 1e-7), (false, 1e-7)] {
        let signal = signal(&samples(&THREE, 80, noise, &mut Rng::with_seed(3)), real);
        let got = signal.fit(&FitOptions::default().with_method(FitMethod::SvdProny))?;
        assert!(holds(&got, &THREE), "{got:?}");
    }
    Ok(())
}

#[test]
fn bad_signals_are_refused() {
    assert!(matches!(Signal::real(&[1.0; 7], 1.0), Err(Error::SampleCount { count: 7, .. })));
    let mut values = [1.0; 20];
    for rate in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(Signal::real(&values, rate), Err(Error::Invalid(_))));
    }
    values[12] = f64::NAN;
    assert!(matches!(Signal::real(&values, 1.0), Err(Error::SampleNotFinite { index: 12, .. })));
}
