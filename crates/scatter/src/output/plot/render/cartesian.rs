//! Curves, markers and a map on rectangular axes.

use std::sync::Arc;

use kuva::prelude::{Layout, LinePlot, Plot, ScatterPlot, TickFormat};

use super::heat_map::heat_map;
use super::{COLOURS, thinned};
use crate::output::plot::axis::Axis;
use crate::output::plot::{Geometry, Panel, Series, Style};

pub fn cartesian(panel: &Panel) -> (Vec<Plot>, Layout) {
    let along = |axis: usize| {
        panel.series.iter().flat_map(|series| &series.points).map(move |point| point[axis])
    };
    let (x, y) = match &panel.map {
        Some(map) => {
            (Axis::new(&panel.x, map.x.iter().copied()), Axis::new(&panel.y, map.y.iter().copied()))
        }
        None => {
            let x = Axis::new(&panel.x, along(0));
            let only_curves = panel
                .series
                .iter()
                .all(|series| matches!(series.style, Style::Line | Style::Dashed));
            (if only_curves { x } else { x.padded() }, Axis::new(&panel.y, along(1)).padded())
        }
    };
    // Equal scales need equal units.
    let [mut x, mut y] = match panel.geometry {
        Geometry::EqualScales if x.factor != y.factor => {
            let size = [x.low, x.high]
                .map(|v| v * x.factor)
                .into_iter()
                .chain([y.low, y.high].map(|v| v * y.factor));
            let shared = |label, own: Axis| {
                let axis = Axis::new(label, size.clone());
                let rescale = own.factor / axis.factor;
                Axis { low: own.low * rescale, high: own.high * rescale, ..axis }
            };
            [shared(&panel.x, x), shared(&panel.y, y)]
        }
        _ => [x, y],
    };
    let mut plots = Vec::new();
    if let Some(map) = &panel.map {
        // The cells of a map are equal, so its axes show the logarithm itself.
        for axis in [&mut x, &mut y].into_iter().filter(|axis| axis.logarithmic) {
            axis.caption = format!("log₁₀ of {}", axis.caption);
        }
        plots.push(Plot::Heatmap(heat_map(map, &x, &y)));
    }
    let flat = |axis: &Axis, value: f64| {
        if axis.logarithmic && panel.map.is_some() { value.log10() } else { value }
    };
    let mut colours = COLOURS.iter().cycle();
    for series in &panel.series {
        let colour = if series.style == Style::Outline {
            "#333333"
        } else {
            colours.next().map_or("black", |c| c)
        };
        let place = |&[a, b]: &[f64; 2]| {
            let within = |axis: &Axis, v: f64| {
                panel.map.is_none() || (axis.low..=axis.high).contains(&(v / axis.factor))
            };
            if within(&x, a) && within(&y, b) {
                (flat(&x, x.place(a)), flat(&y, y.place(b)))
            } else {
                (f64::NAN, f64::NAN)
            }
        };
        plots.extend(strokes(series, &series.points.iter().map(place).collect::<Vec<_>>(), colour));
    }
    if plots.is_empty() {
        plots.push(Plot::Scatter(ScatterPlot::new()));
    }
    let mut layout = Layout::auto_from_plots(&plots)
        .with_x_label(&x.caption)
        .with_y_label(&y.caption)
        .with_x_axis_min(flat(&x, x.low))
        .with_x_axis_max(flat(&x, x.high))
        .with_y_axis_min(flat(&y, y.low))
        .with_y_axis_max(flat(&y, y.high))
        .with_box_axes()
        .with_show_grid(panel.map.is_none());
    if panel.map.is_none() {
        layout = if x.logarithmic { layout.with_log_x() } else { layout };
        layout = if y.logarithmic { layout.with_log_y() } else { layout };
        let is_counted = panel.x.unit.is_empty() && along(0).all(|value| value.fract() == 0.0);
        if is_counted && !x.logarithmic && x.factor == 1.0 && x.high - x.low < 15.0 {
            layout = layout.with_x_tick_step(1.0);
        }
    }
    layout = layout.with_colorbar_tick_format(decimals());
    layout = if x.logarithmic { layout } else { layout.with_x_tick_format(decimals()) };
    layout = if y.logarithmic { layout } else { layout.with_y_tick_format(decimals()) };
    (
        plots,
        if panel.geometry == Geometry::EqualScales { layout.with_equal_aspect() } else { layout },
    )
}

/// Ticks with no exponent: the caption holds any large power of ten.
fn decimals() -> TickFormat {
    TickFormat::Custom(Arc::new(|tick| {
        let rounded: f64 = format!("{tick:.11e}").parse().unwrap_or(tick);
        if rounded.abs() < 1e-10 { "0".into() } else { rounded.to_string() }
    }))
}

/// One plot for each unbroken piece of a series; only the first enters the legend.
fn strokes(series: &Series, points: &[(f64, f64)], colour: &str) -> Vec<Plot> {
    let is_gap = |point: &(f64, f64)| point.0.is_nan() || point.1.is_nan();
    let mut name = Some(&series.name).filter(|name| !name.is_empty());
    if series.style == Style::Markers {
        let shown = points.iter().copied().filter(|point| !is_gap(point));
        let markers = ScatterPlot::new().with_data(shown).with_color(colour).with_size(3.5);
        return vec![Plot::Scatter(if let Some(name) = name {
            markers.with_legend(name)
        } else {
            markers
        })];
    }
    let stroke = |piece: &[(f64, f64)]| {
        let width = if series.style == Style::Outline { 1.0 } else { 1.5 };
        let line =
            LinePlot::new().with_data(thinned(piece)).with_color(colour).with_stroke_width(width);
        let line = if series.style == Style::Dashed { line.with_dashed() } else { line };
        Plot::Line(if let Some(name) = name.take() { line.with_legend(name) } else { line })
    };
    points.split(is_gap).filter(|piece| !piece.is_empty()).map(stroke).collect()
}
