//! What goes wrong, and whose fault it is.

use std::fmt::Display;

use meshwright_isa::ImageError;

/// The kind of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    /// The board file, the machine, the image or the port cannot be used.
    BadInput,
    /// An outside tool is not installed.
    MissingTool,
    /// A tool, the timing, the line or the run failed.
    Failed,
}

/// An error with its fix.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, miette::Diagnostic)]
#[error("{message}")]
pub struct Error {
    /// Its kind.
    pub kind: ErrorKind,
    /// What is wrong.
    pub message: String,
    /// How to fix it.
    #[help]
    pub help: String,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Display, help: impl Display) -> Error {
        Error { kind, message: message.to_string(), help: help.to_string() }
    }

    pub(crate) fn bad_input(message: impl Display, help: impl Display) -> Error {
        Error::new(ErrorKind::BadInput, message, help)
    }

    pub(crate) fn failed(message: impl Display, help: impl Display) -> Error {
        Error::new(ErrorKind::Failed, message, help)
    }
}

impl From<ImageError> for Error {
    fn from(error: ImageError) -> Error {
        Error::bad_input(error.message, error.help)
    }
}
