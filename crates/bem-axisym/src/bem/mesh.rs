//! Panels of Gauss nodes, graded towards whatever makes the field vary fast.

use std::f64::consts::PI;

use num_complex::Complex64;

use crate::Boundary;
use crate::geometry::{Corner, Gap, Piece, Point, bernstein, minus, norm, plus};
use crate::linalg::gauss;
use crate::task::Task;

/// The most nodes on the independent pieces.
const MAX_NODES: usize = 5000;
pub const MAX_ORDER: usize = 28;
/// Panels keep every singularity outside this Bernstein ellipse, which grades them by 4.
const CLEARANCE: f64 = 2.95;

pub struct Mesh {
    /// With a mirror, the second half of both lists are the images of the first.
    pub panels: Vec<Panel>,
    pub nodes: Vec<Node>,
    pub digits: f64,
}

#[derive(Clone, Copy)]
pub struct Panel {
    pub piece: usize,
    pub range: [f64; 2],
    pub order: usize,
    pub first_node: usize,
}

pub struct Node {
    pub piece: usize,
    pub body: usize,
    pub t: f64,
    /// From the piece's anchor.
    pub offset: Point,
    pub point: Point,
    pub normal: Point,
    /// For ∫ ρ ds.
    pub weight: f64,
}

/// A point at which the field, or its continuation, is singular.
struct Feature {
    point: Point,
    /// Panels need be no shorter than this on its account.
    shortest: f64,
    /// A panel of length h beside it moves the output by `strength`·(h/`reach`)^`power`.
    strength: f64,
    reach: f64,
    power: f64,
}

impl Feature {
    fn smooth(point: Point, shortest: f64) -> Self {
        Self { point, shortest, strength: 1.0, reach: 1.0, power: 0.0 }
    }
}

/// The nodes of a full panel.
fn order(digits: f64) -> usize {
    (4.0 + 4.0 / 3.0 * digits).round() as usize
}

impl Mesh {
    /// A mesh for about so many decimal `digits`, unless it has too many nodes.
    pub fn new(task: &Task, digits: f64) -> Option<Self> {
        let layout = &task.problem.layout;
        let features = features(task, digits);
        let mut panels = Vec::new();
        let mut count = 0;
        for (index, (piece, body)) in layout.pieces[..layout.independent()].iter().enumerate() {
            let k = match task.problem.bodies[*body].boundary {
                Boundary::Fluid(fluid) => fluid.wavenumber(task.frequency).norm(),
                // A reactive surface carries a wave with k² + (ωρ/Z)² if it is like a spring.
                Boundary::Impedance(z) if z.im > 2.0 * z.re => {
                    let surface = (task.k * task.k + (task.i_omega_rho / z).powi(2)).norm().sqrt();
                    surface.min(4.0 * task.k.norm())
                }
                _ => 0.0,
            };
            for (range, order) in divide(piece, k.max(task.k.norm()), &features, digits)? {
                panels.push(Panel { piece: index, range, order, first_node: count });
                count += order;
            }
            if count > MAX_NODES {
                return None;
            }
        }
        if layout.mirror.is_some() {
            for index in 0..panels.len() {
                let panel = panels[index];
                let piece = panel.piece + layout.independent();
                panels.push(Panel { piece, first_node: panel.first_node + count, ..panel });
            }
        }
        let mut nodes = Vec::new();
        for panel in &panels {
            let (piece, body) = layout.pieces[panel.piece];
            for (t, weight) in gauss(panel.order).iter_on(panel.range[0], panel.range[1]) {
                let (offset, tangent) = piece.chord(0.0, t);
                let (point, normal) = (plus(piece.anchor, offset), piece.normal(tangent));
                let weight = weight * norm(tangent) * point[0];
                nodes.push(Node { piece: panel.piece, body, t, offset, point, normal, weight });
            }
        }
        Some(Self { panels, nodes, digits })
    }
}

fn features(task: &Task, digits: f64) -> Vec<Feature> {
    let (layout, aim) = (&task.problem.layout, 10f64.powf(-digits));
    let with_image = |point: Point| [Some(point), layout.image(point)].into_iter().flatten();
    let monopoles = task.problem.bodies.iter().filter_map(|body| Some([0.0, body.monopole_z?]));
    let sources = task.sources.iter().filter_map(|source| source.place()).chain(monopoles);
    let sources: Vec<Point> = sources.flat_map(with_image).collect();
    // The distance of the nearest source or field point, from which a singularity looks largest.
    let reach = |point: Point, size: f64| {
        let others = task.watched.iter().chain(&sources);
        let distances =
            others.flat_map(|&other| with_image(point).map(move |p| norm(minus(p, other))));
        distances.fold(size.min(2.0 / task.k.norm()), f64::min).max(1e-9 * size)
    };
    let mut features: Vec<_> = sources.iter().map(|&point| Feature::smooth(point, 0.0)).collect();
    for &Gap { point, width, radius } in &layout.gaps {
        let contact =
            (reach(point, radius) * aim.sqrt()).max(radius * 1e-6 * (14.0 / digits).powi(3));
        features.push(Feature::smooth(point, (width * radius).sqrt().max(contact)));
    }
    for body in &task.problem.bodies {
        for Corner { point, turn } in body.shape.corners() {
            // The field goes as r^ν with ν ≥ π/(π + turn), and an output feels that squared.
            let (power, size) = (2.0 * PI / (PI + turn), body.shape.size());
            let (strength, reach) = (turn.min(1.0).powi(2), reach(point, size));
            let shortest = reach * (100.0 * aim / strength).powf(1.0 / power);
            let shortest = shortest.max(size * 1e-13 * (14.0 / digits).powi(3));
            features.push(Feature { point, shortest, strength, reach, power });
        }
    }
    features
}

/// The panels of a piece, each with its order.
fn divide(
    piece: &Piece,
    k: f64,
    features: &[Feature],
    digits: f64,
) -> Option<Vec<([f64; 2], usize)>> {
    // Beyond the highest order, panels shrink instead.
    let excess = (order(digits) as f64 / MAX_ORDER as f64).max(1.0).powi(3);
    let full = order(digits).min(MAX_ORDER);
    let clearance = CLEARANCE * excess.sqrt();
    let lengths = piece.lengths(if piece.curved { 64 } else { 1 });
    let count = (k * lengths[lengths.len() - 1] * excess / 14.0).ceil().max(excess.ceil());
    if count * full as f64 > MAX_NODES as f64 {
        return None;
    }
    let at = |i: usize| piece.parameter_at(&lengths, i as f64 / count);
    let mut pending: Vec<[f64; 2]> =
        (0..count as usize).rev().map(|i| [at(i), at(i + 1)]).collect();
    let focus = Feature::smooth(piece.anchor, 0.0);
    let mut roots: Vec<(Complex64, &Feature)> =
        piece.focus().map(|t| (t, &focus)).into_iter().collect();
    for feature in features {
        let both = piece.roots(minus(feature.point, piece.anchor));
        roots.extend(both[..1 + usize::from(piece.curved)].iter().map(|&t| (t, feature)));
    }
    let mut panels = Vec::new();
    while let Some([a, b]) = pending.pop() {
        let length = (b - a) * piece.speed(a).max(piece.speed(b));
        let crowds = |(t, feature): &&(Complex64, &Feature)| {
            length > feature.shortest && b - a > 1e-12 * b && bernstein(*t, [a, b]) < clearance
        };
        if let Some((t, _)) = roots.iter().find(crowds) {
            let near = |end: f64| (t - end).norm() < 0.3 * (b - a);
            // An arc's singularities lie off the curve, and thirds share them out more evenly.
            let part = if piece.curved { 1.0 / 3.0 } else { 0.25 };
            let cut = match (near(a), near(b)) {
                (true, _) => a + part * (b - a),
                (_, true) => b - part * (b - a),
                _ => 0.5 * (a + b),
            };
            pending.extend([[cut, b], [a, cut]]);
            continue;
        }
        // A short straight panel needs only the digits that it adds to the output.
        let mut share = if piece.curved { 1.0 } else { 0.0 };
        for (t, feature) in &roots {
            let size = feature.strength * (length / feature.reach).powf(feature.power).min(1.0);
            let rate = bernstein(*t, [a, b]).max(CLEARANCE).ln() / CLEARANCE.ln();
            share = f64::max(share, (1.0 + size.log10() / digits) / rate);
        }
        let waves = 1.0 / (1.0 + 0.6 * (14.0 / (k * length)).ln().max(0.0));
        let order = ((full as f64 * share.max(waves)).ceil() as usize).clamp(full / 2, full);
        panels.push(([a, b], order));
        if panels.len() > MAX_NODES / 3 {
            return None;
        }
    }
    Some(panels)
}
