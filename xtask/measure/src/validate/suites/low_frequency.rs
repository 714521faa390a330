//! The Rayleigh series against closed forms, identities and full waves.

use std::f64::consts::{PI, TAU};

use anyhow::{Context, Result};
use low_frequency::{Boundary, Complex64, Problem, Shape, Solution, Tolerance};
use quadrature::Rule;
use specfun::elliptic::{carlson_rd, carlson_rf, carlson_rg};

use crate::validate::{Comparison, Suite, cases};

pub const SUITES: &[Suite] = &[
    Suite { name: "rayleigh-closed-forms", run: closed_forms },
    Suite { name: "rayleigh-identities", run: identities },
    Suite { name: "rayleigh-full-waves", run: full_waves },
    Suite { name: "rayleigh-cases", run: || cases::compare("low-frequency") },
];

fn solve(body: &Shape, boundary: Boundary, order: usize, direction: [f64; 3]) -> Result<Solution> {
    let problem = Problem::new(body.clone(), boundary, order)?.with_direction(direction)?;
    Ok(problem.solve(Tolerance::new(1e-11)?)?)
}

fn far(solution: &Solution, towards: [f64; 3]) -> Result<Vec<f64>> {
    Ok(solution.far_field(towards)?.coefficients().iter().map(|term| term.value).collect())
}

fn closed_forms() -> Result<Vec<Comparison>> {
    let mut sphere = Comparison::new(
        "a sphere's u₀, u₁, u₂ and multipole weights",
        "the paper's formulas",
        1e-12,
    )
    .over("r/a", "soft, rigid and impedance, from the surface to 5 radii");
    let (a, mu, nu, z) = (0.8_f64, 0.6, 0.5, [0.0, 0.0, 1.0]);
    let (ball, p2) = (Shape::ellipsoid([a; 3])?, 1.5 * mu * mu - 0.5);
    let soft = solve(&ball, Boundary::Soft, 2, z)?;
    let rigid = solve(&ball, Boundary::Rigid, 2, z)?;
    let resistive = solve(&ball, Boundary::Admittance(nu), 1, z)?;
    for r in [1.0, 1.000_001, 1.01, 1.5, 5.0].map(|ratio| ratio * a) {
        let q = a / r;
        let flow = r * mu * (1.0 + 0.5 * q.powi(3));
        let second = r
            * r
            * (2.0 / 3.0 * p2 * (1.0 - q.powi(5)) + (1.0 - 4.0 * q.powi(3)) / 3.0 - q
                + 2.0 * q * q);
        let formulas = [
            (&soft, vec![1.0 - q, r * mu * (1.0 - q.powi(3)) - a * (1.0 - q), second]),
            (
                &rigid,
                vec![
                    1.0,
                    flow,
                    r * r * (mu * mu + 2.0 / 3.0 * q.powi(3) + 4.0 / 9.0 * p2 * q.powi(5)),
                ],
            ),
            (&resistive, vec![1.0, flow + nu * a * q]),
        ];
        for (solution, wanted) in formulas {
            for (got, want) in
                solution.field([0.0, 0.8 * r, mu * r])?.coefficients().iter().zip(wanted)
            {
                sphere.record(1.0 / q, got.value - want);
            }
        }
    }
    let weights = soft.multipole_weights(1)?;
    sphere.record(1.0, weights[0][0].value + (4.0 * PI).sqrt() * a);
    sphere.record(1.0, weights[0][2].value + (4.0 * PI).sqrt() * a.powi(3));
    sphere.record(1.0, weights[2][1].value + (12.0 * PI).sqrt() * a.powi(3));

    let mut ellipsoid =
        Comparison::new("capacitance, polarisabilities and area", "Carlson's integrals", 1e-11)
            .over("aspect", "ellipsoids of aspect 2 to 10");
    for axes in [[1.0, 0.7, 0.5], [0.2, 1.0, 0.6], [0.2, 0.2, 1.0], [1.0, 1.0, 0.1]] {
        let (body, product) = (Shape::ellipsoid(axes)?, axes.iter().product::<f64>());
        let (statics, [x, y, z]) = (body.statics(Tolerance::new(1e-11)?)?, axes.map(|a| a * a));
        let mut record =
            |ratio: f64| ellipsoid.record(1.0 / axes.into_iter().fold(1.0, f64::min), ratio - 1.0);
        record(statics.capacitance.value * carlson_rf(x, y, z));
        for (i, integral) in
            [carlson_rd(y, z, x), carlson_rd(x, z, y), carlson_rd(x, y, z)].into_iter().enumerate()
        {
            let (factor, volume) = (product * integral / 3.0, 4.0 / 3.0 * PI * product);
            record(statics.soft_polarisability[i][i].value * factor / volume);
            record(statics.rigid_polarisability[i][i].value * (1.0 - factor) / volume);
        }
        let absorbing = solve(&body, Boundary::Admittance(1.0), 1, axes)?;
        record(far(&absorbing, axes)?[1] / carlson_rg(y * z, x * z, x * y));
    }
    Ok(vec![sphere, ellipsoid])
}

fn identities() -> Result<Vec<Comparison>> {
    let range = "a soft and a rigid star and a Robin ellipsoid, orders to 7";
    let mut reciprocity =
        Comparison::new("fₙ", "incidence and observation exchanged", 1e-10).over("n", range);
    let mut optical = Comparison::new("fₙ forward", "the optical theorem", 1e-10).over("n", range);
    let star = Shape::star(1.0, &[(1, 1, 0.1), (2, 0, 0.1), (3, 2, 0.03)])?;
    let (way, towards) = ([1.0, 2.0, 2.0], [0.3, -1.0, 0.4]);
    let robin = (Shape::ellipsoid([1.0, 0.7, 0.5])?, Boundary::Robin(2.0));
    for (body, boundary) in [(star.clone(), Boundary::Soft), (star, Boundary::Rigid), robin] {
        let solution = solve(&body, boundary, 7, way)?;
        let reverse = far(&solution.with_direction(towards.map(|x| -x))?, way.map(|x| -x))?;
        let factorial = |n: usize| (1..=n).product::<usize>() as f64;
        for (n, (one, other)) in far(&solution, towards)?.iter().zip(reverse).enumerate() {
            reciprocity.record(n as f64, (one - other) / factorial(n));
        }
        // tₙ(d) is the mean of Σ (−1)^q·t_q·tₙ₋₁₋q at odd n, with t = f/n!.
        let mut defects = far(&solution, way)?;
        for (z, weight) in Rule::gauss_legendre(4)?.iter() {
            for (y, x) in (0..8).map(|step| (TAU * f64::from(step) / 8.0).sin_cos()) {
                let sin = (1.0 - z * z).sqrt();
                let f = far(&solution, [sin * x, sin * y, z])?;
                for (n, defect) in defects.iter_mut().enumerate() {
                    let term = |q: usize| {
                        (-1.0_f64).powi(q as i32) * f[q] * f[n - 1 - q]
                            / (factorial(q) * factorial(n - 1 - q))
                    };
                    *defect -= weight / 16.0 * factorial(n) * (0..n).map(term).sum::<f64>();
                }
            }
        }
        [1, 3, 5, 7].into_iter().for_each(|n| optical.record(n as f64, defects[n] / factorial(n)));
    }
    Ok(vec![reciprocity, optical])
}

/// The backscatter at these wavenumbers, at 1 m/s, from the rest of a problem file.
fn full_wave(rest: &str, wavenumbers: &[f64]) -> Result<Vec<Complex64>> {
    let frequencies: Vec<f64> = wavenumbers.iter().map(|k| k / TAU).collect();
    let text = format!(
        "frequency = {frequencies:?}\ntolerance = 1e-12\nmedium = {{ density = 1, sound_speed = 1 }}\n\
         output = {{ kind = 'backscatter' }}\n{rest}"
    );
    scatter::solve(&text, ".".as_ref())?.complex_column("far_field").context("no far field")
}

fn full_waves() -> Result<Vec<Comparison>> {
    let sphere = "solver = 'multilayer-sphere'\nlayer = { radius = 1, boundary = 'impedance', impedance = 2 }";
    let spheroid = |boundary| {
        format!(
            "solver = 'bem-axisym'\nsource = {{ kind = 'plane', incidence_deg = 45 }}\n\
             body = [{{ shape = 'spheroid', polar_radius = 1, equatorial_radius = 0.4, boundary = '{boundary}' }}]"
        )
    };
    let prolate = Shape::ellipsoid([0.4, 0.4, 1.0])?;
    let cases = [
        (Shape::ellipsoid([1.0; 3])?, Boundary::Admittance(0.5), sphere.to_owned()),
        (prolate.clone(), Boundary::Soft, spheroid("soft")),
        (prolate, Boundary::Rigid, spheroid("rigid")),
    ];
    let range = "an impedance sphere (multilayer-sphere), soft and rigid spheroids (bem-axisym)";
    let mut rate = Comparison::new("the rate at which order 5 converges in ka", "the power 6", 0.1)
        .over("case", range);
    let mut limit = Comparison::new("the sum to order 24 at ka = 0.2", "the full wave", 1e-10)
        .over("case", range);
    let mut cover =
        Comparison::new("the true error of order 5 up to ka = 0.6", "its estimate", 1.0)
            .over("case", range);
    let wavenumbers = [0.05, 0.1, 0.2, 0.6];
    for (case, (body, boundary, rest)) in (1..).map(f64::from).zip(cases) {
        let wanted = full_wave(&rest, &wavenumbers)?;
        let [short, long] = [5, 24].map(|order| solve(&body, boundary, order, [1.0, 0.0, 1.0]));
        let (short, long, back) = (short?, long?, [-1.0, 0.0, -1.0]);
        let mut misses = Vec::new();
        for (&k, want) in wavenumbers.iter().zip(&wanted) {
            let sum = short.far_field(back)?.sum(k)?;
            misses.push((sum.value - want).norm());
            cover.record(case, (sum.value - want).norm() / sum.error);
        }
        rate.record(case, (misses[1] / misses[0]).log2() - 6.0);
        limit.record(case, (long.far_field(back)?.sum(0.2)?.value / wanted[2] - 1.0).norm());
    }
    Ok(vec![rate, limit, cover])
}
