//! A problem at one frequency, with its sources and its output.

use std::f64::consts::{LN_10, TAU};

use num_complex::Complex64;

use crate::geometry::{Point, meridian, minus, norm};
use crate::source::Wave;
use crate::{Output, Problem, Source};

const MAX_MODES: usize = 512;

#[derive(Clone, Debug)]
pub struct Task {
    pub problem: Problem,
    pub frequency: f64,
    pub k: Complex64,
    pub i_omega_rho: Complex64,
    pub sources: Vec<Source>,
    /// The field points of the output.
    pub watched: Vec<Point>,
    /// How the modes of the incident wave fall off on the surfaces, and how the output damps them.
    spectra: [Spectrum; 2],
}

/// Modes that are of order 1 up to m = `cutoff`, and then fall as Jₘ(cutoff) or as exp(−`decay`·m).
#[derive(Clone, Copy, Debug)]
struct Spectrum {
    cutoff: f64,
    decay: f64,
}

impl Spectrum {
    /// Minus the logarithm of mode m, from Debye's form of Jₘ.
    fn nepers(self, m: f64) -> f64 {
        if m <= self.cutoff {
            return 0.0;
        }
        let angle = (m / self.cutoff).acosh().min(self.decay).min(40.0);
        m * angle - self.cutoff * angle.sinh()
    }

    /// That of the rings through `points`, as the surfaces see them.
    fn of(problem: &Problem, k: f64, points: impl Iterator<Item = Point>) -> Self {
        let mut spectrum = Self { cutoff: 0.0, decay: f64::MAX };
        for point in points.filter(|point| point[0] > 0.0) {
            spectrum.cutoff = spectrum.cutoff.max(k * point[0].min(problem.layout.bounds[0]));
            for (piece, _) in &problem.layout.pieces {
                let samples = (1..=4).map(|i| piece.end() * f64::from(i) / 4.0);
                for ring in samples.chain([piece.nearest(point).0]).map(|t| piece.point(t)) {
                    let half = 0.5 * norm(minus(ring, point)) / (ring[0] * point[0]).sqrt();
                    spectrum.decay = spectrum.decay.min(2.0 * half.asinh());
                }
            }
            if spectrum.decay < 1e-3 {
                return Self { cutoff: k * problem.layout.bounds[0], decay: 0.0 };
            }
        }
        spectrum
    }
}

impl Task {
    pub fn new(problem: &Problem, frequency: f64, sources: &[Source], output: &Output) -> Self {
        let k = problem.medium.wavenumber(frequency);
        let widest = k.norm() * problem.layout.bounds[0];
        let mut incident =
            Spectrum::of(problem, k.norm(), sources.iter().filter_map(Source::place));
        for source in sources {
            if let Wave::Plane(angle) = source.0 {
                incident.cutoff = incident.cutoff.max(widest * angle.sin().abs());
            }
        }
        let (watched, observed) = match output {
            Output::Field(points) => {
                let watched: Vec<Point> = points.iter().copied().map(meridian).collect();
                let spectrum = Spectrum::of(problem, k.norm(), watched.iter().copied());
                (watched, Spectrum { cutoff: widest, ..spectrum })
            }
            _ => (Vec::new(), Spectrum { cutoff: widest, decay: f64::MAX }),
        };
        Self {
            problem: problem.clone(),
            frequency,
            k,
            i_omega_rho: Complex64::I * TAU * frequency * problem.medium.density(),
            sources: sources.to_vec(),
            watched,
            spectra: [incident, observed],
        }
    }

    /// The number of modes for so many decimal `digits` of the output.
    pub fn modes(&self, digits: f64) -> usize {
        let [incident, observed] = self.spectra;
        if incident.cutoff < 1e-15 * self.k.norm() * self.problem.layout.bounds[0] {
            return 1;
        }
        // At low frequency mode 1 of the far field is as large as mode 0, so count from there.
        let nepers = |m: usize| incident.nepers(m as f64) + observed.nepers(m as f64);
        (2..MAX_MODES).find(|&m| nepers(m) - nepers(1) > digits * LN_10).unwrap_or(MAX_MODES)
    }

    /// Whether so many `digits` need more modes than are allowed.
    pub fn lacks_modes(&self, digits: f64) -> bool {
        self.modes(digits) == MAX_MODES
    }

    /// The sum of the modes beyond the first `modes`, over the last of these.
    pub fn tail(&self, modes: usize) -> f64 {
        if modes == 1 {
            return 0.0;
        }
        let [last, next] = [modes - 1, modes].map(|m| self.spectra[0].nepers(m as f64));
        1.0 / (next - last).exp_m1().max(1e-3)
    }
}
