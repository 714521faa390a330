//! The host and the species.

use ensemble_waves::{MAX_ORDER, Problem, Species};

use crate::input::{Key, Refusal, Section, Type, material};

const BOUNDARIES: &[&str] = &["rigid", "soft", "fluid"];

pub const SPECIES_KEYS: &[Key] = &[
    Key::new("radius", Type::Number, "Metres."),
    Key::new("volume_fraction", Type::Number, "The share of space that these particles fill."),
    Key::new("boundary", Type::Choice(BOUNDARIES), "`rigid` or `soft`, in place of a fluid."),
];

pub fn read(file: &Section) -> Result<Problem, Refusal> {
    let host = file.section("medium")?;
    let medium = material::fluid(&host)?;
    let sections = file.sections("species")?;
    let all: Vec<Species> = sections.iter().map(species).collect::<Result<_, _>>()?;
    let problem = match file.optional("dimension", |dimension| dimension.whole(2..=3))? {
        Some(3) => Problem::spheres(medium, all),
        _ => Problem::circles(medium, all),
    };
    let mut problem = problem.map_err(|invalid| match (invalid.name, sections.as_slice()) {
        ("loss_factor", _) => host.blame(invalid),
        (_, [only]) => only.blame(invalid),
        _ => sections[sections.len() - 1].refuse(invalid.to_string()),
    })?;
    if let Some(separation) = file.optional("separation", |separation| separation.number())? {
        problem = problem.with_separation(separation).map_err(|invalid| file.blame(invalid))?;
    }
    if let Some(order) = file.optional("order", |order| order.whole(0..=MAX_ORDER))? {
        problem = problem.with_order(order).map_err(|invalid| file.blame(invalid))?;
    }
    Ok(problem)
}

fn species(section: &Section) -> Result<Species, Refusal> {
    let (radius, fraction) = (section.number("radius")?, section.number("volume_fraction")?);
    match section.optional("boundary", |boundary| boundary.name(BOUNDARIES))? {
        Some("rigid") => Species::rigid(radius, fraction),
        Some("soft") => Species::soft(radius, fraction),
        _ => Species::fluid(radius, fraction, material::fluid(section)?),
    }
    .map_err(|invalid| section.blame(invalid))
}
