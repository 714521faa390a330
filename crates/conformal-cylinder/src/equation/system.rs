//! The matrices, split by the shape's rotations into one block for each character.

use std::f64::consts::TAU;

use num_complex::Complex64;
use rayon::prelude::*;

use super::kernel::{Green, Row};
use super::{Condition, Waves};
use crate::geometry::dot;
use crate::geometry::mesh::Mesh;
use crate::spectral::harmonic;
use crate::{Error, linalg};

const ZERO: Complex64 = Complex64::ZERO;
/// Targets that one thread takes at a time.
const BATCH: usize = 16;

/// One square matrix a character, stored by rows until it is solved.
type Blocks = Vec<Vec<Complex64>>;

/// The pressure and the flux at every node, for one incident wave after another.
pub fn solve(mesh: &Mesh, waves: Waves, incidences: &[f64]) -> Result<[Vec<Complex64>; 2], Error> {
    let (count, order, width) = (mesh.len(), mesh.symmetry, waves.width());
    let (sector, size) = (count / order, width * count / order);
    let mut blocks = assemble(mesh, waves);

    // By node and copy; the transform over the copies then gives the characters.
    let mut known = incident(mesh, waves, incidences);
    mesh.sectors.forward.process(&mut known);
    // Under a mirror, the opposite character has the same matrix with the nodes reversed.
    let twin = |character: usize| {
        Some((order - character) % order).filter(|&twin| mesh.has_mirror && twin != character)
    };
    let solve = |(character, matrix): (usize, &mut Vec<Complex64>)| {
        let mut own: Vec<Complex64> =
            known.chunks_exact(order).map(|copies| copies[character]).collect();
        if let Some(twin) = twin(character) {
            own.extend(
                known
                    .chunks_exact(sector * order)
                    .flat_map(|part| part.rchunks_exact(order).map(move |copies| copies[twin])),
            );
        }
        linalg::transpose(matrix);
        linalg::solve(matrix, &mut own).map(|()| own)
    };
    let mut solved: Blocks =
        blocks.par_iter_mut().enumerate().map(solve).collect::<Result<_, _>>()?;
    for (character, own) in solved.iter_mut().enumerate() {
        let (own, mirrored) = own.split_at_mut(size * incidences.len());
        mirrored.chunks_exact_mut(sector).for_each(<[_]>::reverse);
        for (character, values) in [(character, own), ((order - character) % order, mirrored)] {
            known
                .chunks_exact_mut(order)
                .zip(values)
                .for_each(|(copies, value)| copies[character] = *value * (1.0 / order as f64));
        }
    }
    mesh.sectors.inverse.process(&mut known);

    let unknown = |part: usize| {
        let mut values = Vec::with_capacity(count * incidences.len());
        for wave in known.chunks_exact(size * order) {
            let nodes = wave[part * count..][..count].chunks_exact(order);
            (0..order).for_each(|copy| values.extend(nodes.clone().map(|copies| copies[copy])));
        }
        values
    };
    Ok(match waves.condition {
        Condition::Soft => [vec![ZERO; known.len()], unknown(0)],
        Condition::Fluid { .. } => [unknown(0), unknown(1)],
        Condition::Admittance(beta) => {
            let (pressure, rate) = (unknown(0), Complex64::new(0.0, -waves.k) * beta);
            let flux = pressure
                .iter()
                .zip(mesh.speeds.iter().cycle())
                .map(|(p, speed)| rate * speed * p)
                .collect();
            [pressure, flux]
        }
    })
}

/// −iη: of the size of k, but not vanishing with it.
fn coupling(k: f64) -> Complex64 {
    Complex64::new(0.0, -k.max(1.0))
}

fn incident(mesh: &Mesh, waves: Waves, incidences: &[f64]) -> Vec<Complex64> {
    let sources = mesh.by_copies();
    let positions: Vec<Complex64> = sources.iter().map(|&j| mesh.nodes[j].position()).collect();
    let normals: Vec<_> = sources.iter().map(|&j| (mesh.nodes[j].normal, mesh.speeds[j])).collect();
    let (mut phases, mut pressures) = (vec![0.0; mesh.len()], vec![ZERO; mesh.len()]);
    let mut known = Vec::with_capacity(waves.width() * mesh.len() * incidences.len());
    for &incidence in incidences {
        let way = waves.k * Complex64::cis(incidence);
        phases.iter_mut().zip(&positions).for_each(|(phase, &at)| *phase = dot(way, at));
        specfun::kernels::cis(&phases, &mut pressures);
        let mut weight = coupling(waves.k).im;
        if waves.width() == 2 {
            known.extend(&pressures);
            weight = 0.0;
        }
        let flux = |(p, &(normal, speed)): (&Complex64, &(Complex64, f64))| {
            Complex64::new(-p.im, p.re) * (dot(way, normal) + weight * speed)
        };
        known.extend(pressures.iter().zip(&normals).map(flux));
    }
    known
}

/// The rows of one target: those of the system, and then that of the S inside Maue's
/// T = d/dt·S·d/dt + k²·n·S·n.
fn entries(
    row: &Row,
    mesh: &Mesh,
    waves: Waves,
    [outer, inner]: &mut [Green; 2],
    out: &mut [Complex64],
) {
    let (count, own, k) = (mesh.len(), row.own, waves.k);
    let speed = mesh.speeds[row.sources[own]];
    let (mix, half) = (coupling(k) * speed, 0.5 + row.diagonal);
    row.fill(k.into(), outer);
    // K′ − iηS, which acts on the flux.
    let on_flux = |j: usize| outer.slope[j] * row.target_slants[j] + mix * outer.value[j];
    match waves.condition {
        Condition::Soft => {
            out.iter_mut().enumerate().for_each(|(j, entry)| *entry = on_flux(j));
            out[own] += half;
        }
        Condition::Admittance(beta) => {
            let rate = Complex64::new(0.0, -k) * beta;
            for (j, entry) in out[..count].iter_mut().enumerate() {
                *entry = on_flux(j) * rate * mesh.speeds[row.sources[j]]
                    - mix * outer.slope[j] * row.source_slants[j]
                    - outer.value[j] * (k * k * row.alignments[j]);
            }
            out[own] += mix * (1.0 - half) + rate * speed * half;
            out[count..].copy_from_slice(&outer.value);
        }
        Condition::Fluid { k: within, density } => {
            row.fill(within, inner);
            for j in 0..count {
                let difference = outer.value[j] - inner.value[j];
                out[j] = (inner.slope[j] / density - outer.slope[j]) * row.source_slants[j];
                out[count + j] = difference;
                out[2 * count + j] =
                    (within * within * inner.value[j] - k * k * outer.value[j]) * row.alignments[j];
                out[3 * count + j] =
                    (outer.slope[j] - density * inner.slope[j]) * row.target_slants[j];
                out[4 * count + j] = difference;
            }
            out[own] += 1.0 - half + half / density;
            out[3 * count + own] += half + density * (1.0 - half);
        }
    }
}

fn assemble(mesh: &Mesh, waves: Waves) -> Blocks {
    let (count, order, width) = (mesh.len(), mesh.symmetry, waves.width());
    let (sector, size) = (count / order, width * count / order);
    let has_maue = !matches!(waves.condition, Condition::Soft);
    let parts = width * width + usize::from(has_maue);
    // A mirror gives the second half of the rows and of the characters.
    let (targets, characters) =
        if mesh.has_mirror { (sector.div_ceil(2), order / 2 + 1) } else { (sector, order) };
    let mut blocks: Blocks = (0..characters).map(|_| vec![ZERO; size * size]).collect();
    let mut singles = vec![vec![ZERO; usize::from(has_maue) * sector * sector]; characters];
    let threads = rayon::current_num_threads().min(targets.div_ceil(BATCH));
    let mut workers: Vec<(Row, [Green; 2], Vec<Complex64>)> =
        (0..threads).map(|_| (Row::new(mesh), Default::default(), vec![])).collect();
    for start in (0..targets).step_by(threads * BATCH) {
        workers.par_iter_mut().enumerate().for_each(|(worker, (row, greens, rows))| {
            let first = start + worker * BATCH;
            rows.resize(BATCH.min(targets.saturating_sub(first)) * parts * count, ZERO);
            for (target, out) in (first..).zip(rows.chunks_exact_mut(parts * count)) {
                row.aim(target);
                entries(row, mesh, waves, greens, out);
            }
            if !rows.is_empty() {
                mesh.sectors.inverse.process(rows);
            }
        });
        for (index, row) in
            workers.iter().flat_map(|worker| worker.2.chunks_exact(count)).enumerate()
        {
            let (target, part) = (start + index / parts, index % parts);
            for (character, (block, single)) in blocks.iter_mut().zip(&mut singles).enumerate() {
                let (matrix, first, stride) = match part < width * width {
                    true => (block, (part / width * size + part % width) * sector, size),
                    false => (single, 0, sector),
                };
                let own = matrix[first + target * stride..].iter_mut().zip(row.chunks_exact(order));
                own.for_each(|(entry, copies)| *entry = copies[character]);
                if mesh.has_mirror {
                    let twin = (order - character) % order;
                    let mirrored = matrix[first + (sector - 1 - target) * stride..]
                        .iter_mut()
                        .zip(row.rchunks_exact(order));
                    mirrored.for_each(|(entry, copies)| *entry = copies[twin]);
                }
            }
        }
    }
    if has_maue {
        blocks.par_iter_mut().zip(singles).enumerate().for_each(
            |(character, (block, mut single))| {
                differentiate_both_sides(mesh, character, &mut single);
                let rows = block[(width - 1) * sector * size..].chunks_exact_mut(size);
                for (row, terms) in rows.zip(single.chunks_exact(sector)) {
                    row.iter_mut().zip(terms).for_each(|(entry, term)| *entry -= term);
                }
            },
        );
    }
    blocks
}

/// D·S·D, with D the spectral derivative of a function of this character.
fn differentiate_both_sides(mesh: &Mesh, character: usize, single: &mut [Complex64]) {
    let (count, order) = (mesh.len(), mesh.symmetry);
    let sector = count / order;
    let rate =
        |index: usize| Complex64::new(0.0, harmonic(character + order * (index % sector), count));
    // The rows are multiplied by Dᵀ, whose harmonics are those of D reversed; then the columns by D.
    for sign in [-1.0, 1.0] {
        let twists: Vec<Complex64> = (0..sector)
            .map(|j| Complex64::cis(sign * TAU * (character * j) as f64 / count as f64))
            .collect();
        single
            .iter_mut()
            .zip(twists.iter().cycle())
            .for_each(|(entry, twist)| *entry *= twist.conj());
        mesh.sector.filter(single, |index| rate(if sign < 0.0 { sector - index } else { index }));
        single.iter_mut().zip(twists.iter().cycle()).for_each(|(entry, twist)| *entry *= twist);
        linalg::transpose(single);
    }
}
