//! The symmetries of a body, which split its equations into blocks.

use std::collections::BTreeMap;
use std::f64::consts::{PI, TAU};

use crate::harmonics::{Grid, Mode};

#[derive(Clone, Copy, Debug)]
pub struct Symmetry {
    /// About the z axis.
    pub is_axial: bool,
    /// Under a change of sign of x, y and z.
    pub mirrors: [bool; 3],
}

impl Symmetry {
    /// Of a sum of harmonics (l, m).
    pub fn of(harmonics: impl Iterator<Item = (usize, i32)>) -> Self {
        let mut symmetry = Self { is_axial: true, mirrors: [true; 3] };
        for (l, m) in harmonics {
            let odd = Mode { l, m }.parities();
            symmetry.is_axial &= m == 0;
            symmetry.mirrors = [0, 1, 2].map(|axis| symmetry.mirrors[axis] && !odd[axis]);
        }
        symmetry
    }

    /// The sets of harmonics that couple, each by m and then by l. On an axial body these are the
    /// cosines only, whose matrices serve the sines too.
    pub fn classes(&self, degree: usize) -> Vec<Vec<Mode>> {
        let mut classes: BTreeMap<_, Vec<Mode>> = BTreeMap::new();
        let lowest = if self.is_axial { 0 } else { -(degree as i32) };
        for m in lowest..=degree as i32 {
            for mode in (m.unsigned_abs() as usize..=degree).map(|l| Mode { l, m }) {
                let odd = [0, 1, 2].map(|axis| self.mirrors[axis] && mode.parities()[axis]);
                classes.entry((self.is_axial.then_some(m), odd)).or_default().push(mode);
            }
        }
        classes.into_values().collect()
    }

    /// The polar angles of `grid` that stand for all, with their weights.
    pub fn rings(&self, grid: &Grid) -> Vec<(f64, f64)> {
        let all = grid.rings.iter().copied();
        match self.mirrors[2] {
            true => all
                .filter(|ring| ring.0 < 0.5 * PI)
                .map(|(at, weight)| (at, 2.0 * weight))
                .collect(),
            false => all.collect(),
        }
    }

    /// The azimuths that stand for all. Their weights are equal.
    pub fn azimuths(&self, grid: &Grid) -> Vec<f64> {
        let is_kept =
            |phi: &f64| !(self.mirrors[0] && phi.cos() < 0.0 || self.mirrors[1] && *phi > PI);
        if self.is_axial { vec![0.0] } else { grid.azimuths().filter(is_kept).collect() }
    }

    /// The weight of the azimuth `phi`, one of `count`, in the projection onto the order `m`.
    pub fn test_weight(&self, m: i32, phi: f64, count: usize) -> f64 {
        let share = if self.is_axial && m != 0 { 0.5 } else { 1.0 };
        share * Mode::azimuthal(m, phi) * TAU / count as f64
    }
}
