//! The fields at one frequency. The error is the change from a coarser mesh, at a few of the waves.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;
use quadrature::{CrossSections, Estimate, Tolerance};

use crate::approximations::{distorted_born, physical_optics};
use crate::equation::surface::Surface;
use crate::equation::{Condition, Waves};
use crate::geometry::dot;
use crate::matching::Matching;
use crate::{Error, Method, Problem};

/// Incident waves and directions at which the two meshes are compared.
const CHECKED_WAVES: usize = 5;
const CHECKED_DIRECTIONS: usize = 7;

pub fn checked_waves(count: usize) -> impl Iterator<Item = usize> + Clone {
    let checked = count.min(CHECKED_WAVES);
    (0..checked).map(move |index| index * (count - 1) / (checked - 1).max(1))
}

/// The scattered waves of one frequency. Each method takes the index of an incident wave.
pub struct Solution {
    problem: Problem,
    waves: Waves,
    incidences: Vec<f64>,
    coarse: Surface,
    /// The index of each checked wave on the coarse mesh and on the fine.
    pairs: Vec<(usize, usize)>,
    fine: Surface,
    /// The far field's change and its rounding, in the shape's own units.
    change: f64,
    rounding: f64,
    relative_error: f64,
    tolerance: Tolerance,
    matching: Option<Matching>,
}

impl Solution {
    /// The coarse surface has either the checked waves only, or all.
    pub(crate) fn new(
        problem: Problem,
        waves: Waves,
        incidences: &[f64],
        (coarse, has_checked_only): (Surface, bool),
        fine: Surface,
        tolerance: Tolerance,
    ) -> Result<Self, Error> {
        let pair = |(index, wave)| (if has_checked_only { index } else { wave }, wave);
        let pairs: Vec<_> = checked_waves(incidences.len()).enumerate().map(pair).collect();
        let (mut change, mut magnitude, mut peak) = (0.0_f64, 0.0_f64, 0.0_f64);
        let mut compare = |angle: f64, pairs: &[(usize, usize)], is_backward: bool| {
            let (rough, weights) = (coarse.far_weights(angle), fine.far_weights(angle));
            for &(index, wave) in pairs {
                let value = fine.apply(&weights, wave);
                // Unlike `max`, this keeps a NaN.
                change = change.max((value - coarse.apply(&rough, index)).norm()) + 0.0 * value.re;
                if is_backward {
                    (peak, magnitude) =
                        (peak.max(value.norm()), magnitude.max(fine.magnitude(&weights, wave)));
                }
            }
            change.is_finite()
        };
        let mut is_finite =
            pairs.iter().all(|pair| compare(incidences[pair.1] + PI, &[*pair], true));
        is_finite &= (0..CHECKED_DIRECTIONS).all(|step| {
            compare(incidences[0] + TAU * step as f64 / CHECKED_DIRECTIONS as f64, &pairs, false)
        });
        if !is_finite {
            return Err(Error::Breakdown("the far field is not finite".into()));
        }
        // The right-hand side is of the size of the incident wave, however little of it is scattered.
        let rounding = f64::EPSILON * (4.0 + waves.k.sqrt()) * magnitude;
        let (incidences, relative_error) =
            (incidences.to_vec(), (change + rounding) / peak.max(f64::MIN_POSITIVE));
        let mut solution = Self {
            problem,
            waves,
            incidences,
            coarse,
            pairs,
            fine,
            change,
            rounding,
            relative_error,
            tolerance,
            matching: None,
        };
        let near: Vec<_> = solution
            .problem
            .checkpoints
            .iter()
            .filter_map(|&point| solution.near(point))
            .flatten()
            .collect();
        let peak = near.iter().map(|pressure| pressure.value.norm()).fold(1.0, f64::max);
        // The few points that are watched stand for many, of which some will be worse.
        solution.relative_error =
            near.iter().map(|pressure| 4.0 * pressure.error / peak).fold(relative_error, f64::max);
        Ok(solution)
    }

    pub(crate) fn relative_error(&self) -> f64 {
        self.relative_error
    }

    /// Whether the change may be rounding, which the matrix's conditioning magnifies.
    pub(crate) fn is_near_rounding(&self) -> bool {
        self.change < 1e3 * self.rounding
    }

    pub(crate) fn into_fine(self) -> Surface {
        self.fine
    }

    /// Adds what the problem's method needs.
    pub(crate) fn by_method(mut self) -> Result<Self, Error> {
        if self.problem.method == Method::FourierMatching {
            self.matching = Some(Matching::new(&self.problem, self.waves, &self.incidences)?);
        }
        Ok(self)
    }

    /// Whether the errors of the backscatter, and of the field at the problem's points, are within
    /// the tolerance of the largest of each.
    pub fn met_tolerance(&self) -> bool {
        if self.problem.method == Method::BoundaryIntegral {
            return self.tolerance.is_met(self.relative_error, 1.0);
        }
        let echoes: Vec<_> =
            (0..self.incidences.len()).map(|wave| self.backscatter(wave)).collect();
        let peak = echoes.iter().map(|echo| echo.value.norm()).fold(0.0, f64::max);
        echoes.iter().all(|echo| self.tolerance.is_met(echo.error, peak))
    }

    /// f in √m towards an `angle`, with its phase referred to the origin.
    ///
    /// # Panics
    /// If there is no incident wave of this index.
    pub fn far_field(&self, wave: usize, angle: f64) -> Estimate<Complex64> {
        let (shape, incidence) = (&self.problem.shape, self.incidences[wave]);
        let exact = self.fine.apply(&self.fine.far_weights(angle), wave);
        let value = match (self.problem.method, &self.matching) {
            (Method::PhysicalOptics, _) => {
                physical_optics(&self.fine.mesh, self.waves, incidence, angle)
            }
            (Method::DistortedBorn, _) => {
                distorted_born(&self.fine.mesh, self.waves, incidence, angle)
            }
            (_, Some(matching)) => matching.far_field(wave, angle),
            _ => exact,
        };
        let centre = self.waves.k * shape.centre / shape.size;
        let phase = if centre == Complex64::ZERO {
            0.0
        } else {
            dot(centre, Complex64::cis(incidence) - Complex64::cis(angle))
        };
        let slip = f64::EPSILON * (self.waves.k + 2.0 * centre.l1_norm()) * value.l1_norm();
        let error = self.change + self.rounding + slip + (value - exact).norm();
        Estimate::new(value * Complex64::cis(phase) * shape.size.sqrt(), error * shape.size.sqrt())
    }

    /// The far field against the incident wave.
    pub fn backscatter(&self, wave: usize) -> Estimate<Complex64> {
        self.far_field(wave, self.incidences[wave] + PI)
    }

    /// The cross-sections. The absorption is always that of the default method.
    pub fn cross_sections(&self, wave: usize) -> CrossSections {
        let (k, size) = (self.waves.k, self.problem.shape.size);
        let count = 2 * (k + 8.0 * k.cbrt()) as usize + 16;
        let mut scattering = Estimate::new(0.0, 0.0);
        for Estimate { value, error } in
            (0..count).map(|step| self.far_field(wave, TAU * step as f64 / count as f64))
        {
            scattering.value += TAU / count as f64 * value.norm_sqr();
            scattering.error += TAU / count as f64 * error * (2.0 * value.norm() + error);
        }
        let is_lossy = match self.waves.condition {
            Condition::Soft => false,
            Condition::Admittance(beta) => beta.re > 0.0,
            Condition::Fluid { k, .. } => k.im > 0.0,
        };
        let mut absorption = Estimate::new(0.0, 0.0);
        if is_lossy {
            let [value, magnitude] = self.fine.absorption(wave);
            let change = |&(index, wave): &(usize, usize)| {
                (self.fine.absorption(wave)[0] - self.coarse.absorption(index)[0]).abs()
            };
            let error =
                self.pairs.iter().map(change).fold(0.0, f64::max) + 8.0 * f64::EPSILON * magnitude;
            absorption = Estimate::new(size * value.max(0.0), size * error);
        }
        CrossSections::new(scattering, absorption)
    }

    /// The total pressure of each incident wave at a point in metres: on or outside the outline, or inside a fluid.
    pub fn pressure(&self, point: [f64; 2]) -> Result<Vec<Estimate<Complex64>>, Error> {
        self.problem.check_near_field()?;
        self.near(self.problem.shape.local(point)?)
            .ok_or(Error::WrongSide { point, side: "on or outside" })
    }

    fn near(&self, point: Complex64) -> Option<Vec<Estimate<Complex64>>> {
        let approach = self.fine.mesh.approach(point);
        if approach.is_inside && self.waves.width() == 1 {
            return None;
        }
        let (weights, rough) = (
            self.fine.near_weights(&approach),
            self.coarse.near_weights(&self.coarse.mesh.approach(point)),
        );
        let change = |&(index, wave): &(usize, usize)| {
            (self.fine.apply(&weights, wave) - self.coarse.apply(&rough, index)).norm()
        };
        // At one point the change may vanish by chance; that of the far field stands in for it.
        let change =
            self.pairs.iter().map(change).fold(self.change / (1.0 + point.norm()).sqrt(), f64::max);
        let (k, centre) = (self.waves.k, self.problem.shape.centre / self.problem.shape.size);
        let of_wave = |(wave, &incidence): (usize, &f64)| {
            let way = k * Complex64::cis(incidence);
            let incident =
                if approach.is_inside { Complex64::ZERO } else { Complex64::cis(dot(way, point)) };
            let size = 4.0 + k * (point.norm() + centre.norm());
            let rounding = f64::EPSILON * size * (1.0 + self.fine.magnitude(&weights, wave));
            Estimate::new(
                (incident + self.fine.apply(&weights, wave)) * Complex64::cis(dot(way, centre)),
                change + rounding,
            )
        };
        Some(self.incidences.iter().enumerate().map(of_wave).collect())
    }
}
