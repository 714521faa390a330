//! `kind = "poles"`: the scattering frequencies of a potential.

use prony::{Layer, MAX_ANGULAR_MOMENTUM, PoleMethod, PoleSearch, Potential, Tolerance};

use super::blame;
use crate::failure::Failure;
use crate::input::{Refusal, Section, Value};
use crate::job::{Column, Job};
use crate::output::plot::{Label, Panel, Style};
use crate::table::Table;

const METHODS: &[(&str, PoleMethod)] = &[
    ("time-domain", PoleMethod::TimeDomain),
    ("direct", PoleMethod::Direct),
    ("finite-difference", PoleMethod::FiniteDifference),
];
/// The default tolerance of the paper's scheme.
const ROUGH: f64 = 1e-3;

pub fn read(file: &Section, output: &Section) -> Result<Job, Refusal> {
    let refuse = |error| blame(&[output, file], error);
    let potential = potential(file)?;
    let method = file.optional("method", |value| value.choice(METHODS))?.unwrap_or_default();
    let search = search(file, output, method)?;
    let tolerance = match file.tolerance()? {
        None if method == PoleMethod::FiniteDifference => Tolerance::new(ROUGH).ok(),
        given => given,
    };
    let mut momenta = file
        .optional("angular_momentum", |value| value.whole_sweep(0..=MAX_ANGULAR_MOMENTUM))?
        .unwrap_or(vec![0]);
    momenta.sort_unstable();
    momenta.dedup();
    let checked = |&l: &usize| {
        let search = search.with_angular_momentum(l)?;
        potential.check(&search).map(|()| search)
    };
    let searches = momenta.iter().map(checked).collect::<Result<Vec<_>, _>>().map_err(refuse)?;
    let columns = vec![
        Column::input("angular_momentum", ""),
        Column::complex("omega", "rad/s"),
        Column::real("frequency", "Hz"),
        Column::real("decay_rate", "1/s"),
        Column::real("q_factor", ""),
        Column::error("rad/s"),
    ];
    let job = Job::new(columns, &[], move |sink| {
        sink.parallel(momenta.len(), 100, |index, rows| {
            let l = momenta[index];
            let solution = potential
                .solve(&searches[index], tolerance.unwrap_or_default())
                .map_err(|error| Failure::failed(format!("at l = {l}, {error}")))?;
            for pole in solution.poles() {
                rows.real(l as f64).complex(pole.omega.value);
                rows.reals(&[
                    pole.frequency(),
                    pole.decay_rate(),
                    pole.q_factor(),
                    pole.omega.error,
                ]);
            }
            if solution.method() != method {
                let why = match method {
                    PoleMethod::Direct => {
                        "the harmonics are too many, so the poles are the simulation's"
                    }
                    _ => "the simulation fell short, so the poles were polished by `direct`",
                };
                rows.remarks.notes.push(format!("at l = {l} {why}"));
            }
            if !solution.is_complete() {
                rows.remarks
                    .warn(format!("at l = {l} poles may be missing or false; narrow the window"));
            }
            rows.remarks.tolerance(solution.met_tolerance(), || format!("at l = {l}"));
            Ok(())
        })
    });
    Ok(job.with_plot(plot))
}

fn search(file: &Section, output: &Section, method: PoleMethod) -> Result<PoleSearch, Refusal> {
    let refuse = |error| blame(&[output, file], error);
    let max_decay_rate = output.number("max_decay_rate")?;
    let search = if file.has("modulation_omega") {
        // Folding leaves it no meaning, but a static file that is given a modulation may keep it.
        output.optional("max_omega", Value::number)?;
        PoleSearch::floquet(max_decay_rate)
    } else {
        PoleSearch::new(output.number("max_omega")?, max_decay_rate)
    };
    let search = search.map_err(refuse)?.with_method(method);
    match method {
        PoleMethod::TimeDomain => {
            Ok(search.with_polish(file.optional("polish", Value::boolean)?.unwrap_or(true)))
        }
        PoleMethod::FiniteDifference => {
            let cells = file.optional("cells", |value| value.whole(30..=10_000))?;
            cells.map_or(Ok(search), |cells| search.with_cells(cells).map_err(refuse))
        }
        _ => Ok(search),
    }
}

fn potential(file: &Section) -> Result<Potential, Refusal> {
    let potential = match file.one_of(&["layer", "profile"])? {
        ("profile", profile) => {
            let profile = profile.section()?;
            let list = |key| profile.require(key)?.each(Value::number);
            Potential::profile(&list("radius")?, &list("potential")?)
                .map_err(|error| blame(&[&profile], error))?
        }
        (_, layers) => layered(file, &layers.sections()?)?,
    };
    let Some(medium) = file.optional("medium", Value::section)? else { return Ok(potential) };
    let speed = medium.optional("sound_speed", Value::number)?.unwrap_or(1.0);
    potential.with_sound_speed(speed).map_err(|error| blame(&[&medium], error))
}

fn layered(file: &Section, sections: &[Section]) -> Result<Potential, Refusal> {
    let (mut layers, mut outer) = (Vec::new(), f64::INFINITY);
    let omega = file.optional("modulation_omega", Value::positive)?;
    for section in sections {
        let (radius, q) = (section.require("radius")?, section.require("potential")?);
        if radius.positive()? >= outer {
            let refusal = radius.must_be(&format!("below the radius before it, {outer}"));
            return Err(refusal.help("list the layers from the outside in"));
        }
        outer = radius.number()?;
        let coefficients = if q.is_list() { q.each(Value::number)? } else { vec![q.number()?] };
        let [modulation, phase] = ["modulation", "modulation_phase_deg"]
            .map(|key| section.optional(key, Value::number).map(Option::unwrap_or_default));
        let (modulation, phase) = (modulation?, phase?.to_radians());
        if modulation != 0.0 && omega.is_none() {
            let refusal = section.require("modulation")?.refuse("`modulation` has no frequency");
            return Err(
                refusal.help("add `modulation_omega = …` in rad/s, above the first [table]")
            );
        }
        let layer = Layer::polynomial(outer, &coefficients)
            .and_then(|layer| layer.with_modulation(modulation, phase));
        layers.push(layer.map_err(|error| blame(&[section], error))?);
    }
    match omega {
        Some(omega) => Potential::periodic(&layers, omega),
        None => Potential::layered(&layers),
    }
    .map_err(|error| blame(&[file], error))
}

/// The complex plane, with one kind of marker for each l.
fn plot(table: &Table) -> Vec<Panel> {
    let [momenta, re, im] = ["angular_momentum", "omega_re", "omega_im"]
        .map(|name| table.column(name).unwrap_or_default());
    let mut panel = Panel::new(Label::new("Re ω", "rad/s"), Label::new("Im ω", "rad/s"));
    let mut first = 0;
    for run in momenta.chunk_by(|a, b| a == b) {
        let points = (first..first + run.len()).map(|row| [re[row], im[row]]).collect();
        panel = panel.with_series(format!("l = {}", run[0]), points, Style::Markers);
        first += run.len();
    }
    vec![panel]
}
