//! Finds the system libraries that the build needs, and installs those that are missing.

use std::io::IsTerminal;
use std::process::{Command, Stdio};

use crate::{Failure, finish};

/// Something that the build needs from the system.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Need {
    PkgConfig,
    Gfortran,
    OpenBlas,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum PackageManager {
    Apt,
    Dnf,
    Brew,
}

/// Installs what is missing when run as root or allowed at a prompt; otherwise fails with the command.
pub fn ensure_system_libraries() -> Result<(), Failure> {
    let needs = missing();
    if needs.is_empty() {
        return Ok(());
    }
    let lacking = format!("the build needs {}", names(&needs));
    let Some(manager) = PackageManager::ALL.into_iter().find(|manager| manager.is_present()) else {
        let commands = PackageManager::ALL.map(|manager| manager.install_command(&needs, false));
        return Err(Failure::Message(format!(
            "{lacking}. Install with one of:\n\n    {}",
            commands.join("\n    ")
        )));
    };
    let as_root = output("id", &["-u"]).as_deref() == Some("0");
    let command = manager.install_command(&needs, as_root);
    if !as_root && !allowed(&format!("To go on, {lacking}. Run `{command}`? [y/N] ")) {
        return Err(Failure::Message(format!("{lacking}. Install with:\n\n    {command}")));
    }
    eprintln!("Installing: {command}");
    // Standard output may be the user's table.
    let mut shell = Command::new("sh");
    shell.args(["-c", &command]).env("DEBIAN_FRONTEND", "noninteractive").stdout(std::io::stderr());
    finish(&mut shell)?;
    match missing().as_slice() {
        [] => Ok(()),
        still => Err(Failure::Message(format!(
            "{} cannot be found even after `{command}`; check PATH and PKG_CONFIG_PATH",
            names(still)
        ))),
    }
}

/// Homebrew keeps OpenBLAS off pkg-config's search path.
pub fn build_environment() -> Option<(&'static str, String)> {
    if !cfg!(target_os = "macos") {
        return None;
    }
    let prefix = output("brew", &["--prefix", "openblas"])?;
    let others = std::env::var("PKG_CONFIG_PATH").unwrap_or_default();
    Some(("PKG_CONFIG_PATH", format!("{prefix}/lib/pkgconfig:{others}")))
}

fn missing() -> Vec<Need> {
    Need::ALL.into_iter().filter(|need| !need.is_met()).collect()
}

fn names(needs: &[Need]) -> String {
    needs.iter().map(|need| need.name()).collect::<Vec<_>>().join(", ")
}

impl Need {
    const ALL: [Self; 3] = [Self::PkgConfig, Self::Gfortran, Self::OpenBlas];

    fn name(self) -> &'static str {
        match self {
            Self::PkgConfig => "pkg-config",
            Self::Gfortran => "gfortran",
            Self::OpenBlas => "OpenBLAS",
        }
    }

    fn is_met(self) -> bool {
        let (program, arguments): (&str, &[&str]) = match self {
            Self::PkgConfig => ("pkg-config", &["--version"]),
            Self::Gfortran => ("gfortran", &["--version"]),
            Self::OpenBlas => ("pkg-config", &["--exists", "openblas"]),
        };
        let probe = Command::new(program).args(arguments).envs(build_environment()).output();
        probe.is_ok_and(|probe| probe.status.success())
    }
}

impl PackageManager {
    const ALL: [Self; 3] = [Self::Apt, Self::Dnf, Self::Brew];

    fn is_present(self) -> bool {
        let program = match self {
            Self::Apt => "apt-get",
            Self::Dnf => "dnf",
            Self::Brew => "brew",
        };
        output(program, &["--version"]).is_some()
    }

    fn package(self, need: Need) -> &'static str {
        match (self, need) {
            (Self::Apt, Need::PkgConfig) => "pkg-config",
            (Self::Apt, Need::Gfortran) => "gfortran",
            (Self::Apt, Need::OpenBlas) => "libopenblas-dev",
            (Self::Dnf, Need::PkgConfig) => "pkgconf-pkg-config",
            (Self::Dnf, Need::Gfortran) => "gcc-gfortran",
            (Self::Dnf, Need::OpenBlas) => "openblas-devel",
            (Self::Brew, Need::PkgConfig) => "pkgconf",
            (Self::Brew, Need::Gfortran) => "gcc",
            (Self::Brew, Need::OpenBlas) => "openblas",
        }
    }

    fn install_command(self, needs: &[Need], as_root: bool) -> String {
        let packages = needs.iter().map(|&need| self.package(need)).collect::<Vec<_>>().join(" ");
        let sudo = if as_root { "" } else { "sudo " };
        match self {
            Self::Apt => format!("{sudo}apt-get update && {sudo}apt-get install -y {packages}"),
            Self::Dnf => format!("{sudo}dnf install -y {packages}"),
            Self::Brew => format!("brew install {packages}"),
        }
    }
}

/// Asks on the terminal. Where there is none, the answer is no.
fn allowed(question: &str) -> bool {
    if !(std::io::stdin().is_terminal() && std::io::stderr().is_terminal()) {
        return false;
    }
    eprint!("{question}");
    let mut answer = String::new();
    std::io::stdin().read_line(&mut answer).is_ok()
        && matches!(answer.trim().to_lowercase().as_str(), "y" | "yes")
}

/// What a program prints, if it exists and succeeds.
fn output(program: &str, arguments: &[&str]) -> Option<String> {
    let output = Command::new(program).args(arguments).stdin(Stdio::null()).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}
