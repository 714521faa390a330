//! `bench --scaling`: how time and memory grow with the work, and what vectors and threads gain.
//!
//! Each figure comes from a process of its own, since the choice of vectors and the peak of memory
//! belong to a process.

mod jobs;

use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::best_of;

/// A short job is repeated for about this many seconds, and its best time counts.
const REPEAT_FOR: f64 = 1.0;

struct Cost {
    seconds: f64,
    megabytes: f64,
}

/// Prints the report for the crates that are `chosen`.
pub fn run(chosen: impl Fn(&str) -> bool) -> Result<()> {
    let cores = std::thread::available_parallelism()?.get();
    println!("crate,grown,seconds,megabytes,time_growth,memory_growth,vector_gain,thread_gain");
    for (index, job) in jobs::ALL.iter().enumerate().filter(|(_, job)| chosen(job.name)) {
        let cost = |scale, threads, vectors| {
            cost(index, scale, threads, vectors).with_context(|| format!("in {}", job.name))
        };
        let (base, grown) = (cost(1, 1, "widest")?, cost(10, 1, "widest")?);
        println!(
            "{},{},{:.3e},{:.0},{:.1},{:.1},{:.2},{:.2}",
            job.name,
            job.grown,
            base.seconds,
            base.megabytes,
            grown.seconds / base.seconds,
            grown.megabytes / base.megabytes,
            cost(1, 1, "baseline")?.seconds / base.seconds,
            base.seconds / cost(1, cores, "widest")?.seconds
        );
    }
    Ok(())
}

fn cost(index: usize, scale: usize, threads: usize, vectors: &str) -> Result<Cost> {
    let output = Command::new(std::env::current_exe()?)
        .args(["bench", "--job", &index.to_string(), &scale.to_string()])
        .env("RAYON_NUM_THREADS", threads.to_string())
        .env("SCATTER_SIMD", vectors)
        .output()?;
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let text = String::from_utf8(output.stdout)?;
    let (seconds, megabytes) = text.trim().split_once(' ').context("the job printed no cost")?;
    Ok(Cost { seconds: seconds.parse()?, megabytes: megabytes.parse()? })
}

/// Does one job in this process, and prints its seconds and megabytes.
pub fn run_job(index: usize, scale: usize) -> Result<()> {
    let mut work = (jobs::ALL.get(index).context("there is no such job")?.prepare)(scale)?;
    let (mut seconds, outcome) = best_of(1, &mut work);
    outcome?;
    let megabytes = peak_megabytes().unwrap_or(f64::NAN);
    if seconds < REPEAT_FOR {
        seconds = seconds.min(best_of((REPEAT_FOR / seconds).clamp(2.0, 200.0) as usize, work).0);
    }
    println!("{seconds} {megabytes}");
    Ok(())
}

/// The most memory that this process has held, where the system is Linux.
fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.split_once("VmHWM:")?.1.split_whitespace().next()?;
    Some(kibibytes.parse::<f64>().ok()? * 1.024e-3)
}
