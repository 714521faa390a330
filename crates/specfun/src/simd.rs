//! The choice of vector instructions, made once at run time for every crate of the workspace.

use std::sync::OnceLock;

use fearless_simd::Level;

/// The widest instruction set of this machine.
///
/// With the environment variable `SCATTER_SIMD=baseline` it is the target's baseline instead, which
/// shows what the wider vectors gain.
pub fn level() -> Level {
    static LEVEL: OnceLock<Level> = OnceLock::new();
    *LEVEL.get_or_init(|| match std::env::var("SCATTER_SIMD").as_deref() {
        Ok("baseline") => Level::baseline(),
        _ => Level::new(),
    })
}

/// Every instruction set that this machine can run, narrowest first: for testing a kernel at each.
pub fn available_levels() -> Vec<Level> {
    let mut levels = vec![Level::baseline()];
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    {
        let widest = Level::new();
        levels.extend(widest.as_sse4_2().map(Level::Sse4_2));
        levels.extend(widest.as_avx2().map(Level::Avx2));
        levels.extend(widest.as_avx512().map(Level::Avx512));
    }
    levels
}
