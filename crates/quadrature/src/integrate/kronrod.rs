//! The 21-point Kronrod rule on one panel, and its error.
//!
//! The difference from the embedded Gauss rule is one number, which can vanish by chance. Six null
//! rules are used instead (after Berntsen and Espelid 1991): they measure the coefficients of
//! degrees 15 to 20, and how fast those fall tells whether the panel is resolved.

use std::array::from_fn;
use std::sync::LazyLock;

use crate::Value;
use crate::value::weighted_sum;

pub(super) const POINTS: usize = 21;

/// Nodes and weights on [0, 1]; the rule is symmetric.
const UPPER_HALF: [(f64, f64); 11] = [
    (0.0, 0.1494455540029169),
    (0.14887433898163122, 0.14773910490133849),
    (0.2943928627014602, 0.14277593857706009),
    (0.4333953941292472, 0.13470921731147334),
    (0.5627571346686047, 0.12349197626206584),
    (0.6794095682990244, 0.10938715880229764),
    (0.7808177265864169, 0.0931254545836976),
    (0.8650633666889845, 0.07503967481091996),
    (0.9301574913557082, 0.054755896574351995),
    (0.9739065285171717, 0.032558162307964725),
    (0.9956571630258081, 0.011694638867371874),
];

pub(super) struct Kronrod {
    pub nodes: [f64; POINTS],
    pub weights: [f64; POINTS],
    /// By falling degree, from 20.
    null_rules: [[f64; POINTS]; 6],
}

pub(super) static KRONROD: LazyLock<Kronrod> = LazyLock::new(Kronrod::new);

/// What the null rules say of a panel of half-width 1.
pub(super) struct Truncation {
    /// The estimated error of the rule.
    pub error: f64,
    /// The size of the highest coefficients. At the level of rounding, `error` means nothing.
    pub tail: f64,
}

impl Kronrod {
    fn new() -> Self {
        let nodes = from_fn(|i| UPPER_HALF[i.abs_diff(10)].0.copysign(i as f64 - 10.0));
        let weights = from_fn(|i| UPPER_HALF[i.abs_diff(10)].1);
        // The polynomials that the rule makes orthogonal, each with the norm of the constant 1.
        let dot = |p: &[f64; POINTS], q: &[f64; POINTS]| -> f64 {
            (0..POINTS).map(|i| 0.5 * weights[i] * p[i] * q[i]).sum()
        };
        let mut basis = [[1.0; POINTS]; POINTS];
        for degree in 1..POINTS {
            let mut next = from_fn(|i| nodes[i] * basis[degree - 1][i]);
            for lower in basis[..degree].iter().rev() {
                let overlap = dot(&next, lower);
                next = from_fn(|i| next[i] - overlap * lower[i]);
            }
            let norm = dot(&next, &next).sqrt();
            basis[degree] = next.map(|value| value / norm);
        }
        let null_rules = from_fn(|k| from_fn(|i| weights[i] * basis[POINTS - 1 - k][i]));
        Self { nodes, weights, null_rules }
    }

    pub fn apply<T: Value>(weights: &[f64; POINTS], values: &[T]) -> T {
        let rest = weights[1..].iter().copied().zip(&values[1..]);
        weighted_sum((weights[0], values[0].clone()), rest)
    }

    pub fn truncation<T: Value>(&self, values: &[T]) -> Truncation {
        let size = |k: usize| Self::apply(&self.null_rules[k], values).max_norm();
        // An even and an odd degree together do not depend on the phase of an oscillation.
        let [top, middle, bottom] = [0, 2, 4].map(|k| size(k) + size(k + 1));
        let ratio = (top / middle).max(middle / bottom);
        // The rule's first error is of degree 32, six pairs further on. Three are trusted.
        let error = if ratio < 0.3 {
            10.0 * top * (ratio / 0.3).powi(3)
        } else {
            10.0 * top.max(ratio.min(1.0) * middle).max(ratio.min(1.0).powi(2) * bottom)
        };
        Truncation { error, tail: top }
    }
}
