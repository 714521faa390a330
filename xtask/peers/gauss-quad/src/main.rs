//! Prints the best time for a Gauss–Legendre rule, then its nodes and weights.
//! The arguments are the number of nodes and the number of runs.

use std::hint::black_box;
use std::num::NonZeroUsize;
use std::time::Instant;

use gauss_quad::GaussLegendre;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let argument = |index| std::env::args().nth(index).unwrap_or_default().parse::<NonZeroUsize>();
    let (nodes, runs) = (argument(1)?, argument(2)?);
    let mut best = f64::INFINITY;
    for _ in 0..runs.get() {
        let start = Instant::now();
        let _rule = black_box(GaussLegendre::new(black_box(nodes)));
        best = best.min(start.elapsed().as_secs_f64());
    }
    println!("{best:e}");
    for (node, weight) in GaussLegendre::new(nodes).as_node_weight_pairs() {
        println!("{node:e} {weight:e}");
    }
    Ok(())
}
