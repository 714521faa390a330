//! The elements of a plan, and the numbering of the nodes on their sides.

use std::collections::HashMap;

use super::element::Reference;
use super::plan::{GRADING, Plan};
use crate::model::Model;

/// (ρ, φ) of an element's corners (ξ, η) = (−1, −1), (1, −1), (−1, 1), (1, 1).
pub type Corners = [[f64; 2]; 4];

pub struct Element {
    pub corners: Corners,
    /// In polar components, the elements of a ring have one matrix.
    pub shape: usize,
    /// In the order of [`Reference::boundary`].
    pub nodes: Vec<usize>,
}

pub struct Mesh {
    pub plan: Plan,
    /// The elements of each cell, ring after ring. Only a cell at the valley's edge has several.
    cells: Vec<Vec<Element>>,
    pub shapes: Vec<Corners>,
    /// (ρ, φ) of each node. The apex is one node, with the components that it has at φ = 0.
    pub nodes: Vec<[f64; 2]>,
    /// The reference element's nodes in one direction.
    abscissae: Vec<f64>,
}

impl Mesh {
    pub fn new(model: &Model, plan: Plan, reference: &Reference) -> Self {
        let mut numbering = Numbering::default();
        let (mut cells, mut shapes) = (Vec::new(), Vec::new());
        let ray = |n: usize| if n == plan.columns { model.half } else { n as f64 * plan.width };
        for ring in plan.radii.windows(2) {
            let (inner, outer, shape) = (ring[0], ring[1], shapes.len());
            for column in 0..plan.columns {
                let (low, high) = (ray(column), ray(column + 1));
                let corners = [[inner, low], [outer, low], [inner, high], [outer, high]];
                if column == 0 {
                    shapes.push(corners);
                }
                let mut element = |corners, shape| Element {
                    corners,
                    shape,
                    nodes: numbering.number(&corners, reference),
                };
                let a = model.radius;
                if a > 0.0 && ring.contains(&a) && column + 1 == plan.columns {
                    let far = [if inner == a { outer } else { inner }, low];
                    let pieces =
                        graded([a, high], far, plan.edge_layers).into_iter().map(|piece| {
                            shapes.push(piece);
                            element(piece, shapes.len() - 1)
                        });
                    cells.push(pieces.collect());
                } else {
                    cells.push(vec![element(corners, shape)]);
                }
            }
        }
        Self { plan, cells, shapes, nodes: numbering.nodes, abscissae: reference.nodes().to_vec() }
    }

    pub fn cell(&self, ring: usize, column: usize) -> &[Element] {
        &self.cells[ring * self.plan.columns + column]
    }

    /// The angles of the nodes that an element has on the apex.
    pub fn apex_angles(&self, element: &Element) -> impl Iterator<Item = f64> {
        self.abscissae.iter().map(|&eta| locate(&element.corners, -1.0, eta)[1])
    }

    pub fn rings(&self) -> usize {
        self.plan.radii.len() - 1
    }

    pub fn elements(&self) -> impl Iterator<Item = &Element> {
        self.cells.iter().flatten()
    }
}

/// Cuts a rectangle into pairs of trapezoids that shrink towards its corner `near`. Unlike a graded
/// product grid, this makes no thin elements, and leaves the neighbouring cells whole.
fn graded(near: [f64; 2], far: [f64; 2], layers: usize) -> Vec<Corners> {
    let mut pieces = Vec::new();
    let [x, y] = near;
    let mut outer = far;
    for _ in 0..layers {
        let inner = [0, 1].map(|axis| near[axis] + GRADING * (outer[axis] - near[axis]));
        pieces.push([[inner[0], y], [outer[0], y], inner, outer]);
        pieces.push([[x, inner[1]], [x, outer[1]], inner, outer]);
        outer = inner;
    }
    pieces.push([near, [outer[0], y], [x, outer[1]], outer]);
    pieces
}

/// (ρ, φ) at (ξ, η).
pub fn locate(corners: &Corners, xi: f64, eta: f64) -> [f64; 2] {
    let blend = |a: f64, b: f64, t: f64| if t == 1.0 { b } else { a + 0.5 * (t + 1.0) * (b - a) };
    [0, 1].map(|axis| {
        let [a, b, c, d] = corners.map(|corner| corner[axis]);
        blend(blend(a, b, xi), blend(c, d, xi), eta)
    })
}

type Vertex = [u64; 2];

#[derive(Default)]
struct Numbering {
    /// A node is known by the ends of its side, in order, and its place between them.
    known: HashMap<(Vertex, Vertex, usize), usize>,
    nodes: Vec<[f64; 2]>,
}

impl Numbering {
    fn number(&mut self, corners: &Corners, reference: &Reference) -> Vec<usize> {
        let p = reference.degree;
        let vertex = |i: usize, j: usize| corners[i / p + 2 * (j / p)].map(f64::to_bits);
        let node = |&(i, j): &(usize, usize)| {
            let at = locate(corners, reference.nodes()[i], reference.nodes()[j]);
            let (start, end, place) = match (i % p, j % p) {
                _ if at[0] == 0.0 => ([0; 2], [0; 2], 0),
                (0, 0) => (vertex(i, j), vertex(i, j), 0),
                (0, _) => (vertex(i, 0), vertex(i, p), j),
                _ => (vertex(0, j), vertex(p, j), i),
            };
            let key = if start <= end { (start, end, place) } else { (end, start, p - place) };
            *self.known.entry(key).or_insert_with(|| {
                self.nodes.push(if at[0] == 0.0 { [0.0; 2] } else { at });
                self.nodes.len() - 1
            })
        };
        reference.boundary.iter().map(node).collect()
    }
}
