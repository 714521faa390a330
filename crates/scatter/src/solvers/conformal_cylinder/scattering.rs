//! The outputs that need a wave.

use conformal_cylinder::{Complex64, Error, Estimate, Method, Problem, Shape, Solution};
use rayon::prelude::*;

use super::cylinder;
use crate::failure::Failure;
use crate::input::{Points, Refusal, Section, Sweep, Value, material};
use crate::job::{Column, Job};
use crate::output::plot::{Panel, Quantity, Style};
use crate::sink::Rows;

pub const METHODS: &[&str] =
    &["boundary-integral", "fourier-matching", "physical-optics", "distorted-born"];
const MAX_INCIDENCES: usize = 3600;
/// The rows of one frequency are held.
const MAX_ROWS_EACH: usize = 10_000_000;

enum Output {
    FarField(Sweep),
    Backscatter,
    CrossSections,
    Field(Points<2>),
}

pub fn read(file: &Section, shape: Shape, kind: &str) -> Result<Job, Refusal> {
    let (outline, section) = (shape.points(), file.section("output")?);
    let (mut problem, method) = problem(file, shape)?;
    let given = file.require("frequency")?;
    let frequencies = given.positive_sweep()?;
    frequencies
        .bounds()
        .into_iter()
        .try_for_each(|end| problem.check(end).map_err(|invalid| given.blame(invalid)))?;
    let incidences = incidences(file)?;
    let tolerance = file.tolerance()?.unwrap_or_default();

    let mut columns = vec![Column::input("frequency", "Hz"), Column::input("incidence_deg", "°")];
    let far_field = [Column::complex("far_field", "√m"), Column::error("√m")];
    let (output, each) = match kind {
        "far-field" => {
            let angles = section.require("theta_deg")?.sweep_within(-720.0..=720.0)?;
            columns.extend([Column::input("theta_deg", "°")].into_iter().chain(far_field));
            let each = angles.len();
            (Output::FarField(angles), each)
        }
        "backscatter" => {
            columns.extend(far_field);
            (Output::Backscatter, 1)
        }
        "field" => {
            let points = Points::read(&section)?;
            problem = watch(problem, &points).map_err(|error| section.refuse(error.to_string()))?;
            columns.extend(
                Points::<2>::columns()
                    .chain([Column::complex("pressure", "Pa"), Column::error("Pa")]),
            );
            let each = points.len();
            (Output::Field(points), each)
        }
        _ => {
            columns.extend(
                ["scattering", "extinction", "absorption"].map(|name| Column::real(name, "m")),
            );
            columns.push(Column::error("m"));
            (Output::CrossSections, 1)
        }
    };
    let each = each * incidences.len();
    if each > MAX_ROWS_EACH {
        return Err(section
            .refuse(format!("one frequency has {each} rows; the limit is {MAX_ROWS_EACH}"))
            .help("shorten a sweep"));
    }
    let is_pattern = matches!(output, Output::FarField(_));
    let job = Job::new(columns, &[frequencies.len(), each], move |sink| {
        let radians: Vec<f64> = incidences.iter().map(|angle| angle.to_radians()).collect();
        sink.parallel(frequencies.len(), each, |index, rows| {
            let frequency = frequencies.get(index);
            let solution = problem.solve(frequency, &radians, tolerance).map_err(Failure::failed)?;
            let [error, peak] = output.fill(rows, &solution, frequency, &incidences)?;
            if matches!(method, Method::PhysicalOptics | Method::DistortedBorn) {
                rows.remarks.warn("this method is an approximation; `error` is its distance from the exact answer");
            } else {
                // A cross-section is a square, and has twice the relative error of the amplitude.
                let is_square = matches!(output, Output::CrossSections);
                let met = tolerance.is_met(error, peak) || is_square && solution.met_tolerance();
                rows.remarks.tolerance(met, || format!("at {frequency} Hz"));
            }
            Ok(())
        })
    });
    Ok(job.with_plot(move |table| {
        if is_pattern {
            return vec![Panel::of(table, &Quantity::level(table, "far_field")).polar(false)];
        }
        let panel = Panel::of(table, &table.main_quantity());
        let is_plane = panel.x.name == "x" && panel.y.name == "y";
        vec![if is_plane { panel.with_series("", outline, Style::Outline) } else { panel }]
    }))
}

fn problem(file: &Section, shape: Shape) -> Result<(Problem, Method), Refusal> {
    let (medium, cylinder) = (file.section("medium")?, file.section("cylinder")?);
    let problem = Problem::new(material::fluid(&medium)?, shape, cylinder::boundary(&cylinder)?)
        .map_err(|error| match error {
            Error::Invalid(invalid) if invalid.name == "loss_factor" => medium.blame(invalid),
            Error::Invalid(invalid) => cylinder.blame(invalid),
            other => cylinder.refuse(other.to_string()),
        })?;
    let Some(given) = file.get("method") else { return Ok((problem, Method::default())) };
    let methods = [
        Method::BoundaryIntegral,
        Method::FourierMatching,
        Method::PhysicalOptics,
        Method::DistortedBorn,
    ];
    let method = given.choice(&METHODS.iter().copied().zip(methods).collect::<Vec<_>>())?;
    Ok((problem.with_method(method).map_err(|error| given.refuse(error.to_string()))?, method))
}

/// In degrees.
fn incidences(file: &Section) -> Result<Vec<f64>, Refusal> {
    let Some(source) = file.optional("source", Value::section)? else { return Ok(vec![0.0]) };
    source.optional("kind", |kind| kind.name(&["plane"]))?;
    let Some(given) = source.get("incidence_deg") else { return Ok(vec![0.0]) };
    let sweep = given.sweep_within(-720.0..=720.0)?;
    if sweep.len() > MAX_INCIDENCES {
        return Err(given.must_be(&format!("at most {MAX_INCIDENCES} angles")));
    }
    Ok(sweep.to_vec())
}

/// A grid may cross the body; a listed point inside it is a mistake.
fn watch(problem: Problem, points: &Points<2>) -> Result<Problem, String> {
    for point in points.iter().take_while(|_| !points.is_grid()) {
        if !problem.has_field(point).map_err(|error| error.to_string())? {
            return Err(format!(
                "{point:?} of `points` lies inside the cylinder, where only a fluid has a field"
            ));
        }
    }
    problem.with_points(points.iter()).map_err(|error| error.to_string())
}

impl Output {
    /// Writes the rows of one frequency, and returns their largest error and their largest value.
    fn fill(
        &self,
        rows: &mut Rows,
        solution: &Solution,
        frequency: f64,
        incidences: &[f64],
    ) -> Result<[f64; 2], Failure> {
        let mut worst = [0.0_f64; 2];
        let mut note = |error: f64, size: f64| worst = [worst[0].max(error), worst[1].max(size)];
        let mut push = |rows: &mut Rows, Estimate { value, error }: Estimate<Complex64>| {
            note(error, value.norm());
            rows.complex(value).real(error);
        };
        let waves = incidences.iter().enumerate();
        match self {
            Self::Backscatter => waves.for_each(|(wave, &incidence)| {
                push(rows.reals(&[frequency, incidence]), solution.backscatter(wave))
            }),
            Self::FarField(angles) => {
                for (wave, &incidence) in waves {
                    let at =
                        |index: usize| solution.far_field(wave, angles.get(index).to_radians());
                    let values: Vec<_> =
                        (0..angles.len()).into_par_iter().with_min_len(64).map(at).collect();
                    angles.iter().zip(values).for_each(|(angle, value)| {
                        push(rows.reals(&[frequency, incidence, angle]), value)
                    });
                }
            }
            Self::Field(points) => {
                let at = |index: usize| match solution.pressure(points.get(index)) {
                    Err(Error::WrongSide { .. }) => Ok(None),
                    other => other.map(Some),
                };
                let all: Vec<_> = (0..points.len())
                    .into_par_iter()
                    .map(at)
                    .collect::<Result<_, _>>()
                    .map_err(Failure::failed)?;
                for (wave, &incidence) in waves {
                    for (point, pressures) in points.iter().zip(&all) {
                        rows.reals(&[frequency, incidence]).reals(&point);
                        match pressures {
                            Some(pressures) => push(rows, pressures[wave]),
                            None => _ = rows.empty(3),
                        }
                    }
                }
                // The incident wave is of size 1, though all points may lie in a shadow.
                note(0.0, 1.0);
            }
            Self::CrossSections => {
                for (wave, &incidence) in waves {
                    let all = solution.cross_sections(wave);
                    rows.reals(&[
                        frequency,
                        incidence,
                        all.scattering.value,
                        all.extinction.value,
                        all.absorption.value,
                        all.scattering.error,
                    ]);
                    note(all.scattering.error, all.scattering.value);
                }
            }
        }
        Ok(worst)
    }
}
