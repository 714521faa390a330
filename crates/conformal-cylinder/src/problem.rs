//! A checked problem, and the refinement that solves it.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use num_complex::Complex64;
use quadrature::media::Fluid;
use quadrature::{InvalidInput, Tolerance};

use crate::equation::surface::Surface;
use crate::equation::{Condition, Waves};
use crate::geometry::mesh::{Counts, Demand, Mesh};
use crate::solution::checked_waves;
use crate::{Error, Shape, Solution};

/// The most entries in the blocks of the matrix, 800 MB, and the most nodes.
const MAX_ENTRIES: usize = 50_000_000;
pub const MAX_NODES: usize = 40_000;
/// Nodes times incident waves.
const MAX_VALUES: usize = 20_000_000;
/// The least ka.
const LEAST_SIZE: f64 = 1e-8;
/// Points at which the refinement watches the field.
const CHECKPOINTS: usize = 32;
/// Meshes that are kept for other frequencies.
const MAX_MESHES: usize = 16;

/// What the cylinder is, with n the normal into the host.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Boundary {
    /// p = 0.
    Soft,
    /// ∂p/∂n = 0.
    Rigid,
    /// ∂p/∂n + iωρp/Z = 0, with this Z in Pa·s/m. Its real part absorbs, and may not be negative.
    Impedance(Complex64),
    /// A fluid, which may be lossy.
    Fluid(Fluid),
}

/// How the far field is found. All but the default have no near field, and their error is their
/// distance from the default, which is solved beside them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Sources on the outline, at equal steps of its parameter.
    #[default]
    BoundaryIntegral,
    /// DiPerna's expansion about the centre, matched in the harmonics of the conformal angle. It
    /// loses its digits on slender shapes and at large ka.
    FourierMatching,
    /// Kirchhoff's: each part that faces the wave reflects as a plane would. Not for a fluid.
    PhysicalOptics,
    /// The distorted-wave Born approximation, for a fluid of weak contrast.
    DistortedBorn,
}

/// A cylinder in a lossless fluid.
#[derive(Clone)]
pub struct Problem {
    medium: Fluid,
    pub(crate) shape: Arc<Shape>,
    boundary: Boundary,
    pub(crate) method: Method,
    /// In the shape's own units.
    pub(crate) checkpoints: Vec<Complex64>,
    pub(crate) cache: Arc<Cache>,
}

/// What does not depend on the frequency.
#[derive(Default)]
pub(crate) struct Cache {
    demands: Mutex<HashMap<u64, Demand>>,
    meshes: Mutex<HashMap<Counts, Arc<Mesh>>>,
    pub map: Mutex<Option<Arc<crate::Map>>>,
}

impl Problem {
    /// By the default method.
    pub fn new(medium: Fluid, shape: Shape, boundary: Boundary) -> Result<Self, Error> {
        InvalidInput::unless(
            medium.loss_factor() == 0.0,
            "loss_factor",
            medium.loss_factor(),
            "0 in the host",
        )?;
        if let Boundary::Impedance(impedance) = boundary {
            InvalidInput::non_negative("impedance", impedance.re)?;
            let stiff = impedance.is_finite()
                && impedance.norm() >= 1e-12 * medium.density() * medium.sound_speed();
            InvalidInput::unless(
                stiff,
                "impedance",
                impedance.norm(),
                "finite, and above 1e-12 of the host's",
            )?;
        }
        Ok(Self {
            medium,
            shape: Arc::new(shape),
            boundary,
            method: Method::default(),
            checkpoints: vec![],
            cache: Arc::default(),
        })
    }

    /// The same problem by another method.
    pub fn with_method(self, method: Method) -> Result<Self, Error> {
        match (method, matches!(self.boundary, Boundary::Fluid(_))) {
            (Method::PhysicalOptics, true) => {
                Err(Error::Unsupported("physical optics needs a soft, rigid or impedance cylinder"))
            }
            (Method::DistortedBorn, false) => {
                Err(Error::Unsupported("the Born approximation needs a fluid cylinder"))
            }
            _ => Ok(Self { method, ..self }),
        }
    }

    /// Makes the tolerance hold for the field at these points too, in metres.
    pub fn with_points(self, points: impl IntoIterator<Item = [f64; 2]>) -> Result<Self, Error> {
        self.check_near_field()?;
        let mesh = self.mesh(self.demand(1e-2).counts(0.0, 1.0));
        // The closest point to each part of the outline.
        let mut closest = [(f64::MAX, None); CHECKPOINTS];
        for point in points {
            let local = self.shape.local(point)?;
            let squares = mesh.nodes.iter().map(|node| (node.position() - local).norm_sqr());
            let (node, square) =
                squares.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
            let slot = &mut closest[node * CHECKPOINTS / mesh.len()];
            if square < slot.0 && self.has_field(point)? {
                *slot = (square, Some(local));
            }
        }
        Ok(Self { checkpoints: closest.into_iter().filter_map(|slot| slot.1).collect(), ..self })
    }

    /// Whether there is a field at a point: anywhere with a fluid, and else on or outside the outline.
    pub fn has_field(&self, point: [f64; 2]) -> Result<bool, Error> {
        let local = self.shape.local(point)?;
        let is_inside = || self.mesh(self.demand(1e-2).counts(0.0, 1.0)).approach(local).is_inside;
        Ok(matches!(self.boundary, Boundary::Fluid(_)) || local.norm() > 1.1 || !is_inside())
    }

    pub(crate) fn check_near_field(&self) -> Result<(), Error> {
        match self.method {
            Method::BoundaryIntegral => Ok(()),
            _ => Err(Error::Unsupported("only the default method has a near field")),
        }
    }

    /// Refuses what [`Self::solve`] would, without its work: ka below 1e-8, and a frequency at which
    /// even three digits would take more than 800 MB.
    pub fn check(&self, frequency: f64) -> Result<(), InvalidInput> {
        let waves = self.waves(InvalidInput::positive("frequency", frequency)?);
        if waves.k < LEAST_SIZE {
            let requirement =
                format!("at least {:.3e} Hz, where ka = 1e-8", frequency * LEAST_SIZE / waves.k);
            return Err(InvalidInput::new("frequency", frequency, requirement));
        }
        let demand = self.demand(1e-3);
        let fits = |share: &f64| {
            self.is_affordable(&demand.counts(share * waves.shortest(), 1.2), waves, 1)
        };
        match std::iter::successors(Some(1.0), |share| Some(0.95 * share)).take(6000).find(fits) {
            Some(1.0) => Ok(()),
            Some(share) => Err(InvalidInput::new(
                "frequency",
                frequency,
                format!("at most {:.2e} Hz for this cylinder", share * frequency),
            )),
            None => Err(InvalidInput::new(
                "frequency",
                frequency,
                "given for an outline with less fine detail",
            )),
        }
    }

    /// Solves at a frequency in Hz for waves that travel towards each of `incidences`, with one
    /// factorisation. The mesh grows until the far field is within the tolerance of the largest backscatter.
    pub fn solve(
        &self,
        frequency: f64,
        incidences: &[f64],
        tolerance: Tolerance,
    ) -> Result<Solution, Error> {
        self.check(frequency)?;
        InvalidInput::within("the number of incident waves", incidences.len() as f64, 1.0, 3600.0)?;
        incidences
            .iter()
            .try_for_each(|&angle| InvalidInput::finite("incidence", angle).map(drop))?;
        let accuracy = match self.method {
            Method::PhysicalOptics | Method::DistortedBorn => tolerance.get().max(1e-5),
            _ => tolerance.get(),
        };
        let (waves, demand) = (self.waves(frequency), self.demand(accuracy));
        let counts = |growth: f64| demand.counts(waves.shortest(), growth);
        let fits = |growth: f64| self.is_affordable(&counts(growth), waves, incidences.len());
        let step = demand.step(waves.shortest());
        let mut growth = 1.0;
        while growth > 0.01 && !fits(growth * step) {
            growth /= 1.05;
        }
        let checked: Vec<f64> =
            checked_waves(incidences.len()).map(|wave| incidences[wave]).collect();
        let mut coarse = (Surface::new(self.mesh(counts(growth)), waves, &checked)?, true);
        let mut last = f64::INFINITY;
        loop {
            let before = counts(growth);
            growth *= step;
            while counts(growth).iter().zip(&before).any(|(now, before)| *now < before + 3) {
                growth *= 1.03;
            }
            let fine = Surface::new(self.mesh(counts(growth)), waves, incidences)?;
            let solution = Solution::new(self.clone(), waves, incidences, coarse, fine, tolerance)?;
            let error = solution.relative_error();
            let has_stalled = solution.is_near_rounding() && error > 0.5 * last;
            if error <= accuracy || has_stalled || !fits(growth * step) {
                return solution.by_method();
            }
            // Far from the goal, a longer stride saves steps.
            (coarse, last) = ((solution.into_fine(), false), error);
            if error > 1e3 * accuracy && fits(growth * 1.25 * step) {
                growth *= 1.25;
                coarse = (Surface::new(self.mesh(counts(growth)), waves, &checked)?, true);
            }
        }
    }

    fn waves(&self, frequency: f64) -> Waves {
        let size = self.shape.size;
        let condition = match self.boundary {
            Boundary::Soft => Condition::Soft,
            Boundary::Rigid => Condition::Admittance(Complex64::ZERO),
            Boundary::Impedance(impedance) => Condition::Admittance(
                self.medium.density() * self.medium.sound_speed() * impedance.finv(),
            ),
            Boundary::Fluid(fluid) => Condition::Fluid {
                k: fluid.wavenumber(frequency) * size,
                density: fluid.density() / self.medium.density(),
            },
        };
        Waves { k: self.medium.wavenumber(frequency).re * size, condition }
    }

    fn is_affordable(&self, counts: &Counts, waves: Waves, incidences: usize) -> bool {
        let nodes: usize = counts.iter().sum();
        nodes <= MAX_NODES
            && (nodes * waves.width()).pow(2) / self.shape.symmetry <= MAX_ENTRIES
            && nodes * incidences <= MAX_VALUES
    }

    fn demand(&self, accuracy: f64) -> Demand {
        let mut demands = self.cache.demands.lock().unwrap_or_else(PoisonError::into_inner);
        demands
            .entry(accuracy.to_bits())
            .or_insert_with(|| Demand::new(&self.shape, accuracy))
            .clone()
    }

    fn mesh(&self, counts: Counts) -> Arc<Mesh> {
        let meshes = || self.cache.meshes.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(mesh) = meshes().get(&counts) {
            return Arc::clone(mesh);
        }
        let mesh = Arc::new(Mesh::new(&self.shape, &counts));
        let mut meshes = meshes();
        if meshes.len() >= MAX_MESHES {
            meshes.clear();
        }
        meshes.insert(counts, Arc::clone(&mesh));
        mesh
    }
}
