//! `[wedge]`: one wedge, exactly.

use td_wedge::{Cylindrical, Error, Problem, Wedge};

use super::{BOUNDARIES, CUT_OFF, KINDS, Request};
use crate::failure::Failure;
use crate::input::{Key, Refusal, Section, Type, Value};
use crate::job::{Column, Job};
use crate::output::plot::{Panel, Quantity};

pub const KEYS: &[Key] = &[
    Key::new("angle_deg", Type::Number, "The opening through the fluid, up to 360."),
    Key::new("boundary", Type::Choice(&["rigid", "soft"]), "On both faces."),
    Key::new("edge", Type::Vector(2), "The z of the edge's ends; endless by default."),
];

const PARTS: [&str; 4] = ["pressure", "diffracted", "direct", "specular"];

pub fn read(request: &Request, keys: &Section) -> Result<Job, Refusal> {
    let Request { file, source, receiver, output, .. } = request;
    let angle = keys.require("angle_deg")?;
    let (opening, boundary) = (angle.number()?, keys.require("boundary")?.choice(BOUNDARIES)?);
    let mut wedge = Wedge::new(opening.to_radians(), boundary, request.sound_speed)
        .map_err(|_| angle.must_be("between 0.01 and 360"))?;
    if let Some(ends) = keys.optional("edge", Value::interval)? {
        wedge = wedge.with_edge(ends).map_err(|invalid| keys.blame(invalid))?;
    }
    let in_fluid = |end: &Section| {
        let theta = end.require("theta_deg")?;
        let (r, z) = (end.number("r")?, end.optional("z", Value::number)?.unwrap_or(0.0));
        Cylindrical::new(r, 0.0, z).map_err(|invalid| end.blame(invalid))?;
        Ok::<_, Refusal>((r, theta.sweep_within(0.0..=opening)?, z))
    };
    let ((rs, _, zs), (rr, angles, zr)) = (in_fluid(source)?, in_fluid(receiver)?);
    let theta_s = source.number("theta_deg")?;
    let problem = move |theta: f64| -> Result<Problem, Error> {
        let source = Cylindrical::new(rs, theta_s.to_radians(), zs)?;
        Problem::new(wedge, source, Cylindrical::new(rr, theta.min(opening).to_radians(), zr)?)
    };
    for theta in angles.iter().filter(|theta| (theta - theta_s).abs() < 1e-9).take(2) {
        problem(theta).map_err(|error| receiver.refuse(error.to_string()))?;
    }
    let tolerance = request.tolerance.unwrap_or_default();
    if output.require("kind")?.name(&KINDS[..2])? == "transfer-function" {
        let frequency = file.require("frequency")?;
        let frequencies = frequency.sweep()?;
        for bound in frequencies.bounds() {
            Problem::check_frequency(bound).map_err(|invalid| frequency.blame(invalid))?;
        }
        let mut columns = vec![Column::input("frequency", "Hz"), Column::input("theta_deg", "°")];
        columns.extend(PARTS.map(|name| Column::complex(name, "1/m")));
        columns.push(Column::error("1/m"));
        let job = Job::new(columns, &[frequencies.len(), angles.len()], move |sink| {
            sink.parallel(frequencies.len() * angles.len(), 1, |index, rows| {
                let (f, theta) =
                    (frequencies.get(index / angles.len()), angles.get(index % angles.len()));
                let solution = problem(theta).and_then(|problem| problem.solve(f, tolerance));
                let solution = solution.map_err(Failure::failed)?;
                let parts = solution.values()[0];
                rows.reals(&[f, theta]).complex(parts.pressure().value).complex(parts.diffracted);
                rows.complex(parts.direct).complex(parts.specular).real(parts.error);
                rows.remarks
                    .tolerance(solution.met_tolerance(), || format!("at {f} Hz and {theta}°"));
                Ok(())
            })
        });
        return Ok(job.with_plot(|table| {
            PARTS[..2]
                .iter()
                .map(|name| Panel::of(table, &Quantity::modulus(table, name)))
                .collect()
        }));
    }
    let sampling = request.sampling()?;
    let mut columns = vec![Column::input("theta_deg", "°"), Column::input("time", "s")];
    columns.extend(PARTS.map(|name| Column::real(name, "1/(m·s)")));
    columns.push(Column::error("1/(m·s)"));
    let job = Job::new(columns, &[angles.len(), sampling.count()], move |sink| {
        sink.parallel(angles.len(), sampling.count(), |index, rows| {
            let theta = angles.get(index);
            let problem = problem(theta).map_err(Failure::failed)?;
            let solution =
                problem.impulse_response(&sampling, tolerance).map_err(Failure::failed)?;
            for (sample, parts) in solution.values().iter().enumerate() {
                rows.reals(&[theta, sampling.time(sample), parts.pressure().value]);
                rows.reals(&[parts.diffracted, parts.direct, parts.specular, parts.error]);
            }
            rows.remarks.tolerance(solution.met_tolerance(), || format!("at {theta}°"));
            if problem.is_cut_off(&sampling) {
                rows.remarks.warn(CUT_OFF);
            }
            Ok(())
        })
    });
    Ok(job.with_plot(|table| {
        PARTS[..2].iter().map(|name| Panel::of(table, &Quantity::real(table, name))).collect()
    }))
}
