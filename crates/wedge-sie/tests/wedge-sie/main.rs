//! What must hold for any wedges. `WEDGE_DRAWS` sets the number of random problems.

use std::f64::consts::PI;

use wedge_sie::Wave::{FirstFace, Interface, LastFace};
use wedge_sie::{Bulk, Error, Problem, Solid, Source, Tolerance, Wedge};

/// One wedge, two with close shear speeds, or two of any contrast; a third of the angles are round.
fn draw(seed: u64) -> Result<[Problem; 2], Error> {
    let mut random = fastrand::Rng::with_seed(seed);
    let angle = |most: f64, random: &mut fastrand::Rng| {
        let degrees = 25.0 + (most - 25.0) * random.f64();
        if random.u8(..3) == 0 { (degrees / 30.0).floor().max(1.0) * 30.0 } else { degrees }
    };
    let solid = |spread: f64, random: &mut fastrand::Rng| {
        let speed = 3000.0 * spread.powf(random.f64() - 0.5);
        let ratio = 1.16 * 6.0_f64.powf(random.f64().powi(2));
        Solid::new(3000.0 * 20.0_f64.powf(random.f64() - 0.5), ratio * speed, speed)
    };
    let spread = [1.0, 1.1, 10.0][(seed % 3) as usize];
    let opening = angle(if spread == 1.0 { 360.0 } else { 330.0 }, &mut random);
    let first = Wedge::new(opening.to_radians(), solid(spread, &mut random)?)?;
    if spread == 1.0 {
        return Ok([Problem::single(first), Problem::single(first)]);
    }
    let opening = angle(360.0 - opening, &mut random);
    let second = Wedge::new(opening.to_radians(), solid(spread, &mut random)?)?;
    Ok([Problem::bonded(first, second)?, Problem::bonded(second, first)?])
}

#[test]
fn random_wedges_conserve_energy_are_reciprocal_and_know_their_error() -> Result<(), Error> {
    let draws = std::env::var("WEDGE_DRAWS").map_or(12, |count| count.parse().unwrap());
    let mut faults = Vec::new();
    for seed in 0..draws {
        let [problem, mirrored] = draw(seed)?;
        let mut check = |what: &str, difference: f64, error: f64| {
            if difference.is_nan() || difference.abs() > 10.0 * error {
                eprintln!("{seed}: {what} is off by {difference:e}, not {error:e}: {problem:?}");
                faults.push(seed);
            }
        };
        let stoneley = seed % 2 == 0 && problem.check(Source::Stoneley).is_ok();
        let source = if stoneley { Source::Stoneley } else { Source::Rayleigh };
        let (loose, tight) = (Tolerance::new(1e-3)?, Tolerance::new(1e-6)?);
        let (rough, fine) = (problem.solve(source, loose)?, problem.solve(source, tight)?);
        let mut shares = vec![fine.bulk_energy(Bulk::P)?, fine.bulk_energy(Bulk::S)?];
        for wave in [FirstFace, LastFace, Interface] {
            let (a, b) = (rough.amplitude(wave), fine.amplitude(wave));
            check("an amplitude", (a.value - b.value).norm(), a.error + b.error);
            shares.push(fine.energy(wave));
        }
        let total: f64 = shares.iter().map(|share| share.value).sum();
        check("the power", total - 1.0, shares.iter().map(|share| share.error).sum());
        for theta in [0.0, problem.angle()] {
            let along = fine.far_field(Bulk::S, theta)?;
            check("the pattern along a face", along.value.norm(), along.error);
        }
        let back = mirrored.solve(Source::Rayleigh, loose)?;
        let (a, b) =
            (fine.energy(LastFace), back.energy(if stoneley { Interface } else { LastFace }));
        check("reciprocity", a.value - b.value, a.error + b.error);
        for (a, b) in problem.tip_exponents(4)?.iter().zip(mirrored.tip_exponents(4)?) {
            check("an exponent", (a.value - b.value).norm(), a.error + b.error);
        }
    }
    assert!(faults.is_empty(), "seeds {faults:?}");
    Ok(())
}

#[test]
fn a_crack_has_each_half_integer_exponent_twice_less_the_rotation() -> Result<(), Error> {
    let crack = Problem::single(Wedge::new(2.0 * PI, Solid::new(1.0, 2.0, 1.0)?)?);
    for (got, want) in crack.tip_exponents(5)?.iter().zip([0.5, 0.5, 1.0, 1.5, 1.5]) {
        assert!((got.value - want).norm() < 1e-14, "got {got:?}, want {want}");
    }
    Ok(())
}

#[test]
fn impossible_problems_are_refused() -> Result<(), Error> {
    let (stiff, soft) = (Solid::new(2700.0, 6320.0, 3130.0)?, Solid::new(1180.0, 2730.0, 1430.0)?);
    for angle in [0.0, -1.0, 0.1, 7.0, f64::NAN, f64::INFINITY] {
        assert_eq!(Wedge::new(angle, stiff).unwrap_err().name, "angle_deg");
    }
    assert_eq!(Wedge::new(1.0, stiff.with_loss_factor(0.1)?).unwrap_err().name, "loss_factor");
    let base = Wedge::new(PI, stiff)?;
    assert_eq!(Problem::bonded(base, Wedge::new(3.2, soft)?).unwrap_err().name, "angle_deg");
    let problem = Problem::bonded(base, Wedge::new(1.0, soft)?)?;
    assert!(matches!(problem.check(Source::Stoneley), Err(Error::NoStoneleyWave { .. })));
    assert_eq!(Problem::single(base).check(Source::Stoneley), Err(Error::NoInterface));
    assert!(problem.check_direction(4.2).is_err() && problem.tip_exponents(0).is_err());
    Ok(())
}
