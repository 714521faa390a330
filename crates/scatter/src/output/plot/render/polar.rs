//! Levels against an angle.

use kuva::prelude::{Layout, Plot, PolarMode, PolarPlot};
use num_complex::Complex64;

use super::{COLOURS, thinned};
use crate::output::plot::Panel;
use crate::output::plot::axis::Axis;

/// The depth of a polar pattern.
const POLAR_DECIBELS: f64 = 60.0;

pub fn polar(panel: &Panel) -> (Vec<Plot>, Layout) {
    let level = Axis::new(
        &panel.y,
        panel.series.iter().flat_map(|series| &series.points).map(|point| point[1]),
    );
    let outer = (level.high / 10.0).ceil() * 10.0;
    let inner = ((level.low / 10.0).floor() * 10.0).max(outer - POLAR_DECIBELS);
    let rings = (((outer - inner) / 10.0) as usize).max(2);
    let mut plot = PolarPlot::new()
        .with_theta_start(90.0)
        .with_clockwise(false)
        .with_r_min(inner)
        .with_r_max(outer)
        .with_r_grid_lines(rings)
        .with_legend(panel.series.iter().any(|series| !series.name.is_empty()));
    for (series, colour) in panel.series.iter().zip(COLOURS.iter().cycle()) {
        let points: Vec<(f64, f64)> =
            series.points.iter().map(|&[angle, value]| (angle, value.max(inner))).collect();
        for (number, piece) in
            points.split(|point| point.0.is_nan()).filter(|piece| !piece.is_empty()).enumerate()
        {
            let (angles, levels): (Vec<f64>, Vec<f64>) = thinned(piece).into_iter().unzip();
            plot = match number {
                0 if !series.name.is_empty() => {
                    plot.with_series_labeled(levels, angles, &series.name, PolarMode::Line)
                }
                _ => plot.with_series_line(levels, angles),
            }
            .with_color(*colour);
        }
    }
    let plots = vec![Plot::Polar(plot)];
    let layout = Layout::auto_from_plots(&plots)
        .with_polar_r_label_angle(clearest_angle(panel, inner, outer, rings))
        .with_subtitle(format!("{} against {}", level.caption, panel.x.name));
    (plots, layout)
}

/// The direction between two spokes along which the rings' labels cover the least of the curves.
fn clearest_angle(panel: &Panel, inner: f64, outer: f64, rings: usize) -> f64 {
    let place = |angle: f64, radius: f64| Complex64::from_polar(radius, angle.to_radians());
    let curves: Vec<Complex64> = panel
        .series
        .iter()
        .flat_map(|series| series.points.iter().step_by(series.points.len() / 4000 + 1))
        .map(|&[angle, level]| place(angle, ((level - inner) / (outer - inner)).max(0.0)))
        .collect();
    let covered = |&angle: &f64| -> usize {
        // A label stands to the right of its ring and above it.
        let label = |ring| place(angle, ring as f64 / rings as f64) + Complex64::new(0.05, 0.03);
        let near =
            |label: Complex64| curves.iter().filter(|&at| (at - label).norm() < 0.08).count();
        (1..=rings).map(label).map(near).sum()
    };
    (0..12).map(|spoke| 15.0 + 30.0 * f64::from(spoke)).min_by_key(covered).unwrap_or(15.0)
}
