//! The partial-wave series, written once for real and complex numbers, alone or in vectors.
//!
//! For each order n the conditions that the inner layers impose are carried outward, layer by layer
//! (`interior`), and matched to the medium (`medium`). Only ratios of Bessel functions appear
//! (`waves`), so nothing leaves the range of doubles.
//!
//! With u_r = U·Pₙ, u_θ = V·dPₙ/dθ, σ_rr = S·Pₙ and σ_rθ = T·dPₙ/dθ, the state at an interface is
//! (ρ₀ω²rU, ρ₀ω²rV, S, T), where ρ₀ is the density of the medium.
//!
//! What runs inside a vector kernel is always inlined, or goes through `Real::apart`: anything
//! else would be compiled without the caller's instruction set.

pub mod acoustic;
pub mod elastic;
pub mod far_field;
pub mod interior;
pub mod medium;
pub mod model;
pub mod number;
pub mod vector;
pub mod waves;
