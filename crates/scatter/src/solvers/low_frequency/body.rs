//! The body and the medium.

use low_frequency::{Boundary, InvalidInput, Shape};
use quadrature::media::Fluid;

use crate::input::{Key, Refusal, Section, Type, Value, material};

const SHAPES: &[&str] = &["sphere", "spheroid", "ellipsoid", "star"];
const BOUNDARIES: &[&str] = &["soft", "rigid", "impedance", "robin"];

pub const KEYS: &[Key] = &[
    Key::new("shape", Type::Choice(SHAPES), "Centred on the origin."),
    Key::new("radius", Type::Number, "Of a sphere, or the mean of a star; metres."),
    Key::new("polar_radius", Type::Number, "A spheroid's semi-axis along z."),
    Key::new("equatorial_radius", Type::Number, "A spheroid's other semi-axes."),
    Key::new("semi_axes", Type::Vector(3), "An ellipsoid's, along x, y and z."),
    Key::new(
        "harmonics",
        Type::List(&Type::Vector(3)),
        "[l, m, size] of a star's Schmidt harmonics.",
    ),
    Key::new("boundary", Type::Choice(BOUNDARIES), "The condition on the surface."),
    Key::new("impedance", Type::Number, "Pa·s/m, real and the same at all frequencies."),
    Key::new("robin_coefficient", Type::Number, "h in ∂u = h·u, 1/m."),
];

pub fn shape(section: &Section) -> Result<Shape, Refusal> {
    let length = |key| section.require(key)?.positive();
    let at = |key| {
        move |invalid: InvalidInput| {
            let invalid = InvalidInput::new(key, invalid.value, invalid.requirement);
            section.blame(invalid)
        }
    };
    match section.require("shape")?.name(SHAPES)? {
        "sphere" => Shape::ellipsoid([length("radius")?; 3]).map_err(at("radius")),
        "spheroid" => {
            let (polar, equatorial) = (length("polar_radius")?, length("equatorial_radius")?);
            Shape::ellipsoid([equatorial, equatorial, polar]).map_err(|invalid| {
                at(if invalid.value == polar { "polar_radius" } else { "equatorial_radius" })(
                    invalid,
                )
            })
        }
        "ellipsoid" => {
            Shape::ellipsoid(section.require("semi_axes")?.vector()?).map_err(at("semi_axes"))
        }
        _ => {
            let harmonics = section.require("harmonics")?.each(harmonic)?;
            Shape::star(length("radius")?, &harmonics).map_err(|invalid| section.blame(invalid))
        }
    }
}

fn harmonic(entry: &Value) -> Result<(usize, i32, f64), Refusal> {
    let [l, m, size] = entry.vector()?;
    if l.fract() != 0.0 || m.fract() != 0.0 || m.abs() > l {
        return Err(entry.must_be("[l, m, size], with whole numbers −l ≤ m ≤ l"));
    }
    Ok((l as usize, m as i32, size))
}

pub fn boundary(file: &Section, section: &Section) -> Result<Boundary, Refusal> {
    match section.require("boundary")?.name(BOUNDARIES)? {
        "soft" => Ok(Boundary::Soft),
        "rigid" => Ok(Boundary::Rigid),
        "robin" => Ok(Boundary::Robin(section.number("robin_coefficient")?)),
        _ => {
            let (fluid, impedance) =
                (medium(&file.section("medium")?)?, section.require("impedance")?);
            let own = fluid.density() * fluid.sound_speed();
            let admittance = own / impedance.positive()?;
            if admittance > 1e3 {
                let refusal = impedance
                    .must_be(&format!("at least {:e}, a thousandth of the medium's", 1e-3 * own));
                return Err(refusal.help("for less, use `boundary = \"soft\"`"));
            }
            Ok(Boundary::Admittance(admittance))
        }
    }
}

pub fn medium(section: &Section) -> Result<Fluid, Refusal> {
    let fluid = material::fluid(section)?;
    if fluid.loss_factor() > 0.0 {
        return Err(section
            .require("loss_factor")?
            .must_be("0, since this series is for a lossless medium"));
    }
    Ok(fluid)
}
