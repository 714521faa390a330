//! NumPy's format, version 1.0: one array of doubles, rows by columns, with NaN in empty cells.
//!
//! Written here because the rows are streamed and counted afterwards, which needs a header of fixed length.

use std::io::{self, Seek, Write};

/// With the ten bytes before it, this aligns the data to 64.
const DESCRIPTION_LENGTH: u16 = 118;

pub fn header(out: &mut impl Write, rows: usize, width: usize) -> io::Result<()> {
    out.write_all(b"\x93NUMPY\x01\x00")?;
    out.write_all(&DESCRIPTION_LENGTH.to_le_bytes())?;
    let description =
        format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({rows}, {width}), }}");
    writeln!(out, "{description:<0$}", usize::from(DESCRIPTION_LENGTH) - 1)
}

pub fn rows(out: &mut impl Write, cells: &[f64]) -> io::Result<()> {
    out.write_all(&cells.iter().flat_map(|cell| cell.to_le_bytes()).collect::<Vec<u8>>())
}

/// Puts the number of rows into the header.
pub fn complete(out: &mut (impl Write + Seek), rows: usize, width: usize) -> io::Result<()> {
    out.rewind()?;
    header(out, rows, width)
}
