//! The geometrical waves as loads.
//!
//! Each wave is subtracted from the unknown in its own sector beyond the last real radius. On that
//! arc, and on the ray where the wave is cut off, the unknown jumps by its displacement and its
//! traction. A wave is never evaluated at a complex radius elsewhere, since there it may grow.

use std::collections::BTreeMap;

use ndarray::Array2;
use num_complex::Complex64;

use super::element::{Condensed, Reference};
use super::mesh::{Element, Mesh, locate};
use crate::model::{Model, Vector};
use crate::rays::{self, Beam, End, PlaneWave, State};

/// The loads of waves from these angles, as [`super::dissection`] lays out a field.
pub fn assemble(
    model: &Model,
    mesh: &Mesh,
    reference: &Reference,
    shapes: &[Condensed],
    sources: &[f64],
) -> Array2<Complex64> {
    let forces = Array2::zeros((2 * mesh.nodes.len(), 2 * sources.len()));
    let mut loads = Loads { model, mesh, reference, forces, jumps: BTreeMap::new() };
    for (case, &source) in sources.iter().enumerate() {
        rays::trace(model, source).iter().for_each(|beam| loads.add(case, beam));
    }
    let Loads { mut forces, jumps, .. } = loads;
    for ((ring, column), jump) in jumps {
        let element = &mesh.cell(ring, column)[0];
        let reaction = shapes[element.shape].matrix.dot(&jump);
        for (index, row) in reaction.rows().into_iter().enumerate() {
            let mut target = forces.row_mut(2 * element.nodes[index / 2] + index % 2);
            target += &row;
        }
    }
    forces
}

struct Loads<'a> {
    model: &'a Model,
    mesh: &'a Mesh,
    reference: &'a Reference,
    forces: Array2<Complex64>,
    /// For a ring and a column: the displacement that the element's sides lack.
    jumps: BTreeMap<(usize, usize), Array2<Complex64>>,
}

/// A node of the whole wedge, found in the half mesh.
struct Place<'a> {
    element: &'a Element,
    cell: (usize, usize),
    slot: usize,
    mirrored: bool,
    state: State,
}

impl<'a> Loads<'a> {
    fn add(&mut self, case: usize, Beam { wave, ends }: &Beam) {
        let (plan, p) = (&self.mesh.plan, self.reference.degree);
        let (columns, weights) = (plan.columns as isize, self.reference.weights());
        let [low, high] = [(ends[0], -columns), (ends[1], columns)].map(|(end, face)| match end {
            End::Face => face,
            End::Shadow(angle) => (angle / plan.width).round() as isize,
        });
        let arc = 0.5 * plan.width * plan.radii[plan.outer];
        for column in low..high {
            for (j, weight) in weights.iter().enumerate() {
                let place = self.place(wave, plan.outer, column, 0, j);
                self.push(case, &place, place.state.on_arc.map(|t| t * arc * weight));
                self.jump(case, &place);
            }
        }
        for (end, ray, side) in [(ends[0], low, -1.0), (ends[1], high, 1.0)] {
            if matches!(end, End::Face) {
                continue;
            }
            // The column within the sector; or, if that is empty, any beside the ray.
            let column = (if side > 0.0 { ray - 1 } else { ray }).clamp(-columns, columns - 1);
            let j = if column == ray { 0 } else { p };
            for ring in plan.outer..self.mesh.rings() {
                let length = -0.5 * side * (plan.radii[ring + 1] - plan.radii[ring]) * plan.turn;
                for (i, weight) in weights.iter().enumerate() {
                    let place = self.place(wave, ring, column, i, j);
                    self.push(case, &place, place.state.on_ray.map(|t| t * length * weight));
                    if low < high && (ring, i) != (plan.outer, 0) {
                        self.jump(case, &place);
                    }
                }
            }
        }
    }

    /// `column` counts from the bisector, and like `j` rises with φ.
    fn place(&self, wave: &PlaneWave, ring: usize, column: isize, i: usize, j: usize) -> Place<'a> {
        let mirrored = column < 0;
        let (column, j) =
            if mirrored { (-1 - column, self.reference.degree - j) } else { (column, j) };
        let cell = (ring, column as usize);
        let (element, nodes) = (&self.mesh.cell(cell.0, cell.1)[0], self.reference.nodes());
        let [rho, phi] = locate(&element.corners, nodes[i], nodes[j]);
        let phi = if mirrored { -phi } else { phi };
        let state = wave.at(&self.model.ground, self.mesh.plan.radius(rho), phi);
        Place { element, cell, slot: self.reference.side_slot(i, j), mirrored, state }
    }

    fn push(&mut self, case: usize, place: &Place, force: Vector) {
        add(&mut self.forces, place.element.nodes[place.slot], case, place.mirrored, force);
    }

    fn jump(&mut self, case: usize, place: &Place) {
        let shape = (2 * place.element.nodes.len(), self.forces.ncols());
        let jumps = self.jumps.entry(place.cell).or_insert_with(|| Array2::zeros(shape));
        add(jumps, place.slot, case, place.mirrored, place.state.displacement);
    }
}

fn add(field: &mut Array2<Complex64>, node: usize, case: usize, mirrored: bool, vector: Vector) {
    let column = 2 * case + usize::from(mirrored);
    field[[2 * node, column]] += vector[0];
    field[[2 * node + 1, column]] += if mirrored { -vector[1] } else { vector[1] };
}
