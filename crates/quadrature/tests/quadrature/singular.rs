//! Fixed rules for singular and nearly singular kernels, and graded panels.

use std::f64::consts::TAU;

use fastrand::Rng;
use quadrature::{
    Complex64, Error, InvalidInput, LegendrePanel, Rule, panels, periodic_log_weights,
};

#[test]
fn product_weights_on_beside_and_far_from_the_panel() -> Result<(), Error> {
    let mut rng = Rng::with_seed(1);
    let gauss = Rule::gauss_legendre(48)?;
    for n in (1..=64).cycle().take(3000) {
        let panel = LegendrePanel::new(n)?;
        let gap = 10_f64.powf(16.0 * rng.f64().sqrt() - 14.0);
        let z = match rng.u8(0..4) {
            0 => Complex64::from(2.0 * rng.f64() - 1.0),
            1 => Complex64::from(-1.0 - gap),
            2 => Complex64::new(2.0 * rng.f64() - 1.0, -gap),
            _ => 1.0 + gap * Complex64::cis(TAU * rng.f64()),
        };
        let power = n as i32 - 1;
        let f = |x: f64| x.powi(power);
        let (mut log, mut cauchy) = (vec![0.0; n], vec![Complex64::ZERO; n]);
        let mut square = cauchy.clone();
        panel.log_weights(z, &mut log)?;
        panel.cauchy_weights(z, &mut cauchy)?;
        panel.hypersingular_weights(z, &mut square)?;
        let values = || panel.rule().nodes().iter().map(|&x| f(x));

        // Near the panel, ∫ xᵏ/(x − z) recurs upwards; elsewhere plain panels converge.
        let moment = |k: i32| {
            if z.norm() > 1.01 {
                let breaks = panels::around(-1.0, 1.0, &[z], 1e-9, 2.0).unwrap();
                return gauss.composite(&breaks).unwrap().integrate(|x| x.powi(k) / (x - z));
            }
            let first = (z - 1.0).ln() - (z + 1.0).ln();
            let first = if z.im == 0.0 { first.re.into() } else { first };
            (1..=k).fold(first, |lower, k| z * lower + f64::from(2 * (k % 2)) / f64::from(k))
        };
        // The other two kernels follow by parts.
        let (sign, size) = (f(-1.0), n as f64);
        let ends = (z - 1.0).norm().ln() + sign * (z + 1.0).norm().ln();
        let want_log = (ends - moment(power + 1).re) / size;
        let want_square = (z - 1.0).inv() - sign / (z + 1.0) + (size - 1.0) * moment(power - 1);

        let got: f64 = log.iter().zip(values()).map(|(w, f)| w * f).sum();
        assert!((got - want_log).abs() < 3e-14, "{n} nodes, {z}: {got} for {want_log}");
        for (weights, want) in [(cauchy, moment(power)), (square, want_square)] {
            let got: Complex64 = weights.iter().zip(values()).map(|(w, f)| w * f).sum();
            let scale: f64 = weights.iter().map(|w| w.norm()).sum();
            let allowed = 3e-14 * size * scale;
            assert!((got - want).norm() < allowed, "{n} nodes, {z}: {got} for {want}");
        }
    }
    Ok(())
}

#[test]
fn only_the_logarithm_may_sit_at_an_end() -> Result<(), InvalidInput> {
    let (panel, mut weights) = (LegendrePanel::new(12)?, [0.0; 12]);
    for end in [-1.0, 1.0] {
        panel.log_weights(end.into(), &mut weights)?;
        let f = |x: f64| (0.5 - 0.5 * end * x).powi(11);
        let got: f64 = panel.rule().nodes().iter().zip(weights).map(|(&x, w)| w * f(x)).sum();
        assert!((got - (2_f64.ln() / 6.0 - 1.0 / 72.0)).abs() < 1e-15);
        assert!(panel.cauchy_weights(end.into(), &mut [Complex64::ZERO; 12]).is_err());
    }
    assert!(panel.log_weights(f64::NAN.into(), &mut weights).is_err());
    assert!(panel.log_weights(Complex64::I, &mut weights[1..]).is_err());
    Ok(())
}

#[test]
fn periodic_weights_give_the_harmonics_of_the_logarithm() -> Result<(), InvalidInput> {
    for n in (1..=40).chain([255, 256]) {
        let weights = periodic_log_weights(n)?;
        for m in 0..=n / 2 {
            let cosine = |j: usize| (TAU * (m * j % n) as f64 / n as f64).cos();
            let got: f64 = weights.iter().enumerate().map(|(j, w)| w * cosine(j)).sum();
            let want = if m == 0 { 0.0 } else { -TAU / m as f64 };
            assert!((got - want).abs() < 1e-14, "{n} nodes, harmonic {m}: {got}");
        }
    }
    Ok(())
}

#[test]
fn a_near_singularity_at_any_distance() -> Result<(), InvalidInput> {
    let mut rng = Rng::with_seed(2);
    let (sixteen, twelve) = (Rule::gauss_legendre(16)?, Rule::gauss_legendre(12)?);
    for _ in 0..500 {
        let (d, a) = (10_f64.powf(3.0 - 18.0 * rng.f64()), 1.0 - 3.0 * rng.f64());
        let b = a + 1.0;
        let want = (d * (b - a)).atan2(d * d + a * b);
        let breaks = panels::around(a, b, &[Complex64::new(0.0, d)], 1e-30, 1.0)?;
        for rule in [sixteen.nearly_singular(a, b, d)?, twelve.composite(&breaks)?] {
            let got = rule.integrate(|x| d / (x * x + d * d));
            assert!((got / want - 1.0).abs() < 1e-13, "{a}, {d}: {got} for {want}");
        }
    }
    Ok(())
}

#[test]
fn graded_panels_resolve_a_singular_end() -> Result<(), InvalidInput> {
    let gauss = Rule::gauss_legendre(16)?;
    for far in [-4.0, 4.0] {
        let graded = panels::graded(0.0, far, 0.3, 1e-32, 0.5)?;
        let around = panels::around(-4.0, 4.0, &[Complex64::ZERO], 1e-32, 0.5)?;
        for (breaks, want) in [(graded, 4.0), (around, 8.0)] {
            assert!(breaks.windows(2).all(|pair| pair[1] - pair[0] <= 0.5));
            let got = gauss.composite(&breaks)?.integrate(|x| x.abs().powf(-0.5));
            assert!((got / want - 1.0).abs() < 3e-15, "{got}");
        }
    }
    // Away from 0, grading stops where doubles do.
    assert!(panels::graded(1.0, 2.0, 0.5, 1e-300, 1.0)?.len() < 60);
    for bad in [0.0, -1.0, f64::NAN] {
        assert!(panels::uniform(0.0, bad, 1.0).is_err() && panels::uniform(0.0, 1.0, bad).is_err());
        assert!(panels::graded(0.0, 1.0, bad, 0.1, 1.0).is_err());
        assert!(panels::around(0.0, 1.0, &[], bad, 1.0).is_err());
        assert!(gauss.composite(&[0.0, bad]).is_err());
        assert!(gauss.nearly_singular(0.0, 1.0, bad).is_err());
    }
    assert!(panels::uniform(0.0, 1.0, 1e-12).is_err());
    Ok(())
}
