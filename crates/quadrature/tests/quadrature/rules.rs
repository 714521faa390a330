//! The exact moments of every rule.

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
