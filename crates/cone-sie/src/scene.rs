//! A problem at one frequency as every method sees it.
//!
//! Lengths are in units of the source's distance from the tip. Region 0 holds the source, whether
//! that is the cone or the medium, and each region measures θ from its own half of the axis.

use std::f64::consts::PI;

use num_complex::Complex64;
use quadrature::Estimate;

use crate::exponents::Spectrum;
use crate::{Boundary, Cone, Source};

/// Angles that differ by less are the same, but for rounding.
pub const SAME_ANGLE: f64 = 8.0 * f64::EPSILON;

/// Values at every pair of a radius and a direction, the direction varying fastest.
pub type Values = Vec<Estimate<Complex64>>;

pub struct Scene {
    /// The θ of the surface in each region.
    pub spans: [f64; 2],
    /// Both are that of region 0 if the cone is rigid or soft.
    pub wavenumbers: [Complex64; 2],
    /// The density of region 1 over that of region 0: infinite if rigid, 0 if soft.
    pub contrast: f64,
    /// The θ of the source.
    pub source: f64,
    /// Whether region 0 is the cone.
    pub mirrored: bool,
}

/// A receiver's angle.
#[derive(Clone, Copy)]
pub struct Direction {
    pub region: usize,
    pub theta: f64,
}

impl Scene {
    pub fn new(cone: &Cone, source: Source, frequency: f64) -> Self {
        let inner = if let Boundary::Fluid(fluid) = cone.boundary { fluid } else { cone.medium };
        let mut spans = [cone.surface_angle(), cone.half_angle];
        let mut wavenumbers = [cone.medium, inner].map(|f| f.wavenumber(frequency) * source.r);
        let (mut contrast, mut theta) = (cone.contrast(), source.theta);
        let mirrored = theta > spans[0];
        if mirrored {
            spans.reverse();
            wavenumbers.reverse();
            (contrast, theta) = (contrast.recip(), PI - theta);
        }
        Self { spans, wavenumbers, contrast, source: theta, mirrored }
    }

    /// The direction of the caller's `theta`, unless there is no field. The surface is in region 0.
    pub fn direction(&self, theta: f64) -> Option<Direction> {
        let [near, far] = if self.mirrored { [PI - theta, theta] } else { [theta, PI - theta] };
        if (near - self.spans[0]).abs() <= SAME_ANGLE {
            Some(Direction { region: 0, theta: self.spans[0] })
        } else if near < self.spans[0] {
            Some(Direction { region: 0, theta: near })
        } else {
            self.is_penetrable().then_some(Direction { region: 1, theta: far })
        }
    }

    /// The angle between a direction and the surface.
    pub fn clearance(&self, direction: Direction) -> f64 {
        self.spans[direction.region] - direction.theta
    }

    pub fn source_clearance(&self) -> f64 {
        self.spans[0] - self.source
    }

    pub fn is_penetrable(&self) -> bool {
        self.contrast > 0.0 && self.contrast.is_finite()
    }

    pub fn is_separable(&self) -> bool {
        self.wavenumbers[0] == self.wavenumbers[1]
    }

    pub fn greatest_wavenumber(&self) -> f64 {
        self.wavenumbers[0].norm().max(self.wavenumbers[1].norm())
    }

    /// ∫ sin θ dθ over a region.
    pub fn cap(&self, region: usize) -> f64 {
        2.0 * (0.5 * self.spans[region]).sin().powi(2)
    }

    pub fn spectrum(&self) -> Spectrum {
        Spectrum { spans: self.spans, contrast: self.contrast, order: 0 }
    }
}

/// The largest modulus among `values`.
pub fn peak(values: &[Estimate<Complex64>]) -> f64 {
    values.iter().map(|v| v.value.norm()).fold(0.0, f64::max)
}

/// The largest error among `values`.
pub fn worst(values: &[Estimate<Complex64>]) -> f64 {
    values.iter().map(|v| v.error).fold(0.0, f64::max)
}
