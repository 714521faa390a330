//! The ways in which a run ends early.

use std::fmt::Display;

use crate::input::{Document, Refusal};

/// Why a problem was not solved, as the command line would print it.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input was refused: exit status 2.
    #[error("{0}")]
    Refused(String),
    /// The computation or the writing failed: exit status 1.
    #[error("{0}")]
    Failed(String),
}

/// An [`Error`] before it is put into words.
#[derive(Debug)]
pub enum Failure {
    Refused(Refusal),
    Failed(String),
    /// The reader of our output has gone, which is no error.
    ClosedPipe,
}

impl Failure {
    /// A computation that broke down.
    pub fn failed(reason: impl Display) -> Self {
        Self::Failed(reason.to_string())
    }

    pub fn explain(self, document: &Document, coloured: bool) -> Error {
        match self {
            Self::Refused(refusal) => Error::Refused(refusal.render(document, coloured)),
            Self::Failed(reason) => Error::Failed(format!("error: {reason}")),
            Self::ClosedPipe => Error::Failed("error: the output was closed".into()),
        }
    }
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}
