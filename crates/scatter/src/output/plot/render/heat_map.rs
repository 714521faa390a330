//! Values in colour, with a colour bar.

use std::sync::Arc;

use kuva::prelude::{ColorMap, Heatmap};
use kuva::render::color::Color;
use kuva::render::render::{Primitive, Scene, TextAnchor};

use crate::output::plot::Map;
use crate::output::plot::axis::Axis;

/// Cells along each side of a map, at most.
const MAX_CELLS: usize = 320;

/// The width of the frame round a colour bar, by which it is found in a scene.
const BAR_WIDTH: f64 = 20.0;

/// Samples the map's nearest values on equal cells.
pub fn heat_map(map: &Map, x: &Axis, y: &Axis) -> Heatmap {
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
    let row =
        |j: &usize| across.iter().map(|i| colour.place(map.values[i * map.y.len() + j])).collect();
    let rows: Vec<Vec<f64>> = up.iter().map(row).collect();
    let colours = colours(&rows, map.label.unit.starts_with("dB"));
    Heatmap::new()
        .with_data(rows)
        .with_x_range(left, right)
        .with_y_range(bottom, top)
        .with_cell_size(1.0)
        .with_color_map(colours)
        .with_legend(colour.caption)
}

/// Viridis; or, for values of both signs that are not levels, blue to red with white at zero.
fn colours(rows: &[Vec<f64>], are_levels: bool) -> ColorMap {
    let values = || rows.iter().flatten().copied();
    let (low, high) = (values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max));
    let is_signed = low < 0.0 && high > 0.0 && !are_levels;
    // `share` runs from 0 at the lowest value to 1 at the highest.
    ColorMap::Custom(Arc::new(move |share| match share {
        _ if share.is_nan() => "none".into(),
        _ if is_signed => {
            ColorMap::RedBlue.map(0.5 - 0.5 * (low + share * (high - low)) / high.max(-low))
        }
        _ => ColorMap::Viridis.map(share),
    }))
}

/// Writes a caption beside each colour bar of a scene, in turn; `kuva` leaves room but draws none.
pub fn caption_colour_bars<'m>(scene: &mut Scene, mut maps: impl Iterator<Item = &'m Map>) {
    for element in std::mem::take(&mut scene.elements) {
        if let Primitive::Rect { x, y, width: BAR_WIDTH, height, fill: Color::None, .. } = element
            && let Some(map) = maps.next()
        {
            scene.add(Primitive::Text {
                x: x - 9.0,
                y: y + height / 2.0,
                content: Axis::new(&map.label, map.values.iter().copied()).caption,
                size: 14,
                anchor: TextAnchor::Middle,
                rotate: Some(-90.0),
                bold: false,
                color: None,
            });
        }
        scene.add(element);
    }
}
