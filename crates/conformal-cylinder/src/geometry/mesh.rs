//! Nodes at equal steps of a parameter t, which on a polygon is graded into the corners.

use std::f64::consts::{PI, TAU};
use std::sync::OnceLock;

use num_complex::Complex64;

use super::dot;
use super::shape::{Curve, Shape, samples};
use crate::spectral::{Transform, harmonic};

/// The distance from a corner grows as this power of t (Kress 1990).
const GRADING: i32 = 9;

/// A point as an offset from the nearest corner, so that close points keep their distance's digits.
#[derive(Clone, Copy)]
pub struct Node {
    pub corner: Complex64,
    pub offset: Complex64,
    /// The outward normal times |dz/dt|.
    pub normal: Complex64,
}

impl Node {
    pub fn position(&self) -> Complex64 {
        self.corner + self.offset
    }

    pub fn minus(&self, other: &Self) -> Complex64 {
        (self.corner - other.corner) + (self.offset - other.offset)
    }
}

/// Node j lies in the middle of the step from t = jh to (j + 1)h.
pub struct Mesh {
    curve: Curve,
    /// The first node of each side of a polygon, and then the number of all.
    starts: Vec<usize>,
    pub symmetry: usize,
    /// Whether the x axis is a mirror, which takes t to −t.
    pub has_mirror: bool,
    pub nodes: Vec<Node>,
    /// |dz/dt|.
    pub speeds: Vec<f64>,
    /// By the distance in steps, what Kress's rule for f·ln(4 sin²((t − t′)/2)) adds to the plain
    /// sum; at 0 its whole weight.
    pub corrections: Vec<f64>,
    /// Over all nodes, over those of one sector, and over the sectors.
    pub whole: Transform,
    pub sector: Transform,
    pub sectors: Transform,
    pub(super) panels: OnceLock<Vec<Node>>,
}

/// The nodes of a smooth curve, or of each side of a polygon.
pub type Counts = Vec<usize>;

impl Mesh {
    pub fn new(shape: &Shape, counts: &Counts) -> Self {
        let mut starts = vec![0];
        counts.iter().for_each(|count| starts.push(starts[starts.len() - 1] + count));
        let count = starts[counts.len()];
        let whole = Transform::new(count);
        // ∫ ln(4 sin²(t/2))·exp(imt) dt = −2π/|m|.
        let symbol = |index| {
            Complex64::from(if index == 0 { 0.0 } else { -1.0 / harmonic(index, count).abs() })
        };
        let mut weights: Vec<Complex64> = (0..count).map(symbol).collect();
        whole.inverse.process(&mut weights);
        let plain = |steps: usize| {
            if steps == 0 {
                0.0
            } else {
                2.0 * (2.0 * (PI * steps.min(count - steps) as f64 / count as f64).sin()).ln()
            }
        };
        let mut mesh = Self {
            curve: shape.curve.clone(),
            starts,
            symmetry: shape.symmetry,
            has_mirror: matches!(&shape.curve, Curve::Fourier(terms) if terms.iter().all(|term| term.1.im.abs() < f64::EPSILON)),
            nodes: vec![],
            speeds: vec![],
            corrections: (0..count)
                .map(|steps| TAU / count as f64 * (weights[steps].re - plain(steps)))
                .collect(),
            whole,
            sector: Transform::new(count / shape.symmetry),
            sectors: Transform::new(shape.symmetry),
            panels: OnceLock::new(),
        };
        mesh.nodes = (0..count).map(|index| mesh.node(index, 0.0)).collect();
        mesh.speeds = mesh.nodes.iter().map(|node| node.normal.norm()).collect();
        mesh
    }

    pub fn len(&self) -> usize {
        self.starts[self.starts.len() - 1]
    }

    /// The nodes, with the copies of each under the shape's rotations side by side.
    pub fn by_copies(&self) -> Vec<usize> {
        let sector = self.len() / self.symmetry;
        (0..sector).flat_map(|node| (node..self.len()).step_by(sector)).collect()
    }

    /// h.
    pub fn step(&self) -> f64 {
        TAU / self.len() as f64
    }

    /// The point `shift` steps, at most a half, from a node.
    pub fn node(&self, index: usize, shift: f64) -> Node {
        match &self.curve {
            Curve::Fourier(terms) => {
                let (mut offset, mut normal, length) =
                    (Complex64::ZERO, Complex64::ZERO, self.len() as i64);
                for &(m, term) in terms {
                    // Whole turns are taken off exactly.
                    let steps =
                        (i64::from(m) * index as i64 + length / 2).rem_euclid(length) - length / 2;
                    let term = term
                        * Complex64::cis(
                            self.step() * (steps as f64 + f64::from(m) * (0.5 + shift)),
                        );
                    (offset, normal) = (offset + term, normal + term * f64::from(m));
                }
                Node { corner: Complex64::ZERO, offset, normal }
            }
            Curve::Polygon(vertices) => {
                let side = self.starts.partition_point(|&start| start <= index) - 1;
                let (start, end) = (self.starts[side], self.starts[side + 1]);
                let (from, to, count) =
                    (vertices[side], vertices[(side + 1) % vertices.len()], (end - start) as f64);
                let (behind, ahead) = (
                    (index - start) as f64 + (0.5 + shift),
                    (end - index - 1) as f64 + (0.5 - shift),
                );
                let (share, rate) = graded(behind.min(ahead) / count);
                let (corner, sign) = if behind <= ahead { (from, 1.0) } else { (to, -1.0) };
                let normal = -Complex64::I * (to - from) * (rate / (count * self.step()));
                Node { corner, offset: (to - from) * (sign * share), normal }
            }
        }
    }

    /// The Laplace double layer of node `j` at node `i`, without its step: (x − y)·n/(2πR²).
    fn solid_angle(&self, i: usize, j: usize) -> f64 {
        let offset = self.nodes[i].minus(&self.nodes[j]);
        dot(offset, self.nodes[j].normal) / (TAU * offset.norm_sqr())
    }
}

/// The share of a side at the share τ ≤ ½ of its parameter, and the derivative.
fn graded(tau: f64) -> (f64, f64) {
    let (p, cubic) = (f64::from(GRADING), 0.5 - 1.0 / f64::from(GRADING));
    let v = cubic * tau * (6.0 - tau * (12.0 - 8.0 * tau)) + 2.0 * tau / p;
    let slope = 6.0 * cubic * (1.0 - 2.0 * tau).powi(2) + 2.0 / p;
    let total = v.powi(GRADING) + (1.0 - v).powi(GRADING);
    (v.powi(GRADING) / total, p * (v * (1.0 - v)).powi(GRADING - 1) * slope / (total * total))
}

/// What a shape asks of a mesh at some accuracy, before any wave does.
#[derive(Clone, Debug)]
pub struct Demand {
    /// For the curve or for each side: its nodes, and 2π times its largest |dz/dt|.
    parts: Vec<(f64, f64)>,
    digits: f64,
    /// What the number of a smooth curve's nodes is a multiple of.
    multiple: usize,
}

impl Demand {
    pub fn new(shape: &Shape, accuracy: f64) -> Self {
        let digits = -accuracy.max(1e-14).log10();
        match &shape.curve {
            Curve::Polygon(vertices) => {
                // Equal sides get exactly equal counts.
                let sector = vertices.len() / shape.symmetry;
                let side = |i: usize| {
                    (vertices[(i % sector + 1) % vertices.len()] - vertices[i % sector]).norm()
                };
                let base = 6.0 + 7.0 * 10_f64.powf(digits / 10.0);
                Self {
                    parts: (0..vertices.len()).map(|i| (base, 2.0 * side(i))).collect(),
                    digits,
                    multiple: 1,
                }
            }
            Curve::Fourier(terms) => {
                let speed = samples(terms, 1).into_iter().map(Complex64::norm).fold(0.0, f64::max);
                let mut count = 12_usize.next_multiple_of(shape.symmetry);
                while count < 20_000
                    && gauss_defect(shape, terms, count) > 10_f64.powf(-digits).max(1e-12)
                {
                    count = (count + count / 5).next_multiple_of(shape.symmetry);
                }
                Self { parts: vec![(count as f64, TAU * speed)], digits, multiple: shape.symmetry }
            }
        }
    }

    /// The ratio of two meshes whose errors differ severalfold. Once the waves are resolved the error
    /// falls steeply; that of the shape falls more slowly, and that of corners only as a power.
    pub fn step(&self, wavenumber: f64) -> f64 {
        match self.parts[..] {
            [(base, _)] => 1.04 + 0.08 * (base / self.counts(wavenumber, 1.0)[0] as f64).min(1.0),
            _ => 1.25,
        }
    }

    /// The nodes for a wave of this |k|, `growth` times the first guess.
    pub fn counts(&self, wavenumber: f64, growth: f64) -> Counts {
        let count = |&(base, length): &(f64, f64)| {
            // The kernel and the density have harmonics up to 2k|dz/dt| each.
            let phase = wavenumber * length / TAU;
            let waves = (3.0 + 0.1 * self.digits) * phase + 0.55 * self.digits * phase.cbrt();
            let nodes = growth * (base.max(waves) + 0.5 * base.min(waves));
            (nodes.min(1e9) as usize).max(2 * self.multiple).next_multiple_of(self.multiple)
        };
        self.parts.iter().map(count).collect()
    }
}

/// How far the plain sum misses Gauss's integral of −½ on a smooth curve, at the worst node tried.
fn gauss_defect(shape: &Shape, terms: &[(i32, Complex64)], count: usize) -> f64 {
    let mesh = Mesh::new(shape, &vec![count]);
    let defect = |i: usize| {
        let at = mesh.step() * (i as f64 + 0.5);
        let bend: Complex64 = terms
            .iter()
            .map(|&(m, term)| -term * f64::from(m).powi(2) * Complex64::cis(f64::from(m) * at))
            .sum();
        let own = dot(bend, mesh.nodes[i].normal) / (2.0 * TAU * mesh.speeds[i].powi(2));
        let others: f64 = (0..count).filter(|&j| j != i).map(|j| mesh.solid_angle(i, j)).sum();
        (mesh.step() * (own + others) + 0.5).abs()
    };
    (0..count / shape.symmetry).step_by(count / 200 + 1).map(defect).fold(0.0, f64::max)
}
