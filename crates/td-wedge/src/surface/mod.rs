//! Moving surfaces z = ζ(x, y, t), with the fluid below.

mod freeze;
mod sea;

use std::f64::consts::{PI, TAU};

use quadrature::InvalidInput;

pub(crate) use self::freeze::Frozen;
pub use self::sea::Sea;
use crate::solution::largest;
use crate::{Boundary, GRAVITY, MAX_LENGTH};

/// A rectangle of cells, centred on the origin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grid {
    pub(crate) size: [f64; 2],
    pub(crate) cells: [usize; 2],
}

impl Grid {
    /// The most cells: 2048 × 2048.
    #[doc(hidden)]
    pub const MAX_CELLS: usize = 1 << 22;

    /// `size` in metres and the number of `cells`, along x and y.
    pub fn new(size: [f64; 2], cells: [usize; 2]) -> Result<Self, InvalidInput> {
        for length in size {
            InvalidInput::within("size", length, 1e-6, MAX_LENGTH)?;
        }
        let count = cells[0] as f64 * cells[1] as f64;
        let valid = (1.0..=Self::MAX_CELLS as f64).contains(&count);
        InvalidInput::unless(valid, "cells", count, "from 1 to 4194304 (2048 × 2048) in all")?;
        Ok(Self { size, cells })
    }

    /// The number of nodes.
    pub fn nodes(&self) -> usize {
        (self.cells[0] + 1) * (self.cells[1] + 1)
    }

    pub(crate) fn step(&self, axis: usize) -> f64 {
        self.size[axis] / self.cells[axis] as f64
    }

    pub(crate) fn coordinate(&self, axis: usize, node: usize) -> f64 {
        self.size[axis] * (node as f64 / self.cells[axis] as f64 - 0.5)
    }

    pub(crate) fn covers(&self, point: [f64; 3]) -> bool {
        (0..2).all(|axis| point[axis].abs() <= 0.5 * self.size[axis])
    }
}

/// A long-crested wave, a·cos(K·x − Ωt + φ).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wave {
    pub(crate) amplitude: f64,
    pub(crate) wavevector: [f64; 2],
    pub(crate) angular_frequency: f64,
    pub(crate) phase: f64,
}

impl Wave {
    /// A deep-water gravity wave that travels at the angle `direction` from +x.
    pub fn new(
        amplitude: f64,
        wavelength: f64,
        direction: f64,
        phase: f64,
    ) -> Result<Self, InvalidInput> {
        let wavenumber = TAU / InvalidInput::within("wavelength", wavelength, 1e-9, MAX_LENGTH)?;
        let (sin, cos) = InvalidInput::finite("direction", direction)?.sin_cos();
        Ok(Self {
            amplitude: InvalidInput::within("amplitude", amplitude, -1e6, 1e6)?,
            wavevector: [wavenumber * cos, wavenumber * sin],
            angular_frequency: (GRAVITY * wavenumber).sqrt(),
            phase: InvalidInput::finite("phase", phase)? % TAU,
        })
    }

    /// The same wave with the signed phase speed Ω/K.
    pub fn with_speed(self, speed: f64) -> Result<Self, InvalidInput> {
        let speed = InvalidInput::within("speed", speed, -1e9, 1e9)?;
        Ok(Self { angular_frequency: speed * self.wavevector[0].hypot(self.wavevector[1]), ..self })
    }
}

/// A moving surface on a grid. It is soft and has no taper, unless told otherwise.
#[derive(Clone, Debug)]
pub struct Surface {
    pub(crate) grid: Grid,
    pub(crate) boundary: Boundary,
    pub(crate) shape: Shape,
    tapered: bool,
    /// The height of the mean plane.
    pub(crate) level: f64,
    /// How far ζ strays from z = 0.
    pub(crate) reach: f64,
    /// The greatest |∂ζ/∂t|.
    pub(crate) speed: f64,
}

#[derive(Clone, Debug)]
pub(crate) enum Shape {
    Waves(Vec<Wave>),
    Sea(sea::Modes),
    Frames { times: Vec<f64>, heights: Vec<f64> },
}

impl Surface {
    fn new(grid: Grid, shape: Shape, reach: f64, speed: f64) -> Self {
        Self { grid, boundary: Boundary::Soft, shape, tapered: false, level: 0.0, reach, speed }
    }

    /// A sum of waves.
    pub fn waves(grid: Grid, waves: &[Wave]) -> Self {
        let reach = waves.iter().map(|wave| wave.amplitude.abs()).sum();
        let speed = waves.iter().map(|wave| (wave.amplitude * wave.angular_frequency).abs()).sum();
        Self::new(grid, Shape::Waves(waves.to_vec()), reach, speed)
    }

    /// One realisation of a sea.
    pub fn sea(grid: Grid, sea: Sea) -> Self {
        let modes = sea::Modes::new(grid, sea);
        // A Gaussian field passes eight standard deviations at one point in 1e15.
        let [reach, speed] = modes.deviations().map(|deviation| 8.0 * deviation);
        Self::new(grid, Shape::Sea(modes), reach, speed)
    }

    /// The `heights` of the nodes at each of the rising `times`; x varies fastest, and then y.
    /// The surface is linear in time between them, and at rest beyond.
    pub fn frames(grid: Grid, times: Vec<f64>, heights: Vec<f64>) -> Result<Self, InvalidInput> {
        let nodes = grid.nodes();
        if times.is_empty() || heights.len() != times.len() * nodes {
            let requirement =
                format!("as long as the {} frames", heights.len() as f64 / nodes as f64);
            return Err(InvalidInput::new("frame_time", times.len() as f64, requirement));
        }
        for &height in &heights {
            InvalidInput::within("height", height, -1e6, 1e6)?;
        }
        let mut speed = 0.0_f64;
        InvalidInput::finite("frame_time", times[0])?;
        for (frame, pair) in times.windows(2).enumerate() {
            let valid = pair[1] > pair[0] && pair[1].is_finite();
            InvalidInput::unless(valid, "frame_time", pair[1], "finite and rising")?;
            let nodes_of = frame * nodes..(frame + 1) * nodes;
            let change =
                largest(nodes_of.map(|node| (heights[node + nodes] - heights[node]).abs()));
            speed = speed.max(change / (pair[1] - pair[0]));
        }
        let reach = largest(heights.iter().map(|height| height.abs()));
        let level = heights.iter().sum::<f64>() / heights.len() as f64;
        Ok(Self { level, ..Self::new(grid, Shape::Frames { times, heights }, reach, speed) })
    }

    /// Multiplies ζ by cos²(πx/Lx)·cos²(πy/Ly), which makes the rim flat.
    pub fn with_hann_taper(self) -> Self {
        Self { tapered: true, level: 0.0, ..self }
    }

    /// Sets the boundary condition.
    pub fn with_boundary(self, boundary: Boundary) -> Self {
        Self { boundary, ..self }
    }

    /// Whether one of the [`waves`](Self::waves) has fewer than four cells to its length.
    pub fn has_unresolved_wave(&self) -> bool {
        let Shape::Waves(waves) = &self.shape else { return false };
        let phase = |wave: &Wave, axis: usize| wave.wavevector[axis].abs() * self.grid.step(axis);
        waves.iter().any(|wave| phase(wave, 0).max(phase(wave, 1)) > 0.5001 * PI)
    }

    /// Realisation number `index` of the same sea; any other surface has only itself.
    pub(crate) fn realization(&self, index: u64) -> Self {
        match &self.shape {
            Shape::Sea(modes) if index > 0 => Self {
                shape: Shape::Sea(sea::Modes::new(self.grid, modes.sea.later(index))),
                ..*self
            },
            _ => self.clone(),
        }
    }

    fn taper(&self, axis: usize, node: usize) -> f64 {
        let fraction = node as f64 / self.grid.cells[axis] as f64;
        if self.tapered { (PI * fraction.min(1.0 - fraction)).sin().powi(2) } else { 1.0 }
    }
}
