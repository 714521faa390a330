//! `wedge-valley` against its identities, closed forms and `td-wedge`; and the big-arc method's error.

use std::f64::consts::{PI, TAU};

use anyhow::{Context, Result};
use td_wedge::{Boundary, Cylindrical, Wedge};
use wedge_valley::{Complex64, Method, Problem, Ricker, Solid, Solution, Survey, Tolerance, Wave};

use crate::validate::{Comparison, Suite, cases};

pub const SUITES: &[Suite] = &[
    Suite { name: "valley-mirror", run: mirror },
    Suite { name: "valley-no-contrast", run: no_contrast },
    Suite { name: "valley-energy", run: energy },
    Suite { name: "valley-no-diffraction", run: no_diffraction },
    Suite { name: "valley-rigid-wedge", run: rigid_wedge },
    Suite { name: "valley-big-arc", run: big_arc },
    Suite { name: "valley-pulse", run: pulse },
    Suite { name: "valley-cases", run: || cases::compare("wedge-valley") },
];

const WAVES: [Wave; 3] = [Wave::P, Wave::Sv, Wave::Sh];
/// Symmetric about the apex.
const POSITIONS: [f64; 7] = [-180.0, -90.0, -40.0, 0.0, 40.0, 90.0, 180.0];

/// Poisson's ratio is 1/4.
fn solid(s_speed: f64) -> Result<Solid> {
    Ok(Solid::new(1800.0, s_speed * 3_f64.sqrt(), s_speed)?)
}

fn bare(slope: f64) -> Result<Problem> {
    Ok(Problem::new(solid(400.0)?, slope.to_radians())?)
}

fn valley(slope: f64) -> Result<Problem> {
    Ok(bare(slope)?.with_valley(100.0, solid(200.0)?)?)
}

fn solve(problem: Problem, frequency: f64, wave: Wave, degrees: &[f64]) -> Result<Solution> {
    let survey = Survey::new(wave, degrees.iter().map(|angle| angle.to_radians()), POSITIONS)?;
    Ok(problem.solve(frequency, &survey, Tolerance::new(1e-7)?)?)
}

fn distance(a: [Complex64; 3], b: [Complex64; 3]) -> f64 {
    (0..3).map(|axis| (a[axis] - b[axis]).norm()).fold(0.0, f64::max)
}

fn mirror() -> Result<Vec<Comparison>> {
    let mut mirror = Comparison::new("amplification", "its mirror image in the bisector", 1e-7)
        .over("slope", "P, SV and SH in a valley, slopes of −30° and 70°");
    for (slope, wave) in [-30.0, 70.0].into_iter().flat_map(|slope| WAVES.map(|wave| (slope, wave)))
    {
        let solution = solve(valley(slope)?, 2.0, wave, &[75.0, slope - 75.0])?;
        for j in 0..POSITIONS.len() {
            let image = solution.amplification(1, POSITIONS.len() - 1 - j);
            mirror.record(slope, solution.amplification(0, j).value - image.value);
        }
    }
    Ok(vec![mirror])
}

fn no_contrast() -> Result<Vec<Comparison>> {
    let range = "P, SV and SH, slopes of −45° and 75°";
    let mut same = Comparison::new("a valley of the ground's own solid", "the bare wedge", 1e-7)
        .over("slope", range);
    for (slope, wave) in [-45.0, 75.0].into_iter().flat_map(|slope| WAVES.map(|wave| (slope, wave)))
    {
        let filled = solve(bare(slope)?.with_valley(130.0, solid(400.0)?)?, 2.0, wave, &[55.0])?;
        let bare = solve(bare(slope)?, 2.0, wave, &[55.0])?;
        for j in 0..POSITIONS.len() {
            same.record(
                slope,
                distance(filled.displacement(0, j).value, bare.displacement(0, j).value),
            );
        }
    }
    let mut level =
        Comparison::new("the same in level ground", "the free field's closed form", 1e-7)
            .over("incidence", "P from 0° to 85°");
    let degrees = [0.0, 30.0, 60.0, 85.0];
    let solution = solve(bare(0.0)?.with_valley(130.0, solid(400.0)?)?, 2.0, Wave::P, &degrees)?;
    for (i, angle) in degrees.into_iter().enumerate() {
        // Aki and Richards, with slownesses in units of the S wave's.
        let (p, xi) =
            (angle.to_radians().sin() / 3_f64.sqrt(), angle.to_radians().cos() / 3_f64.sqrt());
        let (eta, bend) = ((1.0 - p * p).sqrt(), 1.0 - 2.0 * p * p);
        let scale = 3_f64.sqrt() * xi / (bend * bend + 4.0 * p * p * xi * eta);
        for (j, x) in POSITIONS.into_iter().enumerate() {
            let phase = scale * Complex64::cis(TAU * 2.0 / 400.0 * p * x);
            let want = [4.0 * p * eta, 0.0, 2.0 * bend].map(|u| u * phase);
            level.record(angle, distance(solution.displacement(i, j).value, want));
        }
    }
    Ok(vec![same, level])
}

fn energy() -> Result<Vec<Comparison>> {
    let mut balance =
        Comparison::new("net power across an arc, over that on one radius", "zero", 1e-7)
            .over("slope", "P, SV and SH; a valley at 60°, a canyon at −30°");
    for (slope, problem) in [(60.0, valley(60.0)?), (-30.0, bare(-30.0)?.with_canyon(100.0)?)] {
        for wave in WAVES {
            let solution = solve(problem, 3.0, wave, &[-10.0, 50.0])?;
            for i in 0..2 {
                balance.record(slope, solution.absorption(i).context("no power")?.value / 100.0);
            }
        }
    }
    Ok(vec![balance])
}

/// SV along the bisector. At 90° it meets each face at 45°, and is reflected whole. At 120° it meets
/// them at 30°, and with Poisson's ratio 1/4 turns wholly into P, and at the other face back again.
fn no_diffraction() -> Result<Vec<Comparison>> {
    let mut plane =
        Comparison::new("bare wedge, SV along the bisector", "a sum of plane waves", 1e-7)
            .over("slope", "openings of 90° and 120°");
    let k = TAU * 2.0 / 400.0;
    let (cliff, crest) =
        (solve(bare(90.0)?, 2.0, Wave::Sv, &[45.0])?, solve(bare(60.0)?, 2.0, Wave::Sv, &[30.0])?);
    for (j, s) in POSITIONS.into_iter().enumerate() {
        // Lamé's mode: four S waves, which move each face along its normal.
        let normal = Complex64::new(0.0, -8_f64.sqrt() * (k * s / 2_f64.sqrt()).sin());
        let want = if s < 0.0 { [0.0, 0.0, 1.0] } else { [1.0, 0.0, 0.0] }.map(|u| u * normal);
        plane.record(90.0, distance(cliff.displacement(0, j).value, want));
        // Each face moves along the incident polarisation, in a standing wave.
        let want = [0.75_f64.sqrt(), 0.0, -0.5].map(|e| (4.0 * e * (0.5 * k * s).cos()).into());
        plane.record(60.0, distance(crest.displacement(0, j).value, want));
    }
    Ok(vec![plane])
}

/// A free face is to SH waves what a rigid one is to sound.
fn rigid_wedge() -> Result<Vec<Comparison>> {
    let mut wedge = Comparison::new("bare wedge, SH", "`td-wedge`, a source 1e9 m away", 1e-5)
        .over("slope", "openings from 50° to 330°");
    let (frequency, range) = (2.0, 1e9);
    let incident = Complex64::cis(TAU * frequency / 400.0 * range) / (4.0 * PI * range);
    for slope in [-150.0, -40.0, 25.0, 70.0, 130.0_f64] {
        let (opening, incidence) = (PI - slope.to_radians(), 90.0 - 0.23 * (180.0 - slope));
        let solution = solve(bare(slope)?, frequency, Wave::Sh, &[incidence])?;
        let source = Cylindrical::new(range, 0.23 * opening, 0.0)?;
        for (j, s) in POSITIONS.into_iter().enumerate().filter(|&(_, s)| s != 0.0) {
            let receiver = Cylindrical::new(s.abs(), if s < 0.0 { 0.0 } else { opening }, 0.0)?;
            let path = td_wedge::Problem::new(
                Wedge::new(opening, Boundary::Rigid, 400.0)?,
                source,
                receiver,
            )?;
            let want = path.solve(frequency, Tolerance::new(1e-8)?)?.values()[0].pressure().value;
            wedge.record(slope, (solution.displacement(0, j).value[1] - want / incident).norm());
        }
    }
    Ok(vec![wedge])
}

/// Slope, incidence and η; then, for arcs of 50, 51 and 100 radii, the largest error over the peak
/// that a separate implementation of the series found.
const BIG_ARC: [([f64; 3], [f64; 3]); 4] = [
    ([0.0, 0.0, 0.5], [2.85, 1.68, 0.69]),
    ([0.0, 0.0, 1.0], [0.52, 0.46, 0.94]),
    ([60.0, 30.0, 0.5], [0.65, 0.72, 0.89]),
    ([90.0, 30.0, 1.0], [0.42, 0.72, 0.62]),
];

fn big_arc() -> Result<Vec<Comparison>> {
    let mut rows = Vec::new();
    for ([slope, incidence, eta], known) in BIG_ARC {
        let positions = (-3..=3).map(|step| 30.0 * f64::from(step));
        let survey = Survey::new(Wave::P, [incidence.to_radians()], positions)?;
        let solve = |method| -> Result<Solution> {
            Ok(valley(slope)?.with_method(method).solve(
                2.0 * eta,
                &survey,
                Tolerance::new(1e-5)?,
            )?)
        };
        let accurate = solve(Method::Accurate)?;
        let radii = [50.0, 51.0, 100.0];
        let mut errors = [0.0; 3];
        for (error, radii) in errors.iter_mut().zip(radii) {
            let series = solve(Method::BigArc { arc_radius: 100.0 * radii })?;
            let change = |j| series.amplification(0, j).value - accurate.amplification(0, j).value;
            *error = (0..7).map(|j| change(j).abs()).fold(0.0, f64::max) / accurate.peak().value;
        }
        let found = errors.map(|error| format!("{:.0}%", 100.0 * error)).join(", ");
        let range =
            format!("slope {slope}°, P at {incidence}°, η = {eta}, arcs of 50, 51, 100 radii");
        let method = format!("the errors of `big-arc` ({found})");
        let mut row =
            Comparison::new(method, "a separate implementation's", 0.01).over("radii", range);
        (0..3).for_each(|index| row.record(radii[index], errors[index] - known[index]));
        rows.push(row);
    }
    Ok(rows)
}

fn pulse() -> Result<Vec<Comparison>> {
    let mut comparison = Comparison::new("a seismogram of level ground", "twice the pulse", 1e-8)
        .over("time", "SH at 0.5 rad, a Ricker pulse of 2 Hz");
    let (angle, position) = (0.5_f64, 150.0);
    let times = (-20..=20).map(|step| 0.04 * f64::from(step));
    let survey = Survey::new(Wave::Sh, [angle], [position])?;
    let traces =
        bare(0.0)?.seismograms(Ricker::new(2.0)?, &survey, times.clone(), Tolerance::new(1e-9)?)?;
    for (index, time) in times.enumerate() {
        let square = (TAU * (time - position * angle.sin() / 400.0)).powi(2);
        let want = 2.0 * (1.0 - 2.0 * square) * (-square).exp();
        comparison.record(time, traces.displacement(0, 0, index).value[1] - want);
    }
    Ok(vec![comparison])
}
