//! Why a kernel did not compile: a limit of the machine, a mistake in the kernel, or a bug here.

use meshwright_isa::{Machine, MachineError};

/// A kernel that cannot be compiled for a machine.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, miette::Diagnostic)]
#[non_exhaustive]
pub enum CompileError {
    /// The machine cannot be built, or lacks what the kernel uses.
    #[error(transparent)]
    #[diagnostic(transparent)]
    Machine(#[from] MachineError),

    /// The machine has too few registers.
    #[error("the program needs {needed} registers, and the machine has {available}")]
    #[diagnostic(help("{}", fix("registers", *needed, Machine::MAX_REGISTERS)))]
    Registers {
        /// How many the program needs.
        needed: u32,
        /// How many there are.
        available: u32,
    },

    /// The machine's program memory is too small.
    #[error("the program needs {needed} program words, and the machine has {available}")]
    #[diagnostic(help("{}", fix("program-words", *needed, Machine::MAX_PROGRAM_WORDS)))]
    ProgramWords {
        /// How many the program needs.
        needed: u32,
        /// How many there are.
        available: u32,
    },

    /// The kernel breaks a rule of the language.
    #[error("{message}")]
    Kernel {
        /// What is wrong.
        message: String,
        /// How to fix it.
        #[help]
        help: String,
    },

    /// The compiler broke one of its own invariants.
    #[error("a bug in the compiler, after `{pass}`: {message}")]
    #[diagnostic(help("please report it, with the kernel and the machine"))]
    Bug {
        /// The pass that ran last.
        pass: &'static str,
        /// The invariant that is broken.
        message: String,
    },
}

impl CompileError {
    pub(crate) fn kernel(message: impl Into<String>, help: impl Into<String>) -> CompileError {
        CompileError::Kernel { message: message.into(), help: help.into() }
    }
}

fn fix(flag: &str, needed: u32, most: u32) -> String {
    if needed <= most {
        format!("use --{flag} {}", needed.next_power_of_two())
    } else {
        format!(
            "no machine has more than {most}: use wider words, fewer --coord-bits, or a larger --mesh and less --fold"
        )
    }
}
