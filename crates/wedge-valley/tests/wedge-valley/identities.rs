//! Error estimates, energy and limits.

use wedge_valley::{Method, Problem, Solid, Survey, Wave};

use crate::draw::Case;
use crate::{bare, solid, tolerance, valley};

#[test]
fn errors_cover_the_distance_to_another_mesh() {
    for seed in 0..12 {
        let case = Case::new(seed);
        let want = case.on_another_mesh(1e-6);
        for relative in [1e-2, 1e-4] {
            let got = case.solve(relative);
            assert!(got.met_tolerance() && case.excess(&got, &want) < 2.0, "{relative}: {case:?}");
        }
    }
}

#[test]
fn only_lossy_sediment_absorbs() {
    let lossy =
        bare(40.0).with_valley(100.0, solid(200.0).with_loss_factor(0.05).unwrap()).unwrap();
    for wave in [Wave::P, Wave::Sv, Wave::Sh] {
        let power = |problem: Problem, reach: f64| {
            let survey = Survey::new(wave, [0.9], [reach]).unwrap();
            problem.solve(2.0, &survey, tolerance(1e-6)).unwrap().absorption(0).unwrap()
        };
        let (none, near, far) = (power(valley(40.0), 0.0), power(lossy, 0.0), power(lossy, 300.0));
        assert!(none.value.abs() <= none.error && none.error < 1e-2, "{wave:?}: {none:?}");
        assert!(near.value > 10.0 && (near.value - far.value).abs() <= near.error + far.error);
    }
}

#[test]
fn the_apex_of_a_bare_wedge_moves_by_the_full_turn_over_its_opening() {
    for slope in [-180.0, -40.0, 60.0, 179.0_f64] {
        let survey = Survey::new(Wave::Sh, [89.7_f64.to_radians()], [0.0]).unwrap();
        let got = bare(slope).solve(3.0, &survey, tolerance(1e-12)).unwrap().amplification(0, 0);
        assert!((got.value - 360.0 / (180.0 - slope)).abs() < 1e-12 * got.value);
    }
}

#[test]
fn a_tiny_valley_leaves_the_bare_wedge() {
    let survey = Survey::new(Wave::Sv, [0.2], [-150.0, 0.0, 150.0]).unwrap();
    let [tiny, none] = [bare(50.0).with_valley(1e-5, solid(200.0)).unwrap(), bare(50.0)]
        .map(|problem| problem.solve(1.0, &survey, tolerance(1e-6)).unwrap());
    for position in 0..3 {
        let change = tiny.amplification(0, position).value - none.amplification(0, position).value;
        assert!(change.abs() < 1e-5, "{change:e}");
    }
}

#[test]
fn sv_at_the_critical_angle_has_its_closed_form() {
    // There the surface moves horizontally, by 2 cos γ/cos 2γ.
    let ground = Problem::new(Solid::new(1.0, 2.0, 1.0).unwrap(), 0.0).unwrap();
    let survey = Survey::new(Wave::Sv, [30_f64.to_radians()], [-1.0, 0.0, 2.0]).unwrap();
    let solution = ground.solve(0.3, &survey, tolerance(1e-6)).unwrap();
    for position in 0..3 {
        let got = solution.amplification(0, position);
        assert!(solution.met_tolerance() && (got.value - 12_f64.sqrt()).abs() < 3.0 * got.error);
    }
}

#[test]
fn the_big_arc_method_is_exact_where_nothing_scatters_and_owns_up_elsewhere() {
    let method = Method::BigArc { arc_radius: 5000.0 };
    let clear = bare(0.0).with_valley(100.0, solid(400.0)).unwrap();
    for wave in [Wave::P, Wave::Sv] {
        let survey = Survey::new(wave, [0.4], [-150.0, -50.0, 0.0, 70.0]).unwrap();
        let [exact, off] = [clear, valley(0.0)].map(|problem| {
            problem.with_method(method).solve(1.0, &survey, tolerance(1e-3)).unwrap()
        });
        assert!(exact.met_tolerance(), "{:?}", exact.peak());
        assert!(!off.met_tolerance() && off.peak().error > 0.1);
    }
}

#[test]
fn the_error_covers_the_rounding_of_a_nearly_rigid_valley() {
    let stiff = Solid::new(1800.0, 50.0 * 8e4, 8e4).unwrap();
    let problem = bare(30.0).with_valley(100.0, stiff).unwrap();
    let [got, want] = [vec![40.0], vec![40.0, 230.0]].map(|positions| {
        let survey = Survey::new(Wave::P, [0.4], positions).unwrap();
        problem.solve(0.3, &survey, tolerance(1e-8)).unwrap().displacement(0, 0)
    });
    let miss = (0..3).map(|n| (got.value[n] - want.value[n]).norm()).fold(0.0, f64::max);
    assert!(miss <= got.error + want.error && got.error < 1e-2, "{got:?}, {want:?}");
}
