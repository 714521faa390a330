//! The examples and the problems in the docs: that they run.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

/// Examples that take an hour or more are only read.
const LONG: &[&str] = &["td-wedge-sea-study"];

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn files(folder: &str, extension: &str) -> Result<Vec<PathBuf>> {
    let mut paths: Vec<_> =
        fs::read_dir(root().join(folder))?.flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| path.extension().is_some_and(|own| own == extension));
    paths.sort();
    Ok(paths)
}

fn examples() -> Result<Vec<(String, String)>> {
    let read = |path: PathBuf| {
        Ok((path.file_stem().context("no name")?.display().to_string(), fs::read_to_string(&path)?))
    };
    files("crates/scatter/examples", "toml")?.into_iter().map(read).collect()
}

fn printed(arguments: &[&str]) -> Result<String> {
    let output = Command::new(env!("CARGO_BIN_EXE_scatter")).args(arguments).output()?;
    ensure!(output.status.success(), "{arguments:?}: {}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}

#[test]
fn every_example_meets_its_tolerance_and_has_a_plot() -> Result<()> {
    let folder = tempfile::tempdir()?;
    for (name, text) in examples()?.into_iter().filter(|(name, _)| !LONG.contains(&name.as_str())) {
        let [problem, plot] = ["toml", "svg"]
            .map(|end| folder.path().join(&name).with_extension(end).display().to_string());
        fs::write(&problem, text)?;
        printed(&["run", &problem, "--strict", "-o", &plot])?;
        ensure!(!fs::read_to_string(&plot)?.contains("NaN"), "the plot of {name} has a NaN");
    }
    Ok(())
}

#[test]
fn every_problem_in_the_docs_runs() -> Result<()> {
    let mut count = 0;
    for page in files("docs", "md")?.into_iter().chain(files(".", "md")?) {
        for block in fs::read_to_string(&page)?.split("```toml\n").skip(1) {
            let text = block.split("```").next().unwrap_or_default();
            if text.lines().any(|line| line.starts_with("solver =")) {
                scatter::solve(text, &root()).with_context(|| format!("in {}", page.display()))?;
                count += 1;
            }
        }
    }
    ensure!(count > 0, "the docs hold no problem");
    Ok(())
}

#[test]
fn every_shell_has_completions() -> Result<()> {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        assert!(printed(&["completions", shell])?.contains("strict"), "{shell}");
    }
    Ok(())
}
