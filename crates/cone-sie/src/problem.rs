//! A cone with its source.

use std::f64::consts::PI;

use quadrature::{Estimate, InvalidInput, Tolerance};

use crate::cone::LEAST_ANGLE;
use crate::scene::{Direction, SAME_ANGLE, Scene};
use crate::{Boundary, Cone, Error, Pattern, Solution, Source, route};

/// How the field is computed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The series where it is exact and short, and else the grid. Far-field directions that the
    /// grid cannot reach go to the Kontorovich–Lebedev integrals if those converge.
    #[default]
    Automatic,
    /// Kamel's integral equation. Without loss, it needs the angles of source and receiver from the
    /// surface to add up to more than π.
    KontorovichLebedev,
    /// The series over the tip's exponents, for a rigid, soft or equal-speed cone, away from the
    /// source's radius.
    Series,
    /// The surface equation on a complex radial grid, for any cone and any point.
    Grid,
}

/// A checked problem.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Problem {
    cone: Cone,
    source: Source,
    method: Method,
}

impl Problem {
    /// The source lies off the surface, and inside the cone only if that is fluid.
    pub fn new(cone: Cone, source: Source) -> Result<Self, Error> {
        let depth = source.theta - cone.surface_angle();
        if depth.abs() < 0.999 * LEAST_ANGLE {
            return Err(Error::SourceOnSurface);
        }
        if depth > 0.0 && !matches!(cone.boundary, Boundary::Fluid(_)) {
            return Err(Error::SourceInside);
        }
        Ok(Self { cone, source, method: Method::default() })
    }

    /// The same problem by the given method.
    pub fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// The total field at `frequency` Hz, at every pair of one of the `radii` and one of the
    /// `angles`. One solve serves them all, and `tolerance` is relative to the largest value.
    ///
    /// Each list may hold 10⁴ values, and the table 4·10⁶.
    pub fn solve(
        &self,
        frequency: f64,
        radii: &[f64],
        angles: &[f64],
        tolerance: Tolerance,
    ) -> Result<Solution, Error> {
        let (scene, columns, directions) = self.scene(frequency, angles)?;
        let radii = self.scaled(radii, angles)?;
        let methods = route::choose(&scene, self.method, &radii, &directions, tolerance)?;
        let mut values = route::field(&scene, &methods, &radii, &directions, tolerance)?;
        for value in &mut values {
            *value = Estimate::new(value.value / self.source.r, value.error / self.source.r);
        }
        Ok(Solution::new(values, columns, tolerance))
    }

    /// Refuses what [`solve`](Self::solve) would refuse, without its work.
    pub fn check(
        &self,
        frequency: f64,
        radii: &[f64],
        angles: &[f64],
        tolerance: Tolerance,
    ) -> Result<(), Error> {
        let (scene, _, directions) = self.scene(frequency, angles)?;
        route::choose(&scene, self.method, &self.scaled(radii, angles)?, &directions, tolerance)
            .map(drop)
    }

    /// f in p − p_free → f·exp(ikr)/r at up to 10⁴ `angles`, for a source outside the cone in a
    /// medium without loss.
    pub fn solve_far_field(
        &self,
        frequency: f64,
        angles: &[f64],
        tolerance: Tolerance,
    ) -> Result<Pattern, Error> {
        self.check_far_field(frequency, angles, tolerance)?;
        let (scene, columns, directions) = self.far_scene(frequency, angles)?;
        let values = route::far_field(&scene, self.method, &directions, tolerance)?;
        Ok(Pattern::new(values, columns, tolerance))
    }

    /// Refuses what [`solve_far_field`](Self::solve_far_field) would refuse, without its work.
    pub fn check_far_field(
        &self,
        frequency: f64,
        angles: &[f64],
        tolerance: Tolerance,
    ) -> Result<(), Error> {
        let (scene, _, directions) = self.far_scene(frequency, angles)?;
        if scene.mirrored || self.cone.medium.loss_factor() > 0.0 {
            return Err(Error::NoFarField);
        }
        route::choose(&scene, self.method, &[f64::INFINITY], &directions, tolerance).map(drop)
    }

    fn scene(&self, frequency: f64, angles: &[f64]) -> Result<Setting, InvalidInput> {
        self.setting(frequency, angles, |_| true)
    }

    fn far_scene(&self, frequency: f64, angles: &[f64]) -> Result<Setting, InvalidInput> {
        self.setting(frequency, angles, |direction| direction.region == 0)
    }

    fn setting(
        &self,
        frequency: f64,
        angles: &[f64],
        has_field: impl Fn(&Direction) -> bool,
    ) -> Result<Setting, InvalidInput> {
        let scene =
            Scene::new(&self.cone, self.source, InvalidInput::positive("frequency", frequency)?);
        let valid = scene.wavenumbers.iter().all(|k| (1e-9..=2500.0).contains(&k.norm()));
        let requirement = "such that k·r of the source lies between 1e-9 and 2500";
        InvalidInput::unless(valid, "frequency", frequency, requirement)?;
        InvalidInput::within("the number of angles", angles.len() as f64, 1.0, 1e4)?;
        let (mut columns, mut directions) = (Vec::new(), Vec::new());
        for &theta in angles {
            let theta = InvalidInput::within("theta", theta, 0.0, PI)?;
            let direction = scene.direction(theta).filter(&has_field);
            columns.push(direction.map(|_| directions.len()));
            directions.extend(direction);
        }
        Ok((scene, columns, directions))
    }

    /// The radii in units of the source's.
    fn scaled(&self, radii: &[f64], angles: &[f64]) -> Result<Vec<f64>, Error> {
        InvalidInput::within("the number of radii", radii.len() as f64, 1.0, 1e4)?;
        InvalidInput::within(
            "the number of points",
            (radii.len() * angles.len()) as f64,
            1.0,
            4e6,
        )?;
        let in_line = angles.iter().any(|theta| (theta - self.source.theta).abs() <= SAME_ANGLE);
        let scale = |&r: &f64| {
            let scaled = r / self.source.r;
            let valid = r == 0.0 || (1e-12..=1e9).contains(&scaled);
            InvalidInput::unless(valid, "r", r, "0, or between 1e-12 and 1e9 times the source's")?;
            let at_source = in_line && (scaled - 1.0).abs() <= SAME_ANGLE;
            if at_source { Err(Error::AtSource) } else { Ok(scaled.abs()) }
        };
        radii.iter().map(scale).collect()
    }
}

/// The scene, the place of each angle among the directions that have a field, and those directions.
type Setting = (Scene, Vec<Option<usize>>, Vec<Direction>);
