//! The output `field`.

use std::f64::consts::TAU;
use std::sync::Mutex;

use multilayer_sphere::{Error, Field, Problem};

use super::{Request, at_frequency, sphere};
use crate::failure::Failure;
use crate::input::{Points, Refusal};
use crate::job::{Column, Job};
use crate::output::plot::{Panel, Quantity, Style};
use crate::sink::Rows;
use crate::table::Table;

/// Points that one thread takes at a time.
const BLOCK: usize = 64;
/// The cells after `layer`.
const VALUES: usize = 23;
/// More interfaces than this would hide the map.
const MAX_OUTLINES: usize = 12;

pub fn read(request: Request) -> Result<Job, Refusal> {
    let frequencies = request.frequencies(Problem::check_field)?;
    let points = Points::<3>::read(&request.output)?;
    let radii = sphere::radii(request.file)?;
    let Request { problem, tolerance, .. } = request;

    let mut columns = vec![Column::input("frequency", "Hz")];
    columns.extend(Points::<3>::columns());
    columns.push(Column::real("layer", ""));
    columns.extend(["pressure", "scattered"].map(|name| Column::complex(name, "Pa")));
    columns.extend(["x", "y", "z"].map(|axis| Column::complex(format!("u_{axis}"), "m")));
    let pairs = ["xx", "yy", "zz", "yz", "xz", "xy"];
    columns.extend(pairs.map(|pair| Column::complex(format!("stress_{pair}"), "Pa")));
    columns.push(Column::error("Pa"));

    let job = Job::new(columns, &[frequencies.len(), points.len()], move |sink| {
        let solve = |frequency| problem.field(frequency).map_err(Failure::failed);
        let judge = |rows: &mut Rows, [error, peak]: [f64; 2], frequency| {
            rows.remarks.tolerance(tolerance.is_met(error, peak), at_frequency(frequency));
        };
        if points.len() <= BLOCK {
            return sink.parallel(frequencies.len(), points.len(), |index, rows| {
                let frequency = frequencies.get(index);
                let worst = fill(rows, &solve(frequency)?, frequency, &points, 0)?;
                judge(rows, worst, frequency);
                Ok(())
            });
        }
        for frequency in frequencies.iter() {
            let (field, all) = (solve(frequency)?, Mutex::new([0.0_f64; 2]));
            sink.parallel(points.len().div_ceil(BLOCK), BLOCK, |block, rows| {
                let worst = fill(rows, &field, frequency, &points, block)?;
                let mut all = all.lock().map_err(Failure::failed)?;
                *all = [all[0].max(worst[0]), all[1].max(worst[1])];
                Ok(())
            })?;
            let mut rows = Rows::default();
            judge(&mut rows, all.into_inner().map_err(Failure::failed)?, frequency);
            sink.write(rows)?;
        }
        Ok(())
    });
    Ok(job.with_plot(move |table| vec![plot(table, &radii)]))
}

/// Writes one block of points, and returns its largest error and its largest pressure.
fn fill(
    rows: &mut Rows,
    field: &Field,
    frequency: f64,
    points: &Points<3>,
    block: usize,
) -> Result<[f64; 2], Failure> {
    let mut worst = [0.0_f64; 2];
    for point in (block * BLOCK..points.len().min((block + 1) * BLOCK)).map(|i| points.get(i)) {
        rows.real(frequency).reals(&point).real(field.layer(point) as f64);
        let sample = match field.at(point) {
            Ok(sample) => sample,
            Err(error @ (Error::PointInside | Error::AtSource)) => {
                if error == Error::AtSource {
                    rows.remarks.warn(format!("{error}, so that row is empty"));
                }
                rows.empty(VALUES);
                continue;
            }
            Err(error) => return Err(Refusal::new(format!("at {point:?}: {error}")).into()),
        };
        rows.complex(sample.pressure.value);
        match sample.scattered {
            Some(scattered) => rows.complex(scattered),
            None => rows.empty(2),
        };
        for &value in sample.displacement.iter().chain(&sample.stress) {
            rows.complex(value);
        }
        rows.real(sample.pressure.error);
        worst = [worst[0].max(sample.pressure.error), worst[1].max(sample.pressure.value.norm())];
    }
    Ok(worst)
}

/// The modulus of the pressure; on a map of a plane, with the circles in which the layers cut it.
fn plot(table: &Table, radii: &[f64]) -> Panel {
    let mut panel = Panel::of(table, &Quantity::modulus(table, "pressure"));
    let across: Vec<&str> = ["x", "y", "z"]
        .into_iter()
        .filter(|&axis| panel.x.name != axis && panel.y.name != axis)
        .collect();
    if let ([axis], Some(_)) = (&across[..], &panel.map) {
        let offset = table.column(axis).and_then(<[f64]>::first).map_or(0.0, |x| x.abs());
        for radius in radii.iter().take(MAX_OUTLINES).filter(|&&radius| radius > offset) {
            let radius = (radius * radius - offset * offset).sqrt();
            let angles = (0..=360).map(|step| TAU * f64::from(step) / 360.0);
            let circle = angles.map(|angle| [radius * angle.cos(), radius * angle.sin()]).collect();
            panel = panel.with_series("", circle, Style::Outline);
        }
    }
    panel
}
