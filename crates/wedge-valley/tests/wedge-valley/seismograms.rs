//! The motion in time.

use std::f64::consts::PI;

use wedge_valley::{Ricker, Survey, Wave};

use crate::{bare, solid, tolerance};

#[test]
fn level_ground_doubles_the_pulse_as_it_sweeps_past() {
    let times = || (-20..=20).map(|step| 0.04 * f64::from(step));
    for (wave, angle, axis, relative) in [(Wave::Sh, 0.5, 1, 1e-9), (Wave::P, 0.0, 2, 1e-3)] {
        let survey = Survey::new(wave, [angle], [-100.0, 150.0]).unwrap();
        let pulse = Ricker::new(2.0).unwrap();
        let traces = bare(0.0).seismograms(pulse, &survey, times(), tolerance(relative)).unwrap();
        assert!(traces.met_tolerance());
        for (position, x) in survey.positions().iter().enumerate() {
            for (index, time) in times().enumerate() {
                let square = (2.0 * PI * (time - x * angle.sin() / 400.0)).powi(2);
                let want = 2.0 * (1.0 - 2.0 * square) * (-square).exp();
                let got = traces.displacement(0, position, index);
                assert!((got.value[axis] - want).abs() <= got.error, "{got:?}, not {want}");
            }
        }
    }
}

#[test]
fn a_ringing_valley_does_not_wrap_round() {
    let site = bare(30.0).with_valley(100.0, solid(120.0)).unwrap();
    let survey = Survey::new(Wave::Sh, [0.2], [40.0]).unwrap();
    let pulse = Ricker::new(1.0).unwrap();
    let traces = site.seismograms(pulse, &survey, [-3.0, 3.0], tolerance(1e-4)).unwrap();
    let [before, after] = [0, 1].map(|time| traces.displacement(0, 0, time));
    assert!(before.value[1].abs() <= before.error, "{before:?}");
    assert!(after.value[1].abs() > 10.0 * after.error, "{after:?}");
}
