//! Why a job fails.

use std::fmt::{self, Display};

use meshwright_algorithms::ProblemError;
use meshwright_gen::CompileError;
use meshwright_geometry::InputError;
use meshwright_isa::{AssemblyError, ImageError, MachineError};
use meshwright_sim::SimError;
use meshwright_testbenches::{Mismatch, RtlError};
use meshwright_views::Undrawable;
use miette::Diagnostic;

/// A value, or an [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

/// What is to blame for an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The model and the RTL differ, or the run failed.
    Failed,
    /// The settings or the data are bad.
    BadInput,
    /// An outside tool is missing.
    MissingTool,
    /// [`Monitor::cancel`](crate::Monitor::cancel) was called.
    Cancelled,
}

/// What went wrong, and how to fix it. The words are those that the command prints.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    help: Option<String>,
    mismatch: Option<Box<Mismatch>>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Display, help: impl Display) -> Self {
        Self { kind, message: message.to_string(), help: Some(help.to_string()), mismatch: None }
    }

    /// An error of the kind [`ErrorKind::BadInput`].
    pub fn bad_input(message: impl Display, help: impl Display) -> Self {
        Self::new(ErrorKind::BadInput, message, help)
    }

    pub(crate) fn cancelled() -> Self {
        Self { kind: ErrorKind::Cancelled, message: "cancelled".into(), help: None, mismatch: None }
    }

    fn of(kind: ErrorKind, error: &dyn Diagnostic) -> Self {
        let help = error.help().map(|help| help.to_string());
        Self { kind, message: error.to_string(), help, mismatch: None }
    }

    /// Puts `place` before the message.
    pub(crate) fn at(self, place: impl Display) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }

    /// Adds a line of help.
    pub(crate) fn with_help(self, line: String) -> Self {
        Self { help: Some(self.help.map_or(line.clone(), |help| format!("{help}\n       {line}"))), ..self }
    }

    /// What is to blame.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// How to fix it.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// Where the model and the RTL first differ, if that is what went wrong.
    pub fn mismatch(&self) -> Option<&Mismatch> {
        self.mismatch.as_deref()
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message.fmt(f)
    }
}

impl std::error::Error for Error {}

impl Diagnostic for Error {
    fn help<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        Some(Box::new(self.help.as_ref()?))
    }
}

macro_rules! always_bad_input {
    ($($error:ty),*) => {$(
        impl From<$error> for Error {
            fn from(error: $error) -> Self {
                Self::of(ErrorKind::BadInput, &error)
            }
        }
    )*};
}

always_bad_input!(AssemblyError, ImageError, InputError, MachineError, Undrawable);

impl From<SimError> for Error {
    fn from(error: SimError) -> Self {
        let before_the_run =
            matches!(error, SimError::Image(_) | SimError::Plane(_) | SimError::Memory { .. });
        Self::of(if before_the_run { ErrorKind::BadInput } else { ErrorKind::Failed }, &error)
    }
}

impl From<ProblemError> for Error {
    fn from(error: ProblemError) -> Self {
        let ours =
            matches!(error, ProblemError::NoAnswer(_) | ProblemError::Compile(CompileError::Bug { .. }));
        Self::of(if ours { ErrorKind::Failed } else { ErrorKind::BadInput }, &error)
    }
}

impl From<CompileError> for Error {
    fn from(error: CompileError) -> Self {
        ProblemError::from(error).into()
    }
}

impl From<RtlError> for Error {
    fn from(error: RtlError) -> Self {
        let kind = match error.exit_status() {
            2 => ErrorKind::BadInput,
            3 => ErrorKind::MissingTool,
            _ => ErrorKind::Failed,
        };
        let plain = Self::of(kind, &error);
        Self {
            mismatch: if let RtlError::Mismatch(mismatch) = error { Some(mismatch) } else { None },
            ..plain
        }
    }
}

impl From<meshwright_fpga::Error> for Error {
    fn from(error: meshwright_fpga::Error) -> Self {
        let kind = match error.kind {
            meshwright_fpga::ErrorKind::BadInput => ErrorKind::BadInput,
            meshwright_fpga::ErrorKind::MissingTool => ErrorKind::MissingTool,
            meshwright_fpga::ErrorKind::Failed => ErrorKind::Failed,
        };
        Self::of(kind, &error)
    }
}
