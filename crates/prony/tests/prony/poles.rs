//! The poles: closed forms, identities, and one method against another.

use std::f64::consts::{PI, TAU};

use fastrand::Rng;
use prony::{Complex64, Error, Layer, PoleMethod, PoleSearch, Potential, Solution, Tolerance};

fn layers(shells: &[(f64, f64)]) -> Vec<Layer> {
    shells.iter().map(|&(radius, q)| Layer::constant(radius, q).unwrap()).collect()
}

fn solve(potential: &Potential, search: PoleSearch, method: PoleMethod) -> Solution {
    potential.solve(&search.with_method(method).with_polish(false), Tolerance::default()).unwrap()
}

fn omegas(solution: &Solution) -> Vec<Complex64> {
    solution.poles().iter().map(|pole| pole.omega.value).collect()
}

#[track_caller]
fn assert_close(got: &[Complex64], want: &[Complex64], tolerance: f64) {
    let close = got.iter().zip(want).all(|(a, b)| (a - b).norm() <= tolerance * b.norm());
    assert!(close && got.len() == want.len() && !got.is_empty(), "{got:?}\n{want:?}");
}

/// Whether two lists are of the same poles, to within their errors.
fn agree(a: &Solution, b: &Solution) -> bool {
    a.poles().len() == b.poles().len()
        && a.poles().iter().all(|a| {
            let (a, mut others) = (a.omega, b.poles().iter().map(|b| b.omega));
            others.any(|b| (a.value - b.value).norm() <= 3.0 * (a.error + b.error))
        })
}

fn trials(default: u64) -> u64 {
    std::env::var("PRONY_TRIALS").map_or(default, |count| count.parse().unwrap())
}

#[test]
fn a_ball_obeys_its_closed_form_however_weak_or_strong() -> Result<(), Error> {
    // With β² = k² − q, the poles of l = 0 have exp(2iβ)·q = (k + β)².
    for (q, max_omega) in [(1e-9, 40.0), (0.54, 300.0), (-900.0, 30.0), (1e6, 1003.0)] {
        let ball = Potential::layered(&layers(&[(1.0, q)]))?;
        let solution = solve(&ball, PoleSearch::new(max_omega, 60.0)?, PoleMethod::Direct);
        assert!(solution.met_tolerance() && solution.poles().len() > 10, "{q}: {solution:?}");
        for pole in solution.poles() {
            let k = pole.omega.value;
            let beta = k * (1.0 - q / (k * k)).sqrt();
            let residual = 1.0 - (k + beta).powi(2) / (q * (2.0 * Complex64::I * beta).exp());
            let step = residual * beta / (2.0 * (Complex64::I * k - 1.0));
            assert!(step.norm() <= 3.0 * pole.omega.error, "{q}: {pole:?} is off by {step}");
        }
    }
    Ok(())
}

#[test]
fn a_narrow_resonance_has_the_width_of_its_tunnelling() -> Result<(), Error> {
    // Behind a wall of thickness d, with κ² = q − k²: γ = 4k²κ²·exp(−2κd)/(q²·(a + 1/κ)).
    for q in [1e3, 1e4, 1e5] {
        let trap = Potential::layered(&layers(&[(1.0, q), (0.6, 0.0)]))?;
        let solution = trap.solve(&PoleSearch::new(12.0, 1.0)?, Tolerance::default())?;
        assert_eq!(solution.poles().len(), 2);
        for pole in solution.poles() {
            let (k, decay) = (pole.omega.value.re, pole.decay_rate());
            let kappa = (q - k * k).sqrt();
            let want = (2.0 * k * kappa / q).powi(2) * (-0.8 * kappa).exp() / (0.6 + 1.0 / kappa);
            assert!((decay / want - 1.0).abs() < 1e-6, "{q}: {decay:e}, not {want:e}");
        }
    }
    Ok(())
}

#[test]
fn scaling_and_splitting_change_only_what_they_must() -> Result<(), Error> {
    let shell = Potential::layered(&layers(&[(0.3, 10.0), (0.2, 0.0)]))?;
    let split = layers(&[(900.0, 0.0), (300.0, 1e-5), (250.0, 1e-5), (200.0, 0.0), (1.0, 0.0)]);
    let split = Potential::layered(&split)?.with_sound_speed(1000.0)?;
    let search = PoleSearch::new(67.0, 20.0)?.with_angular_momentum(3)?;
    for method in [PoleMethod::TimeDomain, PoleMethod::Direct] {
        let [a, b] = [&shell, &split].map(|potential| omegas(&solve(potential, search, method)));
        assert_close(&a, &b, 1e-9);
    }
    Ok(())
}

#[test]
fn no_potential_has_no_poles() -> Result<(), Error> {
    let nothing = Potential::layered(&layers(&[(1.0, 0.0)]))?;
    let solution = nothing.solve(&PoleSearch::new(50.0, 50.0)?, Tolerance::default())?;
    assert!(solution.poles().is_empty() && solution.met_tolerance());
    Ok(())
}

#[test]
fn a_vanishing_modulation_gives_the_static_poles_folded() -> Result<(), Error> {
    let ball = Layer::constant(0.3, 6.0)?;
    let still = Potential::layered(std::slice::from_ref(&ball))?;
    let unfolded = omegas(&solve(&still, PoleSearch::new(500.0, 12.2)?, PoleMethod::Direct));
    // Over the slow period the last pole fades by 1e-111.
    for (nu, amplitude) in [(10.0 * PI, 0.0), (10.0 * PI, 1e-7), (0.3, 1e-7)] {
        let fold = |k: &Complex64| Complex64::new((k.re - nu * (k.re / nu).round()).abs(), k.im);
        let want: Vec<_> = unfolded.iter().map(fold).collect();
        let pumped = Potential::periodic(&[ball.clone().with_modulation(amplitude, 0.0)?], nu)?;
        for method in [PoleMethod::TimeDomain, PoleMethod::Direct].into_iter().take(if nu > 2.0 {
            2
        } else {
            1
        }) {
            assert_close(&omegas(&solve(&pumped, PoleSearch::floquet(12.2)?, method)), &want, 1e-9);
        }
    }
    Ok(())
}

#[test]
fn only_differences_of_phase_matter() -> Result<(), Error> {
    let poles = |outer: f64, inner: f64| {
        let wall = Layer::constant(1.0, 30.0)?.with_modulation(3.0, outer)?;
        let cavity = Layer::constant(0.75, 0.0)?.with_modulation(4.0, inner)?;
        let pumped = Potential::periodic(&[wall, cavity], 6.6)?;
        Ok::<_, Error>(omegas(&solve(&pumped, PoleSearch::floquet(0.8)?, PoleMethod::TimeDomain)))
    };
    let first = poles(0.0, 1.0)?;
    assert_close(&poles(2.0, 3.0)?, &first, 1e-10);
    assert!((poles(0.0, 2.0)?[0] - first[0]).norm() > 1e-4);
    Ok(())
}

fn random_layers(random: &mut Rng, strength: f64, modulation: f64) -> Vec<Layer> {
    let mut radius = 1.0;
    let mut layer = |_| {
        let terms = if random.u8(..4) == 0 { random.usize(2..6) } else { 1 };
        let q: Vec<f64> = (0..terms).map(|_| strength * (1.5 * random.f64() - 0.5)).collect();
        let layer = Layer::polynomial(radius, &q).unwrap();
        radius *= [0.999, 0.05, 0.4, 0.6, 0.7, 0.8, 0.9][random.usize(..7)];
        layer.with_modulation(modulation * random.f64(), TAU * random.f64()).unwrap()
    };
    (0..1 + strength.to_bits() % 4).map(&mut layer).collect()
}

#[test]
fn static_poles_are_the_same_in_time_and_in_frequency() -> Result<(), Error> {
    for seed in 0..trials(24) {
        let mut random = Rng::with_seed(seed);
        let strength = 10_f64.powf(5.0 * random.f64() - 2.0);
        let potential = if random.u8(..4) == 0 {
            let count = random.u32(1..12);
            let radii: Vec<f64> = (0..=count).map(|j| f64::from(j) / f64::from(count)).collect();
            let values: Vec<f64> = radii.iter().map(|_| strength * (random.f64() - 0.3)).collect();
            Potential::profile(&radii, &values)?
        } else {
            Potential::layered(&random_layers(&mut random, strength, 0.0))?
        };
        let l = [0, 0, 1, 2, 3, 5, 8, 13, 20][random.usize(..9)];
        let search = PoleSearch::new(5.0 + 45.0 * random.f64(), 1.0 + 7.0 * random.f64())?
            .with_angular_momentum(l)?;
        let [time, direct] =
            [PoleMethod::TimeDomain, PoleMethod::Direct].map(|m| solve(&potential, search, m));
        let close = time.poles().iter().all(|p| p.omega.error < 1e-5 * p.omega.value.norm());
        let right = direct.met_tolerance() && time.is_complete() && close && agree(&time, &direct);
        assert!(right, "seed {seed}: {potential:?} {search:?}\n{time:?}\n{direct:?}");
    }
    Ok(())
}

#[test]
fn floquet_poles_are_the_same_in_time_and_in_frequency() -> Result<(), Error> {
    for seed in 0..trials(24) / 4 {
        let mut random = Rng::with_seed(seed);
        let strength = 10_f64.powf(2.3 * random.f64() - 0.5);
        let nu = 10_f64.powf(1.8 * random.f64());
        let potential =
            Potential::periodic(&random_layers(&mut random, strength, 0.5 * strength), nu)?;
        let depth = 0.5 * ((300.0 + 900.0 * random.f64()) / strength).ln();
        let search = PoleSearch::floquet(depth)?.with_angular_momentum(random.usize(..4))?;

        let [time, direct] =
            [PoleMethod::TimeDomain, PoleMethod::Direct].map(|m| solve(&potential, search, m));
        let right = direct.met_tolerance() && time.is_complete() && agree(&time, &direct);
        assert!(right, "seed {seed}: {potential:?} {search:?}\n{time:?}\n{direct:?}");
    }
    Ok(())
}

#[test]
fn bad_potentials_and_windows_are_refused() -> Result<(), Error> {
    for bad in [0.0, -1.0, f64::NAN, f64::INFINITY, 1e200] {
        assert!(Layer::constant(bad, 1.0).is_err());
        assert!(Potential::profile(&[0.0, bad], &[1.0, 1.0]).is_err());
        assert!(Potential::layered(&layers(&[(1.0, 1.0)]))?.with_sound_speed(bad).is_err());
    }
    assert!(Potential::layered(&layers(&[(0.2, 1.0), (0.3, 1.0)])).is_err());
    assert!(Potential::layered(&layers(&[(1.0, 1e300)])).is_err());
    assert!(Potential::layered(&[]).is_err() && PoleSearch::new(1.0, f64::NAN).is_err());
    let ball = Layer::constant(1.0, 1.0)?;
    let still = Potential::layered(std::slice::from_ref(&ball))?;
    for search in
        [PoleSearch::new(1e9, 1.0)?, PoleSearch::new(1.0, 1e9)?, PoleSearch::floquet(1.0)?]
    {
        assert!(still.check(&search).is_err());
    }
    let pumped = [ball.with_modulation(0.1, 0.0)?];
    assert!(Potential::layered(&pumped).is_err());
    assert!(Potential::periodic(&pumped, 3.0)?.check(&PoleSearch::floquet(30.0)?).is_err());
    Ok(())
}
