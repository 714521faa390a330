//! Boundary elements: p and q = ∂p/∂n on the generating curves, one azimuthal mode at a time.

mod layers;
mod mesh;
mod system;

use std::f64::consts::PI;
use std::sync::OnceLock;

use num_complex::Complex64;

use crate::expansion::{Expansion, Modes, NearField};
use crate::geometry::Point;
use crate::ring::Rings;
use crate::source::PlaneModes;
use crate::task::Task;
use crate::{Boundary, Error};
use layers::{Layers, Target, interpolator, quadrature_digits};
pub use mesh::Mesh;
use system::System;

/// The matrices of as many modes as fit in this are assembled together.
const BATCH_BYTES: usize = 320 << 20;
const MAX_UNKNOWNS: usize = 5000;
/// The most bytes of surface values at one resolution.
const MAX_VALUE_BYTES: usize = 1 << 30;
/// The greatest sum of unknowns³ over the systems of one resolution: a few minutes of one core.
const MAX_WORK: f64 = 2e12;

pub struct Elements {
    mesh: Mesh,
    /// For each mode, [p, q] by source and then by node.
    values: Vec<Vec<[Complex64; 2]>>,
    /// The kernels for field points.
    rings: OnceLock<Rings>,
}

/// The unknowns of one system, and the bytes of one mode's matrices.
fn size(task: &Task, mesh: &Mesh) -> (usize, usize) {
    let (bodies, parities) = (&task.problem.bodies, task.problem.layout.parities());
    let fluid = mesh.nodes.iter().filter(|n| matches!(bodies[n.body].boundary, Boundary::Fluid(_)));
    let unknowns = (mesh.nodes.len() + fluid.count()) / parities;
    (unknowns, 18 * parities * unknowns * unknowns)
}

/// The q per unit p that one rounding of a light fluid's interior equation leaves in mode 0.
fn leakage(task: &Task) -> Vec<f64> {
    let each = task.problem.bodies.iter().map(|body| match body.boundary {
        Boundary::Fluid(fluid) => {
            task.problem.medium.density() / (fluid.density() * body.shape.size())
        }
        _ => 0.0,
    });
    each.collect()
}

/// The solve rounds p everywhere in proportion to its peak, which may be far above the local value.
fn spread(values: &[[Complex64; 2]]) -> f64 {
    8.0 * values.iter().map(|[p, _]| p.l1_norm()).fold(0.0, f64::max)
}

fn mode_count(task: &Task, mesh: &Mesh) -> usize {
    task.modes(mesh.digits + 0.5)
}

impl Elements {
    /// The bytes that `mesh` needs, if it is within the limits.
    pub fn memory(task: &Task, mesh: &Mesh) -> Option<usize> {
        let ((unknowns, matrices), modes) = (size(task, mesh), mode_count(task, mesh));
        let values = 32 * modes * mesh.nodes.len() * task.sources.len();
        let work = (modes * task.problem.layout.parities()) as f64 * (unknowns as f64).powi(3);
        (unknowns <= MAX_UNKNOWNS && values <= MAX_VALUE_BYTES && work <= MAX_WORK)
            .then_some((matrices * modes).min(BATCH_BYTES) + matrices + 2 * values)
    }

    pub fn solve(task: &Task, mesh: Mesh) -> Result<Self, Error> {
        let modes = mode_count(task, &mesh);
        let batch = (BATCH_BYTES / size(task, &mesh).1).clamp(1, 64);
        let batch = if batch > 8 { batch / 8 * 8 } else { batch };
        let system = System::new(task, &mesh);
        let mut values = Vec::new();
        for first in (0..modes).step_by(batch) {
            values.extend(system.solve(first..modes.min(first + batch))?);
        }
        Ok(Self { mesh, values, rings: OnceLock::new() })
    }

    /// The total pressure by interpolation, if `point` is on a surface or just beneath it.
    fn on_surface(&self, task: &Task, point: Point) -> Option<Vec<Modes>> {
        let (bodies, pieces) = (&task.problem.bodies, &task.problem.layout.pieces);
        let body = bodies.iter().position(|b| b.shape.distance(point) <= b.shape.rounding())?;
        // Beneath the surface the field is continued along the normal.
        let shape = &bodies[body].shape;
        let depth = Some(-shape.distance(point)).filter(|&d| d > shape.rounding()).unwrap_or(0.0);
        let own = pieces.iter().enumerate().filter(|(_, piece)| piece.1 == body);
        let (piece, (t, _)) = own
            .map(|(index, (piece, _))| (index, piece.nearest(point)))
            .min_by(|a, b| a.1.1.total_cmp(&b.1.1))?;
        let panel = self.mesh.panels.iter().rfind(|p| p.piece == piece && p.range[0] <= t)?;
        let ([a, b], mut basis) = (panel.range, vec![0.0; panel.order]);
        interpolator(panel.order).basis_into(2.0 * (t - a) / (b - a) - 1.0, &mut basis);
        Some(self.for_each_source(task, |modes, m, values| {
            let terms = basis.iter().zip(&values[panel.first_node..]);
            terms.for_each(|(weight, [p, q])| modes.add(m, weight * (p - depth * q)));
            modes.magnitude += spread(values);
        }))
    }

    fn for_each_source(
        &self,
        task: &Task,
        add: impl Fn(&mut Modes, usize, &[[Complex64; 2]]),
    ) -> Vec<Modes> {
        let mut sources = vec![Modes::zero(self.values.len()); task.sources.len()];
        for (m, values) in self.values.iter().enumerate() {
            for (modes, values) in
                sources.iter_mut().zip(values.chunks_exact(self.mesh.nodes.len()))
            {
                add(modes, m, values);
            }
        }
        sources
    }
}

impl Expansion for Elements {
    /// Rules in φ grow in whole vectors, and stay well below their aim.
    fn bias(&self) -> f64 {
        0.05 * 10f64.powf(-quadrature_digits(&self.mesh))
    }

    /// f = ∮ (p·∂u/∂n − q·u) dS/4π, where u is the plane wave that comes from the direction θ. Its
    /// mode m counts with the factor (−1)ᵐ·2π/εₘ.
    fn far_field(&self, task: &Task, source: usize, theta: f64) -> Modes {
        let (nodes, count) = (&self.mesh.nodes, self.values.len());
        let (mut wave, mut modes) =
            (PlaneModes::new(task.k, PI - theta, 0..count), Modes::zero(count));
        let leakage = leakage(task);
        let half = nodes.len() / task.problem.layout.parities();
        // A node and its image follow each other, as they share their Bessel functions.
        for index in (0..half).flat_map(|index| (index..nodes.len()).step_by(half)) {
            let node = &nodes[index];
            for (m, [u, slope]) in wave.at(node.point, node.normal).iter().enumerate() {
                let [p, q] = self.values[m][source * nodes.len() + index];
                let weight = node.weight * if m == 0 { 0.5 } else { [0.25, -0.25][m % 2] };
                modes.add(m, weight * (p * slope - q * u));
                if m == 0 {
                    modes.magnitude += weight * leakage[node.body] * (p * u).l1_norm();
                }
            }
        }
        modes
    }

    fn near_field(&self, task: &Task, point: Point) -> NearField {
        if let Some(sources) = self.on_surface(task, point) {
            return NearField { sources, total: true };
        }
        let layout = &task.problem.layout;
        let rings = self.rings.get_or_init(|| {
            Rings::new(
                task.k,
                0..self.values.len(),
                layout.bounds[0],
                quadrature_digits(&self.mesh),
            )
        });
        let mut layers = Layers::new(layout, &self.mesh);
        let leakage = leakage(task);
        let sums = layers.at(rings, &Target::free(point), None);
        let sources = self.for_each_source(task, |modes, m, values| {
            let spread = spread(values);
            for (node, [p, q]) in values.iter().enumerate() {
                let [single, double] = rings.read(sums, node, m);
                modes.add(m, double * p - single * q);
                modes.magnitude += spread * double.l1_norm();
                if m == 0 {
                    modes.magnitude += leakage[self.mesh.nodes[node].body] * (single * p).l1_norm();
                }
            }
        });
        NearField { sources, total: false }
    }
}
