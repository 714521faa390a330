//! Vectors in space.

use quadrature::InvalidInput;

pub type Vector = [f64; 3];

pub fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub fn length(a: Vector) -> f64 {
    dot(a, a).sqrt()
}

pub fn scaled(a: Vector, factor: f64) -> Vector {
    a.map(|x| x * factor)
}

/// a + factor·b.
pub fn plus(a: Vector, factor: f64, b: Vector) -> Vector {
    [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]]
}

pub fn normalised(a: Vector) -> Vector {
    scaled(a, 1.0 / length(a))
}

pub fn direction(a: Vector) -> Result<Vector, InvalidInput> {
    let size = a[0].hypot(a[1]).hypot(a[2]);
    InvalidInput::unless(size.is_normal(), "direction", size, "of a finite length other than 0")?;
    Ok(a.map(|x| x / size))
}

/// The unit vectors θ̂, φ̂ and r̂ at these angles: the columns of R_z(φ)·R_y(θ).
pub fn frame(theta: f64, phi: f64) -> [Vector; 3] {
    let ((sin, cos), (y, x)) = (theta.sin_cos(), phi.sin_cos());
    [[cos * x, cos * y, -sin], [-y, x, 0.0], [sin * x, sin * y, cos]]
}

/// θ and φ.
pub fn angles([x, y, z]: Vector) -> [f64; 2] {
    [x.hypot(y).atan2(z), y.atan2(x)]
}
