//! Nested dissection of the half mesh down to the bisector, where the two halves are joined.
//!
//! A field has two rows a node, (u_r, u_φ), and two columns a case: the half φ > 0, and the mirror
//! image of the other half. Both halves have the same matrix.

use std::borrow::Cow;
use std::ops::Range;

use ndarray::{Array2, Axis};
use num_complex::Complex64;

use super::element::Condensed;
use super::front::{self, Factor};
use super::mesh::{Element, Mesh};

/// The factorised equations.
pub struct System {
    /// In the order of elimination, each with the rows of its front.
    fronts: Vec<(Factor, Vec<usize>)>,
    /// On the bisector: u_r of the symmetric part, and u_φ of the antisymmetric part.
    bisector: [(Factor, Vec<usize>); 2],
}

/// A part of the mesh, reduced to the nodes that it shares with the rest.
struct Patch<'a> {
    /// Each node, and how many of its elements lie in the patch.
    nodes: Vec<(usize, usize)>,
    /// The upper triangle.
    matrix: Cow<'a, Array2<Complex64>>,
}

struct Builder<'a> {
    mesh: &'a Mesh,
    shapes: &'a [Condensed],
    /// How many elements each node has.
    uses: Vec<usize>,
    /// Scratch: a count or a place for each node.
    marks: Vec<usize>,
    fronts: Vec<(Factor, Vec<usize>)>,
}

impl System {
    pub fn new(mesh: &Mesh, shapes: &[Condensed]) -> Self {
        let mut uses = vec![0; mesh.nodes.len()];
        mesh.elements().flat_map(|element| &element.nodes).for_each(|&node| uses[node] += 1);
        let marks = vec![0; uses.len()];
        let mut builder = Builder { mesh, shapes, uses, marks, fronts: Vec::new() };
        let root = builder.block(0..mesh.rings(), 0..mesh.plan.columns);
        let size = root.nodes.len();
        let bisector = [0, 1].map(|part| {
            let entry = |(row, column)| root.matrix[[2 * row + part, 2 * column + part]];
            let (factor, _) = front::eliminate(Array2::from_shape_fn((size, size), entry), size);
            (factor, root.nodes.iter().map(|(node, _)| 2 * node + part).collect())
        });
        Self { fronts: builder.fronts, bisector }
    }

    /// Turns loads into displacements.
    pub fn solve(&self, mut field: Array2<Complex64>) -> Array2<Complex64> {
        let store = |field: &mut Array2<Complex64>, rows: &[usize], local: &Array2<Complex64>| {
            for (&row, values) in rows.iter().zip(local.rows()) {
                field.row_mut(row).assign(&values);
            }
        };
        for (factor, rows) in &self.fronts {
            let mut local = gather(&field, rows);
            if local.rows().into_iter().take(factor.count()).flatten().any(|&f| f != 0.0.into()) {
                factor.forward(&mut local);
                store(&mut field, rows, &local);
            }
        }
        for ((factor, rows), sign) in self.bisector.iter().zip([1.0, -1.0]) {
            let mut part = Array2::from_shape_fn((rows.len(), field.ncols() / 2), |(row, case)| {
                0.5 * (field[[rows[row], 2 * case]] + sign * field[[rows[row], 2 * case + 1]])
            });
            factor.forward(&mut part);
            factor.backward(&mut part);
            for ((row, case), &value) in part.indexed_iter() {
                field[[rows[row], 2 * case]] = value;
                field[[rows[row], 2 * case + 1]] = sign * value;
            }
        }
        for (factor, rows) in self.fronts.iter().rev() {
            let mut local = gather(&field, rows);
            factor.backward(&mut local);
            store(&mut field, &rows[..factor.count()], &local);
        }
        field
    }
}

fn gather(field: &Array2<Complex64>, rows: &[usize]) -> Array2<Complex64> {
    let mut local = Array2::zeros((rows.len(), field.ncols()));
    for (mut target, &row) in local.axis_iter_mut(Axis(0)).zip(rows) {
        target.assign(&field.row(row));
    }
    local
}

impl<'a> Builder<'a> {
    fn block(&mut self, rings: Range<usize>, columns: Range<usize>) -> Patch<'a> {
        let halves = |range: &Range<usize>| {
            let middle = range.start + range.len() / 2;
            [range.start..middle, middle..range.end]
        };
        let parts = if rings.len() == 1 && columns.len() == 1 {
            return self.run(self.mesh.cell(rings.start, columns.start));
        } else if rings.len() >= columns.len() {
            halves(&rings).map(|rings| self.block(rings, columns.clone()))
        } else {
            halves(&columns).map(|columns| self.block(rings.clone(), columns))
        };
        self.merge(parts)
    }

    fn run(&mut self, elements: &[Element]) -> Patch<'a> {
        if let [element] = elements {
            return self.leaf(element);
        }
        let (first, second) = elements.split_at(elements.len() / 2);
        let parts = [first, second].map(|part| self.run(part));
        self.merge(parts)
    }

    fn leaf(&self, element: &Element) -> Patch<'a> {
        let matrix = &self.shapes[element.shape].matrix;
        let mut nodes: Vec<_> = element.nodes.iter().map(|&node| (node, 1)).collect();
        if element.corners[0][0] > 0.0 {
            return Patch { nodes, matrix: Cow::Borrowed(matrix) };
        }
        // The first side is the apex, whose one displacement each of its nodes sees at its own angle.
        let degree = self.mesh.plan.degree;
        nodes.drain(..degree);
        nodes[0].1 = degree + 1;
        let mut spread = Array2::<Complex64>::zeros((matrix.nrows(), 2 * nodes.len()));
        for (slot, angle) in self.mesh.apex_angles(element).enumerate() {
            let (sin, cos) = angle.sin_cos();
            for (index, entry) in [cos, sin, -sin, cos].into_iter().enumerate() {
                spread[[2 * slot + index / 2, index % 2]] = entry.into();
            }
        }
        for row in 2..spread.ncols() {
            spread[[row + 2 * degree, row]] = Complex64::ONE;
        }
        Patch { nodes, matrix: Cow::Owned(spread.t().dot(matrix).dot(&spread)) }
    }

    /// Joins two patches, and eliminates the nodes that no other has, save those on the bisector.
    fn merge(&mut self, parts: [Patch; 2]) -> Patch<'a> {
        let mut all = Vec::new();
        for &(node, count) in parts.iter().flat_map(|part| &part.nodes) {
            if self.marks[node] == 0 {
                all.push(node);
            }
            self.marks[node] += count;
        }
        let counted = all.iter().map(|&node| (node, self.marks[node]));
        let (inner, nodes): (Vec<_>, Vec<_>) = counted
            .partition(|&(node, count)| count == self.uses[node] && self.mesh.nodes[node][1] > 0.0);
        let mut rows = Vec::new();
        for &(node, _) in inner.iter().chain(&nodes) {
            self.marks[node] = rows.len();
            rows.extend([2 * node, 2 * node + 1]);
        }
        let size = rows.len();
        let mut sum = vec![Complex64::ZERO; size * size];
        for part in parts {
            let places = part.nodes.iter().map(|&(node, _)| self.marks[node]);
            let places: Vec<_> = places.flat_map(|place| [place, place + 1]).collect();
            let matrix = part.matrix.as_standard_layout();
            let entries = matrix.as_slice().expect("the layout is standard");
            for (index, (row, &i)) in entries.chunks_exact(places.len()).zip(&places).enumerate() {
                for (entry, &j) in row[index..].iter().zip(&places[index..]) {
                    sum[i.min(j) * size + i.max(j)] += entry;
                }
            }
        }
        all.iter().for_each(|&node| self.marks[node] = 0);
        let sum = Array2::from_shape_vec((size, size), sum).expect("the front is square");
        let (factor, matrix) = front::eliminate(sum, 2 * inner.len());
        self.fronts.push((factor, rows));
        Patch { nodes, matrix: Cow::Owned(matrix) }
    }
}
