//! Tests of the public interface.

mod draw;
mod identities;
mod random;
mod refusals;
