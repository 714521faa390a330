//! Random problems for `prony`.

mod poles;
mod signal;

use super::{Dice, Draw};

pub fn draw(dice: &mut Dice) -> Draw {
    match dice.below(6) {
        0 | 1 => signal::draw(dice),
        2 => poles::periodic(dice),
        _ => poles::stationary(dice),
    }
}
