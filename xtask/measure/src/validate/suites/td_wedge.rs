//! The wedge against its eigenfunction series, and the assemblage against Keiffer, Novarini and
//! Scharstein, J. Acoust. Soc. Am. 118, 1283 (2005).

use std::f64::consts::{FRAC_PI_6, PI, TAU};

use anyhow::{Context, Result};
use quadrature::{Complex64, Integrator};
use specfun::bessel;
use td_wedge::theory::{bragg_shift, grating_line, small_height_orders};
use td_wedge::{
    Assemblage, Boundary, Cylindrical, Grid, Problem, Sampling, Sea, Surface, Tolerance, Track,
    Wave, Wedge, Window,
};

use crate::validate::{Comparison, Suite, cases};

pub const SUITES: &[Suite] = &[
    Suite { name: "td-wedge-series", run: series },
    Suite { name: "td-wedge-gratings", run: gratings },
    Suite { name: "td-wedge-standing-wave", run: standing_wave },
    Suite { name: "td-wedge-bragg", run: bragg },
    Suite { name: "td-wedge-short-edges", run: short_edges },
    Suite { name: "td-wedge-cases", run: || cases::compare("td-wedge") },
];

const SPEED: f64 = 1500.0;
/// From the surface to the sonar, at 30° grazing.
const SIGHT: [f64; 3] = [-0.866_025_403_784_438_6, 0.0, -0.5];

fn sonar(range: f64, velocity: [f64; 3]) -> Result<Track> {
    Ok(Track::new(SIGHT.map(|part| range * part), velocity)?)
}

fn series() -> Result<Vec<Comparison>> {
    let mut field =
        Comparison::new("the edge integral and images", "the eigenfunction series", 1e-11)
            .over("angle_deg", "rigid and soft wedges of 50° to 360°, kr to 13");
    for degrees in [50.0_f64, 100.0, 200.0, 270.0, 360.0] {
        for (boundary, k, share) in
            [(Boundary::Rigid, 0.3, 0.9), (Boundary::Soft, 3.0, 0.8), (Boundary::Rigid, 2.0, 0.4)]
        {
            let angle = degrees.to_radians();
            let ends = [[1.0, 0.15 * angle, 0.3], [4.0, share * angle, -1.5]];
            let [source, receiver] = ends.map(|[r, theta, z]| Cylindrical::new(r, theta, z));
            let problem = Problem::new(Wedge::new(angle, boundary, TAU)?, source?, receiver?)?;
            let got = problem.solve(k, Tolerance::new(1e-13)?)?.values()[0].pressure().value;
            let want = eigenfunctions(angle, boundary == Boundary::Rigid, k, ends)?;
            field.record(degrees, (got / want - 1.0).norm());
        }
    }
    Ok(vec![field])
}

/// ik Σ j_λ(kR₁)·h_λ(kR₂)·Y(source)·Y(receiver) over the wedge's spherical harmonics, whose orders
/// are μ = mπ/θw and degrees λ = μ + n. The source is the nearer to the origin.
fn eigenfunctions(angle: f64, rigid: bool, k: f64, ends: [[f64; 3]; 2]) -> Result<Complex64> {
    const DEGREE: f64 = 45.0;
    let radii = ends.map(|[r, _, z]| r.hypot(z));
    let mut sum = Complex64::ZERO;
    for mu in (0..).map(|m| f64::from(m) * PI / angle).take_while(|&mu| mu < DEGREE) {
        let around =
            ends.map(|[_, theta, _]| if rigid { (mu * theta).cos() } else { (mu * theta).sin() });
        let weight = around[0] * around[1] * if mu == 0.0 { 1.0 } else { 2.0 } / angle;
        let norm = Integrator::new(Tolerance::new(1e-14)?)
            .gauss_kronrod(&[0.0, PI], |polar: f64| polar.sin().powf(2.0 * mu + 1.0))?;
        // Orthonormal Gegenbauer functions, by their recurrence.
        let link = |n: f64| {
            if n == 0.0 {
                0.0
            } else {
                (n * (n + 2.0 * mu) / (4.0 * (n + mu).powi(2) - 1.0)).sqrt()
            }
        };
        let mut now = [0, 1].map(|end| (ends[end][0] / radii[end]).powf(mu) / norm.value.sqrt());
        let mut before = [0.0; 2];
        for n in (0..).map(f64::from).take_while(|n| mu + n < DEGREE) {
            let radial =
                bessel::j(mu + n + 0.5, k * radii[0]) * bessel::h1(mu + n + 0.5, k * radii[1]);
            sum += radial * weight * now[0] * now[1];
            let next = |end: usize| {
                (ends[end][2] / radii[end] * now[end] - link(n) * before[end]) / link(n + 1.0)
            };
            (before, now) = (now, [0, 1].map(next));
        }
    }
    Ok(Complex64::I * PI / (2.0 * (radii[0] * radii[1]).sqrt()) * sum)
}

/// Tables I and II: a sinusoid that recedes or approaches, and a receding receiver.
fn gratings() -> Result<Vec<Comparison>> {
    let first =
        [[108.75, -1.88], [217.66, -3.75], [326.25, -5.47], [435.0, -7.34], [543.91, -9.22]];
    let second = [
        [107.81, 0.16],
        [215.63, 0.31],
        [323.28, 0.47],
        [431.09, 0.63],
        [538.91, 0.78],
        [646.72, 0.94],
        [754.53, 1.09],
    ];
    // The paper's resolution is 0.16 Hz, and its lines lie up to 0.26 Hz from the grating equation's.
    let mut paper =
        Comparison::new("the lines, in Hz", "Tables I and II", 0.32).over("sent", "12 lines");
    let mut equation = Comparison::new("the lines, in Hz", "the moving grating equation", 0.02)
        .over("sent", "five orders of each table");
    let (velocity, k) = ([-10.0, 0.0, -5.775], TAU / 8.0);
    let times: Vec<f64> = (0..71).map(|ping| 0.05 * f64::from(ping)).collect();
    for (speed, table) in [(8.0, &first[..]), (-8.0, &second[..])] {
        let wave = Wave::new(0.25, 8.0, 0.0, 0.0)?.with_speed(speed)?;
        let surface = Surface::waves(Grid::new([512.0, 16.0], [1024, 1])?, &[wave]);
        let problem =
            Assemblage::new(surface, SPEED, sonar(1e6, [0.0; 3])?, sonar(1e6, velocity)?)?;
        let boxes: Vec<_> =
            table.iter().map(|[f, s]| [[f - 2.0, f + 2.0], [s - 1.0, s + 1.0]]).collect();
        let lines = problem.lines(&times, &boxes, Window::None, Tolerance::new(1e-5)?)?;
        for ((line, printed), order) in lines.values().iter().zip(table).zip(1..) {
            let miss = |want: [f64; 2]| {
                (line.frequency.value - want[0]).abs().max((line.shift - want[1]).abs())
            };
            paper.record(printed[0], miss(*printed));
            if order <= 5 {
                let k = f64::from(order) * k;
                let want =
                    grating_line(k, k * speed, SIGHT, SIGHT, velocity, SPEED).context("no line")?;
                equation.record(printed[0], miss(want));
            }
        }
    }
    Ok(vec![paper, equation])
}

/// Table III. The waves are long-crested, so the cells can be long too.
fn standing_wave() -> Result<Vec<Comparison>> {
    const ORDERS: [[i32; 2]; 7] = [[1, -2], [0, -1], [-1, 0], [0, -2], [-1, -1], [0, -3], [-1, -2]];
    const ABSENT: f64 = f64::NAN;
    let table = [
        (0.0125, [ABSENT, 0.0, -0.2, -38.6, -32.7, ABSENT, ABSENT]),
        (0.1, [-27.2, 18.2, 18.0, -2.6, 3.3, -20.7, -11.1]),
        (0.5, [12.4, 34.6, 34.4, 25.1, 31.1, 19.6, 29.6]),
    ];
    let waves = |a: f64| -> Result<[Wave; 2]> {
        let wave = Wave::new(a, 8.0, 0.0, 0.0)?;
        Ok([wave.with_speed(10.0)?, wave.with_speed(-10.0)?])
    };
    let line = |[m, n]: [i32; 2]| {
        let (k, omega) = (f64::from(m + n) * TAU / 8.0, f64::from(m - n) * TAU * 1.25);
        grating_line(k, omega, SIGHT, SIGHT, [0.0; 3], SPEED).unwrap_or_default()
    };
    let mut groups = [("108 and 216 Hz", 0.4), ("324 Hz", 1.0)].map(|(name, bound)| {
        Comparison::new("the levels, in dB", "Table III", bound)
            .over("sent", format!("the lines near {name}"))
    });
    let (lines, mut reference) = (ORDERS.map(line), None);
    let times: Vec<f64> = (0..16).map(|ping| 0.05 * f64::from(ping)).collect();
    for (a, printed) in table {
        let surface = Surface::waves(Grid::new([512.0; 2], [1024, 16])?, &waves(a)?);
        let problem =
            Assemblage::new(surface, SPEED, sonar(1e4, [0.0; 3])?, sonar(1e4, [0.0; 3])?)?;
        let (sent, shifts) = (lines.map(|line| line[0]), lines.map(|line| line[1]));
        let all = problem.doppler(&times, &sent, &shifts, Window::None, Tolerance::new(1e-4)?)?;
        let found: Vec<f64> =
            all.values().iter().step_by(lines.len() + 1).map(|b| b.value.norm()).collect();
        let unit = *reference.get_or_insert(found[1]);
        for (index, (amplitude, want)) in found.iter().zip(printed).enumerate() {
            if !want.is_nan() {
                let level = 20.0 * (amplitude / unit).log10();
                groups[usize::from(index >= 5)].record(lines[index][0], level - want);
            }
        }
    }
    let amplitude = |a: f64, index: usize| -> Result<f64> {
        let orders = small_height_orders(&waves(a)?, lines[index][0], FRAC_PI_6, SPEED)?;
        Ok(orders
            .iter()
            .find(|order| order.orders == ORDERS[index])
            .context("no order")?
            .amplitude
            .norm())
    };
    let mut theory =
        Comparison::new("third-order perturbation, in dB", "the exact moving grating", 0.3)
            .over("sent", "seven lines at a = 0.1 m");
    for (index, exact) in
        [-36.26, 18.02, 18.12, -2.88, 3.22, -25.25, -15.63].into_iter().enumerate()
    {
        theory.record(
            lines[index][0],
            20.0 * (amplitude(0.1, index)? / amplitude(0.0125, 1)?).log10() - exact,
        );
    }
    Ok(groups.into_iter().chain([theory]).collect())
}

fn bragg() -> Result<Vec<Comparison>> {
    let sea = Surface::sea(Grid::new([31.4, 7.85], [128, 32])?, Sea::new(5.434, 0.0, 1)?);
    let still = sonar(1e4, [0.0; 3])?;
    let problem = Assemblage::new(sea.with_hann_taper(), SPEED, still, still)?;
    let times: Vec<f64> = (0..33).map(|ping| 0.25 * f64::from(ping)).collect();
    let shifts: Vec<f64> = (-32..32).map(|step| f64::from(step) / 16.0).collect();
    let sent = [100.0, 300.0, 600.0, 1000.0];
    let mean =
        problem.mean_doppler(4, &times, &sent, &shifts, Window::Hann, Tolerance::new(1e-2)?)?;
    // Half of the 1/8 Hz that eight seconds resolve.
    let mut peak = Comparison::new("a light sea's peak shift, in Hz", "the Bragg shift", 0.0625)
        .over("sent", "100 to 1000 Hz, four seas");
    for (spectrum, f) in mean.values().iter().zip(sent) {
        peak.record(f, spectrum.peak_shift.context("no echo")? + bragg_shift(f, FRAC_PI_6, SPEED));
    }
    Ok(vec![peak])
}

/// A loose tolerance integrates an edge from its value and slope at the middle; a tight one by Gauss.
fn short_edges() -> Result<Vec<Comparison>> {
    let mut comparison =
        Comparison::new("midpoint expansions, true error over `error`", "Gauss rules", 1.0)
            .over("range", "the impulse response of a sea of 25,000 wedges, from 10 to 1000 m");
    for range in [10.0, 100.0, 1000.0] {
        let surface = Surface::sea(Grid::new([4.0; 2], [64; 2])?, Sea::new(2.0, 0.0, 1)?);
        let receiver = Track::new([-0.3 * range, 0.4 * range, -0.8 * range], [0.0; 3])?;
        let sea = Assemblage::new(surface, SPEED, sonar(range, [0.0; 3])?, receiver)?;
        let sampling = Sampling::new(5e4, [-4.0, 4.0].map(|lag| (1.943 * range + lag) / SPEED))?;
        let echo = |tolerance| -> Result<_> {
            Ok(sea.impulse_response(0.0, &sampling, Tolerance::new(tolerance)?)?.samples)
        };
        let (got, want) = (echo(1e-1)?, echo(1e-10)?);
        for (got, want) in got.values().iter().zip(want.values()).filter(|pair| pair.0.error > 0.0)
        {
            comparison.record(range, (got.value - want.value) / (got.error + want.error));
        }
    }
    Ok(vec![comparison])
}
