//! The integral equation, collocated on a mesh:
//!
//! `aₘ(x) = wₘ·[iᵐ·e^(icx − imθ) + Σ wₙ ∫ aₙ(x′)·ψₙ₋ₘ(x′ − x) dx′]`
//!
//! Panels near a target are integrated against ψ, which is stored once for each n − m. All others
//! reach it as two plane waves, whose amplitudes are running sums.

use std::ops::Range;

use ndarray::{Array1, Array2, ArrayView2, s};
use num_complex::Complex64;

use super::kernel::{Direction, Kernel};
use super::mesh::Mesh;
use super::panel::Products;
use super::tail::Tail;
use crate::Error;
use crate::mixture::{Mixture, pair};

pub struct Equation<'m> {
    pub mixture: &'m Mixture,
    pub direction: Direction,
    pub mesh: Mesh,
    pub kernels: Vec<Kernel>,
    /// w by species and harmonic.
    pub weights: Array2<Complex64>,
    phases: Array1<Complex64>,
    /// (2/c)·∫ ℓ(x)·e^(icx) dx of each node's basis function.
    moments: Vec<Complex64>,
    /// e^(icx) at each node.
    waves: Vec<Complex64>,
    blocks: Vec<Block>,
}

/// How one species acts on one panel.
struct Block {
    target: usize,
    rows: Range<usize>,
    source: usize,
    columns: Range<usize>,
    /// A row for each target node and l, a column for each source node.
    integrals: Array2<Complex64>,
}

/// The right side of the equation for given amplitudes.
pub struct Image {
    /// By node and harmonic.
    pub amplitudes: Array2<Complex64>,
    /// The state of the last panel, as the tail takes it.
    pub state: Array1<Complex64>,
    pub reflection: Complex64,
    /// The size of the terms of the reflection.
    pub size: f64,
}

/// For each block: the target species and panel, and the source species and panels.
fn layout(mixture: &Mixture, mesh: &Mesh) -> Vec<(usize, usize, usize, Range<usize>)> {
    let mut layout = Vec::new();
    for (i, panels) in mesh.panels.iter().enumerate() {
        for (index, panel) in panels[..=mesh.last_index(i)].iter().enumerate() {
            for j in 0..mixture.species_count() {
                layout.push((i, index, j, mesh.window(j, panel, mixture.holes[pair(i, j)].radius)));
            }
        }
    }
    layout
}

impl<'m> Equation<'m> {
    /// The number of complex numbers that the equation on this mesh stores.
    pub fn storage(mixture: &Mixture, mesh: &Mesh) -> usize {
        let pairs = layout(mixture, mesh).into_iter().map(|(i, index, j, window)| {
            mesh.panels[i][index].count() * mesh.nodes(j, window).len()
        });
        let tables =
            mixture.holes.iter().map(|hole| 14 * (2 * (mixture.order + hole.radius as usize) + 8));
        pairs.chain(tables).sum::<usize>() * (4 * mixture.order + 1)
    }

    pub fn new(mixture: &'m Mixture, direction: Direction, mesh: Mesh) -> Result<Self, Error> {
        let kernels = mixture.holes.iter().map(|hole| Kernel::new(hole, direction));
        let kernels: Vec<Kernel> = kernels.collect::<Result<_, _>>()?;
        let mut products = Products::new(direction, mixture.order);
        let (mut moments, mut waves, mut blocks) = (Vec::new(), Vec::new(), Vec::new());
        for panel in mesh.panels.iter().flatten() {
            let plain = products.moments(panel, [panel.start, panel.end], 0.0)?;
            moments.extend(plain.iter().map(|moment| 2.0 / direction.cos * moment));
            waves.extend(panel.nodes().map(|x| direction.wave(x)));
        }
        for (target, index, source, window) in layout(mixture, &mesh) {
            let kernel = &kernels[pair(target, source)];
            let rows = mesh.nodes(target, index..index + 1);
            let columns = mesh.nodes(source, window.clone());
            let mut integrals = Array2::zeros((rows.len() * kernel.count, columns.len()));
            for (node, x) in mesh.panels[target][index].nodes().enumerate() {
                let mut first = 0;
                for panel in &mesh.panels[source][window.clone()] {
                    let part = s![
                        node * kernel.count..(node + 1) * kernel.count,
                        first..first + panel.count()
                    ];
                    products.add(kernel, panel, x, integrals.slice_mut(part))?;
                    first += panel.count();
                }
            }
            blocks.push(Block { target, rows, source, columns, integrals });
        }
        let phases: Array1<_> = mixture.harmonics().map(|n| direction.phase(n)).collect();
        let weights =
            Array2::from_shape_fn((mixture.species_count(), phases.len()), |(i, column)| {
                mixture.weight(i, column as i32 - mixture.order as i32)
            });
        Ok(Self { mixture, direction, mesh, kernels, weights, phases, moments, waves, blocks })
    }

    /// The right side, for an `incident` wave of this amplitude.
    pub fn apply(&self, tail: &Tail, amplitudes: ArrayView2<Complex64>, incident: f64) -> Image {
        let (mesh, (count, width)) = (&self.mesh, amplitudes.dim());
        let species = 0..self.mixture.species_count();
        let all_of = |i: usize| mesh.nodes(i, 0..mesh.panels[i].len());
        let last_of = |i: usize, beyond: usize| {
            let index = mesh.last_index(i) + beyond;
            mesh.nodes(i, index..index + 1)
        };
        // What each node radiates, and the plane waves from the nodes of its species before it
        // (going forwards) and from it on (going backwards). Each species has one entry more.
        let mut sources = amplitudes.to_owned();
        let mut forward = vec![Complex64::ZERO; count + species.len()];
        let (mut backward, mut size) = (forward.clone(), 0.0);
        let conjugates = self.phases.mapv(|phase| phase.conj());
        for i in species.clone() {
            let mut own = sources.slice_mut(s![all_of(i), ..]);
            own *= &self.weights.row(i);
            for node in all_of(i) {
                let sent = self.moments[node].conj() * sources.row(node).dot(&conjugates);
                forward[node + i + 1] = forward[node + i] + sent;
            }
            for node in all_of(i).rev() {
                let sent = self.moments[node] * sources.row(node).dot(&self.phases);
                backward[node + i] = backward[node + i + 1] + sent;
                size += sent.l1_norm();
            }
        }
        let last = mesh.last();
        let entering: Complex64 = species.clone().map(|i| forward[last_of(i, 0).start + i]).sum();
        let values = species.clone().flat_map(|i| amplitudes.slice_move(s![last_of(i, 0), ..]));
        let plane_waves =
            [(entering + incident) * self.direction.wave(last.start), Complex64::ZERO];
        let state: Array1<_> = values.copied().chain(plane_waves).collect();
        let next = tail.next(state.view());
        let from_tail = next[next.len() - 1] * self.direction.wave(last.end + last.length());

        let mut image = Array2::zeros((count, width));
        let mut planes = vec![[Complex64::from(incident), from_tail]; count];
        for Block { rows, source, columns, integrals, .. } in &self.blocks {
            let products = integrals.dot(&sources.slice(s![columns.clone(), ..]));
            let products = products.as_standard_layout();
            let products = products.as_slice().unwrap_or_default();
            for (node, products) in rows.clone().zip(products.chunks_exact((2 * width - 1) * width))
            {
                for (m, entry) in image.row_mut(node).iter_mut().enumerate() {
                    let diagonal = products[(width - 1 - m) * width..].iter().step_by(width + 1);
                    *entry += diagonal.take(width).sum::<Complex64>();
                }
                planes[node][0] += forward[columns.start + source];
                planes[node][1] += backward[columns.end + source];
            }
        }
        for Block { target, rows, .. } in self.blocks.iter().filter(|block| block.source == 0) {
            for node in rows.clone() {
                let [forth, back] = planes[node];
                let (forth, back) = (forth * self.waves[node], back * self.waves[node].conj());
                for (m, entry) in image.row_mut(node).iter_mut().enumerate() {
                    let planes = forth * self.phases[m] + back * conjugates[m];
                    *entry = self.weights[(*target, m)] * (*entry + planes);
                }
            }
        }
        let mut next = next.iter();
        for i in species.clone() {
            let beyond = image.slice_mut(s![last_of(i, 1), ..]);
            beyond.into_iter().zip(&mut next).for_each(|(entry, value)| *entry = *value);
        }
        let from_mesh: Complex64 = species.map(|i| backward[all_of(i).start + i]).sum();
        let size = size + from_tail.l1_norm();
        Image { amplitudes: image, state, reflection: from_mesh + from_tail, size }
    }
}
