//! The output `map`.

use std::f64::consts::TAU;

use conformal_cylinder::{Complex64, Error, Map, Shape, Tolerance};

use crate::failure::Failure;
use crate::input::{Refusal, Section, Value};
use crate::job::{Column, Job};
use crate::output::plot::{Geometry, Label, Panel, Style};
use crate::sink::Rows;

pub const SIDES: &[&str] = &["exterior", "interior"];
/// Terms of the map that is drawn.
const DRAWN_TERMS: usize = 512;

pub fn read(shape: Shape, output: &Section, tolerance: Tolerance) -> Result<Job, Refusal> {
    let count = output.require("count")?.whole(1..=4096)?;
    let mut centre = None;
    if output.optional("side", |side| side.name(SIDES))? == Some("interior") {
        let point = output.optional("center", Value::vector)?.unwrap_or([0.0; 2]);
        if !shape.contains(point).unwrap_or(false) {
            let message =
                format!("the centre {point:?} of an interior map must lie inside the outline");
            return Err(output.refuse(message).help("set `center = [x, y]`"));
        }
        centre = Some(point);
    }
    let drawn = shape.clone();
    let columns =
        vec![Column::input("n", ""), Column::complex("coefficient", "m"), Column::error("m")];
    let job = Job::new(columns, &[count], move |sink| {
        let map = solve(&shape, centre, count, tolerance).map_err(Failure::failed)?;
        let mut rows = Rows::default();
        for (n, term) in (-i32::from(centre.is_none())..).zip(map.coefficients()) {
            rows.real(n.into()).complex(term.value).real(term.error);
        }
        rows.remarks.tolerance(map.met_tolerance(), || "by the map".into());
        sink.write(rows)
    });
    Ok(job.with_plot(move |_| vec![grid(&drawn, centre)]))
}

fn solve(
    shape: &Shape,
    centre: Option<[f64; 2]>,
    count: usize,
    tolerance: Tolerance,
) -> Result<Map, Error> {
    match centre {
        None => Map::exterior(shape, count, tolerance),
        Some(centre) => Map::interior(shape, centre, count, tolerance),
    }
}

/// The images of circles and rays, at equal steps of ln w so that the cells are squares.
fn grid(shape: &Shape, centre: Option<[f64; 2]>) -> Panel {
    const RAYS: u32 = 48;
    let mut panel = Panel::new(Label::new("x", "m"), Label::new("y", "m"));
    panel.geometry = Geometry::EqualScales;
    let map = Tolerance::new(1e-4)
        .map_err(Error::from)
        .and_then(|rough| solve(shape, centre, DRAWN_TERMS, rough));
    if let Ok(map) = map {
        let (circles, sense) = if centre.is_none() { (6, 1.0) } else { (18, -1.0) };
        let at = |u: f64, v: f64| {
            let z = map.at((Complex64::new(sense * u, v) * TAU / f64::from(RAYS)).exp());
            [z.re, z.im]
        };
        for u in (1..=circles).map(f64::from) {
            panel = panel.with_series(
                "",
                (0..=8 * RAYS).map(|v| at(u, f64::from(v) / 8.0)).collect(),
                Style::Outline,
            );
        }
        for v in (0..RAYS).map(f64::from) {
            panel = panel.with_series(
                "",
                (0..=8 * circles).map(|u| at(f64::from(u) / 8.0, v)).collect(),
                Style::Outline,
            );
        }
    }
    panel.with_series("", shape.points(), Style::Line)
}
