//! The waves that come in, and the places at which the motion is wanted.

use quadrature::InvalidInput;

/// The most values that one solution or one set of seismograms holds.
pub(crate) const MAX_VALUES: usize = 4_000_000;

/// The kind of the incident wave. It travels along (sin γ, cos γ) in (x, z), and its displacement
/// has amplitude 1 and phase 0 at the apex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wave {
    /// Moves along (sin γ, cos γ).
    P,
    /// Moves along (cos γ, −sin γ).
    Sv,
    /// Moves along +y.
    Sh,
}

/// One kind of wave at several angles, and the positions at which it is observed.
#[derive(Clone, Debug, PartialEq)]
pub struct Survey {
    pub(crate) wave: Wave,
    pub(crate) incidences: Vec<f64>,
    pub(crate) positions: Vec<f64>,
}

impl Survey {
    /// `incidences` are the angles γ from the vertical, in radians. `positions` are distances s from
    /// the apex in metres: negative on the level face, positive on the slope.
    ///
    /// In a canyon of radius a, |s| < a is the point of the floor at (Θ/π)·arcsin(s/a) from the
    /// bisector, where Θ is the ground's opening. There may be four million pairs.
    pub fn new(
        wave: Wave,
        incidences: impl IntoIterator<Item = f64>,
        positions: impl IntoIterator<Item = f64>,
    ) -> Result<Self, InvalidInput> {
        let incidences = list("incidence_deg", incidences, MAX_VALUES)?;
        let positions = list("position", positions, MAX_VALUES / incidences.len())?;
        Ok(Self { wave, incidences, positions })
    }

    /// The kind of wave.
    pub fn wave(&self) -> Wave {
        self.wave
    }

    /// The angles of incidence, in radians.
    pub fn incidences(&self) -> &[f64] {
        &self.incidences
    }

    /// The positions, in metres.
    pub fn positions(&self) -> &[f64] {
        &self.positions
    }

    /// The greatest distance from the apex.
    pub(crate) fn farthest(&self) -> f64 {
        self.positions.iter().fold(0.0, |far, s| s.abs().max(far))
    }
}

/// From one to `most` finite values.
pub(crate) fn list(
    name: &'static str,
    values: impl IntoIterator<Item = f64>,
    most: usize,
) -> Result<Vec<f64>, InvalidInput> {
    let values = values.into_iter().take(most + 1).map(|value| InvalidInput::finite(name, value));
    let values: Vec<f64> = values.collect::<Result<_, _>>()?;
    if values.is_empty() || values.len() > most {
        let requirement = format!("1 to {most} values long, for at most {MAX_VALUES} results");
        return Err(InvalidInput::new(name, values.len() as f64, requirement));
    }
    Ok(values)
}
