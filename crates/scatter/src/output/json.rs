//! JSON: one object with `format`, `program`, `solver`, `columns`, `units`, `rows` and `warnings`.

use std::io::{self, Write};

use serde_json::json;

use super::csv::push_number;

/// Rises only if a reader of an older file would go wrong.
const FORMAT: u32 = 1;

pub fn header(out: &mut impl Write, solver: &str, headers: &[(String, &str)]) -> io::Result<()> {
    let (names, units): (Vec<&str>, Vec<&str>) =
        headers.iter().map(|(name, unit)| (name.as_str(), *unit)).unzip();
    writeln!(out, "{{\n  \"format\": {FORMAT},")?;
    writeln!(out, "  \"program\": \"scatter {}\",", env!("CARGO_PKG_VERSION"))?;
    writeln!(out, "  \"solver\": {},", json!(solver))?;
    write!(out, "  \"columns\": {},\n  \"units\": {},\n  \"rows\": [", json!(names), json!(units))
}

/// JSON has no infinity, so that is `null`, like an empty cell.
pub fn rows(out: &mut impl Write, cells: &[f64], width: usize, are_first: bool) -> io::Result<()> {
    let mut text = Vec::with_capacity(24 * cells.len());
    for (index, row) in cells.chunks_exact(width).enumerate() {
        text.extend_from_slice(if are_first && index == 0 { b"\n    [" } else { b",\n    [" });
        for &cell in row {
            if cell.is_finite() {
                push_number(&mut text, cell)
            } else {
                text.extend_from_slice(b"null")
            }
            text.push(b',');
        }
        text.pop();
        text.push(b']');
    }
    out.write_all(&text)
}

pub fn footer(out: &mut impl Write, warnings: &[String]) -> io::Result<()> {
    writeln!(out, "\n  ],\n  \"warnings\": {}\n}}", json!(warnings))
}
