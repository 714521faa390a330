//! Vectors and matrices of order four.

use num_complex::Complex64;

/// (W_r, W_θ, T_r, T_θ), or a row that acts on it. U = −iW and T are the transforms
/// ∫ (u, σe_θ) exp(−iqr) dr along a ray; with W in place of U every equation has real coefficients.
pub type Vector = [Complex64; 4];

/// By rows.
pub type Matrix = [Vector; 4];

pub const ZERO: Vector = [Complex64::ZERO; 4];

pub fn dot(a: &Vector, b: &Vector) -> Complex64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3]
}

pub fn scale(a: &Vector, factor: Complex64) -> Vector {
    a.map(|entry| entry * factor)
}

/// a + factor·b.
pub fn add_scaled(a: &Vector, factor: Complex64, b: &Vector) -> Vector {
    std::array::from_fn(|i| a[i] + factor * b[i])
}

pub fn apply(matrix: &Matrix, vector: &Vector) -> Vector {
    matrix.map(|row| dot(&row, vector))
}

/// By Gauss–Jordan elimination with row pivoting.
pub fn inverse(mut matrix: Matrix) -> Matrix {
    let mut result = [ZERO; 4];
    (0..4).for_each(|i| result[i][i] = Complex64::ONE);
    for i in 0..4 {
        let size = |row: &usize| matrix[*row][i].l1_norm();
        let pivot = (i..4).max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(i);
        matrix.swap(i, pivot);
        result.swap(i, pivot);
        let factor = matrix[i][i].inv();
        (matrix[i], result[i]) = (scale(&matrix[i], factor), scale(&result[i], factor));
        for row in (0..4).filter(|&row| row != i) {
            let factor = -matrix[row][i];
            matrix[row] = add_scaled(&matrix[row], factor, &matrix[i]);
            result[row] = add_scaled(&result[row], factor, &result[i]);
        }
    }
    result
}

/// The determinant times the inverse. Of a singular matrix, each column is a null vector.
pub fn adjugate(matrix: &Matrix) -> Matrix {
    let others = |skipped: usize| [0, 1, 2].map(|i| i + usize::from(i >= skipped));
    std::array::from_fn(|column| {
        std::array::from_fn(|row| {
            let [a, b, c] = others(row).map(|i| others(column).map(|j| matrix[i][j]));
            let minor = a[0] * (b[1] * c[2] - b[2] * c[1]) - a[1] * (b[0] * c[2] - b[2] * c[0])
                + a[2] * (b[0] * c[1] - b[1] * c[0]);
            if (row + column) % 2 == 0 { minor } else { -minor }
        })
    })
}
