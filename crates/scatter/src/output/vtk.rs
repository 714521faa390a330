//! Fields in VTK's legacy binary format: a structured grid where the points form one, else a cloud.
//!
//! Each column becomes a point array. Where other inputs are swept, each of their settings has its
//! own arrays, such as `pressure_re_frequency_2000`.

use std::io::{self, Write};

use crate::table::Table;

const AXES: [&str; 3] = ["x", "y", "z"];

pub fn write(out: &mut impl Write, table: &Table) -> io::Result<()> {
    let slices = table.slices(&AXES);
    let rows = slices.first().map_or(&[][..], |slice| &slice.rows);
    let position =
        |row: usize| AXES.map(|axis| table.column(axis).map_or(0.0, |values| values[row]));
    let points: Vec<[f64; 3]> = rows.iter().map(|&row| position(row)).collect();
    if slices
        .iter()
        .any(|slice| !slice.rows.iter().map(|&row| position(row)).eq(points.iter().copied()))
    {
        return Err(io::Error::other("the positions differ along a sweep; write .csv"));
    }
    let count = points.len();
    let shape = grid_shape(&points);
    // VTK wants x to vary fastest, and the table has it slowest.
    let order: Vec<usize> = match shape {
        Some([nx, ny, nz]) => {
            (0..count).map(|i| (i % nx * ny + i / nx % ny) * nz + i / (nx * ny)).collect()
        }
        None => (0..count).collect(),
    };

    writeln!(out, "# vtk DataFile Version 3.0\nscatter {}\nBINARY", env!("CARGO_PKG_VERSION"))?;
    match shape {
        Some([nx, ny, nz]) => writeln!(out, "DATASET STRUCTURED_GRID\nDIMENSIONS {nx} {ny} {nz}")?,
        None => writeln!(out, "DATASET UNSTRUCTURED_GRID")?,
    }
    writeln!(out, "POINTS {count} double")?;
    block(out, order.iter().flat_map(|&i| points[i]).map(f64::to_be_bytes))?;
    if shape.is_none() {
        // One cell of type 1, a vertex, at each point.
        writeln!(out, "CELLS {count} {}", 2 * count)?;
        block(out, (0..count as u32).flat_map(|i| [1, i]).map(u32::to_be_bytes))?;
        writeln!(out, "CELL_TYPES {count}")?;
        block(out, std::iter::repeat_n(1_u32.to_be_bytes(), count))?;
    }
    writeln!(out, "POINT_DATA {count}")?;
    let is_value =
        |name: &&str| !AXES.contains(name) && table.inputs().all(|(input, _)| input.name != *name);
    for slice in &slices {
        let setting: String =
            slice.setting.iter().map(|(input, value)| format!("_{}_{value}", input.name)).collect();
        for name in table.names().filter(is_value) {
            let values = table.column(name).unwrap_or_default();
            writeln!(out, "SCALARS {name}{setting} double 1\nLOOKUP_TABLE default")?;
            block(out, order.iter().map(|&i| values[slice.rows[i]].to_be_bytes()))?;
        }
    }
    Ok(())
}

fn block<const N: usize>(
    out: &mut impl Write,
    mut items: impl Iterator<Item = [u8; N]>,
) -> io::Result<()> {
    items.try_for_each(|bytes| out.write_all(&bytes))?;
    writeln!(out)
}

/// The numbers of x, y and z, if `points` are all their combinations with z fastest.
fn grid_shape(points: &[[f64; 3]]) -> Option<[usize; 3]> {
    let first = points.first()?;
    let nz = points.iter().take_while(|point| point[..2] == first[..2]).count();
    let plane = points.iter().take_while(|point| point[0] == first[0]).count();
    let (nx, ny) = (points.len() / plane, plane / nz);
    let on_grid = |(i, point): (usize, &[f64; 3])| {
        *point == [points[i - i % plane][0], points[i % plane - i % nz][1], points[i % nz][2]]
    };
    (nx * ny * nz == points.len() && points.len() > 1 && points.iter().enumerate().all(on_grid))
        .then_some([nx, ny, nz])
}
