//! The effective wavenumbers: counted by the argument principle, isolated and polished.

mod dispersion;
mod elimination;
mod region;

use num_complex::Complex64;
use quadrature::{Estimate, InvalidInput, Tolerance};

pub(crate) use self::dispersion::{Dispersion, Parity};
use self::region::Region;
use crate::mixture::Mixture;
use crate::{Error, Problem};

/// A root with Im K below this share of its modulus counts as real.
const REAL: f64 = 1e-13;

/// Effective wavenumbers at one frequency.
#[derive(Clone, Debug, PartialEq)]
pub struct Wavenumbers {
    pub(crate) roots: Vec<Estimate<Complex64>>,
    pub(crate) tolerance: Tolerance,
}

impl Wavenumbers {
    /// In rad/m, by rising attenuation. Of each pair ±K this has the one with Im K > 0, or with
    /// Re K > 0 if it is real to rounding. A multiple root is repeated.
    pub fn values(&self) -> &[Estimate<Complex64>] {
        &self.roots
    }

    /// Whether each error is within the tolerance of the largest wavenumber.
    pub fn met_tolerance(&self) -> bool {
        let largest = self.roots.iter().map(|root| root.value.norm()).fold(0.0, f64::max);
        self.roots.iter().all(|root| self.tolerance.is_met(root.error, largest))
    }

    /// Whether the least attenuated wave travels against the direction in which it decays: a sign
    /// that hole correction has failed at this volume fraction.
    pub fn is_backward(&self) -> bool {
        self.roots.first().is_some_and(|root| root.value.re < -root.error)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Root {
    pub wavenumber: Estimate<Complex64>,
    pub parity: Parity,
}

impl Root {
    /// K² − 1.
    pub fn shift(&self) -> Complex64 {
        (self.wavenumber.value - 1.0) * (self.wavenumber.value + 1.0)
    }
}

/// The one of ±`root` that decays, or that travels forwards if neither does.
pub(crate) fn decaying(root: Complex64) -> Complex64 {
    let sign = if root.im.abs() < REAL * root.norm() { root.re } else { root.im };
    if sign < 0.0 { -root } else { root }
}

impl Problem {
    /// Every effective wavenumber at `frequency` Hz with Im K below `max_attenuation` Np/m.
    /// Each is taken to rounding; the tolerance is only what the errors are held to.
    pub fn wavenumbers(
        &self,
        frequency: f64,
        max_attenuation: f64,
        tolerance: Tolerance,
    ) -> Result<Wavenumbers, Error> {
        let (mixture, region) = self.plan(frequency, max_attenuation)?;
        let k = self.wavenumber(frequency);
        let mut roots = find(&mixture, &region)?;
        roots.retain(|root| k * root.wavenumber.value.im < max_attenuation);
        if self.order.is_none() {
            let lower = Mixture::new(self, frequency, mixture.order - 1);
            for mut block in Dispersion::blocks(&lower) {
                let parity = block.parity();
                for root in roots.iter_mut().filter(|root| root.parity == parity) {
                    let (shift, size) = (root.shift(), root.wavenumber.value.norm());
                    root.wavenumber.error += match block.polish(shift) {
                        Some(other) => (other.value - shift).norm() / (2.0 * size),
                        None => size,
                    };
                }
            }
        }
        let in_si = |root: &Root| {
            let Estimate { value, error } = root.wavenumber;
            let size = value.norm();
            let rounding = mixture.noise * root.shift().norm() / (2.0 * size) + f64::EPSILON * size;
            Estimate::new(k * value, k * (error + rounding))
        };
        Ok(Wavenumbers { roots: roots.iter().map(in_si).collect(), tolerance })
    }

    /// Refuses at once what [`Self::wavenumbers`] would refuse: above all, too many roots.
    pub fn check_wavenumbers(
        &self,
        frequency: f64,
        max_attenuation: f64,
    ) -> Result<(), InvalidInput> {
        self.plan(frequency, max_attenuation).map(drop)
    }

    /// The order and the region of a search. Roots further out need higher orders, and higher
    /// orders have roots further out, so both rise until the last order has no effect.
    fn plan(&self, frequency: f64, bound: f64) -> Result<(Mixture, Region), InvalidInput> {
        self.check_coefficients(frequency)?;
        InvalidInput::positive("max_attenuation", bound)?;
        let too_many = || {
            let cure = if self.order.is_some() { "" } else { " (or else give a low `order`)" };
            let requirement = format!("lower{cure}, as the number of roots grows exponentially");
            InvalidInput::new("max_attenuation", bound, requirement)
        };
        let mut order = self.working_order(frequency, 4);
        let highest = self.highest_order(frequency);
        loop {
            let mixture = Mixture::new(self, frequency, order);
            let region = Region::new(&mixture, bound / self.wavenumber(frequency));
            let region = region.ok_or_else(too_many)?;
            // A root moves by about the square of the row.
            let enough = if order == highest { 1e-2 } else { 1e-8 };
            if self.order.is_some() || region.last_row < enough {
                return Ok((mixture, region));
            } else if order == highest {
                let requirement = format!(
                    "lower (or else give an `order`), as roots that far out need orders above {highest}"
                );
                return Err(InvalidInput::new("max_attenuation", bound, requirement));
            }
            order = highest.min(order + 2.max(order / 4));
        }
    }
}

/// One of each pair of roots in the region, by rising attenuation.
fn find(mixture: &Mixture, region: &Region) -> Result<Vec<Root>, Error> {
    let mut roots = Vec::new();
    for mut block in Dispersion::blocks(mixture) {
        for zero in region.search()?.find_from_logarithm(|z| block.logarithm(z))? {
            let Estimate { value, error } = zero.position;
            // Near the real axis both of ±K are found. A slanted line parts them, since rounding
            // may decide the sign of either part alone.
            let is_paired = value.im.abs() < 0.9 * region.margin;
            if if is_paired { value.re + 0.618 * value.im > 0.0 } else { value.im > 0.0 } {
                let wavenumber = Estimate::new(decaying(value), error);
                let root = Root { wavenumber, parity: block.parity() };
                roots.extend(std::iter::repeat_n(root, zero.multiplicity));
            }
        }
    }
    roots.sort_by(|a, b| a.wavenumber.value.im.total_cmp(&b.wavenumber.value.im));
    Ok(roots)
}

/// The least attenuated roots: at least one, and `wanted` unless the rest die out within a hole.
pub(crate) fn least_attenuated(mixture: &Mixture, wanted: usize) -> Result<Vec<Root>, Error> {
    let hole = mixture.hole_range()[1];
    let mut roots = Vec::new();
    for step in 1..=30 {
        let decay = 1.5 * f64::from(step);
        let Some(region) = Region::new(mixture, decay / hole) else { break };
        roots = find(mixture, &region)?;
        if roots.len() >= wanted || !roots.is_empty() && decay > 8.0 {
            break;
        }
    }
    if roots.is_empty() { Err(Error::Breakdown) } else { Ok(roots) }
}
