//! `solver = "td-wedge"`.

mod doppler;
mod echo;
mod surface;
mod wedge;

use td_wedge::{Boundary, Sampling, Tolerance};

use super::Solver;
use crate::input::material::{self, FLUID_KEYS};
use crate::input::{Key, Refusal, Section, Type};
use crate::job::Job;

pub const SOLVER: Solver = Solver {
    name: "td-wedge",
    summary: "Edge diffraction in time; Doppler spectra of moving surfaces",
    example: include_str!("../../../examples/td-wedge.toml"),
    keys: &[
        Key::new("frequency", Type::Sweep, "Hz; for `doppler`, the frequency that is sent."),
        Key::new("emission_time", Type::Sweep, "Seconds, of the pings at a surface; 0 by default."),
        Key::new("medium", Type::Table(&[FLUID_KEYS]), "Only the sound speed counts."),
        Key::new("wedge", Type::Table(&[wedge::KEYS]), "One wedge, exactly."),
        Key::new("surface", Type::Table(&[surface::KEYS]), "A moving surface above the fluid."),
        Key::new("source", Type::Table(&[SOURCE_KEYS, PLACE_KEYS]), "A point that sends impulses."),
        Key::new("receiver", Type::Table(&[PLACE_KEYS]), "A point."),
        Key::new("output", Type::Table(&[OUTPUT_KEYS]), "What to compute."),
    ],
    read,
};

const KINDS: &[&str] = &["impulse-response", "transfer-function", "doppler", "doppler-lines"];
const BOUNDARIES: &[(&str, Boundary)] = &[("rigid", Boundary::Rigid), ("soft", Boundary::Soft)];
const CUT_OFF: &str = "`time_range` cuts the echo off; widen it to see all";

const SOURCE_KEYS: &[Key] = &[Key::new("kind", Type::Choice(&["point"]), "The only kind.")];

const PLACE_KEYS: &[Key] = &[
    Key::new("r", Type::Number, "Metres from a wedge's edge."),
    Key::new("theta_deg", Type::Sweep, "From a wedge's first face; a sweep for the receiver only."),
    Key::new("z", Type::Number, "Metres along a wedge's edge; 0 by default."),
    Key::new("position", Type::Vector(3), "Metres, below a surface, at time 0."),
    Key::new("velocity", Type::Vector(3), "m/s, below a surface; at rest by default."),
];

const LINE_KEYS: &[Key] = &[
    Key::new("frequency", Type::Vector(2), "[low, high] of the sent frequency, in Hz."),
    Key::new("shift", Type::Vector(2), "[low, high] in Hz."),
];

const OUTPUT_KEYS: &[Key] = &[
    Key::new("kind", Type::Choice(KINDS), "The table to make."),
    Key::new("sample_rate", Type::Number, "Hz, for `impulse-response`."),
    Key::new("time_range", Type::Vector(2), "The first and last delay, in seconds."),
    Key::new("shift", Type::Sweep, "Hz, for `doppler`."),
    Key::new("window", Type::Choice(&["none", "hann"]), "Over the pings; none by default."),
    Key::new("line", Type::Tables(&[LINE_KEYS]), "The boxes that `doppler-lines` searches."),
];

/// What both kinds of problem start from.
struct Request<'a> {
    file: &'a Section<'a>,
    source: Section<'a>,
    receiver: Section<'a>,
    output: Section<'a>,
    sound_speed: f64,
    tolerance: Option<Tolerance>,
}

fn read(file: &Section) -> Result<Job, Refusal> {
    let (name, body) = file.one_of(&["wedge", "surface"])?;
    let request = Request {
        file,
        sound_speed: sound_speed(&file.section("medium")?)?,
        source: file.section("source")?,
        receiver: file.section("receiver")?,
        output: file.section("output")?,
        tolerance: file.tolerance()?,
    };
    request.source.optional("kind", |kind| kind.name(&["point"]))?;
    match name {
        "wedge" => wedge::read(&request, &body.section()?),
        _ => echo::read(&request, &body.section()?),
    }
}

fn sound_speed(medium: &Section) -> Result<f64, Refusal> {
    if let Some(loss) = medium.get("loss_factor")
        && loss.number()? != 0.0
    {
        return Err(loss.must_be("0, since an impulse needs a medium without loss"));
    }
    let speed = match medium.has("material") || medium.has("density") {
        true => material::fluid(medium)?.sound_speed(),
        false => medium.number("sound_speed")?,
    };
    td_wedge::check_sound_speed(speed).map_err(|invalid| medium.blame(invalid))
}

impl Request<'_> {
    fn sampling(&self) -> Result<Sampling, Refusal> {
        let range = self.output.require("time_range")?.vector()?;
        Sampling::new(self.output.number("sample_rate")?, range)
            .map_err(|invalid| self.output.blame(invalid))
    }
}
