//! What must hold for any sphere, on seeded random ones.

mod draw;
mod far_field;
mod field;
mod transient;
