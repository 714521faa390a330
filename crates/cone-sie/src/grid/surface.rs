//! The surface equation at one resolution.
//!
//! A region's Neumann-to-Dirichlet map is `N = Σ Φ(surface)²·(radial operator)⁻¹` over its angular
//! modes. For the flux Q = sin θ ∂p/∂θ dr out of region 0, continuity of pressure is
//! `(N₀ + contrast·N₁) Q = N₀ Q_free − p_free`.

use ndarray::linalg::general_mat_mul;
use ndarray::{Array1, Array2};
use num_complex::Complex64;

use super::angular::Modes;
use super::element::Element;
use super::lanes::{LANES, Lanes};
use super::mesh::Mesh;
use super::radial::{BATCH, Grid};
use crate::linalg::solve_symmetric;
use crate::scene::{Direction, Scene};
use crate::{Error, ring};

pub struct Surface<'a> {
    scene: &'a Scene,
    grid: Grid<'a>,
    /// For each region that has a field.
    modes: Vec<Modes<'a>>,
    /// The flux that drives each region; in region 0, without that of the free field.
    fluxes: [Array1<Complex64>; 2],
}

impl<'a> Surface<'a> {
    pub fn solve(scene: &'a Scene, mesh: &Mesh, element: &'a Element) -> Result<Self, Error> {
        let grid = Grid::new(element, mesh.radial());
        let modes = (0..=usize::from(scene.is_penetrable()))
            .map(|region| Modes::new(element, scene.spans[region], mesh.angular(region)))
            .collect::<Result<Vec<_>, _>>()?;
        let free = grid.nodes.mapv(|r| ring::field(scene, r, scene.spans[0]));
        let free_flux = free.mapv(|[_, slope]| slope * scene.spans[0].sin()) * &grid.weights;
        let size = grid.nodes.len();
        if scene.contrast.is_infinite() {
            return Ok(Self { scene, grid, modes, fluxes: [-free_flux, Array1::zeros(size)] });
        }

        let add_map = |region: usize, factor: f64, map: &mut Array2<Complex64>| {
            let pairs = modes[region].eigenvalues.iter().zip(modes[region].at_surface());
            let pairs: Vec<_> = pairs.map(|(&lambda, rim)| (lambda, factor * rim * rim)).collect();
            grid.add_inverses(scene.wavenumbers[region], &pairs, map);
            for (i, j) in (0..size).flat_map(|i| (0..i).map(move |j| (i, j))) {
                map[[i, j]] = map[[j, i]];
            }
        };
        let mut map = Array2::zeros((size, size));
        add_map(0, 1.0, &mut map);
        let right = map.dot(&free_flux) - free.mapv(|[value, _]| value);
        if scene.is_penetrable() {
            add_map(1, scene.contrast, &mut map);
        }
        let flux = solve_symmetric(map, right)?;
        Ok(Self { scene, grid, modes, fluxes: [&flux - free_flux, flux * -scene.contrast] })
    }

    /// The relative noise in the fields.
    pub fn rounding(&self) -> f64 {
        self.modes.iter().map(Modes::rounding).fold(0.0, f64::max)
    }

    /// The field without the free one in region 0, the direction varying fastest.
    pub fn field(&self, radii: &[f64], directions: &[Direction]) -> Vec<Complex64> {
        let probes: Vec<_> = radii.iter().map(|&r| self.grid.probe(r)).collect();
        let mut table = Array2::zeros((radii.len(), directions.len()));
        for (region, modes) in self.modes.iter().enumerate() {
            let own = || directions.iter().enumerate().filter(|(_, d)| d.region == region);
            let count = if own().next().is_some() { modes.eigenvalues.len() } else { 0 };
            for start in (0..count).step_by(BATCH) {
                let batch = start..count.min(start + BATCH);
                let mut waves = Array2::zeros((radii.len(), batch.len()));
                for group in batch.clone().step_by(LANES) {
                    let wave = self.waves(region, group);
                    for (lane, mode) in (group..count).take(LANES).enumerate() {
                        let mut column = waves.column_mut(mode - start);
                        for (entry, (first, basis)) in column.iter_mut().zip(&probes) {
                            let terms =
                                wave[*first..].iter().zip(basis).map(|(u, b)| u.get(lane) * b);
                            *entry = terms.sum::<Complex64>() * modes.at_surface()[mode];
                        }
                    }
                }
                let mut shapes = Array2::zeros((batch.len(), directions.len()));
                for (index, direction) in own() {
                    let shape = modes.at(direction.theta, batch.clone());
                    shapes.column_mut(index).assign(&shape.mapv(Complex64::from));
                }
                general_mat_mul(Complex64::ONE, &waves, &shapes, Complex64::ONE, &mut table);
            }
        }
        for (_, mut row) in radii.iter().zip(table.rows_mut()).filter(|(r, _)| **r == 0.0) {
            let (total, free) = self.tip();
            for (entry, direction) in row.iter_mut().zip(directions) {
                *entry = if direction.region == 0 { total - free } else { total };
            }
        }
        table.into_iter().collect()
    }

    /// The far field by Green's identity on the bent surface.
    pub fn far_field(&self, directions: &[Direction]) -> Vec<Complex64> {
        let (span, modes) = (self.scene.spans[0], &self.modes[0]);
        let mut pressure = Array1::<Complex64>::zeros(self.grid.nodes.len());
        let weights: Vec<f64> = modes.at_surface().iter().map(|rim| rim * rim).collect();
        for (group, weights) in weights.chunks(LANES).enumerate() {
            let weights = Lanes::real(weights, 0.0);
            for (sum, wave) in pressure.iter_mut().zip(self.waves(0, group * LANES)) {
                *sum += wave.times(weights).sum();
            }
        }
        let layer = pressure * &self.grid.weights * span.sin();
        let integral = |direction: &Direction| {
            let terms = self.grid.nodes.iter().zip(&self.fluxes[0]).zip(&layer);
            let term = |((&r, flux), layer): ((&Complex64, &Complex64), &Complex64)| {
                let [wave, slope] =
                    ring::plane_wave(self.scene.wavenumbers[0], direction.theta, r, span);
                0.5 * (wave * flux - slope * layer)
            };
            terms.map(term).sum()
        };
        directions.iter().map(integral).collect()
    }

    /// The radial functions of the modes from `first` on, one a lane.
    fn waves(&self, region: usize, first: usize) -> Vec<Lanes> {
        let eigenvalues = self.modes[region].eigenvalues.iter().skip(first).take(LANES);
        self.respond(region, &eigenvalues.copied().collect::<Vec<_>>())
    }

    fn respond(&self, region: usize, eigenvalues: &[f64]) -> Vec<Lanes> {
        self.grid.factorise(self.scene.wavenumbers[region], eigenvalues).solve(&self.fluxes[region])
    }

    /// The total and the free field at the tip. The total is taken as the mean over θ with weight
    /// 1/ρ, to which the singular terms r^s are orthogonal.
    fn tip(&self) -> (Complex64, Complex64) {
        let scene = self.scene;
        let free = ring::field(scene, Complex64::ZERO, 0.0)[0];
        let integral = |region| self.respond(region, &[0.0])[self.grid.nodes.len() - 1].get(0);
        let (mut sum, mut measure) = (integral(0) + free * scene.cap(0), scene.cap(0));
        if scene.is_penetrable() {
            sum += integral(1) / scene.contrast;
            measure += scene.cap(1) / scene.contrast;
        }
        (if scene.contrast == 0.0 { Complex64::ZERO } else { sum / measure }, free)
    }
}
