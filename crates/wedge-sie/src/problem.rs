//! The checked geometry and materials.

use std::f64::consts::TAU;

use num_complex::Complex64;
use quadrature::media::Solid;
use quadrature::{Estimate, InvalidInput, Tolerance};

use crate::{Error, Solution, exponents, speeds};

/// The sharpest wedge, 20°. The reflected plane waves double in number at each bounce, and cancel.
const MIN_ANGLE: f64 = TAU / 18.0;

/// Room for the rounding of angles that were given in degrees.
pub(crate) const SLACK: f64 = 1e-14;

/// The greatest ratio of two wave speeds, and of the two shear moduli.
const MAX_SPEED_RATIO: f64 = 1e3;
const MAX_MODULUS_RATIO: f64 = 1e6;

/// One free wedge, or two welded along a face.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    pub(crate) wedges: Vec<Wedge>,
}

/// A wedge of one lossless solid.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wedge {
    pub(crate) angle: f64,
    pub(crate) solid: Solid,
}

/// The incident wave. Its normal displacement is exp(−ikr) on its own ray.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Source {
    /// A Rayleigh wave along θ = 0.
    Rayleigh,
    /// A Stoneley wave along the interface.
    Stoneley,
}

impl Wedge {
    /// A wedge whose full opening `angle` lies between 20° and 2π.
    pub fn new(angle: f64, solid: Solid) -> Result<Self, InvalidInput> {
        let valid = (MIN_ANGLE - SLACK..=TAU + SLACK).contains(&angle);
        InvalidInput::unless(valid, "angle_deg", degrees(angle), "between 20° and 360°")?;
        speeds::check_lossless(&solid)?;
        let (p, s) = (solid.p_speed(), solid.s_speed());
        let requirement = "at most 1000 times the shear speed (a Poisson's ratio up to 0.499999)";
        InvalidInput::unless(p <= MAX_SPEED_RATIO * s, "p_speed", p, requirement)?;
        Ok(Self { angle, solid })
    }
}

impl Problem {
    /// One wedge with two free faces.
    pub fn single(wedge: Wedge) -> Self {
        Self { wedges: vec![wedge] }
    }

    /// Two wedges whose angles add up to 2π at most. Their wave speeds may differ by a factor of
    /// 1000, and their shear moduli by 10⁶. A refusal names a key of the `second`.
    pub fn bonded(first: Wedge, second: Wedge) -> Result<Self, InvalidInput> {
        if first.angle + second.angle > TAU + SLACK {
            let room = degrees(TAU - first.angle);
            let requirement = format!("at most {room}°, for the two angles to fit into 360°");
            return Err(InvalidInput::new("angle_deg", degrees(second.angle), requirement));
        }
        let (a, b) = (first.solid, second.solid);
        let close = a.p_speed().max(b.p_speed()) <= MAX_SPEED_RATIO * a.s_speed().min(b.s_speed());
        let requirement = "such that no wave of the two wedges is 1000 times faster than another";
        InvalidInput::unless(close, "s_speed", b.s_speed(), requirement)?;
        let ratio = b.shear_modulus().re / a.shear_modulus().re;
        let close = ratio.max(1.0 / ratio) <= MAX_MODULUS_RATIO;
        let requirement = "such that the two shear moduli are within a factor of 1e6";
        InvalidInput::unless(close, "density", b.density(), requirement)?;
        Ok(Self { wedges: vec![first, second] })
    }

    /// The angle between the two free faces.
    pub fn angle(&self) -> f64 {
        self.wedges.iter().map(|wedge| wedge.angle).sum()
    }

    /// Refuses a source that these wedges cannot carry.
    pub fn check(&self, source: Source) -> Result<(), Error> {
        match (source, &self.wedges[..]) {
            (Source::Rayleigh, _) => Ok(()),
            (Source::Stoneley, [a, b]) if speeds::root(&[a.solid, b.solid]).is_some() => Ok(()),
            (Source::Stoneley, [a, b]) => {
                Err(Error::NoStoneleyWave { first: a.solid.s_speed(), second: b.solid.s_speed() })
            }
            (Source::Stoneley, _) => Err(Error::NoInterface),
        }
    }

    /// Refuses a direction that lies outside the solids.
    pub fn check_direction(&self, theta: f64) -> Result<(), InvalidInput> {
        if (0.0..=self.angle() + SLACK).contains(&theta) {
            return Ok(());
        }
        let requirement = format!("inside the solid, between 0° and {}°", degrees(self.angle()));
        Err(InvalidInput::new("theta_deg", degrees(theta), requirement))
    }

    /// Scatters `source` at the tip. The tolerance is relative to the incident amplitude and power.
    pub fn solve(&self, source: Source, tolerance: Tolerance) -> Result<Solution, Error> {
        self.check(source)?;
        Solution::new(self, source, tolerance)
    }

    /// The first `count` exponents x of static fields u ~ rˣ with Re x > 0 and Im x ≥ 0, to rounding.
    ///
    /// They come by rising real part and with multiplicity, less the rigid rotation x = 1. Stress is
    /// singular at the tip if Re x < 1.
    pub fn tip_exponents(&self, count: usize) -> Result<Vec<Estimate<Complex64>>, Error> {
        exponents::find(&self.wedges, count)
    }
}

/// For messages: without the digits that the conversion adds.
fn degrees(angle: f64) -> f64 {
    let degrees = angle.to_degrees();
    format!("{degrees:.12e}").parse().unwrap_or(degrees)
}
