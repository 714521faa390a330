//! What a caller asks for: a partial wave, a window and a method.

use quadrature::InvalidInput;

use crate::Error;

/// The highest angular momentum.
#[doc(hidden)]
pub const MAX_ANGULAR_MOMENTUM: usize = 200;

/// How the poles are found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum PoleMethod {
    /// Simulation by Legendre elements, and a matrix pencil of the snapshots.
    #[default]
    TimeDomain,
    /// Zeros of the Jost function. Under modulation, a simulation gives their starting points.
    Direct,
    /// The method of Wei, Majda and Strauss: leapfrog and Prony's method. It takes l = 0 only, and
    /// gives three to five digits of the first few poles.
    FiniteDifference,
}

/// The poles that [`Potential::solve`](crate::Potential::solve) looks for, and how.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PoleSearch {
    pub(super) angular_momentum: usize,
    pub(super) max_omega: Option<f64>,
    pub(super) max_decay_rate: f64,
    pub(super) method: PoleMethod,
    pub(super) polish: bool,
    pub(super) cells: Option<usize>,
}

impl PoleSearch {
    /// The poles of l = 0 with 0 ≤ Re ω ≤ `max_omega` in rad/s and −Im ω ≤ `max_decay_rate` in 1/s.
    /// A periodic potential makes no use of `max_omega`.
    pub fn new(max_omega: f64, max_decay_rate: f64) -> Result<Self, Error> {
        let max_omega = Some(InvalidInput::non_negative("max_omega", max_omega)?);
        Ok(Self { max_omega, ..Self::floquet(max_decay_rate)? })
    }

    /// The Floquet poles of l = 0 with −Im ω ≤ `max_decay_rate`, for a periodic potential.
    pub fn floquet(max_decay_rate: f64) -> Result<Self, Error> {
        Ok(Self {
            angular_momentum: 0,
            max_omega: None,
            max_decay_rate: InvalidInput::non_negative("max_decay_rate", max_decay_rate)?,
            method: PoleMethod::default(),
            polish: true,
            cells: None,
        })
    }

    /// Chooses l.
    pub fn with_angular_momentum(self, l: usize) -> Result<Self, Error> {
        InvalidInput::within("angular_momentum", l as f64, 0.0, MAX_ANGULAR_MOMENTUM as f64)?;
        Ok(Self { angular_momentum: l, ..self })
    }

    /// Chooses the method.
    #[must_use]
    pub fn with_method(self, method: PoleMethod) -> Self {
        Self { method, ..self }
    }

    /// Whether [`PoleMethod::TimeDomain`] turns to [`PoleMethod::Direct`] where it misses the
    /// tolerance or a pole. By default it does.
    #[must_use]
    pub fn with_polish(self, polish: bool) -> Self {
        Self { polish, ..self }
    }

    /// The least number of cells across R for [`PoleMethod::FiniteDifference`], from 30 to 10,000.
    /// By default the tolerance sets it.
    pub fn with_cells(self, cells: usize) -> Result<Self, Error> {
        InvalidInput::within("cells", cells as f64, 30.0, 1e4)?;
        Ok(Self { cells: Some(cells), ..self })
    }
}
