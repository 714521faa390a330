//! The range, scale and caption of an axis.

use super::Label;

/// Levels further than this below the highest are cut off, so that one null does not flatten a plot.
const DECIBELS_SHOWN: f64 = 120.0;

/// An axis in the units that are drawn: a value divided by `factor`.
pub struct Axis {
    pub caption: String,
    pub factor: f64,
    pub low: f64,
    pub high: f64,
    pub logarithmic: bool,
}

impl Axis {
    /// The axis that holds the finite ones of `values`.
    pub fn new(label: &Label, values: impl Iterator<Item = f64>) -> Self {
        let shown =
            values.filter(|value| value.is_finite() && (*value > 0.0 || !label.logarithmic));
        let (mut low, mut high) =
            shown.fold((f64::MAX, f64::MIN), |(low, high), v| (low.min(v), high.max(v)));
        if low > high {
            (low, high) = (1.0, 1.0);
        }
        if label.unit.starts_with("dB") {
            low = low.max(high - DECIBELS_SHOWN);
        }
        let size = low.abs().max(high.abs());
        if high - low <= 1e-9 * size {
            let margin = if size > 0.0 { 0.1 * size } else { 1.0 };
            (low, high) = (low - margin, high + margin);
        }
        let (factor, unit) = if label.logarithmic {
            (1.0, label.unit.into())
        } else {
            scaled_unit(size, label.unit)
        };
        let caption =
            if unit.is_empty() { label.name.clone() } else { format!("{} ({unit})", label.name) };
        Self {
            caption,
            factor,
            low: low / factor,
            high: high / factor,
            logarithmic: label.logarithmic,
        }
    }

    /// Where `value` is drawn, or NaN if it is not.
    pub fn place(&self, value: f64) -> f64 {
        let is_drawn = value.is_finite() && (value > 0.0 || !self.logarithmic);
        if is_drawn { (value / self.factor).clamp(self.low, self.high) } else { f64::NAN }
    }

    /// The same axis with a little room at each end.
    pub fn padded(self) -> Self {
        if self.logarithmic {
            let margin = (self.high / self.low).powf(0.04);
            return Self { low: self.low / margin, high: self.high * margin, ..self };
        }
        let margin = 0.04 * (self.high - self.low);
        Self { low: self.low - margin, high: self.high + margin, ..self }
    }
}

/// A value with its unit, to six digits: "38 kHz".
pub fn in_words(value: f64, unit: &str) -> String {
    // An axis counts on to 2000 in one unit, but 1 kHz should read as 3 kHz does.
    let size = if (1000.0..2000.0).contains(&value.abs()) { 2000.0 } else { value.abs() };
    let (factor, scaled) = scaled_unit(size, unit);
    let (value, unit) =
        if scaled.starts_with("1e") { (value, unit) } else { (value / factor, scaled.as_str()) };
    let rounded: f64 = format!("{value:.5e}").parse().unwrap_or(value);
    let space = if unit.is_empty() || unit == "°" { "" } else { " " };
    format!("{}{space}{unit}", format!("{rounded:?}").trim_end_matches(".0"))
}

/// A power of 1000 that suits numbers of this size, and the unit that goes with it.
fn scaled_unit(size: f64, unit: &str) -> (f64, String) {
    if !size.is_normal() || (0.1..2000.0).contains(&size) {
        return (1.0, unit.into());
    }
    let thousands = (size.log10() / 3.0).floor() as i32;
    let prefix = ["p", "n", "µ", "m", "", "k", "M", "G"].get((thousands + 4) as usize);
    let scaled = match prefix {
        Some(prefix)
            if ["Hz", "m", "s", "Pa", "W"].contains(&unit)
                && (unit, thousands.signum()) != ("s", 1) =>
        {
            format!("{prefix}{unit}")
        }
        _ if (1e-3..1e5).contains(&size) => return (1.0, unit.into()),
        _ => format!("1e{} {unit}", 3 * thousands).trim_end().into(),
    };
    (1e3_f64.powi(thousands), scaled)
}
