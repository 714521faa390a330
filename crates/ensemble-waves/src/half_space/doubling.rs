//! The tail of the discrete method, which uses no effective wavenumber.
//!
//! Equal panels obey `z(p) = L·z(p − 1) + D·z(p) + U·z(p + 1)`. Cyclic reduction removes every
//! other panel, and so doubles the depth at each step, until the far end has no effect.

use ndarray::{Array2, s};
use ndarray_linalg::Inverse;
use num_complex::Complex64;

use super::equation::Equation;
use super::panel::Products;
use super::tail::Tail;
use crate::Error;
use crate::mixture::pair;

/// Beyond 2⁴⁰ panels, rounding decides whether a wave decays or grows.
const MAX_DOUBLINGS: usize = 40;

type Matrix = Array2<Complex64>;

pub fn tail(equation: &Equation) -> Result<Tail, Error> {
    let [lower, diagonal, upper] = blocks(equation)?;
    if equation.weights.iter().all(|&weight| weight == Complex64::ZERO) {
        // Nothing scatters, so nothing decays and nothing comes back.
        return Ok(Tail::Panels { step: lower });
    }
    let invert = |matrix: &Matrix| {
        quadrature::with_deep_stack(matrix.nrows(), || matrix.inv()).map_err(|_| Error::Breakdown)
    };
    let size = |matrix: &Matrix| matrix.iter().map(|entry| entry.l1_norm()).fold(0.0, f64::max);
    let mut middle = Matrix::eye(diagonal.nrows()) - diagonal;
    let (mut first, mut back, mut forth) = (middle.clone(), lower.clone(), upper);
    for _ in 0..MAX_DOUBLINGS {
        let inverse = invert(&middle)?;
        let (from_behind, from_ahead) = (inverse.dot(&back), inverse.dot(&forth));
        let echo = forth.dot(&from_behind);
        first -= &echo;
        middle = middle - &echo - back.dot(&from_ahead);
        (back, forth) = (back.dot(&from_behind), forth.dot(&from_ahead));
        if size(&back) * size(&forth) < 1e-18 {
            return Ok(Tail::Panels { step: invert(&first)?.dot(&lower) });
        }
    }
    Err(Error::SlowDecay)
}

/// L, D and U.
fn blocks(equation: &Equation) -> Result<[Matrix; 3], Error> {
    let Equation { mixture, direction, kernels, mesh, .. } = equation;
    let mut products = Products::new(*direction, mixture.order);
    let last = mesh.last();
    let (length, count, width) = (last.length(), last.count(), 2 * mixture.order + 1);
    let size = mixture.species_count() * count * width;
    let (forward, backward) = (size, size + 1);
    let place = |species: usize, node: usize| (species * count + node) * width;
    let mut blocks = [(); 3].map(|()| Matrix::zeros((size + 2, size + 2)));
    let all_species = || 0..mixture.species_count();
    for (block, shift) in blocks.iter_mut().zip([-length, 0.0, length]) {
        let source = last.shifted(shift);
        for (i, j) in all_species().flat_map(|i| all_species().map(move |j| (i, j))) {
            for (target, x) in last.nodes().enumerate() {
                let mut integrals = Matrix::zeros((2 * width - 1, count));
                products.add(&kernels[pair(i, j)], &source, x, integrals.view_mut())?;
                let part = s![place(i, target)..place(i, target + 1), place(j, 0)..place(j + 1, 0)];
                for ((m, column), entry) in block.slice_mut(part).indexed_iter_mut() {
                    let (node, n) = (column / width, column % width);
                    let integral = integrals[(width - 1 + n - m, node)];
                    *entry = equation.weights[(i, m)] * integral * equation.weights[(j, n)];
                }
            }
        }
    }
    let [lower, _, upper] = &mut blocks;
    let from_start = products.moments(last, [last.start, last.end], last.start)?;
    let across = direction.wave(length);
    (lower[(forward, forward)], upper[(backward, backward)]) = (across, across);
    for species in all_species() {
        for (node, x) in last.nodes().enumerate() {
            for (column, n) in mixture.harmonics().enumerate() {
                let index = place(species, node) + column;
                let [along, against] = [direction.phase(n), direction.phase(n).conj()]
                    .map(|phase| phase * mixture.weight(species, n));
                let moment = 2.0 / direction.cos * from_start[node];
                lower[(index, forward)] = along * across * direction.wave(x - last.start);
                upper[(index, backward)] = against * across * direction.wave(last.end - x);
                lower[(forward, index)] = against * across * moment.conj();
                upper[(backward, index)] = along * moment;
            }
        }
    }
    Ok(blocks)
}
