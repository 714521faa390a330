//! The Green's function, and its rows of Kress's quadrature.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;
use specfun::bessel::{self, Kind};
use specfun::kernels;

use crate::geometry::dot;
use crate::geometry::mesh::Mesh;

const EULER: f64 = 0.577_215_664_901_532_9;
/// Beyond this Im k the factor J of the logarithm would grow too much across the body.
pub const DAMPED: f64 = 2.5;

/// G and −G′(R)/R at many distances.
#[derive(Default)]
pub struct Green {
    pub value: Vec<Complex64>,
    pub slope: Vec<Complex64>,
    scratch: [Vec<f64>; 5],
}

impl Green {
    pub fn fill(&mut self, k: Complex64, distances: &[f64]) {
        self.fill_with(k, distances, None);
    }

    /// With `corrections`, the entries of Kress's rule of this step in place of the plain values.
    fn fill_with(&mut self, k: Complex64, distances: &[f64], rule: Option<(f64, &[f64])>) {
        let count = distances.len();
        self.value.resize(count, Complex64::ZERO);
        self.slope.resize(count, Complex64::ZERO);
        let step = 0.25 * rule.map_or(1.0, |rule| rule.0);
        let correction = |j: usize| rule.map_or(0.0, |rule| rule.1[j] / (4.0 * PI));
        if k.im == 0.0 {
            self.scratch.iter_mut().for_each(|buffer| buffer.resize(count, 0.0));
            let [x, j0, j1, y0, y1] = &mut self.scratch;
            x.iter_mut().zip(distances).for_each(|(x, distance)| *x = k.re * distance);
            kernels::bessel_01(x, j0, j1, y0, y1);
            for j in 0..count {
                self.value[j] = Complex64::new(-step * y0[j] - correction(j) * j0[j], step * j0[j]);
                self.slope[j] = Complex64::new(-step * y1[j] - correction(j) * j1[j], step * j1[j])
                    * (k.re / distances[j]);
            }
            return;
        }
        for (j, &distance) in distances.iter().enumerate() {
            let (mut hankel, mut regular) = ([Complex64::ZERO; 2], [Complex64::ZERO; 2]);
            let mut weight = correction(j);
            if k.im > DAMPED {
                weight *= window(k.im * distance);
            }
            if k.im * distance < 45.0 {
                bessel::run(Kind::H1, 0.0, k * distance, &mut hankel);
            }
            if weight != 0.0 {
                bessel::run(Kind::J, 0.0, k * distance, &mut regular);
            }
            let [value, slope] =
                [0, 1].map(|n| Complex64::new(0.0, step) * hankel[n] - weight * regular[n]);
            (self.value[j], self.slope[j]) = (value, slope * k / distance);
        }
    }
}

/// 1 near 0, to the 24th order, and 0 from some six decay lengths on: the Poisson sum below 12.
fn window(decay: f64) -> f64 {
    let mean = (decay / 1.5).powi(2);
    if mean > 90.0 {
        0.0
    } else {
        (-mean).exp() * (1..12).rev().fold(1.0, |sum, n| 1.0 + sum * mean / f64::from(n))
    }
}

/// The geometry from one target node to all nodes. The sources are ordered with the copies of each
/// under the shape's rotations side by side.
pub struct Row<'a> {
    mesh: &'a Mesh,
    /// The node at each place.
    pub sources: Vec<usize>,
    /// The place of the target itself.
    pub own: usize,
    distances: Vec<f64>,
    corrections: Vec<f64>,
    /// (x − y) along the source's normal, and (y − x) along the target's.
    pub source_slants: Vec<f64>,
    pub target_slants: Vec<f64>,
    /// The product of the two normals.
    pub alignments: Vec<f64>,
    /// The diagonal of K and K′, chosen so that Gauss's integral is exact. That keeps the rows beside
    /// a corner right.
    pub diagonal: f64,
}

impl<'a> Row<'a> {
    pub fn new(mesh: &'a Mesh) -> Self {
        let (count, order) = (mesh.len(), mesh.symmetry);
        let sources =
            (0..count).map(|place| place / order + place % order * (count / order)).collect();
        let [distances, corrections, source_slants, target_slants, alignments] =
            [(); 5].map(|()| vec![0.0; count]);
        Self {
            mesh,
            sources,
            own: 0,
            distances,
            corrections,
            source_slants,
            target_slants,
            alignments,
            diagonal: 0.0,
        }
    }

    /// Moves to a target in the first sector.
    pub fn aim(&mut self, target: usize) {
        let (mesh, here) = (self.mesh, self.mesh.nodes[target]);
        for (place, &source) in self.sources.iter().enumerate() {
            let node = &mesh.nodes[source];
            let offset = here.minus(node);
            self.distances[place] = offset.norm_sqr();
            self.corrections[place] = mesh.corrections[source.abs_diff(target)];
            self.source_slants[place] = dot(offset, node.normal);
            self.target_slants[place] = -dot(offset, here.normal);
            self.alignments[place] = dot(here.normal, node.normal);
        }
        self.own = target * mesh.symmetry;
        self.distances[self.own] = 1.0;
        let mut angles = [0.0; 4];
        for (slants, squares) in self.source_slants.chunks(4).zip(self.distances.chunks(4)) {
            angles
                .iter_mut()
                .zip(slants.iter().zip(squares))
                .for_each(|(sum, (slant, square))| *sum += slant / square);
        }
        self.diagonal = -0.5 - mesh.step() / TAU * angles.iter().sum::<f64>();
        self.distances.iter_mut().for_each(|distance| *distance = distance.sqrt());
    }

    /// The entries of S in `green.value`. Those of K and K′ are `green.slope` times a slant, but for the diagonal.
    pub fn fill(&self, k: Complex64, green: &mut Green) {
        let (mesh, step) = (self.mesh, self.mesh.step());
        green.fill_with(k, &self.distances, Some((step, &self.corrections)));
        let limit = Complex64::new(0.0, 0.25)
            - (EULER + (0.5 * k * mesh.speeds[self.sources[self.own]]).ln()) / TAU;
        green.value[self.own] = step * limit - mesh.corrections[0] / (4.0 * PI);
    }
}
