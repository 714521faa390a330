use std::f64::consts::{FRAC_PI_2, FRAC_PI_6, PI, TAU};

use td_wedge::{
    Assemblage, Boundary, Complex64, Error, Grid, Sampling, Sea, Surface, Tolerance, Track, Wave,
    Window, theory,
};

use crate::scale;

fn still(position: [f64; 3]) -> Result<Track, Error> {
    Ok(Track::new(position, [0.0; 3])?)
}

#[test]
fn errors_are_honest_and_the_samples_sum_to_the_static_field() -> Result<(), Error> {
    let mut random = fastrand::Rng::with_seed(2);
    for draw in 0..300 {
        let size = [(); 2].map(|()| scale(&mut random, 1.0, 30.0));
        let grid = Grid::new(size, [random.usize(1..12), random.usize(1..8)])?;
        let surface = match draw % 3 {
            0 => Surface::sea(
                grid,
                Sea::new(scale(&mut random, 2.0, 20.0), TAU * random.f64(), random.u64(..))?,
            ),
            1 => Surface::waves(
                grid,
                &[Wave::new(scale(&mut random, 1e-6, 1.0), 5.0, TAU * random.f64(), 1.0)?],
            ),
            _ => Surface::frames(
                grid,
                vec![0.0, 1.0],
                (0..2 * grid.nodes()).map(|_| random.f64() - 0.5).collect(),
            )?,
        };
        let range = scale(&mut random, 1.0, 1e5);
        let mut track = || {
            let place = [
                range * (random.f64() - 0.5),
                range * (random.f64() - 0.5),
                -2.0 - range * random.f64(),
            ];
            Track::new(place, [if draw % 4 == 1 { 700.0 * random.f64() } else { 0.0 }, 0.0, 0.0])
        };
        let (source, other) = (track()?, track()?);
        let surface = surface.with_boundary([Boundary::Soft, Boundary::Rigid][draw % 2]);
        let problem =
            Assemblage::new(surface, 1500.0, source, if draw % 4 == 2 { source } else { other })?;
        let (tight, loose) =
            (Tolerance::new(1e-13)?, Tolerance::new(scale(&mut random, 1e-9, 0.1))?);
        let frequencies = [0.0, scale(&mut random, 1.0, 2e4)];
        let [best, rough] =
            [tight, loose].map(|tolerance| problem.solve(&[0.01], &frequencies, tolerance));
        let best = best?;
        for (a, b) in best.values().iter().zip(rough?.values()) {
            assert!(
                (a.value - b.value).norm() <= 3.0 * (a.error + b.error),
                "draw {draw}: {a:?}, {b:?}"
            );
        }
        let sampling =
            Sampling::new(3000.0_f64.min(3e6 / range), [0.0, (10.0 * range + 200.0) / 1500.0])?;
        let [fine, rough] =
            [tight, loose].map(|tolerance| problem.impulse_response(0.01, &sampling, tolerance));
        let (fine, mut sum, mut error) = (fine?, 0.0, best.values()[0].error);
        for (a, b) in fine.samples.values().iter().zip(rough?.samples.values()) {
            assert!(
                (a.value - b.value).abs() <= 3.0 * (a.error + b.error),
                "draw {draw}: {a:?}, {b:?}"
            );
            (sum, error) = (sum + a.value / sampling.rate(), error + a.error / sampling.rate());
        }
        assert!(
            !fine.is_cut_off && (sum - best.values()[0].value).norm() <= 3.0 * error,
            "draw {draw}"
        );
    }
    Ok(())
}

/// The specular point lies in a facet, on an edge, at a node and at a cell's centre.
#[test]
fn the_echo_is_continuous_as_the_specular_point_crosses_edges_and_vertices() -> Result<(), Error> {
    let grid = Grid::new([4.0, 6.0], [4, 4])?;
    let echo = |surface: &Surface, x: f64, y: f64| -> Result<Complex64, Error> {
        let (source, receiver) =
            (still([x - 3.0, y - 1.0, -4.0])?, still([x + 3.0, y + 1.0, -4.0])?);
        let problem = Assemblage::new(surface.clone(), 1500.0, source, receiver)?;
        Ok(problem.solve(&[0.0], &[500.0], Tolerance::new(1e-11)?)?.values()[0].value)
    };
    let path = 2.0 * 26_f64.sqrt();
    let image = -Complex64::cis(TAU * path / 3.0) / (4.0 * PI * path);
    let flat = Surface::frames(grid, vec![0.0], vec![0.0; 25])?;
    for [x, y] in [[0.3, 0.1], [0.3, 0.0], [0.0, 0.0], [0.5, 0.75]] {
        assert!((echo(&flat, x, y)? - image).norm() < 1e-14);
    }
    // Flat up to x = 0, and rising beyond.
    let folded = Surface::frames(grid, vec![0.0], [0.0, 0.0, 0.0, 0.3, 0.6].repeat(5))?;
    for y in [0.0, 0.4] {
        for step in [-1e-8, 1e-8] {
            assert!((echo(&folded, step, y + 0.3 * step)? - echo(&folded, 0.0, y)?).norm() < 1e-7);
        }
    }
    Ok(())
}

#[test]
fn a_surface_at_rest_is_reciprocal_and_shifts_nothing() -> Result<(), Error> {
    let wave = Wave::new(0.3, 4.0, 0.4, 0.0)?.with_speed(0.0)?;
    let surface = Surface::waves(Grid::new([10.0, 6.0], [20, 12])?, &[wave]);
    let (a, b) = (still([-9.0, 1.0, -6.0])?, still([5.0, 2.0, -8.0])?);
    let [forth, back] = [(a, b), (b, a)].map(|(source, receiver)| {
        let problem = Assemblage::new(surface.clone(), 1500.0, source, receiver)?;
        problem.doppler(
            &[0.0, 0.25, 0.5, 0.75],
            &[400.0],
            &[0.0, 1.0],
            Window::None,
            Tolerance::default(),
        )
    });
    let (forth, back) = (forth?, back?);
    let line = forth.values()[0].value;
    assert!((line - back.values()[0].value).norm() < 1e-10 * line.norm() && forth.met_tolerance());
    assert!(forth.values()[1].value.norm() < 1e-13 * line.norm());
    Ok(())
}

#[test]
fn the_mean_power_is_that_of_the_seeds_on_any_number_of_threads() -> Result<(), Error> {
    let sea = |seed| -> Result<Assemblage, Error> {
        let surface = Surface::sea(Grid::new([16.0, 8.0], [48, 24])?, Sea::new(6.0, 0.0, seed)?);
        let sonar = still([-80.0, 0.0, -50.0])?;
        Ok(Assemblage::new(surface, 1500.0, sonar, sonar)?)
    };
    let (times, tolerance) = ([0.0, 0.2, 0.4], Tolerance::new(1e-8)?);
    let [a, b] =
        [7, 8].map(|seed| sea(seed)?.doppler(&times, &[300.0], &[-0.7], Window::Hann, tolerance));
    let [a, b] = [a?, b?].map(|solution| solution.values()[0].value.norm_sqr());
    let [mean, again] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| sea(7)?.mean_doppler(2, &times, &[300.0], &[-0.7], Window::Hann, tolerance))
    });
    assert_eq!(mean, again);
    let spectrum = mean?.values()[0].clone();
    assert!((2.0 * spectrum.power[0].value / (a + b) - 1.0).abs() < 1e-7);
    assert!((2.0 * spectrum.standard_error.unwrap()[0] - (a - b).abs()).abs() < 1e-7 * (a + b));
    Ok(())
}

#[test]
fn a_source_above_a_trough_is_refused_and_one_under_a_crest_is_not() -> Result<(), Error> {
    let surface =
        Surface::waves(Grid::new([8.0, 8.0], [16, 2])?, &[Wave::new(0.5, 4.0, 0.0, 0.0)?]);
    let from = |position| {
        let problem =
            Assemblage::new(surface.clone(), 1500.0, still(position)?, still([0.0, 0.0, -5.0])?)?;
        problem.solve(&[0.0], &[100.0], Tolerance::default())
    };
    assert!(matches!(from([2.0, 0.3, -0.3]), Err(Error::OutsideFluid { name: "source", .. })));
    assert!(matches!(from([20.0, 0.0, 0.1]), Err(Error::OutsideFluid { .. })));
    assert!(from([0.1, 0.3, 0.3]).is_ok());
    Ok(())
}

#[test]
fn perturbation_theory_meets_a_raised_plane_and_fuks_his_formula() -> Result<(), Error> {
    // A wave of no slope is a plane at the height a, which reflects −exp(2iγa).
    let plane = Wave::new(0.01, 1e9, 0.0, 0.0)?.with_speed(0.0)?;
    let orders = theory::small_height_orders(&[plane], 2.0, FRAC_PI_6, TAU)?;
    let sum: Complex64 = orders.iter().map(|order| order.amplitude).sum();
    assert!((sum + Complex64::cis(0.02)).norm() < 1e-8);
    let [windward, across] =
        [0.0, FRAC_PI_2].map(|to| theory::fuks_width(1000.0, FRAC_PI_6, to, 5.0, 1500.0));
    assert!((windward - 0.6578).abs() < 1e-4 && (across - 0.3289).abs() < 1e-4);
    Ok(())
}

#[test]
fn the_error_covers_the_freezing_of_a_sea_whose_echoes_cancel() -> Result<(), Error> {
    let sea =
        Surface::sea(Grid::new([0.015_35, 0.003_57], [3, 1])?, Sea::new(0.57, 3.0, 990_415_532)?);
    let sonar = Track::new([-21.36, 20.74, -31.83], [0.0; 3])?;
    let problem = Assemblage::new(sea, std::f64::consts::TAU, sonar, sonar)?;
    let sampling = Sampling::new(421.5, [13.0, 15.0])?;
    let want = problem.impulse_response(0.0, &sampling, Tolerance::new(1e-10)?)?.samples;
    for tolerance in [1e-2, 1e-3, 1e-5] {
        let got = problem.impulse_response(0.0, &sampling, Tolerance::new(tolerance)?)?.samples;
        for (got, want) in got.values().iter().zip(want.values()) {
            assert!((got.value - want.value).abs() <= 3.0 * got.error, "{got:?}, {want:?}");
        }
    }
    Ok(())
}
