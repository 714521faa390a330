//! The backscatter that a pulse of some bandwidth sees.

use std::f64::consts::PI;

use quadrature::{Estimate, Integrator, InvalidInput, Tolerance};

use crate::{Error, Problem};

/// Orders times layers that one average may cost; beyond, it stops with the error that it has.
const BUDGET: f64 = 3e7;

impl Problem {
    /// The plain mean of |f(π)|², in m², over `frequency` ± `bandwidth`/2.
    ///
    /// The quadrature is adaptive. It finds a resonance however narrow, since the pole's tails show
    /// at the nodes as strongly as its peak counts in the mean.
    pub fn band_average(
        &self,
        frequency: f64,
        bandwidth: f64,
        tolerance: Tolerance,
    ) -> Result<Estimate<f64>, Error> {
        self.check_band(frequency, bandwidth)?;
        let mut failure = None;
        // The square, and its error at a weight that keeps its noise from driving the refinement.
        const FAINT: f64 = 1.0 / 1024.0;
        let mut square = |offset: f64| {
            let at = [(frequency + offset * bandwidth).into()];
            let Estimate { value, error } = self.sweep(&at, PI, None).map_or_else(
                |error| {
                    failure = Some(error);
                    Estimate::default()
                },
                |echoes| echoes[0],
            );
            [value.norm_sqr(), FAINT * error * (2.0 * value.norm() + error)]
        };
        // A piece for each ripple of an echo that has gone round the sphere.
        let pieces = self.size(bandwidth).ceil().clamp(1.0, 1e4) as usize;
        let points: Vec<f64> =
            (0..=pieces).map(|piece| piece as f64 / pieces as f64 - 0.5).collect();
        let cost = (self.size(frequency) + 20.0) * self.model().zones.len() as f64;
        let noise = square(0.0)[1] / FAINT;
        let mean = Integrator::new(Tolerance::new(0.1 * tolerance.get().max(1e-13))?)
            .with_absolute_tolerance(noise)
            .with_max_evaluations((BUDGET / cost).max(2000.0) as usize)
            .gauss_kronrod(&points, &mut square)?;
        failure.map_or(Ok(Estimate::new(mean.value[0], mean.error + mean.value[1] / FAINT)), Err)
    }

    /// Refuses a band that reaches below 0 Hz or beyond [`Self::check`].
    pub fn check_band(&self, frequency: f64, bandwidth: f64) -> Result<(), InvalidInput> {
        self.check(frequency)?;
        if InvalidInput::non_negative("bandwidth", bandwidth)? > 2.0 * frequency {
            let requirement = format!("at most twice the frequency of {frequency:?} Hz");
            return Err(InvalidInput::new("bandwidth", bandwidth, requirement));
        }
        self.check(frequency + 0.5 * bandwidth)
    }
}
