//! What must hold for any signal and any potential.

mod fit;
mod poles;
