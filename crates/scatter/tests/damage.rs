//! The examples with a number spoilt or their end cut off.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Result, bail, ensure};
use fastrand::Rng;

/// A run that takes longer counts as a hang.
const PATIENCE: Duration = Duration::from_secs(300);

const NEVER_VALID: &[&str] = &["nan", "inf", "[]", "\"a\""];
const EXTREME: &[&str] = &["0", "-1", "1e99", "1e-99", "1e-320"];

/// Examples that take too long to be solved many times get only the damage that must be refused.
const SLOW: &[&str] =
    &["bem-axisym-field", "td-wedge-sea-study", "wedge-valley-seismogram", "wedge-valley-study"];

fn status(text: &[u8], folder: &Path) -> Result<i32> {
    let [problem, messages] = ["problem.toml", "messages"].map(|name| folder.join(name));
    fs::write(&problem, text)?;
    let mut child = Command::new(env!("CARGO_BIN_EXE_scatter"))
        .args(["run", "--threads", "1"])
        .arg(&problem)
        .stdout(Stdio::null())
        .stderr(fs::File::create(&messages)?)
        .spawn()?;
    let start = Instant::now();
    while start.elapsed() < PATIENCE {
        if let Some(status) = child.try_wait()? {
            let messages = fs::read_to_string(&messages)?;
            let is_clean =
                !messages.contains("panicked") && !messages.contains("could not be computed at");
            match status.code() {
                Some(code @ 0..=2) if is_clean && (code == 0 || messages.starts_with("error")) => {
                    return Ok(code);
                }
                _ => bail!("{status}: {messages}\n{}", String::from_utf8_lossy(text)),
            }
        }
        std::thread::sleep(Duration::from_millis(1));
    }
    child.kill()?;
    child.wait()?;
    bail!("this hangs:\n{}", String::from_utf8_lossy(text))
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
fn a_damaged_example_is_refused_or_solved_but_never_crashes_or_hangs() -> Result<()> {
    let (folder, mut rng) = (tempfile::tempdir()?, Rng::with_seed(14));
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples");
    let mut paths: Vec<_> = examples.read_dir()?.flatten().map(|entry| entry.path()).collect();
    paths.sort();
    let mut refused = 0;
    for path in paths {
        let text = fs::read_to_string(&path)?;
        let places = numbers(&text);
        ensure!(!places.is_empty(), "{} has no number", path.display());
        let is_slow = SLOW.iter().any(|name| path.file_stem().is_some_and(|stem| stem == *name));
        let values = if is_slow { NEVER_VALID.to_vec() } else { [NEVER_VALID, EXTREME].concat() };
        for _ in 0..24 {
            let (mut damaged, value) = (text.clone(), values[rng.usize(..values.len())]);
            damaged.replace_range(places[rng.usize(..places.len())].clone(), value);
            let status = status(damaged.as_bytes(), folder.path())?;
            ensure!(status == 2 || !NEVER_VALID.contains(&value), "this is accepted:\n{damaged}");
            refused += usize::from(status == 2);
        }
        if !is_slow {
            status(&text.as_bytes()[..rng.usize(..text.len())], folder.path())?;
        }
    }
    let noise: Vec<u8> = (0..4000).map(|_| rng.u8(..)).collect();
    for text in [&b""[..], &noise] {
        ensure!(status(text, folder.path())? == 2, "an empty or binary file is accepted");
    }
    ensure!(refused > 100, "only {refused} damaged files were refused");
    Ok(())
}
