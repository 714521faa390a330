//! `solver = "wedge-valley"`.

mod seismogram;
mod surface;

use wedge_valley::{Error, Method, Problem, Survey, Tolerance, Wave};

use super::Solver;
use crate::input::material::{SOLID_KEYS, solid};
use crate::input::{Key, Refusal, Section, Type, Value};
use crate::job::Job;

pub const SOLVER: Solver = Solver {
    name: "wedge-valley",
    summary: "Ground motion at a valley or canyon on a ridge or slope",
    example: include_str!("../../../examples/wedge-valley.toml"),
    keys: &[
        Key::new("frequency", Type::Sweep, "Hz; not for `seismogram`."),
        Key::new("method", Type::Choice(METHODS), "`big-arc` does not converge to the answer."),
        Key::new("arc_radius", Type::Number, "Metres, for `big-arc`; 50 radii by default."),
        Key::new("ground", Type::Table(&[SOLID_KEYS, GROUND_KEYS]), "The wedge."),
        Key::new("valley", Type::Table(&[SOLID_KEYS, RADIUS_KEYS]), "Sediment round the apex."),
        Key::new("canyon", Type::Table(&[RADIUS_KEYS]), "A hollow round the apex."),
        Key::new("source", Type::Table(&[SOURCE_KEYS]), "The incident wave."),
        Key::new("output", Type::Table(&[OUTPUT_KEYS]), "What to compute."),
    ],
    read,
};

const METHODS: &[&str] = &["accurate", "big-arc"];
const KINDS: &[&str] = &["surface", "seismogram"];

const GROUND_KEYS: &[Key] =
    &[Key::new("slope_deg", Type::Number, "0 (the default) is level ground, and 90 a cliff.")];
const RADIUS_KEYS: &[Key] = &[Key::new("radius", Type::Number, "Metres from the apex.")];
const SOURCE_KEYS: &[Key] = &[
    Key::new("kind", Type::Choice(&["plane"]), "A plane wave of unit displacement."),
    Key::new("wave", Type::Choice(&["P", "SV", "SH"]), "Its kind."),
    Key::new("incidence_deg", Type::Sweep, "The way it travels, from the vertical towards +x."),
    Key::new(
        "pulse",
        Type::Table(&[&[Key::new("frequency", Type::Number, "The peak of its spectrum, Hz.")]]),
        "The Ricker pulse, for the output `seismogram`.",
    ),
];
const OUTPUT_KEYS: &[Key] = &[
    Key::new("kind", Type::Choice(KINDS), "The table to make."),
    Key::new("position", Type::Sweep, "Metres from the apex; above 0 on the slope."),
    Key::new("time", Type::Sweep, "Seconds, for `seismogram`."),
];

const BIG_ARC_WARNING: &str = "the big-arc method does not converge to the answer; `error` is its \
                               distance from `method = \"accurate\"`";

/// What both kinds of output start from.
struct Site {
    problem: Problem,
    survey: Survey,
    /// The incidences as they were written.
    degrees: Vec<f64>,
    is_big_arc: bool,
}

fn read(file: &Section) -> Result<Job, Refusal> {
    let (problem, is_big_arc) = problem(file)?;
    let (source, output) = (file.section("source")?, file.section("output")?);
    source.optional("kind", |kind| kind.name(&["plane"]))?;
    let waves = [("P", Wave::P), ("SV", Wave::Sv), ("SH", Wave::Sh)];
    let wave = source.require("wave")?.choice(&waves)?;
    let incidences = source.require("incidence_deg")?.sweep()?;
    let positions = output.require("position")?.sweep()?;
    let survey = Survey::new(wave, incidences.iter().map(f64::to_radians), positions.iter())
        .map_err(|invalid| blame(file, invalid.into()))?;
    let site = Site { problem, survey, degrees: incidences.to_vec(), is_big_arc };
    match output.require("kind")?.name(KINDS)? {
        "surface" => surface::read(file, site),
        _ => seismogram::read(file, site),
    }
}

/// The site, and whether its method is `big-arc`.
fn problem(file: &Section) -> Result<(Problem, bool), Refusal> {
    let ground = file.section("ground")?;
    let slope = ground.optional("slope_deg", Value::number)?.unwrap_or(0.0);
    let mut problem = Problem::new(solid(&ground)?, slope.to_radians())
        .map_err(|invalid| ground.blame(invalid))?;
    if file.has("valley") || file.has("canyon") {
        let (name, value) = file.one_of(&["valley", "canyon"])?;
        let section = value.section()?;
        let radius = section.number("radius")?;
        problem = match name {
            "valley" => problem.with_valley(radius, solid(&section)?),
            _ => problem.with_canyon(radius),
        }
        .map_err(|invalid| section.blame(invalid))?;
    }
    if file.optional("method", |method| method.name(METHODS))? != Some("big-arc") {
        return Ok((problem, false));
    }
    let usual = 50.0 * problem.radius().unwrap_or(0.0);
    let arc_radius = file.optional("arc_radius", Value::positive)?.unwrap_or(usual);
    Ok((problem.with_method(Method::BigArc { arc_radius }), true))
}

/// Points a refusal of the solver's at the key that it names.
fn blame(file: &Section, error: Error) -> Refusal {
    let Error::Invalid(invalid) = error else {
        let message = error.to_string();
        return file.get("method").map_or(file.refuse(&message), |method| method.refuse(&message));
    };
    let tables: &[&str] = match invalid.name {
        "slope_deg" => &["ground"],
        "p_speed" => &["valley", "ground"],
        "incidence_deg" => &["source"],
        "position" | "time" => &["output"],
        "frequency" if !file.has("frequency") => &["source"],
        _ => &[],
    };
    let sections = tables.iter().filter_map(|name| file.section(name).ok());
    let is_its_own = |section: &Section| {
        tables.len() == 1 || section.number(invalid.name).is_ok_and(|value| value == invalid.value)
    };
    match sections.into_iter().find(is_its_own) {
        Some(section) => match section.get("pulse").filter(|_| invalid.name == "frequency") {
            Some(pulse) => pulse.refuse(format!("the pulse's spectrum is out of range: {invalid}")),
            None => section.blame(invalid),
        },
        None => file.blame(invalid),
    }
}

impl Site {
    /// The names of the displacement's components, and their places in (x, y, z).
    fn components(&self) -> &'static [(&'static str, usize)] {
        if self.survey.wave() == Wave::Sh { &[("uy", 1)] } else { &[("ux", 0), ("uz", 2)] }
    }

    /// The file's tolerance, or else the first of these for SH waves and the second for P and SV.
    fn tolerance(&self, file: &Section, usual: [f64; 2]) -> Result<Tolerance, Refusal> {
        let usual = Tolerance::new(usual[usize::from(self.survey.wave() != Wave::Sh)]);
        Ok(file.tolerance()?.unwrap_or(usual.map_err(|invalid| file.blame(invalid))?))
    }
}
