//! The dense solve that two methods share.

use ndarray::{Array1, Array2};
use ndarray_linalg::Solve;
use num_complex::Complex64;
use quadrature::with_deep_stack;

use crate::Error;

/// Solves a complex symmetric system, scaled to a unit diagonal so that pivots compare fairly.
pub fn solve_symmetric(
    mut matrix: Array2<Complex64>,
    right: Array1<Complex64>,
) -> Result<Array1<Complex64>, Error> {
    let scale = matrix.diag().mapv(|entry| entry.norm().sqrt().recip());
    for (mut row, &own) in matrix.rows_mut().into_iter().zip(&scale) {
        row.zip_mut_with(&scale, |entry, &other| *entry *= own * other);
    }
    let right = right * &scale;
    let solution = with_deep_stack(scale.len(), || matrix.solve_into(right));
    Ok(solution.map_err(|_| Error::Breakdown)? * &scale)
}
