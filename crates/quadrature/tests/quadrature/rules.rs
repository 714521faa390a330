//! The exact moments of every rule.

use fastrand::Rng;
use quadrature::{InvalidInput, Rule};

/// Σ w·f(x), compensated, so that the sum's own rounding does not hide the rule's.
fn sum(rule: &Rule, f: impl Fn(f64) -> f64) -> f64 {
    let (mut total, mut lost) = (0.0, 0.0);
    for (x, weight) in rule.iter() {
        let term = weight * f(x) - lost;
        let next = total + term;
        (total, lost) = (next, (next - total) - term);
    }
    total
}

/// A node's rounding error is amplified by the `degree`.
#[track_caller]
fn check_moment(got: f64, want: f64, degree: usize) {
    let allowed = (8.0 + 1.5 * degree as f64) * f64::EPSILON * want.abs();
    assert!((got - want).abs() <= allowed, "degree {degree}: got {got:e}, want {want:e}");
}

#[test]
fn legendre_moments_across_every_switch() -> Result<(), InvalidInput> {
    for n in (1..=300).chain([1000, 9999, 10_000, 100_001, 2_000_000]) {
        let rule = Rule::gauss_legendre(n)?;
        assert!(rule.nodes().is_sorted_by(|a, b| a < b) && rule.nodes().len() == n);
        for degree in [0, 2, 10, n / 2 * 2, 2 * n - 2].into_iter().filter(|&degree| degree < 2 * n)
        {
            let moment = sum(&rule, |x| x.powf(degree as f64));
            check_moment(moment, 2.0 / (degree as f64 + 1.0), degree);
        }
    }
    assert!(Rule::gauss_legendre(0).is_err() && Rule::gauss_legendre(usize::MAX).is_err());
    Ok(())
}

#[test]
fn jacobi_moments() -> Result<(), InvalidInput> {
    let mut rng = Rng::with_seed(1);
    let mut exponent = || match rng.u8(0..4) {
        0 => -1.0 + 10_f64.powf(-12.0 * rng.f64()),
        1 => [-0.9, -0.5, 0.0, 0.5][rng.usize(0..4)],
        2 => 3.0 * rng.f64() - 1.0,
        _ => 80.0 * rng.f64(),
    };
    for n in (1..=60).cycle().take(900).chain([250, 1001]) {
        let (alpha, beta) = (exponent(), exponent());
        let rule = Rule::gauss_jacobi(n, alpha, beta)?;
        assert!(rule.nodes().is_sorted_by(|a, b| a < b) && rule.nodes().len() == n);
        // The moments of (1 + x)/2 are ratios of beta functions.
        let (mass, mut want) = (sum(&rule, |_| 1.0), 1.0);
        for degree in 1..(2 * n).min(200) {
            let k = degree as f64;
            want *= (beta + k) / ((alpha + 1.0) + (beta + k));
            let got = sum(&rule, |x| (0.5 + 0.5 * x).powi(degree as i32)) / mass;
            let slope = k * sum(&rule, |x| (0.5 + 0.5 * x).powi(degree as i32 - 1)) / mass;
            let allowed = f64::EPSILON * (8.0 * want + 2.0 * slope);
            assert!((got - want).abs() <= allowed, "{n}, {alpha}, {beta}: {got} for {want}");
        }
    }
    Ok(())
}

#[test]
fn nodes_and_end_weights_are_accurate_relatively() -> Result<(), Box<dyn std::error::Error>> {
    for line in include_str!("nodes.csv").lines().skip(2) {
        let (family, numbers) = line.split_once(',').ok_or(line)?;
        let numbers: Vec<f64> = numbers.split(',').map(str::parse).collect::<Result<_, _>>()?;
        let [n, alpha, beta, index, node, weight] = numbers[..] else { return Err(line.into()) };
        let rule = match family {
            "laguerre" => Rule::gauss_laguerre(n as usize, alpha)?,
            _ if alpha == 0.0 && beta == 0.0 => Rule::gauss_legendre(n as usize)?,
            _ => Rule::gauss_jacobi(n as usize, alpha, beta)?,
        };
        let (x, w) = rule.iter().nth(index as usize).ok_or(line)?;
        assert!((x / node - 1.0).abs() < 3e-16, "{line}: node {x:e}");
        assert!((w / weight - 1.0).abs() < 2e-15, "{line}: weight {w:e}");
    }
    Ok(())
}

#[test]
fn lobatto_and_radau_moments() -> Result<(), InvalidInput> {
    for n in (1..=80).chain([500]) {
        let (lobatto, radau) = (Rule::gauss_lobatto(n + 1)?, Rule::gauss_radau(n)?);
        assert_eq!([lobatto.nodes()[0], lobatto.nodes()[n], radau.nodes()[0]], [-1.0, 1.0, -1.0]);
        for (rule, top) in [(lobatto, 2 * n - 1), (radau, 2 * n - 2)] {
            let rule = rule.on(0.0, 1.0);
            for degree in 0..=top {
                let moment = sum(&rule, |x| x.powi(degree as i32));
                check_moment(moment, 1.0 / (degree as f64 + 1.0), degree);
            }
        }
    }
    Ok(())
}

#[test]
fn laguerre_moments() -> Result<(), InvalidInput> {
    let root_pi = std::f64::consts::PI.sqrt();
    for n in (1..=60).chain([200, 1000]) {
        for (alpha, mut want) in [(0.0, 1.0), (-0.5, root_pi), (3.0, 6.0)] {
            let rule = Rule::gauss_laguerre(n, alpha)?;
            for degree in 0..(2 * n).min(80) {
                check_moment(sum(&rule, |x| x.powi(degree as i32)), want, degree);
                want *= alpha + degree as f64 + 1.0;
            }
        }
    }
    Ok(())
}

#[test]
fn logarithmic_moments() -> Result<(), InvalidInput> {
    for n in 1..=128 {
        let rule = Rule::gauss_log(n)?;
        for degree in 0..2 * n {
            let want = (degree as f64 + 1.0).powi(-2);
            check_moment(sum(&rule, |x| x.powi(degree as i32)), want, degree);
        }
    }
    for n in [8, 12, 16, 20, 24] {
        let rule = Rule::generalised_log(n)?;
        for degree in 0..n {
            let want = 1.0 / (degree as f64 + 1.0);
            check_moment(sum(&rule, |x| x.powi(degree as i32)), want, degree);
            check_moment(sum(&rule, |x| -x.powi(degree as i32) * x.ln()), want * want, degree);
        }
    }
    Ok(())
}

#[test]
fn bad_arguments_are_refused() {
    for bad in [-1.0, -7.0, 81.0, f64::NAN, f64::INFINITY] {
        assert!(
            Rule::gauss_jacobi(4, bad, 0.0).is_err() && Rule::gauss_jacobi(4, 0.0, bad).is_err()
        );
        assert!(Rule::gauss_laguerre(4, bad).is_err());
    }
    for n in [0, usize::MAX] {
        let rules =
            [Rule::gauss_lobatto, Rule::gauss_radau, Rule::gauss_log, Rule::generalised_log];
        assert!(rules.iter().all(|rule| rule(n).is_err()));
        assert!(Rule::gauss_jacobi(n, 0.0, 0.0).is_err() && Rule::gauss_laguerre(n, 0.0).is_err());
    }
    assert!(Rule::gauss_lobatto(1).is_err());
}

#[test]
fn the_largest_rules_lose_no_node() -> Result<(), InvalidInput> {
    let rules = [(Rule::gauss_lobatto(5000)?, 2.0), (Rule::gauss_laguerre(5000, 0.0)?, 1.0)];
    for (rule, mass) in rules {
        assert!(rule.nodes().is_sorted_by(|a, b| a < b));
        check_moment(sum(&rule, |_| 1.0), mass, 0);
    }
    Ok(())
}
