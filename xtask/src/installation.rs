//! `cargo xtask installation`: installs the last commit as users do, outside the checkout.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{Failure, finish, root, setup};

type Check = fn(&Trial) -> Result<(), Failure>;

const CHECKS: [(&str, Check); 3] =
    [("git", from_git), ("archives", from_archives), ("libraries", as_libraries)];

/// The crates that are not solvers.
const OTHERS: [&str; 3] = ["quadrature", "scatter", "specfun"];

/// A scratch folder with a clone of the repository.
struct Trial {
    folder: PathBuf,
    clone: PathBuf,
    url: String,
    solvers: Vec<String>,
}

/// Runs the checks that are named, or all. The scratch folder stays only after a failure.
pub fn run(names: &[OsString]) -> Result<(), Failure> {
    if let Some(name) = names.iter().find(|&name| CHECKS.iter().all(|check| name != check.0)) {
        let known = CHECKS.map(|check| check.0).join(", ");
        return Err(Failure::Message(format!("`{}` is none of: {known}", name.display())));
    }
    setup::ensure_system_libraries()?;
    let trial = Trial::new()?;
    for (name, check) in CHECKS {
        if names.is_empty() || names.iter().any(|named| named == name) {
            check(&trial)
                .inspect_err(|_| eprintln!("{name}: failed in {}", trial.folder.display()))?;
            println!("{name}: passed for {}", trial.solvers.join(", "));
        }
    }
    at(&trial.folder, fs::remove_dir_all)
}

fn from_git(trial: &Trial) -> Result<(), Failure> {
    // Cargo takes a git checkout never to change, and would install any earlier build of our crates.
    let mut clean = trial.cargo("clean");
    for name in trial.crates() {
        clean.args(["--package", name]);
    }
    finish(clean.arg("--release").current_dir(&trial.clone))?;
    trial.install_and_solve("git", trial.cargo("install").args(["--locked", "--git", &trial.url]))
}

/// The archives stand in for a registry's copies, so nothing outside them can be used.
fn from_archives(trial: &Trial) -> Result<(), Failure> {
    let mut package = trial.cargo("package");
    package.args(["--workspace", "--exclude", "xtask", "--exclude", "measure", "--no-verify"]);
    finish(package.arg("--target-dir").arg(&trial.folder).current_dir(&trial.clone))?;
    let archives = trial.folder.join("package");
    let mut install = trial.cargo("install");
    for name in trial.crates() {
        let stem = format!("{name}-{}", env!("CARGO_PKG_VERSION"));
        finish(Command::new("tar").args(["xzf", &format!("{stem}.crate")]).current_dir(&archives))?;
        let path = archives.join(stem);
        match name {
            "scatter" => install.arg("--path").arg(path),
            _ => install.arg("--config").arg(format!("patch.crates-io.{name}.path={path:?}")),
        };
    }
    trial.install_and_solve("archives", &mut install)
}

fn as_libraries(trial: &Trial) -> Result<(), Failure> {
    for solver in &trial.solvers {
        let source = trial.clone.join("crates").join(solver).join("src/lib.rs");
        let program = opening_example(&at(&source, fs::read_to_string)?).ok_or_else(|| {
            Failure::Message(format!("the docs of {solver} open with no example"))
        })?;
        let project = trial.folder.join(format!("uses-{solver}"));
        finish(trial.cargo("new").args(["--vcs", "none"]).arg(&project))?;
        finish(trial.cargo("add").args(["--git", &trial.url, solver]).current_dir(&project))?;
        at(&project.join("src/main.rs"), |path| fs::write(path, program))?;
        finish(trial.cargo("run").arg("--release").current_dir(&project))?;
    }
    Ok(())
}

/// The first block of code in a crate's docs, as a program.
fn opening_example(source: &str) -> Option<String> {
    let docs = source.lines().filter_map(|line| line.strip_prefix("//!")).map(str::trim);
    let is_text = |line: &&str| !line.starts_with("```");
    let code = docs.skip_while(is_text).skip(1).take_while(is_text);
    let body: Vec<&str> = code.map(|line| line.strip_prefix("# ").unwrap_or(line)).collect();
    (!body.is_empty()).then(|| {
        format!("fn main() -> Result<(), impl std::fmt::Debug> {{\n{}\n}}\n", body.join("\n"))
    })
}

impl Trial {
    fn new() -> Result<Self, Failure> {
        let folder = std::env::temp_dir().join(format!("scatter-trial-{}", std::process::id()));
        at(&folder, fs::create_dir)?;
        let clone = folder.join("repository");
        finish(Command::new("git").args(["clone", "--quiet"]).arg(root()).arg(&clone))?;
        let crates = at(&clone.join("crates"), fs::read_dir)?.flatten();
        let mut solvers: Vec<_> =
            crates.map(|entry| entry.file_name().display().to_string()).collect();
        solvers.retain(|name| !OTHERS.contains(&name.as_str()));
        solvers.sort();
        Ok(Self { url: format!("file://{}", clone.display()), folder, clone, solvers })
    }

    fn crates(&self) -> impl Iterator<Item = &str> {
        self.solvers.iter().map(String::as_str).chain(OTHERS)
    }

    /// All builds share one target folder: `CARGO_TARGET_DIR`, or else one in the scratch folder.
    fn cargo(&self, subcommand: &str) -> Command {
        let target = std::env::var_os("CARGO_TARGET_DIR")
            .and_then(|target| std::path::absolute(target).ok())
            .unwrap_or_else(|| self.folder.join("target"));
        let mut command = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
        command.arg(subcommand).current_dir(&self.folder).env("CARGO_TARGET_DIR", target);
        command.envs(setup::build_environment());
        command
    }

    /// Completes a `cargo install`, then runs the problem that `scatter new` prints for each solver.
    fn install_and_solve(&self, name: &str, install: &mut Command) -> Result<(), Failure> {
        let home = self.folder.join(name);
        finish(install.arg("--root").arg(&home).arg("scatter"))?;
        let scatter = || {
            let mut command = Command::new(home.join("bin/scatter"));
            // The workspace sets this, and a user's shell does not.
            command.current_dir(&home).env_remove("OPENBLAS_NUM_THREADS");
            command
        };
        for solver in &self.solvers {
            let [problem, table] = ["toml", "csv"].map(|end| home.join(solver).with_extension(end));
            finish(scatter().args(["new", solver]).stdout(at(&problem, fs::File::create)?))?;
            finish(scatter().args(["run", "--strict"]).arg(&problem).arg("-o").arg(&table))?;
            if at(&table, fs::read_to_string)?.lines().count() < 2 {
                return Err(Failure::Message(format!("{} has no rows", table.display())));
            }
        }
        Ok(())
    }
}

/// Does something to a file or folder, and names it if that fails.
fn at<'p, T>(
    path: &'p Path,
    action: impl FnOnce(&'p Path) -> std::io::Result<T>,
) -> Result<T, Failure> {
    action(path).map_err(|error| Failure::Message(format!("{}: {error}", path.display())))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_opening_example_is_the_first_block_with_its_hidden_lines() {
        let source =
            "//! Text.\n//! ```\n//! one()?;\n//! # Ok(())\n//! ```\n//! ```\n//! two();\n//! ```";
        assert!(
            opening_example(source).is_some_and(|main| main.ends_with("{\none()?;\nOk(())\n}\n"))
        );
        assert_eq!(opening_example("//! Text."), None);
    }
}
