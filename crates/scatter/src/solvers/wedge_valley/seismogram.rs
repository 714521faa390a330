//! The output `seismogram`: the motion in time under a Ricker pulse.

use wedge_valley::{Estimate, Ricker};

use super::{Site, blame};
use crate::failure::Failure;
use crate::input::{Refusal, Section};
use crate::job::{Column, Job};
use crate::output::plot::{Panel, Quantity};
use crate::sink::Rows;

pub fn read(file: &Section, site: Site) -> Result<Job, Refusal> {
    if site.is_big_arc {
        let refusal = file.require("method")?.refuse("the big-arc method makes no seismograms");
        return Err(refusal.help("its spectrum does not converge; use `method = \"accurate\"`"));
    }
    let pulse = file.section("source")?.require("pulse");
    let pulse = pulse.map_err(|missing| missing.help("add `pulse = { frequency = … }`, in Hz"))?;
    let keys = pulse.section()?;
    let pulse = Ricker::new(keys.number("frequency")?).map_err(|invalid| keys.blame(invalid))?;
    let times = file.section("output")?.require("time")?.sweep()?;
    let tolerance = site.tolerance(file, [1e-4, 1e-3])?;
    let checked = site.problem.check_seismograms(pulse, &site.survey, times.iter(), tolerance);
    checked.map_err(|error| blame(file, error))?;
    let components = site.components();
    let mut columns = vec![
        Column::input("incidence_deg", "°"),
        Column::input("position", "m"),
        Column::input("time", "s"),
    ];
    columns.extend(components.iter().map(|&(name, _)| Column::real(name, "")));
    columns.push(Column::error(""));
    let Site { problem, survey, degrees, .. } = site;
    let counts = [degrees.len(), survey.positions().len(), times.len()];
    let job = Job::new(columns, &counts, move |sink| {
        let progress = sink.progress();
        let (planned, solved) = (|count| progress.expect(count), || progress.advance());
        let traces = problem
            .seismograms_with_progress(pulse, &survey, times.iter(), tolerance, planned, solved)
            .map_err(Failure::failed)?;
        sink.parallel(counts[0] * counts[1], counts[2], |trace, rows| {
            let (i, j) = (trace / counts[1], trace % counts[1]);
            for (index, time) in times.iter().enumerate() {
                let Estimate { value, error } = traces.displacement(i, j, index);
                rows.reals(&[degrees[i], survey.positions()[j], time]);
                for &(_, axis) in components {
                    rows.real(value[axis]);
                }
                rows.real(error);
            }
            Ok(())
        })?;
        let mut rows = Rows::default();
        rows.remarks.tolerance(traces.met_tolerance(), || "in the seismograms".into());
        sink.write(rows)
    });
    Ok(job.with_plot(move |table| {
        components.iter().map(|(name, _)| Panel::of(table, &Quantity::real(table, name))).collect()
    }))
}
