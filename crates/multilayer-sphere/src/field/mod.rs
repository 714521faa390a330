//! Pressure, displacement and stress anywhere.

mod amplitudes;
mod profile;
mod projection;

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;
use quadrature::vector::{careful_norm, cross, dot};
use quadrature::{Estimate, InvalidInput};

use self::amplitudes::Expansion;
use self::profile::Profile;
use crate::legendre::Legendre;
use crate::problem::is_outside;
use crate::series::medium::near_orders;
use crate::series::model::Matter;
use crate::{Error, Problem, Source};

/// The most orders times layers that a field holds: about 1 GB while it is made.
const MAX_TERMS: usize = 2_000_000;
/// The most orders that a close point source adds.
const MAX_EXTRA_ORDERS: f64 = 2e5;

/// The total field at one frequency.
pub struct Field {
    expansion: Expansion,
    source: Source,
    /// ρ₀ω².
    inertia: f64,
}

/// The total field at a point, in Cartesian components.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sample {
    /// In a solid, minus a third of the trace of the stress.
    pub pressure: Estimate<Complex64>,
    /// The pressure less the incident wave, in the medium only.
    pub scattered: Option<Complex64>,
    /// Along x, y and z, in metres.
    pub displacement: [Complex64; 3],
    /// xx, yy, zz, yz, xz and xy, with tension positive.
    pub stress: [Complex64; 6],
}

/// The rows and columns of [`Sample::stress`].
const PAIRS: [(usize, usize); 6] = [(0, 0), (1, 1), (2, 2), (1, 2), (0, 2), (0, 1)];

impl Problem {
    /// Solves for the field at a frequency in Hz.
    pub fn field(&self, frequency: f64) -> Result<Field, Error> {
        self.check_field(frequency)?;
        let (model, distance) = (self.model(), self.source.distance());
        let wanted = orders(self.size(frequency), distance.map(|d| model.radius() / d));
        let count = wanted.min(MAX_TERMS / model.zones.len());
        let expansion = Expansion::new(&self.models, frequency, distance, count);
        if !expansion.is_finite() {
            return Err(Error::Overflow { frequency });
        }
        let inertia = self.medium.density() * (TAU * frequency).powi(2);
        Ok(Field { expansion, source: self.source, inertia })
    }

    /// Refuses what [`Self::field`] would, without its work: besides [`Self::check`], ka
    /// times the number of layers may not pass about 2·10⁶.
    pub fn check_field(&self, frequency: f64) -> Result<(), InvalidInput> {
        self.check(frequency)?;
        let most = MAX_TERMS / self.model().zones.len();
        if near_orders(self.size(frequency)) > most {
            let highest = (2 * most - near_orders(most as f64)) as f64 / self.size(1.0);
            let requirement = format!("at most {highest:.3e} Hz for a field of this many layers");
            return Err(InvalidInput::new("frequency", frequency, requirement));
        }
        Ok(())
    }
}

/// The orders that a field needs; that of a point source converges as `ratio`ⁿ.
fn orders(size: f64, ratio: Option<f64>) -> usize {
    let extra = |ratio: f64| (48.0 / (-ratio.ln()).max(1e-300)).min(MAX_EXTRA_ORDERS) as usize;
    near_orders(size) + ratio.map_or(0, extra)
}

impl Field {
    /// 0 in the medium, 1 in the first layer, and so on. An interface belongs to its outer side.
    pub fn layer(&self, point: [f64; 3]) -> usize {
        let radius = careful_norm(point);
        self.expansion.shells.partition_point(|shell| !is_outside(radius, shell.zone.radius))
    }

    /// The field at a point, in metres from the centre.
    pub fn at(&self, point: [f64; 3]) -> Result<Sample, Error> {
        let layer = self.layer(point);
        let Expansion { shells, surface, wavenumber, .. } = &self.expansion;
        let distance = careful_norm(point);
        let limit = 1e15 * shells[0].zone.radius;
        InvalidInput::within("a point's distance from the centre", distance, 0.0, limit)?;
        let shell = layer.checked_sub(1).map(|index| &shells[index]);
        if shell.is_some_and(|s| matches!(s.zone.matter, Matter::Rigid | Matter::Yielding { .. })) {
            return Err(Error::PointInside);
        }
        // This close to the centre the field is that at the centre, to rounding.
        let radius = shell.map_or(distance, |shell| distance.max(shell.least_radius()));
        let ratio =
            self.source.distance().map(|d| radius.min(shells[0].zone.radius.powi(2) / radius) / d);
        let count = orders(surface.x.norm(), ratio).min(surface.regular.len());
        let profiles = match shell {
            Some(shell) => shell.profiles(radius, count),
            None => self.expansion.scattered_profiles(radius, count),
        };
        let mut sample = self.sum(&profiles, &Axes::new(self.source.axis, point), radius);
        // The tail, taken as geometric.
        let tail = ratio.map_or(1.0, |ratio| (1.0 / (1.0 - ratio).abs()).min(count as f64));
        sample.pressure.error += tail * profiles[count - 1].pressure.l1_norm();
        if layer == 0 {
            self.add_incident(&mut sample, point, *wavenumber)?;
        }
        if !shell.is_some_and(|shell| matches!(shell.zone.matter, Matter::Solid { .. })) {
            let normal = -sample.pressure.value;
            sample.stress = PAIRS.map(|(i, j)| if i == j { normal } else { Complex64::ZERO });
        }
        Ok(sample)
    }

    fn sum(&self, profiles: &[Profile], axes: &Axes, radius: f64) -> Sample {
        let Axes { cos, sin, radial: r, polar: t } = *axes;
        let zero = Complex64::ZERO;
        let (mut pressure, mut u, mut v, mut normal, mut shear, mut skew) =
            (zero, zero, zero, zero, zero, zero);
        let (mut changes, mut variance, mut before) = ([zero; 2], 0.0, 0.0_f64);
        for (n, (profile, [p, slope])) in profiles.iter().zip(Legendre::at(cos, sin)).enumerate() {
            pressure += profile.pressure * p;
            u += profile.state[0] * p;
            v -= profile.state[1] * slope;
            normal += profile.state[2] * p;
            shear -= profile.state[3] * slope;
            if n > 1 {
                // sin²θ·Pₙ″.
                skew += profile.skew * (2.0 * cos * slope - (n * (n + 1)) as f64 * p);
            }
            changes[0] += profile.changes[0] * p;
            changes[1] += profile.changes[1] * p;
            variance += profile.variance * (p * p).max(before * before);
            before = p;
        }
        let error = changes[0].l1_norm() + changes[1].l1_norm() + variance.sqrt();
        let unit = 1.0 / (self.inertia * radius);
        // σ_θθ and σ_φφ, from their sum and their difference.
        let mean = -0.5 * (3.0 * pressure + normal);
        let (polar, azimuthal) = (mean + 0.5 * skew, mean - 0.5 * skew);
        let stress = |(i, j): (usize, usize)| {
            (normal - azimuthal) * (r[i] * r[j])
                + (polar - azimuthal) * (t[i] * t[j])
                + shear * (sin * (r[i] * t[j] + t[i] * r[j]))
                + if i == j { azimuthal } else { zero }
        };
        Sample {
            pressure: Estimate::new(pressure, error),
            scattered: None,
            displacement: [0, 1, 2].map(|i| (u * r[i] + v * (sin * t[i])) * unit),
            stress: PAIRS.map(stress),
        }
    }

    fn add_incident(
        &self,
        sample: &mut Sample,
        point: [f64; 3],
        k: Complex64,
    ) -> Result<(), Error> {
        let ik = Complex64::I * k;
        let (pressure, gradient, slip) = match self.source.position {
            None => {
                let pressure = (ik * dot(self.source.axis, point)).exp();
                (pressure, self.source.axis.map(|x| ik * x), k.norm() * careful_norm(point))
            }
            Some(position) => {
                let offset = [0, 1, 2].map(|i| point[i] - position[i]);
                let range = careful_norm(offset);
                if range < 4.0 * f64::EPSILON * careful_norm(position) {
                    return Err(Error::AtSource);
                }
                let rate = ik - 1.0 / range;
                let slip = rate.norm() * careful_norm(position).max(range);
                ((ik * range).exp() / (4.0 * PI * range), offset.map(|x| rate * (x / range)), slip)
            }
        };
        let scattered = sample.pressure.value;
        sample.scattered = Some(scattered);
        sample.pressure.value += pressure;
        sample.pressure.error += 2.0
            * f64::EPSILON
            * ((1.0 + slip) * pressure.norm() + k.norm() * careful_norm(point) * scattered.norm());
        for (displacement, gradient) in sample.displacement.iter_mut().zip(gradient) {
            *displacement += pressure * gradient / self.inertia;
        }
        if !sample.pressure.error.is_finite() {
            let name = "a point's distance from the centre";
            let near = "small enough that a wave in this lossy medium stays within doubles";
            return Err(InvalidInput::new(name, careful_norm(point), near).into());
        }
        Ok(())
    }
}

/// Spherical coordinates about the direction of travel.
#[derive(Clone, Copy)]
struct Axes {
    cos: f64,
    sin: f64,
    radial: [f64; 3],
    /// The direction of rising θ; zero on the axis, where nothing depends on it.
    polar: [f64; 3],
}

impl Axes {
    fn new(axis: [f64; 3], point: [f64; 3]) -> Self {
        let radius = careful_norm(point);
        let radial = if radius.is_normal() { point.map(|x| x / radius) } else { axis };
        let normal = cross(axis, radial);
        let sin = careful_norm(normal);
        let polar = if sin.is_normal() { cross(normal, radial).map(|x| x / sin) } else { [0.0; 3] };
        Self { cos: dot(axis, radial), sin, radial, polar }
    }
}
