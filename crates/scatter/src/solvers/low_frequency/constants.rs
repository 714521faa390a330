//! The outputs that belong to no place: multipole weights, the radius of convergence, and statics.

use std::f64::consts::TAU;

use low_frequency::{Estimate, Shape, Tolerance};

use super::{Request, body, failed, solve};
use crate::input::Refusal;
use crate::job::{Column, Job};
use crate::sink::Rows;

pub fn multipole_weights(request: Request) -> Result<Job, Refusal> {
    let Request { output, problem, order, tolerance, .. } = request;
    let degree = output.optional("degree", |degree| degree.whole(0..=40))?.unwrap_or(order);
    let mut columns = Vec::from(["order", "l", "m"].map(|name| Column::input(name, "")));
    columns.extend([Column::real("weight", ""), Column::error("")]);
    Ok(Job::new(columns, &[order + 1, degree + 1, degree + 1], move |sink| {
        let weights =
            solve(&problem, tolerance, sink)?.multipole_weights(degree).map_err(failed)?;
        let modes = (0..=degree as i32).flat_map(|l| (-l..=l).map(move |m| [l, m].map(f64::from)));
        let mut rows = Rows::default();
        for n in 0..=order {
            for (mode, weights) in modes.clone().zip(&weights) {
                rows.real(n as f64).reals(&mode).reals(&[weights[n].value, weights[n].error]);
            }
        }
        sink.write(rows)
    }))
}

pub fn convergence_radius(request: Request) -> Result<Job, Refusal> {
    let Request { file, problem, .. } = request;
    let speed =
        file.optional("medium", |medium| Ok(body::medium(&medium.section()?)?.sound_speed()))?;
    let columns = vec![
        Column::real("wavenumber", "rad/m"),
        Column::real("frequency", "Hz"),
        Column::error("rad/m"),
    ];
    Ok(Job::new(columns, &[], move |sink| {
        let rough = Tolerance::new(1e-4).map_err(|invalid| failed(invalid.into()))?;
        let Estimate { value, error } =
            solve(&problem, rough, sink)?.convergence_radius().map_err(failed)?;
        let mut rows = Rows::default();
        match speed {
            Some(speed) => rows.reals(&[value, value * speed / TAU, error]),
            None => rows.real(value).empty(1).real(error),
        };
        sink.write(rows)
    }))
}

pub fn statics(body: Shape, tolerance: Tolerance) -> Job {
    const ENTRIES: [(&str, usize, usize); 6] =
        [("xx", 0, 0), ("yy", 1, 1), ("zz", 2, 2), ("yz", 1, 2), ("xz", 0, 2), ("xy", 0, 1)];
    let mut columns = vec![Column::real("capacitance", "m")];
    for kind in ["soft", "rigid"] {
        columns.extend(
            ENTRIES.map(|(pair, ..)| Column::real(format!("{kind}_polarisability_{pair}"), "m³")),
        );
    }
    columns.extend([Column::real("polarisability_error", "m³"), Column::error("m")]);
    Job::new(columns, &[], move |sink| {
        let statics = body.statics(tolerance).map_err(failed)?;
        let tensors = [statics.soft_polarisability, statics.rigid_polarisability];
        let mut rows = Rows::default();
        rows.real(statics.capacitance.value);
        for tensor in &tensors {
            rows.reals(&ENTRIES.map(|(_, i, j)| tensor[i][j].value));
        }
        let worst = tensors.iter().flatten().flatten().map(|entry| entry.error).fold(0.0, f64::max);
        rows.reals(&[worst, statics.capacitance.error]);
        rows.remarks.tolerance(statics.met_tolerance(), || "by the static constants".into());
        sink.write(rows)
    })
}
