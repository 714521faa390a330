//! The command as a user runs it: formats, flags, messages and exit status.

use std::fs;
use std::io::{Read, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result};

const SPHERE: &str = "\
solver = \"multilayer-sphere\"
frequency = { from = 1e3, to = 2e3, count = 300 }
medium = { material = \"water\" }

[[layer]]
radius = 1
material = \"steel\"

[[layer]]
radius = 0.9
density = 1.2
sound_speed = 340

[output]
kind = \"backscatter\"
";

struct Outcome {
    status: Option<i32>,
    out: String,
    messages: String,
}

fn start(folder: &Path, arguments: &[&str], input: &str) -> Result<std::process::Child> {
    let mut child = Command::new(env!("CARGO_BIN_EXE_scatter"))
        .args(arguments)
        .current_dir(folder)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?;
    child.stdin.take().context("no input")?.write_all(input.as_bytes())?;
    Ok(child)
}

fn run_in(folder: &Path, flags: &[&str], problem: &str) -> Result<Outcome> {
    let output = start(folder, &[&["run", "-"], flags].concat(), problem)?.wait_with_output()?;
    let (out, messages) = (String::from_utf8(output.stdout)?, String::from_utf8(output.stderr)?);
    Ok(Outcome { status: output.status.code(), out, messages })
}

fn run(flags: &[&str], problem: &str) -> Result<Outcome> {
    run_in(tempfile::tempdir()?.path(), flags, problem)
}

#[test]
fn a_mistake_is_underlined_with_its_cure() -> Result<()> {
    let mistakes = [
        ("radius = 1", "raduis = 1", "did you mean `radius`?"),
        ("radius = 0.9", "", "`radius` or `diameter` is missing from `layer.2`"),
        ("density = 1.2", "density = \"1.2 kg\"", "with no quotes or unit"),
        ("radius = 0.9", "radius = 1.1", "from the outside in"),
        ("density = 1.2", "density = -1.2", "`layer.2.density` must be positive"),
        ("density = 1.2", "density = 1.2\nloss_factor = -0.1", "must be between 0 and 10"),
        ("\"steel\"", "\"steel\"\npoisson_ratio = 0.5", "below 0.5"),
        ("sound_speed = 340", "sound_speed = nan", "a finite number"),
        ("count = 300", "count = 1e12", "10000000"),
        ("to = 2e3", "to = 2e12", "for this sphere"),
        ("\"backscatter\"", "\"backscatter\"\nbandwidth = 10", "has no effect"),
        ("\"steel\"", "\"steal\"", "did you mean `steel`?"),
    ];
    for (right, wrong, cure) in mistakes {
        let Outcome { status, out, messages } = run(&[], &SPHERE.replace(right, wrong))?;
        assert_eq!((status, out.as_str()), (Some(2), ""), "{wrong}: {messages}");
        assert!(messages.contains(cure) && messages.contains('^'), "{wrong}: {messages}");
    }
    Ok(())
}

#[test]
fn every_format_holds_the_same_numbers() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let flags = ["-o", "-", "-o", "a.json", "-o", "a.npy", "-o", "a.svg", "-o", "a.png"];
    let csv = run_in(folder.path(), &flags, SPHERE)?.out;
    let cells = csv.lines().skip(1).flat_map(|line| line.split(',')).map(str::parse);
    let cells: Vec<f64> = cells.collect::<Result<_, _>>()?;
    assert_eq!(cells.len(), 1500);

    let read = |name| fs::read(folder.path().join(name));
    let json: serde_json::Value = serde_json::from_slice(&read("a.json")?)?;
    let rows: Vec<Vec<f64>> = serde_json::from_value(json["rows"].clone())?;
    assert_eq!(rows.concat(), cells);
    let bytes: Vec<u8> = cells.iter().flat_map(|cell| cell.to_le_bytes()).collect();
    let npy = read("a.npy")?;
    assert!(npy.ends_with(&bytes) && String::from_utf8_lossy(&npy).contains("(300, 5)"));
    assert!(String::from_utf8(read("a.svg")?)?.contains("target strength (dB)"));
    assert!(read("a.png")?.starts_with(b"\x89PNG"));
    Ok(())
}

#[test]
fn fields_go_to_vtk_and_echoes_to_wav() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let grid = "output={kind='field',grid={x=[0,1,2],z=[0,1.5]}}";
    run_in(folder.path(), &["--set", "frequency=500", "--set", grid, "-o", "a.vtk"], SPHERE)?;
    let vtk = fs::read(folder.path().join("a.vtk"))?;
    assert!(vtk.starts_with(b"# vtk") && String::from_utf8_lossy(&vtk).contains("POINT_DATA 6"));

    let pulse = "output={kind='pulse',time={from=0,to=0.01,count=81}}";
    let source = "source.pulse={frequency=500,width=1e-3}";
    let timeless = SPHERE.replace("frequency =", "#");
    run_in(folder.path(), &["--set", pulse, "--set", source, "-o", "a.wav"], &timeless)?;
    let wav = hound::WavReader::open(folder.path().join("a.wav"))?;
    assert_eq!((wav.spec().sample_rate, wav.duration()), (8000, 81));
    Ok(())
}

#[test]
fn settings_act_as_edits_and_threads_change_nothing() -> Result<()> {
    let edited = run(&["--threads", "1"], &SPHERE.replace("0.9", "0.8"))?.out;
    assert_eq!(run(&["--threads", "3", "--set", "layer.2.radius=0.8"], SPHERE)?.out, edited);
    assert_ne!(run(&[], SPHERE)?.out, edited);
    Ok(())
}

#[test]
fn a_missed_tolerance_warns_and_is_a_failure_only_if_strict() -> Result<()> {
    let outcome = run(&["--set", "tolerance=1e-17", "--quiet"], SPHERE)?;
    assert!(outcome.status == Some(0) && outcome.messages.contains("tolerance was not met"));
    assert_eq!(run(&["--set", "tolerance=1e-17", "--strict"], SPHERE)?.status, Some(1));
    assert_eq!(run(&["--strict"], SPHERE)?.status, Some(0));
    Ok(())
}

#[test]
fn a_run_that_fails_leaves_the_old_output() -> Result<()> {
    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join("a.csv"), "old")?;
    let too_far = "output={kind='field',points=[[0,0,2],[1e99,0,0]]}";
    for flags in [["--set", "frequency=-1"], ["--set", too_far], ["-o", "no/such/folder.csv"]] {
        let outcome = run_in(folder.path(), &[&["-o", "a.csv"], &flags[..]].concat(), SPHERE)?;
        assert_ne!(outcome.status, Some(0), "{flags:?}");
        assert_eq!(fs::read_to_string(folder.path().join("a.csv"))?, "old");
        assert_eq!(fs::read_dir(folder.path())?.count(), 1);
    }
    Ok(())
}

#[test]
fn no_text_of_an_input_reaches_a_table_or_plot() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let samples: String = (0..64).map(|n| format!("{}\n", 0.9_f64.powi(n))).collect();
    fs::write(folder.path().join("&marked.csv"), format!("=marked() <marked>\nvalue\n{samples}"))?;
    let problem = "# <marked>\nsolver = 'prony'\noutput = { kind = 'modes' }\n\
                   signal = { file = '&marked.csv', sample_rate = 1 }";
    let outcome = run_in(folder.path(), &["-o", "a.csv", "-o", "a.svg"], problem)?;
    assert_eq!(outcome.status, Some(0), "{}", outcome.messages);
    for name in ["a.csv", "a.svg"] {
        assert!(!fs::read_to_string(folder.path().join(name))?.contains("marked"), "{name}");
    }
    Ok(())
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() -> Result<()> {
    let mut child = start(Path::new("."), &["run", "-", "--set", "frequency.count=1e7"], SPHERE)?;
    child.stdout.take().context("no output")?.read_exact(&mut [0; 100])?;
    let output = child.wait_with_output()?;
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
    Ok(())
}
