//! Partial LDLᵀ factorisation of a complex symmetric matrix, by BLAS's matrix products.
//!
//! Only the upper triangle is read. There is no pivoting: a small pivot costs digits that differ
//! from mesh to mesh, and so shows in the error estimate.

use std::ops::Range;

use ndarray::linalg::general_mat_mul;
use ndarray::{Array2, ArrayViewMut2, Axis, LinalgScalar, s};
use num_complex::Complex64;

/// Rows that are eliminated without a matrix product.
const PANEL: usize = 4;
/// Rows of the remainder in one product; the triangle below them is wasted.
const STRIP: usize = 48;
/// Rows in one step of a substitution.
const STEP: usize = 8;

/// The eliminated rows, DLᵀ.
pub struct Factor(Array2<Complex64>);

/// Eliminates the first `count` unknowns, and returns the Schur complement of the rest as well.
pub fn eliminate(matrix: Array2<Complex64>, count: usize) -> (Factor, Array2<Complex64>) {
    let entries = matrix.as_slice().expect("fronts are stored by rows");
    // Lossless elements at real radii take a quarter of the work.
    if entries.iter().all(|entry| entry.im == 0.0) {
        eliminate_as(matrix.mapv(|entry| entry.re), count)
    } else {
        eliminate_as(matrix, count)
    }
}

/// The same, in the arithmetic of the matrix's own type.
pub fn eliminate_as<T: LinalgScalar + Into<Complex64>>(
    mut matrix: Array2<T>,
    count: usize,
) -> (Factor, Array2<Complex64>) {
    factorise(&mut matrix, count);
    (Factor(block(&matrix, 0..count, 0)), block(&matrix, count..matrix.nrows(), count))
}

/// The Schur complement alone.
pub fn complement<T: LinalgScalar + Into<Complex64>>(
    mut matrix: Array2<T>,
    count: usize,
) -> Array2<Complex64> {
    factorise(&mut matrix, count);
    block(&matrix, count..matrix.nrows(), count)
}

/// These rows, from the column `first` on.
fn block<T: Copy + Into<Complex64>>(
    matrix: &Array2<T>,
    rows: Range<usize>,
    first: usize,
) -> Array2<Complex64> {
    let (size, entries) = (matrix.ncols(), matrix.as_slice().expect("fronts are stored by rows"));
    let shape = (rows.len(), size - first);
    let mut block = Vec::with_capacity(shape.0 * shape.1);
    for row in rows {
        block.extend(
            entries[row * size + first..(row + 1) * size].iter().map(|&entry| entry.into()),
        );
    }
    Array2::from_shape_vec(shape, block).expect("the block is full")
}

fn factorise<T: LinalgScalar>(matrix: &mut Array2<T>, count: usize) {
    let size = matrix.nrows();
    factorise_rows(matrix, 0..count);
    for start in (count..size).step_by(STRIP) {
        update(matrix, 0..count, start..size.min(start + STRIP));
    }
}

fn factorise_rows<T: LinalgScalar>(matrix: &mut Array2<T>, rows: Range<usize>) {
    if rows.len() > PANEL {
        let middle = rows.start + (rows.len() / 2).next_multiple_of(PANEL);
        factorise_rows(matrix, rows.start..middle);
        update(matrix, rows.start..middle, middle..rows.end);
        return factorise_rows(matrix, middle..rows.end);
    }
    let size = matrix.ncols();
    let entries = matrix.as_slice_mut().expect("fronts are stored by rows");
    for pivot in rows.clone() {
        let (done, below) = entries[pivot * size..].split_at_mut(size);
        for (index, row) in (pivot + 1..rows.end).zip(below.chunks_exact_mut(size)) {
            let factor = done[index] / done[pivot];
            for (entry, &above) in row[index..].iter_mut().zip(&done[index..]) {
                *entry = *entry - factor * above;
            }
        }
    }
}

/// Subtracts the finished rows `pivots` from the later `rows`.
fn update<T: LinalgScalar>(matrix: &mut Array2<T>, pivots: Range<usize>, rows: Range<usize>) {
    if pivots.is_empty() {
        return;
    }
    let (above, mut below) = matrix.view_mut().split_at(Axis(0), rows.start);
    let (size, entries) = (above.ncols(), above.as_slice().expect("fronts are stored by rows"));
    let mut factors = Vec::with_capacity(pivots.len() * rows.len());
    for pivot in pivots.clone() {
        let row = &entries[pivot * size..];
        let scale = T::zero() - T::one() / row[pivot];
        factors.extend(row[rows.clone()].iter().map(|&entry| entry * scale));
    }
    let factors =
        Array2::from_shape_vec((pivots.len(), rows.len()), factors).expect("the block is full");
    let mut target = below.slice_mut(s![..rows.len(), rows.start..]);
    let finished = above.slice(s![pivots, rows.start..]);
    general_mat_mul(T::one(), &factors.t(), &finished, T::one(), &mut target);
}

impl Factor {
    /// The number of unknowns that were eliminated.
    pub fn count(&self) -> usize {
        self.0.nrows()
    }

    fn steps(&self) -> impl DoubleEndedIterator<Item = Range<usize>> {
        (0..self.count()).step_by(STEP).map(|start| start..self.count().min(start + STEP))
    }

    /// Passes the loads on the eliminated unknowns, one column a case, on to the rest.
    pub fn forward(&self, loads: &mut Array2<Complex64>) {
        for rows in self.steps() {
            let mut scaled = loads.slice(s![rows.clone(), ..]).to_owned();
            for (index, pivot) in rows.clone().enumerate() {
                for earlier in 0..index {
                    subtract(
                        scaled.view_mut(),
                        index,
                        self.0[[rows.start + earlier, pivot]],
                        earlier,
                    );
                }
                loads.row_mut(pivot).assign(&scaled.row(index));
                let inverse = self.0[[pivot, pivot]].inv();
                scaled.row_mut(index).mapv_inplace(|entry| entry * inverse);
            }
            let coupling = self.0.slice(s![rows.clone(), rows.end..]);
            let (one, mut rest) = (Complex64::ONE, loads.slice_mut(s![rows.end.., ..]));
            general_mat_mul(-one, &coupling.t(), &scaled, one, &mut rest);
        }
    }

    /// Turns the eliminated unknowns' loads, as `forward` left them, into their values, given the rest.
    pub fn backward(&self, values: &mut Array2<Complex64>) {
        for rows in self.steps().rev() {
            let (mut unknown, known) = values.view_mut().split_at(Axis(0), rows.end);
            let coupling = self.0.slice(s![rows.clone(), rows.end..]);
            let (one, mut block) = (Complex64::ONE, unknown.slice_mut(s![rows.clone(), ..]));
            general_mat_mul(-one, &coupling, &known, one, &mut block);
            for pivot in rows.clone().rev() {
                for later in pivot + 1..rows.end {
                    subtract(unknown.view_mut(), pivot, self.0[[pivot, later]], later);
                }
                let inverse = self.0[[pivot, pivot]].inv();
                unknown.row_mut(pivot).mapv_inplace(|entry| entry * inverse);
            }
        }
    }
}

/// Row `target` −= `factor` · row `source`.
fn subtract(mut rows: ArrayViewMut2<Complex64>, target: usize, factor: Complex64, source: usize) {
    for column in 0..rows.ncols() {
        let change = factor * rows[[source, column]];
        rows[[target, column]] -= change;
    }
}
