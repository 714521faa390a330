//! Standard output, or a file that is replaced only once it is complete.

use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use crate::failure::Failure;
use crate::input::Refusal;

pub enum Destination {
    /// `closed` once its reader has gone; what is written after that is dropped.
    Standard { closed: bool },
    /// The draft has no name, so that a run that is killed leaves nothing behind.
    File { path: PathBuf, draft: BufWriter<File> },
}

impl Destination {
    pub fn open(path: &Path, inputs: &[PathBuf]) -> Result<Self, Failure> {
        if path == Path::new("-") {
            return Ok(Self::Standard { closed: false });
        }
        let target = resolve(path);
        if inputs.iter().any(|input| resolve(input) == target) {
            let message =
                format!("cannot write {}: it is an input of this problem", path.display());
            return Err(Refusal::new(message).help("choose another name").into());
        }
        let draft = match target.metadata() {
            Ok(existing) if !existing.is_file() => {
                Err(io::Error::other("it is not a plain file; choose another name"))
            }
            Ok(existing) if existing.permissions().readonly() => {
                Err(io::Error::other("it is read-only; choose another name"))
            }
            _ if !folder(&target).is_dir() => {
                Err(io::Error::other("its folder does not exist; create it first"))
            }
            Err(error) if error.kind() != ErrorKind::NotFound => Err(error),
            _ => tempfile::tempfile_in(folder(&target)),
        };
        let draft = BufWriter::new(draft.map_err(|error| cannot_write(path, &error))?);
        Ok(Self::File { path: path.into(), draft })
    }

    pub fn is_closed(&self) -> bool {
        matches!(self, Self::Standard { closed: true })
    }

    pub fn failure(&self, error: &io::Error) -> Failure {
        match self {
            Self::Standard { .. } => cannot_write(Path::new("to standard output"), error),
            Self::File { path, .. } => cannot_write(path, error),
        }
    }

    /// Puts a file in its place, in one step, and returns its path.
    pub fn commit(self) -> Result<Option<PathBuf>, Failure> {
        let Self::File { path, draft } = self else { return Ok(None) };
        let replace = || -> io::Result<()> {
            let mut draft = draft.into_inner()?;
            let target = resolve(&path);
            let mut named = tempfile::Builder::new()
                .prefix(".scatter-")
                .make_in(folder(&target), |name| File::create_new(name))?;
            if let Ok(existing) = target.metadata() {
                named.as_file().set_permissions(existing.permissions())?;
            }
            draft.rewind()?;
            io::copy(&mut draft, named.as_file_mut())?;
            named.persist(&target)?;
            Ok(())
        };
        replace().map_err(|error| cannot_write(&path, &error))?;
        Ok(Some(path))
    }

    /// Does `action` on standard output, taking note if its reader has gone.
    fn on_standard(
        closed: &mut bool,
        action: impl FnOnce(&mut io::Stdout) -> io::Result<()>,
    ) -> io::Result<()> {
        if *closed {
            return Ok(());
        }
        action(&mut io::stdout()).or_else(|error| {
            *closed = error.kind() == ErrorKind::BrokenPipe;
            if *closed { Ok(()) } else { Err(error) }
        })
    }
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Standard { closed } => {
                Self::on_standard(closed, |out| out.write_all(bytes)).map(|()| bytes.len())
            }
            Self::File { draft, .. } => draft.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Self::Standard { closed } => Self::on_standard(closed, Write::flush),
            Self::File { draft, .. } => draft.flush(),
        }
    }
}

impl Seek for Destination {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        match self {
            Self::Standard { .. } => Err(ErrorKind::NotSeekable.into()),
            Self::File { draft, .. } => draft.seek(position),
        }
    }
}

/// Follows links, so that the file behind one is replaced and the link stays.
fn resolve(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn cannot_write(path: &Path, error: &io::Error) -> Failure {
    Failure::failed(format!("cannot write {}: {error}", path.display()))
}
