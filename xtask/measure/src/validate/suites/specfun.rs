//! `specfun` against the tables in `fixtures/tables`.

use anyhow::Result;

use crate::validate::{Comparison, Suite, tables};
use crate::workspace_path;

pub const SUITES: &[Suite] = &[Suite { name: "specfun-tables", run: reference_tables }];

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
