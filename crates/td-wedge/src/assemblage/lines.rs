//! The highest |B| in a box of sent frequency and shift.
//!
//! The search runs in the received frequency F = f + s, since H depends on that alone: a scan at
//! four points to the width of a line, and then golden sections about its best maxima.

use std::f64::consts::{PI, TAU};

use quadrature::{Complex64, Estimate, InvalidInput, Tolerance};
use rayon::prelude::*;

use super::spectrum::Spectrum;
use super::{Assemblage, Window};
use crate::solution::largest;
use crate::{Error, Solution};

/// The most maxima of the scan that are refined, and how far below the best they may be.
const CANDIDATES: (usize, f64) = (12, 0.8);
/// Chebyshev points that give H to rounding within two steps of the scan.
const POINTS: usize = 18;
/// The most points of a scan, and the most wavelengths of echo that are kept for all pings.
const MAX_SCAN: f64 = 1e7;
const MAX_KEPT: f64 = 1e6;

/// A peak of the bifrequency function.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Line {
    /// The sent frequency, in Hz.
    pub frequency: Estimate<f64>,
    /// In Hz.
    pub shift: f64,
    /// |B|.
    pub amplitude: Estimate<f64>,
    /// Whether it lies on the box's border, and so may be the flank of a line outside.
    pub is_on_border: bool,
}

impl Assemblage {
    /// Refuses a box, of sent frequencies and of shifts, that is empty or too large to search.
    pub fn check_box(
        &self,
        emission_times: &[f64],
        [sent, shift]: [[f64; 2]; 2],
    ) -> Result<(), InvalidInput> {
        InvalidInput::unless(
            0.0 <= sent[0] && sent[0] < sent[1],
            "frequency",
            sent[0],
            "a rising range from 0 or more",
        )?;
        InvalidInput::unless(shift[0] < shift[1], "shift", shift[0], "a rising range")?;
        let highest = highest([sent, shift]);
        self.check_frequency(highest)?;
        let duration =
            InvalidInput::positive("the span of the emission times", duration(emission_times))?;
        let (delays, pings) =
            (2.0 * self.path_spread() / self.sound_speed, emission_times.len() as f64);
        InvalidInput::within(
            "the pings times the wavelengths across an echo",
            pings * (1.0 + delays * highest),
            0.0,
            MAX_KEPT,
        )?;
        let rows = 2.0 + 4.0 * delays * (sent[1] - sent[0] + shift[1] - shift[0]);
        let points = (rows + pings) * (2.0 + 4.0 * duration * (shift[1] - shift[0]));
        InvalidInput::within(
            "the number of points to search in the box",
            points.round(),
            0.0,
            MAX_SCAN,
        )
        .map(drop)
    }

    /// The highest |B| in each box `[sent frequencies, shifts]`.
    pub fn lines(
        &self,
        emission_times: &[f64],
        boxes: &[[[f64; 2]; 2]],
        window: Window,
        tolerance: Tolerance,
    ) -> Result<Solution<Line>, Error> {
        boxes.iter().try_for_each(|&bounds| self.check_box(emission_times, bounds))?;
        self.refine(tolerance, |accuracy| {
            let top = largest(boxes.iter().map(|&bounds| highest(bounds)));
            let mut spectra = Vec::new();
            for times in emission_times.chunks(self.pings_at_once(0)) {
                let pings: Vec<_> =
                    times.par_iter().map(|&time| self.spectrum(time, top, accuracy)).collect();
                spectra.extend(pings.into_iter().collect::<Result<Vec<_>, _>>()?);
            }
            let far = largest(spectra.iter().map(|spectrum| spectrum.range()[1]));
            let near = spectra.iter().map(|spectrum| spectrum.range()[0]).fold(far, f64::min);
            let search = Search {
                problem: self,
                spectra,
                times: emission_times.iter().map(|time| time - emission_times[0]).collect(),
                weights: window.weights(emission_times.len()),
                origin: 0.5 * (near + far),
                steps: [0.25 * self.sound_speed / (far - near), 0.25 / duration(emission_times)],
            };
            let lines: Vec<Line> =
                boxes.iter().map(|&bounds| search.line(bounds)).collect::<Result<_, _>>()?;
            let error = largest(lines.iter().map(|line| line.frequency.error));
            let peak = largest(lines.iter().map(|line| line.frequency.value));
            Ok((lines, error, peak))
        })
    }
}

fn highest([sent, shift]: [[f64; 2]; 2]) -> f64 {
    (sent[1] + shift[1]).abs().max((sent[0] + shift[0]).abs())
}

fn duration(times: &[f64]) -> f64 {
    let first = times.iter().copied().fold(f64::INFINITY, f64::min);
    largest(times.iter().map(|time| time - first))
}

struct Search<'a> {
    problem: &'a Assemblage,
    spectra: Vec<Spectrum>,
    times: Vec<f64>,
    weights: Vec<f64>,
    /// The path whose phase is taken out of H, to make it smooth in F.
    origin: f64,
    /// Of the scan, in F and s.
    steps: [f64; 2],
}

impl Search<'_> {
    /// H of each ping at the `received` frequencies.
    fn transfer(&self, received: &[f64]) -> Vec<Vec<Estimate<Complex64>>> {
        let ks: Vec<f64> = received.iter().map(|&f| self.problem.wavenumber(f)).collect();
        self.spectra.par_iter().map(|spectrum| spectrum.at(&ks, self.origin)).collect()
    }

    fn turns(&self, shift: f64) -> impl Iterator<Item = Complex64> {
        self.times
            .iter()
            .zip(&self.weights)
            .map(move |(time, w)| w * Complex64::cis(TAU * shift * time))
    }

    fn line(&self, bounds @ [sent, shift]: [[f64; 2]; 2]) -> Result<Line, InvalidInput> {
        let ranges = [[sent[0] + shift[0], sent[1] + shift[1]], shift];
        // No step is coarser than the box, so that some point falls inside.
        let steps = self.steps.map(|step| step.min(ranges[0][1] - ranges[0][0]));
        let counts = [0, 1].map(|axis| ((ranges[axis][1] - ranges[axis][0]) / steps[axis]).ceil());
        InvalidInput::within(
            "the number of points to search in the box",
            counts[0] * counts[1],
            0.0,
            2.0 * MAX_SCAN,
        )?;
        let [received, shifts] = [0, 1].map(|axis| {
            let at = |k: usize| {
                ranges[axis][0] + (ranges[axis][1] - ranges[axis][0]) * k as f64 / counts[axis]
            };
            Vec::from_iter((0..=counts[axis] as usize).map(at))
        });
        let transfer = self.transfer(&received);
        let scan_row = |&s: &f64| {
            let mut sums = vec![Complex64::ZERO; received.len()];
            for (ping, turn) in transfer.iter().zip(self.turns(s)) {
                sums.iter_mut().zip(ping).for_each(|(sum, h)| *sum += turn * h.value);
            }
            let inside = |f: f64| f - s > sent[0] - steps[0] && f - s < sent[1] + steps[0];
            Vec::from_iter(
                sums.iter().zip(&received).map(|(b, &f)| if inside(f) { b.norm() } else { -1.0 }),
            )
        };
        let scan: Vec<Vec<f64>> = shifts.par_iter().map(scan_row).collect();
        let best = largest(scan.iter().flatten().copied());
        let mut maxima = Vec::new();
        for (j, row) in scan.iter().enumerate() {
            for (i, &value) in row.iter().enumerate().filter(|(_, value)| **value >= 0.5 * best) {
                let around = |k: usize, count: usize| k.saturating_sub(1)..count.min(k + 2);
                let mut others =
                    scan[around(j, scan.len())].iter().flat_map(|row| &row[around(i, row.len())]);
                if others.all(|&other| other <= value) {
                    maxima.push((value, [received[i], shifts[j]]));
                }
            }
        }
        maxima.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut found: Option<Line> = None;
        for &(value, start) in maxima.iter().take(CANDIDATES.0) {
            let so_far = found.map_or(-1.0, |line| line.amplitude.value);
            if value >= CANDIDATES.1 * so_far {
                let line = self.polish(bounds, start, steps);
                found = if line.amplitude.value > so_far { Some(line) } else { found };
            }
        }
        found.ok_or_else(|| InvalidInput::new("the highest |B| in the box", best, "finite"))
    }

    fn polish(&self, [sent, shift]: [[f64; 2]; 2], start: [f64; 2], steps: [f64; 2]) -> Line {
        let angles = (0..POINTS).map(|k| PI * (k as f64 + 0.5) / POINTS as f64);
        let nodes: Vec<f64> =
            angles.clone().map(|angle| start[0] + 2.0 * steps[0] * angle.cos()).collect();
        let transfer = self.transfer(&nodes);
        let pings_at = |received: f64| -> Vec<Complex64> {
            // The barycentric formula.
            let share = |((k, angle), node): ((usize, f64), &f64)| {
                let distance = (received - node) / steps[0];
                (if k % 2 == 0 { 1.0 } else { -1.0 }) * angle.sin()
                    / if distance == 0.0 { 1e-30 } else { distance }
            };
            let shares: Vec<f64> = angles.clone().enumerate().zip(&nodes).map(share).collect();
            let total: f64 = shares.iter().sum();
            let ping = |h: &Vec<Estimate<Complex64>>| {
                h.iter().zip(&shares).map(|(h, share)| h.value * (share / total)).sum()
            };
            transfer.iter().map(ping).collect()
        };
        let level = |pings: &[Complex64], s: f64| {
            self.turns(s).zip(pings).map(|(turn, h)| turn * h).sum::<Complex64>().norm()
        };
        let near =
            [(start[1] - 2.0 * steps[1]).max(shift[0]), (start[1] + 2.0 * steps[1]).min(shift[1])];
        let best_shift = |received: f64| {
            let pings = pings_at(received);
            golden([near[0].max(received - sent[1]), near[1].min(received - sent[0])], |s| {
                level(&pings, s)
            })
        };
        let range = [
            (start[0] - 2.0 * steps[0]).max(sent[0] + near[0]),
            (start[0] + 2.0 * steps[0]).min(sent[1] + near[1]),
        ];
        let (received, peak) = golden(range, |received| best_shift(received).1);
        let s = best_shift(received).0;
        let errors = transfer.iter().map(|ping| largest(ping.iter().map(|h| h.error)));
        let error: f64 = errors.zip(&self.weights).map(|(error, weight)| error * weight).sum();
        // An error tilts the peak by its own slope, against the curvature that the fall over one
        // step measures; rounding flattens the top.
        let falls = [
            largest([-1.0, 1.0].map(|side| peak - level(&pings_at(received + side * steps[0]), s))),
            largest([-1.0, 1.0].map(|side| peak - level(&pings_at(received), s + side * steps[1]))),
        ];
        let moved = |axis: usize| {
            let top = (8.0 * f64::EPSILON * peak / falls[axis]).sqrt();
            steps[axis] * (0.5 * error / falls[axis] + top)
        };
        let uncertainty = (moved(0) + moved(1)).min(sent[1] - sent[0]);
        let touches = |value: f64, range: [f64; 2]| {
            range.iter().any(|end| (value - end).abs() < 1e-6 * steps[0].min(steps[1]))
        };
        Line {
            frequency: Estimate::new((received - s).clamp(sent[0], sent[1]), uncertainty),
            shift: s,
            amplitude: Estimate::new(peak, error),
            is_on_border: touches(received - s, sent) || touches(s, shift),
        }
    }
}

/// The place and the height of the maximum of `f` in a range, by golden sections.
fn golden([mut low, mut high]: [f64; 2], f: impl Fn(f64) -> f64) -> (f64, f64) {
    const SECTION: f64 = 0.618_033_988_749_895;
    let at = |x: f64| (x, f(x));
    let (mut left, mut right) =
        (at(high - SECTION * (high - low)), at(low + SECTION * (high - low)));
    for _ in 0..42 {
        if left.1 > right.1 {
            (high, right) = (right.0, left);
            left = at(high - SECTION * (high - low));
        } else {
            (low, left) = (left.0, right);
            right = at(low + SECTION * (high - low));
        }
    }
    left
}
