//! The examples and the problems in the docs: that they run, and survive damage.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use fastrand::Rng;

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

/// The exit status of a problem, or none if it is still at work after a while.
fn status(text: &[u8], folder: &Path) -> Result<Option<i32>> {
    let [problem, messages] = ["problem.toml", "messages"].map(|name| folder.join(name));
    fs::write(&problem, text)?;
    let mut child = Command::new(env!("CARGO_BIN_EXE_scatter"))
        .args(["run", "--threads", "1"])
        .arg(&problem)
        .stdout(Stdio::null())
        .stderr(fs::File::create(&messages)?)
        .spawn()?;
    let start = Instant::now();
    while start.elapsed() < Duration::from_millis(400) {
        if let Some(status) = child.try_wait()? {
            let messages = fs::read_to_string(&messages)?;
            let is_clean =
                !messages.contains("panicked") && !messages.contains("could not be computed at");
            match status.code() {
                Some(code @ 0..=2) if is_clean && (code == 0 || messages.starts_with("error")) => {
                    return Ok(Some(code));
                }
                _ => bail!("{status}: {messages}\n{}", String::from_utf8_lossy(text)),
            }
        }
        std::thread::sleep(Duration::from_millis(1));
    }
    child.kill()?;
    child.wait()?;
    Ok(None)
}

/// The byte ranges of the numbers outside comments and strings.
fn numbers(text: &str) -> Vec<std::ops::Range<usize>> {
    let mut ranges = Vec::new();
    let (mut start, mut last, mut is_comment) = (None, ' ', false);
    for (at, letter) in text.char_indices() {
        is_comment = letter == '#' || is_comment && letter != '\n';
        match start {
            None if !is_comment
                && " [".contains(last)
                && (letter.is_ascii_digit() || letter == '-') =>
            {
                start = Some(at)
            }
            Some(from) if !"0123456789.e-_".contains(letter) => {
                ranges.push(from..at);
                start = None;
            }
            _ => {}
        }
        last = letter;
    }
    ranges
}

#[test]
fn a_damaged_example_is_refused_or_solved_but_never_crashes() -> Result<()> {
    let (folder, mut rng) = (tempfile::tempdir()?, Rng::with_seed(14));
    let mut refused = 0;
    for (_, text) in examples()? {
        let places = numbers(&text);
        ensure!(!places.is_empty(), "an example has no number");
        for _ in 0..24 {
            let mut damaged = text.clone();
            let value =
                ["0", "-1", "nan", "inf", "1e99", "1e-99", "1e-320", "[]", "\"a\""][rng.usize(..9)];
            damaged.replace_range(places[rng.usize(..places.len())].clone(), value);
            let status = status(damaged.as_bytes(), folder.path())?;
            ensure!(
                !["nan", "inf"].contains(&value) || status.is_none_or(|code| code == 2),
                "this is accepted:\n{damaged}"
            );
            refused += usize::from(status == Some(2));
        }
        status(&text.as_bytes()[..rng.usize(..text.len())], folder.path())?;
    }
    let noise: Vec<u8> = (0..4000).map(|_| rng.u8(..)).collect();
    for text in [&b""[..], &noise] {
        ensure!(
            status(text, folder.path())?.is_none_or(|code| code == 2),
            "an empty or binary file is accepted"
        );
    }
    ensure!(refused > 100, "only {refused} damaged files were refused");
    Ok(())
}
