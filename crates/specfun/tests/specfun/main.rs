//! Seeded tests of identities that hold for any input, and of isolated traps.
//!
//! The reference tables are checked by `cargo xtask validate`.

mod allocation;
mod bessel;
mod bessel_limits;
mod complex_order;
mod elementary;
mod elliptic;
mod hypergeometric;
mod kernels;
mod legendre;
mod support;
mod wigner;
