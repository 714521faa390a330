//! Fixed rules: nodes and weights.

mod classical;
mod generalised_log;
mod legendre;
mod logarithmic;
mod mapped;
mod recurrence;

pub use self::logarithmic::periodic_log_weights;
use crate::value::weighted_sum;
use crate::{InvalidInput, Value};

/// A quadrature rule, Σ wᵢ f(xᵢ), with at least one node. The nodes ascend.
///
/// ```
/// let rule = quadrature::Rule::gauss_legendre(12)?.on(0.0, 1.0);
/// assert!((rule.integrate(f64::exp) - 1.0_f64.exp_m1()).abs() < 1e-15);
/// # Ok::<(), quadrature::InvalidInput>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    nodes: Vec<f64>,
    weights: Vec<f64>,
}

impl Rule {
    /// The nodes.
    pub fn nodes(&self) -> &[f64] {
        &self.nodes
    }

    /// The weights.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// The pairs (node, weight).
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (f64, f64)> + ExactSizeIterator + Clone {
        self.nodes.iter().copied().zip(self.weights.iter().copied())
    }

    /// The pairs (node, weight) of a rule for [−1, 1], carried to the panel from `a` to `b`.
    ///
    /// The ends go exactly to `a` and `b`. A weight function stays one of the unmapped variable.
    pub fn iter_on(
        &self,
        a: f64,
        b: f64,
    ) -> impl DoubleEndedIterator<Item = (f64, f64)> + ExactSizeIterator + Clone {
        let half = 0.5 * b - 0.5 * a;
        self.iter().map(move |(x, weight)| (map_to_panel(x, a, b), half * weight))
    }

    /// The rule that [`iter_on`](Self::iter_on) lists. If `b` < `a`, its weights change sign.
    pub fn on(&self, a: f64, b: f64) -> Self {
        let (nodes, weights) =
            if b < a { self.iter_on(a, b).rev().unzip() } else { self.iter_on(a, b).unzip() };
        Self { nodes, weights }
    }

    /// Σ wᵢ f(xᵢ).
    pub fn integrate<T: Value>(&self, mut f: impl FnMut(f64) -> T) -> T {
        let first = (self.weights[0], f(self.nodes[0]));
        weighted_sum(first, self.iter().skip(1).map(|(x, weight)| (weight, f(x))))
    }
}

/// The image of x in [−1, 1] on the panel from `a` to `b`, measured from the nearer end.
#[inline]
pub(crate) fn map_to_panel(x: f64, a: f64, b: f64) -> f64 {
    let half = 0.5 * b - 0.5 * a;
    if x < 0.0 { a + half * (1.0 + x) } else { b - half * (1.0 - x) }
}

fn check_node_count(nodes: usize, least: usize, most: usize) -> Result<(), InvalidInput> {
    InvalidInput::within("nodes", nodes as f64, least as f64, most as f64).map(drop)
}
