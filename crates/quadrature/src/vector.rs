//! Three-vectors, of doubles or of SIMD lanes. They serve the solvers, and are no part of the API.

use std::ops::{Add, Mul, Sub};

use crate::InvalidInput;

pub type Vector = [f64; 3];

pub trait Number: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {}
impl<T: Copy + Add<Output = T> + Sub<Output = T> + Mul<Output = T>> Number for T {}

#[inline(always)]
pub fn dot<T: Number>(a: [T; 3], b: [T; 3]) -> T {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

#[inline(always)]
pub fn cross<T: Number>(a: [T; 3], b: [T; 3]) -> [T; 3] {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

#[inline(always)]
pub fn minus<T: Number>(a: [T; 3], b: [T; 3]) -> [T; 3] {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

/// a + t·b.
#[inline(always)]
pub fn along<T: Number>(a: [T; 3], b: [T; 3], t: T) -> [T; 3] {
    [a[0] + b[0] * t, a[1] + b[1] * t, a[2] + b[2] * t]
}

#[inline(always)]
pub fn scaled<T: Number>(a: [T; 3], factor: T) -> [T; 3] {
    [a[0] * factor, a[1] * factor, a[2] * factor]
}

#[inline]
pub fn norm(a: [f64; 3]) -> f64 {
    dot(a, a).sqrt()
}

#[inline]
pub fn unit(a: [f64; 3]) -> [f64; 3] {
    scaled(a, 1.0 / norm(a))
}

/// The [`norm`], without overflow or underflow of the squares.
#[inline]
pub fn careful_norm([x, y, z]: [f64; 3]) -> f64 {
    x.hypot(y).hypot(z)
}

/// The unit vector along a user's vector of this `name`.
pub fn direction(name: &'static str, a: [f64; 3]) -> Result<[f64; 3], InvalidInput> {
    let length = careful_norm(a);
    InvalidInput::unless(length.is_normal(), name, length, "of a finite length other than 0")?;
    Ok(a.map(|x| x / length))
}
