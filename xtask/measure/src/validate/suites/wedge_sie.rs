//! Elastic wedges against conservation laws, exact limits and the claims of Budaev and Bogy (2001).

use anyhow::Result;
use wedge_sie::Wave::{FirstFace, Interface, LastFace};
use wedge_sie::{Bulk, Problem, Solid, Solution, Source, Tolerance, Wedge};

use crate::validate::{Comparison, Suite, cases};

pub const SUITES: &[Suite] = &[
    Suite { name: "wedge-sie-identities", run: identities },
    Suite { name: "wedge-sie-paper", run: claims },
    Suite { name: "wedge-sie-cases", run: || cases::compare("wedge-sie") },
];

fn metals() -> Result<[Solid; 2]> {
    Ok([Solid::from_moduli(7850.0, 207e9, 0.294)?, Solid::from_moduli(2700.0, 70e9, 0.296)?])
}

fn solve(wedges: &[(f64, Solid)], source: Source, tolerance: f64) -> Result<Solution> {
    let wedge = |index: usize| Wedge::new(wedges[index].0.to_radians(), wedges[index].1);
    let problem = match wedges.len() {
        1 => Problem::single(wedge(0)?),
        _ => Problem::bonded(wedge(0)?, wedge(1)?)?,
    };
    Ok(problem.solve(source, Tolerance::new(tolerance)?)?)
}

fn identities() -> Result<Vec<Comparison>> {
    let [steel, aluminium] = metals()?;
    let rayleigh = |wedges: &[(f64, Solid)]| solve(wedges, Source::Rayleigh, 1e-9);
    let compare = |ours, theirs, range| Comparison::new(ours, theirs, 1e-9).over("angle", range);
    let imbalance = |solution: &Solution| -> Result<f64> {
        let surface = [FirstFace, LastFace, Interface].map(|wave| solution.energy(wave).value);
        let bulk = solution.bulk_energy(Bulk::P)?.value + solution.bulk_energy(Bulk::S)?.value;
        Ok(surface.iter().sum::<f64>() + bulk - 1.0)
    };
    let range = "one wedge of 30° to 345°; aluminium on steel, both sources";
    let mut balance = compare("surface and integrated bulk power", "the incident power", range);
    for angle in [30.0, 50.0, 90.0, 135.0, 270.0, 345.0] {
        balance.record(angle, imbalance(&rayleigh(&[(angle, steel)])?)?);
    }
    let mut reciprocity = compare("Rayleigh to Stoneley", "the reverse", "aluminium on steel");
    for angle in [65.0, 90.0] {
        let wedges = [(140.0, steel), (angle, aluminium)];
        let (there, back) = (rayleigh(&wedges)?, solve(&wedges, Source::Stoneley, 1e-9)?);
        balance.record(angle, imbalance(&there)?);
        balance.record(angle, imbalance(&back)?);
        // Each amplitude for waves of unit power.
        let [a, b] = [(&there, Interface), (&back, FirstFace)].map(|(solution, wave)| {
            let amplitude = solution.amplitude(wave).value;
            amplitude * (solution.energy(wave).value.sqrt() / amplitude.norm())
        });
        reciprocity.record(angle, (a - b).norm());
    }
    let mut flat = compare("R, T and the patterns at 180°", "0, 1 and 0", "steel");
    let surface = rayleigh(&[(180.0, steel)])?;
    flat.record(180.0, surface.amplitude(FirstFace).value.norm());
    flat.record(180.0, (surface.amplitude(LastFace).value - 1.0).norm());
    for wave in [Bulk::P, Bulk::S] {
        flat.record(180.0, surface.far_field(wave, 1.0)?.value.norm());
    }
    // A trace of contrast keeps the interface from being treated as absent.
    let twin = Solid::from_moduli(7850.0, 207e9 * (1.0 + 1e-13), 0.294)?;
    let mut equal = compare("two equal solids", "one wedge", "steel, 100° to 260°");
    for (angle, second) in [(40.0, twin), (80.0, twin), (200.0, steel)] {
        let (two, one) =
            (rayleigh(&[(angle, steel), (60.0, second)])?, rayleigh(&[(angle + 60.0, steel)])?);
        for wave in [FirstFace, LastFace] {
            equal.record(
                angle + 60.0,
                (two.amplitude(wave).value - one.amplitude(wave).value).norm(),
            );
        }
    }
    Ok(vec![balance, reciprocity, flat, equal])
}

/// Each claim with its verdict. A comparison fails if the computed curves do not bear the verdict out.
fn claims() -> Result<Vec<Comparison>> {
    let [steel, aluminium] = metals()?;
    let tops = [65.0, 80.0, 90.0, 100.0, 120.0, 150.0];
    let curves = |base, top, source| -> Result<[Vec<_>; 3]> {
        let solve = |&angle: &f64| solve(&[base, (angle, top)], source, 1e-4);
        let solutions = tops.iter().map(solve).collect::<Result<Vec<_>>>()?;
        Ok([FirstFace, LastFace, Interface]
            .map(|wave| solutions.iter().map(|solution| solution.amplitude(wave).value).collect()))
    };
    let on_steel = |base: f64| curves((base, steel), aluminium, Source::Rayleigh);
    let [r, t, s] = on_steel(180.0)?;
    let tilted = [on_steel(140.0)?, on_steel(160.0)?, on_steel(200.0)?];
    let [soft_r, soft_t, _] = curves((180.0, aluminium), steel, Source::Rayleigh)?;
    let [radiated, ..] = curves((180.0, steel), aluminium, Source::Stoneley)?;
    let all = |test: &dyn Fn(usize) -> bool| (0..tops.len()).all(test);
    let spread = |curve: &[wedge_sie::Complex64]| {
        let moduli = || curve.iter().map(|value| value.norm());
        moduli().fold(0.0, f64::max) / moduli().fold(f64::MAX, f64::min) - 1.0
    };
    let grows =
        tilted.iter().flat_map(|c| c[0].iter().zip(&r)).filter(|(a, b)| a.norm() > b.norm());
    let verdicts = [
        ("the reflection is weak (under 0.05)", true, all(&|i| r[i].norm() < 0.05)),
        ("the reflection is constant (to 20%)", false, spread(&r) < 0.2),
        ("the Stoneley phase is near 0 (6°)", true, all(&|i| s[i].arg().abs() < 0.105)),
        ("the Stoneley modulus is level above 90° (to 1%)", true, spread(&s[2..]) < 0.01),
        ("the Stoneley modulus grows up to 90°", false, s[2].norm() > s[0].norm()),
        (
            "the Stoneley wave falls, and its phase shifts, as the base leaves 180°",
            true,
            tilted.iter().all(|c| {
                all(&|i| c[2][i].norm() < s[i].norm() && (c[2][i] / s[i]).arg().abs() > 0.1)
            }),
        ),
        (
            "the reflection mostly grows as the base leaves 180°",
            true,
            2 * grows.count() > 3 * tops.len(),
        ),
        ("the transmission dips at 90° and peaks at 100°", false, t[3].norm() > t[2].norm()),
        ("its phase jumps by 180°", false, t.windows(2).any(|w| (w[1] / w[0]).arg().abs() > 1.5)),
        (
            "an aluminium base reflects more and transmits less",
            true,
            all(&|i| soft_r[i].norm() > r[i].norm() && soft_t[i].norm() < t[i].norm()),
        ),
        (
            "a Stoneley wave's `rayleigh_1` hardly depends on A₂ (5%)",
            true,
            spread(&radiated) < 0.05,
        ),
    ];
    let report = |(claim, verdict, found): (&str, bool, bool)| {
        let words =
            if verdict { "the verdict that it HOLDS" } else { "the verdict that it is FALSE" };
        let mut comparison = Comparison::new(format!("\"{claim}\""), words, 0.0)
            .over("base", "steel and aluminium, an upper wedge of 65° to 150°");
        comparison.record(180.0, f64::from(verdict != found));
        comparison
    };
    Ok(verdicts.map(report).into())
}
