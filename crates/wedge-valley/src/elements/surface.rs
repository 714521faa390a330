//! What is read from a solved field: the surface's motion, and the power that crosses an arc.

use ndarray::Array2;
use num_complex::Complex64;

use super::element::{Condensed, Reference};
use super::mesh::Mesh;
use crate::model::{Model, Point};

/// An element's side on the surface.
struct Side {
    /// The ends' ρ on the face, or their φ on a canyon's floor.
    ends: [f64; 2],
    nodes: Vec<usize>,
}

pub struct Surface<'a> {
    model: &'a Model,
    mesh: &'a Mesh,
    reference: &'a Reference,
    /// The sides on the floor and on the face, in rising order.
    sides: [Vec<Side>; 2],
}

impl<'a> Surface<'a> {
    pub fn new(model: &'a Model, mesh: &'a Mesh, reference: &'a Reference) -> Self {
        let p = reference.degree;
        let mut sides = [Vec::new(), Vec::new()];
        for element in mesh.elements() {
            for (start, end) in [(0, 1), (2, 3), (0, 2), (1, 3)] {
                let (a, b) = (element.corners[start], element.corners[end]);
                let on = |axis: usize, value: f64| a[axis] == value && b[axis] == value;
                let fixed = match () {
                    () if on(1, model.half) => 1,
                    () if on(0, model.radius) && model.is_canyon() => 0,
                    () => continue,
                };
                let slot = |n| match end - start {
                    1 => reference.side_slot(n, start / 2 * p),
                    _ => reference.side_slot(start * p, n),
                };
                let nodes = (0..=p).map(|n| element.nodes[slot(n)]).collect();
                let mut side = Side { ends: [a[1 - fixed], b[1 - fixed]], nodes };
                if side.ends[0] > side.ends[1] {
                    side.ends.reverse();
                    side.nodes.reverse();
                }
                sides[fixed].push(side);
            }
        }
        for sides in &mut sides {
            sides.sort_by(|a, b| a.ends[0].total_cmp(&b.ends[0]));
        }
        Self { model, mesh, reference, sides }
    }

    /// For each case of the field, the displacement at each point.
    pub fn displacements(&self, field: &Array2<Complex64>) -> Vec<[Complex64; 3]> {
        let (model, cases) = (self.model, field.ncols() / 2);
        let mut values = vec![[Complex64::ZERO; 3]; cases * model.points.len()];
        let mut basis = vec![0.0; self.reference.degree + 1];
        let (sin, cos) = model.half.sin_cos();
        for (index, &Point { r, phi }) in model.points.iter().enumerate() {
            let (sides, at) = match phi.abs() < model.half {
                true => (&self.sides[0], phi.abs()),
                false => (&self.sides[1], r),
            };
            let side = &sides[sides.partition_point(|side| side.ends[1] < at).min(sides.len() - 1)];
            let xi = 2.0 * (at - side.ends[0]) / (side.ends[1] - side.ends[0]) - 1.0;
            self.reference.interpolator.basis_into(xi, &mut basis);
            for case in 0..cases {
                let column = 2 * case + usize::from(phi < 0.0);
                let mut sum = [Complex64::ZERO; 2];
                for (&node, weight) in side.nodes.iter().zip(&basis) {
                    let (mut u, mut v) = (field[[2 * node, column]], field[[2 * node + 1, column]]);
                    if self.mesh.nodes[node][0] == 0.0 {
                        (u, v) = (u * cos + v * sin, v * cos - u * sin);
                    }
                    sum = [sum[0] + u * weight, sum[1] + v * weight];
                }
                let polar = [sum[0], if phi < 0.0 { -sum[1] } else { sum[1] }];
                values[case * model.points.len() + index] = model.cartesian(polar, phi);
            }
        }
        values
    }

    /// For each case, the net inflow across the last real arc, from the stress of the elements within.
    pub fn absorption(&self, shapes: &[Condensed], field: &Array2<Complex64>) -> Vec<f64> {
        let (plan, reference, ground) = (&self.mesh.plan, self.reference, &self.model.ground);
        let (p, r) = (reference.degree, plan.radii[plan.outer]);
        let depth = r - plan.radii[plan.outer - 1];
        let mut inflow = vec![0.0; field.ncols() / 2];
        for column in 0..plan.columns {
            let element = &self.mesh.cell(plan.outer - 1, column)[0];
            let factor = shapes[element.shape].interior.as_ref().expect("kept for this ring");
            let mut local = Array2::zeros((2 * (p + 1) * (p + 1), field.ncols()));
            for index in 0..2 * element.nodes.len() {
                let row = field.row(2 * element.nodes[index / 2] + index % 2);
                local.row_mut(factor.count() + index).assign(&row);
            }
            factor.backward(&mut local);
            for (half, values) in local.columns().into_iter().enumerate() {
                let at = |i, j, part: usize| values[2 * reference.slot(i, j) + part];
                for (j, weight) in reference.weights().iter().enumerate() {
                    let [[u, u_r, u_phi], [v, v_r, v_phi]] = [0, 1].map(|part| {
                        let radial = (0..=p).map(|m| at(m, j, part) * reference.slopes(p)[m]);
                        let angular = (0..=p).map(|m| at(p, m, part) * reference.slopes(j)[m]);
                        let radial = radial.sum::<Complex64>() * 2.0 / depth;
                        [at(p, j, part), radial, angular.sum::<Complex64>() * 2.0 / plan.width]
                    });
                    let normal = ground.lambda * (u_r + (u + v_phi) / r) + 2.0 * ground.mu * u_r;
                    let shear = ground.mu * (v_r + (u_phi - v) / r);
                    let flux = (u.conj() * normal + v.conj() * shear).im;
                    inflow[half / 2] -= self.model.width(0.5 * plan.width * r * weight * flux);
                }
            }
        }
        inflow
    }
}
