//! `solver = "wedge-sie"`.

mod scattering;
mod wedges;

use wedge_sie::{MAX_EXPONENTS, Tolerance, rayleigh_speed, stoneley_speed};

use self::wedges::Wedges;
use super::Solver;
use crate::failure::Failure;
use crate::input::material::SOLID_KEYS;
use crate::input::{Key, Refusal, Section, Type};
use crate::job::{Column, Job};
use crate::output::plot::{Panel, Quantity};

pub const SOLVER: Solver = Solver {
    name: "wedge-sie",
    summary: "Rayleigh and Stoneley waves at elastic wedges, single or bonded",
    example: include_str!("../../../examples/wedge-sie.toml"),
    keys: &[
        Key::new("wedge", Type::Tables(&[SOLID_KEYS, wedges::KEYS]), "One wedge, or two."),
        Key::new("source", Type::Table(&[SOURCE_KEYS]), "The incident surface wave."),
        Key::new("output", Type::Table(&[OUTPUT_KEYS]), "What to compute."),
    ],
    read,
};

const SOURCES: &[&str] = &["rayleigh", "stoneley"];
const KINDS: &[&str] = &["coefficients", "energy", "far-field", "wave-speeds", "tip-exponents"];

const SOURCE_KEYS: &[Key] =
    &[Key::new("kind", Type::Choice(SOURCES), "Along the first face, or along the interface.")];
const OUTPUT_KEYS: &[Key] = &[
    Key::new("kind", Type::Choice(KINDS), "The table to make."),
    Key::new("theta_deg", Type::Sweep, "Directions from the first face, for `far-field`."),
    Key::new("count", Type::Integer, "How many `tip-exponents`; 3 by default."),
];

fn read(file: &Section) -> Result<Job, Refusal> {
    let output = file.section("output")?;
    let kind = output.require("kind")?.name(KINDS)?;
    let tolerance = file.tolerance()?.unwrap_or_default();
    let wedges = Wedges::read(file, kind != "wave-speeds")?;
    if ["wave-speeds", "tip-exponents"].contains(&kind) {
        file.ignore("source");
    }
    match kind {
        "wave-speeds" => speeds(&wedges, tolerance),
        "tip-exponents" => exponents(&wedges, &output, tolerance),
        "far-field" => scattering::far_field(file, &wedges, &output, tolerance),
        _ => scattering::surface_waves(file, &wedges, kind == "energy", tolerance),
    }
}

fn speeds(wedges: &Wedges, tolerance: Tolerance) -> Result<Job, Refusal> {
    let cases =
        wedges.cases(|wedges| Ok(wedges.iter().map(|wedge| wedge.1).collect::<Vec<_>>()))?;
    let names = &["rayleigh_speed_1", "rayleigh_speed_2", "stoneley_speed"];
    let names = &names[..2 * wedges.sections.len() - 1];
    let mut columns = wedges.columns();
    columns.extend(names.iter().map(|&name| Column::real(name, "m/s")));
    columns.push(Column::error("m/s"));
    let job = Job::new(columns, &[cases.len()], move |sink| {
        sink.parallel(cases.len(), 1, |index, rows| {
            let case = &cases[index];
            let mut speeds: Vec<_> =
                case.subject.iter().map(|&solid| rayleigh_speed(solid)).collect();
            if let [first, second] = case.subject[..] {
                speeds.push(stoneley_speed(first, second).map(Option::unwrap_or_default));
            }
            let speeds: Vec<_> = speeds.into_iter().collect::<Result<_, _>>().map_err(failed)?;
            rows.reals(&case.inputs);
            rows.reals(&speeds.iter().map(|speed| speed.value).collect::<Vec<_>>());
            rows.real(speeds.iter().map(|speed| speed.error).fold(0.0, f64::max));
            let met = speeds.iter().all(|speed| tolerance.is_met(speed.error, speed.value));
            rows.remarks.tolerance(met, || case.place());
            Ok(())
        })
    });
    Ok(job.with_plot(move |table| {
        names
            .iter()
            .map(|name| Panel::of(table, &Quantity::real(table, name).without_zeros()))
            .collect()
    }))
}

fn exponents(wedges: &Wedges, output: &Section, tolerance: Tolerance) -> Result<Job, Refusal> {
    let count = output.optional("count", |count| count.whole(1..=MAX_EXPONENTS))?.unwrap_or(3);
    let cases = wedges.cases(|case| wedges.problem(case))?;
    let mut columns = wedges.columns();
    columns.extend([
        Column::input("index", ""),
        Column::complex("exponent", ""),
        Column::error(""),
    ]);
    let job = Job::new(columns, &[cases.len(), count], move |sink| {
        sink.parallel(cases.len(), count, |index, rows| {
            let case = &cases[index];
            for (number, root) in (1_u32..).zip(case.subject.tip_exponents(count).map_err(failed)?)
            {
                rows.reals(&case.inputs).real(number.into()).complex(root.value).real(root.error);
                let met = tolerance.is_met(root.error, root.value.norm());
                rows.remarks.tolerance(met, || case.place());
            }
            Ok(())
        })
    });
    Ok(job.with_plot(|table| vec![Panel::of(table, &Quantity::real(table, "exponent"))]))
}

fn failed(error: impl ToString) -> Failure {
    Failure::failed(error.to_string())
}
