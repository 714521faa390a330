//! The scattering frequencies of a radial potential.
//!
//! `simulation` finds them in the time domain, on `elements` and with a `stepper`; `direct` finds them
//! as zeros of the `jost` function; `leapfrog` is the paper's scheme. All work on a `wave`.

mod direct;
mod elements;
mod jost;
mod leapfrog;
mod narrow;
mod potential;
mod search;
mod simulation;
mod snapshots;
mod stepper;
mod wave;

use std::f64::consts::TAU;

use num_complex::Complex64;
use quadrature::{Estimate, InvalidInput, Tolerance};
use rayon::prelude::*;

use crate::Error;
pub use potential::{Layer, Potential};
pub use search::{MAX_ANGULAR_MOMENTUM, PoleMethod, PoleSearch};
use wave::{Root, Wave};

/// The largest window, in units of c/R.
const MAX_WINDOW: f64 = 3000.0;

/// A complex frequency at which the potential rings with no incoming wave.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pole {
    /// ω in rad/s, for the time factor exp(−iωt).
    pub omega: Estimate<Complex64>,
}

impl Pole {
    /// Re ω/2π in hertz.
    pub fn frequency(&self) -> f64 {
        self.omega.value.re / TAU
    }

    /// −Im ω in 1/s; negative if the wave grows.
    pub fn decay_rate(&self) -> f64 {
        0.0 - self.omega.value.im
    }

    /// Re ω over twice the decay rate.
    pub fn q_factor(&self) -> f64 {
        crate::q_factor(self.omega.value.re, self.decay_rate())
    }
}

/// The poles of one partial wave.
#[derive(Clone, Debug)]
pub struct Solution {
    poles: Vec<Pole>,
    method: PoleMethod,
    complete: bool,
    accurate: bool,
}

impl Solution {
    /// One of each pair ω and −conj ω. Static poles go by Re ω and then by decay rate. Floquet poles
    /// are folded into 0 ≤ Re ω ≤ ν/2, and go by decay rate.
    pub fn poles(&self) -> &[Pole] {
        &self.poles
    }

    /// The method that gave the values: see [`PoleSearch::with_polish`].
    pub fn method(&self) -> PoleMethod {
        self.method
    }

    /// Whether the list is that of all poles in the window: by the argument principle for a static
    /// potential, and by the agreement of two meshes for a periodic one.
    pub fn is_complete(&self) -> bool {
        self.complete
    }

    /// Whether the list is complete, and each error is within the tolerance of its |ω|.
    pub fn met_tolerance(&self) -> bool {
        self.complete && self.accurate
    }
}

/// A solution in units of c/R, unsorted.
struct Found {
    roots: Vec<Root>,
    method: PoleMethod,
    complete: bool,
}

impl Potential {
    /// Finds the poles that `search` asks for, each to `tolerance` times its modulus.
    pub fn solve(&self, search: &PoleSearch, tolerance: Tolerance) -> Result<Solution, Error> {
        let wave = self.wave(search)?;
        let Found { mut roots, method, complete } = match search.method {
            method if self.pieces.is_empty() => Found { roots: Vec::new(), method, complete: true },
            PoleMethod::FiniteDifference => by_leapfrog(wave, search, tolerance)?,
            _ => by_modulation(wave, search, tolerance)?,
        };
        let keys = |root: &Root| match wave.nu {
            None => [root.value.re, -root.value.im],
            Some(_) => [-root.value.im, root.value.re],
        };
        roots.sort_by(|a, b| keys(a).partial_cmp(&keys(b)).unwrap_or(std::cmp::Ordering::Equal));
        let pole = |root: &Root| {
            let mut omega = root.value * self.unit();
            if wave.nu.is_some_and(|nu| root.value.re == 0.5 * nu) {
                omega.re = 0.5 * self.modulation_omega.unwrap_or_default();
            }
            Pole { omega: Estimate::new(omega, root.error * self.unit()) }
        };
        let accurate = all_meet(&roots, tolerance);
        Ok(Solution { poles: roots.iter().map(pole).collect(), method, complete, accurate })
    }

    /// Refuses, at little cost, all that [`solve`](Self::solve) would refuse.
    pub fn check(&self, search: &PoleSearch) -> Result<(), Error> {
        self.wave(search).map(drop)
    }

    fn wave(&self, search: &PoleSearch) -> Result<Wave<'_>, Error> {
        let unit = self.unit();
        let mut wave = Wave {
            pieces: &self.pieces,
            l: search.angular_momentum,
            nu: self.modulation_omega.map(|omega| omega / unit),
            max_omega: search.max_omega.unwrap_or(0.0) / unit,
            max_decay: search.max_decay_rate / unit,
        };
        if self.pieces.is_empty() {
            return Ok(wave);
        }
        let at_most = |name: &'static str, value: f64, limit: f64| {
            let requirement = format!("at most {limit}·c/R, which is {:.4e}", limit * unit);
            if value <= limit {
                Ok(())
            } else {
                Err(InvalidInput::new(name, value * unit, requirement))
            }
        };
        at_most("max_decay_rate", wave.max_decay, MAX_WINDOW)?;
        let paper = search.method == PoleMethod::FiniteDifference;
        let widest = if paper { leapfrog::MAX_OMEGA } else { MAX_WINDOW };
        if let Some(omega) = self.modulation_omega {
            InvalidInput::within("modulation_omega", omega, 1e-3 * unit, MAX_WINDOW * unit)?;
            wave.max_omega = wave.reach();
            if wave.max_omega > MAX_WINDOW || (wave.swing() > 0.0 && !simulation::is_feasible(wave))
            {
                let requirement = format!(
                    "small enough that the poles, here up to about {:.1e} rad/s, can be followed \
                     through one period of the modulation",
                    wave.max_omega * unit
                );
                let name = "max_decay_rate";
                return Err(InvalidInput::new(name, search.max_decay_rate, requirement).into());
            }
        } else if search.max_omega.is_none() {
            let problem = "is needed for a static potential";
            return Err(Error::Inconsistent { name: "max_omega", problem });
        } else {
            at_most("max_omega", wave.max_omega, widest)?;
        }
        if paper {
            let zero = "0 for the finite-difference scheme, which is unstable otherwise";
            InvalidInput::unless(wave.l == 0, "angular_momentum", wave.l as f64, zero)?;
            let [low, high] = wave.range();
            let strongest = if -low > high { low } else { high };
            let weak = "such that |q|·R² is at most 1000 for the finite-difference scheme";
            let value = strongest / self.radius.powi(2);
            InvalidInput::unless(strongest.abs() <= 1e3, "potential", value, weak)?;
        }
        Ok(wave)
    }
}

fn all_meet(roots: &[Root], tolerance: Tolerance) -> bool {
    roots.iter().all(|root| tolerance.is_met(root.error, root.value.norm()))
}

fn by_modulation(wave: Wave, search: &PoleSearch, tolerance: Tolerance) -> Result<Found, Error> {
    if wave.swing() > 0.0 {
        return periodic(wave, search, tolerance);
    }
    let mut found = stationary(Wave { nu: None, ..wave }, search, tolerance)?;
    found.roots.iter_mut().for_each(|root| *root = wave.folded(*root));
    Ok(found)
}

fn stationary(wave: Wave, search: &PoleSearch, tolerance: Tolerance) -> Result<Found, Error> {
    let mut counted = direct::static_poles(wave)?;
    counted.retain(|root| wave.lists(root));
    if search.method == PoleMethod::TimeDomain {
        let needed = Wave { max_omega: wave.max_omega.min(wave.reach()), ..wave };
        let simulated = match simulation::poles(needed, tolerance) {
            Err(_) if search.polish => simulation::Simulated::default(),
            outcome => outcome?,
        };
        let found = checked(wave, simulated.roots, &counted, PoleMethod::TimeDomain);
        // A narrow resonance's decay rate needs digits of its own.
        let sharp = |root: &Root| root.error <= 1e-6 * root.value.im.abs();
        let good = all_meet(&found.roots, tolerance) && found.roots.iter().all(sharp);
        if !search.polish || (found.complete && good) {
            return Ok(found);
        }
    }
    Ok(Found { roots: counted, method: PoleMethod::Direct, complete: true })
}

fn periodic(wave: Wave, search: &PoleSearch, tolerance: Tolerance) -> Result<Found, Error> {
    let direct = search.method == PoleMethod::Direct;
    // The polish gives the last digits for less than a finer mesh does, if it can hold the harmonics.
    let polishable =
        wave.nu.is_some_and(|nu| wave.max_omega < 0.6 * direct::MAX_SIDEBANDS as f64 * nu);
    let rough = match (polishable, direct, search.polish) {
        (true, true, _) => 1e-6,
        (true, _, true) => 1e-10,
        _ => 0.0,
    };
    let simulated = simulation::poles(wave, Tolerance::new(tolerance.get().max(rough))?)?;
    let (mut roots, mut method) = (simulated.roots, PoleMethod::TimeDomain);
    let missed = |root: &Root| wave.lists(root) && !all_meet(&[*root], tolerance);
    if direct || (search.polish && roots.iter().any(missed)) {
        let polished = |(j, root): (usize, &Root)| {
            if !direct && !missed(root) {
                return None;
            }
            direct::polish(wave, &roots, j, simulated.frequencies[j], tolerance)
                .filter(|better| direct || better.error < root.error)
        };
        let polished: Vec<Option<Root>> = roots.par_iter().enumerate().map(polished).collect();
        if roots.is_empty() || polished.iter().any(Option::is_some) {
            method = PoleMethod::Direct;
        }
        roots.iter_mut().zip(polished).for_each(|(root, better)| *root = better.unwrap_or(*root));
    }
    roots.retain(|root| wave.lists(root));
    Ok(Found { roots, method, complete: simulated.settled })
}

fn by_leapfrog(wave: Wave, search: &PoleSearch, tolerance: Tolerance) -> Result<Found, Error> {
    let wanted = wave.max_omega.hypot(wave.max_decay.min(10.0)) / tolerance.get().sqrt();
    let cells = search.cells.unwrap_or((0.2 * wanted).clamp(60.0, 3000.0) as usize);
    let search = search.with_method(PoleMethod::Direct);
    let reference = by_modulation(wave, &search, Tolerance::default())?;
    let roots = leapfrog::poles(wave, cells)?;
    let found = checked(wave, roots, &reference.roots, PoleMethod::FiniteDifference);
    Ok(Found { complete: found.complete && reference.complete, ..found })
}

/// The roots in the window, each with an error that covers its distance from the `reference`.
fn checked(wave: Wave, mut roots: Vec<Root>, reference: &[Root], method: PoleMethod) -> Found {
    roots.retain(|root| wave.lists(root));
    for root in &mut roots {
        let distances = reference.iter().map(|r| wave.distance(root.value, r.value) + r.error);
        root.error = root.error.max(distances.fold(root.value.norm(), f64::min));
    }
    let is_found = |r: &Root| wave.nearest(r.value, &roots) < 0.02 * r.value.norm();
    let complete = roots.len() == reference.len() && reference.iter().all(is_found);
    Found { roots, method, complete }
}
