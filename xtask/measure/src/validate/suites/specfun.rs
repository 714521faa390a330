//! `specfun` against the tables in `fixtures/tables`, and identities for what has none.

use std::f64::consts::{PI, TAU};

use anyhow::Result;
use quadrature::Rule;
use specfun::legendre::normalised;
use specfun::wigner::three_j;

use crate::validate::{Comparison, Suite, tables};
use crate::workspace_path;

pub const SUITES: &[Suite] = &[
    Suite { name: "specfun-tables", run: reference_tables },
    Suite { name: "specfun-harmonics", run: harmonics },
];

/// One comparison for each table and bound.
fn reference_tables() -> Result<Vec<Comparison>> {
    let mut comparisons = Vec::new();
    for report in tables::evaluate(&workspace_path("fixtures/tables"))? {
        let mut bounds: Vec<f64> = report.rows.iter().map(|row| row.bound).collect();
        bounds.sort_by(f64::total_cmp);
        bounds.dedup();
        for bound in bounds {
            let range = format!("the table's median is {:.1e}", report.median());
            let mut comparison =
                Comparison::new(&report.name, "Arb's ball arithmetic", bound).over("line", range);
            for row in report.rows.iter().filter(|row| row.bound == bound) {
                comparison.record(row.line as f64, row.error);
            }
            comparisons.push(comparison);
        }
    }
    Ok(comparisons)
}

fn harmonics() -> Result<Vec<Comparison>> {
    let range = "degrees to 12, every order";
    let mut gaunt =
        Comparison::new("3j symbols", "integrals of three harmonics (DLMF 34.3.22)", 1e-14)
            .over("degree", range);
    let mut ladder = Comparison::new("a harmonic's derivative", "its neighbours in order", 1e-13)
        .over("degree", range);
    let rule = Rule::gauss_legendre(20)?;
    let y = |n: i32, m: i32, theta: f64| normalised(n as usize, m.into(), theta);
    for (n, m) in (0..=12).flat_map(|n| (-n..=n).map(move |m| (n, m))) {
        for (degrees, orders) in (0..=12).map(|third| ([n, 5, third], [m, -2, 2 - m])) {
            let product =
                |x: f64| (0..3).map(|i| y(degrees[i], orders[i], x.acos()).value).product::<f64>();
            let integral: f64 = rule.iter().map(|(x, weight)| TAU * weight * product(x)).sum();
            let size = degrees.iter().map(|&n| f64::from(2 * n + 1)).product::<f64>() / (4.0 * PI);
            let symbols = three_j(degrees, [0; 3]) * three_j(degrees, orders);
            gaunt.record(n.into(), size.sqrt() * symbols - integral);
        }
        for theta in [0.1, 1.3, 2.9] {
            let step =
                |s: i32| f64::from((n - s * m) * (n + s * m + 1)).sqrt() * y(n, m + s, theta).value;
            ladder.record(n.into(), y(n, m, theta).derivative - 0.5 * (step(1) - step(-1)));
        }
    }
    Ok(vec![gaunt, ladder])
}
