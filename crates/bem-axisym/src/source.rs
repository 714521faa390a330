//! Incident waves, and their azimuthal modes.

use std::f64::consts::PI;
use std::ops::Range;

use num_complex::Complex64;
use quadrature::InvalidInput;
use specfun::bessel::{self, Kind};

use crate::Error;
use crate::geometry::{Point, meridian, minus};
use crate::ring::{Pair, Rings};

/// An incident wave. Vibrating bodies radiate in addition to it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Source(pub(crate) Wave);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Wave {
    None,
    Plane(f64),
    Point([f64; 3]),
}

/// No coordinate is larger, in metres.
pub const MAX_COORDINATE: f64 = 1e15;

impl Source {
    /// No incident wave: radiation alone.
    pub const NONE: Self = Self(Wave::None);

    /// The plane wave exp(ik(x sin α + z cos α)), where α is `incidence`.
    pub fn plane(incidence: f64) -> Result<Self, Error> {
        Ok(Self(Wave::Plane(InvalidInput::finite("incidence", incidence)?)))
    }

    /// The wave exp(ikR)/(4πR) from `position`.
    pub fn point(position: [f64; 3]) -> Result<Self, Error> {
        for coordinate in position {
            InvalidInput::within("position", coordinate, -MAX_COORDINATE, MAX_COORDINATE)?;
        }
        Ok(Self(Wave::Point(position)))
    }

    pub(crate) fn place(&self) -> Option<Point> {
        if let Wave::Point(position) = self.0 { Some(meridian(position)) } else { None }
    }

    /// The φ about which the wave is even.
    pub(crate) fn azimuth(&self) -> f64 {
        if let Wave::Point([x, y, _]) = self.0 { y.atan2(x) } else { 0.0 }
    }

    /// The incident pressure, and the path whose phase it has.
    pub(crate) fn pressure(&self, k: Complex64, [x, y, z]: [f64; 3]) -> (Complex64, f64) {
        let wave = |path: f64| (Complex64::I * k * path).exp();
        match self.0 {
            Wave::None => (Complex64::ZERO, 0.0),
            Wave::Plane(angle) => (wave(x * angle.sin() + z * angle.cos()), x.abs() + z.abs()),
            Wave::Point([a, b, c]) => {
                let distance = (x - a).hypot(y - b).hypot(z - c);
                (wave(distance) / (4.0 * PI * distance), distance)
            }
        }
    }

    /// Shows `visit` the number of each of `places` (a point and a normal) and, for each mode of
    /// `rings`, the coefficients of cos mφ there in the pressure and in its normal derivative.
    pub(crate) fn modes(
        &self,
        rings: &Rings,
        places: impl Iterator<Item = (Point, Point)>,
        mut visit: impl FnMut(usize, &[[Complex64; 2]]),
    ) {
        let mut out = vec![[Complex64::ZERO; 2]; rings.modes().len()];
        match self.0 {
            Wave::None => {}
            Wave::Plane(angle) => {
                let mut wave = PlaneModes::new(rings.wavenumber(), angle, rings.modes());
                places
                    .enumerate()
                    .for_each(|(i, (point, normal))| visit(i, wave.at(point, normal)));
            }
            Wave::Point(position) => {
                let source = meridian(position);
                let (mut scratch, mut sums) = (Vec::new(), vec![0.0; rings.width()]);
                for (i, (point, normal)) in places.enumerate() {
                    let separation = minus(source, point);
                    let pair = Pair { target_rho: source[0], rho: point[0], separation, normal };
                    sums.fill(0.0);
                    rings.add(&pair, &[0.5 / PI], &mut sums, &mut scratch);
                    for (index, m) in rings.modes().enumerate() {
                        out[index] = rings.read(&sums, 0, index).map(|x| x * neumann(m));
                    }
                    visit(i, &out);
                }
            }
        }
    }
}

/// Neumann's factor εₘ.
pub fn neumann(m: usize) -> f64 {
    if m == 0 { 1.0 } else { 2.0 }
}

/// The modes εₘ·iᵐ·Jₘ(kρ sin α)·exp(ikz cos α) of a plane wave.
pub struct PlaneModes {
    radial: Complex64,
    axial: Complex64,
    modes: Range<usize>,
    /// The ρ at which `bessel` holds.
    rho: f64,
    bessel: Vec<Complex64>,
    out: Vec<[Complex64; 2]>,
}

impl PlaneModes {
    pub fn new(k: Complex64, angle: f64, modes: Range<usize>) -> Self {
        Self {
            radial: k * angle.sin(),
            axial: Complex64::I * k * angle.cos(),
            rho: f64::NAN,
            bessel: vec![Complex64::ZERO; modes.end + 1],
            out: vec![[Complex64::ZERO; 2]; modes.len()],
            modes,
        }
    }

    /// The value and the normal derivative of each mode.
    pub fn at(&mut self, [rho, z]: Point, normal: Point) -> &[[Complex64; 2]] {
        if rho != self.rho {
            bessel::run(Kind::J, 0.0, self.radial * rho, &mut self.bessel);
            self.rho = rho;
        }
        let j = &self.bessel;
        let mut phase = (self.axial * z).exp() * Complex64::I.powu(self.modes.start as u32 % 4);
        let (radial, axial) = (self.radial * normal[0], self.axial * normal[1]);
        for (m, out) in self.modes.clone().zip(&mut self.out) {
            let slope = if m == 0 { -j[1] } else { 0.5 * (j[m - 1] - j[m + 1]) };
            let factor = phase * neumann(m);
            *out = [factor * j[m], factor * (radial * slope + axial * j[m])];
            phase = Complex64::new(-phase.im, phase.re);
        }
        &self.out
    }
}
