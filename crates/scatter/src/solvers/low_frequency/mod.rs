//! `solver = "low-frequency"`.

mod body;
mod constants;
mod series;

use low_frequency::{Error, Problem, Shape, Solution, Tolerance};

use super::Solver;
use crate::failure::Failure;
use crate::input::material::FLUID_KEYS;
use crate::input::{Key, Points, Refusal, Section, Type, Value};
use crate::job::Job;
use crate::sink::{Rows, Sink};

pub const SOLVER: Solver = Solver {
    name: "low-frequency",
    summary: "The Rayleigh series of a smooth body, to any order",
    example: include_str!("../../../examples/low-frequency.toml"),
    keys: &[
        Key::new("order", Type::Integer, "The highest power of ik, up to 40."),
        Key::new("frequency", Type::Sweep, "Hz, for the sums."),
        Key::new("medium", Type::Table(&[FLUID_KEYS]), "For the sums, and for an impedance."),
        Key::new("body", Type::Table(&[body::KEYS]), "The shape and its boundary."),
        Key::new("source", Type::Table(&[SOURCE_KEYS]), "A plane wave along z by default."),
        Key::new("output", Type::Table(&[OUTPUT_KEYS, Points::<3>::KEYS]), "What to compute."),
    ],
    read,
};

const KINDS: &[&str] = &[
    "field-coefficients",
    "far-field-coefficients",
    "field",
    "far-field",
    "backscatter",
    "multipole-weights",
    "convergence-radius",
    "statics",
];

const SOURCE_KEYS: &[Key] = &[
    Key::new("kind", Type::Choice(&["plane"]), "The incident wave."),
    Key::new("direction", Type::Vector(3), "The way it travels; +z by default."),
];

const OUTPUT_KEYS: &[Key] = &[
    Key::new("kind", Type::Choice(KINDS), "The table to make."),
    Key::new("theta_deg", Type::Sweep, "From +z."),
    Key::new("phi_deg", Type::Sweep, "From +x towards +y; 0 by default."),
    Key::new("degree", Type::Integer, "The highest l of `multipole-weights`; by default `order`."),
];

/// What every kind of output but `statics` starts from.
struct Request<'a> {
    file: &'a Section<'a>,
    output: Section<'a>,
    body: Shape,
    problem: Problem,
    order: usize,
    direction: [f64; 3],
    tolerance: Tolerance,
}

fn read(file: &Section) -> Result<Job, Refusal> {
    let (section, output) = (file.section("body")?, file.section("output")?);
    let (body, tolerance) = (body::shape(&section)?, file.tolerance()?.unwrap_or_default());
    let kind = output.require("kind")?.name(KINDS)?;
    // The coefficients do not depend on these, so one file serves every kind of output.
    file.optional("frequency", Value::positive_sweep)?;
    file.optional("medium", |medium| body::medium(&medium.section()?))?;
    if kind == "statics" {
        ["order", "source"].into_iter().for_each(|key| file.ignore(key));
        if section.has("boundary") {
            body::boundary(file, &section)?;
        }
        return Ok(constants::statics(body, tolerance));
    }
    let order = file.require("order")?.whole(0..=40)?;
    let mut problem = Problem::new(body.clone(), body::boundary(file, &section)?, order)
        .map_err(|invalid| section.blame(invalid))?;
    let mut direction = [0.0, 0.0, 1.0];
    if let Some(source) = file.optional("source", Value::section)? {
        source.optional("kind", |kind| kind.name(&["plane"]))?;
        direction = source.optional("direction", Value::vector)?.unwrap_or(direction);
        problem = problem.with_direction(direction).map_err(|invalid| source.blame(invalid))?;
    }
    let request = Request { file, output, body, problem, order, direction, tolerance };
    match kind {
        "multipole-weights" => constants::multipole_weights(request),
        "convergence-radius" => constants::convergence_radius(request),
        _ => series::read(request, kind),
    }
}

fn solve(problem: &Problem, tolerance: Tolerance, sink: &mut Sink) -> Result<Solution, Failure> {
    let solution = problem.solve(tolerance).map_err(failed)?;
    let mut rows = Rows::default();
    rows.remarks.tolerance(solution.met_tolerance(), || "by the coefficients".into());
    sink.remark(rows.remarks);
    Ok(solution)
}

fn failed(error: Error) -> Failure {
    match error {
        Error::Invalid(_) | Error::PointInside { .. } => Refusal::new(error.to_string()).into(),
        _ => Failure::failed(error),
    }
}
