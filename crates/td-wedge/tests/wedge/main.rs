//! What must hold for any wedge and any surface, on seeded random problems.

mod surface;
mod wedge;

/// A number between `low` and `high`, uniform in its logarithm.
fn scale(random: &mut fastrand::Rng, low: f64, high: f64) -> f64 {
    low * (high / low).powf(random.f64())
}
