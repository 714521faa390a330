//! The diffraction integral of one edge, −ν/(16π²) ∫ β(η) δ(t − L/c)/L dη, where the path by way
//! of the edge is L = √(L₀² + 4·rs·rr·sinh²(η/2)). Both β and L are even in η.

use std::f64::consts::{FRAC_PI_2, PI};

use quadrature::{Complex64, Error, Estimate, Integrator, Tolerance};

use crate::sampling::Slots;

/// Within this angle of a zone boundary, an arrival has half its weight.
pub const ON_BOUNDARY: f64 = 1e-12;
/// Over this range of νη, β falls below rounding.
const DECAY: f64 = 45.0;
/// The phase along a stretch of edge beyond which the path of integration leaves the real axis.
const MAX_REAL_PHASE: f64 = 30.0;

/// `angle` as a number of whole periods 2θw, and the rest.
pub fn reduce(angle: f64, opening: f64) -> (f64, f64) {
    let periods = (angle / (2.0 * opening)).round();
    (periods, (-2.0 * opening).mul_add(periods, angle))
}

/// An edge as a source and a receiver see it.
#[derive(Clone, Debug)]
pub struct Edge {
    /// ν = π/θw.
    index: f64,
    /// ±sin νφ and sin²(νφ/2) of each term of β.
    terms: [(f64, f64); 4],
    /// The distance from η = 0 to the nearest pole of β.
    spike: f64,
    /// 4·rs·rr.
    spread: f64,
    /// L₀.
    least: f64,
    /// η at the two ends.
    ends: [f64; 2],
}

impl Edge {
    /// `source` and `receiver` are (r, θ, z); `sign` is σ; `ends` are in z and may be infinite.
    pub fn new(
        opening: f64,
        sign: f64,
        source: [f64; 3],
        receiver: [f64; 3],
        ends: [f64; 2],
    ) -> Self {
        let ([rs, theta_s, zs], [rr, theta_r, zr]) = (source, receiver);
        let (index, difference, sum) = (PI / opening, theta_s - theta_r, -theta_s - theta_r);
        let mut spike = opening.min(1.0);
        let angles = [(difference, 1.0), (-difference, 1.0), (sum, sign), (-sum, sign)];
        let terms = angles.map(|(angle, weight)| {
            let (_, rest) = reduce(PI + angle, opening);
            if rest.abs() <= ON_BOUNDARY {
                return (0.0, 1.0);
            }
            spike = spike.min(rest.abs());
            (weight * (index * rest).sin(), (0.5 * index * rest).sin().powi(2))
        });
        let ends = ends.map(|z| ((z - zs) / rs).asinh() + ((z - zr) / rr).asinh());
        Self { index, terms, spike, spread: 4.0 * rs * rr, least: (rs + rr).hypot(zs - zr), ends }
    }

    pub fn path(&self, eta: f64) -> f64 {
        (self.least * self.least + self.spread * (0.5 * eta).sinh().powi(2)).sqrt()
    }

    /// The η ≥ 0 at which the path has this length; 0 if it is always longer.
    fn eta(&self, path: f64) -> f64 {
        2.0 * ((path - self.least).max(0.0) * (path + self.least) / self.spread).sqrt().asinh()
    }

    /// The integrand, and the sum of the moduli of its four terms.
    pub fn density(&self, eta: f64) -> [f64; 2] {
        let square = (0.5 * self.index * eta).min(100.0).sinh().powi(2);
        let factor = -self.index / (32.0 * PI * PI * self.path(eta));
        let terms = self.terms.map(|(sine, offset)| factor * sine / (square + offset));
        [terms.iter().sum(), terms.iter().map(|term| term.abs()).sum()]
    }

    /// A bound on the integral of the terms' moduli over a stretch: the scale of its rounding.
    /// An angle's own rounding moves each term by as much, however small the term.
    fn magnitude(&self, [low, high]: [f64; 2]) -> f64 {
        let decay = |eta: f64| (-self.index * eta).exp();
        let near = |eta: f64| (self.spike / eta).atan();
        (decay(low) - decay(high) + near(low) - near(high)) / (4.0 * PI * self.path(low))
    }

    /// The edge as ranges of |η|, each with the number of times that it is run through.
    pub fn stretches(&self) -> impl Iterator<Item = ([f64; 2], f64)> {
        let [a, b] = self.ends.map(f64::abs);
        let (near, far) = (a.min(b), a.max(b));
        let both = if self.ends[0] < 0.0 && self.ends[1] > 0.0 { near } else { 0.0 };
        let reach = DECAY / self.index;
        [([0.0, both], 2.0), ([near, far], 1.0)]
            .into_iter()
            .filter(|([low, high], _)| low < high)
            .map(move |([low, high], count)| ([low, high.min(low + 4.0 * reach)], count))
    }

    /// Panels no longer than their distance from a pole, nor than `max_path` in path length.
    pub fn breaks(&self, [low, high]: [f64; 2], max_path: f64) -> Vec<f64> {
        let (mut breaks, mut eta) = (vec![low], low);
        while eta < high {
            let by_phase = self.eta(self.path(eta) + max_path).max(eta + 1e-9 * (high - low));
            let next = (eta + eta.hypot(self.spike).min(2.0)).min(by_phase);
            eta = next.max(eta.next_up()).min(high);
            breaks.push(eta);
        }
        breaks
    }

    /// Calls `add` with each slot that the edge reaches, and its integral there.
    pub fn sample(
        &self,
        slots: Slots,
        tolerance: Tolerance,
        mut add: impl FnMut(usize, Estimate<f64>),
    ) -> Result<(), Error> {
        for ([low, high], count) in self.stretches() {
            let (first, last) = (slots.of(self.path(low)), slots.of(self.path(high)));
            // A slot's border, and what the rounding of the path and of η could move across it.
            let border = |slot: usize| {
                let at = |stretch: f64| self.eta(slots.start(slot) * stretch).clamp(low, high);
                let (eta, blur) =
                    (at(1.0), [1.0 - f64::EPSILON, 1.0 + f64::EPSILON].map(|by| by * at(by)));
                let moved = self.density(eta)[0].abs() * (blur[1] - blur[0]);
                (eta, moved.min(self.magnitude(blur)))
            };
            let mut from = (low, 0.0);
            for slot in first..=last {
                let to = if slot == last { (high, 0.0) } else { border(slot + 1) };
                if from.0 < to.0 {
                    let range = [from.0, to.0];
                    let rounding = 4.0 * f64::EPSILON * self.magnitude(range);
                    let integral = Integrator::new(tolerance)
                        .with_absolute_tolerance(rounding)
                        .with_max_evaluations(20_000)
                        .gauss_kronrod(&self.breaks(range, f64::INFINITY), |eta| {
                            self.density(eta)[0]
                        })?;
                    let error = integral.error + rounding + from.1 + to.1;
                    add(slot, Estimate::new(count * integral.value, count * error));
                }
                from = to;
            }
        }
        Ok(())
    }

    /// The diffracted part of the transfer function.
    pub fn transform(&self, k: f64, tolerance: Tolerance) -> Result<Estimate<Complex64>, Error> {
        let mut sum = Estimate::<Complex64>::default();
        for (range @ [low, high], count) in self.stretches() {
            let rounding = 4.0 * f64::EPSILON * self.magnitude(range);
            let integrator = Integrator::new(tolerance)
                .with_absolute_tolerance(0.25 * rounding)
                .with_max_evaluations(20_000);
            sum.error += count * rounding;
            let mut add = |start: f64, weight: f64, breaks: Vec<f64>, lift: f64| {
                let integral = integrator.gauss_kronrod(&breaks, |u| {
                    let slope = Complex64::new(1.0, if u < lift { 1.0 } else { 0.0 });
                    self.wave(k, start, Complex64::new(u, u.min(lift))) * slope
                })?;
                let phase = k * self.path(start);
                sum.value += weight * integral.value * Complex64::cis(phase);
                let turned = (2.0 * f64::EPSILON * phase).min(2.0) * integral.value.norm();
                sum.error += count * (integral.error + turned);
                Ok::<_, Error>(())
            };
            if k * (self.path(high) - self.path(low)) <= MAX_REAL_PHASE {
                let breaks = self.breaks(range, f64::INFINITY);
                add(low, count, breaks.iter().map(|eta| eta - low).collect(), 0.0)?;
            } else {
                add(low, count, self.ray(k, low), FRAC_PI_2)?;
                if self.index * (high - low) < DECAY {
                    add(high, -count, self.ray(k, high), FRAC_PI_2)?;
                }
            }
        }
        Ok(sum)
    }

    /// Panels for the path that leaves `start` at 45° and runs on along Im η = π/2, on which
    /// exp(ikL) decays. The poles of β all lie on the imaginary axis.
    fn ray(&self, k: f64, start: f64) -> Vec<f64> {
        let rate = k * self.spread / self.path(start);
        let by_phase = (1.0 / (rate * start.sinh())).min(1.0 / (rate * start.cosh()).sqrt());
        let first = by_phase.min(start.hypot(self.spike)).min(1.0 / self.index).max(1e-100);
        let end = DECAY / self.index;
        let graded = std::iter::successors(Some(first), |u| Some(3.0 * u)).take_while(|&u| u < end);
        let mut breaks: Vec<f64> = graded.chain([0.0, FRAC_PI_2.min(end), end]).collect();
        breaks.sort_by(f64::total_cmp);
        breaks.dedup();
        breaks
    }

    /// The integrand at η = `start` + `step`, times exp(ik(L − L(start))).
    fn wave(&self, k: f64, start: f64, step: Complex64) -> Complex64 {
        let (eta, origin) = (start + step, self.path(start));
        let growth = self.spread * (start + 0.5 * step).sinh() * (0.5 * step).sinh();
        let path = origin * (1.0 + growth / (origin * origin)).sqrt();
        let exponent =
            Complex64::I * k * origin * (growth / origin / origin).fdiv(1.0 + path / origin);
        if exponent.re < -700.0 || self.index * eta.re > 300.0 {
            return Complex64::ZERO;
        }
        let square = (0.5 * self.index * eta).sinh().powi(2);
        let beta: Complex64 =
            self.terms.iter().map(|(sine, offset)| sine / (square + offset)).sum();
        (-self.index / (32.0 * PI * PI) * beta * exponent.exp()).fdiv(path)
    }
}
