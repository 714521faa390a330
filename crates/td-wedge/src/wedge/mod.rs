//! One wedge, exactly.

pub(crate) mod edge;

use std::f64::consts::{PI, TAU};
use std::ops::Add;

use quadrature::{Complex64, Estimate, InvalidInput, Tolerance};

use self::edge::{Edge, ON_BOUNDARY, reduce};
use crate::solution::largest;
use crate::{Error, MAX_LENGTH, Sampling, Solution};

/// A wedge whose edge is the z axis, with fluid in 0 ≤ θ ≤ its angle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wedge {
    angle: f64,
    boundary: Boundary,
    sound_speed: f64,
    ends: [f64; 2],
}

/// The condition on a face.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Boundary {
    /// No normal velocity.
    Rigid,
    /// No pressure.
    Soft,
}

impl Boundary {
    /// σ, the reflection coefficient.
    pub(crate) fn sign(self) -> f64 {
        if self == Self::Rigid { 1.0 } else { -1.0 }
    }
}

/// A point off the edge.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cylindrical([f64; 3]);

impl Cylindrical {
    /// At the distance `r` from the edge, the angle `theta` from the first face, and `z` along it.
    pub fn new(r: f64, theta: f64, z: f64) -> Result<Self, InvalidInput> {
        Ok(Self([
            InvalidInput::within("r", r, 1.0 / MAX_LENGTH, MAX_LENGTH)?,
            InvalidInput::finite("theta", theta)?,
            InvalidInput::within("z", z, -MAX_LENGTH, MAX_LENGTH)?,
        ]))
    }
}

/// Refuses a sound speed outside 1e-3 to 1e9 m/s.
#[doc(hidden)]
pub fn check_sound_speed(sound_speed: f64) -> Result<f64, InvalidInput> {
    InvalidInput::within("sound_speed", sound_speed, 1e-3, 1e9)
}

impl Wedge {
    /// The least angle, 0.01°, at which there are 36,000 images.
    const MIN_ANGLE: f64 = 0.01_f64.to_radians();

    /// A wedge with an endless edge. `angle` is measured through the fluid, from 0.01° to 2π.
    pub fn new(angle: f64, boundary: Boundary, sound_speed: f64) -> Result<Self, InvalidInput> {
        Ok(Self {
            angle: InvalidInput::within("angle", angle, Self::MIN_ANGLE, TAU)?,
            boundary,
            sound_speed: check_sound_speed(sound_speed)?,
            ends: [f64::NEG_INFINITY, f64::INFINITY],
        })
    }

    /// Only the edge between these two z diffracts. The images stay those of the endless wedge.
    pub fn with_edge(self, ends: [f64; 2]) -> Result<Self, InvalidInput> {
        for end in ends {
            InvalidInput::within("edge", end, -MAX_LENGTH, MAX_LENGTH)?;
        }
        InvalidInput::unless(ends[0] < ends[1], "edge", ends[1], "rising")?;
        Ok(Self { ends, ..self })
    }
}

/// The source or one of its images.
#[derive(Clone, Copy, Debug)]
struct Arrival {
    is_direct: bool,
    amplitude: f64,
    path: f64,
    /// The rounding of `path`.
    blur: f64,
}

/// A wedge with its source and receiver.
#[derive(Clone, Debug)]
pub struct Problem {
    edge: Edge,
    arrivals: Vec<Arrival>,
    sound_speed: f64,
}

/// The field, by the way that it came.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Parts<T> {
    /// From the edge.
    pub diffracted: T,
    /// Straight from the source.
    pub direct: T,
    /// From the images.
    pub specular: T,
    /// The absolute error of each, and of their sum.
    pub error: f64,
}

impl<T: Copy + Add<Output = T>> Parts<T> {
    /// The sum of the parts.
    pub fn pressure(&self) -> Estimate<T> {
        Estimate::new(self.diffracted + self.direct + self.specular, self.error)
    }

    fn add_arrival(&mut self, arrival: &Arrival, value: T, error: f64) {
        let part = if arrival.is_direct { &mut self.direct } else { &mut self.specular };
        *part = *part + value;
        self.error += error;
    }
}

impl Problem {
    /// A source and a receiver, both in the fluid or on a face.
    pub fn new(wedge: Wedge, source: Cylindrical, receiver: Cylindrical) -> Result<Self, Error> {
        let ([rs, theta_s, zs], [rr, theta_r, zr]) = (source.0, receiver.0);
        for theta in [theta_s, theta_r] {
            InvalidInput::within("theta", theta, 0.0, wedge.angle)?;
        }
        let (sign, mut arrivals) = (wedge.boundary.sign(), Vec::new());
        let side = |rest: f64| if rest.abs() <= ON_BOUNDARY { 0.5 } else { f64::from(rest > 0.0) };
        for (mirrored, offset) in [(false, theta_s - theta_r), (true, -theta_s - theta_r)] {
            // The remainders that give β its signs also decide which images count.
            let (below, low) = reduce(PI + offset, wedge.angle);
            let (above, high) = reduce(PI - offset, wedge.angle);
            for n in -below as i64..=above as i64 {
                let weight = if n == -below as i64 { side(low) } else { 1.0 }
                    * if n == above as i64 { side(high) } else { 1.0 };
                if weight == 0.0 {
                    continue;
                }
                let half = 0.5 * offset + n as f64 * wedge.angle;
                let chord = 2.0 * (rs * rr).sqrt();
                let path = (rs - rr).hypot(zs - zr).hypot(chord * half.sin());
                if path <= 1e-14 * rs {
                    return Err(Error::AtSource);
                }
                let turned = theta_s + theta_r + half.abs();
                arrivals.push(Arrival {
                    is_direct: !mirrored && n == 0,
                    amplitude: if mirrored { sign } else { 1.0 } * weight / (4.0 * PI * path),
                    path,
                    blur: f64::EPSILON
                        * (path + 0.5 * chord * chord * half.sin().abs() * turned / path),
                });
            }
        }
        let edge = Edge::new(wedge.angle, sign, source.0, receiver.0, wedge.ends);
        Ok(Self { edge, arrivals, sound_speed: wedge.sound_speed })
    }

    /// Refuses a frequency that is negative or above 1e12 Hz.
    pub fn check_frequency(frequency: f64) -> Result<f64, InvalidInput> {
        InvalidInput::within("frequency", frequency, 0.0, 1e12)
    }

    /// The transfer function at `frequency` Hz: one value. The tolerance is relative to the largest
    /// part, since their sum vanishes on a soft face.
    pub fn solve(
        &self,
        frequency: f64,
        tolerance: Tolerance,
    ) -> Result<Solution<Parts<Complex64>>, Error> {
        let k = TAU * Self::check_frequency(frequency)? / self.sound_speed;
        let Estimate { value, error } = self.edge.transform(k, tighter(tolerance))?;
        let mut parts = Parts { diffracted: value, error, ..Parts::default() };
        for arrival in &self.arrivals {
            let Arrival { amplitude, path, blur, .. } = *arrival;
            let error = amplitude.abs() * (blur * (k + 2.0 / path) + self.summing()).min(2.0);
            parts.add_arrival(arrival, amplitude * Complex64::cis(k * path), error);
        }
        let sizes = [parts.diffracted, parts.direct, parts.specular].map(Complex64::norm);
        let met_tolerance = tolerance.is_met(parts.error, largest(sizes));
        Ok(Solution { values: vec![parts], met_tolerance })
    }

    /// The impulse response: one value for each sample.
    pub fn impulse_response(
        &self,
        sampling: &Sampling,
        tolerance: Tolerance,
    ) -> Result<Solution<Parts<f64>>, Error> {
        let (slots, rate) = (sampling.slots(self.sound_speed), sampling.rate());
        let mut values = vec![Parts::<f64>::default(); slots.last + 1];
        self.edge.sample(slots, tighter(tolerance), |slot, integral| {
            values[slot].diffracted += rate * integral.value;
            values[slot].error += rate * integral.error;
        })?;
        for arrival in &self.arrivals {
            let value = rate * arrival.amplitude;
            let error = value.abs() * (2.0 * arrival.blur / arrival.path + self.summing());
            values[slots.of(arrival.path)].add_arrival(arrival, value, error);
        }
        values.pop();
        values.remove(0);
        let peak =
            largest(values.iter().flat_map(|v| [v.diffracted, v.direct, v.specular].map(f64::abs)));
        let met_tolerance = tolerance.is_met(largest(values.iter().map(|v| v.error)), peak);
        Ok(Solution { values, met_tolerance })
    }

    /// The relative rounding of a sum over the images, of which a thin wedge has thousands.
    fn summing(&self) -> f64 {
        0.5 * f64::EPSILON * (self.arrivals.len() as f64).sqrt()
    }

    /// Whether the samples leave out an arrival, or the onset of the diffracted wave.
    pub fn is_cut_off(&self, sampling: &Sampling) -> bool {
        let slots = sampling.slots(self.sound_speed);
        let onset = self.edge.stretches().next().map(|([low, _], _)| self.edge.path(low));
        let mut paths = self.arrivals.iter().map(|arrival| arrival.path).chain(onset);
        paths.any(|path| [0, slots.last].contains(&slots.of(path)))
    }
}

/// The tolerance of an integral, which leaves room for the parts to cancel.
fn tighter(tolerance: Tolerance) -> Tolerance {
    Tolerance::new(0.01 * tolerance.get()).unwrap_or(tolerance)
}
