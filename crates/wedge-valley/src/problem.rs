//! The site, its limits, and the choice of method.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI};

use quadrature::media::Solid;
use quadrature::{InvalidInput, Tolerance};

use crate::model::Model;
use crate::{Error, Solution, Survey, Wave, big_arc, elements, series};

/// The least k·a, with the ground's S wavenumber.
const MIN_SIZE: f64 = 1e-8;
/// The greatest k·r, with the S wavenumber of the solid at r.
const MAX_SIZE: f64 = 2e4;
/// The greatest Im k·r in the ground, by which the incident wave grows towards its source.
const MAX_GROWTH: f64 = 30.0;
/// The greatest ratio of the two shear moduli, or densities.
const MAX_CONTRAST: f64 = 1e5;
/// The greatest `p_speed`/`s_speed` for P and SV waves.
const MAX_SPEED_RATIO: f64 = 50.0;
/// An incidence this close to a face, in radians, runs along it.
const GRAZING: f64 = 1e-12;

/// How P and SV waves are solved.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Method {
    /// Spectral elements; for SH waves, the exact series.
    #[default]
    Accurate,
    /// The series of Yang, Zhu, Yang and Li, in which each face is a large circle. It does not
    /// converge to the answer: its error is its distance from the accurate method.
    BigArc {
        /// The circles' radius in metres, at least twice the valley's.
        arc_radius: f64,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Centre {
    Bare,
    Canyon(f64),
    Valley(f64, Solid),
}

impl Centre {
    pub fn radius(&self) -> f64 {
        match *self {
            Self::Bare => 0.0,
            Self::Canyon(radius) | Self::Valley(radius, _) => radius,
        }
    }

    pub fn sediment(&self) -> Option<&Solid> {
        if let Self::Valley(_, sediment) = self { Some(sediment) } else { None }
    }
}

/// Wedge-shaped ground, which may have a valley or a canyon on its apex.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Problem {
    pub(crate) ground: Solid,
    pub(crate) slope: f64,
    pub(crate) centre: Centre,
    pub(crate) method: Method,
}

impl Problem {
    /// The bare wedge. `slope` is 0 for a half-space, π/2 at the top of a cliff, and negative at the
    /// foot of a rise: from −180° to 179.9° for SH waves, and from −45° to 90° for P and SV.
    pub fn new(ground: Solid, slope: f64) -> Result<Self, InvalidInput> {
        let valid = (-PI..=179.9_f64.to_radians()).contains(&slope);
        InvalidInput::unless(valid, "slope_deg", degrees(slope), "between -180 and 179.9")?;
        Ok(Self { ground, slope, centre: Centre::Bare, method: Method::Accurate })
    }

    /// The ground within `radius` metres of the apex is `sediment`, welded to the rest. Its density
    /// and its shear modulus are within a factor 1e5 of the ground's.
    pub fn with_valley(self, radius: f64, sediment: Solid) -> Result<Self, InvalidInput> {
        let near = |ratio: f64| (1.0 / MAX_CONTRAST..=MAX_CONTRAST).contains(&ratio);
        let valid = near(sediment.density() / self.ground.density());
        let requirement = "within a factor 1e5 of the ground's";
        InvalidInput::unless(valid, "density", sediment.density(), requirement)?;
        let valid = near(sediment.shear_modulus().re / self.ground.shear_modulus().re);
        let requirement = "such that the shear modulus is within a factor 1e5 of the ground's";
        InvalidInput::unless(valid, "s_speed", sediment.s_speed(), requirement)?;
        Ok(Self { centre: Centre::Valley(check_radius(radius)?, sediment), ..self })
    }

    /// The ground within `radius` metres of the apex is taken away.
    pub fn with_canyon(self, radius: f64) -> Result<Self, InvalidInput> {
        Ok(Self { centre: Centre::Canyon(check_radius(radius)?), ..self })
    }

    /// The same site, to be solved by this method.
    #[must_use]
    pub fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// The radius of the valley or canyon in metres, if there is one.
    pub fn radius(&self) -> Option<f64> {
        (self.centre != Centre::Bare).then(|| self.centre.radius())
    }

    /// Refuses what [`solve`](Self::solve) would refuse, without solving.
    pub fn check(
        &self,
        frequency: f64,
        survey: &Survey,
        tolerance: Tolerance,
    ) -> Result<(), Error> {
        self.model(frequency, survey, tolerance).map(drop)
    }

    /// The motion at `frequency` Hz. The tolerance is relative to the largest amplification.
    pub fn solve(
        &self,
        frequency: f64,
        survey: &Survey,
        tolerance: Tolerance,
    ) -> Result<Solution, Error> {
        let model = self.model(frequency, survey, tolerance)?;
        let mut solution = match (self.method, survey.wave) {
            (Method::BigArc { arc_radius }, _) => {
                big_arc::solve(&model, arc_radius / model.unit, tolerance)?
            }
            (Method::Accurate, Wave::Sh) => series::solve(&model, tolerance),
            (Method::Accurate, _) => elements::solve(&model, tolerance)?,
        };
        if self.ground.loss_factor() > 0.0 {
            solution.absorption.clear();
        }
        if solution.is_finite() { Ok(solution) } else { Err(Error::Breakdown) }
    }

    fn model(&self, frequency: f64, survey: &Survey, tolerance: Tolerance) -> Result<Model, Error> {
        InvalidInput::within("frequency", frequency, 1e-12, 1e12)?;
        if survey.wave != Wave::Sh {
            self.check_plane_strain()?;
        }
        for &incidence in &survey.incidences {
            self.check_incidence(survey.wave, incidence)?;
        }
        let model = Model::new(self, frequency, survey);
        check_size(&model, frequency)?;
        let mut aim = tolerance;
        if let Method::BigArc { arc_radius } = self.method {
            big_arc::check(&model, frequency, arc_radius)?;
            aim = big_arc::yardstick_tolerance();
        }
        if survey.wave != Wave::Sh && !elements::fits(&model, aim) {
            let requirement = "low enough for the mesh to fit in memory (or loosen `tolerance`, \
                               or bring the farthest position nearer)";
            return Err(InvalidInput::new("frequency", frequency, requirement).into());
        }
        Ok(model)
    }

    fn check_plane_strain(&self) -> Result<(), InvalidInput> {
        let valid = (-FRAC_PI_4..=FRAC_PI_2).contains(&self.slope);
        let requirement = "between -45 and 90 for P and SV waves (SH takes any wedge)";
        InvalidInput::unless(valid, "slope_deg", degrees(self.slope), requirement)?;
        for solid in std::iter::once(&self.ground).chain(self.centre.sediment()) {
            let valid = solid.p_speed() <= MAX_SPEED_RATIO * solid.s_speed();
            let requirement = "at most 50 times s_speed for P and SV waves";
            InvalidInput::unless(valid, "p_speed", solid.p_speed(), requirement)?;
        }
        Ok(())
    }

    fn check_incidence(&self, wave: Wave, incidence: f64) -> Result<(), InvalidInput> {
        let lowest = self.slope - FRAC_PI_2;
        let clearance = (incidence - lowest).min(FRAC_PI_2 - incidence);
        let reason = if clearance < -GRAZING {
            "for the wave to come from inside the ground"
        } else if clearance <= GRAZING && wave != Wave::Sh {
            "since a grazing P or SV wave is cancelled by its reflection"
        } else {
            return Ok(());
        };
        let strictly = if wave == Wave::Sh { "" } else { "strictly " };
        let requirement = format!("{strictly}between {} and 90, {reason}", degrees(lowest));
        Err(InvalidInput::new("incidence_deg", degrees(incidence), requirement))
    }
}

fn check_radius(radius: f64) -> Result<f64, InvalidInput> {
    InvalidInput::within("radius", InvalidInput::positive("radius", radius)?, 1e-9, 1e9)
}

fn check_size(model: &Model, frequency: f64) -> Result<(), InvalidInput> {
    let extent = model.farthest().max(model.radius);
    let inside = model.sediment.map_or(0.0, |sediment| sediment.ks.norm() * model.radius);
    let refuse = |side: &str, factor: f64, reason: &str| {
        let requirement = format!("at {side} {:.3e} Hz, {reason}", frequency * factor);
        Err(InvalidInput::new("frequency", frequency, requirement))
    };
    if model.radius > 0.0 && model.radius < MIN_SIZE {
        return refuse("least", MIN_SIZE / model.radius, "where k·radius is 1e-8");
    }
    if extent.max(inside) > MAX_SIZE {
        let reason = "where k·r is 2e4 at the radius or the farthest position";
        return refuse("most", MAX_SIZE / extent.max(inside), reason);
    }
    let growth = model.ground.ks.im * extent;
    if growth > MAX_GROWTH {
        let reason = "where the ground's loss over the radius or the farthest position is exp(30)";
        return refuse("most", MAX_GROWTH / growth, reason);
    }
    Ok(())
}

/// An angle as it was typed, without the rounding of its conversion.
fn degrees(angle: f64) -> f64 {
    let degrees = angle.to_degrees();
    if degrees.abs() < 1e6 { (degrees * 1e10).round() / 1e10 } else { degrees }
}
