//! The collocation equations, with S and K the single and the double layer and q = ∂p/∂n:
//!
//! - on every surface, `p/2 − Kp + Sq = p_incident`;
//! - on a fluid body, with its own wavenumber, `p/2 + Kp − (ρ_body/ρ)·Sq = 0`;
//! - at points just inside every body, `−Kp + Sq = p_incident`.
//!
//! The first alone is singular where a body has an interior Dirichlet mode. No such mode can vanish
//! on a curve that runs less than half a wavelength inside the surface, so the last excludes them all.

use std::f64::consts::TAU;
use std::ops::Range;

use num_complex::Complex64;
use rayon::prelude::*;

use super::layers::{Layers, Target, quadrature_digits};
use super::mesh::Mesh;
use crate::geometry::{Point, minus, norm};
use crate::ring::Rings;
use crate::task::Task;
use crate::{Boundary, Error, linalg};

const ZERO: Complex64 = Complex64::ZERO;

/// p and q at a node, in terms of its unknowns.
#[derive(Clone, Copy)]
enum Unknowns {
    /// p, with q = this·p plus the flux of the vibration.
    Pressure(Complex64),
    /// q, with p = 0.
    Flux,
    /// p and q.
    Both,
}

#[derive(Clone, Copy)]
enum Equation {
    Surface(usize),
    Interior(usize),
    NullField(Point),
}

pub struct System<'a> {
    task: &'a Task,
    mesh: &'a Mesh,
    /// For each independent node, with its first column.
    unknowns: Vec<(Unknowns, usize)>,
    columns: usize,
    equations: Vec<Equation>,
    /// The q that vibration imposes at every node; it belongs to mode 0.
    flux: Vec<Complex64>,
}

/// One equation for a range of modes.
struct Row {
    /// By mode, then by parity, then by column.
    entries: Vec<Complex64>,
    /// What the vibration adds to the right side of mode 0, by parity.
    vibration: [Complex64; 2],
}

impl<'a> System<'a> {
    pub fn new(task: &'a Task, mesh: &'a Mesh) -> Self {
        let (bodies, layout) = (&task.problem.bodies, &task.problem.layout);
        let (mut unknowns, mut equations) = (Vec::new(), Vec::new());
        for (index, node) in mesh.nodes[..mesh.nodes.len() / layout.parities()].iter().enumerate() {
            let kind = match bodies[node.body].boundary {
                Boundary::Rigid => Unknowns::Pressure(ZERO),
                Boundary::Impedance(z) => Unknowns::Pressure(-task.i_omega_rho / z),
                Boundary::Soft => Unknowns::Flux,
                Boundary::Fluid(_) => Unknowns::Both,
            };
            unknowns.push((kind, equations.len()));
            equations.push(Equation::Surface(index));
            if matches!(kind, Unknowns::Both) {
                equations.push(Equation::Interior(index));
            }
        }
        let columns = equations.len();
        equations.extend(inner_points(task, mesh).into_iter().map(Equation::NullField));
        let flux =
            mesh.nodes.iter().map(|n| bodies[n.body].flux(task, n.point, n.normal)).collect();
        Self { task, mesh, unknowns, columns, equations, flux }
    }

    /// For each of `modes`, [p, q] by source and then by node.
    pub fn solve(&self, modes: Range<usize>) -> Result<Vec<Vec<[Complex64; 2]>>, Error> {
        let Task { problem, frequency, .. } = self.task;
        let rings = |k, radius| Rings::new(k, modes.clone(), radius, quadrature_digits(self.mesh));
        let outer = rings(self.task.k, problem.layout.bounds[0]);
        let inner = problem.bodies.iter().map(|body| match body.boundary {
            Boundary::Fluid(fluid) => {
                let ratio = fluid.density() / problem.medium.density();
                Some((rings(fluid.wavenumber(*frequency), body.shape.bounds()[0]), ratio))
            }
            _ => None,
        });
        let inner: Vec<_> = inner.collect();
        let rows = self.equations.par_iter().with_min_len(8).map_init(
            || Layers::new(&problem.layout, self.mesh),
            |layers, &equation| self.row(layers, equation, &outer, &inner),
        );
        let rows: Vec<Row> = rows.collect();
        let incident: Vec<_> =
            self.task.sources.par_iter().map(|s| self.incident(s, &outer)).collect();
        // Each factorisation has a matrix of its own, so only a few large ones run at once.
        let at_once = (super::BATCH_BYTES / 2 / (16 * rows.len() * self.columns)).max(1);
        let each =
            modes.into_par_iter().enumerate().with_min_len(outer.modes().len().div_ceil(at_once));
        each.map(|(index, m)| self.solve_mode(index, m, &rows, &incident)).collect()
    }

    fn row(
        &self,
        layers: &mut Layers,
        equation: Equation,
        outer: &Rings,
        inner: &[Option<(Rings, f64)>],
    ) -> Row {
        let layout = &self.task.problem.layout;
        let (target, own) = match equation {
            Equation::NullField(point) => (Target::free(point), None),
            Equation::Surface(index) | Equation::Interior(index) => {
                let node = &self.mesh.nodes[index];
                let (anchor, on) = (layout.pieces[node.piece].0.anchor, Some((node.piece, node.t)));
                (Target { anchor, offset: node.offset, on }, Some(index))
            }
        };
        let body = own.map(|index| self.mesh.nodes[index].body);
        let (rings, only, of_p, of_q) = match (equation, body.and_then(|body| inner[body].as_ref()))
        {
            (Equation::Interior(_), Some((rings, ratio))) => (rings, body, 1.0, -ratio),
            _ => (outer, None, -1.0, 1.0),
        };
        let sums = layers.at(rings, &target, only);
        let (half, parities) = (self.unknowns.len(), layout.parities());
        let mut entries = vec![ZERO; rings.modes().len() * parities * self.columns];
        for (node, &(kind, column)) in self.unknowns.iter().enumerate() {
            let jump = if own == Some(node) { 0.5 } else { 0.0 };
            for (index, entries) in entries.chunks_exact_mut(parities * self.columns).enumerate() {
                let direct = rings.read(sums, node, index);
                let image =
                    if parities == 2 { rings.read(sums, node + half, index) } else { [ZERO; 2] };
                for (parity, sign) in [1.0, -1.0][..parities].iter().enumerate() {
                    let q = of_q * (direct[0] + sign * image[0]);
                    let p = of_p * (direct[1] + sign * image[1]) + jump;
                    let at = parity * self.columns + column;
                    match kind {
                        Unknowns::Pressure(admittance) => entries[at] = p + admittance * q,
                        Unknowns::Flux => entries[at] = q,
                        Unknowns::Both => entries[at..at + 2].copy_from_slice(&[p, q]),
                    }
                }
            }
        }
        let mut vibration = [ZERO; 2];
        if rings.modes().start == 0 {
            for (node, flux) in self.flux.iter().enumerate() {
                let image = self.flux[(node + half) % self.flux.len()];
                let single = 0.5 * of_q * rings.read(sums, node, 0)[0];
                vibration[0] -= single * (flux + image);
                vibration[1] -= single * (flux - image);
            }
        }
        Row { entries, vibration }
    }

    /// The right sides of a source: by mode, then by parity, then by equation.
    fn incident(&self, source: &crate::Source, rings: &Rings) -> Vec<Complex64> {
        let layout = &self.task.problem.layout;
        let (rows, parities) = (self.equations.len(), layout.parities());
        let points =
            self.equations.iter().enumerate().filter_map(|(row, equation)| match *equation {
                Equation::Surface(index) => Some((row, self.mesh.nodes[index].point)),
                Equation::NullField(point) => Some((row, point)),
                Equation::Interior(_) => None,
            });
        let points: Vec<_> = points.collect();
        let places =
            points.iter().flat_map(|&(_, point)| [Some(point), layout.image(point)]).flatten();
        let mut right = vec![ZERO; rings.modes().len() * parities * rows];
        source.modes(rings, places.map(|point| (point, [0.0; 2])), |place, modes| {
            let (row, sign) = (points[place / parities].0, [1.0, -1.0][place % parities]);
            for (right, mode) in right.chunks_exact_mut(parities * rows).zip(modes) {
                right[row] += mode[0] / parities as f64;
                if parities == 2 {
                    right[rows + row] += 0.5 * sign * mode[0];
                }
            }
        });
        right
    }

    fn solve_mode(
        &self,
        index: usize,
        m: usize,
        rows: &[Row],
        incident: &[Vec<Complex64>],
    ) -> Result<Vec<[Complex64; 2]>, Error> {
        let parities = self.task.problem.layout.parities();
        let (height, half, nodes) = (rows.len(), self.unknowns.len(), self.mesh.nodes.len());
        let vibrates = if m == 0 { 1.0 } else { 0.0 };
        let side = |parity: usize| -> Vec<Complex64> {
            let block = (index * parities + parity) * height;
            let each =
                incident.iter().flat_map(|right| right[block..block + height].iter().zip(rows));
            each.map(|(wave, row)| wave + vibrates * row.vibration[parity]).collect()
        };
        let sides: Vec<_> = (0..parities).map(side).collect();
        let peak = |right: &[Complex64]| right.iter().map(Complex64::l1_norm).fold(0.0, f64::max);
        let peaks: Vec<Vec<f64>> =
            sides.iter().map(|s| s.chunks(height).map(peak).collect()).collect();
        let at_rest = self.flux.iter().map(|flux| [ZERO, vibrates * flux]);
        let mut values: Vec<_> = at_rest.cycle().take(nodes * incident.len()).collect();
        for (parity, right) in sides.into_iter().enumerate() {
            // A parity that only rounding excites, as at broadside, is not solved for.
            let mut ratios = peaks[parity].iter().zip(&peaks[parities - 1 - parity]);
            if ratios.all(|(this, other)| *this <= 0.0_f64.max(other * self.noise())) {
                continue;
            }
            let start = (index * parities + parity) * self.columns;
            let mut matrix = vec![ZERO; height * self.columns];
            for (block, rows) in rows.chunks(8).enumerate() {
                for (j, column) in matrix.chunks_exact_mut(height).enumerate() {
                    for (entry, row) in column[8 * block..].iter_mut().zip(rows) {
                        *entry = row.entries[start + j];
                    }
                }
            }
            let solved = linalg::solve(matrix, height, right)?;
            for (x, values) in solved.chunks_exact(self.columns).zip(values.chunks_exact_mut(nodes))
            {
                for (node, &(kind, column)) in self.unknowns.iter().enumerate() {
                    let [p, q] = match kind {
                        Unknowns::Pressure(admittance) => [x[column], admittance * x[column]],
                        Unknowns::Flux => [ZERO, x[column]],
                        Unknowns::Both => [x[column], x[column + 1]],
                    };
                    for (copy, sign) in [1.0, [1.0, -1.0][parity]][..parities].iter().enumerate() {
                        let value = &mut values[node + copy * half];
                        *value = [value[0] + sign * p, value[1] + sign * q];
                    }
                }
            }
        }
        Ok(values)
    }

    /// The relative rounding of the incident wave's phase.
    fn noise(&self) -> f64 {
        f64::EPSILON * self.task.k.norm() * self.task.problem.layout.size()
    }
}

/// Points a quarter of a wavelength apart, and up to a fifth of one inside the surfaces. Where a body
/// is too thin for them it is too thin to resonate.
fn inner_points(task: &Task, mesh: &Mesh) -> Vec<Point> {
    let wavelength = TAU / task.k.re;
    let (mut points, mut last) = (Vec::new(), [f64::INFINITY; 2]);
    for node in &mesh.nodes[..mesh.nodes.len() / task.problem.layout.parities()] {
        if norm(minus(node.point, last)) < 0.25 * wavelength {
            continue;
        }
        let shape = &task.problem.bodies[node.body].shape;
        let inside = [0.2, 0.1].into_iter().find_map(|depth| {
            let depth = depth * wavelength;
            let point = minus(node.point, node.normal.map(|n| n * depth));
            (point[0] > 0.0 && shape.distance(point) < -0.7 * depth).then_some(point)
        });
        if let Some(point) = inside {
            points.push(point);
            last = node.point;
        }
    }
    points
}
