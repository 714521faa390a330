//! The radial operator `∫ r²u′v′ + (λ − k²r²)uv dr` of each angular mode, and its inverse.
//!
//! Nodes run from the complex end in to the tip. Each leading block is then a radiating problem,
//! which has no resonance, so elimination in that order needs no pivoting.

use fearless_simd::dispatch;
use ndarray::linalg::general_mat_mul;
use ndarray::{Array1, Array2, s};
use num_complex::Complex64;

use super::element::Element;
use super::lanes::{LANES, Lanes};

/// Modes that go into one matrix product.
pub const BATCH: usize = 32;

/// Smaller numbers are dropped, before they become subnormal and slow.
const NEGLIGIBLE: f64 = 1e-270;

pub struct Grid<'a> {
    element: &'a Element,
    breaks: Vec<Complex64>,
    pub nodes: Array1<Complex64>,
    pub weights: Array1<Complex64>,
    /// Row i holds the stiffness from node i to itself and the later nodes of its element.
    stiffness: Vec<Complex64>,
}

/// LDLᵀ of one mode a lane, laid out as the stiffness, with 1/D on the diagonal.
pub struct Factors {
    width: usize,
    rows: Vec<Lanes>,
}

impl<'a> Grid<'a> {
    pub fn new(element: &'a Element, breaks: Vec<Complex64>) -> Self {
        let (degree, width) = (element.degree, element.degree + 1);
        let size = (breaks.len() - 1) * degree + 1;
        let (mut nodes, mut weights) = (Array1::zeros(size), Array1::zeros(size));
        let mut stiffness = vec![Complex64::ZERO; size * width];
        for (index, ends) in breaks.windows(2).enumerate() {
            let (first, half) = (index * degree, 0.5 * (ends[0] - ends[1]));
            let place = |x: f64| ends[1] + half * (1.0 - x);
            for (node, (x, weight)) in element.lobatto.iter().enumerate() {
                nodes[first + node] = place(x);
                weights[first + node] += half * weight;
            }
            for ((x, weight), slopes) in element.gauss.iter().zip(element.slopes.rows()) {
                let factor = place(x).powi(2) * weight / half;
                for i in 0..width {
                    for j in i..width {
                        stiffness[(first + i) * width + j - i] += factor * (slopes[i] * slopes[j]);
                    }
                }
            }
        }
        Self { element, breaks, nodes, weights, stiffness }
    }

    /// The first node of the element that holds the real radius `r`, and its polynomials there.
    pub fn probe(&self, r: f64) -> (usize, Vec<f64>) {
        let index = self.breaks[1..].partition_point(|end| end.im != 0.0 || end.re > r);
        let index = index + usize::from(self.breaks[index].im != 0.0);
        let [outer, inner] = [self.breaks[index].re, self.breaks[index + 1].re];
        (index * self.element.degree, self.element.basis(1.0 - 2.0 * (r - inner) / (outer - inner)))
    }

    /// Factorises up to [`LANES`] modes.
    pub fn factorise(&self, k: Complex64, eigenvalues: &[f64]) -> Factors {
        let rows = self.stiffness.iter().map(|&entry| Lanes::splat(entry)).collect();
        let mut factors = Factors { width: self.element.degree + 1, rows };
        let eigenvalues = Lanes::real(eigenvalues, 1.0);
        dispatch!(specfun::simd::level(), _ => self.eliminate(k, eigenvalues, &mut factors));
        factors
    }

    #[inline(always)]
    fn eliminate(&self, k: Complex64, eigenvalues: Lanes, factors: &mut Factors) {
        let width = factors.width;
        for (i, (r, &weight)) in self.nodes.iter().zip(&self.weights).enumerate() {
            let reach = factors.reach(i);
            let (row, later) = factors.rows[i * width..].split_at_mut(width);
            let shift = eigenvalues.plus(Lanes::splat(-(k * r) * (k * r)));
            row[0] = row[0].plus(shift.times(Lanes::splat(weight))).inverse();
            for (j, target) in (1..reach + 1).zip(later.chunks_exact_mut(width)) {
                let multiplier = row[j].times(row[0]);
                for (entry, source) in target.iter_mut().zip(&row[j..=reach]) {
                    *entry = entry.less(multiplier, *source);
                }
                row[j] = multiplier;
            }
        }
    }

    /// Adds Σ weight·(operator)⁻¹ over `modes`, given as (λ, weight), to the upper triangle of `sum`.
    ///
    /// Between an element and all nodes further in, an inverse has rank one: its rows there are
    /// multiples of the row of the element's inner end. So the sum over modes is a matrix product.
    pub fn add_inverses(&self, k: Complex64, modes: &[(f64, f64)], sum: &mut Array2<Complex64>) {
        let (degree, size) = (self.element.degree, self.nodes.len());
        let width = degree + 1;
        let mut block = vec![Lanes::default(); width * width];
        for batch in modes.chunks(BATCH) {
            let (eigenvalues, weights): (Vec<f64>, Vec<f64>) = batch.iter().copied().unzip();
            let factors: Vec<_> = eigenvalues.chunks(LANES).map(|e| self.factorise(k, e)).collect();
            let weights: Vec<_> = weights.chunks(LANES).map(|w| Lanes::real(w, 0.0)).collect();
            let at_tip = |(f, weight): (&Factors, &Lanes)| f.row(size - 1)[0].times(*weight);
            let mut corners: Vec<Lanes> = factors.iter().zip(&weights).map(at_tip).collect();
            let mut end_rows = Array2::<Complex64>::zeros((batch.len(), size));
            let mut multiples = Array2::<Complex64>::zeros((degree, batch.len()));
            for mode in 0..batch.len() {
                end_rows[[mode, size - 1]] = corners[mode / LANES].get(mode % LANES);
                sum[[size - 1, size - 1]] += end_rows[[mode, size - 1]];
            }
            for first in (0..size - 1).step_by(degree).rev() {
                let end = first + degree;
                let mut total = vec![Lanes::default(); block.len()];
                for (group, factors) in factors.iter().enumerate() {
                    block[width * width - 1] = corners[group];
                    let weight = weights[group];
                    dispatch!(specfun::simd::level(), _ => {
                        factors.invert_element(first, weight, &mut block, &mut total)
                    });
                    let inverse = std::mem::replace(&mut corners[group], block[0]).inverse();
                    for i in 0..degree {
                        let multiple = block[i * width + degree].times(inverse);
                        for (lane, mode) in (group * LANES..batch.len()).take(LANES).enumerate() {
                            multiples[[i, mode]] = multiple.get(lane);
                            end_rows[[mode, first + i]] = block[i].get(lane);
                        }
                    }
                }
                for (i, j) in (0..degree).flat_map(|i| (i..degree).map(move |j| (i, j))) {
                    sum[[first + i, first + j]] += total[i * width + j].sum();
                }
                let mut inward = end_rows.slice_mut(s![.., end..]);
                let mut target = sum.slice_mut(s![first..end, end..]);
                general_mat_mul(Complex64::ONE, &multiples, &inward, Complex64::ONE, &mut target);
                for (mut row, multiple) in inward.rows_mut().into_iter().zip(multiples.row(0)) {
                    row.mapv_inplace(|entry| flushed(entry * multiple));
                }
            }
        }
    }
}

impl Factors {
    /// The inverse of each mode applied to `right`.
    pub fn solve(&self, right: &Array1<Complex64>) -> Vec<Lanes> {
        let mut x: Vec<Lanes> = right.iter().map(|&entry| Lanes::splat(entry)).collect();
        dispatch!(specfun::simd::level(), _ => self.substitute(&mut x));
        x
    }

    #[inline(always)]
    fn substitute(&self, x: &mut [Lanes]) {
        for i in 0..x.len() {
            let (row, own) = (self.row(i), x[i]);
            for (later, multiplier) in x[i + 1..].iter_mut().zip(&row[1..]) {
                *later = later.less(*multiplier, own);
            }
            x[i] = own.times(row[0]);
        }
        for i in (0..x.len()).rev() {
            x[i] = x[i].less_dot(&self.row(i)[1..], &x[i + 1..]);
        }
    }

    /// Fills `block` from its last entry with `weight` times the inverse within the element from
    /// node `first`, by Takahashi's recurrence, and adds its upper triangle to `total`.
    #[inline(always)]
    fn invert_element(
        &self,
        first: usize,
        weight: Lanes,
        block: &mut [Lanes],
        total: &mut [Lanes],
    ) {
        let width = self.width;
        for i in (0..width - 1).rev() {
            let row = self.row(first + i);
            for j in (i..width).rev() {
                let start = if i == j { row[0].times(weight) } else { Lanes::default() };
                let entry = start.less_dot(&row[1..], &block[j * width + i + 1..]);
                (block[i * width + j], block[j * width + i]) = (entry, entry);
                total[i * width + j] = total[i * width + j].plus(entry);
            }
        }
    }

    /// How many later nodes share an element with node `i`.
    fn reach(&self, i: usize) -> usize {
        let degree = self.width - 1;
        if (i + 1) * self.width == self.rows.len() { 0 } else { degree - i % degree }
    }

    fn row(&self, i: usize) -> &[Lanes] {
        &self.rows[i * self.width..][..=self.reach(i)]
    }
}

fn flushed(z: Complex64) -> Complex64 {
    if z.l1_norm() < NEGLIGIBLE { Complex64::ZERO } else { z }
}
