//! The coefficients at points or in directions, and their sums.

use std::f64::consts::TAU;

use low_frequency::{Error, Series, Shape, Solution, Tolerance};
use rayon::prelude::*;

use super::{Request, body, failed, solve};
use crate::failure::Failure;
use crate::input::{Points, Refusal, Sweep};
use crate::job::{Column, Job, decibels};
use crate::output::plot::{Label, Panel, Quantity, Style};
use crate::sink::{Rows, Sink};
use crate::table::Table;

/// Places whose series are held.
const MAX_PLACES: usize = 1_000_000;

enum Places {
    Points(Points<3>, Shape),
    /// θ and φ in degrees.
    Directions(Sweep, Sweep),
    Backward([f64; 3]),
}

impl Places {
    fn len(&self) -> usize {
        match self {
            Self::Points(points, _) => points.len(),
            Self::Directions(theta, phi) => theta.len().saturating_mul(phi.len()),
            Self::Backward(_) => 1,
        }
    }

    fn columns(&self) -> Vec<Column> {
        match self {
            Self::Points(..) => Points::<3>::columns().collect(),
            Self::Directions(..) => {
                vec![Column::input("theta_deg", "°"), Column::input("phi_deg", "°")]
            }
            Self::Backward(_) => vec![],
        }
    }

    fn cells(&self, index: usize) -> Vec<f64> {
        match self {
            Self::Points(points, _) => points.get(index).to_vec(),
            Self::Directions(theta, phi) => {
                vec![theta.get(index / phi.len()), phi.get(index % phi.len())]
            }
            Self::Backward(_) => vec![],
        }
    }

    /// The series of each place; none where a grid crosses the body.
    fn series<'a>(
        &self,
        solution: &'a Solution,
        sink: &Sink,
    ) -> Result<Vec<Option<Series<'a>>>, Failure> {
        let progress = sink.progress();
        progress.expect(self.len());
        let at = |index: usize| {
            progress.advance();
            match self {
                Self::Points(points, body) if body.contains(points.get(index)) => Ok(None),
                Self::Points(points, _) => solution.field(points.get(index)).map(Some),
                Self::Backward(direction) => solution.far_field(direction.map(|x| -x)).map(Some),
                Self::Directions(..) => {
                    let cells = self.cells(index);
                    let [(sin, cos), (y, x)] = [0, 1].map(|i| cells[i].to_radians().sin_cos());
                    solution.far_field([sin * x, sin * y, cos]).map(Some)
                }
            }
        };
        (0..self.len()).into_par_iter().map(at).collect::<Result<_, Error>>().map_err(failed)
    }
}

pub fn read(request: Request, kind: &str) -> Result<Job, Refusal> {
    let Request { file, output, body, mut problem, order, direction, tolerance } = request;
    let places = match kind {
        "backscatter" => Places::Backward(direction),
        "field" | "field-coefficients" => Places::Points(Points::read(&output)?, body),
        _ => Places::Directions(
            output.require("theta_deg")?.sweep_within(-360.0..=360.0)?,
            output
                .optional("phi_deg", |phi| phi.sweep_within(-360.0..=360.0))?
                .unwrap_or(Sweep::from(0.0)),
        ),
    };
    if places.len() > MAX_PLACES {
        let message = format!(
            "[output] has {} points or directions; the limit is {MAX_PLACES}",
            places.len()
        );
        return Err(output.refuse(message).help("shorten a sweep, or split the run"));
    }
    if let Places::Points(points, body) = &places {
        let outside = points.iter().filter(|&point| !(points.is_grid() && body.contains(point)));
        let given = output.one_of(&["points", "grid"])?.1;
        problem = problem.with_points(outside).map_err(|error| given.refuse(error.to_string()))?;
    }
    let count = places.len();
    if kind.ends_with("coefficients") {
        let mut columns = vec![Column::input("order", "")];
        columns.extend(
            places
                .columns()
                .into_iter()
                .chain([Column::real("coefficient", ""), Column::error("")]),
        );
        let job = Job::new(columns, &[order + 1, count], move |sink| {
            let solution = solve(&problem, tolerance, sink)?;
            let series = places.series(&solution, sink)?;
            (0..=order).try_for_each(|n| sink.write(coefficients(&places, &series, n, tolerance)))
        });
        return Ok(job.with_plot(move |table| vec![growth(table, count)]));
    }

    let frequencies = file.require("frequency")?.positive_sweep()?;
    let speed = body::medium(&file.section("medium")?)?.sound_speed();
    let is_near = matches!(places, Places::Points(..));
    let mut columns = vec![Column::input("frequency", "Hz")];
    columns.extend(places.columns());
    columns.extend(match is_near {
        true => vec![Column::complex("pressure", "Pa"), Column::error("Pa")],
        false => {
            vec![Column::complex("far_field", "m"), Column::real("ts_db", "dB"), Column::error("m")]
        }
    });
    let job = Job::new(columns, &[frequencies.len(), count], move |sink| {
        let solution = solve(&problem, tolerance, sink)?;
        let limit = solution.convergence_radius().map_err(failed)?.value * speed / TAU;
        let series = places.series(&solution, sink)?;
        sink.parallel(frequencies.len(), count, |index, rows| {
            let frequency = frequencies.get(index);
            if frequency >= limit {
                rows.remarks.warn(format!(
                    "the series diverges above about {limit:.3e} Hz, so its sums there mean nothing"
                ));
            }
            let met =
                sums(rows, &places, &series, [frequency, TAU * frequency / speed], tolerance)?;
            rows.remarks
                .tolerance(met, || format!("at {frequency} Hz, for want of further orders"));
            Ok(())
        })
    });
    Ok(if is_near {
        job
    } else {
        job.with_plot(|table| vec![Panel::of(table, &Quantity::real(table, "ts_db")).polar(false)])
    })
}

/// How the coefficients grow with the order at each of a few places; at many, their pattern.
fn growth(table: &Table, count: usize) -> Panel {
    if count > 8 {
        return Panel::of(table, &Quantity::real(table, "coefficient"));
    }
    let Quantity { label, values } = Quantity::modulus(table, "coefficient").without_zeros();
    let panel = Panel::new(Label::new("order", ""), Label { logarithmic: true, ..label });
    (0..count).fold(panel, |panel, place| {
        let sizes = values.iter().skip(place).step_by(count);
        let points = (0..).zip(sizes).map(|(order, &size)| [f64::from(order), size]).collect();
        let name = if count > 1 { format!("point {}", place + 1) } else { String::new() };
        panel.with_series(name, points, Style::Markers)
    })
}

fn coefficients(
    places: &Places,
    series: &[Option<Series>],
    order: usize,
    tolerance: Tolerance,
) -> Rows {
    let (mut rows, mut worst, mut peak) = (Rows::default(), 0.0_f64, 0.0_f64);
    for (index, series) in series.iter().enumerate() {
        rows.real(order as f64).reals(&places.cells(index));
        match series.as_ref().map(|series| series.coefficients()[order]) {
            Some(term) => {
                (worst, peak) = (worst.max(term.error), peak.max(term.value.abs()));
                rows.reals(&[term.value, term.error])
            }
            None => rows.empty(2),
        };
    }
    // An order that is zero within its error vanishes, and has no scale.
    rows.remarks.tolerance(peak <= 3.0 * worst || tolerance.is_met(worst, peak), || {
        format!("at order {order}")
    });
    rows
}

/// Writes the rows of one frequency, and tells whether they meet the tolerance.
fn sums(
    rows: &mut Rows,
    places: &Places,
    series: &[Option<Series>],
    [frequency, wavenumber]: [f64; 2],
    tolerance: Tolerance,
) -> Result<bool, Failure> {
    let sum =
        |series: &Option<Series>| series.as_ref().map(|series| series.sum(wavenumber)).transpose();
    let sums: Vec<_> = series.par_iter().map(sum).collect::<Result<_, _>>().map_err(failed)?;
    let (mut worst, mut peak) = (0.0_f64, 0.0_f64);
    for (index, sum) in sums.into_iter().enumerate() {
        rows.real(frequency).reals(&places.cells(index));
        let Some(sum) = sum else {
            rows.empty(3);
            continue;
        };
        rows.complex(sum.value);
        if !matches!(places, Places::Points(..)) {
            rows.real(decibels(sum.value));
        }
        rows.real(sum.error);
        (worst, peak) = (worst.max(sum.error), peak.max(sum.value.norm()));
    }
    Ok(tolerance.is_met(worst, peak))
}
