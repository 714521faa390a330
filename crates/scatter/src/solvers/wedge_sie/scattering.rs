//! The outputs that need a source: coefficients, energies and patterns.

use wedge_sie::{Bulk, Problem, Source, Tolerance, Wave};

use super::wedges::{Case, Wedges};
use super::{SOURCES, failed};
use crate::input::{Refusal, Section};
use crate::job::{Column, Job};
use crate::output::plot::{Panel, Quantity, Series};
use crate::table::Table;

const FROM_RAYLEIGH: [(&str, Wave); 3] = [
    ("reflection", Wave::FirstFace),
    ("transmission", Wave::LastFace),
    ("stoneley", Wave::Interface),
];
const FROM_STONELEY: [(&str, Wave); 3] = [
    ("reflection", Wave::Interface),
    ("rayleigh_1", Wave::FirstFace),
    ("rayleigh_2", Wave::LastFace),
];

/// The rows of one pattern are held together.
const MAX_DIRECTIONS: usize = 1_000_000;

fn read(file: &Section, wedges: &Wedges) -> Result<(Source, Vec<Case<Problem>>), Refusal> {
    let kind = file.section("source")?.require("kind")?;
    let source =
        if kind.name(SOURCES)? == "rayleigh" { Source::Rayleigh } else { Source::Stoneley };
    let cases = wedges.cases(|case| {
        let problem = wedges.problem(case)?;
        problem.check(source).map_err(|error| kind.refuse(error.to_string()))?;
        Ok(problem)
    })?;
    Ok((source, cases))
}

/// The coefficients, or else the power in the bulk waves; then the power in each surface wave.
pub fn surface_waves(
    file: &Section,
    wedges: &Wedges,
    with_bulk: bool,
    tolerance: Tolerance,
) -> Result<Job, Refusal> {
    let (source, cases) = read(file, wedges)?;
    let waves: &[_] = if source == Source::Rayleigh { &FROM_RAYLEIGH } else { &FROM_STONELEY };
    let waves = &waves[..=wedges.sections.len()];
    let mut names: Vec<String> = match with_bulk {
        true => vec!["s_energy".into(), "p_energy".into()],
        false => waves.iter().map(|wave| wave.0.into()).collect(),
    };
    let energies = waves.iter().map(|wave| format!("{}_energy", wave.0));
    let mut columns = wedges.columns();
    let main = if with_bulk { Column::real } else { Column::complex };
    columns.extend(names.iter().map(|name| main(name.clone(), "")));
    columns.extend(energies.clone().map(|name| Column::real(name, "")));
    columns.push(Column::error(""));
    let job = Job::new(columns, &[cases.len()], move |sink| {
        sink.parallel(cases.len(), 1, |index, rows| {
            let case = &cases[index];
            let solution = case.subject.solve(source, tolerance).map_err(failed)?;
            rows.reals(&case.inputs);
            let mut error = 0.0_f64;
            if with_bulk {
                for wave in [Bulk::S, Bulk::P] {
                    let share = solution.bulk_energy(wave).map_err(failed)?;
                    rows.real(share.value);
                    error = error.max(share.error);
                }
            } else {
                for &(_, wave) in waves {
                    rows.complex(solution.amplitude(wave).value);
                    error = error.max(solution.amplitude(wave).error);
                }
            }
            for &(_, wave) in waves {
                rows.real(solution.energy(wave).value);
            }
            rows.real(error);
            let met = solution.met_tolerance() && tolerance.is_met(error, 1.0);
            rows.remarks.tolerance(met, || case.place());
            Ok(())
        })
    });
    Ok(job.with_plot(move |table| {
        if with_bulk {
            names.extend(energies);
            return vec![overlay(table, &names, Quantity::real, "share of the incident power")];
        }
        let mut phase = overlay(table, &names, Quantity::phase, "phase");
        phase.series.iter_mut().for_each(unwrap_phase);
        vec![overlay(table, &names, Quantity::modulus, "modulus"), phase]
    }))
}

pub fn far_field(
    file: &Section,
    wedges: &Wedges,
    output: &Section,
    tolerance: Tolerance,
) -> Result<Job, Refusal> {
    let (source, cases) = read(file, wedges)?;
    let key = output.require("theta_deg")?;
    let directions = key.sweep()?;
    if directions.len() > MAX_DIRECTIONS {
        return Err(key.must_be("a sweep of a million directions at most"));
    }
    for theta in directions.bounds().map(f64::to_radians) {
        let inside = cases.iter().try_for_each(|case| case.subject.check_direction(theta));
        inside.map_err(|invalid| output.blame(invalid))?;
    }
    let names = ["far_field_s", "far_field_p"].map(String::from);
    let mut columns = wedges.columns();
    columns.push(Column::input("theta_deg", "°"));
    columns.extend(names.iter().map(|name| Column::complex(name, "")));
    columns.push(Column::error(""));
    let job = Job::new(columns, &[cases.len(), directions.len()], move |sink| {
        sink.parallel(cases.len(), directions.len(), |index, rows| {
            let case = &cases[index];
            let solution = case.subject.solve(source, tolerance).map_err(failed)?;
            let mut met = true;
            for theta in directions.iter() {
                let pattern = |wave| solution.far_field(wave, theta.to_radians()).map_err(failed);
                let (s, p) = (pattern(Bulk::S)?, pattern(Bulk::P)?);
                let error = s.error.max(p.error);
                rows.reals(&case.inputs).real(theta).complex(s.value).complex(p.value).real(error);
                met &= tolerance.is_met(error, 1.0);
            }
            rows.remarks.tolerance(met, || case.place());
            Ok(())
        })
    });
    Ok(job.with_plot(move |table| vec![overlay(table, &names, Quantity::modulus, "|D|")]))
}

/// A curve for each of `names`; or the first alone, where further sweeps make several curves of it.
fn overlay(
    table: &Table,
    names: &[String],
    part: fn(&Table, &str) -> Quantity,
    label: &str,
) -> Panel {
    let panel = |name: &str| Panel::of(table, &part(table, name));
    let mut first = panel(&names[0]);
    if first.map.is_none() && first.series.len() == 1 {
        let curves = names.iter().flat_map(|name| {
            panel(name)
                .series
                .into_iter()
                .map(|series| Series { name: name.replace('_', " "), ..series })
        });
        first.series = curves.collect();
        first.y.name = label.into();
    }
    first
}

/// Removes the jumps of 360°, which would pass for features of the curve.
fn unwrap_phase(series: &mut Series) {
    let mut last = 0.0;
    for [_, phase] in series.points.iter_mut().filter(|point| point[1].is_finite()) {
        *phase -= 360.0 * ((*phase - last) / 360.0).round();
        last = *phase;
    }
}
