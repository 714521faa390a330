//! One real number for each row of a table.

use num_complex::Complex64;

use super::Label;
use crate::job::decibels;
use crate::table::Table;

pub struct Quantity {
    pub label: Label,
    pub values: Vec<f64>,
}

impl Quantity {
    /// A real column, or the real part of a complex one.
    pub fn real(table: &Table, name: &str) -> Self {
        let is_real = table.column(name).is_some();
        Self::new(
            table,
            name,
            |value| value.re,
            |words| if is_real { words.into() } else { format!("Re {words}") },
        )
    }

    pub fn modulus(table: &Table, name: &str) -> Self {
        Self::new(table, name, Complex64::norm, |words| format!("|{words}|"))
    }

    /// In degrees.
    pub fn phase(table: &Table, name: &str) -> Self {
        Self::new(
            table,
            name,
            |value| value.arg().to_degrees(),
            |words| format!("phase of {words}"),
        )
        .in_unit("°")
    }

    /// 20 log₁₀ of the modulus.
    pub fn level(table: &Table, name: &str) -> Self {
        Self::new(table, name, decibels, |words| format!("level of {words}")).in_unit("dB")
    }

    /// Leaves a gap where 0 stands for none.
    pub fn without_zeros(mut self) -> Self {
        self.values.iter_mut().filter(|value| **value == 0.0).for_each(|value| *value = f64::NAN);
        self
    }

    fn new(
        table: &Table,
        name: &str,
        part: fn(Complex64) -> f64,
        words: impl Fn(&str) -> String,
    ) -> Self {
        let unit = table
            .quantities()
            .iter()
            .find(|column| column.name == name)
            .map_or("", |column| column.unit);
        let values =
            table.complex_column(name).unwrap_or_else(|| vec![f64::NAN.into(); table.row_count()]);
        let label = Label::new(words(&Label::of_column(name, unit).name), unit);
        Self { label, values: values.into_iter().map(part).collect() }
    }

    fn in_unit(mut self, unit: &'static str) -> Self {
        self.label.unit = unit;
        self
    }
}
