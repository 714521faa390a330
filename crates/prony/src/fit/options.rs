//! What a caller may say about a fit.

use quadrature::InvalidInput;

use crate::Error;

/// The most modes that a fit looks for. Its memory grows with their square.
pub const MAX_MODES: usize = 1000;
/// The highest order of [`FitMethod::SvdProny`].
pub(super) const MAX_ORDER: usize = 400;

/// How the modes are found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum FitMethod {
    /// Matrix pencils by sub-bands, finished by least squares on the samples.
    #[default]
    LeastSquares,
    /// The method of Wei, Majda and Strauss: Prony's polynomial by a truncated SVD, keeping the roots
    /// that repeat at three orders and two starting samples. For short records with little noise.
    SvdProny,
}

/// The options of [`Signal::fit`](crate::Signal::fit). The defaults suit nearly every signal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FitOptions {
    pub(super) method: FitMethod,
    pub(super) band: [f64; 2],
    pub(super) noise_floor: Option<f64>,
    pub(super) order: Option<usize>,
    pub(super) repetition: f64,
}

impl Default for FitOptions {
    fn default() -> Self {
        let band = [f64::NEG_INFINITY, f64::INFINITY];
        Self {
            method: FitMethod::default(),
            band,
            noise_floor: None,
            order: None,
            repetition: 1e-3,
        }
    }
}

impl FitOptions {
    /// Chooses the method.
    #[must_use]
    pub fn with_method(self, method: FitMethod) -> Self {
        Self { method, ..self }
    }

    /// Lists only the modes from `low` to `high` hertz. The others are fitted all the same, so that
    /// they do not bias these.
    pub fn with_band(self, low: f64, high: f64) -> Result<Self, Error> {
        InvalidInput::finite("band", low)?;
        InvalidInput::finite("band", high)?;
        InvalidInput::unless(high > low, "band", high, "[low, high], with high above low")?;
        Ok(Self { band: [low, high], ..self })
    }

    /// Takes the noise to have at least this standard deviation, in the samples' unit, in place of
    /// the rounding that the samples' digits suggest. Raise it to pass over noise that is not white;
    /// give 0 for samples that are exact although they have few digits.
    pub fn with_noise_floor(self, deviation: f64) -> Result<Self, Error> {
        Ok(Self {
            noise_floor: Some(InvalidInput::non_negative("noise_floor", deviation)?),
            ..self
        })
    }

    /// The highest presumed number of roots for [`FitMethod::SvdProny`], two for each oscillation of
    /// a real signal. By default it is 7/16 of the samples, as in the paper, and at most 100.
    pub fn with_order(self, order: usize) -> Result<Self, Error> {
        InvalidInput::within("order", order as f64, 3.0, MAX_ORDER as f64)?;
        Ok(Self { order: Some(order), ..self })
    }

    /// The relative agreement at which a root of [`FitMethod::SvdProny`] repeats: by default 1e-3.
    pub fn with_repetition(self, agreement: f64) -> Result<Self, Error> {
        Ok(Self { repetition: InvalidInput::within("repetition", agreement, 1e-15, 0.1)?, ..self })
    }
}
