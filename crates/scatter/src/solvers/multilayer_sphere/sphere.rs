//! The medium, the layers and the source.

use multilayer_sphere::{Error, Layer, Problem, Source};

use crate::input::{Key, Refusal, Section, Type, Value, material};

const BOUNDARIES: &[&str] = &["rigid", "soft", "impedance"];
const SOURCES: &[&str] = &["plane", "point"];

pub const LAYER_KEYS: &[Key] = &[
    Key::new("radius", Type::Number, "The outer radius in metres."),
    Key::new("diameter", Type::Number, "In place of `radius`."),
    Key::new("boundary", Type::Choice(BOUNDARIES), "In place of the last layer's material."),
    Key::new("impedance", Type::Complex, "Pressure over inward velocity, Pa·s/m."),
];

pub const SOURCE_KEYS: &[Key] = &[
    Key::new("kind", Type::Choice(SOURCES), "The incident wave."),
    Key::new("direction", Type::Vector(3), "The way a plane wave travels; +z by default."),
    Key::new("position", Type::Vector(3), "Of a point source, in metres."),
    Key::new(
        "pulse",
        Type::Table(&[&[
            Key::new("frequency", Type::Number, "Of the carrier, Hz."),
            Key::new("width", Type::Number, "Standard deviation of the envelope, s."),
        ]]),
        "The signal, for the output `pulse`.",
    ),
];

pub fn read(file: &Section) -> Result<Problem, Refusal> {
    let medium = material::fluid(&file.section("medium")?)?;
    let sections = file.sections("layer")?;
    let layers: Vec<Layer> = sections.iter().map(layer).collect::<Result<_, _>>()?;
    let problem = match Problem::new(medium, layers) {
        Ok(problem) => problem,
        Err(Error::Layer { index, reason, .. }) => {
            return Err(size(&sections[index])?
                .1
                .blame(reason)
                .help("list the layers from the outside in"));
        }
        Err(error @ Error::BuriedLayers { index, .. }) => {
            return Err(sections[index].require("boundary")?.refuse(error.to_string()));
        }
        Err(error) => return Err(sections[0].refuse(error.to_string())),
    };
    let Some(section) = file.optional("source", Value::section)? else { return Ok(problem) };
    let source = match section.optional("kind", |kind| kind.name(SOURCES))? {
        Some("point") => Source::point(section.require("position")?.vector()?),
        _ => {
            Source::plane(section.optional("direction", Value::vector)?.unwrap_or([0.0, 0.0, 1.0]))
        }
    };
    source.map_err(Error::from).and_then(|source| problem.with_source(source)).map_err(|error| {
        match error {
            Error::Invalid(invalid) => section.blame(invalid),
            other => section.refuse(other.to_string()),
        }
    })
}

/// The radii of the layers, from the outside in.
pub fn radii(file: &Section) -> Result<Vec<f64>, Refusal> {
    file.sections("layer")?.iter().map(|section| Ok(size(section)?.0)).collect()
}

/// The outer radius, and the value that gives it.
fn size<'a>(section: &Section<'a>) -> Result<(f64, Value<'a>), Refusal> {
    let (key, value) = section.one_of(&["radius", "diameter"])?;
    Ok((value.positive()? * if key == "radius" { 1.0 } else { 0.5 }, value))
}

fn layer(section: &Section) -> Result<Layer, Refusal> {
    let (radius, given) = size(section)?;
    match section.optional("boundary", |boundary| boundary.name(BOUNDARIES))? {
        Some("rigid") => Layer::rigid(radius),
        Some("soft") => Layer::soft(radius),
        Some(_) => Layer::impedance(radius, section.require("impedance")?.complex()?),
        None if material::is_solid(section)? => Layer::solid(radius, material::solid(section)?),
        None => Layer::fluid(radius, material::fluid(section)?),
    }
    .map_err(|invalid| {
        if invalid.name == "radius" { given.blame(invalid) } else { section.blame(invalid) }
    })
}
