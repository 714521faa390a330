//! The samples, laid out so that sums over all terms and all samples are matrix products.
//!
//! With n = n₀ + k cut into about √N rows, exp(s·n) = exp(s·n₀)·exp(s·k). So K terms cost 2K√N
//! exponentials, and the 4KN operations that remain are BLAS's.

use ndarray::{Array2, ArrayView1};
use num_complex::Complex64;

use super::term::Term;

/// Samples in rows: those of the real part, then those of the imaginary part if there is one.
pub type Grid = Array2<f64>;

pub struct Record {
    pub len: usize,
    pub real: bool,
    rows: usize,
    columns: usize,
    grid: Grid,
}

/// The two factors of each term.
pub struct Tables<'a> {
    terms: &'a [Term],
    /// One row for each row of samples, one column for each term.
    coarse: Array2<Complex64>,
    /// Two rows for each term, its real and imaginary parts along a row of samples.
    fine: Array2<f64>,
}

impl Record {
    pub fn new(samples: &[Complex64], real: bool) -> Self {
        let (len, columns) = (samples.len(), samples.len().isqrt());
        let rows = len.div_ceil(columns);
        let grid = Grid::zeros((if real { rows } else { 2 * rows }, columns));
        let mut record = Self { len, real, rows, columns, grid };
        for (n, sample) in samples.iter().enumerate() {
            let (row, column) = record.position(n);
            record.grid[[row, column]] = sample.re;
            if !real {
                record.grid[[rows + row, column]] = sample.im;
            }
        }
        record
    }

    /// How many real numbers the record holds.
    pub fn numbers(&self) -> usize {
        self.len * self.parts().len()
    }

    /// The factors that turn each part of a sample into a real part.
    pub fn parts(&self) -> &'static [Complex64] {
        const BOTH: &[Complex64] = &[Complex64::ONE, Complex64::new(0.0, -1.0)];
        if self.real { &BOTH[..1] } else { BOTH }
    }

    /// The last row ends with the record, where a growing term is anchored. Its overlap with the
    /// row before is kept at zero.
    fn start(&self, row: usize) -> usize {
        (row * self.columns).min(self.len - self.columns)
    }

    fn position(&self, n: usize) -> (usize, usize) {
        let row = n / self.columns;
        (row, n - self.start(row))
    }

    /// n − a at the sample of a row where the term is largest.
    fn offset(&self, term: &Term, row: usize) -> f64 {
        self.start(row) as f64 + term.anchor(self.columns) - term.anchor(self.len)
    }

    pub fn tables<'a>(&self, terms: &'a [Term]) -> Tables<'a> {
        let coarse = Array2::from_shape_fn((self.rows, terms.len()), |(row, j)| {
            terms[j].power(self.offset(&terms[j], row))
        });
        let mut fine = Array2::zeros((2 * terms.len(), self.columns));
        for (j, term) in terms.iter().enumerate() {
            for k in 0..self.columns {
                let value = term.power(k as f64 - term.anchor(self.columns));
                (fine[[2 * j, k]], fine[[2 * j + 1, k]]) = (value.re, value.im);
            }
        }
        Tables { terms, coarse, fine }
    }

    /// The samples less the terms, taken with these amplitudes.
    pub fn residual(&self, tables: &Tables, amplitudes: &[Complex64]) -> Grid {
        if amplitudes.is_empty() {
            return self.grid.clone();
        }
        let mut weights = Array2::zeros((self.grid.nrows(), 2 * amplitudes.len()));
        for (line, mut weights) in weights.rows_mut().into_iter().enumerate() {
            let (part, row) = (self.parts()[line / self.rows], line % self.rows);
            for (j, amplitude) in amplitudes.iter().enumerate() {
                let weight = part * amplitude * tables.coarse[[row, j]];
                (weights[2 * j], weights[2 * j + 1]) = (weight.re, -weight.im);
            }
        }
        let mut residual = &self.grid - &weights.dot(&tables.fine);
        let overlap = self.rows * self.columns - self.len;
        for part in 1..=self.parts().len() {
            residual.slice_mut(ndarray::s![part * self.rows - 1, ..overlap]).fill(0.0);
        }
        residual
    }

    /// The samples less the terms, in the order of time.
    pub fn samples_less(&self, terms: &[Term]) -> Vec<Complex64> {
        let grid = self.residual(&self.tables(terms), &amplitudes(terms));
        let sample = |(row, column): (usize, usize)| {
            let imaginary = if self.real { 0.0 } else { grid[[self.rows + row, column]] };
            Complex64::new(grid[[row, column]], imaginary)
        };
        (0..self.len).map(|n| sample(self.position(n))).collect()
    }

    /// Σ rₙ·(n − a)ᵖ·conj exp(s·(n − a)) for each term, for p below `P`, which is at most 3.
    pub fn moments<const P: usize>(&self, tables: &Tables, residual: &Grid) -> Vec<[Complex64; P]> {
        let terms = tables.terms;
        let mut weighted = tables.fine.clone();
        let along_rows: [Array2<f64>; P] = std::array::from_fn(|p| {
            if p > 0 {
                for (line, mut values) in weighted.rows_mut().into_iter().enumerate() {
                    let anchor = terms[line / 2].anchor(self.columns);
                    values.iter_mut().zip(0..).for_each(|(v, k)| *v *= f64::from(k) - anchor);
                }
            }
            residual.dot(&weighted.t())
        });
        let mut moments = vec![[Complex64::ZERO; P]; terms.len()];
        for line in 0..residual.nrows() {
            let (part, row) = (self.parts()[line / self.rows], line % self.rows);
            let sums: [ArrayView1<f64>; P] = std::array::from_fn(|p| along_rows[p].row(line));
            for (j, (term, moments)) in terms.iter().zip(&mut moments).enumerate() {
                let (weight, m) = ((part * tables.coarse[[row, j]]).conj(), self.offset(term, row));
                let sum = |p: usize| Complex64::new(sums[p][2 * j], -sums[p][2 * j + 1]);
                for (p, moment) in moments.iter_mut().enumerate() {
                    *moment += weight
                        * match p {
                            0 => sum(0),
                            1 => m * sum(0) + sum(1),
                            _ => m * (m * sum(0) + 2.0 * sum(1)) + sum(2),
                        };
                }
            }
        }
        moments
    }
}

pub fn amplitudes(terms: &[Term]) -> Vec<Complex64> {
    terms.iter().map(|term| term.amplitude).collect()
}
