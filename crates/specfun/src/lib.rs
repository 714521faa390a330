//! Special functions for wave scattering.

pub mod simd;
