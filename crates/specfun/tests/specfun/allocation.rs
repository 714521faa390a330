//! Nothing allocates.

use std::hint::black_box;

use specfun::bessel::{self, complex_order};
use specfun::{Complex64, Scaled, WithDerivative};
use specfun::{hypergeometric, kernels, legendre, simd, spherical, wigner};

use crate::support::*;

#[test]
fn runs_kernels_and_single_values_allocate_nothing() {
    // The first call reads the environment.
    simd::level();
    let counted = allocation_counter::measure(|| {
        let [mut first, mut second] = [[Complex64::ZERO; 601]; 2];
        for kind in KINDS {
            for (order, z) in [(0.0, c(30.0, 0.0)), (-7.3, c(-3.0, 4.0)), (5000.0, c(5100.0, 1.0))]
            {
                bessel::run(kind, order, black_box(z), black_box(&mut first));
                bessel::run_ratios(kind, order, black_box(z), black_box(&mut first));
                spherical::run_scaled(kind, 3, z, black_box(&mut [Scaled::default(); 100]));
                black_box(complex_order::value(kind, c(-40.0, 50.0), z));
            }
        }
        kernels::hankel_01(black_box(&[2.0; 601]), &mut first, &mut second);
        kernels::cis(black_box(&[2e7; 601]), &mut first);
        legendre::normalised_run(3, 1.0, black_box(&mut [WithDerivative::default(); 100]));
        wigner::three_j_run([20, 30], [1, 2], black_box(&mut [0.0; 60]));
        black_box((hypergeometric::hyp2f1(100.0, 100.0, 300.0, -0.5), first, second));
    });
    assert_eq!(counted.count_total, 0);
}
