//! Where a field is wanted: `points`, or a `grid`.

use super::{Key, Refusal, Section, Sweep, Type, Value};
use crate::job::Column;

const AXES: [&str; 3] = ["x", "y", "z"];

/// The most points in a grid.
const MAX_POINTS: usize = 10_000_000;

const X: Key = Key::new("x", Type::Sweep, "Metres; varies slowest. 0 by default.");
const Y: Key = Key::new("y", Type::Sweep, "Metres. 0 by default.");
const Z: Key = Key::new("z", Type::Sweep, "Metres; varies fastest. 0 by default.");

/// Points in `N` dimensions, 2 or 3.
pub enum Points<const N: usize> {
    List(Vec<[f64; N]>),
    Grid(Vec<Sweep>),
}

impl<const N: usize> Points<N> {
    /// The keys of `[output]` that [`Self::read`] reads.
    pub const KEYS: &'static [Key] = &[
        Key::new("points", Type::List(&Type::Vector(N)), "Positions in metres."),
        Key::new(
            "grid",
            Type::Table(if N == 2 { &[&[X, Y]] } else { &[&[X, Y, Z]] }),
            "A sweep for each coordinate, in place of `points`.",
        ),
    ];

    pub fn read(output: &Section) -> Result<Self, Refusal> {
        let (key, value) = output.one_of(&["points", "grid"])?;
        if key == "points" {
            let points = value.each(Value::vector)?;
            return if points.is_empty() {
                Err(value.must_be("one point or more"))
            } else {
                Ok(Self::List(points))
            };
        }
        let grid = value.section()?;
        let axis = |name: &&str| Ok(grid.optional(name, Value::sweep)?.unwrap_or(Sweep::from(0.0)));
        let points = Self::Grid(AXES[..N].iter().map(axis).collect::<Result<_, Refusal>>()?);
        if points.len() > MAX_POINTS {
            let message =
                format!("the grid has {} points; the limit is {MAX_POINTS}", points.len());
            return Err(value.refuse(message).help("shorten its sweeps"));
        }
        Ok(points)
    }

    /// The columns `x`, `y` and, in three dimensions, `z`.
    pub fn columns() -> impl Iterator<Item = Column> {
        AXES[..N].iter().map(|&name| Column::input(name, "m"))
    }

    /// A grid may cross a body, where its cells stay empty; a listed point there may be a mistake.
    pub fn is_grid(&self) -> bool {
        matches!(self, Self::Grid(_))
    }

    pub fn len(&self) -> usize {
        match self {
            Self::List(points) => points.len(),
            Self::Grid(axes) => axes.iter().fold(1, |count, axis| count.saturating_mul(axis.len())),
        }
    }

    pub fn get(&self, mut index: usize) -> [f64; N] {
        match self {
            Self::List(points) => points[index],
            Self::Grid(axes) => {
                let mut point = [0.0; N];
                for (coordinate, axis) in point.iter_mut().zip(axes).rev() {
                    *coordinate = axis.get(index % axis.len());
                    index /= axis.len();
                }
                point
            }
        }
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = [f64; N]> {
        (0..self.len()).map(|index| self.get(index))
    }
}
