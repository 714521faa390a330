use std::f64::consts::{PI, TAU};

use td_wedge::{
    Boundary, Complex64, Cylindrical, Error, Parts, Problem, Sampling, Tolerance, Wedge,
};

use crate::scale;

fn field(
    wedge: Wedge,
    ends: [[f64; 3]; 2],
    k: f64,
    tolerance: f64,
) -> Result<Parts<Complex64>, Error> {
    let [source, receiver] = ends.map(|[r, theta, z]| Cylindrical::new(r, theta, z));
    Ok(Problem::new(wedge, source?, receiver?)?.solve(k, Tolerance::new(tolerance)?)?.values()[0])
}

#[test]
fn errors_are_honest_pieces_add_up_and_ends_swap() -> Result<(), Error> {
    let mut random = fastrand::Rng::with_seed(1);
    for draw in 0..1000 {
        let angle =
            if draw % 4 == 0 { scale(&mut random, 0.01, TAU) } else { 1.0 + 5.28 * random.f64() };
        let wedge = Wedge::new(angle, [Boundary::Rigid, Boundary::Soft][draw % 2], TAU)?;
        let mut ends = [(); 2].map(|()| {
            [
                scale(&mut random, 1e-5, 1e4),
                angle * random.f64(),
                scale(&mut random, 1e-3, 1e3) * (random.f64() - 0.5),
            ]
        });
        if draw % 3 == 0 && angle > PI {
            ends[1][1] = ((PI - ends[0][1]).abs() + scale(&mut random, 1e-14, 1e-2)).min(angle);
        }
        let (k, case) = (scale(&mut random, 1e-6, 1e4), format!("draw {draw}: {angle}, {ends:?}"));
        let best = field(wedge, ends, k, 1e-14)?;
        let other = field(wedge, [ends[1], ends[0]], k, scale(&mut random, 1e-12, 1e-2))?;
        let miss = (best.pressure().value - other.pressure().value).norm();
        assert!(miss <= 3.0 * (best.error + other.error), "{case}: {best:?}, {other:?}");
        assert!(best.error * (ends[0][0] + ends[1][0]) < 1e-11 * (1.0 + k * 1e4) / angle, "{case}");

        let cuts =
            [-scale(&mut random, 1e-2, 1e6), 1e-2 * random.f64(), scale(&mut random, 1e-2, 1e6)];
        let piece =
            |a: usize, b: usize| field(wedge.with_edge([cuts[a], cuts[b]])?, ends, k, 1e-12);
        let (left, right, whole) = (piece(0, 1)?, piece(1, 2)?, piece(0, 2)?);
        let miss = (left.diffracted + right.diffracted - whole.diffracted).norm();
        assert!(
            miss <= 3.0 * (left.error + right.error + whole.error),
            "{case}, {cuts:?}: {miss:e}"
        );
    }
    Ok(())
}

#[test]
fn the_field_is_continuous_across_zone_boundaries_and_zero_on_a_soft_face() -> Result<(), Error> {
    let wedge = Wedge::new(5.5, Boundary::Soft, TAU)?;
    let at = |theta| {
        Ok::<_, Error>(
            field(wedge, [[1.0, 0.5, 0.0], [2.0, theta, 1.0]], 7.0, 1e-13)?.pressure().value,
        )
    };
    for border in [PI - 0.5, PI + 0.5] {
        for step in [-1e-10, -2e-12, -5e-13, 5e-13, 2e-12, 1e-10] {
            assert!((at(border + step)? - at(border)?).norm() < 1e-10);
        }
    }
    assert!(at(0.0)?.norm() < 1e-15 && at(5.5)?.norm() < 1e-15);
    Ok(())
}

#[test]
fn a_whole_fraction_of_a_half_turn_diffracts_nothing() -> Result<(), Error> {
    for n in [1.0, 2.0, 7.0] {
        let wedge = Wedge::new(PI / n, Boundary::Rigid, TAU)?;
        assert!(
            field(wedge, [[1.0, 0.1, 0.0], [2.0, 0.3, 1.0]], 3.0, 1e-12)?.diffracted.norm() < 1e-15
        );
    }
    Ok(())
}

#[test]
fn the_samples_sum_to_the_static_field() -> Result<(), Error> {
    let wedge = Wedge::new(4.0, Boundary::Rigid, 340.0)?.with_edge([-2.0, 3.0])?;
    let problem =
        Problem::new(wedge, Cylindrical::new(1.0, 0.4, 0.0)?, Cylindrical::new(2.0, 2.0, 0.5)?)?;
    let sampling = Sampling::new(48e3, [0.0, 0.03])?;
    let samples = problem.impulse_response(&sampling, Tolerance::default())?;
    let sum: f64 = samples.values().iter().map(|parts| parts.pressure().value / 48e3).sum();
    let want = problem.solve(0.0, Tolerance::default())?.values()[0].pressure().value;
    assert!((sum - want).norm() < 1e-13 && samples.met_tolerance());
    assert!(
        !problem.is_cut_off(&sampling) && problem.is_cut_off(&Sampling::new(48e3, [0.0, 0.008])?)
    );
    Ok(())
}

#[test]
fn points_outside_the_fluid_or_at_the_source_are_refused() -> Result<(), Error> {
    let (wedge, point) =
        (Wedge::new(4.0, Boundary::Rigid, 340.0)?, Cylindrical::new(1.0, 0.4, 0.0)?);
    assert_eq!(Problem::new(wedge, point, point).err(), Some(Error::AtSource));
    assert!(matches!(
        Problem::new(wedge, point, Cylindrical::new(1.0, 4.1, 0.0)?),
        Err(Error::Invalid(_))
    ));
    Ok(())
}

#[test]
fn the_error_covers_the_rounding_of_thousands_of_images() -> Result<(), Error> {
    let angle = 0.090_408_181_052_748_56_f64.to_radians();
    let wedge = Wedge::new(angle, Boundary::Rigid, TAU)?.with_edge([-22.0, -21.7])?;
    for step in 1..20 {
        let ends = [[0.324, 0.05 * f64::from(step) * angle, 0.0], [16.95, 0.0, 0.0]];
        let mirrored = ends.map(|[r, theta, z]| [r, angle - theta, z]);
        let [a, b] = [field(wedge, ends, 1.8e-4, 1e-12)?, field(wedge, mirrored, 1.8e-4, 1e-12)?];
        assert!((a.specular - b.specular).norm() <= a.error + b.error, "{a:?}, {b:?}");
    }
    Ok(())
}

#[test]
fn late_samples_are_the_means_of_finer_ones_to_their_error() -> Result<(), Error> {
    let wedge = Wedge::new(168.907_123_095_348_77_f64.to_radians(), Boundary::Rigid, TAU)?;
    let source =
        Cylindrical::new(10.013_244_991_500_086, 8.042_925_573_657_357_f64.to_radians(), 0.0)?;
    let receiver =
        Cylindrical::new(0.306_884_659_996_959_63, 165.857_174_450_384_83_f64.to_radians(), 0.0)?;
    let problem = Problem::new(wedge, source, receiver)?;
    let samples = |rate: f64, range: [f64; 2]| {
        problem.impulse_response(
            &Sampling::new(rate, range.map(|n| n / rate))?,
            Tolerance::new(1e-12)?,
        )
    };
    let coarse = samples(33.390_223_845_757_76, [400.0, 537.0])?;
    let fine = samples(100.170_671_537_273_28, [1199.0, 1612.0])?;
    for (one, three) in coarse.values().iter().zip(fine.values().chunks(3)) {
        let mean = |part: fn(&Parts<f64>) -> f64| three.iter().map(part).sum::<f64>() / 3.0;
        let miss = (one.diffracted - mean(|sample| sample.diffracted)).abs();
        assert!(miss <= one.error + mean(|sample| sample.error), "{one:?}, {three:?}");
    }
    Ok(())
}
