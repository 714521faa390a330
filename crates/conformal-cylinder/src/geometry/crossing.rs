//! Whether a closed chain of segments meets itself.

use num_complex::Complex64;

use super::{cross, dot};

/// A place where two segments that are no neighbours meet, or where the chain doubles back.
pub fn find(points: &[Complex64]) -> Option<Complex64> {
    let count = points.len();
    let ends = |i: usize| [points[i], points[(i + 1) % count]];
    for i in 0..count {
        let ([a, b], [_, c]) = (ends(i), ends((i + 1) % count));
        if cross(b - a, c - b).abs() < -1e-12 * dot(b - a, c - b) {
            return Some(b);
        }
    }
    // A sweep along a slanted line, so that straight sides seldom lie across it.
    let along = |point: Complex64| point.re + 0.37 * point.im;
    let span = |i: usize| {
        let [a, b] = ends(i).map(along);
        (a.min(b), a.max(b), i)
    };
    let mut spans: Vec<_> = (0..count).map(span).collect();
    spans.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (rank, &(_, high, i)) in spans.iter().enumerate() {
        for &(_, _, j) in spans[rank + 1..].iter().take_while(|other| other.0 <= high) {
            let are_neighbours = (i + 1) % count == j || (j + 1) % count == i;
            if !are_neighbours && straddles(ends(i), ends(j)) && straddles(ends(j), ends(i)) {
                return Some(points[i]);
            }
        }
    }
    None
}

/// Whether the second segment reaches the line of the first; if it lies on it, the first itself.
fn straddles([a, b]: [Complex64; 2], [c, d]: [Complex64; 2]) -> bool {
    let length = (b - a).norm_sqr();
    let side = |point: Complex64| cross(b - a, point - a) / length;
    let (first, second) = (side(c), side(d));
    if first.abs().max(second.abs()) < 1e-9 {
        let (first, second) = (dot(b - a, c - a) / length, dot(b - a, d - a) / length);
        return first.max(second) >= 0.0 && first.min(second) <= 1.0;
    }
    first * second <= 0.0
}
