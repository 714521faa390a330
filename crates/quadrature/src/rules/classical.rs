//! Jacobi, Lobatto, Radau and Laguerre rules. The recurrences are those of DLMF §18.9.

use super::recurrence::Recurrence;
use super::{Rule, check_node_count};
use crate::InvalidInput;
use crate::double_double::DoubleDouble;

const MAX_NODES: usize = 5000;

impl Rule {
    /// The Gauss rule for the weight (1 − x)^`alpha`·(1 + x)^`beta` on [−1, 1], exact up to degree
    /// 2n − 1, for 1 to 5000 nodes and exponents above −1 and up to 80.
    ///
    /// On a panel of half-width h, the weight (b − x)^α·(x − a)^β needs a further factor h^(α+β).
    pub fn gauss_jacobi(nodes: usize, alpha: f64, beta: f64) -> Result<Self, InvalidInput> {
        check_node_count(nodes, 1, MAX_NODES)?;
        let pairs = jacobi(nodes, exponent("alpha", alpha)?, exponent("beta", beta)?).gauss();
        Ok(Self::rounded(pairs))
    }

    /// The Gauss–Lobatto rule on [−1, 1], which has both ends among its 2 to 5000 nodes and is
    /// exact up to degree 2n − 3.
    pub fn gauss_lobatto(nodes: usize) -> Result<Self, InvalidInput> {
        check_node_count(nodes, 2, MAX_NODES)?;
        let one = DoubleDouble::ONE;
        let end = 2.0 / (nodes * (nodes - 1)) as f64;
        let inner = jacobi(nodes - 2, 1.0, 1.0).gauss().into_iter();
        let inner = inner.map(|(x, weight)| (x, weight / (one - x * x).round()));
        Ok(Self::rounded([(-one, end)].into_iter().chain(inner).chain([(one, end)])))
    }

    /// The Gauss–Radau rule on [−1, 1], which has −1 among its 1 to 5000 nodes and is exact up to
    /// degree 2n − 2.
    pub fn gauss_radau(nodes: usize) -> Result<Self, InvalidInput> {
        check_node_count(nodes, 1, MAX_NODES)?;
        let end = (-DoubleDouble::ONE, 2.0 / (nodes * nodes) as f64);
        let inner = jacobi(nodes - 1, 0.0, 1.0).gauss().into_iter();
        let inner = inner.map(|(x, weight)| (x, weight / (x + 1.0).round()));
        Ok(Self::rounded([end].into_iter().chain(inner)))
    }

    /// The Gauss rule for the weight x^`alpha`·exp(−x) on [0, ∞), exact up to degree 2n − 1, for 1
    /// to 5000 nodes and an exponent above −1 and up to 80.
    ///
    /// From about 190 nodes on, the last weights underflow to zero.
    pub fn gauss_laguerre(nodes: usize, alpha: f64) -> Result<Self, InvalidInput> {
        check_node_count(nodes, 1, MAX_NODES)?;
        let alpha = DoubleDouble::from(exponent("alpha", alpha)?);
        let terms =
            (0..nodes).map(|k| k as f64).map(|k| (alpha + (2.0 * k + 1.0), (alpha + k) * k));
        Ok(Self::rounded(Recurrence::new(gamma(alpha + 1.0), terms).gauss()))
    }

    pub(super) fn rounded(pairs: impl IntoIterator<Item = (DoubleDouble, f64)>) -> Self {
        let (nodes, weights) = pairs.into_iter().map(|(x, weight)| (x.round(), weight)).unzip();
        Self { nodes, weights }
    }
}

/// The upper bound keeps Γ(α + β + 2) within the range of doubles.
fn exponent(name: &'static str, value: f64) -> Result<f64, InvalidInput> {
    InvalidInput::unless(value > -1.0 && value <= 80.0, name, value, "above −1 and at most 80")
}

/// Γ(x), corrected for the rounding of x by a rough digamma function.
fn gamma(x: DoubleDouble) -> f64 {
    let near = x.round();
    libm::tgamma(near) * (1.0 + (x - near).round() * ((near + 0.5).ln() - 1.0 / near))
}

fn jacobi(nodes: usize, alpha: f64, beta: f64) -> Recurrence {
    let (sum, difference) = (DoubleDouble::sum(alpha, beta), DoubleDouble::sum(beta, -alpha));
    let plus = DoubleDouble::sum;
    let mass = gamma(plus(alpha, 1.0)) / gamma(sum + 2.0)
        * gamma(plus(beta, 1.0))
        * (2.0 * alpha.exp2() * beta.exp2());
    let terms = (0..nodes).map(|index| {
        if index == 0 {
            return (difference / (sum + 2.0), DoubleDouble::ONE);
        }
        let k = index as f64;
        let s = sum + 2.0 * k;
        // For k = 1 this factor is 1, also where it reads 0/0.
        let factor = if index == 1 { DoubleDouble::ONE } else { (sum + k) / (s - 1.0) };
        let b = plus(alpha, k) * plus(beta, k) * (4.0 * k) * factor / (s * s * (s + 1.0));
        (difference * sum / (s * (s + 2.0)), b)
    });
    Recurrence::new(mass, terms)
}
