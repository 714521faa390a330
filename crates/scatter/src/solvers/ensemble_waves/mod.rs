//! `solver = "ensemble-waves"`.

mod half_space;
mod mixture;
mod wavenumbers;

use ensemble_waves::{InvalidInput, Method, Problem, Tolerance};

use super::Solver;
use crate::input::material::FLUID_KEYS;
use crate::input::{Key, Refusal, Section, Sweep, Type};
use crate::job::Job;

pub const SOLVER: Solver = Solver {
    name: "ensemble-waves",
    summary: "Effective waves in random particulate media, and their reflection",
    example: include_str!("../../../examples/ensemble-waves.toml"),
    keys: &[
        Key::new("frequency", Type::Sweep, "Hz."),
        Key::new("dimension", Type::Integer, "2 for circles (the default), 3 for spheres."),
        Key::new("separation", Type::Number, "Least distance of centres over their mean radius."),
        Key::new("order", Type::Integer, "Cuts off each particle's coefficients."),
        Key::new("method", Type::Choice(METHODS), "`matching` by default."),
        Key::new("medium", Type::Table(&[FLUID_KEYS]), "The lossless host."),
        Key::new(
            "species",
            Type::Tables(&[FLUID_KEYS, mixture::SPECIES_KEYS]),
            "One table for each kind of particle.",
        ),
        Key::new("source", Type::Table(&[half_space::SOURCE_KEYS]), "The incident wave."),
        Key::new("output", Type::Table(&[OUTPUT_KEYS]), "What to compute."),
    ],
    read,
};

const METHODS: &[&str] = &["matching", "discrete", "one-wave", "low-volume-fraction"];
const KINDS: &[&str] = &["wavenumbers", "reflection", "field"];

const OUTPUT_KEYS: &[Key] = &[
    Key::new("kind", Type::Choice(KINDS), "The table to make."),
    Key::new("max_attenuation", Type::Number, "Np/m: `wavenumbers` lists every root below it."),
    Key::new("depth", Type::Sweep, "Metres, for `field`."),
    Key::new("harmonics", Type::Sweep, "The orders n, for `field`; 0 by default."),
];

const BACKWARD: &str = "the least attenuated wave travels backwards (Re K < 0): hole correction is \
    unphysical here, and |R| may exceed 1; lower `volume_fraction` or `separation`";

/// What every kind of output starts from.
struct Request<'a> {
    file: &'a Section<'a>,
    output: Section<'a>,
    problem: Problem,
    method: Method,
    frequencies: Sweep,
    tolerance: Tolerance,
}

fn read(file: &Section) -> Result<Job, Refusal> {
    let method = match file.optional("method", |method| method.name(METHODS))? {
        None | Some("matching") => Method::Matching,
        Some("discrete") => Method::Discrete,
        Some("one-wave") => Method::OneWave,
        Some(_) => Method::LowVolumeFraction,
    };
    let request = Request {
        file,
        problem: mixture::read(file)?.with_method(method),
        output: file.section("output")?,
        method,
        frequencies: file.require("frequency")?.positive_sweep()?,
        tolerance: file.tolerance()?.unwrap_or_default(),
    };
    request.check(Problem::check_coefficients)?;
    match request.output.require("kind")?.name(KINDS)? {
        "wavenumbers" => wavenumbers::read(request),
        "reflection" => half_space::reflection(request),
        _ => half_space::field(request),
    }
}

impl Request<'_> {
    /// Holds the least and the greatest frequency to `check`.
    fn check(
        &self,
        check: impl Fn(&Problem, f64) -> Result<(), InvalidInput>,
    ) -> Result<(), Refusal> {
        self.frequencies.bounds().into_iter().try_for_each(|frequency| {
            check(&self.problem, frequency).map_err(|invalid| match self.output.has(invalid.name) {
                true => self.output.blame(invalid),
                false => self.file.blame(invalid),
            })
        })
    }
}
