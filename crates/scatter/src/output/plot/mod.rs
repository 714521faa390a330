//! Plots: what one shows (here), how it follows from a table (`automatic`), and how it is drawn (`render`).

mod automatic;
mod axis;
mod quantity;
mod render;

pub use axis::in_words;
pub use quantity::Quantity;
pub use render::{png, svg};

/// One set of axes. A plot is one panel, or several above one another.
pub struct Panel {
    pub title: String,
    pub x: Label,
    pub y: Label,
    /// Drawn over the map, if there is one: an outline, for example.
    pub series: Vec<Series>,
    pub map: Option<Map>,
    pub geometry: Geometry,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Geometry {
    Cartesian,
    /// Both axes to one scale, as for positions.
    EqualScales,
    /// x is an angle in degrees, and y a level in decibels.
    Polar,
}

/// What an axis or a colour bar shows. Units such as Hz and s get a prefix that suits the values.
#[derive(Clone, Default)]
pub struct Label {
    pub name: String,
    pub unit: &'static str,
    pub logarithmic: bool,
}

/// A curve or a set of markers. A point that is not finite leaves a gap.
pub struct Series {
    /// For the legend; empty for none.
    pub name: String,
    pub points: Vec<[f64; 2]>,
    pub style: Style,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Line,
    Dashed,
    Markers,
    /// A thin dark line, for a body or a grid.
    Outline,
}

/// Values in colour, at every pair of a rising `x` and a rising `y`; blank where they are NaN.
pub struct Map {
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    /// y varies fastest.
    pub values: Vec<f64>,
    pub label: Label,
}

impl Panel {
    /// Empty axes. [`Panel::of`] fills them from a table.
    pub fn new(x: Label, y: Label) -> Self {
        Self {
            title: String::new(),
            x,
            y,
            series: Vec::new(),
            map: None,
            geometry: Geometry::Cartesian,
        }
    }

    pub fn with_series(
        mut self,
        name: impl Into<String>,
        points: Vec<[f64; 2]>,
        style: Style,
    ) -> Self {
        self.series.push(Series { name: name.into(), points, style });
        self
    }
}

impl Label {
    pub fn new(name: impl Into<String>, unit: &'static str) -> Self {
        Self { name: name.into(), unit, logarithmic: false }
    }

    /// A column's name in words: `far_field` is "far field", and `theta_deg` is "θ".
    fn of_column(name: &str, unit: &'static str) -> Self {
        let words = match name.trim_end_matches("_deg").trim_end_matches("_db") {
            "ts" => "target strength",
            "theta" => "θ",
            "phi" => "φ",
            "ux" => "displacement along x",
            "uy" => "displacement along y",
            "uz" => "displacement along z",
            other => other,
        };
        let proper = [
            ("rayleigh", "Rayleigh"),
            ("stoneley", "Stoneley"),
            ("youngs", "Young's"),
            ("poisson", "Poisson's"),
        ];
        let word = |word| proper.iter().find(|name| name.0 == word).map_or(word, |name| name.1);
        Self::new(words.split('_').map(word).collect::<Vec<_>>().join(" "), unit)
    }
}
