//! Draws panels with `kuva`.

mod cartesian;
mod heat_map;
mod polar;

use kuva::backend::svg::SvgBackend;
use kuva::prelude::{Figure, Layout, Plot, render_multiple};
use kuva::render::layout::ComputedLayout;
use kuva::render::render::Scene;

use super::{Geometry, Panel};

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
const COLOURS: [&str; 8] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#999999"];

/// A longer curve is thinned to the extremes of this many stretches.
const MAX_STRETCHES: usize = 4000;

pub fn svg(panels: &[Panel]) -> String {
    SvgBackend.render_scene(&scene(panels))
}

pub fn png(panels: &[Panel]) -> Result<Vec<u8>, String> {
    kuva::RasterBackend::new().with_scale(1.5).render_scene(&scene(panels))
}

fn scene(panels: &[Panel]) -> Scene {
    let mut scene = if let [only] = panels {
        let (plots, layout) = draw(only);
        let (width, height) = size(&layout, only.geometry);
        render_multiple(plots, layout.with_width(width).with_height(height))
    } else {
        let (plots, layouts): (_, Vec<Layout>) = panels.iter().map(draw).unzip();
        let widths = layouts.iter().map(|layout| size(layout, Geometry::Cartesian).0);
        let width = widths.fold(0.0, f64::max);
        Figure::new(panels.len().max(1), 1)
            .with_plots(plots)
            .with_layouts(layouts)
            .with_cell_size(width, 360.0)
            .render()
    };
    heat_map::caption_colour_bars(&mut scene, panels.iter().filter_map(|panel| panel.map.as_ref()));
    scene
}

/// The canvas that leaves the axes their own size, whatever the legend and the captions take.
fn size(layout: &Layout, geometry: Geometry) -> (f64, f64) {
    let margins = ComputedLayout::from_layout(layout);
    let (width, height) = match geometry {
        Geometry::Cartesian => (680.0, 400.0),
        Geometry::Polar => (560.0, 520.0),
        Geometry::EqualScales => {
            let span =
                |low: Option<f64>, high: Option<f64>| high.unwrap_or(1.0) - low.unwrap_or(0.0);
            let aspect = span(layout.x_axis_min, layout.x_axis_max)
                / span(layout.y_axis_min, layout.y_axis_max);
            let aspect = if aspect.is_nan() { 1.0 } else { aspect.clamp(0.6, 3.0) };
            let height = (680.0 / aspect).min(540.0);
            (aspect * height, height)
        }
    };
    (
        width + margins.margin_left + margins.margin_right,
        height + margins.margin_top + margins.margin_bottom,
    )
}

fn draw(panel: &Panel) -> (Vec<Plot>, Layout) {
    let (plots, layout) = if panel.geometry == Geometry::Polar {
        polar::polar(panel)
    } else {
        cartesian::cartesian(panel)
    };
    let layout = layout.with_title_size(14);
    (plots, if panel.title.is_empty() { layout } else { layout.with_title(&panel.title) })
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
