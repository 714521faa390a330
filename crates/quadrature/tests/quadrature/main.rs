//! Seeded property tests against closed forms.

mod integrals;
mod rules;
mod zeros;
