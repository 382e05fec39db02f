//! Why a problem was not solved.

use meshwright_gen::CompileError;
use meshwright_geometry::InputError;
use meshwright_isa::MachineError;

/// A problem that cannot be compiled, loaded or answered.
#[derive(Debug, thiserror::Error, miette::Diagnostic)]
#[non_exhaustive]
pub enum ProblemError {
    /// The input is unreadable, or breaks the premise.
    #[error(transparent)]
    #[diagnostic(transparent)]
    Input(#[from] InputError),

    /// The kernel does not compile for the machine.
    #[error(transparent)]
    #[diagnostic(transparent)]
    Compile(#[from] CompileError),

    /// What was asked for does not suit the problem, the input or the image.
    #[error("{message}")]
    Request {
        /// What is wrong.
        message: String,
        /// How to fix it.
        #[help]
        help: String,
    },

    /// The run ended, but not with an answer.
    #[error("the run gave no answer: {0}")]
    #[diagnostic(help(
        "if the image is as `meshwright compile` made it, please report this, with the input"
    ))]
    NoAnswer(String),
}

impl ProblemError {
    pub(crate) fn request(message: impl Into<String>, help: impl Into<String>) -> ProblemError {
        ProblemError::Request { message: message.into(), help: help.into() }
    }
}

impl From<MachineError> for ProblemError {
    fn from(error: MachineError) -> ProblemError {
        ProblemError::request(error.message, error.help)
    }
}
