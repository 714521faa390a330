//! Polynomial interpolation and differentiation in barycentric form (Berrut and Trefethen 2004).

use crate::value::weighted_sum;
use crate::{InvalidInput, Value};

/// The Lagrange polynomials ℓⱼ of a set of nodes. Matrices are stored row by row.
///
/// It is stable on nodes that crowd towards the ends, as those of Gauss rules do, and between them.
///
/// ```
/// use quadrature::{Interpolator, Rule};
///
/// let rule = Rule::gauss_lobatto(16)?;
/// let interpolator = Interpolator::new(rule.nodes())?;
/// let values: Vec<f64> = rule.nodes().iter().map(|x| x.sin()).collect();
/// assert!((interpolator.evaluate(&values, 0.3) - 0.3_f64.sin()).abs() < 1e-15);
/// let slopes = interpolator.differentiate(&values);
/// assert!((interpolator.evaluate(&slopes, 0.3) - 0.3_f64.cos()).abs() < 1e-14);
/// # Ok::<(), quadrature::InvalidInput>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Interpolator {
    nodes: Vec<f64>,
    /// 1/Πₖ(xⱼ − xₖ), up to a common factor.
    weights: Vec<f64>,
}

impl Interpolator {
    /// Prepares for 1 to 5000 ascending nodes, in O(n²).
    pub fn new(nodes: &[f64]) -> Result<Self, InvalidInput> {
        InvalidInput::within("the number of nodes", nodes.len() as f64, 1.0, 5000.0)?;
        InvalidInput::finite("nodes", nodes[0])?;
        for pair in nodes.windows(2) {
            let valid = pair[1] > pair[0] && (pair[1] - nodes[0]).is_finite();
            InvalidInput::unless(valid, "nodes", pair[1], "finite and ascending")?;
        }
        // The products leave the range of doubles, so each carries a binary exponent.
        let product = |&x: &f64| {
            nodes.iter().filter(|&&other| other != x).fold((1.0, 0), |(mantissa, sum), other| {
                let (mantissa, exponent) = libm::frexp(mantissa * (x - other));
                (mantissa, sum + exponent)
            })
        };
        let products: Vec<(f64, i32)> = nodes.iter().map(product).collect();
        let least = products.iter().map(|product| product.1).min().unwrap_or(0);
        let weights: Vec<_> =
            products.iter().map(|&(m, exponent)| libm::ldexp(1.0 / m, least - exponent)).collect();
        for (&x, weight) in nodes.iter().zip(&weights) {
            InvalidInput::unless(weight.is_normal(), "nodes", x, "spread like Gauss nodes")?;
        }
        Ok(Self { nodes: nodes.to_vec(), weights })
    }

    /// The nodes.
    pub fn nodes(&self) -> &[f64] {
        &self.nodes
    }

    /// Sets `basis[j]` to ℓⱼ(`x`), without allocating.
    ///
    /// # Panics
    /// If `basis` is not as long as the nodes.
    pub fn basis_into(&self, x: f64, basis: &mut [f64]) {
        assert_eq!(basis.len(), self.nodes.len(), "one entry is needed for each node");
        let mut sum = 0.0;
        for (entry, term) in basis.iter_mut().zip(self.terms(x)) {
            *entry = term;
            sum += term;
        }
        basis.iter_mut().for_each(|entry| *entry /= sum);
    }

    /// The polynomial through `values`, at `x`.
    ///
    /// # Panics
    /// If `values` is not as long as the nodes.
    pub fn evaluate<T: Value>(&self, values: &[T], x: f64) -> T {
        assert_eq!(values.len(), self.nodes.len(), "one value is needed for each node");
        let mut sum = 0.0;
        let terms = self.terms(x).inspect(|term| sum += term);
        let mut value = weighted_sum((0.0, values[0].clone()), terms.zip(values));
        value.scale(1.0 / sum);
        value
    }

    /// The matrix of ℓⱼ(`targets[i]`), which takes values at the nodes to values at the targets.
    pub fn matrix(&self, targets: &[f64]) -> Vec<f64> {
        let mut matrix = vec![0.0; targets.len() * self.nodes.len()];
        for (row, &x) in matrix.chunks_mut(self.nodes.len()).zip(targets) {
            self.basis_into(x, row);
        }
        matrix
    }

    /// The matrix of ℓⱼ′(xᵢ), which takes values at the nodes to derivatives there.
    pub fn differentiation_matrix(&self) -> Vec<f64> {
        let n = self.nodes.len();
        let mut matrix: Vec<_> = (0..n).flat_map(|i| self.slopes(i)).collect();
        for (i, row) in matrix.chunks_mut(n).enumerate() {
            // A constant has no slope. This is more accurate than the diagonal's own formula.
            row[i] = -row.iter().sum::<f64>();
        }
        matrix
    }

    /// The derivative at the nodes of the polynomial through `values`.
    ///
    /// # Panics
    /// If `values` is not as long as the nodes.
    pub fn differentiate<T: Value>(&self, values: &[T]) -> Vec<T> {
        assert_eq!(values.len(), self.nodes.len(), "one value is needed for each node");
        let derivative = |(i, here): (usize, &T)| {
            let rises =
                values.iter().map(|value| weighted_sum((1.0, value.clone()), [(-1.0, here)]));
            weighted_sum((0.0, here.clone()), self.slopes(i).zip(rises))
        };
        values.iter().enumerate().map(derivative).collect()
    }

    /// ℓⱼ(`x`) times a common factor, chosen so that nothing overflows at or next to a node.
    fn terms(&self, x: f64) -> impl Iterator<Item = f64> {
        let above = self.nodes.partition_point(|&node| node < x).min(self.nodes.len() - 1);
        let gap = (x - self.nodes[above]).abs().min((x - self.nodes[above.max(1) - 1]).abs());
        let term = move |(&node, &weight): (&f64, &f64)| {
            if node == x { 1.0 } else { weight * (gap / (x - node)) }
        };
        self.nodes.iter().zip(&self.weights).map(term)
    }

    /// ℓⱼ′(xᵢ), but 0 for j = i.
    fn slopes(&self, i: usize) -> impl Iterator<Item = f64> {
        let (x, own) = (self.nodes[i], self.weights[i]);
        let slope = move |(&node, &weight): (&f64, &f64)| {
            if node == x { 0.0 } else { weight / own / (x - node) }
        };
        self.nodes.iter().zip(&self.weights).map(slope)
    }
}
