//! The cross-section and its boundary.

use conformal_cylinder::{Boundary, Error, InvalidInput, Shape};

use crate::input::data_file::{Field, read_columns};
use crate::input::{Key, Refusal, Section, Type, Value, material};

const SHAPES: &[&str] = &["circle", "ellipse", "laurent", "polar", "polygon", "outline"];
const BOUNDARIES: &[&str] = &["soft", "rigid", "impedance", "fluid"];
const COORDINATES: &[Field] =
    &[Field { names: &["x"], unit: "m" }, Field { names: &["y"], unit: "m" }];

pub const KEYS: &[Key] = &[
    Key::new("shape", Type::Choice(SHAPES), "Of the cross-section."),
    Key::new("radius", Type::Number, "Of a circle, or the mean of a polar series; metres."),
    Key::new("semi_axes", Type::Vector(2), "An ellipse's, along x and y."),
    Key::new("coefficients", Type::List(&Type::Complex), "g₋₁, g₀, g₁, … of a Laurent series."),
    Key::new("cos", Type::List(&Type::Number), "Of a polar series, from n = 1."),
    Key::new("sin", Type::List(&Type::Number), "Of a polar series, from n = 1."),
    Key::new("vertices", Type::List(&Type::Vector(2)), "A polygon's, in either sense."),
    Key::new("file", Type::Text, "A table of x and y along a smooth outline."),
    Key::new("boundary", Type::Choice(BOUNDARIES), "What the cylinder is."),
    Key::new("impedance", Type::Complex, "Pressure over inward velocity, Pa·s/m."),
];

pub fn shape(section: &Section) -> Result<Shape, Refusal> {
    let series = |key| {
        Ok::<_, Refusal>(
            section.optional(key, |list| list.each(Value::number))?.unwrap_or_default(),
        )
    };
    let kind = section.require("shape")?.name(SHAPES)?;
    let key = match kind {
        "circle" | "polar" => "radius",
        "ellipse" => "semi_axes",
        "laurent" => "coefficients",
        "polygon" => "vertices",
        _ => "file",
    };
    let value = section.require(key)?;
    let shape = match kind {
        "circle" => Shape::ellipse([value.positive()?; 2]),
        "ellipse" => Shape::ellipse(value.vector()?),
        "laurent" => Shape::laurent(&value.each(Value::complex)?),
        "polar" => Shape::polar(value.number()?, &series("cos")?, &series("sin")?),
        "polygon" => Shape::polygon(&value.each(Value::vector)?),
        _ => {
            let columns = read_columns(&value, &[COORDINATES])?.columns;
            Shape::outline(
                &columns[0].iter().zip(&columns[1]).map(|(&x, &y)| [x, y]).collect::<Vec<_>>(),
            )
        }
    };
    shape.map_err(|error| match (error, kind) {
        (Error::Invalid(invalid), "circle") => {
            value.blame(InvalidInput::new(key, invalid.value, invalid.requirement))
        }
        (Error::Invalid(invalid), _) => value.blame(invalid),
        (error, "laurent") => value
            .refuse(format!("the map is not one to one: {error}"))
            .help("make the later `coefficients` smaller"),
        (error, "outline") => value
            .refuse(error.to_string())
            .help("list the points in order; for sharp corners use `shape = \"polygon\"`"),
        (error, _) => value.refuse(error.to_string()),
    })
}

pub fn boundary(section: &Section) -> Result<Boundary, Refusal> {
    Ok(match section.require("boundary")?.name(BOUNDARIES)? {
        "soft" => Boundary::Soft,
        "rigid" => Boundary::Rigid,
        "impedance" => Boundary::Impedance(section.require("impedance")?.complex()?),
        _ => Boundary::Fluid(material::fluid(section)?),
    })
}
