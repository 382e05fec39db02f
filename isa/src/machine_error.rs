//! Why a machine description is refused.

/// A machine description that cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, miette::Diagnostic)]
#[error("{message}")]
pub struct MachineError {
    /// What is wrong.
    pub message: String,
    /// How to fix it.
    #[help]
    pub help: String,
}

impl MachineError {
    /// An error with its fix.
    pub fn new(message: impl Into<String>, help: impl Into<String>) -> Self {
        MachineError { message: message.into(), help: help.into() }
    }
}
