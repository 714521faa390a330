//! The Green's function, and its rows of Kress's quadrature.

use std::f64::consts::{PI, TAU};

use fearless_simd::dispatch;
use num_complex::Complex64;
use specfun::bessel::{self, Kind};
use specfun::kernels;
use specfun::simd::level;

use crate::geometry::mesh::{Mesh, Node};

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
            let corrections = rule.map_or(&x[..], |rule| rule.1);
            let weight = if rule.is_some() { 1.0 / (4.0 * PI) } else { 0.0 };
            let (value, slope) = (&mut self.value[..count], &mut self.slope[..count]);
            let [j0, j1, y0, y1, corrections] =
                [&j0[..], j1, y0, y1, corrections].map(|run| &run[..count]);
            dispatch!(level(), _ => for j in 0..count {
                let (correction, rate) = (weight * corrections[j], k.re / distances[j]);
                value[j] = Complex64::new(-step * y0[j] - correction * j0[j], step * j0[j]);
                slope[j] = Complex64::new(-step * y1[j] - correction * j1[j], step * j1[j]) * rate;
            });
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

/// The geometry from one target node to all nodes, in the order of [`Mesh::by_copies`].
pub struct Row<'a> {
    mesh: &'a Mesh,
    /// The node at each place.
    pub sources: Vec<usize>,
    /// The place of the target itself.
    pub own: usize,
    /// x and y of each source's corner, offset and normal.
    coordinates: [Vec<f64>; 6],
    angles: Vec<f64>,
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
        let sources = mesh.by_copies();
        let coordinate = |axis: usize| {
            let of = |node: &Node| [node.corner, node.offset, node.normal][axis / 2];
            let points = sources.iter().map(|&source| of(&mesh.nodes[source]));
            points.map(|z| if axis.is_multiple_of(2) { z.re } else { z.im }).collect()
        };
        let [angles, distances, corrections, source_slants, target_slants, alignments] =
            [(); 6].map(|()| vec![0.0; mesh.len()]);
        Self {
            mesh,
            coordinates: std::array::from_fn(coordinate),
            angles,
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
        let (mesh, here, count) = (self.mesh, self.mesh.nodes[target], self.sources.len());
        for (correction, source) in self.corrections.iter_mut().zip(&self.sources) {
            *correction = mesh.corrections[source.abs_diff(target)];
        }
        self.own = target * mesh.symmetry;
        let [corner_x, corner_y, x, y, normal_x, normal_y] =
            self.coordinates.each_ref().map(|run| &run[..count]);
        let [distances, source_slants, target_slants, alignments, angles] = [
            &mut self.distances,
            &mut self.source_slants,
            &mut self.target_slants,
            &mut self.alignments,
            &mut self.angles,
        ]
        .map(|run| &mut run[..count]);
        dispatch!(level(), _ => {
            for j in 0..count {
                let dx = (here.corner.re - corner_x[j]) + (here.offset.re - x[j]);
                let dy = (here.corner.im - corner_y[j]) + (here.offset.im - y[j]);
                distances[j] = dx * dx + dy * dy;
                source_slants[j] = dx * normal_x[j] + dy * normal_y[j];
                target_slants[j] = -(dx * here.normal.re + dy * here.normal.im);
            }
            for j in 0..count {
                alignments[j] = here.normal.re * normal_x[j] + here.normal.im * normal_y[j];
            }
            distances[self.own] = 1.0;
            for j in 0..count {
                angles[j] = source_slants[j] / distances[j];
                distances[j] = distances[j].sqrt();
            }
        });
        let (fours, rest) = angles.as_chunks::<4>();
        let sums =
            fours.iter().fold([0.0; 4], |sums, four| std::array::from_fn(|i| sums[i] + four[i]));
        self.diagonal = -0.5 - mesh.step() / TAU * sums.iter().chain(rest).sum::<f64>();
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
