//! The medium and the bodies.

use bem_axisym::{Body, Boundary, Error, Problem, Shape};

use super::blame;
use crate::input::data_file::{self, Field};
use crate::input::{Key, Refusal, Section, Type, Value, material};

const SHAPES: &[&str] = &["sphere", "spheroid", "cylinder", "torus", "profile"];
const BOUNDARIES: &[&str] = &["rigid", "soft", "impedance", "fluid"];

pub const KEYS: &[Key] = &[
    Key::new("shape", Type::Choice(SHAPES), "The surface of revolution."),
    Key::new("radius", Type::Number, "Of a sphere or a cylinder, in metres."),
    Key::new("length", Type::Number, "Of a cylinder, in full."),
    Key::new("polar_radius", Type::Number, "A spheroid's semi-axis along z."),
    Key::new("equatorial_radius", Type::Number, "A spheroid's semi-axis across z."),
    Key::new("major_radius", Type::Number, "From the axis to the centre of a torus's tube."),
    Key::new("minor_radius", Type::Number, "Of a torus's tube."),
    Key::new("points", Type::List(&Type::Vector(2)), "A profile's [ρ, z], from axis to axis."),
    Key::new("file", Type::Text, "In place of `points`: a CSV file with the columns rho and z."),
    Key::new("center_z", Type::Number, "Shifts the body along z."),
    Key::new("boundary", Type::Choice(BOUNDARIES), "`fluid` takes the keys of a fluid."),
    Key::new("impedance", Type::Complex, "Pressure over inward velocity, Pa·s/m."),
    Key::new("normal_velocity", Type::Complex, "Pulsation of a rigid body, m/s."),
    Key::new("axial_velocity", Type::Complex, "Oscillation of a rigid body along z, m/s."),
    Key::new("monopole_z", Type::Number, "A self-test: vibrate as a source at this z inside."),
];

const COLUMNS: &[Field] =
    &[Field { names: &["rho", "ρ", "r", "radius"], unit: "m" }, Field { names: &["z"], unit: "m" }];

pub fn read(file: &Section) -> Result<Problem, Refusal> {
    let medium = material::fluid(&file.section("medium")?)?;
    let sections = file.sections("body")?;
    let bodies = sections.iter().map(body).collect::<Result<_, _>>()?;
    Problem::new(medium, bodies).map_err(|error| match error {
        Error::Overlap { second, .. } => {
            sections[second].refuse(error.to_string()).help("move one of them with `center_z`")
        }
        _ => sections[sections.len() - 1].refuse(error.to_string()),
    })
}

fn body(section: &Section) -> Result<Body, Refusal> {
    let blame = |error| blame(section, error);
    let number = |key| section.number(key);
    let shape = match section.require("shape")?.name(SHAPES)? {
        "sphere" => Shape::sphere(number("radius")?),
        "spheroid" => Shape::spheroid(number("polar_radius")?, number("equatorial_radius")?),
        "cylinder" => Shape::cylinder(number("radius")?, number("length")?),
        "torus" => Shape::torus(number("major_radius")?, number("minor_radius")?),
        _ => Ok(profile(section)?),
    };
    let shift = section.optional("center_z", Value::number)?.unwrap_or(0.0);
    let shape = shape.and_then(|shape| shape.shifted(shift)).map_err(blame)?;
    let boundary = match section.require("boundary")?.name(BOUNDARIES)? {
        "rigid" => Boundary::Rigid,
        "soft" => Boundary::Soft,
        "impedance" => Boundary::Impedance(section.require("impedance")?.complex()?),
        _ => Boundary::Fluid(material::fluid(section)?),
    };
    let mut body = Body::new(shape, boundary).map_err(blame)?;
    if let Some(velocity) = section.optional("normal_velocity", Value::complex)? {
        body = body.with_normal_velocity(velocity).map_err(blame)?;
    }
    if let Some(velocity) = section.optional("axial_velocity", Value::complex)? {
        body = body.with_axial_velocity(velocity).map_err(blame)?;
    }
    if let Some(z) = section.optional("monopole_z", Value::number)? {
        body = body.with_monopole(z).map_err(blame)?;
    }
    Ok(body)
}

fn profile(section: &Section) -> Result<Shape, Refusal> {
    let (key, value) = section.one_of(&["points", "file"])?;
    if key == "points" {
        let points = value.each(Value::vector::<2>)?;
        return Shape::profile(&points).map_err(|error| value.refuse(error.to_string()));
    }
    let data = data_file::read_columns(&value, &[COLUMNS])?;
    let points: Vec<_> =
        data.columns[0].iter().zip(&data.columns[1]).map(|(&r, &z)| [r, z]).collect();
    Shape::profile(&points).map_err(|error| match error {
        Error::Profile { point, .. } => {
            data_file::refuse_row(&value, data.lines[point], &error.to_string())
        }
        _ => value.refuse(error.to_string()),
    })
}
