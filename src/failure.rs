//! Why a command fails, and the exit status that says so.

use std::fmt::Display;
use std::process::ExitCode;

use meshwright::algorithms::ProblemError;
use meshwright::compiler::CompileError;
use meshwright::geometry::InputError;
use meshwright::isa::{AssemblyError, ImageError, MachineError};
use meshwright::sim::SimError;
use meshwright::testbenches::RtlError;
use miette::Diagnostic;

use crate::output;

/// What every part of a command returns.
pub type Result<T> = std::result::Result<T, Failure>;

/// The exit status of a failure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// The model and the RTL differ, or the run failed.
    Failed = 1,
    /// The flags or the input are bad.
    BadInput = 2,
    /// An outside tool is missing.
    MissingTool = 3,
}

/// What went wrong, and how to mend it.
#[derive(Debug)]
pub struct Failure {
    status: Status,
    message: String,
    help: Option<String>,
}

impl Failure {
    /// A failure found by the command line itself.
    pub fn new(status: Status, message: impl Display, help: impl Display) -> Self {
        Self { status, message: message.to_string(), help: Some(help.to_string()) }
    }

    /// Bad flags or input.
    pub fn bad_input(message: impl Display, help: impl Display) -> Self {
        Self::new(Status::BadInput, message, help)
    }

    /// A failure from one of the crates, with its help.
    pub fn of(status: Status, error: &dyn Diagnostic) -> Self {
        Self { status, message: error.to_string(), help: error.help().map(|help| help.to_string()) }
    }

    /// Puts `place` before the message.
    pub fn at(self, place: impl Display) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }

    /// Adds a line of help.
    pub fn with_help(self, line: String) -> Self {
        Self { help: Some(self.help.map_or(line.clone(), |help| format!("{help}\n       {line}"))), ..self }
    }

    /// Whether the flags or the input are to blame.
    pub fn is_bad_input(&self) -> bool {
        self.status == Status::BadInput
    }

    /// Tells the user, and gives the exit status.
    pub fn report(self) -> ExitCode {
        output::error(&self.message, self.help.as_deref());
        ExitCode::from(self.status as u8)
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.message.fmt(f)
    }
}

macro_rules! always_bad_input {
    ($($error:ty),*) => {$(
        impl From<$error> for Failure {
            fn from(error: $error) -> Self {
                Self::of(Status::BadInput, &error)
            }
        }
    )*};
}

always_bad_input!(AssemblyError, ImageError, InputError, MachineError);

impl From<SimError> for Failure {
    fn from(error: SimError) -> Self {
        let before_the_run =
            matches!(error, SimError::Image(_) | SimError::Plane(_) | SimError::Memory { .. });
        Self::of(if before_the_run { Status::BadInput } else { Status::Failed }, &error)
    }
}

impl From<ProblemError> for Failure {
    fn from(error: ProblemError) -> Self {
        let ours =
            matches!(error, ProblemError::NoAnswer(_) | ProblemError::Compile(CompileError::Bug { .. }));
        Self::of(if ours { Status::Failed } else { Status::BadInput }, &error)
    }
}

impl From<RtlError> for Failure {
    fn from(error: RtlError) -> Self {
        let status = [Status::BadInput, Status::MissingTool]
            .into_iter()
            .find(|&known| known as u8 == error.exit_status());
        Self::of(status.unwrap_or(Status::Failed), &error)
    }
}
