//! The tables `[[wedge]]`, in which every number may be a sweep.

use wedge_sie::{InvalidInput, Problem, Solid, Wedge};

use crate::input::{Key, Refusal, Section, Sweep, Type, material};
use crate::job::Column;

/// In the order of the columns.
pub const KEYS: &[Key] = &[
    Key::new("angle_deg", Type::Sweep, "The full opening, from 20 to 360."),
    Key::new("density", Type::Sweep, "kg/m³."),
    Key::new("p_speed", Type::Sweep, "Speed of compressional waves, m/s."),
    Key::new("s_speed", Type::Sweep, "Speed of shear waves, m/s."),
    Key::new("youngs_modulus", Type::Sweep, "Pa; with `poisson_ratio`, in place of the speeds."),
    Key::new("poisson_ratio", Type::Sweep, "Above −1 and below 0.5."),
];
const UNITS: [&str; 6] = ["°", "kg/m³", "m/s", "m/s", "Pa", ""];

/// Every combination is checked, and held, before any is solved.
const MAX_CASES: usize = 100_000;

pub struct Wedges<'a> {
    pub sections: Vec<Section<'a>>,
    parameters: Vec<Parameter>,
    count: usize,
}

struct Parameter {
    wedge: usize,
    key: &'static str,
    values: Sweep,
    /// If it is written as a sweep.
    column: Option<Column>,
}

/// One combination of the sweeps.
pub struct Case<T> {
    pub inputs: Vec<f64>,
    pub subject: T,
}

impl<'a> Wedges<'a> {
    pub fn read(file: &Section<'a>, with_angles: bool) -> Result<Self, Refusal> {
        let sections = file.sections("wedge")?;
        if let Some(third) = sections.get(2) {
            return Err(third.refuse("there may be one or two wedges").help("remove this one"));
        }
        let (mut parameters, mut count) = (Vec::new(), 1_usize);
        for (wedge, section) in sections.iter().enumerate() {
            if let Some(loss) = section.get("loss_factor")
                && loss.number()? != 0.0
            {
                return Err(loss.must_be("0, since the wedges are lossless").help("remove it"));
            }
            if with_angles {
                section.require("angle_deg")?;
            } else {
                section.ignore("angle_deg");
            }
            for (key, unit) in
                KEYS.iter().map(|key| key.name).zip(UNITS).skip((!with_angles).into())
            {
                let Some(value) = section.get(key) else { continue };
                let values = value.sweep()?;
                count = count.saturating_mul(values.len());
                if count > MAX_CASES {
                    let message = format!("with `{key}` the sweeps make over {MAX_CASES} cases");
                    return Err(value.refuse(message).help("shorten a sweep"));
                }
                let name = match key.strip_suffix("_deg") {
                    Some(stem) => format!("{stem}_{}_deg", wedge + 1),
                    None => format!("{key}_{}", wedge + 1),
                };
                let column =
                    (value.is_list() || value.is_table()).then(|| Column::input(name, unit));
                parameters.push(Parameter { wedge, key, values, column });
            }
        }
        Ok(Self { sections, parameters, count })
    }

    pub fn columns(&self) -> Vec<Column> {
        self.parameters.iter().filter_map(|parameter| parameter.column.clone()).collect()
    }

    /// What `make` gives for each combination, from each wedge's angle in radians and its solid.
    pub fn cases<T>(
        &self,
        make: impl Fn(&[(f64, Solid)]) -> Result<T, Refusal>,
    ) -> Result<Vec<Case<T>>, Refusal> {
        let case = |mut index: usize| {
            let mut chosen = Vec::new();
            for parameter in self.parameters.iter().rev() {
                chosen.push((parameter, parameter.values.get(index % parameter.values.len())));
                index /= parameter.values.len();
            }
            let wedge = |(wedge, section)| {
                let given = |key| {
                    chosen.iter().find(|(p, _)| p.wedge == wedge && p.key == key).map(|pair| pair.1)
                };
                let solid = material::solid_from(section, |key| Ok(given(key)))?;
                Ok((given("angle_deg").unwrap_or(0.0).to_radians(), solid))
            };
            let wedges: Result<Vec<_>, Refusal> =
                self.sections.iter().enumerate().map(wedge).collect();
            let swept = chosen.iter().rev().filter(|(parameter, _)| parameter.column.is_some());
            Ok(Case { inputs: swept.map(|pair| pair.1).collect(), subject: make(&wedges?)? })
        };
        (0..self.count).map(case).collect()
    }

    pub fn problem(&self, wedges: &[(f64, Solid)]) -> Result<Problem, Refusal> {
        let blame = |index: usize| move |invalid: InvalidInput| self.sections[index].blame(invalid);
        let wedge =
            |index: usize| Wedge::new(wedges[index].0, wedges[index].1).map_err(blame(index));
        match wedges.len() {
            1 => Ok(Problem::single(wedge(0)?)),
            _ => Problem::bonded(wedge(0)?, wedge(1)?).map_err(blame(1)),
        }
    }
}

impl<T> Case<T> {
    /// For a warning.
    pub fn place(&self) -> String {
        match self.inputs[..] {
            [] => "for these wedges".into(),
            _ => format!("at the swept values {:?}", self.inputs),
        }
    }
}
