//! Why a run on the RTL fails.

use std::{io, path::Path, path::PathBuf};

use meshwright_sim::SimError;

use crate::Mismatch;

/// A build or a run that failed, or RTL that is wrong.
#[derive(Debug, thiserror::Error, miette::Diagnostic)]
#[non_exhaustive]
pub enum RtlError {
    /// A program that the build needs is not installed.
    #[error("`{tool}` is not installed")]
    #[diagnostic(help(
        "on Debian or Ubuntu: sudo apt-get install verilator g++ make\non macOS: xcode-select --install; brew install verilator"
    ))]
    MissingTool {
        /// Its name.
        tool: &'static str,
    },

    /// The Verilog or its description cannot be used.
    #[error("{message}")]
    Design {
        /// What is wrong.
        message: String,
        /// How to fix it.
        #[help]
        help: String,
    },

    /// Verilator or the C++ compiler failed.
    #[error("the Verilog does not build: {first_error}")]
    #[diagnostic(help("the whole log is {}", log.display()))]
    Build {
        /// The first line of the log that reports an error.
        first_error: String,
        /// The log.
        log: PathBuf,
    },

    /// The simulation crashed, hung, or broke a rule of its port.
    #[error("the RTL simulation failed: {why}")]
    #[diagnostic(help("the whole log is {}", log.display()))]
    Simulation {
        /// How it ended.
        why: String,
        /// The log.
        log: PathBuf,
    },

    /// The host port does not do what its register map says.
    #[error("the host port is wrong: {0}")]
    #[diagnostic(help("docs/hardware.md describes the port"))]
    Port(String),

    /// The model and the RTL differ.
    #[error("{0}")]
    Mismatch(Box<Mismatch>),

    /// The program failed, as it would on the model alone.
    #[error(transparent)]
    #[diagnostic(transparent)]
    Run(#[from] SimError),

    /// A file could not be read or written.
    #[error("{}: {cause}", path.display())]
    #[diagnostic(help("check the path and its permissions; MESHWRIGHT_CACHE moves the cache of builds"))]
    File {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },

    /// Verilator is installed, but too old.
    #[error("{0}")]
    #[diagnostic(help(
        "put a newer one on PATH: Debian 12, Ubuntu 24.04, Homebrew and conda-forge each have one"
    ))]
    OldTool(String),
}

impl RtlError {
    /// The exit status for it: 3 for a tool that is missing or too old, 2 for bad input, else 1.
    pub fn exit_status(&self) -> u8 {
        match self {
            RtlError::MissingTool { .. } | RtlError::OldTool(_) => 3,
            RtlError::Design { .. } | RtlError::Build { .. } | RtlError::File { .. } => 2,
            RtlError::Run(SimError::Image(_) | SimError::Plane(_) | SimError::Memory { .. }) => 2,
            _ => 1,
        }
    }

    pub(crate) fn design(message: impl Into<String>, help: impl Into<String>) -> RtlError {
        RtlError::Design { message: message.into(), help: help.into() }
    }
}

impl From<Mismatch> for RtlError {
    fn from(mismatch: Mismatch) -> RtlError {
        RtlError::Mismatch(Box::new(mismatch))
    }
}

/// For `map_err`: says which file an error is about.
pub(crate) fn at(path: &Path) -> impl Fn(io::Error) -> RtlError + '_ {
    move |cause| RtlError::File { path: path.to_path_buf(), cause }
}
