//! The outputs `resonances` and `pulse`, which have no one frequency.

use multilayer_sphere::{Error, Estimate, Pulse, Rectangle};
use rayon::prelude::*;

use super::Request;
use crate::failure::Failure;
use crate::input::{Refusal, Value};
use crate::job::{Column, Job};
use crate::output::plot::{Label, Panel, Style};
use crate::sink::Rows;
use crate::table::Table;

/// Orders that a legend can tell apart.
const MAX_NAMED_ORDERS: usize = 8;
/// Times that are computed between two steps of the progress bar.
const BLOCK: usize = 4096;

pub fn resonances(request: Request) -> Result<Job, Refusal> {
    let Request { output, problem, tolerance, .. } = request;
    let orders = output.require("order")?.whole_sweep(0..=10_000)?;
    let (re, im) = (output.require("frequency_re")?, output.require("frequency_im")?);
    if im.interval()?[0] >= 0.0 {
        return Err(im
            .must_be("a range that reaches below 0")
            .help("with exp(−iωt), a decaying mode has Im < 0"));
    }
    let region =
        Rectangle::new(re.interval()?, im.interval()?).map_err(|invalid| re.blame(invalid))?;
    problem.check_resonances(0, region).map_err(|invalid| output.blame(invalid))?;
    let columns = vec![
        Column::input("order", ""),
        Column::complex("frequency", "Hz"),
        Column::real("q_factor", ""),
        Column::error("Hz"),
    ];
    let job = Job::new(columns, &[orders.len()], move |sink| {
        sink.parallel(orders.len(), 16, |index, rows| {
            let order = orders[index];
            let failed = |error: Error| Failure::failed(format!("at order {order}: {error}"));
            for Estimate { value, error } in problem.resonances(order, region).map_err(failed)? {
                rows.real(order as f64).complex(value);
                if -value.im > 10.0 * error {
                    rows.real(-0.5 * value.re / value.im);
                } else {
                    rows.empty(1)
                        .remarks
                        .warn("`q_factor` is empty for modes whose decay is below rounding");
                }
                let met = tolerance.is_met(error, value.norm());
                rows.real(error).remarks.tolerance(met, || format!("at order {order}"));
            }
            Ok(())
        })
    });
    Ok(job.with_plot(|table| vec![poles(table)]))
}

fn poles(table: &Table) -> Panel {
    let panel = Panel::new(Label::new("Re frequency", "Hz"), Label::new("Im frequency", "Hz"));
    let poles = table.complex_column("frequency").unwrap_or_default();
    let points = |rows: &[usize]| rows.iter().map(|&row| [poles[row].re, poles[row].im]).collect();
    let slices = table.slices(&[]);
    if slices.len() > MAX_NAMED_ORDERS {
        return panel.with_series("", points(&Vec::from_iter(0..poles.len())), Style::Markers);
    }
    slices.iter().fold(panel, |panel, slice| {
        let order = table.column("order").map_or(0.0, |orders| orders[slice.rows[0]]);
        panel.with_series(format!("n = {order}"), points(&slice.rows), Style::Markers)
    })
}

pub fn pulse(request: Request) -> Result<Job, Refusal> {
    let Request { file, output, problem, tolerance } = request;
    let time = output.require("time")?;
    let times = time.sweep()?;
    let degrees = |angle: &Value| angle.sweep_within(-360.0..=360.0).and_then(|_| angle.number());
    let angle = output.optional("theta_deg", degrees)?.unwrap_or(180.0).to_radians();
    let signal = file.section("source")?.require("pulse").map_err(|missing| {
        missing.help("add `pulse = { frequency = …, width = … }`, in Hz and seconds")
    })?;
    let keys = signal.section()?;
    let pulse = Pulse::new(keys.number("frequency")?, keys.number("width")?)
        .map_err(|invalid| keys.blame(invalid))?;
    let duration = times.bounds().into_iter().map(f64::abs).fold(0.0, f64::max);
    problem.check_echo(pulse, duration).map_err(|invalid| {
        match invalid.name.starts_with("time") {
            true => time.blame(invalid),
            false => signal.blame(invalid),
        }
    })?;
    let columns =
        vec![Column::input("time", "s"), Column::real("echo", "Pa·m"), Column::error("Pa·m")];
    Ok(Job::new(columns, &[times.len()], move |sink| {
        let echo = problem.echo(pulse, angle, duration).map_err(Failure::failed)?;
        let (mut worst, mut peak) = (0.0_f64, 0.0_f64);
        sink.progress().expect(times.len().div_ceil(BLOCK));
        for start in (0..times.len()).step_by(BLOCK) {
            let block = start..times.len().min(start + BLOCK);
            let values = block.clone().into_par_iter().map(|index| echo.at(times.get(index)));
            let values: Vec<_> = values.collect::<Result<_, _>>().map_err(Failure::failed)?;
            let mut rows = Rows::default();
            for (index, Estimate { value, error }) in block.zip(values) {
                rows.reals(&[times.get(index), value, error]);
                (worst, peak) = (worst.max(error), peak.max(value.abs()));
            }
            sink.write(rows)?;
            sink.progress().advance();
        }
        let mut rows = Rows::default();
        rows.remarks.tolerance(tolerance.is_met(worst, peak), || "in the echo".into());
        sink.write(rows)
    }))
}
