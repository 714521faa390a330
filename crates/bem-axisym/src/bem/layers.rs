//! The weights that give the single and the double layer at a target from values at the nodes.

use std::f64::consts::LN_10;
use std::sync::OnceLock;

use num_complex::Complex64;
use quadrature::{Interpolator, Rule};

use super::mesh::{MAX_ORDER, Mesh, Panel};
use crate::geometry::{Layout, Piece, Point, bernstein, minus, norm, plus};
use crate::linalg::gauss;
use crate::ring::{Pair, Rings};

/// Intervals grow by this factor away from a singularity.
const GROWTH: f64 = 4.0;

pub struct Target {
    pub anchor: Point,
    pub offset: Point,
    /// The piece and the parameter, if the target is a node.
    pub on: Option<(usize, f64)>,
}

impl Target {
    pub fn free(point: Point) -> Self {
        Self { anchor: point, offset: [0.0; 2], on: None }
    }
}

/// The Lagrange polynomials of the Gauss nodes.
pub fn interpolator(order: usize) -> &'static Interpolator {
    static ALL: [OnceLock<Interpolator>; MAX_ORDER + 1] =
        [const { OnceLock::new() }; MAX_ORDER + 1];
    ALL[order].get_or_init(|| Interpolator::new(gauss(order).nodes()).expect("Gauss nodes ascend"))
}

/// The logarithmic rule for a mesh, and the share of its greatest interval to use. Resolutions with
/// the same rule get different shares, so that their difference shows its error.
fn logarithmic(mesh: &Mesh) -> (&'static Rule, f64) {
    static ALL: [OnceLock<Rule>; 4] = [const { OnceLock::new() }; 4];
    const FROM: [f64; 4] = [0.0, 3.5, 8.0, 12.5];
    let index = FROM[1..].partition_point(|&from| from < mesh.digits);
    let make = || Rule::generalised_log(8 + 4 * index).expect("a tabulated rule");
    (ALL[index].get_or_init(make), 1.0 / (1.0 + 0.15 * (mesh.digits - FROM[index])))
}

/// The digits of the quadrature for a mesh of so many.
pub fn quadrature_digits(mesh: &Mesh) -> f64 {
    (mesh.digits + 1.5).min(16.0)
}

/// The weights of every node for one target at a time, in the slots of [`Rings`].
pub struct Layers<'a> {
    layout: &'a Layout,
    mesh: &'a Mesh,
    sums: Vec<f64>,
    scratch: Vec<f64>,
}

impl<'a> Layers<'a> {
    pub fn new(layout: &'a Layout, mesh: &'a Mesh) -> Self {
        Self { layout, mesh, sums: Vec::new(), scratch: Vec::new() }
    }

    /// The weights over all bodies, or over `only` one.
    pub fn at(&mut self, rings: &Rings, target: &Target, only: Option<usize>) -> &[f64] {
        let (mesh, width) = (self.mesh, rings.width());
        self.sums.clear();
        self.sums.resize(mesh.nodes.len() * width, 0.0);
        let target_rho = target.anchor[0] + target.offset[0];
        let nepers = quadrature_digits(mesh) * LN_10;
        for panels in mesh.panels.chunk_by(|a, b| a.piece == b.piece) {
            let (piece, body) = &self.layout.pieces[panels[0].piece];
            if only.is_some_and(|only| only != *body) {
                continue;
            }
            let offset = plus(minus(target.anchor, piece.anchor), target.offset);
            let own = target.on.filter(|on| on.0 == panels[0].piece).map(|on| on.1);
            let roots = own.map_or_else(|| piece.roots(offset), |t| [t.into(); 2]);
            for panel in panels {
                let [first, second] = roots.map(|root| bernstein(root, panel.range));
                // The nodes integrate a resolved density to between ellipse^−n and ellipse^−2n.
                if first.min(second).ln() * 1.5 * (panel.order as f64) < nepers {
                    let root = roots[usize::from(second < first)];
                    self.add_near(rings, panel, piece, (offset, target_rho), root, own);
                    continue;
                }
                for index in panel.first_node..panel.first_node + panel.order {
                    let node = &mesh.nodes[index];
                    let (rho, separation) = (node.point[0], minus(offset, node.offset));
                    let pair = Pair { target_rho, rho, separation, normal: node.normal };
                    let sums = &mut self.sums[index * width..];
                    rings.add(&pair, &[node.weight], sums, &mut self.scratch);
                }
            }
        }
        &self.sums
    }

    /// Integrates the kernel against the panel's Lagrange polynomials, on intervals that grow away
    /// from the `root` of the distance. `own` is the target's parameter if it lies on this piece.
    fn add_near(
        &mut self,
        rings: &Rings,
        panel: &Panel,
        piece: &Piece,
        (offset, target_rho): (Point, f64),
        root: Complex64,
        own: Option<f64>,
    ) {
        let [a, b] = panel.range;
        let mut foot = root.re.clamp(a, b);
        if own.is_none() && piece.curved && (root - foot).norm() < 1e-6 {
            // The root is accurate only absolutely; a step of Newton's method makes it relatively so.
            let (chord, tangent) = piece.chord(0.0, foot);
            let step = crate::geometry::dot(minus(offset, chord), tangent) / norm(tangent).powi(2);
            foot = (foot + step).clamp(a, b);
        }
        let from_foot = match own {
            Some(t) => piece.chord(foot, t - foot).0,
            None => minus(offset, piece.offset(foot)),
        };
        let (speed, foot_rho) = (piece.speed(foot), piece.point(foot)[0]);
        let digits = quadrature_digits(self.mesh);
        let singular = own == Some(foot);
        // The kernel's smooth factors vary over a wavelength, and over ρ/m.
        let rate = rings.wavenumber().norm() + (2.5 + 0.5 * rings.modes().end as f64) / target_rho;
        let (log_rule, share) = logarithmic(self.mesh);
        let first = match (root - foot).norm() {
            _ if singular => share * (2.5 / (rate * speed)).min(0.2 * (b - a)),
            distance if distance < 1e-6 => 1.5 * norm(from_foot) / speed,
            distance => 1.5 * distance,
        };
        let sums = &mut self.sums[panel.first_node * rings.width()..];
        let (lagrange, mut basis) = (interpolator(panel.order), [0.0; MAX_ORDER]);
        let basis = &mut basis[..panel.order];
        let mut add = |step: f64, weight: f64| {
            let (chord, tangent) = piece.chord(foot, step);
            let (rho, normal) = (foot_rho + chord[0], piece.normal(tangent));
            lagrange.basis_into(2.0 * (foot - a + step) / (b - a) - 1.0, basis);
            let weight = weight * norm(tangent) * rho;
            basis.iter_mut().for_each(|value| *value *= weight);
            let pair = Pair { target_rho, rho, separation: minus(from_foot, chord), normal };
            rings.add(&pair, basis, sums, &mut self.scratch);
        };
        for (sense, length) in [(-1.0, foot - a), (1.0, b - foot)] {
            let (mut low, mut high) = (0.0, first.max(1e-18 * (b - a)).min(length));
            if singular {
                log_rule.iter().for_each(|(x, w)| add(sense * high * x, high * w));
                (low, high) = (high, (GROWTH * high).min(length));
            }
            while low < length {
                // Enough nodes for the singularity, and for this share of the panel's polynomials.
                let ellipse = bernstein(
                    Complex64::new(0.0, if singular { 0.0 } else { first / 1.5 }),
                    [low, high],
                );
                let kernel = 0.5 * digits * LN_10
                    / ellipse.min(if low > 0.0 { 6.0 } else { 1e3 }).max(3.0).ln();
                let density = panel.order as f64 * ((high - low) / (b - a)).sqrt();
                let nodes = (kernel + 0.4 * density).max(density + 1.0).ceil() as usize;
                gauss(nodes).iter_on(low, high).for_each(|(x, w)| add(sense * x, w));
                (low, high) = (high, (GROWTH * high).min(length));
            }
        }
    }
}
