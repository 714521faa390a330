//! The generating curves in the half-plane (ρ, z), and how they lie to each other.

mod layout;
mod piece;
mod profile;
mod shape;

pub use layout::{Gap, Layout};
pub use piece::{Piece, bernstein};
pub use shape::{Corner, Shape};

/// A point or vector (ρ, z).
pub type Point = [f64; 2];

pub fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

pub fn plus(a: Point, b: Point) -> Point {
    [a[0] + b[0], a[1] + b[1]]
}

pub fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

pub fn cross(a: Point, b: Point) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

pub fn norm(a: Point) -> f64 {
    dot(a, a).sqrt()
}

/// The meridian coordinates of a point in space.
pub fn meridian([x, y, z]: [f64; 3]) -> Point {
    [x.hypot(y), z]
}
