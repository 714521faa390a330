//! `solver = "cone-sie"`.

mod map;
mod outputs;

use cone_sie::{Boundary, Cone, Error, Method, Problem, Source};

use super::Solver;
use crate::input::material::{self, FLUID_KEYS};
use crate::input::{Key, Refusal, Section, Type};
use crate::job::Job;

pub const SOLVER: Solver = Solver {
    name: "cone-sie",
    summary: "A ring or point source near a fluid, rigid or soft cone",
    example: include_str!("../../../examples/cone-sie.toml"),
    keys: &[
        Key::new("frequency", Type::Sweep, "Hz; not for `tip-exponents`."),
        Key::new("method", Type::Choice(METHODS), "Picked from the input by default."),
        Key::new("medium", Type::Table(&[FLUID_KEYS]), "The fluid round the cone."),
        Key::new("cone", Type::Table(&[FLUID_KEYS, CONE_KEYS]), "Its axis lies along −z."),
        Key::new("source", Type::Table(&[SOURCE_KEYS]), "Outside the cone, or in a fluid one."),
        Key::new("output", Type::Table(&[OUTPUT_KEYS]), "What to compute."),
    ],
    read,
};

const METHODS: &[&str] = &["auto", "kontorovich-lebedev", "series", "grid"];
const BOUNDARIES: &[&str] = &["fluid", "rigid", "soft"];
const SOURCES: &[&str] = &["ring", "point"];
const KINDS: &[&str] = &["field", "far-field", "tip-exponents"];

const CONE_KEYS: &[Key] = &[
    Key::new("half_angle_deg", Type::Number, "Between 0 and 180; 90 is a plane."),
    Key::new("boundary", Type::Choice(BOUNDARIES), "A fluid cone also has the keys of a fluid."),
];

const SOURCE_KEYS: &[Key] = &[
    Key::new("kind", Type::Choice(SOURCES), "A ring round the axis, or a point on it."),
    Key::new("r", Type::Number, "The ring's distance from the tip, m."),
    Key::new("theta_deg", Type::Number, "The ring's angle from +z."),
    Key::new("position", Type::Vector(3), "[0, 0, z] of a point, m."),
];

const OUTPUT_KEYS: &[Key] = &[
    Key::new("kind", Type::Choice(KINDS), "The table to make."),
    Key::new("r", Type::Sweep, "Distances from the tip in m, for `field`."),
    Key::new("theta_deg", Type::Sweep, "From +z, for `field` and `far-field`."),
    Key::new("count", Type::Integer, "Exponents of each order, for `tip-exponents`."),
    Key::new("azimuthal_order", Type::Sweep, "m, for `tip-exponents`; 0 by default."),
];

fn read(file: &Section) -> Result<Job, Refusal> {
    let (cone, output) = (cone(file)?, file.section("output")?);
    let tolerance = file.tolerance()?.unwrap_or_default();
    match output.require("kind")?.name(KINDS)? {
        "field" => outputs::field(file, problem(file, cone)?, cone.surface_angle(), tolerance),
        "far-field" => outputs::far_field(file, problem(file, cone)?, tolerance),
        _ => {
            file.ignore("frequency");
            file.ignore("source");
            outputs::tip_exponents(&output, cone, tolerance)
        }
    }
}

fn cone(file: &Section) -> Result<Cone, Refusal> {
    let (medium, section) = (material::fluid(&file.section("medium")?)?, file.section("cone")?);
    let boundary = match section.require("boundary")?.name(BOUNDARIES)? {
        "rigid" => Boundary::Rigid,
        "soft" => Boundary::Soft,
        _ => Boundary::Fluid(material::fluid(&section)?),
    };
    let angle = section.require("half_angle_deg")?;
    Cone::new(medium, angle.number()?.to_radians(), boundary).map_err(|invalid| {
        match invalid.name {
            "half_angle" => angle.must_be("between 0 and 180, and 0.0001 or more from both"),
            _ => section.blame(invalid),
        }
    })
}

fn problem(file: &Section, cone: Cone) -> Result<Problem, Refusal> {
    let section = file.section("source")?;
    let (place, source) = if section.require("kind")?.name(SOURCES)? == "ring" {
        let angle = section.require("theta_deg")?;
        let theta = angle.number()?;
        if !(0.0..=180.0).contains(&theta) {
            return Err(angle.must_be("between 0 and 180"));
        }
        (angle, Source::ring(section.number("r")?, theta.to_radians()))
    } else {
        let position = section.require("position")?;
        let [0.0, 0.0, z] = position.vector::<3>()? else {
            return Err(position.must_be("on the axis, as [0, 0, z]"));
        };
        (position, Source::point(z))
    };
    let source = source.map_err(|invalid| section.blame(invalid))?;
    let method = match file.optional("method", |value| value.name(METHODS))? {
        Some("kontorovich-lebedev") => Method::KontorovichLebedev,
        Some("series") => Method::Series,
        Some("grid") => Method::Grid,
        _ => Method::Automatic,
    };
    let problem = Problem::new(cone, source).map_err(|error| place.refuse(error.to_string()))?;
    Ok(problem.with_method(method))
}

/// Shows a refusal of the receivers, the frequency or the method at the key that can cure it.
fn blame(file: &Section, output: &Section, error: Error) -> Refusal {
    let key = match &error {
        Error::Invalid(invalid) if invalid.name == "frequency" => file.get("frequency"),
        Error::Invalid(invalid) if invalid.name == "the number of angles" => {
            output.get("theta_deg")
        }
        Error::Invalid(_) | Error::AtSource => output.get("r").or(file.get("frequency")),
        Error::NoFarField => output.get("kind"),
        _ => file.get("method"),
    };
    key.map_or_else(|| output.refuse(error.to_string()), |key| key.refuse(error.to_string()))
}
