//! The other programs that are timed: peers in Python, which are installed by name into a scratch
//! environment under `target/`, and our own command.

use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::workspace_path;

/// The interpreter of the scratch environment.
pub struct Python(PathBuf);

impl Python {
    /// Makes the environment if there is none, and installs `packages` from PyPI into it.
    pub fn with(packages: &[&str]) -> Result<Self> {
        let folder = workspace_path("target/peers");
        let interpreter = folder.join(if cfg!(windows) { "Scripts/python" } else { "bin/python" });
        if !folder.join("ready").exists() {
            eprintln!("Making a Python environment for the peers in target/peers");
            printed_by(Command::new("python3").args(["-m", "venv", "--clear"]).arg(&folder))
                .context("the peers need Python 3 with its `venv` module (Debian: python3-venv)")?;
            std::fs::write(folder.join("ready"), "")?;
        }
        let install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check"];
        printed_by(Command::new(&interpreter).args(install).args(packages))
            .with_context(|| format!("cannot install {}", packages.join(", ")))?;
        Ok(Self(interpreter))
    }

    /// Runs a script of `xtask/peers` on one thread, and returns the numbers that it prints.
    pub fn numbers(&self, script: &str, arguments: &[&str]) -> Result<Vec<f64>> {
        let mut command = Command::new(&self.0);
        command.arg(workspace_path("xtask/peers").join(script)).args(arguments);
        command.envs(["OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"].map(|name| (name, "1")));
        printed_by(&mut command)?
            .split_whitespace()
            .map(|word| word.parse().with_context(|| format!("{script} printed `{word}`")))
            .collect()
    }
}

/// Builds the `scatter` command, and returns its path.
pub fn command_line() -> Result<PathBuf> {
    // With the features of this program's own build, nothing is compiled twice.
    let packages = ["--package", "scatter", "--package", "measure", "--bin", "scatter"];
    let mut command = Command::new(env!("CARGO"));
    command.args(["build", "--quiet", "--release"]).args(packages).current_dir(workspace_path("."));
    printed_by(&mut command)?;
    Ok(std::env::current_exe()?.with_file_name(format!("scatter{}", std::env::consts::EXE_SUFFIX)))
}

fn printed_by(command: &mut Command) -> Result<String> {
    let program = command.get_program().display().to_string();
    let output = command
        .stderr(Stdio::inherit())
        .output()
        .with_context(|| format!("cannot start {program}"))?;
    ensure!(output.status.success(), "{program} ended with {}", output.status);
    Ok(String::from_utf8(output.stdout)?)
}
