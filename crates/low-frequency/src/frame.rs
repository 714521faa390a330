//! Spherical angles, and the frame that they carry.

use quadrature::vector::Vector;

/// The unit vectors θ̂, φ̂ and r̂ at these angles: the columns of R_z(φ)·R_y(θ).
pub fn frame(theta: f64, phi: f64) -> [Vector; 3] {
    let ((sin, cos), (y, x)) = (theta.sin_cos(), phi.sin_cos());
    [[cos * x, cos * y, -sin], [-y, x, 0.0], [sin * x, sin * y, cos]]
}

/// θ and φ.
pub fn angles([x, y, z]: Vector) -> [f64; 2] {
    [x.hypot(y).atan2(z), y.atan2(x)]
}
