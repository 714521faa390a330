//! The adapters: one module a solver, which turns a problem file into a [`Job`].

mod bem_axisym;
mod cone_sie;
mod conformal_cylinder;
mod ensemble_waves;
mod low_frequency;
mod multilayer_sphere;
mod prony;
mod td_wedge;
mod wedge_sie;
mod wedge_valley;

use crate::input::{Key, Refusal, Section};
use crate::job::Job;

/// Every solver, in the order of `scatter --help`.
#[rustfmt::skip]
pub const ALL: &[&Solver] = &[
    &bem_axisym::SOLVER,
    &cone_sie::SOLVER,
    &conformal_cylinder::SOLVER,
    &ensemble_waves::SOLVER,
    &low_frequency::SOLVER,
    &multilayer_sphere::SOLVER,
    &prony::SOLVER,
    &td_wedge::SOLVER,
    &wedge_sie::SOLVER,
    &wedge_valley::SOLVER,
];

/// What the command line knows of a solver.
pub struct Solver {
    /// The crate's name, which is the value of the key `solver`.
    pub name: &'static str,
    /// One line for `scatter --help`.
    pub summary: &'static str,
    /// The commented problem that `scatter new` prints.
    pub example: &'static str,
    /// The top-level keys other than `solver` and `tolerance`.
    pub keys: &'static [Key],
    /// Reads and checks a problem, doing no heavy work. A key that it does not read is refused.
    pub read: fn(&Section) -> Result<Job, Refusal>,
}

pub fn names() -> impl Iterator<Item = &'static str> {
    ALL.iter().map(|solver| solver.name)
}

pub fn find(name: &str) -> Option<&'static Solver> {
    ALL.iter().copied().find(|solver| solver.name.eq_ignore_ascii_case(name))
}

/// The end of `scatter --help`.
pub fn listing() -> String {
    let lines = ALL.iter().map(|solver| format!("\n  {:<20}{}", solver.name, solver.summary));
    format!("Solvers:{}", lines.collect::<String>())
}
