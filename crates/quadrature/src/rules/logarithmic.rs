//! Rules for logarithmic singularities.

use std::f64::consts::{PI, TAU};

use super::recurrence::Recurrence;
use super::{Rule, check_node_count};
use crate::InvalidInput;
use crate::double_double::DoubleDouble;

impl Rule {
    /// The Gauss rule for the weight −ln x on [0, 1], exact up to degree 2n − 1, for 1 to 128 nodes.
    pub fn gauss_log(nodes: usize) -> Result<Self, InvalidInput> {
        check_node_count(nodes, 1, 128)?;
        Ok(Self::rounded(log_recurrence(nodes).gauss()))
    }
}

/// The modified Chebyshev algorithm (Gautschi 1982), from the moments of the monic shifted Legendre
/// polynomials πₗ. Row k holds the integrals of pₖ·πₗ.
fn log_recurrence(nodes: usize) -> Recurrence {
    let (zero, one) = (DoubleDouble::ZERO, DoubleDouble::ONE);
    let mut row = vec![one];
    let mut leading = one;
    for l in (1..2 * nodes).map(|l| l as f64) {
        leading = leading * -l / (4.0 * l - 2.0);
        row.push(leading / (l * (l + 1.0)));
    }
    let mut previous = vec![zero; 2 * nodes];
    let mut terms = vec![(row[1] + 0.5, zero)];
    for k in 1..nodes {
        let (a, b) = terms[k - 1];
        let mut next = vec![zero; 2 * nodes];
        for l in k..2 * nodes - k {
            let square = (l * l) as f64;
            let legendre = row[l - 1] * square / (16.0 * square - 4.0);
            next[l] = row[l + 1] - (a - 0.5) * row[l] - b * previous[l] + legendre;
        }
        terms.push((next[k + 1] / next[k] - row[k] / row[k - 1] + 0.5, next[k] / row[k - 1]));
        (previous, row) = (row, next);
    }
    Recurrence::new(1.0, terms.into_iter())
}

/// The weights R of the Martensen–Kussmaul rule on 1 to 65,536 equal steps tⱼ = 2πj/n:
///
/// `∫ ln(4 sin²((tᵢ − t)/2))·f(t) dt ≈ Σ R[|i − j|]·f(tⱼ)`, over one period.
///
/// It is exact for the trigonometric interpolant of f. The work is O(n²).
pub fn periodic_log_weights(nodes: usize) -> Result<Vec<f64>, InvalidInput> {
    check_node_count(nodes, 1, 1 << 16)?;
    let n = nodes as f64;
    let cosines: Vec<_> = (0..nodes).map(|j| (TAU * j.min(nodes - j) as f64 / n).cos()).collect();
    // The kernel is −2 Σ cos(mt)/m. For an even count the top harmonic has half the weight.
    let harmonics: Vec<_> =
        (1..=nodes / 2).map(|m| if 2 * m == nodes { 0.5 } else { 1.0 } / m as f64).collect();
    let weight = |j: usize| {
        let mut index = j * harmonics.len() % nodes;
        let mut sum = 0.0;
        for harmonic in harmonics.iter().rev() {
            sum += harmonic * cosines[index];
            index = if index >= j { index - j } else { index + nodes - j };
        }
        -4.0 * PI / n * sum
    };
    let half: Vec<_> = (0..=nodes / 2).map(weight).collect();
    Ok((0..nodes).map(|j| half[j.min(nodes - j)]).collect())
}
