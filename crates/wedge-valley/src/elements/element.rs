//! One element's matrix, ∫ (σ(u):ε(v) − ρω² u·v) r dr dφ, with its interior eliminated.

use std::ops::Mul;

use ndarray::{Array2, LinalgScalar};
use num_complex::Complex64;
use quadrature::{Interpolator, Rule};

use super::front::{self, Factor};
use super::mesh::{Corners, locate};
use super::plan::Plan;
use crate::model::{Medium, Model};

/// The square of Gauss–Lobatto nodes (i, j), along (ξ, η).
pub struct Reference {
    pub degree: usize,
    rule: Rule,
    pub interpolator: Interpolator,
    slopes: Vec<f64>,
    /// The nodes on the sides.
    pub boundary: Vec<(usize, usize)>,
    slots: Vec<usize>,
}

impl Reference {
    pub fn new(degree: usize) -> Self {
        let rule = Rule::gauss_lobatto(degree + 1).expect("the degree is small");
        let interpolator = Interpolator::new(rule.nodes()).expect("the nodes rise");
        let all = (0..=degree).flat_map(|i| (0..=degree).map(move |j| (i, j)));
        let (boundary, interior): (Vec<_>, Vec<_>) =
            all.partition(|(i, j)| i % degree == 0 || j % degree == 0);
        let mut slots = vec![0; (degree + 1).pow(2)];
        for (slot, (i, j)) in interior.iter().chain(&boundary).enumerate() {
            slots[i * (degree + 1) + j] = slot;
        }
        let slopes = interpolator.differentiation_matrix();
        Self { degree, rule, interpolator, slopes, boundary, slots }
    }

    pub fn nodes(&self) -> &[f64] {
        self.rule.nodes()
    }

    pub fn weights(&self) -> &[f64] {
        self.rule.weights()
    }

    /// The derivatives of all basis functions at node `i`.
    pub fn slopes(&self, i: usize) -> &[f64] {
        &self.slopes[i * (self.degree + 1)..][..=self.degree]
    }

    /// The number of nodes inside.
    pub fn interior(&self) -> usize {
        (self.degree - 1).pow(2)
    }

    /// A node's place among all nodes, of which those inside come first.
    pub fn slot(&self, i: usize, j: usize) -> usize {
        self.slots[i * (self.degree + 1) + j]
    }

    /// A node's place in `boundary`.
    pub fn side_slot(&self, i: usize, j: usize) -> usize {
        self.slot(i, j) - self.interior()
    }
}

pub struct Condensed {
    /// Takes displacements on the sides to forces there.
    pub matrix: Array2<Complex64>,
    /// Recovers the interior. Kept only for the last ring before the path turns.
    pub interior: Option<Factor>,
}

impl Condensed {
    pub fn new(model: &Model, plan: &Plan, reference: &Reference, corners: &Corners) -> Self {
        let middle = locate(corners, 0.0, 0.0)[0];
        let medium = model.sediment.filter(|_| middle < model.radius).unwrap_or(model.ground);
        let keep = corners[1][0] == plan.radii[plan.outer];
        if medium.mu.im == 0.0 && middle < plan.radii[plan.outer] {
            Self::of(assemble(&medium, plan, reference, corners, |z| z.re), reference, keep)
        } else {
            Self::of(assemble(&medium, plan, reference, corners, |z| z), reference, keep)
        }
    }

    fn of<T: LinalgScalar + Into<Complex64>>(
        full: Array2<T>,
        reference: &Reference,
        keep: bool,
    ) -> Self {
        let count = 2 * reference.interior();
        let (interior, mut matrix) = if keep {
            let (factor, matrix) = front::eliminate_as(full, count);
            (Some(factor), matrix)
        } else {
            (None, front::complement(full, count))
        };
        for row in 0..matrix.nrows() {
            for column in 0..row {
                matrix[[row, column]] = matrix[[column, row]];
            }
        }
        Self { matrix, interior }
    }
}

/// At one node: the form between the ξ-derivative, η-derivative and value of each component.
type Form = [[[[Complex64; 2]; 3]; 2]; 3];

/// `None` at the apex, where the strain is bounded and the weight zero.
fn form(
    medium: &Medium,
    plan: &Plan,
    corners: &Corners,
    at: [f64; 2],
    weight: f64,
) -> Option<Form> {
    let [xi, eta] = at;
    let rho = locate(corners, xi, eta)[0];
    if rho == 0.0 {
        return None;
    }
    let slope = |[a, b, c, d]: [usize; 4], t: f64| {
        [0, 1].map(|axis| {
            let (low, high) =
                (corners[b][axis] - corners[a][axis], corners[d][axis] - corners[c][axis]);
            0.25 * ((1.0 - t) * low + (1.0 + t) * high)
        })
    };
    let (along_xi, along_eta) = (slope([0, 1, 2, 3], eta), slope([0, 2, 1, 3], xi));
    let jacobian = along_xi[0] * along_eta[1] - along_xi[1] * along_eta[0];
    let turn = if corners[0][0] >= plan.radii[plan.outer] { plan.turn } else { Complex64::ONE };
    let (r, zero) = (plan.radius(rho), Complex64::ZERO);
    let volume = weight * jacobian.abs() * r * turn;
    let over_r = r.inv();
    // The strains (ε_rr, ε_φφ, 2ε_rφ) of u_r and of u_φ.
    let derivative = |by_rho: f64, by_phi: f64| {
        let (radial, angular) = (by_rho / jacobian * turn.conj(), by_phi / jacobian * over_r);
        [[radial, zero, angular], [zero, angular, radial]]
    };
    let strains = [
        derivative(along_eta[1], -along_eta[0]),
        derivative(-along_xi[1], along_xi[0]),
        [[zero, over_r, zero], [zero, zero, -over_r]],
    ];
    let (lambda, mu) = (medium.lambda * volume, medium.mu * volume);
    let mut form = strains.map(|pair| {
        pair.map(|[rr, pp, rp]| {
            let pressure = lambda * (rr + pp);
            let stress = [pressure + 2.0 * mu * rr, pressure + 2.0 * mu * pp, mu * rp];
            strains.map(|pair| pair.map(|e| stress[0] * e[0] + stress[1] * e[1] + stress[2] * e[2]))
        })
    });
    for (component, row) in form[2].iter_mut().enumerate() {
        row[2][component] -= medium.inertia * volume;
    }
    Some(form)
}

/// The upper triangle of the matrix, by the nodes' own quadrature.
fn assemble<T: LinalgScalar + Mul<f64, Output = T>>(
    medium: &Medium,
    plan: &Plan,
    reference: &Reference,
    corners: &Corners,
    narrow: impl Fn(Complex64) -> T,
) -> Array2<T> {
    let count = reference.degree + 1;
    let size = 2 * count * count;
    let mut matrix = vec![T::zero(); size * size];
    let (nodes, weights) = (reference.nodes(), reference.weights());
    // The nodes that enter each derivative and the value: slot, kind and coefficient.
    let mut stencil: Vec<(usize, usize, f64)> = Vec::new();
    for (i, j) in (0..count).flat_map(|i| (0..count).map(move |j| (i, j))) {
        let weight = weights[i] * weights[j];
        let Some(form) = form(medium, plan, corners, [nodes[i], nodes[j]], weight) else {
            continue;
        };
        let form = form.map(|pair| pair.map(|row| row.map(|entries| entries.map(&narrow))));
        stencil.clear();
        stencil.extend((0..count).map(|m| (reference.slot(m, j), 0, reference.slopes(i)[m])));
        stencil.extend((0..count).map(|m| (reference.slot(i, m), 1, reference.slopes(j)[m])));
        stencil.push((reference.slot(i, j), 2, 1.0));
        stencil.sort_unstable_by_key(|entry| entry.0);
        for &(slot, kind, coefficient) in &stencil {
            let (upper, lower) = matrix[2 * slot * size..][..2 * size].split_at_mut(size);
            let first = stencil.partition_point(|entry| entry.0 < slot);
            for &(other, other_kind, other_coefficient) in &stencil[first..] {
                let product = coefficient * other_coefficient;
                for (row, form) in [&mut *upper, &mut *lower].into_iter().zip(&form[kind]) {
                    let entries = &mut row[2 * other..][..2];
                    entries[0] = entries[0] + form[other_kind][0] * product;
                    entries[1] = entries[1] + form[other_kind][1] * product;
                }
            }
        }
    }
    Array2::from_shape_vec((size, size), matrix).expect("the matrix is square")
}
