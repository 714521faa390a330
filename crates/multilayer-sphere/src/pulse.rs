//! The echo of a pulse: 2 Re ∫ S(ν)·f(ν)·exp(−2πiνt) dν from 0 to ∞.
//!
//! On the real axis a sharp resonance would need endless nodes. A passive sphere has no pole in the
//! first quadrant, so the path goes from 0 up to iγ, and then along Im ν = γ, where f is smooth on
//! the scale of γ. That is exact with loss too, although a constant loss factor is not causal.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;
use quadrature::{Estimate, InvalidInput, Rule};

use crate::legendre::Legendre;
use crate::{Error, Problem};

/// Gauss nodes on a panel.
const NODES: usize = 24;
/// 2πγ times the longest delay: rounding errors grow by up to the exponential of this.
const LIFT: f64 = 3.0;
/// Standard deviations at which the spectrum is below rounding.
const REACH: f64 = 9.0;
/// Panels on the way up from 0, each a quarter of the next.
const GRADES: i32 = 22;
/// The most panels, and the most nodes times orders times layers.
const MAX_PANELS: f64 = 2e5;
const MAX_WORK: f64 = 2e10;

/// The signal exp(−t²/(2·width²))·cos(2π·frequency·t): of a plane wave at the centre, or of a point
/// source as it leaves.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pulse {
    frequency: f64,
    width: f64,
}

impl Pulse {
    /// A frequency in Hz, which may be 0, and a width in seconds.
    pub fn new(frequency: f64, width: f64) -> Result<Self, InvalidInput> {
        let frequency = InvalidInput::non_negative("frequency", frequency)?;
        Ok(Self { frequency, width: InvalidInput::positive("width", width)? })
    }

    fn spectrum(&self, at: Complex64) -> Complex64 {
        let bell = |centre: f64| (-0.5 * (TAU * self.width * (at - centre)).powi(2)).exp();
        (0.5 * PI).sqrt() * self.width * (bell(self.frequency) + bell(-self.frequency))
    }
}

/// Far away the scattered pressure is echo(t − r/c)/r.
#[derive(Clone, Debug)]
pub struct Echo {
    duration: f64,
    /// The centre of the first panel on the line, and the length of each.
    first: Complex64,
    length: f64,
    /// The nodes on a panel, from its centre.
    offsets: [f64; NODES],
    /// Weight times S·f at each node of each panel.
    panels: Vec<[Complex64; NODES]>,
    /// Height and term of each node on the way up.
    ascent: Vec<(f64, Complex64)>,
    /// The error but for the factor exp(2πγt).
    error: f64,
    /// The sum of the moduli of the terms, each times its frequency.
    moment: f64,
}

/// The line Im ν = `height`, from `start` on.
struct Line {
    height: f64,
    start: f64,
    panels: usize,
}

impl Problem {
    /// The echo of `pulse` at `angle` radians from the direction of travel, for times within
    /// ±`duration` seconds. The work grows as the duration over the pulse's width.
    pub fn echo(&self, pulse: Pulse, angle: f64, duration: f64) -> Result<Echo, Error> {
        let Line { height, start, panels } = self.line(pulse, duration)?;
        let (rule, length) = (Rule::gauss_legendre(NODES)?, 2.0 * height);
        let first = Complex64::new(start + height, height);
        let mut nodes: Vec<(Complex64, Complex64)> = Vec::with_capacity(NODES * panels);
        for panel in 0..panels {
            let centre = first + length * panel as f64;
            nodes.extend(
                rule.iter().map(|(x, weight)| (centre + height * x, (height * weight).into())),
            );
        }
        // Without loss S·f is real on the imaginary axis, and that part adds nothing.
        if start == 0.0 && !self.model().is_lossless() {
            for grade in 0..GRADES {
                let top = height * 0.25_f64.powi(grade);
                let steps = rule.iter_on(if grade + 1 < GRADES { 0.25 * top } else { 0.0 }, top);
                nodes.extend(steps.map(|(y, weight)| (Complex64::I * y, Complex64::I * weight)));
            }
        }
        let frequencies: Vec<Complex64> = nodes.iter().map(|node| node.0).collect();
        let far_fields = self.sweep(&frequencies, angle, Some(specfun::simd::level()))?;

        let (mut error, mut moment, mut terms) = (0.0, 0.0, Vec::with_capacity(nodes.len()));
        for (&(frequency, weight), far_field) in nodes.iter().zip(&far_fields) {
            let weight = 2.0 * weight * pulse.spectrum(frequency);
            terms.push(weight * far_field.value);
            error += weight.norm() * far_field.error;
            moment += (weight * far_field.value * frequency).norm();
        }
        let (all, _) = terms.as_chunks::<NODES>();
        error += quadrature_error(&rule, all);
        let heights = frequencies.iter().map(|frequency| frequency.im);
        Ok(Echo {
            duration,
            first,
            length,
            offsets: std::array::from_fn(|node| height * rule.nodes()[node]),
            panels: all[..panels].to_vec(),
            ascent: heights.zip(terms.iter().copied()).skip(NODES * panels).collect(),
            error,
            moment,
        })
    }

    /// Refuses what [`Self::echo`] would, without its work.
    pub fn check_echo(&self, pulse: Pulse, duration: f64) -> Result<(), InvalidInput> {
        self.line(pulse, duration).map(drop)
    }

    fn line(&self, pulse: Pulse, duration: f64) -> Result<Line, InvalidInput> {
        let model = self.model();
        let path = 2.0 * model.radius() + self.source.distance().unwrap_or(0.0);
        let delay = InvalidInput::non_negative("time", duration)?
            + path * model.medium.norm() / TAU
            + 3.0 * pulse.width;
        let (height, deviation) = (LIFT / (TAU * delay), 1.0 / (TAU * pulse.width));
        // A lossy medium tilts the spectrum by exp(Im k·path).
        let reach = deviation * (REACH + path * model.medium.im * deviation);
        let (start, end) = ((pulse.frequency - reach).max(0.0), pulse.frequency + reach);
        if end > self.highest_frequency() {
            let top = self.highest_frequency();
            let requirement =
                format!("below {top:.4e} Hz for this sphere; make it longer or lower");
            return Err(InvalidInput::new("the top of the pulse's spectrum", end, requirement));
        }
        self.check(end)?;
        let panels = ((end - start) / (2.0 * height)).ceil().max(1.0);
        let cost = NODES as f64 * (self.size(end) + 20.0) * model.zones.len() as f64;
        let most = MAX_PANELS.min(MAX_WORK / cost);
        if panels > most {
            let longest = delay * most / panels;
            let requirement = format!("within {longest:.3e} s for this pulse; widen the pulse");
            return Err(InvalidInput::new("time, with the sound's travel,", delay, requirement));
        }
        Ok(Line { height, start, panels: panels as usize })
    }
}

/// A Gauss rule's error is the integrand's Legendre coefficient of twice the highest degree that
/// the nodes resolve, so it follows from how far the last two have fallen.
fn quadrature_error(rule: &Rule, panels: &[[Complex64; NODES]]) -> f64 {
    let null_rule = |degree: usize| -> Vec<f64> {
        let at = |&x: &f64| Legendre::at_angle(x.acos()).nth(degree).map_or(0.0, |p| p[0]);
        rule.nodes().iter().map(at).map(|p| (2 * degree + 1) as f64 * p).collect()
    };
    let rules = [null_rule(NODES - 1), null_rule(NODES - 2)];
    let of_panel = |terms: &[Complex64; NODES]| {
        let apply = |rule: &Vec<f64>| terms.iter().zip(rule).map(|(t, w)| t * w).sum::<Complex64>();
        let last = rules.iter().map(|rule| apply(rule).norm()).fold(0.0, f64::max);
        let size: f64 = terms.iter().map(|term| term.norm()).sum();
        if last > 0.0 { last * (100.0 * last / size).min(1.0) } else { 0.0 }
    };
    panels.iter().map(of_panel).sum()
}

impl Echo {
    /// The echo at a time in seconds, in metres times the pulse's unit of pressure.
    pub fn at(&self, time: f64) -> Result<Estimate<f64>, Error> {
        InvalidInput::within("time", time, -self.duration, self.duration)?;
        let turn = Complex64::new(0.0, -TAU * time);
        // The panels are equal, so each node's sum over them is a polynomial.
        let step = (turn * self.length).exp();
        let mut sums = [Complex64::ZERO; NODES];
        for panel in self.panels.iter().rev() {
            sums.iter_mut().zip(panel).for_each(|(sum, term)| *sum = *sum * step + term);
        }
        let at_node = |(sum, offset): (&Complex64, f64)| sum * (turn * (self.first + offset)).exp();
        let line: Complex64 = sums.iter().zip(self.offsets).map(at_node).sum();
        let ascent = self.ascent.iter().map(|(height, term)| term.re * (TAU * height * time).exp());
        let growth = (TAU * self.first.im * time.max(0.0)).exp();
        let slip = f64::EPSILON * self.moment * (TAU * time.abs() + 1.0 / self.length);
        Ok(Estimate::new(line.re + ascent.sum::<f64>(), growth * (self.error + slip)))
    }
}
