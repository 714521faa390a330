//! The panel that suits a table's sweeps: one curve, a few curves, or a map.

use std::collections::HashMap;

use super::axis::in_words;
use super::{Geometry, Label, Map, Panel, Quantity, Series, Style};
use crate::job::Column;
use crate::table::{Slice, Table};

/// More curves than this cannot be told apart.
const MAX_CURVES: usize = 8;

/// With fewer points than this a line would suggest values that were not computed.
const FEWEST_ON_A_LINE: usize = 10;

/// Things that are counted, such as roots or orders, get a line only where markers would run together.
const FEWEST_COUNTED_ON_A_LINE: usize = 60;

/// An input with its rising, distinct values.
struct Swept<'t> {
    column: &'t Column,
    values: &'t [f64],
    distinct: Vec<f64>,
}

impl Panel {
    /// `quantity` against the longest sweep, with a curve for each setting of the others; or, where
    /// two sweeps are long, a map over them. What does not fit is left out, and the title says so.
    pub fn of(table: &Table, quantity: &Quantity) -> Self {
        let mut swept: Vec<Swept> = table.swept().map(Swept::new).collect();
        // A list of points sweeps x, y and z together, and is shown by its running number.
        let combinations: f64 = swept.iter().map(|input| input.distinct.len() as f64).product();
        let is_listed = combinations > table.row_count() as f64
            && swept.iter().filter(|input| input.is_position()).count() > 1;
        // The two longest, of which a later column counts as the longer.
        swept.sort_by_key(|input| input.distinct.len());
        let mut panel = match swept.as_slice() {
            _ if is_listed => curves(table, quantity, None, &["x", "y", "z"]),
            [] => curves(table, quantity, table.inputs().next().map(Swept::new).as_ref(), &[]),
            [.., second, first]
                if second.distinct.len() > MAX_CURVES
                    && combinations <= table.row_count() as f64 =>
            {
                // Space is drawn with x across, and anything else with the longer sweep across.
                let swap = first.is_position()
                    && second.is_position()
                    && second.column.name < first.column.name;
                if swap {
                    map(table, quantity, second, first)
                } else {
                    map(table, quantity, first, second)
                }
            }
            [.., first] => curves(table, quantity, Some(first), &[&first.column.name]),
        };
        let is_constant = |(input, _): &(&Column, &[f64])| {
            swept.iter().all(|other| other.column.name != input.name)
        };
        let constants = table.inputs().filter(is_constant).skip(usize::from(swept.is_empty()));
        let constants: Vec<_> =
            constants.filter_map(|(input, values)| Some((input, *values.first()?))).collect();
        let parts = [describe(&constants), panel.title];
        panel.title =
            parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", ");
        panel
    }

    /// Curves of a level against an angle that spans 90° or more become a polar pattern. One that is
    /// `symmetric` about 0° and lies within 0° to 180° is completed by its mirror image.
    pub fn polar(mut self, symmetric: bool) -> Self {
        let angles = || self.series.iter().flat_map(|series| &series.points).map(|point| point[0]);
        let (low, high) = (angles().fold(f64::MAX, f64::min), angles().fold(f64::MIN, f64::max));
        if self.x.unit != "°"
            || high - low < 90.0
            || self.series.iter().any(|series| series.style == Style::Markers)
        {
            return self;
        }
        if symmetric && low >= 0.0 && high <= 180.0 {
            for series in &mut self.series {
                let image: Vec<[f64; 2]> =
                    series.points.iter().map(|&[angle, level]| [-angle, level]).collect();
                series.points.push([f64::NAN; 2]);
                series.points.extend(image);
            }
        }
        for series in &mut self.series {
            // A sweep that stops one step short of a full turn is closed.
            if let [first, second, .., last] = series.points[..]
                && (first[0] + 360.0 - last[0] - (second[0] - first[0])).abs() < 1e-6
            {
                series.points.push([first[0] + 360.0, first[1]]);
            }
        }
        Self { geometry: Geometry::Polar, ..self }
    }
}

impl<'t> Swept<'t> {
    fn new((column, values): (&'t Column, &'t [f64])) -> Self {
        let mut distinct = values.to_vec();
        distinct.sort_by(f64::total_cmp);
        distinct.dedup();
        Self { column, values, distinct }
    }

    fn is_position(&self) -> bool {
        ["x", "y", "z"].contains(&self.column.name.as_str())
    }

    /// Logarithmic where the values span two decades and crowd at the low end.
    fn label(&self) -> Label {
        let logarithmic = match self.distinct[..] {
            [low, .., high] => {
                low > 0.0
                    && high >= 100.0 * low
                    && self.distinct[self.distinct.len() / 2] < 0.15 * high
            }
            _ => false,
        };
        Label { logarithmic, ..Label::of_column(&self.column.name, self.column.unit) }
    }
}

/// Curves against `across`, or against the running number.
fn curves(table: &Table, quantity: &Quantity, across: Option<&Swept>, free: &[&str]) -> Panel {
    let mut panel = Panel::new(
        across.map_or_else(|| Label::new("point", ""), Swept::label),
        quantity.label.clone(),
    );
    let slices = table.slices(free);
    if slices.len() > MAX_CURVES {
        panel.title = format!("the first {MAX_CURVES} of {} curves", slices.len());
    }
    let is_counted = across.is_none_or(|input| {
        input.column.unit.is_empty() && input.distinct.iter().all(|value| value.fract() == 0.0)
    });
    let fewest = if is_counted { FEWEST_COUNTED_ON_A_LINE } else { FEWEST_ON_A_LINE };
    let series = |Slice { setting, rows }: &Slice| {
        let x = |number: usize, row: usize| across.map_or(number as f64, |input| input.values[row]);
        let mut points: Vec<[f64; 2]> =
            (1..).zip(rows).map(|(number, &row)| [x(number, row), quantity.values[row]]).collect();
        points.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let style = if points.len() < fewest { Style::Markers } else { Style::Line };
        Series { name: describe(setting), points, style }
    };
    panel.series = slices.iter().take(MAX_CURVES).map(series).collect();
    panel
}

fn map(table: &Table, quantity: &Quantity, x: &Swept, y: &Swept) -> Panel {
    let mut panel = Panel::new(x.label(), y.label());
    let numbers = |input: &Swept| -> HashMap<u64, usize> {
        input
            .distinct
            .iter()
            .enumerate()
            .map(|(number, value)| ((value + 0.0).to_bits(), number))
            .collect()
    };
    let (across, up) = (numbers(x), numbers(y));
    let mut values = vec![f64::NAN; across.len() * up.len()];
    if let Some(slice) = table.slices(&[&x.column.name, &y.column.name]).first() {
        panel.title = describe(&slice.setting);
        for &row in &slice.rows {
            let cell = across[&(x.values[row] + 0.0).to_bits()] * up.len()
                + up[&(y.values[row] + 0.0).to_bits()];
            values[cell] = quantity.values[row];
        }
    }
    if x.is_position() && y.is_position() {
        panel.geometry = Geometry::EqualScales;
    }
    panel.map = Some(Map {
        x: x.distinct.clone(),
        y: y.distinct.clone(),
        values,
        label: quantity.label.clone(),
    });
    panel
}

/// Such as "frequency 38 kHz, θ 90°".
fn describe(setting: &[(&Column, f64)]) -> String {
    let part = |&(input, value): &(&Column, f64)| {
        format!(
            "{} = {}",
            Label::of_column(&input.name, input.unit).name,
            in_words(value, input.unit)
        )
    };
    setting.iter().map(part).collect::<Vec<_>>().join(", ")
}
