//! `cargo xtask setup` on make-believe machines: a PATH that holds only a few scripts.
#![cfg(unix)]

use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::{Command, Output};

/// Runs the task where only these programs exist, each given as its shell script.
fn setup_with(machine: &str, programs: &[(&str, &str)]) -> std::io::Result<Output> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(machine);
    if folder.exists() {
        std::fs::remove_dir_all(&folder)?;
    }
    std::fs::create_dir_all(&folder)?;
    std::os::unix::fs::symlink("/bin/sh", folder.join("sh"))?;
    for (name, script) in programs {
        std::fs::write(folder.join(name), format!("#!/bin/sh\n{script}\n"))?;
        std::fs::set_permissions(folder.join(name), std::fs::Permissions::from_mode(0o755))?;
    }
    Command::new(env!("CARGO_BIN_EXE_xtask")).arg("setup").env("PATH", &folder).output()
}

// One test, because a script cannot be run while another thread's fork holds it open for writing.
#[test]
fn missing_libraries_are_installed_for_root_and_named_for_others() -> std::io::Result<()> {
    let said = |output: &Output| String::from_utf8_lossy(&output.stderr).into_owned();

    let user = setup_with("fedora", &[("id", "echo 1000"), ("dnf", ""), ("gfortran", "")])?;
    assert_eq!(user.status.code(), Some(2));
    assert!(said(&user).ends_with("sudo dnf install -y pkgconf-pkg-config openblas-devel\n"));

    let unknown = setup_with("bare", &[])?;
    assert!(
        ["apt-get install", "dnf install", "brew install"]
            .iter()
            .all(|c| said(&unknown).contains(c))
    );

    let root = setup_with(
        "debian",
        &[
            ("id", "echo 0"),
            ("gfortran", ""),
            ("apt-get", r#"[ "$*" != "install -y libopenblas-dev" ] || : > "$PATH/installed""#),
            ("pkg-config", r#"[ "$1" = --version ] || [ -e "$PATH/installed" ]"#),
        ],
    )?;
    assert!(root.status.success() && said(&root).contains("Installing"), "{}", said(&root));
    Ok(())
}
