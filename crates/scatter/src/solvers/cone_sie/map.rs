//! The field in a plane through the axis, with the cone drawn in.

use crate::output::plot::{Geometry, Label, Map, Panel, Quantity, Style, in_words};
use crate::table::Table;

/// Cells along each side.
const CELLS: usize = 321;

/// Fewer radii or angles than this make curves.
const FEWEST: usize = 6;

/// The share of the cells that the colours span, so that the source does not take them all.
const SHOWN: f64 = 0.995;

/// The modulus at the first frequency. `surface` is the θ of the cone in radians.
pub fn plot(table: &Table, surface: f64) -> Panel {
    let modulus = Quantity::modulus(table, "pressure");
    let [frequency, r, theta] =
        ["frequency", "r", "theta_deg"].map(|name| table.column(name).unwrap_or_default());
    let rows = frequency.iter().take_while(|&&other| other == frequency[0]).count();
    let [radii, angles] = [r, theta].map(|column| {
        let mut distinct = column[..rows].to_vec();
        distinct.sort_by(f64::total_cmp);
        distinct.dedup();
        distinct
    });
    if radii.len() < FEWEST || angles.len() < FEWEST {
        return Panel::of(table, &modulus);
    }
    let mut polar = vec![f64::NAN; radii.len() * angles.len()];
    for row in 0..rows {
        let place = |values: &[f64], value: f64| values.partition_point(|&other| other < value);
        polar[place(&radii, r[row]) * angles.len() + place(&angles, theta[row])] =
            modulus.values[row];
    }
    let at = |x: f64, z: f64| {
        let (i, u) = locate(&radii, x.hypot(z))?;
        let (j, v) = locate(&angles, x.abs().atan2(z).to_degrees())?;
        let along = |i: usize| {
            (1.0 - v) * polar[i * angles.len() + j] + v * polar[i * angles.len() + j + 1]
        };
        Some((1.0 - u) * along(i) + u * along(i + 1))
    };
    let reach = radii[radii.len() - 1];
    let side: Vec<f64> =
        (0..CELLS).map(|n| reach * (2.0 * n as f64 / (CELLS - 1) as f64 - 1.0)).collect();
    let cells = side.iter().flat_map(|&x| side.iter().map(move |&z| at(x, z).unwrap_or(f64::NAN)));
    let mut values: Vec<f64> = cells.collect();
    let mut sorted: Vec<f64> = values.iter().copied().filter(|value| !value.is_nan()).collect();
    sorted.sort_by(f64::total_cmp);
    if let Some(&top) = sorted.get((SHOWN * sorted.len() as f64) as usize) {
        values.iter_mut().filter(|value| **value > top).for_each(|value| *value = top);
    }

    let mut panel = Panel::new(Label::new("x", "m"), Label::new("z", "m"));
    panel.title = format!("frequency = {}", in_words(frequency[0], "Hz"));
    panel.geometry = Geometry::EqualScales;
    panel.map = Some(Map { x: side.clone(), y: side, values, label: modulus.label });
    let [x, z] = [surface.sin(), surface.cos()].map(|part| 0.999 * reach * part);
    // The second curve's colour stands out on every colour of the map; a dark outline would not.
    let panel = panel.with_series("", Vec::new(), Style::Line);
    panel.with_series("", vec![[-x, z], [0.0, 0.0], [x, z]], Style::Line)
}

/// The interval of the rising `values` that holds `value`, and how far along it that lies.
fn locate(values: &[f64], value: f64) -> Option<(usize, f64)> {
    let index = values[1..].partition_point(|&end| end < value);
    let share = (value - values[index]) / (values.get(index + 1)? - values[index]);
    (share >= 0.0).then_some((index, share))
}
