//! `solver = "conformal-cylinder"`.

mod cylinder;
mod map;
mod scattering;

use super::Solver;
use crate::input::material::FLUID_KEYS;
use crate::input::{Key, Points, Refusal, Section, Type};
use crate::job::Job;

pub const SOLVER: Solver = Solver {
    name: "conformal-cylinder",
    summary: "Cylinders of any cross-section, and their conformal maps",
    example: include_str!("../../../examples/conformal-cylinder.toml"),
    keys: &[
        Key::new("frequency", Type::Sweep, "Hz."),
        Key::new("method", Type::Choice(scattering::METHODS), "The first by default."),
        Key::new("medium", Type::Table(&[FLUID_KEYS]), "The host, without loss."),
        Key::new(
            "cylinder",
            Type::Table(&[FLUID_KEYS, cylinder::KEYS]),
            "The shape and its boundary.",
        ),
        Key::new("source", Type::Table(&[SOURCE_KEYS]), "A plane wave along x by default."),
        Key::new("output", Type::Table(&[OUTPUT_KEYS, Points::<2>::KEYS]), "What to compute."),
    ],
    read,
};

const KINDS: &[&str] =
    &["far-field", "backscatter", "cross-section", "cross-sections", "field", "map"];

const SOURCE_KEYS: &[Key] = &[
    Key::new("kind", Type::Choice(&["plane"]), "The incident wave."),
    Key::new("incidence_deg", Type::Sweep, "The way it travels, from +x towards +y; 0 by default."),
];

const OUTPUT_KEYS: &[Key] = &[
    Key::new("kind", Type::Choice(KINDS), "The table to make."),
    Key::new("theta_deg", Type::Sweep, "From +x towards +y, for `far-field`."),
    Key::new("count", Type::Integer, "The number of coefficients of a `map`."),
    Key::new("side", Type::Choice(map::SIDES), "Of a `map`; the exterior by default."),
    Key::new(
        "center",
        Type::Vector(2),
        "The image of 0 in an interior map; the origin by default.",
    ),
];

fn read(file: &Section) -> Result<Job, Refusal> {
    let (section, output) = (file.section("cylinder")?, file.section("output")?);
    let shape = cylinder::shape(&section)?;
    match output.require("kind")?.name(KINDS)? {
        "map" => {
            // A map needs the shape alone, but may be asked of a whole problem.
            ["frequency", "method", "medium", "source"]
                .into_iter()
                .for_each(|key| file.ignore(key));
            if section.has("boundary") {
                cylinder::boundary(&section)?;
            }
            map::read(shape, &output, file.tolerance()?.unwrap_or_default())
        }
        kind => scattering::read(file, shape, kind),
    }
}
