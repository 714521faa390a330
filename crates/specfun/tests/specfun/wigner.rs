//! 3j symbols against Racah's sum, and their symmetries and orthogonality at large j.

use specfun::wigner::{three_j, three_j_run};

use crate::support::*;

/// Two angular momenta up to `top`, whole or half-odd, with their projections.
fn pair(draw: &mut Draw, top: i64) -> ([f64; 2], [f64; 2]) {
    let doubled = [(); 2].map(|()| draw.whole(0, 2 * top));
    let j = doubled.map(|j| j as f64 / 2.0);
    let m = doubled.map(|j| {
        let choices = [0, j / 2, j, draw.whole(0, j), draw.whole(0, j)];
        draw.one_of(&choices) as f64 - j as f64 / 2.0
    });
    (j, m)
}

fn parity(n: f64) -> f64 {
    if n % 2.0 == 0.0 { 1.0 } else { -1.0 }
}

/// DLMF 34.2.4.
fn racah([a, b, c]: [f64; 3], [x, y, z]: [f64; 3]) -> f64 {
    let factorials = |of: &[f64]| -> f64 {
        let one = |n: f64| (1..=n as u32).map(f64::from).product::<f64>();
        of.iter().map(|&n| if n < 0.0 { f64::INFINITY } else { one(n) }).product()
    };
    let above =
        factorials(&[a + b - c, a - b + c, b + c - a, a + x, a - x, b + y, b - y, c + z, c - z]);
    let term = |s: f64| {
        parity(s)
            / factorials(&[s, a + b - c - s, a - x - s, b + y - s, c - b + x + s, c - a - y + s])
    };
    let sum: f64 = (0..30).map(f64::from).map(term).sum();
    let root = (above / factorials(&[a + b + c + 1.0])).sqrt();
    if above.is_finite() { parity(a - b - z) * root * sum } else { 0.0 }
}

#[test]
fn small_symbols_equal_racah_sum() {
    let mut draw = Draw::new(1);
    for _ in 0..1000 {
        let ([j2, j3], [m2, m3]) = pair(&mut draw, 7);
        let mut run = [f64::NAN; 16];
        three_j_run([j2, j3], [m2, m3], &mut run);
        for (n, value) in run.into_iter().enumerate() {
            let (j, m) = ([n as f64 + (j2 + j3).fract(), j2, j3], [-m2 - m3, m2, m3]);
            near(value, racah(j, m), 1e-14, (j, m));
            assert_eq!(value, three_j(j, m));
        }
    }
}

#[test]
fn large_symbols_are_orthogonal_and_symmetric() {
    let mut draw = Draw::new(2);
    for _ in 0..300 {
        let case @ ([j2, j3], [m2, m3]) = pair(&mut draw, 2000);
        let [mut run, mut other] = [(); 2].map(|()| vec![0.0; 4001]);
        three_j_run([j2, j3], [m2, m3], &mut run);
        three_j_run([j2, j3], [m2 + 1.0, m3 - 1.0], &mut other);
        let j1 = |n: usize| n as f64 + (j2 + j3).fract();
        let overlap: f64 = (0..4001).map(|n| (2.0 * j1(n) + 1.0) * run[n] * other[n]).sum();
        near(overlap, 0.0, 1e-11, case);
        // A cyclic shift recurs in another j. The smallest symbols keep their relative accuracy.
        let n = draw.whole((j2 - j3).abs() as i64, (j2 + j3) as i64) as usize;
        let size = run[n.saturating_sub(1)].abs() + run[n].abs() + run[(n + 1).min(4000)].abs();
        near(
            three_j([j2, j3, j1(n)], [m2, m3, -m2 - m3]),
            run[n],
            1e-10 * size + 1e-300,
            (case, n),
        );
    }
}

#[test]
fn forbidden_symbols_are_zero_and_malformed_ones_nan() {
    assert_eq!([three_j([1, 1, 3], [0, 0, 0]), three_j([1, 1, 1], [1, 0, 0])], [0.0; 2]);
    assert_eq!(three_j([3, 5, 7], [0, 0, 0]), 0.0);
    for j in [-1.0, 0.3, 1e18, f64::INFINITY, f64::NAN] {
        assert!(three_j([j, j, 0.0], [0.0; 3]).is_nan());
    }
}
