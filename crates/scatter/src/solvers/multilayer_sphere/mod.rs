//! `solver = "multilayer-sphere"`.

mod far_field;
mod field;
mod sphere;
mod transient;

use multilayer_sphere::{InvalidInput, Tolerance};

use super::Solver;
use crate::input::material::{FLUID_KEYS, SOLID_KEYS};
use crate::input::{Key, Points, Refusal, Section, Sweep, Type};
use crate::job::Job;

pub const SOLVER: Solver = Solver {
    name: "multilayer-sphere",
    summary: "Spheres of fluid and elastic layers, exactly",
    example: include_str!("../../../examples/multilayer-sphere.toml"),
    keys: &[
        Key::new("frequency", Type::Sweep, "Hz; not for `resonances` or `pulse`."),
        Key::new("medium", Type::Table(&[FLUID_KEYS]), "The fluid round the sphere."),
        Key::new(
            "layer",
            Type::Tables(&[FLUID_KEYS, SOLID_KEYS, sphere::LAYER_KEYS]),
            "From the outside in; the last fills the centre.",
        ),
        Key::new("source", Type::Table(&[sphere::SOURCE_KEYS]), "A plane wave along z by default."),
        Key::new("output", Type::Table(&[OUTPUT_KEYS, Points::<3>::KEYS]), "What to compute."),
    ],
    read,
};

const KINDS: &[&str] = &[
    "backscatter",
    "band-average",
    "far-field",
    "cross-section",
    "cross-sections",
    "coefficients",
    "field",
    "resonances",
    "pulse",
];

const OUTPUT_KEYS: &[Key] = &[
    Key::new("kind", Type::Choice(KINDS), "The table to make."),
    Key::new("bandwidth", Type::Number, "Hz, for `band-average`."),
    Key::new("theta_deg", Type::Sweep, "From the direction of travel; one number for `pulse`."),
    Key::new("order", Type::Sweep, "The orders n, for `resonances` and `coefficients`."),
    Key::new("frequency_re", Type::Vector(2), "[low, high] in Hz, for `resonances`."),
    Key::new("frequency_im", Type::Vector(2), "[low, high] in Hz; the poles lie below 0."),
    Key::new("time", Type::Sweep, "Seconds, for `pulse`."),
];

/// The series is always summed to rounding. Without a `tolerance`, a warning means that the
/// problem's conditioning leaves fewer digits than this.
const ALARM: f64 = 1e-6;

/// What every kind of output starts from.
struct Request<'a> {
    file: &'a Section<'a>,
    output: Section<'a>,
    problem: multilayer_sphere::Problem,
    /// What the errors are held to.
    tolerance: Tolerance,
}

fn read(file: &Section) -> Result<Job, Refusal> {
    let problem = sphere::read(file)?;
    let alarm = Tolerance::new(ALARM).map_err(|invalid| file.blame(invalid))?;
    let tolerance = file.tolerance()?.unwrap_or(alarm);
    let request = Request { file, output: file.section("output")?, problem, tolerance };
    match request.output.require("kind")?.name(KINDS)? {
        "backscatter" => far_field::backscatter(request),
        "band-average" => far_field::band_average(request),
        "far-field" => far_field::pattern(request),
        "cross-section" | "cross-sections" => far_field::cross_sections(request),
        "coefficients" => far_field::coefficients(request),
        "field" => field::read(request),
        "resonances" => transient::resonances(request),
        _ => transient::pulse(request),
    }
}

impl Request<'_> {
    /// The frequencies, of which the least and the greatest pass `check`.
    fn frequencies(
        &self,
        check: impl Fn(&multilayer_sphere::Problem, f64) -> Result<(), InvalidInput>,
    ) -> Result<Sweep, Refusal> {
        let value = self.file.require("frequency")?;
        let frequencies = value.positive_sweep()?;
        for frequency in frequencies.bounds() {
            check(&self.problem, frequency).map_err(|invalid| match invalid.name {
                "frequency" => value.blame(invalid),
                _ => self.output.blame(invalid),
            })?;
        }
        Ok(frequencies)
    }
}

fn at_frequency(frequency: f64) -> impl FnOnce() -> String {
    move || format!("at {frequency} Hz")
}
