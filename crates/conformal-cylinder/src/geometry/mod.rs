//! Outlines, and the nodes on them. A point of the plane is the complex number x + iy.

pub mod crossing;
pub mod mesh;
pub mod near;
pub mod shape;

use num_complex::Complex64;

pub fn dot(a: Complex64, b: Complex64) -> f64 {
    a.re * b.re + a.im * b.im
}

pub fn cross(a: Complex64, b: Complex64) -> f64 {
    a.re * b.im - a.im * b.re
}
