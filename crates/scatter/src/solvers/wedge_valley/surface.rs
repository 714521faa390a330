//! The output `surface`: the motion over frequency, incidence and position.

use std::sync::Mutex;

use wedge_valley::Estimate;

use super::{BIG_ARC_WARNING, Site, blame};
use crate::failure::Failure;
use crate::input::{Refusal, Section};
use crate::job::{Column, Job};
use crate::output::plot::{Panel, Quantity};
use crate::sink::Rows;

pub fn read(file: &Section, site: Site) -> Result<Job, Refusal> {
    let frequencies = file.require("frequency")?.positive_sweep()?;
    let tolerance = site.tolerance(file, [1e-10, 1e-6])?;
    for frequency in frequencies.bounds() {
        site.problem
            .check(frequency, &site.survey, tolerance)
            .map_err(|error| blame(file, error))?;
    }
    let components = site.components();
    let mut columns = vec![
        Column::input("frequency", "Hz"),
        Column::input("incidence_deg", "°"),
        Column::input("position", "m"),
    ];
    columns.extend(components.iter().map(|&(name, _)| Column::complex(name, "")));
    columns.extend([Column::real("amplification", ""), Column::error("")]);
    let Site { problem, survey, degrees, is_big_arc } = site;
    let counts = [frequencies.len(), degrees.len(), survey.positions().len()];
    let job = Job::new(columns, &counts, move |sink| {
        // The tolerance is relative to the whole table's peak, which is known only at the end.
        let (peak, misses) = (Mutex::new(0.0_f64), Mutex::new(Vec::new()));
        sink.parallel(counts[0], counts[1] * counts[2], |index, rows| {
            let frequency = frequencies.get(index);
            let solution = problem
                .solve(frequency, &survey, tolerance)
                .map_err(|error| Failure::failed(format!("at {frequency} Hz: {error}")))?;
            for (i, &angle) in degrees.iter().enumerate() {
                for (j, &position) in survey.positions().iter().enumerate() {
                    let Estimate { value, error } = solution.displacement(i, j);
                    rows.reals(&[frequency, angle, position]);
                    for &(_, axis) in components {
                        rows.complex(value[axis]);
                    }
                    rows.reals(&[solution.amplification(i, j).value, error]);
                }
            }
            let own = solution.peak();
            let mut peak = peak.lock().expect("no thread panics");
            *peak = peak.max(own.value);
            if !solution.met_tolerance() {
                misses.lock().expect("no thread panics").push((index, own.error));
            }
            Ok(())
        })?;
        let peak = peak.into_inner().expect("no thread panics");
        let mut misses = misses.into_inner().expect("no thread panics");
        misses.sort_by_key(|&(index, _)| index);
        let mut rows = Rows::default();
        if is_big_arc {
            rows.remarks.warn(BIG_ARC_WARNING);
        }
        for (index, error) in misses {
            let place = || format!("at {} Hz", frequencies.get(index));
            rows.remarks.tolerance(tolerance.is_met(error, peak), place);
        }
        sink.write(rows)
    });
    Ok(job.with_plot(|table| vec![Panel::of(table, &Quantity::real(table, "amplification"))]))
}
