//! Dense complex systems, stored by columns.

use ndarray_linalg::{Diag, Lapack, MatrixLayout, UPLO};
use num_complex::Complex64;

use crate::Error;

/// Overwrites the columns of `known` with the solutions. `matrix` is square, and is used up.
pub fn solve(matrix: &mut [Complex64], known: &mut [Complex64]) -> Result<(), Error> {
    let size = matrix.len().isqrt();
    let layout = |columns: usize| MatrixLayout::F { col: columns as i32, lda: size as i32 };
    let failed = |error| Error::Breakdown(format!("{error}"));
    let pivots = quadrature::with_deep_stack(size, || Complex64::lu(layout(size), matrix))
        .map_err(failed)?;
    for column in known.chunks_exact_mut(size) {
        pivots.iter().enumerate().for_each(|(row, &pivot)| column.swap(row, pivot as usize - 1));
    }
    for (part, diagonal) in [(UPLO::Lower, Diag::Unit), (UPLO::Upper, Diag::NonUnit)] {
        Complex64::solve_triangular(
            layout(size),
            layout(known.len() / size),
            part,
            diagonal,
            matrix,
            known,
        )
        .map_err(failed)?;
    }
    Ok(())
}

/// Turns a square matrix about its diagonal.
pub fn transpose(matrix: &mut [Complex64]) {
    const TILE: usize = 32;
    let size = matrix.len().isqrt();
    for top in (0..size).step_by(TILE) {
        for left in (top..size).step_by(TILE) {
            for i in top..size.min(top + TILE) {
                (left.max(i + 1)..size.min(left + TILE))
                    .for_each(|j| matrix.swap(i * size + j, j * size + i));
            }
        }
    }
}
