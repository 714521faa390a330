//! `solver = "bem-axisym"`.

mod bodies;
mod items;
mod run;

use bem_axisym::{Error, Method, Source};

use super::Solver;
use crate::input::material::FLUID_KEYS;
use crate::input::{Key, Points, Refusal, Section, Type, Value};
use crate::job::{Column, Job};
use items::Items;
use run::Run;

pub const SOLVER: Solver = Solver {
    name: "bem-axisym",
    summary: "Bodies of revolution, by boundary elements or multipoles",
    example: include_str!("../../../examples/bem-axisym.toml"),
    keys: &[
        Key::new("frequency", Type::Sweep, "Hz."),
        Key::new("method", Type::Choice(METHODS), "`bem` by default; the others are for spheres."),
        Key::new("medium", Type::Table(&[FLUID_KEYS]), "The fluid round the bodies."),
        Key::new("body", Type::Tables(&[FLUID_KEYS, bodies::KEYS]), "On the axis z."),
        Key::new("source", Type::Table(&[SOURCE_KEYS]), "Absent for pure radiation."),
        Key::new("output", Type::Table(&[items::KEYS, Points::<3>::KEYS]), "What to compute."),
    ],
    read,
};

const METHODS: &[&str] = &["bem", "multipole", "least-squares"];
const SOURCES: &[&str] = &["plane", "point"];

const SOURCE_KEYS: &[Key] = &[
    Key::new("kind", Type::Choice(SOURCES), "The incident wave."),
    Key::new("incidence_deg", Type::Sweep, "The way a plane wave travels, from +z towards +x."),
    Key::new("position", Type::Vector(3), "Of a point source, in metres."),
];

fn read(file: &Section) -> Result<Job, Refusal> {
    let mut problem = bodies::read(file)?;
    if let Some(value) = file.get("method") {
        let method = match value.name(METHODS)? {
            "multipole" => Method::Multipole,
            "least-squares" => Method::LeastSquares,
            _ => Method::Bem,
        };
        problem = problem.with_method(method).map_err(|error| value.refuse(error.to_string()))?;
    }
    let (mut angles, mut position, mut source) = (None, None, Source::NONE);
    match file.optional("source", Value::section)? {
        Some(section) if section.optional("kind", |kind| kind.name(SOURCES))? == Some("point") => {
            let point = section.require("position")?.vector()?;
            source = Source::point(point).map_err(|error| blame(&section, error))?;
            position = Some(point);
        }
        Some(section) => {
            let sweep = section.optional("incidence_deg", |a| a.sweep_within(-360.0..=360.0))?;
            angles = Some(sweep.unwrap_or(0.0.into()));
        }
        None if problem.bodies().iter().any(|body| body.vibrates()) => {}
        None => {
            let refusal = file.refuse("there is no `source`, and no body vibrates");
            return Err(refusal.help("add a [source], or give a rigid body a `normal_velocity`"));
        }
    }
    let (output, frequency) = (file.section("output")?, file.require("frequency")?);
    let run = Run {
        items: Items::read(&output, &problem, position)?,
        frequencies: frequency.positive_sweep()?,
        tolerance: file.tolerance()?.unwrap_or_default(),
        problem,
        angles,
        source,
    };
    for bound in run.frequencies.bounds() {
        let Err(error) = run.memory(bound) else { continue };
        let value = match error {
            Error::SourceInside { .. } => file.section("source")?.require("position")?,
            Error::NoPlaneWave | Error::LossyMedium => output.require("kind")?,
            _ => file.require("frequency")?,
        };
        return Err(value.refuse(error.to_string()));
    }
    let mut columns = vec![Column::input("frequency", "Hz")];
    columns.extend(run.angles.as_ref().map(|_| Column::input("incidence_deg", "°")));
    columns.extend(run.items.columns());
    let plot = run.items.plot(&run.problem);
    let counts = [run.frequencies.len(), run.source_count(), run.items.len()];
    Ok(Job::new(columns, &counts, move |sink| run.write(sink)).with_plot(plot))
}

/// The solver's refusal, at its key if it names one.
fn blame(section: &Section, error: Error) -> Refusal {
    match error {
        Error::Invalid(invalid) => section.blame(invalid),
        other => section.refuse(other.to_string()),
    }
}
