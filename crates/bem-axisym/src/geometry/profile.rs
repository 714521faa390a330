//! Checks that a polygon bounds a body of revolution.

use quadrature::InvalidInput;

use super::{Piece, Point, cross, minus, norm};
use crate::Error;

pub const MAX_POINTS: usize = 500;
/// Parts of a profile that are closer than this, relative to its size, touch.
const TOUCHING: f64 = 1e-9;

/// The vertices from the lower end on the axis to the upper, without repeats.
pub fn checked(points: &[Point]) -> Result<Vec<Point>, Error> {
    if !(3..=MAX_POINTS).contains(&points.len()) {
        let requirement = format!("3 to {MAX_POINTS} in number");
        return Err(InvalidInput::new("points", points.len() as f64, requirement).into());
    }
    for &coordinate in points.as_flattened() {
        InvalidInput::within("points", coordinate, -1e9, 1e9)?;
    }
    let size = points.iter().map(|&point| norm(minus(point, points[0]))).fold(0.0, f64::max);
    let close = TOUCHING * size;
    let mut numbered: Vec<(usize, Point)> = points.iter().copied().enumerate().collect();
    numbered.dedup_by(|a, b| norm(minus(a.1, b.1)) <= close);
    let (numbers, mut vertices): (Vec<usize>, Vec<Point>) = numbered.into_iter().unzip();
    let refuse = |index: usize, fault| Err(Error::Profile { point: numbers[index], fault });
    let last = vertices.len() - 1;
    if last < 2 || size < 1e-9 {
        return refuse(last, "encloses nothing");
    }
    for (index, vertex) in vertices.iter_mut().enumerate() {
        match (index == 0 || index == last, vertex[0]) {
            (_, rho) if rho < -close => return refuse(index, "crosses the axis"),
            (true, rho) if rho > close => return refuse(index, "must end on the axis, ρ = 0,"),
            (true, _) => vertex[0] = 0.0,
            (false, rho) if rho <= close => return refuse(index, "touches the axis"),
            _ => {}
        }
    }
    for i in 0..last {
        for j in i + 1..last {
            if meet(
                [vertices[i], vertices[i + 1]],
                [vertices[j], vertices[j + 1]],
                j == i + 1,
                close,
            ) {
                return refuse(j, "crosses itself");
            }
        }
    }
    if vertices[0][1] > vertices[last][1] {
        vertices.reverse();
    }
    Ok(vertices)
}

/// Whether two segments share a point, other than the vertex between neighbours.
fn meet(first: [Point; 2], second: [Point; 2], neighbours: bool, close: f64) -> bool {
    let touches = |[a, b]: [Point; 2], point| {
        Piece { anchor: a, span: minus(b, a), curved: false, side: 1.0 }.nearest(point).1 <= close
    };
    let straddles = |[a, b]: [Point; 2], ends: [Point; 2]| {
        let [p, q] = ends.map(|end| cross(minus(b, a), minus(end, a)) / norm(minus(b, a)));
        p.min(q) < -close && p.max(q) > close
    };
    touches(first, second[1])
        || touches(second, first[0])
        || !neighbours
            && (touches(first, second[0])
                || touches(second, first[1])
                || straddles(first, second) && straddles(second, first))
}
