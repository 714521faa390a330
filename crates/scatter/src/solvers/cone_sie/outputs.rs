//! The three tables.

use cone_sie::{Complex64, Cone, Error, Estimate, Problem, Tolerance};

use super::{blame, map};
use crate::failure::Failure;
use crate::input::{Refusal, Section};
use crate::job::{Column, Job};
use crate::output::plot::{Panel, Quantity};
use crate::sink::Rows;

pub fn field(
    file: &Section,
    problem: Problem,
    surface: f64,
    tolerance: Tolerance,
) -> Result<Job, Refusal> {
    let output = file.section("output")?;
    let frequencies = file.require("frequency")?.positive_sweep()?;
    let radii = listed(&output, "r", f64::MAX)?;
    let (degrees, angles) = angles(&output)?;
    for frequency in frequencies.bounds() {
        let checked = problem.check(frequency, &radii, &angles, tolerance);
        checked.map_err(|error| blame(file, &output, error))?;
    }
    let columns = vec![
        Column::input("frequency", "Hz"),
        Column::input("r", "m"),
        Column::input("theta_deg", "°"),
        Column::complex("pressure", "1/m"),
        Column::error("1/m"),
    ];
    let job = Job::new(columns, &[frequencies.len(), radii.len(), angles.len()], move |sink| {
        sink.parallel(frequencies.len(), radii.len() * angles.len(), |index, rows| {
            let frequency = frequencies.get(index);
            let solution =
                problem.solve(frequency, &radii, &angles, tolerance).map_err(Failure::failed)?;
            for (i, &r) in radii.iter().enumerate() {
                for (j, &theta) in degrees.iter().enumerate() {
                    write(rows.reals(&[frequency, r, theta]), solution.pressure(i, j).ok());
                }
            }
            rows.remarks.tolerance(solution.met_tolerance(), || format!("at {frequency} Hz"));
            Ok(())
        })
    });
    Ok(job.with_plot(move |table| vec![map::plot(table, surface)]))
}

pub fn far_field(file: &Section, problem: Problem, tolerance: Tolerance) -> Result<Job, Refusal> {
    let output = file.section("output")?;
    let frequencies = file.require("frequency")?.positive_sweep()?;
    let (degrees, angles) = angles(&output)?;
    for frequency in frequencies.bounds() {
        let checked = problem.check_far_field(frequency, &angles, tolerance);
        checked.map_err(|error| blame(file, &output, error))?;
    }
    let columns = vec![
        Column::input("frequency", "Hz"),
        Column::input("theta_deg", "°"),
        Column::complex("far_field", ""),
        Column::error(""),
    ];
    let job = Job::new(columns, &[frequencies.len(), angles.len()], move |sink| {
        sink.parallel(frequencies.len(), angles.len(), |index, rows| {
            let frequency = frequencies.get(index);
            let pattern =
                problem.solve_far_field(frequency, &angles, tolerance).map_err(Failure::failed)?;
            let values: Vec<_> = (0..angles.len()).map(|j| pattern.far_field(j)).collect();
            for (&theta, value) in degrees.iter().zip(&values) {
                write(rows.reals(&[frequency, theta]), value.clone().ok());
            }
            for reason in [Error::PointInside, Error::OutOfReach] {
                let missing =
                    degrees.iter().zip(&values).filter(|(_, v)| **v == Err(reason.clone()));
                let missing: Vec<f64> = missing.map(|(&theta, _)| theta).collect();
                let place = match missing[..] {
                    [] => continue,
                    [only] => format!("row at θ = {only}° is"),
                    [first, .., last] => {
                        format!("{} rows from θ = {first}° to {last}° are", missing.len())
                    }
                };
                rows.remarks.warn(format!("the far field's {place} empty: {reason}"));
            }
            rows.remarks.tolerance(pattern.met_tolerance(), || format!("at {frequency} Hz"));
            Ok(())
        })
    });
    Ok(job.with_plot(|table| {
        vec![Panel::of(table, &Quantity::level(table, "far_field")).polar(true)]
    }))
}

pub fn tip_exponents(output: &Section, cone: Cone, tolerance: Tolerance) -> Result<Job, Refusal> {
    let count = output.require("count")?.whole(1..=1000)?;
    let orders = output.optional("azimuthal_order", |value| value.whole_sweep(0..=200))?;
    let orders = orders.unwrap_or(vec![0]);
    let columns = vec![
        Column::input("azimuthal_order", ""),
        Column::input("index", ""),
        Column::real("exponent", ""),
        Column::error(""),
    ];
    Ok(Job::new(columns, &[orders.len(), count], move |sink| {
        sink.parallel(orders.len(), count, |index, rows| {
            let order = orders[index];
            let exponents = cone.tip_exponents(order, count).map_err(|error| match error {
                Error::Invalid(_) => Refusal::new(error.to_string()).into(),
                _ => Failure::failed(error),
            })?;
            for (index, s) in exponents.iter().enumerate() {
                rows.reals(&[order as f64, index as f64, s.value, s.error]);
            }
            let met =
                exponents.iter().all(|s| tolerance.is_met(s.error, exponents[count - 1].value));
            rows.remarks.tolerance(met, || format!("at azimuthal order {order}"));
            Ok(())
        })
    }))
}

/// The receivers' angles in degrees and in radians.
fn angles(output: &Section) -> Result<(Vec<f64>, Vec<f64>), Refusal> {
    let degrees = listed(output, "theta_deg", 180.0)?;
    let radians = degrees.iter().map(|theta| theta.to_radians()).collect();
    Ok((degrees, radians))
}

/// A sweep from 0 to `most`, short enough to hold in memory.
fn listed(output: &Section, key: &str, most: f64) -> Result<Vec<f64>, Refusal> {
    let value = output.require(key)?;
    let sweep = if most < f64::MAX { value.sweep_within(0.0..=most)? } else { value.sweep()? };
    if sweep.len() > 10_000 {
        return Err(value.refuse(format!("`{key}` has {} values; 10000 is the most", sweep.len())));
    }
    Ok(sweep.to_vec())
}

fn write(rows: &mut Rows, estimate: Option<Estimate<Complex64>>) {
    match estimate {
        Some(estimate) => rows.complex(estimate.value).real(estimate.error),
        None => rows.empty(3),
    };
}
