//! `cargo xtask run`: builds `scatter` and runs one problem with it.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use crate::{Failure, cargo, finish, root};

/// Runs the problem that the first argument names. The others go to `scatter run`; without any,
/// the table goes to standard output and a plot into `target/plots`.
pub fn run(arguments: &[OsString]) -> Result<(), Failure> {
    let Some((name, flags)) = arguments.split_first() else {
        return Err(Failure::Message(format!("name an example: {}", listing())));
    };
    let problem = find(name)?;
    let mut command = cargo("run")?;
    command.args(["--package", "scatter", "--", "run"]).arg(&problem).args(flags);
    if flags.is_empty() {
        let folder = root().join("target").join("plots");
        std::fs::create_dir_all(&folder).map_err(|error| {
            Failure::Message(format!("cannot create {}: {error}", folder.display()))
        })?;
        let plot = problem.with_extension("png");
        command.args(["-o", "-", "-o"]).arg(folder.join(plot.file_name().unwrap_or_default()));
    }
    finish(&mut command)
}

fn folder() -> PathBuf {
    root().join("crates/scatter/examples")
}

/// A path to a problem file, or the name of an example.
fn find(name: &OsStr) -> Result<PathBuf, Failure> {
    [PathBuf::from(name), folder().join(name).with_extension("toml")]
        .into_iter()
        .find(|path| path.is_file())
        .ok_or_else(|| {
            let name = name.display();
            Failure::Message(format!(
                "`{name}` is no file, and none of the examples: {}",
                listing()
            ))
        })
}

fn listing() -> String {
    let files = std::fs::read_dir(folder()).into_iter().flatten().flatten();
    let mut names: Vec<String> = files
        .map(|entry| entry.path())
        .filter(|path| path.extension() == Some(OsStr::new("toml")))
        .filter_map(|path| Path::file_stem(&path).map(|stem| stem.display().to_string()))
        .collect();
    names.sort();
    names.join(", ")
}
