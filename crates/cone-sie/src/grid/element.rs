//! The reference element.

use ndarray::Array2;
use quadrature::{Interpolator, InvalidInput, Rule};

/// Lagrange polynomials on the Lobatto nodes of [−1, 1].
pub struct Element {
    pub degree: usize,
    pub lobatto: Rule,
    pub interpolator: Interpolator,
    /// One node fewer, which is enough for products of derivatives.
    pub gauss: Rule,
    /// The derivative of each polynomial (column) at each Gauss node (row).
    pub slopes: Array2<f64>,
}

impl Element {
    pub fn new(degree: usize) -> Result<Self, InvalidInput> {
        let (lobatto, gauss) = (Rule::gauss_lobatto(degree + 1)?, Rule::gauss_legendre(degree)?);
        let interpolator = Interpolator::new(lobatto.nodes())?;
        let matrix = |rows: usize, entries: Vec<f64>| {
            Array2::from_shape_fn((rows, degree + 1), |(i, j)| entries[i * (degree + 1) + j])
        };
        let slopes = matrix(degree, interpolator.matrix(gauss.nodes()))
            .dot(&matrix(degree + 1, interpolator.differentiation_matrix()));
        Ok(Self { degree, lobatto, interpolator, gauss, slopes })
    }

    /// Every polynomial at `x`.
    pub fn basis(&self, x: f64) -> Vec<f64> {
        self.interpolator.matrix(&[x.clamp(-1.0, 1.0)])
    }
}
