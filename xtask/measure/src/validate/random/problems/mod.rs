//! A random problem of each solver. The host has the speed 2π, so that k is the frequency.

mod bem_axisym;
mod cone_sie;
mod conformal_cylinder;
mod ensemble_waves;
mod host;
mod low_frequency;
mod multilayer_sphere;
mod prony;
mod td_wedge;
mod wedge_sie;
mod wedge_valley;

use super::dice::Dice;
use super::draw::Draw;

type Drawer = fn(&mut Dice) -> Draw;

pub const ALL: &[(&str, Drawer)] = &[
    ("bem-axisym", bem_axisym::draw),
    ("cone-sie", cone_sie::draw),
    ("conformal-cylinder", conformal_cylinder::draw),
    ("ensemble-waves", ensemble_waves::draw),
    ("low-frequency", low_frequency::draw),
    ("multilayer-sphere", multilayer_sphere::draw),
    ("prony", prony::draw),
    ("td-wedge", td_wedge::draw),
    ("wedge-sie", wedge_sie::draw),
    ("wedge-valley", wedge_valley::draw),
];

const HOST: &str = "medium = { density = 1, sound_speed = 6.283185307179586 }";
