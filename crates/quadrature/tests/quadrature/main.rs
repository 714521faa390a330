//! Seeded property tests against closed forms.

mod integrals;
mod interpolation;
mod paths;
mod rules;
mod singular;
mod tanh_sinh;
mod zeros;
