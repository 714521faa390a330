//! Gaussian elimination in place. The search factors tens of thousands of matrices with about
//! five rows, and needs a zero pivot to be an answer and not an error.

use num_complex::Complex64;

/// Makes the first `size` columns of a row-major matrix upper triangular, with partial pivoting.
/// Returns the logarithm of their determinant.
pub fn eliminate(matrix: &mut [Complex64], size: usize) -> Complex64 {
    let width = matrix.len() / size;
    let (mut product, mut logarithm) = (Complex64::ONE, Complex64::ZERO);
    for column in 0..size {
        let modulus = |row: usize| matrix[row * width + column].l1_norm();
        let best = (column..size).max_by(|&a, &b| modulus(a).total_cmp(&modulus(b)));
        let (above, below) = matrix.split_at_mut((column + 1) * width);
        let pivot_row = &mut above[column * width..];
        if let Some(row) = best.filter(|&row| row > column) {
            pivot_row.swap_with_slice(&mut below[(row - column - 1) * width..][..width]);
            product = -product;
        }
        let pivot = pivot_row[column];
        product *= pivot;
        if !(1e-100..1e100).contains(&product.l1_norm()) {
            logarithm += std::mem::replace(&mut product, Complex64::ONE).ln();
        }
        if pivot == Complex64::ZERO {
            continue;
        }
        let inverse = specfun::complex::recip(pivot);
        for row in below.chunks_exact_mut(width) {
            let factor = row[column] * inverse;
            for (entry, upper) in row[column + 1..].iter_mut().zip(&pivot_row[column + 1..]) {
                *entry -= factor * upper;
            }
        }
    }
    logarithm + Complex64::new(0.5 * product.norm_sqr().ln(), product.arg())
}

/// The null vector of a nearly singular matrix, by inverse iteration. Its largest entry is about 1.
pub fn null_vector(matrix: &[Complex64], size: usize) -> Vec<Complex64> {
    let mut vector: Vec<_> = (0..size).map(|row| Complex64::cis(row as f64)).collect();
    for _ in 0..2 {
        let rows = matrix.chunks_exact(size).zip(&vector);
        let mut system: Vec<_> =
            rows.flat_map(|(row, last)| row.iter().chain([last])).copied().collect();
        eliminate(&mut system, size);
        for (index, row) in system.chunks_exact(size + 1).enumerate().rev() {
            let known: Complex64 = (index + 1..size).map(|later| row[later] * vector[later]).sum();
            let pivot = if row[index] == Complex64::ZERO { 1e-30.into() } else { row[index] };
            vector[index] = specfun::complex::div(row[size] - known, pivot);
        }
        let largest = vector.iter().map(|entry| entry.l1_norm()).fold(0.0, f64::max);
        vector.iter_mut().for_each(|entry| *entry /= largest);
    }
    vector
}
