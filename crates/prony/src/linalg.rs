//! Dense linear algebra: thin layers over LAPACK, for real matrices stored by columns.

use ndarray::{Array1, Array2, ArrayView1, ArrayView2, ShapeBuilder, s};
use ndarray_linalg::{Diag, Lapack, MatrixLayout, UPLO};
use quadrature::with_deep_stack;

use crate::Error;

/// A zero matrix stored by columns, as the other functions here need it.
pub fn zeros(rows: usize, columns: usize) -> Array2<f64> {
    Array2::zeros((rows, columns).f())
}

fn layout(matrix: &Array2<f64>) -> MatrixLayout {
    MatrixLayout::F { col: matrix.ncols() as i32, lda: matrix.nrows() as i32 }
}

/// The upper triangular R with RᵀR = `gram`, of which only the upper triangle is read.
pub fn cholesky(mut gram: Array2<f64>) -> Option<Array2<f64>> {
    f64::cholesky(layout(&gram), UPLO::Upper, gram.as_slice_memory_order_mut()?).ok()?;
    clear_lower(&mut gram);
    Some(gram)
}

/// The square R of the QR factorisation of a matrix with at least as many rows as columns.
pub fn triangle(mut matrix: Array2<f64>) -> Option<Array2<f64>> {
    f64::householder(layout(&matrix), matrix.as_slice_memory_order_mut()?).ok()?;
    let size = matrix.ncols();
    let mut upper = zeros(size, size);
    upper.assign(&matrix.slice(s![..size, ..]));
    clear_lower(&mut upper);
    Some(upper)
}

fn clear_lower(matrix: &mut Array2<f64>) {
    for (j, mut column) in matrix.columns_mut().into_iter().enumerate() {
        column.slice_mut(s![j + 1..]).fill(0.0);
    }
}

/// The inverse of an upper triangular matrix, stored by rows.
pub fn invert_upper(upper: &Array2<f64>) -> Option<Array2<f64>> {
    let mut inverse = Array2::eye(upper.nrows()).reversed_axes();
    let (shape, entries) = (layout(upper), upper.as_slice_memory_order()?);
    let unknown = inverse.as_slice_memory_order_mut()?;
    f64::solve_triangular(shape, shape, UPLO::Upper, Diag::NonUnit, entries, unknown).ok()?;
    Some(inverse.as_standard_layout().into_owned())
}

/// Solves AX = B.
pub fn solve(mut matrix: Array2<f64>, mut right: Array2<f64>) -> Result<Array2<f64>, Error> {
    let failed = || Error::Breakdown("a matrix is not stored by columns".into());
    let (shape, right_shape) = (layout(&matrix), layout(&right));
    let entries = matrix.as_slice_memory_order_mut().ok_or_else(failed)?;
    let singular = |error| Error::Breakdown(format!("{error}"));
    let pivots =
        with_deep_stack(shape.lda() as usize, || f64::lu(shape, entries)).map_err(singular)?;
    for (row, pivot) in pivots.into_iter().enumerate() {
        right.columns_mut().into_iter().for_each(|mut column| column.swap(row, pivot as usize - 1));
    }
    let unknown = right.as_slice_memory_order_mut().ok_or_else(failed)?;
    for (part, diagonal) in [(UPLO::Lower, Diag::Unit), (UPLO::Upper, Diag::NonUnit)] {
        f64::solve_triangular(shape, right_shape, part, diagonal, entries, unknown)
            .map_err(singular)?;
    }
    Ok(right)
}

/// Solves Rx = b.
pub fn solve_upper(upper: ArrayView2<f64>, right: ArrayView1<f64>) -> Array1<f64> {
    let mut x = right.to_owned();
    for j in (0..x.len()).rev() {
        x[j] /= upper[[j, j]];
        let known = x[j];
        x.slice_mut(s![..j]).scaled_add(-known, &upper.slice(s![..j, j]));
    }
    x
}

/// Solves Rᵀx = b.
pub fn solve_upper_transposed(upper: ArrayView2<f64>, right: ArrayView1<f64>) -> Array1<f64> {
    let mut x = right.to_owned();
    for j in 0..x.len() {
        x[j] = (x[j] - upper.slice(s![..j, j]).dot(&x.slice(s![..j]))) / upper[[j, j]];
    }
    x
}

/// The sum of squares.
pub fn energy(vector: ArrayView1<f64>) -> f64 {
    vector.dot(&vector)
}
