//! Dependencies run one way: `specfun`, `quadrature` ← each solver ← `scatter` ← `xtask`.

use std::path::Path;
use std::process::Command;

const FOUNDATIONS: [&str; 2] = ["specfun", "quadrature"];
const WITHOUT_SYSTEM_LIBRARIES: [&str; 4] =
    ["specfun", "quadrature", "multilayer-sphere", "td-wedge"];

/// The names of the packages under `crates/`.
fn crates() -> std::io::Result<Vec<String>> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../crates");
    std::fs::read_dir(folder)?.map(|entry| Ok(entry?.file_name().display().to_string())).collect()
}

/// Everything that `package` or its tests depend on, directly or not.
fn dependencies(package: &str, flags: &[&str]) -> std::io::Result<Vec<String>> {
    let tree = Command::new(env!("CARGO"))
        .args(["tree", "--prefix", "none", "--package", package])
        .args(flags)
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()?;
    assert!(tree.status.success(), "{}", String::from_utf8_lossy(&tree.stderr));
    let text = String::from_utf8_lossy(&tree.stdout);
    let names = text.lines().filter_map(|line| line.split(' ').next());
    Ok(names.filter(|&name| name != package).map(str::to_owned).collect())
}

#[test]
fn libraries_depend_only_on_the_foundations() -> std::io::Result<()> {
    let crates = crates()?;
    for package in &crates {
        for dependency in dependencies(package, &["--all-features"])? {
            let is_task = ["xtask", "measure"].contains(&dependency.as_str());
            let is_higher =
                crates.contains(&dependency) && !FOUNDATIONS.contains(&dependency.as_str());
            assert!(
                !is_task && (!is_higher || package == "scatter"),
                "{package} uses {dependency}"
            );
        }
    }
    Ok(())
}

#[test]
fn openblas_can_be_left_out_of_every_library() -> std::io::Result<()> {
    for package in crates()?.iter().filter(|&package| package != "scatter") {
        let flags: &[&str] = if WITHOUT_SYSTEM_LIBRARIES.contains(&package.as_str()) {
            &["--all-features"]
        } else {
            &["--no-default-features", "--edges", "no-dev"]
        };
        let linked = dependencies(package, flags)?.iter().any(|name| name == "openblas-src");
        assert!(!linked, "{package} links OpenBLAS with {flags:?}");
    }
    Ok(())
}

#[test]
fn the_launcher_has_no_dependencies() -> std::io::Result<()> {
    assert_eq!(dependencies("xtask", &[])?, Vec::<String>::new());
    Ok(())
}
