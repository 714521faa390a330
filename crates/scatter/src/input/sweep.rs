//! A number, a list or a range of values.

use std::ops::RangeInclusive;

use super::{Refusal, Section, Value};

/// The most values in one sweep.
const MAX_COUNT: usize = 10_000_000;

/// One finite value or more. A range takes no memory.
#[derive(Clone, Debug)]
pub struct Sweep(Values);

#[derive(Clone, Debug)]
enum Values {
    List(Vec<f64>),
    Range { from: f64, to: f64, steps: usize, logarithmic: bool },
}

impl Value<'_> {
    pub fn sweep(&self) -> Result<Sweep, Refusal> {
        if self.is_table() {
            return range(&self.section()?);
        }
        let values = match self.text() {
            Ok(_) => Vec::new(),
            Err(_) if self.is_list() => self.each(Self::number)?,
            Err(_) => vec![self.number()?],
        };
        if values.is_empty() {
            return Err(self.must_be("a number, a list of numbers or { from, to, count }"));
        }
        Ok(Sweep(Values::List(values)))
    }

    pub fn positive_sweep(&self) -> Result<Sweep, Refusal> {
        let sweep = self.sweep()?;
        if sweep.bounds()[0] > 0.0 {
            Ok(sweep)
        } else {
            Err(self.outside("positive", sweep.bounds()[0]))
        }
    }

    /// A sweep whose values all lie in `range`.
    pub fn sweep_within(&self, range: RangeInclusive<f64>) -> Result<Sweep, Refusal> {
        let sweep = self.sweep()?;
        match sweep.bounds().into_iter().find(|bound| !range.contains(bound)) {
            Some(bound) => {
                Err(self.outside(&format!("from {} to {}", range.start(), range.end()), bound))
            }
            None => Ok(sweep),
        }
    }

    /// A sweep of whole numbers within `range`.
    pub fn whole_sweep(&self, range: RangeInclusive<usize>) -> Result<Vec<usize>, Refusal> {
        let sweep = self.sweep_within(*range.start() as f64..=*range.end() as f64)?;
        let whole = |value: f64| match value.fract() {
            0.0 => Ok(value as usize),
            _ => Err(self.outside("whole", value)),
        };
        sweep.iter().map(whole).collect()
    }

    fn outside(&self, requirement: &str, value: f64) -> Refusal {
        let refusal = self.must_be(requirement);
        if self.is_list() || self.is_table() {
            refusal.help(format!("it holds {value:?}"))
        } else {
            refusal
        }
    }
}

fn range(table: &Section) -> Result<Sweep, Refusal> {
    let (from, mut to) = (table.number("from")?, table.number("to")?);
    let spacings = [("linear", false), ("log", true)];
    let logarithmic = table.optional("spacing", |value| value.choice(&spacings))?.unwrap_or(false);
    let (key, value) = table.one_of(&["count", "step"])?;
    let steps = if key == "count" {
        let count = value.whole(1..=MAX_COUNT)?;
        if count == 1 && from != to {
            return Err(value.must_be("at least 2, since both ends are included"));
        }
        count - 1
    } else {
        let step = value.number()?;
        let exact = (to - from) / step;
        if logarithmic {
            return Err(value
                .refuse("a logarithmic sweep has no `step`")
                .help("give `count` instead"));
        } else if step == 0.0 || exact < 0.0 {
            return Err(value.must_be("a step that leads from `from` towards `to`"));
        } else if exact.round() >= MAX_COUNT as f64 {
            return Err(value.must_be(&format!("large enough to give at most {MAX_COUNT} values")));
        }
        let rounding = 8.0 * f64::EPSILON * (from.abs() + to.abs()) / step.abs();
        if (exact - exact.round()).abs() <= rounding {
            exact.round() as usize
        } else {
            to = from + exact.floor() * step;
            exact.floor() as usize
        }
    };
    if logarithmic {
        table.require("from")?.positive()?;
        table.require("to")?.positive()?;
    }
    Ok(Sweep(Values::Range { from, to, steps, logarithmic }))
}

impl Sweep {
    pub fn len(&self) -> usize {
        match &self.0 {
            Values::List(values) => values.len(),
            Values::Range { steps, .. } => steps + 1,
        }
    }

    pub fn get(&self, index: usize) -> f64 {
        match self.0 {
            Values::List(ref values) => values[index],
            Values::Range { from, .. } if index == 0 => from,
            Values::Range { to, steps, .. } if index == steps => to,
            Values::Range { from, to, steps, logarithmic } => {
                // Weighting the two ends keeps round values round: 0.3 in ten steps from 0 to 1.
                let between = |low: f64, high: f64| {
                    let (left, right) = (low * (steps - index) as f64, high * index as f64);
                    let cancels = (left + right).abs() <= 2.0 * f64::EPSILON * left.abs();
                    if cancels { 0.0 } else { (left + right) / steps as f64 }
                };
                let value = match logarithmic {
                    true => 10f64.powf(between(from.log10(), to.log10())),
                    false => between(from, to),
                };
                value.clamp(from.min(to), from.max(to))
            }
        }
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = f64> {
        (0..self.len()).map(|index| self.get(index))
    }

    pub fn to_vec(&self) -> Vec<f64> {
        self.iter().collect()
    }

    /// The least and the greatest value.
    pub fn bounds(&self) -> [f64; 2] {
        match self.0 {
            Values::List(ref values) => values
                .iter()
                .fold([f64::MAX, f64::MIN], |[low, high], &v| [low.min(v), high.max(v)]),
            Values::Range { from, to, .. } => [from.min(to), from.max(to)],
        }
    }
}

impl From<f64> for Sweep {
    fn from(value: f64) -> Self {
        Self(Values::List(vec![value]))
    }
}

#[cfg(test)]
mod tests {
    use crate::input::Document;

    fn values(sweep: &str) -> Option<Vec<f64>> {
        let mut document = Document::new("", format!("key = {sweep}"), "".as_ref());
        document.parse(&[]).ok()?;
        Some(document.root().get("key")?.sweep().ok()?.to_vec())
    }

    #[test]
    fn ranges_hold_their_ends_and_round_values() {
        assert_eq!(
            values("{ from = 0, to = 0.3, step = 0.1 }").map(|v| (v.len(), v[3])),
            Some((4, 0.3))
        );
        assert_eq!(values("{ from = 0, to = 1, count = 11 }").map(|v| v[3]), Some(0.3));
        assert_eq!(values("{ from = -0.3, to = 0.1, count = 5 }").map(|v| v[3]), Some(0.0));
        assert_eq!(values("{ from = 5, to = 0, step = -2 }"), Some(vec![5.0, 3.0, 1.0]));
        assert_eq!(
            values("{ from = 1, to = 100, count = 3, spacing = 'log' }"),
            Some(vec![1.0, 10.0, 100.0])
        );
    }

    #[test]
    fn senseless_sweeps_are_refused() {
        for sweep in [
            "[]",
            "[1, nan]",
            "{ from = 0, to = 1 }",
            "{ from = 0, to = 1, count = 1 }",
            "{ from = 0, to = 1, count = 1e9 }",
            "{ from = 0, to = 1, step = 0 }",
            "{ from = 0, to = 1, step = -1 }",
            "{ from = 0, to = 1, step = 1e-300 }",
            "{ from = 0, to = 1, count = 3, spacing = 'log' }",
        ] {
            assert_eq!(values(sweep), None, "{sweep}");
        }
    }
}
