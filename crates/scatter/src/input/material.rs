//! Fluids and solids, by their numbers or by name.

use quadrature::media::{Fluid, Solid};

use super::{Key, Refusal, Section, Type, sea_water};

const MATERIAL: Key =
    Key::new("material", Type::Choice(&NAMES), "A number beside it overrides that one value.");
const DENSITY: Key = Key::new("density", Type::Number, "kg/m³.");
const LOSS_FACTOR: Key =
    Key::new("loss_factor", Type::Number, "η: each modulus is multiplied by 1 − iη.");

/// The keys that [`fluid`] reads.
pub const FLUID_KEYS: &[Key] = &[
    MATERIAL,
    DENSITY,
    Key::new("sound_speed", Type::Number, "m/s."),
    LOSS_FACTOR,
    Key::new("temperature_celsius", Type::Number, "Of sea-water, in situ."),
    Key::new("salinity", Type::Number, "Of sea-water, on the practical scale."),
    Key::new(
        "pressure_dbar",
        Type::Number,
        "Of sea-water; 0 at the surface, and about the depth in metres.",
    ),
];

/// The keys that [`solid`] reads.
pub const SOLID_KEYS: &[Key] = &[
    MATERIAL,
    DENSITY,
    Key::new("p_speed", Type::Number, "Speed of compressional waves, m/s."),
    Key::new("s_speed", Type::Number, "Speed of shear waves, m/s."),
    Key::new("youngs_modulus", Type::Number, "Pa; with `poisson_ratio`, in place of the speeds."),
    Key::new("poisson_ratio", Type::Number, "Above −1 and below 0.5."),
    LOSS_FACTOR,
];

const SPEEDS: [&str; 2] = ["p_speed", "s_speed"];
const MODULI: [&str; 2] = ["youngs_modulus", "poisson_ratio"];

#[derive(Clone, Copy)]
enum Properties {
    /// Density and sound speed.
    Fluid(f64, f64),
    /// Density, P speed and S speed.
    Speeds(f64, f64, f64),
    /// Density, Young's modulus and Poisson's ratio.
    Moduli(f64, f64, f64),
    SeaWater,
}

const BENCHMARKS: &str = "the benchmarks of Venås and Jenserud (2019)";

/// Name, properties and source.
const MATERIALS: [(&str, Properties, &str); 7] = [
    (
        "tungsten-carbide",
        Properties::Speeds(14900.0, 6853.0, 4171.0),
        "MacLennan and Dunn (1984); 6% cobalt",
    ),
    ("copper", Properties::Speeds(8947.0, 4760.0, 2288.5), "Foote (1982); electrolytic"),
    (
        "aluminium",
        Properties::Speeds(2700.0, 6420.0, 3040.0),
        "CRC Handbook of Chemistry and Physics; rolled",
    ),
    ("steel", Properties::Moduli(7850.0, 210e9, 0.3), BENCHMARKS),
    ("water", Properties::Fluid(1000.0, 1500.0), BENCHMARKS),
    ("air", Properties::Fluid(1.2, 340.0), BENCHMARKS),
    ("sea-water", Properties::SeaWater, "TEOS-10 (IOC, SCOR and IAPSO 2010), in its 75-term form"),
];

const NAMES: [&str; MATERIALS.len()] = {
    let mut names = [""; MATERIALS.len()];
    let mut index = 0;
    while index < names.len() {
        names[index] = MATERIALS[index].0;
        index += 1;
    }
    names
};

/// The text of `scatter materials`.
pub fn listing() -> String {
    let entry = |(name, properties, source): (&str, Properties, &str)| {
        let values = match properties {
            Properties::Fluid(density, speed) => {
                format!("density = {density}, sound_speed = {speed}")
            }
            Properties::Speeds(density, p, s) => {
                format!("density = {density}, p_speed = {p}, s_speed = {s}")
            }
            Properties::Moduli(density, modulus, ratio) => {
                format!(
                    "density = {density}, youngs_modulus = {modulus:e}, poisson_ratio = {ratio}"
                )
            }
            Properties::SeaWater => "from temperature_celsius, salinity and pressure_dbar".into(),
        };
        format!("{name:<18}{values}\n{:<18}source: {source}\n", "")
    };
    MATERIALS.map(entry).concat()
}

fn named(section: &Section) -> Result<Option<Properties>, Refusal> {
    let options = MATERIALS.map(|(name, properties, _)| (name, properties));
    section.optional("material", |value| value.choice(&options))
}

/// Where either will do, whether `section` describes a solid and not a fluid.
pub fn is_solid(section: &Section) -> Result<bool, Refusal> {
    let solid_key = SPEEDS.into_iter().chain(MODULI).find(|key| section.has(key));
    match (named(section)?, solid_key, section.has("sound_speed")) {
        (Some(properties), ..) => Ok(matches!(properties, Properties::Speeds(..) | Properties::Moduli(..))),
        (None, Some(key), true) => Err(section
            .require("sound_speed")?
            .refuse(format!("`sound_speed` belongs to a fluid, but `{key}` to a solid"))
            .help("a solid's compressional speed is `p_speed`")),
        (None, None, false) => Err(section.refuse(format!("{} has no material", section.title())).help(
            "add `material`, or `density` with `sound_speed` (a fluid) or with `p_speed` and `s_speed` (a solid)",
        )),
        (None, key, _) => Ok(key.is_some()),
    }
}

pub fn fluid(section: &Section) -> Result<Fluid, Refusal> {
    let defaults = match named(section)? {
        None => None,
        Some(Properties::Fluid(density, speed)) => Some([density, speed]),
        Some(Properties::SeaWater) => Some(sea_water::read(section)?),
        Some(_) => return Err(section.require("material")?.must_be("a fluid")),
    };
    let number = |key, default| number_or(section, key, default);
    let density = number("density", defaults.map(|values| values[0]))?;
    let speed = number("sound_speed", defaults.map(|values| values[1]))?;
    let loss_factor = number("loss_factor", Some(0.0))?;
    Fluid::new(density, speed)
        .and_then(|fluid| fluid.with_loss_factor(loss_factor))
        .map_err(|invalid| section.blame(invalid))
}

pub fn solid(section: &Section) -> Result<Solid, Refusal> {
    solid_from(section, |key| section.optional(key, |value| value.number()))
}

/// A solid whose numbers come from `given`, which may pick them out of sweeps.
pub fn solid_from(
    section: &Section,
    given: impl Fn(&'static str) -> Result<Option<f64>, Refusal>,
) -> Result<Solid, Refusal> {
    let blame = |invalid| section.blame(invalid);
    let properties = named(section)?;
    let find = |keys: [&'static str; 2]| keys.into_iter().find(|key| section.has(key));
    let by_moduli = match (find(SPEEDS), find(MODULI)) {
        (Some(speed), Some(modulus)) => {
            return Err(section
                .require(modulus)?
                .refuse(format!("`{speed}` and `{modulus}` are both given"))
                .help("give `p_speed` and `s_speed`, or `youngs_modulus` and `poisson_ratio`"));
        }
        (None, None) => matches!(properties, Some(Properties::Moduli(..))),
        (_, modulus) => modulus.is_some(),
    };
    // The named material's numbers, in the pair of constants that the file uses.
    let defaults = match (properties, by_moduli) {
        (None, _) => None,
        (Some(Properties::Speeds(density, a, b)), false)
        | (Some(Properties::Moduli(density, a, b)), true) => Some([density, a, b]),
        (Some(Properties::Speeds(density, p, s)), true) => {
            let ratio = (p * p - 2.0 * s * s) / (2.0 * (p * p - s * s));
            Some([density, 2.0 * density * s * s * (1.0 + ratio), ratio])
        }
        (Some(Properties::Moduli(density, modulus, ratio)), false) => {
            let solid = Solid::from_moduli(density, modulus, ratio).map_err(blame)?;
            Some([density, solid.p_speed(), solid.s_speed()])
        }
        (Some(_), _) => return Err(section.require("material")?.must_be("a solid")),
    };
    let number = |key, index: usize| match given(key)?.or(defaults.map(|values| values[index])) {
        Some(number) => Ok(number),
        None => section.number(key),
    };
    let [first, second] = if by_moduli { MODULI } else { SPEEDS };
    let (density, first, second) = (number("density", 0)?, number(first, 1)?, number(second, 2)?);
    let make = if by_moduli { Solid::from_moduli } else { Solid::new };
    let loss_factor = given("loss_factor")?.unwrap_or(0.0);
    make(density, first, second)
        .and_then(|solid| solid.with_loss_factor(loss_factor))
        .map_err(blame)
}

fn number_or(section: &Section, key: &str, default: Option<f64>) -> Result<f64, Refusal> {
    match default {
        Some(default) if !section.has(key) => Ok(default),
        _ => section.number(key),
    }
}
