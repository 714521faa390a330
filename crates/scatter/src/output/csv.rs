//! CSV. The cells are only numbers, so nothing needs quoting.

use std::io::{self, Write};

use rayon::prelude::*;

/// Rows that one thread prints at a time.
const BLOCK: usize = 1024;

pub fn header(out: &mut impl Write, headers: &[(String, &str)]) -> io::Result<()> {
    let names: Vec<&str> = headers.iter().map(|(name, _)| name.as_str()).collect();
    writeln!(out, "{}", names.join(","))
}

pub fn rows(out: &mut impl Write, cells: &[f64], width: usize) -> io::Result<()> {
    let print = |block: &[f64]| {
        let mut text = Vec::with_capacity(24 * block.len());
        for row in block.chunks_exact(width) {
            for &cell in row {
                if !cell.is_nan() {
                    push_number(&mut text, cell);
                }
                text.push(b',');
            }
            text.pop();
            text.push(b'\n');
        }
        text
    };
    let blocks: Vec<Vec<u8>> = cells.par_chunks(BLOCK * width).map(print).collect();
    blocks.iter().try_for_each(|text| out.write_all(text))
}

/// The shortest digits that read back to the same double; a whole number has no point.
pub fn push_number(text: &mut Vec<u8>, number: f64) {
    let mut buffer = zmij::Buffer::new();
    let digits = buffer.format(number);
    text.extend_from_slice(digits.strip_suffix(".0").unwrap_or(digits).as_bytes());
}
