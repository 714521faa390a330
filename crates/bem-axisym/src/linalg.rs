//! Thin layers over LAPACK, for complex matrices stored by columns, and a store of Gauss rules.

use std::borrow::Cow;
use std::sync::OnceLock;

use ndarray_linalg::{Diag, Lapack, MatrixLayout, UPLO};
use num_complex::Complex64;
use quadrature::{Rule, with_deep_stack};

use crate::Error;

/// The Gauss–Legendre rule of so many nodes, at least one. Short rules are made once.
pub fn gauss(nodes: usize) -> Cow<'static, Rule> {
    static RULES: [OnceLock<Rule>; 256] = [const { OnceLock::new() }; 256];
    let make = || Rule::gauss_legendre(nodes).expect("the limits of a problem bound its rules");
    RULES
        .get(nodes)
        .map_or_else(|| Cow::Owned(make()), |rule| Cow::Borrowed(rule.get_or_init(make)))
}

fn layout(rows: usize, columns: usize) -> MatrixLayout {
    MatrixLayout::F { col: columns as i32, lda: rows as i32 }
}

/// Solves a consistent system with at least as many `rows` as unknowns, for each column of `right`.
///
/// Elimination with row pivoting picks a well-conditioned square system from among the rows, at half
/// the cost of least squares.
pub fn solve(
    mut matrix: Vec<Complex64>,
    rows: usize,
    mut right: Vec<Complex64>,
) -> Result<Vec<Complex64>, Error> {
    let size = matrix.len() / rows;
    let pivots = with_deep_stack(size, || Complex64::lu(layout(rows, size), &mut matrix))
        .map_err(|_| Error::Breakdown)?;
    for column in right.chunks_exact_mut(rows) {
        pivots.iter().enumerate().for_each(|(row, &pivot)| column.swap(row, pivot as usize - 1));
    }
    keep_top(&mut matrix, rows, size);
    keep_top(&mut right, rows, size);
    substitute(&matrix, size, UPLO::Lower, Diag::Unit, &mut right)?;
    substitute(&matrix, size, UPLO::Upper, Diag::NonUnit, &mut right)?;
    Ok(right)
}

/// The least-squares solution for each column of `right`, from the QR factorisation of both side by
/// side. Unlike a truncated pseudo-inverse, it does not depend on how the columns are scaled.
pub fn fit(
    mut matrix: Vec<Complex64>,
    rows: usize,
    right: Vec<Complex64>,
) -> Result<Vec<Complex64>, Error> {
    let (size, count) = (matrix.len() / rows, right.len() / rows);
    matrix.extend(right);
    Complex64::householder(layout(rows, size + count), &mut matrix)
        .map_err(|_| Error::Breakdown)?;
    keep_top(&mut matrix, rows, size);
    let mut right = matrix.split_off(size * size);
    substitute(&matrix, size, UPLO::Upper, Diag::NonUnit, &mut right)?;
    Ok(right)
}

/// Cuts each column from `rows` to `size` entries.
fn keep_top(entries: &mut Vec<Complex64>, rows: usize, size: usize) {
    let columns = entries.len() / rows;
    (1..columns).for_each(|j| entries.copy_within(j * rows..j * rows + size, j * size));
    entries.truncate(size * columns);
}

/// Solves with one triangle of a square matrix.
fn substitute(
    matrix: &[Complex64],
    size: usize,
    half: UPLO,
    diagonal: Diag,
    right: &mut [Complex64],
) -> Result<(), Error> {
    let (square, sides) = (layout(size, size), layout(size, right.len() / size));
    Complex64::solve_triangular(square, sides, half, diagonal, matrix, right)
        .map_err(|_| Error::Breakdown)
}
