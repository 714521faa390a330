//! The wedge assemblage: single scattering by the edges and facets of a frozen surface.

mod directivity;
mod doppler;
mod elementary;
mod lanes;
mod lines;
mod mirrors;
mod samples;
mod spectrum;
mod sweep;

use std::f64::consts::{PI, TAU};

use quadrature::{Estimate, InvalidInput, Tolerance};

pub use self::doppler::{MeanSpectrum, Window};
pub use self::lines::Line;
use self::samples::Samples;
use self::spectrum::Spectrum;
use crate::solution::largest;
use crate::surface::Frozen;
use crate::wedge::check_sound_speed;
use crate::{Error, MAX_LENGTH, Sampling, Solution, Surface};
use quadrature::vector::{along, dot, minus, norm, scaled, unit};

/// The most wavelengths across the paths of one echo.
const MAX_WAVELENGTHS: f64 = 3e4;
/// The least relative error that is asked of an edge or of a wave.
const FINEST: f64 = 1e-15;

/// A source or a receiver, at `position + velocity·t`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Track {
    position: [f64; 3],
    velocity: [f64; 3],
}

impl Track {
    /// In metres and m/s; z points up.
    pub fn new(position: [f64; 3], velocity: [f64; 3]) -> Result<Self, InvalidInput> {
        for axis in 0..3 {
            InvalidInput::within("position", position[axis], -MAX_LENGTH, MAX_LENGTH)?;
            InvalidInput::finite("velocity", velocity[axis])?;
        }
        Ok(Self { position, velocity })
    }

    /// Refuses a speed above half that of sound.
    #[doc(hidden)]
    pub fn check_speed(&self, sound_speed: f64) -> Result<(), InvalidInput> {
        let speed = norm(self.velocity);
        let slow = speed <= 0.5 * sound_speed;
        InvalidInput::unless(slow, "velocity", speed, "at most half the sound speed").map(drop)
    }

    fn at(&self, time: f64) -> [f64; 3] {
        along(self.position, self.velocity, time)
    }
}

/// A moving surface with a source and a receiver below it. Its results are the scattered field,
/// without the direct path; their errors are those of the numerics, not of the model.
///
/// ```
/// use td_wedge::{Assemblage, Grid, Sea, Surface, Tolerance, Track, Window};
///
/// let sea = Surface::sea(Grid::new([16.0, 8.0], [64, 32])?, Sea::new(5.4, 0.0, 1)?);
/// let sonar = Track::new([-866.0, 0.0, -500.0], [0.0; 3])?;
/// let problem = Assemblage::new(sea.with_hann_taper(), 1500.0, sonar, sonar)?;
/// let pings: Vec<f64> = (0..16).map(|ping| 0.25 * f64::from(ping)).collect();
/// let echo = problem.doppler(&pings, &[600.0], &[-1.0, 0.0], Window::Hann, Tolerance::new(1e-4)?)?;
/// assert!(echo.values()[0].value.norm() > echo.values()[1].value.norm()); // The sea recedes.
/// # Ok::<(), td_wedge::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Assemblage {
    surface: Surface,
    sound_speed: f64,
    source: Track,
    receiver: Track,
}

/// The impulse response of one ping.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Echo {
    /// One value for each sample of the delay.
    pub samples: Solution<Estimate<f64>>,
    /// Whether some of the echo comes before or after the samples.
    pub is_cut_off: bool,
}

/// The source and the receiver at the moment of one emission.
struct Ping {
    source: [f64; 3],
    receiver: [f64; 3],
    /// The receiver's velocity over the sound speed.
    mach: [f64; 3],
    /// Whether the receiver stays where the pulse was sent.
    monostatic: bool,
    /// σ.
    sign: f64,
}

impl Ping {
    /// Where the receiver is when the echo of `point` arrives.
    fn receiver_for(&self, point: [f64; 3]) -> [f64; 3] {
        let at_impact = along(self.receiver, self.mach, norm(minus(self.source, point)));
        let (line, slack) = (minus(at_impact, point), 1.0 - dot(self.mach, self.mach));
        let lead = dot(line, self.mach);
        along(at_impact, self.mach, (lead + (lead * lead + dot(line, line) * slack).sqrt()) / slack)
    }
}

impl Assemblage {
    /// Checks that nothing moves at more than half the sound speed.
    pub fn new(
        surface: Surface,
        sound_speed: f64,
        source: Track,
        receiver: Track,
    ) -> Result<Self, InvalidInput> {
        surface.check_speed(check_sound_speed(sound_speed)?)?;
        source.check_speed(sound_speed)?;
        receiver.check_speed(sound_speed)?;
        Ok(Self { surface, sound_speed, source, receiver })
    }

    /// The response to a pulse sent at `emission_time`, against the delay.
    pub fn impulse_response(
        &self,
        emission_time: f64,
        sampling: &Sampling,
        tolerance: Tolerance,
    ) -> Result<Echo, Error> {
        let (slots, rate, mut is_cut_off) =
            (sampling.slots(self.sound_speed), sampling.rate(), false);
        let samples = self.refine(tolerance, |accuracy| {
            // Far fewer edges meet, and cancel, in one sample than in one frequency.
            let accuracy = accuracy.loosened(30.0);
            let (ping, frozen) = self.freeze(emission_time, accuracy)?;
            let empty = Samples::new(slots, accuracy.edge);
            let sums = sweep::collect(specfun::simd::level(), &ping, &frozen, empty)?.sums;
            is_cut_off = sums[0][1] + sums[slots.last][1] > 0.0;
            let sums = &sums[1..slots.last];
            let peak = rate * largest(sums.iter().map(|sum| sum[0].abs()));
            let sample =
                |sum: &[f64; 2]| Estimate::new(rate * sum[0], rate * sum[1] + frozen.error * peak);
            let values: Vec<_> = sums.iter().map(sample).collect();
            let error = largest(values.iter().map(|value| value.error));
            Ok((values, error, peak))
        })?;
        Ok(Echo { samples, is_cut_off })
    }

    /// Refuses a ping whose source or receiver is plainly outside the fluid: above the mean plane
    /// beside the grid, or above the highest crest. Solving checks them against the facets too.
    pub fn check_emission(&self, time: f64) -> Result<(), Error> {
        InvalidInput::within("emission_time", time, -1e9, 1e9)?;
        let Surface { grid, level, reach, .. } = self.surface;
        self.check_below(time, |point| if grid.covers(point) { reach } else { level })
    }

    /// Refuses a received frequency at which the echo spans over 30,000 wavelengths.
    pub fn check_frequency(&self, frequency: f64) -> Result<(), InvalidInput> {
        let highest = MAX_WAVELENGTHS * self.sound_speed / (2.0 * self.path_spread());
        InvalidInput::within(
            "frequency",
            frequency.abs(),
            0.0,
            highest.floor().max(highest.min(1.0)),
        )
        .map(drop)
    }

    /// The frequency above which the wave that scatters to first order has fewer than two cells
    /// to its length, for a ping at `time`. A grid that samples a smooth surface is too coarse there.
    pub fn resolved_frequency(&self, time: f64) -> f64 {
        let (ping, grid) = (self.ping(time), self.surface.grid);
        let phases = [[-0.5, -0.5], [-0.5, 0.5], [0.5, -0.5], [0.5, 0.5]].map(|[x, y]| {
            let corner = [x * grid.size[0], y * grid.size[1], self.surface.level];
            let [s, r] =
                [ping.source, ping.receiver_for(corner)].map(|end| unit(minus(end, corner)));
            largest([0, 1].map(|axis| (s[axis] + r[axis]).abs() * grid.step(axis)))
        });
        PI * self.sound_speed / (TAU * largest(phases))
    }

    fn ping(&self, time: f64) -> Ping {
        let (source, receiver) = (self.source.at(time), self.receiver.at(time));
        let mach = scaled(self.receiver.velocity, 1.0 / self.sound_speed);
        let monostatic = source == receiver && mach == [0.0; 3];
        Ping { source, receiver, mach, monostatic, sign: self.surface.boundary.sign() }
    }

    /// Holds the source, and the receiver as the echo of the centre arrives, below `ceiling`.
    fn check_below(&self, time: f64, ceiling: impl Fn([f64; 3]) -> f64) -> Result<(), Error> {
        let ping = self.ping(time);
        for (name, point) in [("source", ping.source), ("receiver", ping.receiver_for([0.0; 3]))] {
            let (height, limit) = (point[2], ceiling(point));
            if height >= limit {
                return Err(Error::OutsideFluid { name, time, height, limit });
            }
        }
        Ok(())
    }

    fn freeze(&self, time: f64, accuracy: Accuracy) -> Result<(Ping, Frozen), Error> {
        self.check_emission(time)?;
        let ping = self.ping(time);
        let frozen = self.surface.freeze(ping.source, time, self.sound_speed, accuracy.wave);
        let ceiling = |point| {
            if frozen.grid.covers(point) { frozen.height_above(point) } else { f64::INFINITY }
        };
        self.check_below(time, ceiling)?;
        Ok((ping, frozen))
    }

    /// How far a path can differ from that by way of the origin.
    fn path_spread(&self) -> f64 {
        let mach = norm(self.receiver.velocity) / self.sound_speed;
        2.0 * self.surface.radius() * (1.01 + 2.0 * mach) / (1.0 - mach)
    }

    fn spectrum(&self, time: f64, highest: f64, accuracy: Accuracy) -> Result<Spectrum, Error> {
        let (ping, frozen) = self.freeze(time, accuracy)?;
        let middle = norm(ping.source) + norm(ping.receiver_for([0.0; 3]));
        let spread = self.path_spread().max(1e-14 * middle);
        let empty = Spectrum::new(
            [middle - spread, middle + spread],
            self.wavenumber(highest),
            accuracy.edge,
        );
        let mut spectrum = sweep::collect(specfun::simd::level(), &ping, &frozen, empty)?.trimmed();
        spectrum.surface_error = frozen.error;
        Ok(spectrum)
    }

    fn wavenumber(&self, frequency: f64) -> f64 {
        TAU * frequency / self.sound_speed
    }

    /// Runs `attempt`, which returns values, their worst error and their peak. The edges' errors
    /// add up while their echoes cancel, by a factor that only a first attempt shows.
    fn refine<T>(
        &self,
        tolerance: Tolerance,
        mut attempt: impl FnMut(Accuracy) -> Result<(Vec<T>, f64, f64), Error>,
    ) -> Result<Solution<T>, Error> {
        let asked = tolerance.get().min(1e-2);
        let cancellation = 30.0 * (6.0 * self.surface.grid.nodes() as f64).sqrt();
        let first = Accuracy::new(asked / cancellation, asked / 60.0);
        let (mut values, mut error, mut peak) = attempt(first)?;
        if !tolerance.is_met(error, peak) && first.wave > FINEST {
            let factor = 0.01 * tolerance.get() * peak / error;
            (values, error, peak) =
                attempt(Accuracy::new(factor * first.edge, factor * first.wave))?;
        }
        Ok(Solution { values, met_tolerance: tolerance.is_met(error, peak) })
    }
}

/// The relative errors allowed to each edge's integral and to each wave of the surface.
#[derive(Clone, Copy)]
struct Accuracy {
    edge: f64,
    wave: f64,
}

impl Accuracy {
    fn loosened(self, factor: f64) -> Self {
        let [edge, wave] = [self.edge, self.wave].map(|error| FINEST + factor * (error - FINEST));
        Self { edge, wave }
    }

    fn new(edge: f64, wave: f64) -> Self {
        Self { edge: edge.max(FINEST), wave: wave.max(FINEST) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Grid, Sea};

    #[test]
    fn every_vector_width_gives_the_same_echo() -> Result<(), Error> {
        let sea = Surface::sea(Grid::new([9.0, 5.0], [19, 7])?, Sea::new(7.0, 0.4, 3)?);
        let source = Track::new([-6.0, 1.0, -7.0], [0.0; 3])?;
        let problem =
            Assemblage::new(sea, 1500.0, source, Track::new([4.0, 0.0, -5.0], [9.0, 1.0, 0.0])?)?;
        let (ping, frozen) = problem.freeze(0.3, Accuracy::new(1e-13, 1e-13))?;
        let slots = Sampling::new(8000.0, [0.0, 0.02])?.slots(1500.0);
        let mut echoes = Vec::new();
        for level in specfun::simd::available_levels() {
            let samples = sweep::collect(level, &ping, &frozen, Samples::new(slots, 1e-13))?.sums;
            let spectrum =
                sweep::collect(level, &ping, &frozen, Spectrum::new([0.0, 40.0], 3.0, 1e-13))?;
            let value = spectrum.at(&[3.0], 0.0)[0].value;
            echoes
                .push(Vec::from_iter(samples.iter().map(|sum| sum[0]).chain([value.re, value.im])));
        }
        let peak = largest(echoes[0].iter().map(|value| value.abs()));
        for echo in &echoes {
            assert!(echo.iter().zip(&echoes[0]).all(|(a, b)| (a - b).abs() < 1e-11 * peak));
        }
        Ok(())
    }
}
