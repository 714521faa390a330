//! The triangular factor of the model's Jacobian, found without forming the Jacobian.
//!
//! Each term has columns e = exp(s·(n − a)) for its amplitude and (n − a)·e for its exponent. Their
//! inner products are geometric sums, so the Gram matrix costs nothing per sample. It squares the
//! condition number, though; where that is too much, QR takes over, and doubles the record's length
//! at each step, since a shift in time only mixes a term's columns among themselves.

use std::ops::Range;

use ndarray::{Array1, Array2, ArrayView1, ArrayViewMut2, s};
use num_complex::Complex64;

use super::record::Record;
use super::term::Term;
use crate::linalg;

/// The least pivot of a Cholesky factor that is trusted.
const LEAST_PIVOT: f64 = 3e-5;
/// Keeps the factor regular when two terms coincide.
const RIDGE: f64 = 1e-13;

/// R with RᵀR = JᵀJ, for columns of about unit length: all amplitudes first, then all exponents.
#[derive(Clone, Default)]
pub struct Factor {
    pub upper: Array2<f64>,
    /// Where each term's columns start, within either half; and the size of a half.
    starts: Vec<usize>,
    /// The lengths by which each term's two kinds of column were divided.
    pub lengths: Vec<[f64; 2]>,
    /// The floating-point operations that it took.
    pub cost: f64,
}

impl Factor {
    pub fn new(record: &Record, terms: &[Term]) -> Option<Self> {
        let mut starts = vec![0];
        for (j, term) in terms.iter().enumerate() {
            starts.push(starts[j] + term.directions().len());
        }
        let ends: Vec<Ends> = terms.iter().map(|term| Ends::new(term, record.len)).collect();
        let lengths = (ends.iter().map(|ends| ends.conj().products(ends, record.len)))
            .map(|own| [own[0][0].re.sqrt(), own[1][1].re.sqrt()])
            .collect();
        let cube = (2.0 * starts[terms.len()] as f64).powi(3);
        let mut factor = Self { upper: Array2::default((0, 0)), starts, lengths, cost: cube / 3.0 };
        let trusted = |upper: &Array2<f64>| upper.diag().iter().all(|&pivot| pivot > LEAST_PIVOT);
        factor.upper = match linalg::cholesky(factor.gram(record, &ends)).filter(trusted) {
            Some(upper) => upper,
            None => {
                let doublings = (record.len / factor.half()).max(2).ilog2();
                factor.cost += 4.0 * cube * f64::from(doublings);
                factor.by_doubling(record, terms, record.len)?
            }
        };
        factor.upper.iter().all(|entry| entry.is_finite()).then_some(factor)
    }

    /// The number of amplitude columns, which is also that of exponent columns.
    pub fn half(&self) -> usize {
        self.starts.last().copied().unwrap_or(0)
    }

    /// A term's columns for its amplitude (`kind` 0) or its exponent (1).
    pub fn columns(&self, term: usize, kind: usize) -> Range<usize> {
        let shift = kind * self.half();
        shift + self.starts[term]..shift + self.starts[term + 1]
    }

    /// A term's complex coefficient in `half`, a vector over one half of the columns.
    pub fn coefficient(&self, half: ArrayView1<f64>, term: usize, kind: usize) -> Complex64 {
        let parts = half.slice(s![self.columns(term, 0)]);
        Complex64::new(parts[0], parts.get(1).copied().unwrap_or(0.0)) / self.lengths[term][kind]
    }

    /// The inverse of [`Self::coefficient`], for all terms.
    pub fn scatter(&self, kind: usize, value: impl Fn(usize) -> Complex64) -> Array1<f64> {
        let parts = |term: usize| {
            let value = value(term) * self.lengths[term][kind];
            [value.re, value.im].into_iter().take(self.columns(term, 0).len())
        };
        (0..self.lengths.len()).flat_map(parts).collect()
    }

    fn gram(&self, record: &Record, ends: &[Ends]) -> Array2<f64> {
        let mut gram = linalg::zeros(2 * self.half(), 2 * self.half());
        for (j, right) in ends.iter().enumerate() {
            for (i, left) in ends[..=j].iter().enumerate() {
                let inner = left.conj().products(right, record.len);
                let plain = record.real.then(|| left.products(right, record.len));
                for (p, q) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                    let scale = 1.0 / (self.lengths[i][p] * self.lengths[j][q]);
                    // Re(αu)·Re(βv) = ½Re(conj(αu)·βv + αu·βv), with α and β each 1 or i.
                    let (u, v) = match plain {
                        Some(plain) => (0.5 * scale * inner[p][q], 0.5 * scale * plain[p][q]),
                        None => (scale * inner[p][q], Complex64::ZERO),
                    };
                    let block = [[u.re + v.re, -u.im - v.im], [u.im - v.im, u.re - v.re]];
                    for (row, entries) in self.columns(i, p).zip(block) {
                        for (column, entry) in self.columns(j, q).zip(entries) {
                            gram[[row.min(column), row.max(column)]] = entry;
                        }
                    }
                }
            }
        }
        gram
    }

    /// The factor for the first `len` samples, with the terms anchored in those.
    fn by_doubling(&self, record: &Record, terms: &[Term], len: usize) -> Option<Array2<f64>> {
        let (size, parts) = (2 * self.half(), record.parts());
        let (half, first) = if len * parts.len() > 2 * size {
            (Some(self.by_doubling(record, terms, len / 2)?), len - len % 2)
        } else {
            (None, 0)
        };
        let top = if half.is_some() { 2 * size } else { size };
        let mut stack = linalg::zeros(top + (len - first) * parts.len(), size);
        if let Some(half) = half {
            for copy in 0..2 {
                let shift =
                    |t: &Term| (copy * (len / 2)) as f64 + t.anchor(len / 2) - t.anchor(len);
                let block = stack.slice_mut(s![copy * size..(copy + 1) * size, ..]);
                self.shift_columns(&half, terms, shift, block);
            }
        } else {
            stack.diag_mut().fill(RIDGE / (record.len as f64 / len as f64).sqrt());
        }
        for (j, term) in terms.iter().enumerate() {
            for n in first..len {
                let time = n as f64 - term.anchor(len);
                let value = term.power(time);
                for (kind, value) in [value, time * value].into_iter().enumerate() {
                    for (column, direction) in self.columns(j, kind).zip(term.directions()) {
                        for (row, part) in (top + (n - first) * parts.len()..).zip(parts) {
                            stack[[row, column]] =
                                (part * direction * value).re / self.lengths[j][kind];
                        }
                    }
                }
            }
        }
        linalg::triangle(stack)
    }

    /// Moves columns in time by m: e becomes exp(sm)·e, and n·e becomes exp(sm)·(n·e + m·e).
    fn shift_columns(
        &self,
        from: &Array2<f64>,
        terms: &[Term],
        shift: impl Fn(&Term) -> f64,
        mut to: ArrayViewMut2<f64>,
    ) {
        for (j, term) in terms.iter().enumerate() {
            let (m, lengths) = (shift(term), self.lengths[j]);
            let power = term.power(m);
            for (target, source, weight) in
                [(0, 0, 1.0), (1, 1, 1.0), (1, 0, m * lengths[0] / lengths[1])]
            {
                for (column, direction) in self.columns(j, target).zip(term.directions()) {
                    let mix = weight * power * direction;
                    for (origin, share) in self.columns(j, source).zip([mix.re, mix.im]) {
                        to.column_mut(column).scaled_add(share, &from.column(origin));
                    }
                }
            }
        }
    }
}

/// What a geometric sum needs of a term: n − a and the term's value at n = 0 and n = N.
#[derive(Clone, Copy)]
struct Ends {
    term: Term,
    ratio: Complex64,
    times: [f64; 2],
    values: [Complex64; 2],
}

impl Ends {
    fn new(term: &Term, len: usize) -> Self {
        let times = [-term.anchor(len), len as f64 - term.anchor(len)];
        Self { term: *term, ratio: term.power(1.0), times, values: times.map(|n| term.power(n)) }
    }

    fn conj(&self) -> Self {
        let values = self.values.map(|value| value.conj());
        Self { term: self.term.conj(), ratio: self.ratio.conj(), values, ..*self }
    }

    /// Σ (n − a)ᵖ·e·(n − a′)^q·e′ over the record, at `[p][q]`.
    fn products(&self, other: &Self, len: usize) -> [[Complex64; 2]; 2] {
        let ratio = self.ratio * other.ratio;
        let mut gap = ratio - 1.0;
        let about = |end: usize, [h0, h1, h2]: [Complex64; 3]| {
            let (m, n) = (self.times[end], other.times[end]);
            let value = self.values[end] * other.values[end];
            [[h0, n * h0 + h1], [m * h0 + h1, m * n * h0 + (m + n) * h1 + h2]]
                .map(|row| row.map(|entry| value * entry))
        };
        if gap.norm_sqr() < 0.25 {
            let w = self.term.product_exponent(&other.term);
            if w.norm() * (len as f64) < 2.0 {
                return about(0, power_sums(w, len));
            }
            let versine = 2.0 * (0.5 * w.im).sin().powi(2);
            gap = Complex64::new(w.re.exp_m1() * w.im.cos() - versine, w.re.exp() * w.im.sin());
        }
        // Σ f(n)·exp(wn) has the antidifference f(∂/∂w)[exp(wn)·h], with h = 1/(exp w − 1).
        let h = gap.inv();
        let derivatives = [h, -ratio * h * h, ratio * (ratio + 1.0) * h * h * h];
        let (start, end) = (about(0, derivatives), about(1, derivatives));
        [0, 1].map(|p| [0, 1].map(|q| end[p][q] - start[p][q]))
    }
}

/// Σ nᵖ·exp(wn) over n < `len` for p = 0, 1, 2, by doubling: for w too small for the closed form.
fn power_sums(w: Complex64, len: usize) -> [Complex64; 3] {
    if len == 0 {
        return [Complex64::ZERO; 3];
    }
    let [s0, s1, s2] = power_sums(w, len / 2);
    let (m, n) = ((len / 2) as f64, (len - 1) as f64);
    let shift = (w * m).exp();
    let last = if len % 2 == 1 { (w * n).exp() } else { Complex64::ZERO };
    [
        s0 + shift * s0 + last,
        s1 + shift * (s1 + m * s0) + n * last,
        s2 + shift * (s2 + 2.0 * m * s1 + m * m * s0) + n * n * last,
    ]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn geometric_sums_and_doubling_give_the_same_factor() {
        let exponents = [(-0.01, 0.4), (0.02, -1.3), (0.0, 2.2), (1e-4, 2.21), (-2.0, 3.0)];
        for real in [true, false] {
            let mut terms = exponents.map(|(re, im)| Term::new(Complex64::new(re, im))).to_vec();
            if real {
                terms.extend([0.0, 3.0].map(|im| Term::on_axis(Complex64::new(-0.003, im))));
            }
            let record = Record::new(&[Complex64::ONE; 1237], real);
            let factor = Factor::new(&record, &terms).unwrap();
            assert_eq!(factor.cost, (2.0 * factor.half() as f64).powi(3) / 3.0, "not by Cholesky");
            let doubled = factor.by_doubling(&record, &terms, record.len).unwrap();
            let difference = factor.upper.t().dot(&factor.upper) - doubled.t().dot(&doubled);
            assert!(difference.iter().all(|entry| entry.abs() < 1e-13), "{difference}");
        }
    }
}
