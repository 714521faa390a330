//! The outputs that follow from the far field.

use std::f64::consts::{LN_10, PI};

use multilayer_sphere::{Complex64, Error, Estimate, Problem, Tolerance};
use rayon::prelude::*;

use super::{Request, at_frequency};
use crate::failure::Failure;
use crate::input::{Refusal, Sweep};
use crate::job::{Column, Job, decibels};
use crate::output::plot::{Panel, Quantity, Style};
use crate::sink::{Rows, Sink};

/// Frequencies in one call of the solver's sweep.
const BLOCK: usize = 512;
/// With more angles than this, one solution a frequency beats one sweep an angle.
const FEW_ANGLES: usize = 4;

fn frequency_column() -> Column {
    Column::input("frequency", "Hz")
}

fn far_field_columns(inputs: impl IntoIterator<Item = Column>) -> Vec<Column> {
    let values =
        [Column::complex("far_field", "m"), Column::real("ts_db", "dB"), Column::error("m")];
    inputs.into_iter().chain(values).collect()
}

fn push(rows: &mut Rows, far_field: Estimate<Complex64>) {
    rows.complex(far_field.value).reals(&[decibels(far_field.value), far_field.error]);
}

/// Whether every error is within the tolerance of the largest value.
fn is_met(tolerance: Tolerance, values: impl Iterator<Item = Estimate<Complex64>>) -> bool {
    let [error, square] = values.fold([0.0_f64; 2], |[error, square], estimate| {
        [error.max(estimate.error), square.max(estimate.value.norm_sqr())]
    });
    tolerance.is_met(error, square.sqrt())
}

fn target_strength(table: &crate::table::Table) -> Vec<Panel> {
    vec![Panel::of(table, &Quantity::real(table, "ts_db")).polar(true)]
}

pub fn backscatter(request: Request) -> Result<Job, Refusal> {
    let frequencies = request.frequencies(Problem::check)?;
    let Request { problem, tolerance, .. } = request;
    let job =
        Job::new(far_field_columns([frequency_column()]), &[frequencies.len()], move |sink| {
            sweep(sink, &problem, tolerance, &frequencies, None)
        });
    Ok(job.with_plot(target_strength))
}

pub fn pattern(request: Request) -> Result<Job, Refusal> {
    let frequencies = request.frequencies(Problem::check)?;
    let angles = request.output.require("theta_deg")?.sweep_within(-360.0..=360.0)?.to_vec();
    let Request { problem, tolerance, .. } = request;
    let columns = far_field_columns([frequency_column(), Column::input("theta_deg", "°")]);
    let job = Job::new(columns, &[frequencies.len(), angles.len()], move |sink| {
        if angles.len() <= FEW_ANGLES && frequencies.len() > FEW_ANGLES {
            return sweep(sink, &problem, tolerance, &frequencies, Some(&angles));
        }
        sink.parallel(frequencies.len(), angles.len(), |index, rows| {
            let frequency = frequencies.get(index);
            let solution = problem.solve(frequency, tolerance).map_err(Failure::failed)?;
            let at = |angle: &f64| solution.far_field(angle.to_radians());
            let values: Vec<_> = angles.par_iter().with_min_len(64).map(at).collect();
            for (&angle, &value) in angles.iter().zip(&values) {
                push(rows.reals(&[frequency, angle]), value);
            }
            rows.remarks.tolerance(is_met(tolerance, values.into_iter()), at_frequency(frequency));
            Ok(())
        })
    });
    Ok(job.with_plot(target_strength))
}

/// The far field at a few angles in degrees, or without them the backscatter.
fn sweep(
    sink: &mut Sink,
    problem: &Problem,
    tolerance: Tolerance,
    frequencies: &Sweep,
    angles: Option<&[f64]>,
) -> Result<(), Failure> {
    let radians = angles.map_or(vec![PI], |angles| angles.iter().map(|a| a.to_radians()).collect());
    sink.parallel(frequencies.len().div_ceil(BLOCK), BLOCK * radians.len(), |block, rows| {
        let indices = block * BLOCK..frequencies.len().min((block + 1) * BLOCK);
        let block: Vec<f64> = indices.map(|index| frequencies.get(index)).collect();
        let sweeps = radians.iter().map(|&angle| problem.far_field_sweep(&block, angle));
        let sweeps: Vec<_> = sweeps.collect::<Result<_, _>>().map_err(Failure::failed)?;
        for (index, &frequency) in block.iter().enumerate() {
            let values = sweeps.iter().map(|sweep| sweep[index]);
            for (number, value) in values.clone().enumerate() {
                push(
                    rows.real(frequency).reals(angles.map_or(&[], |all| &all[number..=number])),
                    value,
                );
            }
            rows.remarks.tolerance(is_met(tolerance, values), at_frequency(frequency));
        }
        Ok(())
    })
}

pub fn band_average(request: Request) -> Result<Job, Refusal> {
    let bandwidth = request.output.number("bandwidth")?;
    let frequencies =
        request.frequencies(|problem, centre| problem.check_band(centre, bandwidth))?;
    let aim = request.file.tolerance()?.unwrap_or(Tolerance::ROUNDING);
    let Request { problem, tolerance, .. } = request;
    let columns = vec![frequency_column(), Column::real("ts_db", "dB"), Column::error("dB")];
    Ok(Job::new(columns, &[frequencies.len()], move |sink| {
        sink.parallel(frequencies.len(), 1, |index, rows| {
            let frequency = frequencies.get(index);
            let Estimate { value, error } =
                problem.band_average(frequency, bandwidth, aim).map_err(Failure::failed)?;
            let level = 10.0 * value.log10();
            let spread = if value > 0.0 { 10.0 / LN_10 * error / value } else { f64::INFINITY };
            rows.reals(&[frequency, level, spread + f64::EPSILON * level.abs()]);
            rows.remarks.tolerance(tolerance.is_met(error, value), at_frequency(frequency));
            Ok(())
        })
    }))
}

pub fn cross_sections(request: Request) -> Result<Job, Refusal> {
    const NAMES: [&str; 3] = ["extinction", "scattering", "absorption"];
    let frequencies = request.frequencies(Problem::check)?;
    if !request.problem.has_cross_sections() {
        let refusal = request.output.require("kind")?.refuse(Error::NoCrossSections.to_string());
        return Err(
            refusal.help("use `kind = \"plane\"` in [source], and no `loss_factor` in [medium]")
        );
    }
    let Request { problem, tolerance, .. } = request;
    let mut columns = vec![frequency_column()];
    columns.extend(NAMES.map(|name| Column::real(name, "m²")));
    columns.push(Column::error("m²"));
    let job = Job::new(columns, &[frequencies.len()], move |sink| {
        sink.parallel(frequencies.len(), 1, |index, rows| {
            let frequency = frequencies.get(index);
            let solution = problem.solve(frequency, tolerance);
            let all =
                solution.and_then(|solution| solution.cross_sections()).map_err(Failure::failed)?;
            let Estimate { value, error } = all.extinction;
            rows.reals(&[frequency, value, all.scattering.value, all.absorption.value, error]);
            rows.remarks.tolerance(tolerance.is_met(error, value), at_frequency(frequency));
            Ok(())
        })
    });
    Ok(job.with_plot(|table| {
        let [mut panel, scattering, absorption] =
            NAMES.map(|name| Panel::of(table, &Quantity::real(table, name)));
        panel.y.name = "cross-section".into();
        panel.series.extend(scattering.series.into_iter().chain(absorption.series));
        for (series, name) in panel.series.iter_mut().zip(NAMES) {
            series.name = name.into();
            if name == "scattering" && series.style == Style::Line {
                series.style = Style::Dashed;
            }
        }
        vec![panel]
    }))
}

pub fn coefficients(request: Request) -> Result<Job, Refusal> {
    let frequencies = request.frequencies(Problem::check)?;
    let orders = request.output.optional("order", |order| order.whole_sweep(0..=1_000_000))?;
    let Request { problem, tolerance, .. } = request;
    let columns = vec![
        frequency_column(),
        Column::input("order", ""),
        Column::complex("coefficient", ""),
        Column::error(""),
    ];
    let each = orders.as_ref().map_or(problem.order_count(frequencies.bounds()[1]), Vec::len);
    Ok(Job::new(columns, &[frequencies.len(), each], move |sink| {
        sink.parallel(frequencies.len(), each, |index, rows| {
            let frequency = frequencies.get(index);
            let solution = problem.solve(frequency, tolerance).map_err(Failure::failed)?;
            let all: Vec<_> = solution.coefficients().collect();
            // Beyond the last order the coefficients are below it.
            let rest = Estimate::new(Complex64::ZERO, all.last().map_or(0.0, |last| last.error));
            for order in orders.clone().unwrap_or_else(|| (0..all.len()).collect()) {
                let Estimate { value, error } = *all.get(order).unwrap_or(&rest);
                rows.reals(&[frequency, order as f64]).complex(value).real(error);
            }
            rows.remarks.tolerance(is_met(tolerance, all.into_iter()), at_frequency(frequency));
            Ok(())
        })
    }))
}
