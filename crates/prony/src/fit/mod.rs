//! The damped modes of a sampled signal.
//!
//! `subspace` and `scan` propose terms, `model` fits them by least squares, `prune` removes those that
//! `noise` finds too weak, and `search` repeats this until only noise is left. `colour` then looks
//! whether that noise is white.

pub(crate) mod classic;
mod colour;
mod jacobian;
mod model;
mod modes;
mod noise;
mod options;
mod pencil;
mod prune;
mod record;
mod rounding;
mod scan;
mod search;
mod subspace;
mod term;

use std::f64::consts::TAU;

use num_complex::Complex64;
use quadrature::{Estimate, InvalidInput};

use crate::Error;
use colour::Colour;
use model::{Fitter, Model};
pub use modes::{Fit, Mode};
use noise::Noise;
pub use options::{FitMethod, FitOptions, MAX_MODES};
use record::Record;

/// Evenly spaced samples, real or complex.
#[derive(Clone, Debug)]
pub struct Signal {
    samples: Vec<Complex64>,
    real: bool,
    sample_rate: f64,
}

impl Signal {
    /// The fewest samples: one oscillation has four unknowns, and the noise must show beside it.
    #[doc(hidden)]
    pub const MIN_SAMPLES: usize = 8;
    /// The most samples: three minutes of sound at 48 kHz.
    #[doc(hidden)]
    pub const MAX_SAMPLES: usize = 10_000_000;

    /// Real samples, `sample_rate` of them a second.
    pub fn real(samples: &[f64], sample_rate: f64) -> Result<Self, Error> {
        Self::new(samples.iter().map(Complex64::from), true, sample_rate)
    }

    /// Complex samples, `sample_rate` of them a second.
    pub fn complex(samples: &[Complex64], sample_rate: f64) -> Result<Self, Error> {
        Self::new(samples.iter().copied(), false, sample_rate)
    }

    fn new(
        samples: impl ExactSizeIterator<Item = Complex64> + Clone,
        real: bool,
        sample_rate: f64,
    ) -> Result<Self, Error> {
        InvalidInput::positive("sample_rate", sample_rate)?;
        InvalidInput::within("sample_rate", sample_rate, 1e-100, 1e100)?;
        check_count(samples.len(), Self::MIN_SAMPLES, Self::MAX_SAMPLES)?;
        match samples.clone().position(|sample| !sample.is_finite()) {
            Some(index) => Err(Error::SampleNotFinite { index }),
            None => Ok(Self { samples: samples.collect(), real, sample_rate }),
        }
    }

    /// The samples; a real signal's have no imaginary part.
    pub fn samples(&self) -> &[Complex64] {
        &self.samples
    }

    /// The samples a second.
    pub fn sample_rate(&self) -> f64 {
        self.sample_rate
    }

    /// Whether the samples were given as real numbers.
    pub fn is_real(&self) -> bool {
        self.real
    }

    /// Finds every mode that stands out of the noise, which is taken to be white and of unknown level.
    ///
    /// There is no tolerance to give: the fit always runs to convergence, and the noise sets the errors.
    pub fn fit(&self, options: &FitOptions) -> Result<Fit, Error> {
        self.check(options)?;
        let parts = if self.real { 1 } else { 2 };
        let values: Vec<f64> =
            self.samples.iter().flat_map(|v| [v.re, v.im].into_iter().take(parts)).collect();
        let peak = values.iter().fold(0.0, |peak, value| value.abs().max(peak));
        if peak < f64::MIN_POSITIVE {
            return Ok(Fit { modes: Vec::new(), noise: 0.0, converged: true });
        }
        let spacing = match options.noise_floor {
            Some(_) => f64::EPSILON * peak,
            None => rounding::spacing(&values, peak),
        };
        drop(values);
        // A power of two scales without rounding.
        let unit = peak.log2().floor().min(1023.0).exp2();
        let samples: Vec<Complex64> = self.samples.iter().map(|sample| sample / unit).collect();
        let record = Record::new(&samples, self.real);
        let least = (options.noise_floor.unwrap_or(0.0) / unit).min(1e100);
        let noise = Noise::new(&record, &samples, spacing / unit, least);
        let fitter = Fitter::new(&record, &noise);
        let (model, mut converged) = match options.method {
            FitMethod::LeastSquares => search::best_model(&fitter, &samples, MAX_MODES),
            FitMethod::SvdProny => classic_model(&fitter, &samples, options)?,
        };

        // Samples that fit far better than their digits allow, such as powers of ½, are exact.
        let exact = options.noise_floor.is_none() && model.score.misfit.sqrt() < 1e-4 * noise.floor;
        let deviation = if exact { 2.0 * f64::EPSILON } else { noise.variance(model.score).sqrt() };
        let mut modes = modes::modes_of(&model, &record, deviation)
            .ok_or_else(|| Error::Breakdown("two modes coincide".into()))?;
        if options.method == FitMethod::SvdProny {
            add_distance_to_optimum(&fitter, &model, &mut modes);
        }
        modes::sort(&mut modes);
        let [low, high] = options.band.map(|edge| edge / self.sample_rate);
        modes.retain(|Mode { frequency, .. }| {
            let slack = modes::rounding_slack(frequency.error);
            (low - slack..=high + slack).contains(&frequency.value)
        });
        // Rounding is not white either, but the noise's floor allows for it.
        let white = deviation.max(noise.rounding).powi(2);
        let colour = Colour::of(&record, &model.terms, white, noise.threshold);
        for mode in &mut modes {
            let excess = colour.excess(mode.frequency.value);
            converged &= excess < colour::MISLEADING;
            mode.widen_errors(excess.sqrt());
            let scaled = |x: Estimate<f64>, by: f64| Estimate::new(x.value * by, x.error * by);
            mode.frequency = scaled(mode.frequency, self.sample_rate);
            mode.decay_rate = scaled(mode.decay_rate, self.sample_rate);
            mode.amplitude = scaled(mode.amplitude, unit);
        }
        Ok(Fit { modes, noise: deviation * unit, converged })
    }

    /// Refuses, at little cost, all that [`fit`](Self::fit) would refuse.
    pub fn check(&self, options: &FitOptions) -> Result<(), Error> {
        let highest = 0.5 * self.sample_rate;
        let (lowest, [low, high]) = (if self.real { 0.0 } else { -highest }, options.band);
        if low > highest || high < lowest {
            let range = format!("within reach of the samples, {lowest} to {highest} Hz");
            return Err(
                InvalidInput::new("band", if low > highest { low } else { high }, range).into()
            );
        }
        if options.method == FitMethod::SvdProny {
            check_count(self.samples.len(), options.order.map_or(0, |n| 2 * n + 1), 20_000)?;
        }
        Ok(())
    }
}

fn check_count(count: usize, min: usize, max: usize) -> Result<(), Error> {
    let min = min.max(Signal::MIN_SAMPLES);
    if (min..=max).contains(&count) { Ok(()) } else { Err(Error::SampleCount { count, min, max }) }
}

/// The roots that pass the paper's repetition test, and whether they leave nothing but noise.
fn classic_model(
    fitter: &Fitter,
    samples: &[Complex64],
    options: &FitOptions,
) -> Result<(Model, bool), Error> {
    let order = options.order.unwrap_or((7 * samples.len() / 16).min(100));
    let step = (order / 7).max(1);
    let runs = [(order, 0), (order - step, 0), (order - 2 * step, 0), (order - step, 1)]
        .map(|(order, start)| classic::exponents(&samples[start..], order, fitter.noise.floor));
    let runs = runs.into_iter().collect::<Result<Vec<_>, _>>()?;
    let repeated = classic::repeated(&runs, 1.0, options.repetition, TAU / samples.len() as f64);
    let exponents: Vec<Complex64> = repeated.iter().map(|s| s.value).collect();
    let real = fitter.record.real;
    let mut terms = subspace::as_terms(&exponents, real);
    terms.retain(|term| !real || term.on_axis || term.exponent.im > 0.0);
    let model = fitter.project(terms).unwrap_or_else(|| fitter.empty());
    // Roots a little off the optimum leave peaks of their own, which are no missing modes.
    let complete =
        fitter.peaks(&fitter.finish(model.clone()), 1).iter().all(|peak| peak.merit < 1.0);
    Ok((model, complete))
}

/// Prony's roots are not the least-squares optimum, whose errors `modes` holds. One Gauss–Newton
/// step measures how far off they are.
fn add_distance_to_optimum(fitter: &Fitter, model: &Model, modes: &mut [Mode]) {
    let Some(step) = fitter.step(model, 0.0) else { return };
    for (j, (mode, term)) in modes.iter_mut().zip(&model.terms).enumerate() {
        let distance = (model.factor.coefficient(step.view(), j, 1) / term.amplitude).norm();
        mode.widen_errors(1.0 + distance / mode.decay_rate.error);
    }
}
