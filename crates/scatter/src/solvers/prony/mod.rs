//! `prony`: the damped modes of a signal, or the poles of a radial potential.

mod modes;
mod poles;
mod signal;

use prony::Error;

use super::Solver;
use crate::input::{Key, Refusal, Section, Type};
use crate::job::Job;

pub const SOLVER: Solver = Solver {
    name: "prony",
    summary: "Damped modes in a signal; scattering frequencies of a radial potential",
    example: include_str!("../../../examples/prony.toml"),
    keys: KEYS,
    read,
};

const NUMBERS: Type = Type::List(&Type::Number);
const METHODS: &[&str] =
    &["least-squares", "svd-prony", "time-domain", "direct", "finite-difference"];

const KEYS: &[Key] = &[
    Key::new("method", Type::Choice(METHODS), "The first two fit a signal; the rest find poles."),
    Key::new("order", Type::Integer, "For svd-prony: the highest presumed number of roots."),
    Key::new("repetition", Type::Number, "For svd-prony: the agreement at which a root repeats."),
    Key::new("polish", Type::Boolean, "Whether time-domain turns to direct where it falls short."),
    Key::new("cells", Type::Integer, "For finite-difference: the cells across the radius."),
    Key::new("angular_momentum", Type::Sweep, "l, from 0 to 200; by default 0."),
    Key::new("modulation_omega", Type::Number, "Angular frequency of the modulation, in rad/s."),
    Key::new("signal", Type::Table(&[SIGNAL]), "The samples to fit."),
    Key::new("medium", Type::Table(&[MEDIUM]), "The medium in which the potential lies."),
    Key::new("layer", Type::Tables(&[LAYER]), "The potential's layers, from the outside in."),
    Key::new("profile", Type::Table(&[PROFILE]), "A tabulated potential, in place of layers."),
    Key::new("output", Type::Table(&[OUTPUT]), "What to list."),
];

const SIGNAL: &[Key] = &[
    Key::new("file", Type::Text, "A .wav file or a table, relative to the problem file."),
    Key::new("sample_rate", Type::Number, "In Hz; for a table without a time column."),
    Key::new("channel", Type::Integer, "Which channel of a .wav file, counted from 1."),
    Key::new("span", Type::Vector(2), "Fits only [from, to], in seconds after the first sample."),
    Key::new("noise_floor", Type::Number, "The least standard deviation that the noise has."),
];

const MEDIUM: &[Key] = &[Key::new("sound_speed", Type::Number, "In m/s; by default 1.")];

const LAYER: &[Key] = &[
    Key::new("radius", Type::Number, "The outer radius, in m."),
    Key::new(
        "potential",
        Type::Either(&Type::Number, &NUMBERS),
        "q in 1/m², or the coefficients of a polynomial in r, the constant first.",
    ),
    Key::new("modulation", Type::Number, "The amplitude of a sine in time that is added to q."),
    Key::new("modulation_phase_deg", Type::Number, "The phase of that sine at t = 0."),
];

const PROFILE: &[Key] = &[
    Key::new("radius", NUMBERS, "Radii in m, rising from 0."),
    Key::new("potential", NUMBERS, "q in 1/m² at each; it is linear between them."),
];

const OUTPUT: &[Key] = &[
    Key::new("kind", Type::Choice(&["modes", "poles"]), "A signal's modes or a potential's poles."),
    Key::new("band", Type::Vector(2), "Lists only the modes within [low, high] Hz."),
    Key::new("max_omega", Type::Number, "The highest Re ω of a pole, in rad/s."),
    Key::new("max_decay_rate", Type::Number, "The highest −Im ω of a pole, in 1/s."),
];

fn read(file: &Section) -> Result<Job, Refusal> {
    let output = file.section("output")?;
    match output.require("kind")?.name(&["modes", "poles"])? {
        "modes" => modes::read(file, &output),
        _ => poles::read(file, &output),
    }
}

/// The solver's refusal, at its key in the first of `sections` that has one of that name.
fn blame(sections: &[&Section], error: Error) -> Refusal {
    let name = match &error {
        Error::Invalid(invalid) => invalid.name,
        Error::Inconsistent { name, .. } => name,
        _ => "file",
    };
    match (sections.iter().find_map(|section| section.get(name)), error) {
        (Some(value), Error::Invalid(invalid)) => value.blame(invalid),
        (Some(value), error) => value.refuse(error.to_string()),
        (None, error) => Refusal::new(error.to_string()),
    }
}
