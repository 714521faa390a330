//! The rows that one frequency and one source make.

use bem_axisym::{Complex64, Error, Estimate, Output, Problem};

use crate::input::{Key, Points, Refusal, Section, Type};
use crate::job::{Column, Plot, decibels};
use crate::output::plot::{Panel, Quantity, Style};
use crate::sink::Rows;
use crate::table::Table;

const KINDS: &[&str] = &["backscatter", "far-field", "field", "surface", "power"];
/// The most directions or points.
const MAX_ITEMS: usize = 1_000_000;

pub const KEYS: &[Key] = &[
    Key::new("kind", Type::Choice(KINDS), "The table to make."),
    Key::new("theta_deg", Type::Sweep, "From +z, for `far-field`."),
    Key::new("phi_deg", Type::Sweep, "From +x towards +y, for `far-field` and `surface`."),
    Key::new("arc", Type::Sweep, "0 to 1 along each body from its lower pole, for `surface`."),
];

pub struct Items {
    pub output: Output,
    /// The columns before the values, and their cells row by row.
    leading: Vec<Column>,
    cells: Vec<f64>,
    /// Whether each row has a value: a grid may cross a body or the source.
    filled: Vec<bool>,
}

fn count(section: &Section, lengths: &[usize]) -> Result<usize, Refusal> {
    let count = lengths.iter().fold(1_usize, |count, &length| count.saturating_mul(length));
    if count > MAX_ITEMS {
        let message = format!("`output` has {count} points or directions, more than {MAX_ITEMS}");
        return Err(section.refuse(message).help("take larger steps"));
    }
    Ok(count)
}

impl Items {
    pub fn read(
        section: &Section,
        problem: &Problem,
        source: Option<[f64; 3]>,
    ) -> Result<Self, Refusal> {
        let azimuths = || {
            let given = section.optional("phi_deg", |phi| phi.sweep_within(-360.0..=360.0))?;
            Ok::<_, Refusal>(given.unwrap_or(0.0.into()))
        };
        let single = |output| Self { output, leading: vec![], cells: vec![], filled: vec![true] };
        match section.require("kind")?.name(KINDS)? {
            "backscatter" => Ok(single(Output::Backscatter)),
            "power" => Ok(single(Output::Power)),
            "field" => Self::field(section, problem, source),
            "far-field" => {
                let thetas = section.require("theta_deg")?.sweep_within(-360.0..=360.0)?;
                let phis = azimuths()?;
                let filled = vec![true; count(section, &[thetas.len(), phis.len()])?];
                let cone = |theta| phis.iter().map(move |phi| [theta, phi]);
                let angles: Vec<[f64; 2]> = thetas.iter().flat_map(cone).collect();
                Ok(Self {
                    output: Output::FarField(
                        angles.iter().map(|a| a.map(f64::to_radians)).collect(),
                    ),
                    leading: vec![Column::input("theta_deg", "°"), Column::input("phi_deg", "°")],
                    cells: angles.into_flattened(),
                    filled,
                })
            }
            _ => {
                let (arcs, phis) = (section.require("arc")?.sweep_within(0.0..=1.0)?, azimuths()?);
                let rows = count(section, &[problem.bodies().len(), arcs.len(), phis.len()])?;
                let (mut points, mut cells) = (Vec::new(), Vec::new());
                for (index, body) in problem.bodies().iter().enumerate() {
                    for (arc, [rho, z]) in
                        arcs.iter().zip(body.shape().points_along(&arcs.to_vec()))
                    {
                        for phi in phis.iter() {
                            let (sin, cos) = phi.to_radians().sin_cos();
                            points.push([rho * cos, rho * sin, z]);
                            cells.extend([(index + 1) as f64, arc, phi, rho, z]);
                        }
                    }
                }
                let inputs = [("body", ""), ("arc", ""), ("phi_deg", "°")];
                let mut leading = Vec::from(inputs.map(|(name, unit)| Column::input(name, unit)));
                leading.extend([Column::real("rho", "m"), Column::real("z", "m")]);
                Ok(Self { output: Output::Field(points), leading, cells, filled: vec![true; rows] })
            }
        }
    }

    fn field(
        section: &Section,
        problem: &Problem,
        source: Option<[f64; 3]>,
    ) -> Result<Self, Refusal> {
        let points = Points::<3>::read(section)?;
        count(section, &[points.len()])?;
        let (mut kept, mut filled) = (Vec::new(), Vec::new());
        for point in points.iter() {
            let checked = if Some(point) == source {
                Err(Error::AtSource)
            } else {
                problem.check_point(point)
            };
            filled.push(checked.is_ok());
            match checked {
                Ok(()) => kept.push(point),
                Err(Error::AtSource | Error::PointInside { .. }) if points.is_grid() => {}
                Err(error) => {
                    return Err(match section.get("points") {
                        Some(value) => value.refuse(error.to_string()),
                        None => section.refuse(error.to_string()),
                    });
                }
            }
        }
        let (leading, cells) =
            (Points::<3>::columns().collect(), points.iter().flatten().collect());
        Ok(Self { output: Output::Field(kept), leading, cells, filled })
    }

    pub fn len(&self) -> usize {
        self.filled.len()
    }

    pub fn columns(&self) -> Vec<Column> {
        let values = match self.output {
            Output::Field(_) => vec![Column::complex("pressure", "Pa"), Column::error("Pa")],
            Output::Power => vec![Column::real("power", "W"), Column::error("W")],
            _ => vec![
                Column::complex("far_field", "m"),
                Column::real("ts_db", "dB"),
                Column::error("m"),
            ],
        };
        self.leading.iter().cloned().chain(values).collect()
    }

    /// Writes the rows, each beginning with `inputs`.
    pub fn write(&self, rows: &mut Rows, inputs: &[f64], values: &[Estimate<Complex64>]) {
        let (mut values, width) = (values.iter(), self.leading.len());
        for (row, &filled) in self.filled.iter().enumerate() {
            rows.reals(inputs).reals(&self.cells[row * width..][..width]);
            let Some(&Estimate { value, error }) = filled.then(|| values.next()).flatten() else {
                rows.empty(3);
                continue;
            };
            match self.output {
                Output::Field(_) => rows.complex(value),
                Output::Power => rows.real(value.re),
                _ => rows.complex(value).real(decibels(value)),
            };
            rows.real(error);
        }
    }

    pub fn plot(&self, problem: &Problem) -> Plot {
        let level = |table: &Table| Panel::of(table, &Quantity::real(table, "ts_db"));
        match self.output {
            Output::Backscatter => Box::new(move |table| vec![level(table)]),
            Output::FarField(_) => Box::new(move |table| vec![level(table).polar(false)]),
            Output::Power => {
                Box::new(|table| vec![Panel::of(table, &Quantity::real(table, "power"))])
            }
            _ => {
                let steps: Vec<f64> = (0..=1000).map(|step| f64::from(step) / 1000.0).collect();
                let outlines: Vec<_> =
                    problem.bodies().iter().map(|b| b.shape().points_along(&steps)).collect();
                Box::new(move |table| vec![pressure(table, &outlines)])
            }
        }
    }
}

/// The modulus of the pressure; on a map of a plane through the axis, with the bodies' outlines.
fn pressure(table: &Table, outlines: &[Vec<[f64; 2]>]) -> Panel {
    let mut panel = Panel::of(table, &Quantity::modulus(table, "pressure"));
    let shown = |axis: &str| panel.x.name == axis || panel.y.name == axis;
    let is_zero = |axis| table.column(axis).is_some_and(|cells| cells.first() == Some(&0.0));
    let meridian = shown("z") && (shown("x") && is_zero("y") || shown("y") && is_zero("x"));
    if panel.map.is_some() && meridian {
        let upright = panel.y.name == "z";
        for (outline, sign) in outlines.iter().flat_map(|outline| [(outline, 1.0), (outline, -1.0)])
        {
            let place =
                |&[rho, z]: &[f64; 2]| if upright { [sign * rho, z] } else { [z, sign * rho] };
            panel = panel.with_series("", outline.iter().map(place).collect(), Style::Outline);
        }
    }
    panel
}
