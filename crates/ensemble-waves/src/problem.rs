//! The host, the species and the choices that define a problem.

use std::f64::consts::PI;

use num_complex::Complex64;
use quadrature::media::Fluid;
use quadrature::{Estimate, InvalidInput};
use specfun::bessel::Kind;

use crate::Method;
use crate::species::{Interior, Shape, Species};

/// The highest order of a particle's coefficients.
#[doc(hidden)]
pub const MAX_ORDER: usize = 64;
const MAX_SPECIES: usize = 32;
/// The range of ka for every species.
const SIZES: [f64; 2] = [1e-8, 30.0];
/// The most that k times the least distance of two centres may be.
const MAX_HOLE: f64 = 200.0;

/// A lossless fluid with particles placed at random in it.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    pub(crate) shape: Shape,
    pub(crate) medium: Fluid,
    pub(crate) species: Vec<Species>,
    pub(crate) separation: f64,
    pub(crate) order: Option<usize>,
    pub(crate) method: Method,
}

impl Problem {
    /// Parallel cylinders, which may touch: the problem in two dimensions.
    pub fn circles(
        medium: Fluid,
        species: impl IntoIterator<Item = Species>,
    ) -> Result<Self, InvalidInput> {
        Self::new(Shape::Circle, medium, species.into_iter().collect())
    }

    /// Spheres, which may touch.
    pub fn spheres(
        medium: Fluid,
        species: impl IntoIterator<Item = Species>,
    ) -> Result<Self, InvalidInput> {
        Self::new(Shape::Sphere, medium, species.into_iter().collect())
    }

    fn new(shape: Shape, medium: Fluid, species: Vec<Species>) -> Result<Self, InvalidInput> {
        let loss = medium.loss_factor();
        InvalidInput::unless(loss == 0.0, "loss_factor", loss, "0 in the host")?;
        if !(1..=MAX_SPECIES).contains(&species.len()) {
            let requirement = format!("between 1 and {MAX_SPECIES} in number");
            return Err(InvalidInput::new("species", species.len() as f64, requirement));
        }
        let method = Method::default();
        let problem = Self { shape, medium, species, separation: 2.0, order: None, method };
        match problem.overfilling() {
            Some((fraction, limit)) => {
                let requirement =
                    format!("below {limit:.4} in sum, or the particles cannot be packed");
                Err(InvalidInput::new("volume_fraction", fraction, requirement))
            }
            None => Ok(problem),
        }
    }

    /// Keeps two centres at least `separation` times their mean radius apart; 2 by default.
    pub fn with_separation(self, separation: f64) -> Result<Self, InvalidInput> {
        InvalidInput::within("separation", separation, 2.0, 1000.0)?;
        if let Some((fraction, limit)) = self.densest_group() {
            let most = 2.0 * (limit / fraction).powf(1.0 / f64::from(self.shape.dimension()));
            if separation > most {
                let requirement =
                    format!("below {most:.4}, or these volume fractions cannot be packed");
                return Err(InvalidInput::new("separation", separation, requirement));
            }
        }
        Ok(Self { separation, ..self })
    }

    /// Cuts every particle's coefficients off after this order, as a part of the problem. By
    /// default the result is the limit of high order.
    pub fn with_order(self, order: usize) -> Result<Self, InvalidInput> {
        InvalidInput::within("order", order as f64, 0.0, MAX_ORDER as f64)?;
        Ok(Self { order: Some(order), ..self })
    }

    /// Chooses how the half-space is solved.
    pub fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    fn overfilling(&self) -> Option<(f64, f64)> {
        self.densest_group().filter(|(fraction, limit)| fraction >= limit)
    }

    /// The volume fraction and the packing limit of the group of species that is nearest to its
    /// limit: those of one radius pack no better than a lattice, and all together fill less than 1.
    fn densest_group(&self) -> Option<(f64, f64)> {
        let lattice = PI / if self.shape == Shape::Circle { 12.0_f64 } else { 18.0 }.sqrt();
        let fraction = |radius: Option<f64>| -> f64 {
            let belongs = |one: &&Species| radius.is_none_or(|radius| one.radius == radius);
            self.species.iter().filter(belongs).map(|one| one.volume_fraction).sum()
        };
        let groups = self.species.iter().map(|one| (fraction(Some(one.radius)), lattice));
        groups.chain([(fraction(None), 1.0)]).max_by(|a, b| (a.0 / a.1).total_cmp(&(b.0 / b.1)))
    }

    /// Refuses a frequency, in Hz, at which some ka is outside 1e-8 to 30, or the order too high.
    pub fn check_coefficients(&self, frequency: f64) -> Result<(), InvalidInput> {
        let k = self.wavenumber(InvalidInput::positive("frequency", frequency)?);
        let [least, greatest] = self.radii().map(|radius| k * radius);
        let limit = SIZES[1].min(MAX_HOLE / self.separation);
        if least < SIZES[0] || greatest > limit {
            let [low, high] = [SIZES[0] / least, limit / greatest].map(|share| share * frequency);
            let requirement = format!(
                "between {low:.3e} and {high:.3e} Hz, so that every ka is between 1e-8 and {limit}"
            );
            return Err(InvalidInput::new("frequency", frequency, requirement));
        }
        for species in &self.species {
            if let Interior::Fluid(fluid) = species.interior {
                let valid = fluid.wavenumber(frequency).norm() * species.radius <= 1e5;
                let requirement = "low enough that ka inside each particle is at most 1e5";
                InvalidInput::unless(valid, "frequency", frequency, requirement)?;
            }
        }
        let highest = self.highest_order(frequency);
        match self.order {
            Some(order) if order > highest => {
                let requirement = format!("at most {highest} at {frequency} Hz, or left out");
                Err(InvalidInput::new("order", order as f64, requirement))
            }
            _ => Ok(()),
        }
    }

    /// T₀ … T_order of each species: one particle turns the regular wave Jₙ into TₙHₙ.
    pub fn coefficients(
        &self,
        frequency: f64,
        order: usize,
    ) -> Result<Vec<Vec<Estimate<Complex64>>>, InvalidInput> {
        self.clone().with_order(order)?.check_coefficients(frequency)?;
        let of = |one: &Species| one.coefficients(self.shape, &self.medium, frequency, order);
        Ok(self.species.iter().map(of).collect())
    }

    pub(crate) fn wavenumber(&self, frequency: f64) -> f64 {
        self.medium.wavenumber(frequency).re
    }

    /// The least and the greatest radius.
    pub(crate) fn radii(&self) -> [f64; 2] {
        let radii = self.species.iter().map(|one| one.radius);
        [radii.clone().fold(f64::MAX, f64::min), radii.fold(0.0, f64::max)]
    }

    /// The order up to which the Hankel functions that couple two particles stay within doubles.
    pub(crate) fn highest_order(&self, frequency: f64) -> usize {
        let x = 2.0 * self.wavenumber(frequency) * self.radii()[0];
        let hankel = self.shape.scaled_table(Kind::H1, x.into(), 2 * MAX_ORDER);
        let fits = |order: &usize| hankel[2 * order].unscaled().derivative.l1_norm() < 1e270;
        (0..=MAX_ORDER).take_while(fits).last().unwrap_or(0)
    }

    /// The order given, or else `extra` orders beyond those at which the largest particle radiates.
    pub(crate) fn working_order(&self, frequency: f64, extra: usize) -> usize {
        self.order.unwrap_or_else(|| self.order_beyond(frequency, extra))
    }

    pub(crate) fn order_beyond(&self, frequency: f64, extra: usize) -> usize {
        let size = self.wavenumber(frequency) * self.radii()[1];
        let order = (size + 1.5 * size.cbrt()).round() as usize + extra;
        order.min(self.highest_order(frequency))
    }
}
