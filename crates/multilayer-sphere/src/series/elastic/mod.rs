//! A solid layer at orders n ≥ 1, where P and S waves are coupled.
//!
//! Inside a solid the state is (u, v, s, t) = (rU, rV, r²S/2μ, r²T/2μ), times ρ₀ω². At n = 1 its
//! middle entries are v − u and s + 2t instead. Both vanish in a rigid translation, which at low
//! frequency is nearly all of the motion, so that the strain and the net force keep their digits.

pub mod basis;
pub mod plane;
pub mod thin;
pub mod transfer;
