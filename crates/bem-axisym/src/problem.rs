//! A checked problem, and the refinement that solves it.

use std::f64::consts::TAU;

use quadrature::media::Fluid;
use quadrature::{InvalidInput, Tolerance};

use crate::bem::{Elements, Mesh};
use crate::expansion::Expansion;
use crate::geometry::{Layout, meridian};
use crate::multipole::Multipoles;
use crate::source::{MAX_COORDINATE, Wave};
use crate::task::Task;
use crate::{Body, Boundary, Error, Output, Solution, Source};

/// The digits by which one resolution exceeds the last.
const STEP: f64 = 1.5;
/// The coarsest and the finest resolution.
const DIGITS: [f64; 2] = [2.0, 26.0];
/// A point less than this deep in a body, relative to its size, counts as on the surface.
const SKIN: f64 = 1e-9;

/// How a problem is solved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Boundary elements, for any bodies.
    #[default]
    Bem,
    /// Spherical waves about the centres of spheres, with the boundary condition projected on them.
    Multipole,
    /// The same waves fitted at points, as by Morfey and others (1998), for impenetrable spheres.
    LeastSquares,
}

/// Bodies on the axis z in an unbounded fluid.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) medium: Fluid,
    pub(crate) bodies: Vec<Body>,
    pub(crate) layout: Layout,
    pub(crate) method: Method,
}

impl Problem {
    /// From 1 to 100 bodies, which may touch at a point of the axis but not overlap.
    pub fn new(medium: Fluid, bodies: Vec<Body>) -> Result<Self, Error> {
        Ok(Self { medium, layout: Layout::new(&bodies)?, bodies, method: Method::Bem })
    }

    /// Chooses the method, if it suits the bodies.
    pub fn with_method(self, method: Method) -> Result<Self, Error> {
        for (body, Body { shape, boundary, .. }) in self.bodies.iter().enumerate() {
            if method != Method::Bem && shape.as_sphere().is_none() {
                return Err(Error::Unsupported { body, reason: "is not a sphere" });
            }
            if method == Method::LeastSquares && matches!(boundary, Boundary::Fluid(_)) {
                return Err(Error::Unsupported { body, reason: "is a fluid, which the fit omits" });
            }
        }
        Ok(Self { method, ..self })
    }

    /// The bodies, as they were given.
    pub fn bodies(&self) -> &[Body] {
        &self.bodies
    }

    /// Whether `point` lies in the fluid or on a surface.
    pub fn check_point(&self, point: [f64; 3]) -> Result<(), Error> {
        for coordinate in point {
            InvalidInput::within("points", coordinate, -MAX_COORDINATE, MAX_COORDINATE)?;
        }
        self.body_at(point, -SKIN).map_or(Ok(()), |body| Err(Error::PointInside { point, body }))
    }

    fn body_at(&self, point: [f64; 3], margin: f64) -> Option<usize> {
        let holds = |body: &Body| body.shape.distance(meridian(point)) < margin * body.shape.size();
        self.bodies.iter().position(holds)
    }

    /// Makes the checks of [`Self::solve`] without its work, and gives roughly the bytes it needs.
    pub fn check(
        &self,
        frequency: f64,
        sources: &[Source],
        output: &Output,
        tolerance: Tolerance,
    ) -> Result<usize, Error> {
        let task = self.task(frequency, sources, output)?;
        Ok(start(&task, tolerance)?.1)
    }

    /// Solves at `frequency` Hz for all `sources` with one factorisation, and refines until the
    /// errors of `output` are within `tolerance` of its largest value, or can fall no further.
    pub fn solve(
        &self,
        frequency: f64,
        sources: &[Source],
        output: &Output,
        tolerance: Tolerance,
    ) -> Result<Solution, Error> {
        let task = self.task(frequency, sources, output)?;
        let mut digits = start(&task, tolerance)?.0 + STEP;
        let pair = [expand(&task, digits - STEP)?, expand(&task, digits)?];
        let mut solution = Solution::new(task, pair, output, tolerance)?;
        let mut stalls = 0;
        while !solution.met_tolerance() && !solution.is_at_rounding() && stalls < 2 {
            digits += STEP;
            if digits > DIGITS[1] || memory(solution.task(), digits).is_none() {
                break;
            }
            let (before, finer) = (solution.worst_error(), expand(solution.task(), digits)?);
            solution = solution.refined(finer, output, tolerance)?;
            // Only rounding, or the limit on the modes, can stop the error from falling for good.
            if solution.worst_error() > 0.5 * before {
                stalls +=
                    if solution.task().lacks_modes(digits) { 2 } else { u8::from(digits > 14.0) };
            }
        }
        Ok(solution)
    }

    fn task(&self, frequency: f64, sources: &[Source], output: &Output) -> Result<Task, Error> {
        InvalidInput::positive("frequency", frequency)?;
        let k = self.medium.wavenumber(frequency);
        let lowest = 1e-9 * self.medium.sound_speed() / (TAU * self.layout.size());
        if frequency < lowest {
            let requirement = format!("at least {lowest:.3e} Hz, where k times the size is 1e-9");
            return Err(InvalidInput::new("frequency", frequency, requirement).into());
        }
        let [radius, low, high] = self.layout.bounds;
        if k.norm() * radius > 1e3 || k.norm() * (high - low) > 1e5 {
            return Err(Error::TooLarge { frequency });
        }
        // Plane waves and far fields are referred to the origin, and grow away from it.
        let moderate = k.im * radius.max(-low).max(high) < 150.0;
        let requirement = "so low that the medium damps by under 150 nepers from origin to bodies";
        InvalidInput::unless(moderate, "frequency", frequency, requirement)?;
        InvalidInput::unless(!sources.is_empty(), "source", 0.0, "given once or more")?;
        for source in sources {
            if let Wave::Point(position) = source.0 {
                if let Some(body) = self.body_at(position, SKIN) {
                    return Err(Error::SourceInside { body });
                }
                if matches!(output, Output::Field(points) if points.contains(&position)) {
                    return Err(Error::AtSource);
                }
            }
            if *output == Output::Backscatter && !matches!(source.0, Wave::Plane(_)) {
                return Err(Error::NoPlaneWave);
            }
        }
        match output {
            Output::Field(points) => {
                points.iter().try_for_each(|&point| self.check_point(point))?
            }
            Output::FarField(directions) => {
                for &[theta, phi] in directions {
                    InvalidInput::finite("theta", theta)?;
                    InvalidInput::finite("phi", phi)?;
                }
            }
            Output::Power if k.im > 0.0 => return Err(Error::LossyMedium),
            _ => {}
        }
        Ok(Task::new(self, frequency, sources, output))
    }
}

/// The first resolution, lowered until the second fits the limits, and the bytes of that.
fn start(task: &Task, tolerance: Tolerance) -> Result<(f64, usize), Error> {
    let too_large = Error::TooLarge { frequency: task.frequency };
    let coarsest = (DIGITS[0], memory(task, DIGITS[0] + STEP).ok_or(too_large)?);
    let wanted = (-tolerance.get().log10()).min(14.0);
    let candidates = (0..).map(|fewer| wanted - f64::from(fewer)).take_while(|&d| d > DIGITS[0]);
    let fits = |digits| Some((digits, memory(task, digits + STEP)?));
    Ok(candidates.filter_map(fits).next().unwrap_or(coarsest))
}

/// The bytes that a resolution needs, if it is within the limits.
fn memory(task: &Task, digits: f64) -> Option<usize> {
    match task.problem.method {
        Method::Bem => Elements::memory(task, &Mesh::new(task, digits)?),
        _ => Multipoles::memory(task, digits),
    }
}

fn expand(task: &Task, digits: f64) -> Result<Box<dyn Expansion>, Error> {
    Ok(match task.problem.method {
        Method::Bem => {
            let mesh =
                Mesh::new(task, digits).ok_or(Error::TooLarge { frequency: task.frequency })?;
            Box::new(Elements::solve(task, mesh)?)
        }
        _ => Box::new(Multipoles::solve(task, digits)?),
    })
}
