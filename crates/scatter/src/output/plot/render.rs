//! Draws panels with `kuva`.

use std::sync::Arc;

use kuva::backend::svg::SvgBackend;
use kuva::prelude::{
    ColorMap, Figure, Heatmap, Layout, LinePlot, Plot, PolarMode, PolarPlot, ScatterPlot,
    render_multiple,
};
use kuva::render::render::Scene;

use super::axis::Axis;
use super::{Geometry, Map, Panel, Series, Style};

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
const COLOURS: [&str; 8] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#999999"];

/// A longer curve is thinned to the extremes of this many stretches.
const MAX_STRETCHES: usize = 4000;

/// Cells along each side of a map, at most.
const MAX_CELLS: usize = 320;

/// The depth of a polar pattern.
const POLAR_DECIBELS: f64 = 60.0;

pub fn svg(panels: &[Panel]) -> String {
    SvgBackend.render_scene(&scene(panels))
}

pub fn png(panels: &[Panel]) -> Result<Vec<u8>, String> {
    kuva::RasterBackend::new().with_scale(1.5).render_scene(&scene(panels))
}

fn scene(panels: &[Panel]) -> Scene {
    if let [only] = panels {
        let (plots, layout) = draw(only);
        let (width, height) =
            if only.geometry == Geometry::Cartesian { (800.0, 480.0) } else { (760.0, 620.0) };
        return render_multiple(plots, layout.with_width(width).with_height(height));
    }
    let (plots, layouts) = panels.iter().map(draw).unzip();
    Figure::new(panels.len().max(1), 1)
        .with_plots(plots)
        .with_layouts(layouts)
        .with_cell_size(800.0, 360.0)
        .render()
}

fn draw(panel: &Panel) -> (Vec<Plot>, Layout) {
    let (plots, layout) =
        if panel.geometry == Geometry::Polar { polar(panel) } else { cartesian(panel) };
    let mut layout = layout.with_title_size(14);
    // A colour bar has no caption of its own.
    if let Some(map) = &panel.map {
        layout = layout.with_subtitle(Axis::new(&map.label, map.values.iter().copied()).caption);
    }
    (plots, if panel.title.is_empty() { layout } else { layout.with_title(&panel.title) })
}

fn cartesian(panel: &Panel) -> (Vec<Plot>, Layout) {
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
    }
    (
        plots,
        if panel.geometry == Geometry::EqualScales { layout.with_equal_aspect() } else { layout },
    )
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

/// Keeps the lowest and highest point of each stretch, so that no narrow resonance is lost.
fn thinned(points: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let extremes = |stretch: &[(f64, f64)]| {
        let by_height = |&a: &usize, &b: &usize| stretch[a].1.total_cmp(&stretch[b].1);
        let (lowest, highest) =
            ((0..stretch.len()).min_by(by_height), (0..stretch.len()).max_by(by_height));
        [lowest.min(highest), lowest.max(highest)].map(|index| stretch[index.unwrap_or(0)])
    };
    let mut kept: Vec<_> =
        points.chunks(points.len().div_ceil(MAX_STRETCHES)).flat_map(extremes).collect();
    kept.dedup();
    kept
}

/// Samples the map's nearest values on equal cells.
fn heat_map(map: &Map, x: &Axis, y: &Axis) -> Heatmap {
    let cells = |values: &[f64], axis: &Axis| {
        let flat = |value: f64| if axis.logarithmic { value.log10() } else { value / axis.factor };
        let places: Vec<f64> = values.iter().map(|&value| flat(value)).collect();
        let (low, high) = (places[0], places[places.len() - 1]);
        // Twice as many cells as values, since the first and last value own only half a step.
        let step = (high - low) / (places.len() - 1).max(1) as f64;
        let is_even = places.windows(2).all(|pair| (pair[1] - pair[0] - step).abs() < 0.01 * step);
        let count = if is_even { (2 * (places.len() - 1)).clamp(1, MAX_CELLS) } else { MAX_CELLS };
        let nearest = |cell: usize| {
            let centre = low + (high - low) * (cell as f64 + 0.5) / count as f64;
            let above = places.partition_point(|&place| place < centre).min(places.len() - 1);
            if above > 0 && centre - places[above - 1] < places[above] - centre {
                above - 1
            } else {
                above
            }
        };
        ((0..count).map(nearest).collect::<Vec<_>>(), low, high)
    };
    let ((across, left, right), (up, bottom, top)) = (cells(&map.x, x), cells(&map.y, y));
    let colour = Axis::new(&map.label, map.values.iter().copied());
    let rows = up.iter().map(|j| {
        across.iter().map(|i| colour.place(map.values[i * map.y.len() + j])).collect::<Vec<_>>()
    });
    let blank_or_viridis =
        |t: f64| if t.is_nan() { "#ffffff".into() } else { ColorMap::Viridis.map(t) };
    Heatmap::new()
        .with_data(rows)
        .with_x_range(left, right)
        .with_y_range(bottom, top)
        .with_cell_size(1.0)
        .with_color_map(ColorMap::Custom(Arc::new(blank_or_viridis)))
        .with_legend(colour.caption)
}

fn polar(panel: &Panel) -> (Vec<Plot>, Layout) {
    let level = Axis::new(
        &panel.y,
        panel.series.iter().flat_map(|series| &series.points).map(|point| point[1]),
    );
    let outer = (level.high / 10.0).ceil() * 10.0;
    let inner = ((level.low / 10.0).floor() * 10.0).max(outer - POLAR_DECIBELS);
    let mut plot = PolarPlot::new()
        .with_theta_start(90.0)
        .with_clockwise(false)
        .with_r_min(inner)
        .with_r_max(outer)
        .with_r_grid_lines((((outer - inner) / 10.0) as usize).max(2))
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
        .with_subtitle(format!("{} against {}", level.caption, panel.x.name));
    (plots, layout)
}
