//! For tracing kernels that are written in another language.
//!
//! Such a kernel calls the same functions as one in Rust. What it cannot have is Rust's closures, types and source
//! locations, and these stand in for them. It may unwind out of [`Recording::of`], and the thread can then trace again.

use meshwright_isa::{Image, Machine};

use crate::options::LONG_FORMS;
pub use crate::stage::hooks::{Open, first_error, numbered_subroutine, set_origin};
use crate::{CompileError, Options, ir::Program, passes, stage};

/// A kernel that has been traced. The rest of the work calls no code of the kernel's, and may be on any thread.
pub struct Recording {
    program: Program,
    machine: Machine,
    options: Options,
}

/// The options to try next, if a program needs too many words with these.
pub fn shorter(options: &Options) -> Option<Options> {
    let skipped = [&options.skipped[..], &[LONG_FORMS.into()]].concat();
    (!options.skips(LONG_FORMS)).then_some(Options { skipped, ..*options })
}

impl Recording {
    /// Runs `kernel` until the ranges of its variables settle.
    pub fn of(machine: &Machine, options: &Options, kernel: &dyn Fn()) -> Result<Recording, CompileError> {
        machine.check()?;
        Ok(Recording {
            program: stage::trace(machine, options, kernel)?,
            machine: *machine,
            options: options.clone(),
        })
    }

    /// The kernel's image.
    pub fn compile(self) -> Result<Image, CompileError> {
        passes::run(self.program, &self.machine, &self.options, &mut |_, _| {})
    }
}
