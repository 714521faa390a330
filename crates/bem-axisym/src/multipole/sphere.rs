//! One sphere: its waves, its boundary condition and the points at which that is sampled.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;
use specfun::spherical::{self, Kind};
use specfun::{Scaled, WithDerivative, legendre};

use crate::geometry::Point;
use crate::linalg::gauss;
use crate::task::Task;
use crate::{Body, Boundary, Method};

pub struct Sphere {
    pub centre: f64,
    radius: f64,
    /// hₙ(ka).
    pub hankel: Vec<Scaled>,
    /// For each degree, [α, β] in the condition α·p + β·∂p/∂n = β·flux.
    pub condition: Vec<[Complex64; 2]>,
    /// Polar angles, with their weights for an integral over the unit sphere.
    pub samples: Vec<(f64, f64)>,
}

/// Yₙᵐ(θ, 0) and its derivative by θ, for n below `degrees`.
pub fn harmonics(m: usize, theta: f64, degrees: usize) -> Vec<WithDerivative<f64>> {
    let mut out = vec![WithDerivative::default(); degrees];
    legendre::normalised_run(m as i64, theta, &mut out);
    out
}

fn run(kind: Kind, z: Complex64, degrees: usize) -> Vec<Scaled> {
    let mut out = vec![Scaled::default(); degrees];
    spherical::run_scaled(kind, 0, z, &mut out);
    out
}

impl Sphere {
    pub fn new(task: &Task, body: &Body, degrees: usize) -> Option<Self> {
        let (centre, radius) = body.shape.as_sphere()?;
        let (zero, one) = (Complex64::ZERO, Complex64::ONE);
        let condition = match body.boundary {
            Boundary::Rigid => vec![[zero, one]; degrees],
            Boundary::Soft => vec![[one, zero]; degrees],
            Boundary::Impedance(z) => vec![[task.i_omega_rho / z, one]; degrees],
            Boundary::Fluid(fluid) => {
                let k = fluid.wavenumber(task.frequency);
                let scale = -k * task.problem.medium.density() / fluid.density();
                let inside = run(Kind::J, k * radius, degrees);
                inside.iter().map(|j| [scale * j.derivative, j.value]).collect()
            }
        };
        let samples = if task.problem.method == Method::LeastSquares {
            // The paper's 2N + 2 points, where N is the highest degree.
            let step = PI / (2 * degrees) as f64;
            (0..2 * degrees).map(|i| ((i as f64 + 0.5) * step, 1.0)).collect()
        } else {
            gauss(degrees + degrees / 2 + 8).iter().map(|(x, w)| (x.acos(), TAU * w)).collect()
        };
        Some(Self {
            centre,
            radius,
            hankel: run(Kind::H1, task.k * radius, degrees),
            condition,
            samples,
        })
    }

    /// The unknowns in mode m.
    pub fn count(&self, m: usize) -> usize {
        self.hankel.len().saturating_sub(m)
    }

    /// The point and the normal at each sample.
    pub fn places(&self) -> impl Iterator<Item = (Point, Point)> {
        self.samples.iter().map(|(theta, _)| {
            let (sin, cos) = theta.sin_cos();
            ([self.radius * sin, self.centre + self.radius * cos], [sin, cos])
        })
    }

    /// r and θ about the centre.
    pub fn polar(&self, [rho, z]: Point) -> (f64, f64) {
        (rho.hypot(z - self.centre), rho.atan2(z - self.centre))
    }

    /// hₙ(kr)/hₙ(ka) and its derivative by r.
    pub fn radial(&self, k: Complex64, r: f64) -> impl Iterator<Item = [Complex64; 2]> {
        let outer = run(Kind::H1, k * r, self.hankel.len());
        outer.into_iter().zip(&self.hankel).map(move |(outer, &surface)| {
            let ratio = outer.ratio(surface);
            [ratio, ratio * k * outer.log_derivative()]
        })
    }
}
