//! Interpolation and differentiation reproduce polynomials.

use fastrand::Rng;
use quadrature::{Complex64, Interpolator, InvalidInput, LegendrePanel, Rule};

fn apply(matrix: &[f64], values: &[f64]) -> Vec<f64> {
    matrix
        .chunks(values.len())
        .map(|row| row.iter().zip(values).map(|(a, b)| a * b).sum())
        .collect()
}

#[test]
fn the_highest_power_is_reproduced_on_any_scale() -> Result<(), InvalidInput> {
    let mut rng = Rng::with_seed(1);
    for n in (2..=40).chain([1200]) {
        let rules = [Rule::gauss_legendre(n)?, Rule::gauss_lobatto(n)?, Rule::gauss_radau(n)?];
        for (rule, h) in rules.iter().zip([1e-100, 1.0, 1e100]) {
            let interpolator = Interpolator::new(rule.on(-h, h).nodes())?;
            let nodes = interpolator.nodes();
            let (power, size) = (|x: f64, k: usize| (x / h).powi(k as i32), n as f64);
            let values: Vec<_> = nodes.iter().map(|&x| power(x, n - 1)).collect();
            let targets = [-h, h, nodes[1], nodes[n / 2].next_up(), h * (2.0 * rng.f64() - 1.0)];
            for (&x, by_matrix) in
                targets.iter().zip(apply(&interpolator.matrix(&targets), &values))
            {
                for got in [by_matrix, interpolator.evaluate(&values, x)] {
                    assert!((got - power(x, n - 1)).abs() < 1e-15 * size, "{n} nodes, at {x}");
                }
            }
            let by_matrix = apply(&interpolator.differentiation_matrix(), &values);
            for slopes in [by_matrix, interpolator.differentiate(&values)] {
                for (&x, slope) in nodes.iter().zip(slopes) {
                    let miss = slope * h - (size - 1.0) * power(x, n - 2);
                    assert!(miss.abs() < 3e-16 * size.powi(3), "{n} nodes, at {x}: {miss:e}");
                }
            }
        }
    }
    Ok(())
}

#[test]
fn complex_values_and_legendre_coefficients() -> Result<(), InvalidInput> {
    let panel = LegendrePanel::new(20)?;
    let waves: Vec<_> = panel.rule().nodes().iter().map(|&x| Complex64::cis(x)).collect();
    let between = Interpolator::new(panel.rule().nodes())?.evaluate(&waves, 0.37);
    assert!((between - Complex64::cis(0.37)).norm() < 1e-15);
    // exp(ix) = Σ (2k + 1)·iᵏ·jₖ(1)·Pₖ(x).
    let coefficients = panel.coefficients(&waves);
    let (sine, cosine) = 1_f64.sin_cos();
    assert!((coefficients[0] - sine).norm() < 1e-15);
    assert!((coefficients[1] - Complex64::I * 3.0 * (sine - cosine)).norm() < 1e-15);
    assert!(coefficients[19].norm() < 1e-14);
    Ok(())
}

#[test]
fn bad_nodes_are_refused() {
    let even: Vec<_> = (0..2000).map(f64::from).collect();
    for nodes in [&[][..], &[f64::NAN], &[0.0, 0.0], &[1.0, 0.0], &[0.0, f64::INFINITY], &even] {
        assert!(Interpolator::new(nodes).is_err());
    }
}
