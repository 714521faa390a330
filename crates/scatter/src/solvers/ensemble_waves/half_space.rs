//! The reflection from a half-space, and the field inside it.

use ensemble_waves::{Error, Estimate, Method};

use super::{BACKWARD, Request};
use crate::failure::Failure;
use crate::input::{Key, Refusal, Sweep, Type, Value};
use crate::job::{Column, Job};
use crate::output::plot::{Panel, Quantity};

pub const SOURCE_KEYS: &[Key] = &[
    Key::new("kind", Type::Choice(&["plane"]), "The incident wave."),
    Key::new("incidence_deg", Type::Sweep, "From the normal, less than 90; 0 by default."),
];

/// Depths evaluated in one call.
const BLOCK: usize = 1024;

/// Each frequency with each angle of incidence, in degrees.
struct Incidences {
    frequencies: Sweep,
    angles: Option<Sweep>,
}

impl Incidences {
    fn read(request: &Request) -> Result<Option<Sweep>, Refusal> {
        request.check(|problem, frequency| problem.check(frequency, 0.0))?;
        let Some(source) = request.file.optional("source", Value::section)? else {
            return Ok(None);
        };
        source.optional("kind", |kind| kind.name(&["plane"]))?;
        source.optional("incidence_deg", |value| {
            let angles = value.sweep()?;
            match angles.bounds().iter().all(|angle| angle.abs() < 90.0) {
                true => Ok(angles),
                false => Err(value.must_be("above −90 and below 90")),
            }
        })
    }

    fn angle_count(&self) -> usize {
        self.angles.as_ref().map_or(1, Sweep::len)
    }

    fn len(&self) -> usize {
        self.frequencies.len().saturating_mul(self.angle_count())
    }

    fn get(&self, index: usize) -> [f64; 2] {
        let angle = self.angles.as_ref().map_or(0.0, |all| all.get(index % all.len()));
        [self.frequencies.get(index / self.angle_count()), angle]
    }
}

fn columns(rest: impl IntoIterator<Item = Column>) -> Vec<Column> {
    let inputs = [Column::input("frequency", "Hz"), Column::input("incidence_deg", "°")];
    inputs.into_iter().chain(rest).chain([Column::error("")]).collect()
}

fn place([frequency, angle]: [f64; 2]) -> String {
    format!("at {frequency} Hz and {angle}°")
}

fn failure(at: [f64; 2]) -> impl Fn(Error) -> Failure {
    move |error| Failure::failed(format!("{}: {error}", place(at)))
}

pub fn reflection(request: Request) -> Result<Job, Refusal> {
    let angles = Incidences::read(&request)?;
    let Request { problem, frequencies, tolerance, .. } = request;
    let incidences = Incidences { frequencies, angles };
    let job =
        Job::new(columns([Column::complex("reflection", "")]), &[incidences.len()], move |sink| {
            sink.parallel(incidences.len(), 1, |index, rows| {
                let at @ [frequency, angle] = incidences.get(index);
                let solution =
                    problem.solve(frequency, angle.to_radians(), tolerance).map_err(failure(at))?;
                let Estimate { value, error } = solution.reflection();
                rows.reals(&at).complex(value).real(error);
                if solution.is_backward() {
                    rows.remarks.warn(BACKWARD);
                }
                rows.remarks.tolerance(solution.met_tolerance(), || place(at));
                Ok(())
            })
        });
    Ok(job.with_plot(|table| vec![Panel::of(table, &Quantity::modulus(table, "reflection"))]))
}

pub fn field(request: Request) -> Result<Job, Refusal> {
    if request.method == Method::LowVolumeFraction {
        return Err(request.file.require("method")?.refuse(Error::Unsupported.to_string()));
    }
    let angles = Incidences::read(&request)?;
    let depths = request.output.require("depth")?.sweep()?;
    for depth in depths.bounds() {
        request.check(|problem, frequency| problem.check_depth(frequency, depth))?;
    }
    let harmonics = request.output.optional("harmonics", harmonics)?.unwrap_or(vec![0]);
    let species = request.file.sections("species")?.len();
    let Request { problem, frequencies, tolerance, .. } = request;
    let incidences = Incidences { frequencies, angles };
    let columns = columns([
        Column::input("depth", "m"),
        Column::input("species", ""),
        Column::input("harmonic", ""),
        Column::complex("amplitude", ""),
    ]);
    let counts = [incidences.len(), depths.len(), species, harmonics.len()];
    let job = Job::new(columns, &counts, move |sink| {
        let depths = depths.to_vec();
        sink.parallel(incidences.len(), counts[1..].iter().product(), |index, rows| {
            let at @ [frequency, angle] = incidences.get(index);
            let field =
                problem.field(frequency, angle.to_radians(), tolerance).map_err(failure(at))?;
            for block in depths.chunks(BLOCK) {
                for (&depth, amplitudes) in
                    block.iter().zip(field.at(block).map_err(Failure::failed)?)
                {
                    for (one, &n) in
                        (0..species).flat_map(|one| harmonics.iter().map(move |n| (one, n)))
                    {
                        let Estimate { value, error } = amplitudes.get(one, n);
                        rows.reals(&at).reals(&[depth, (one + 1) as f64, n.into()]);
                        rows.complex(value).real(error);
                    }
                }
            }
            if field.is_backward() {
                rows.remarks.warn(BACKWARD);
            }
            rows.remarks.tolerance(field.met_tolerance(), || place(at));
            Ok(())
        })
    });
    Ok(job.with_plot(|table| {
        let parts = [Quantity::real(table, "amplitude"), Quantity::modulus(table, "amplitude")];
        parts.iter().map(|part| Panel::of(table, part)).collect()
    }))
}

fn harmonics(value: &Value) -> Result<Vec<i32>, Refusal> {
    let whole = |n: f64| match n.fract() == 0.0 {
        true => Ok(n as i32),
        false => Err(value.must_be("whole numbers")),
    };
    value.sweep_within(-1000.0..=1000.0)?.iter().map(whole).collect()
}
