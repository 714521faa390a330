//! The exponents of a symmetric matrix pencil, of a rank read from its singular values.

use fearless_simd::{Level, dispatch};
use ndarray::{Array2, s};
use ndarray_linalg::{EigVals, FactorizeInto, JobSvd, SVDDCInto, Solve};
use num_complex::Complex64;

use quadrature::with_deep_stack;

/// The s for which `shifted` − exp(s)·`matrix` loses rank, on the part of `matrix` that stands out
/// of its noise. Both are complex symmetric. Singular values below `floor` are noise in any case.
pub fn exponents(
    matrix: &Array2<Complex64>,
    shifted: &Array2<Complex64>,
    floor: f64,
) -> Option<Vec<Complex64>> {
    // Pivoted Gram–Schmidt is far cheaper than an SVD, and leaves the SVD a few rows only.
    let size = matrix.nrows();
    let (rows, gains) = pivoted_rows(specfun::simd::level(), matrix, floor);
    let kept = (rank(&gains, size, 5.0, 0.01 * floor) + 6).min(rows.nrows());
    if kept == 0 {
        return Some(Vec::new());
    }
    let (_, singular, right) =
        rows.slice(s![..kept, ..]).to_owned().svddc_into(JobSvd::Some).ok()?;
    let powers: Vec<f64> =
        singular.iter().map(|s| s * s).chain(gains[kept..].iter().copied()).collect();
    let order = rank(&powers, size, 8.0, floor).min(kept);
    if order == 0 {
        return Some(Vec::new());
    }
    let right = right?;
    let basis =
        Array2::from_shape_fn((size, order), |(i, j)| right[[j, i]].conj() / singular[j].sqrt());
    let reduced = |full: &Array2<Complex64>| basis.t().dot(&full.dot(&basis));
    let factored = with_deep_stack(order, || reduced(matrix).factorize_into()).ok()?;
    let mut quotient = reduced(shifted);
    for mut column in quotient.columns_mut() {
        let solved = factored.solve(&column.to_owned()).ok()?;
        column.assign(&solved);
    }
    if !quotient.iter().all(|entry| entry.is_finite()) {
        return None;
    }
    let logarithm = |z: &Complex64| Complex64::new(z.norm().ln().max(-40.0), z.arg());
    Some(quotient.eigvals().ok()?.iter().map(logarithm).collect())
}

/// The last of `size` falling `powers` that exceeds `floor`² and `ratio` times the mean of those
/// after it. The mean of a few is erratic, so the ratio is raised near the end.
pub fn rank(powers: &[f64], size: usize, ratio: f64, floor: f64) -> usize {
    let mut tail = 0.0;
    for (i, &power) in powers.iter().enumerate().rev() {
        let after = (size - 1 - i) as f64;
        if after > 0.0
            && power > floor * floor
            && power > ratio * 1e6_f64.powf(1.0 / after) * tail / after
        {
            return i + 1;
        }
        tail += power;
    }
    0
}

/// The rows of R in a pivoted QR factorisation and their squared lengths, until less than `floor`²
/// remains.
fn pivoted_rows(
    level: Level,
    matrix: &Array2<Complex64>,
    floor: f64,
) -> (Array2<Complex64>, Vec<f64>) {
    let size = matrix.nrows();
    let mut parts = [matrix.iter().map(|v| v.re).collect(), matrix.iter().map(|v| v.im).collect()];
    let mut lengths: Vec<f64> =
        matrix.columns().into_iter().map(|c| c.iter().map(Complex64::norm_sqr).sum()).collect();
    let (mut rows, mut gains) = (Vec::new(), Vec::new());
    while gains.len() < size && lengths.iter().sum::<f64>() > 1e-4 * floor * floor {
        let pivot = (0..size).max_by(|&a, &b| lengths[a].total_cmp(&lengths[b])).unwrap_or(0);
        let [re, im] = dispatch!(level, _ => deflate(&mut parts, &mut lengths, pivot));
        gains.push(re.iter().chain(&im).map(|v| v * v).sum());
        rows.extend(re.into_iter().zip(im).map(|(re, im)| Complex64::new(re, im)));
    }
    (Array2::from_shape_fn((gains.len(), size), |(i, j)| rows[i * size + j]), gains)
}

/// Takes the direction of column `pivot` out of every column, and returns how much each had of it.
/// Every inner loop runs along a row without a reduction, so that it vectorises.
#[inline(always)]
fn deflate([re, im]: &mut [Vec<f64>; 2], lengths: &mut [f64], pivot: usize) -> [Vec<f64>; 2] {
    let (size, scale) = (lengths.len(), lengths[pivot].sqrt().recip());
    let (mut share_re, mut share_im) = (vec![0.0; size], vec![0.0; size]);
    for (re, im) in re.chunks_exact(size).zip(im.chunks_exact(size)) {
        let (a, b) = (scale * re[pivot], scale * im[pivot]);
        for ((u, v), (x, y)) in share_re.iter_mut().zip(&mut share_im).zip(re.iter().zip(im)) {
            *u += a * x + b * y;
            *v += a * y - b * x;
        }
    }
    lengths.fill(0.0);
    for (re, im) in re.chunks_exact_mut(size).zip(im.chunks_exact_mut(size)) {
        let (a, b) = (scale * re[pivot], scale * im[pivot]);
        let entries = re.iter_mut().zip(im).zip(&mut *lengths);
        for ((u, v), ((x, y), length)) in share_re.iter().zip(&share_im).zip(entries) {
            *x -= a * u - b * v;
            *y -= a * v + b * u;
            *length += *x * *x + *y * *y;
        }
    }
    [share_re, share_im]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rows_reproduce_the_gram_matrix_at_every_vector_width() {
        let mut random = fastrand::Rng::with_seed(1);
        let matrix =
            Array2::from_shape_fn((21, 21), |_| Complex64::new(random.f64(), random.f64()));
        let gram = |a: &Array2<Complex64>| a.t().mapv(|v| v.conj()).dot(a);
        for level in specfun::simd::available_levels() {
            let difference = gram(&pivoted_rows(level, &matrix, 0.0).0) - gram(&matrix);
            assert!(difference.iter().all(|entry| entry.norm() < 1e-13), "{level:?}");
        }
    }
}
