//! Computed points of a set that is known to be symmetric about a line.

use num_complex::Complex64;

/// Whether `points[index]` lies on the line of symmetry: whether no other point is nearer to its
/// `image` than it is itself. This needs no threshold.
pub fn is_own_image(points: &[Complex64], index: usize, image: Complex64) -> bool {
    let own = (points[index] - image).norm();
    points.iter().all(|&point| (point - image).norm() >= own)
}
