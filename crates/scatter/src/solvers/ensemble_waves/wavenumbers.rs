//! The effective wavenumbers, and their plot.

use std::f64::consts::TAU;

use ensemble_waves::{Error, Estimate, Method};

use super::{BACKWARD, Request};
use crate::failure::Failure;
use crate::input::Refusal;
use crate::job::{Column, Job};
use crate::output::plot::{Label, Panel, Quantity, Style, in_words};
use crate::table::Table;

/// More frequencies than this share one colour.
const MAX_SERIES: usize = 8;

pub fn read(request: Request) -> Result<Job, Refusal> {
    request.file.ignore("source");
    let bound = if request.method == Method::LowVolumeFraction {
        request.output.ignore("max_attenuation");
        None
    } else {
        let bound = request.output.number("max_attenuation")?;
        request.check(|problem, frequency| problem.check_wavenumbers(frequency, bound))?;
        Some(bound)
    };
    let Request { problem, frequencies, tolerance, .. } = request;
    let columns = vec![
        Column::input("frequency", "Hz"),
        Column::input("index", ""),
        Column::complex("wavenumber", "rad/m"),
        Column::real("phase_speed", "m/s"),
        Column::real("attenuation", "Np/m"),
        Column::error("rad/m"),
    ];
    let job = Job::new(columns, &[frequencies.len()], move |sink| {
        sink.parallel(frequencies.len(), 100, |index, rows| {
            let frequency = frequencies.get(index);
            let roots = match bound {
                Some(bound) => problem.wavenumbers(frequency, bound, tolerance),
                None => problem.dilute_wavenumber(frequency, tolerance).map_err(Error::from),
            };
            let roots =
                roots.map_err(|error| Failure::failed(format!("at {frequency} Hz: {error}")))?;
            for (number, &Estimate { value, error }) in (1_u32..).zip(roots.values()) {
                rows.reals(&[frequency, number.into()]).complex(value);
                let speed = TAU * frequency / value.re;
                if speed.is_finite() {
                    rows.real(speed)
                } else {
                    rows.empty(1)
                };
                rows.reals(&[value.im, error]);
            }
            if roots.values().is_empty() {
                rows.remarks.warn("a frequency has no root below `max_attenuation`, and so no row");
            } else if roots.is_backward() {
                rows.remarks.warn(BACKWARD);
            }
            rows.remarks.tolerance(roots.met_tolerance(), || format!("at {frequency} Hz"));
            Ok(())
        })
    });
    Ok(job.with_plot(plot))
}

/// The roots in the complex plane; or, where a sweep has one root a frequency, its dispersion.
fn plot(table: &Table) -> Vec<Panel> {
    let [frequencies, re, im] = ["frequency", "wavenumber_re", "wavenumber_im"]
        .map(|name| table.column(name).unwrap_or_default());
    let runs: Vec<&[f64]> = frequencies.chunk_by(|a, b| a == b).collect();
    if runs.len() > MAX_SERIES && runs.len() == table.row_count() {
        let panel = |name| Panel::of(table, &Quantity::real(table, name));
        return vec![panel("phase_speed"), panel("attenuation")];
    }
    let mut panel = Panel::new(Label::new("Re K", "rad/m"), Label::new("Im K", "Np/m"));
    let mut points = re.iter().zip(im).map(|(&re, &im)| [re, im]);
    if runs.len() > MAX_SERIES {
        return vec![panel.with_series("", points.collect(), Style::Markers)];
    }
    for run in runs {
        let roots = points.by_ref().take(run.len()).collect();
        panel = panel.with_series(in_words(run[0], "Hz"), roots, Style::Markers);
    }
    vec![panel]
}
