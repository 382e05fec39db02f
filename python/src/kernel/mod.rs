//! Tracing: each operation of a Python kernel is one call of the compiler's function of that name.
//!
//! `meshwright/_trace.py` sees to it that a value is only used in the run, scope and thread that made it.

mod call;
mod control;
mod fields;
mod movements;
mod network;
mod values;

use std::ffi::OsString;

use meshwright::cli::front_end::RunOptions;
use meshwright::compiler::front_end::{Recording, first_error, set_origin, shorter};
use meshwright::compiler::{CompileError, Options};
use meshwright::isa::Machine;
use pyo3::{exceptions::PyLookupError, prelude::*, types::PyTuple};

use self::call::Call;
pub use self::{call::Handle, fields::Value};
use crate::errors::{OrRaise, OrUnwind, caught, kernel_error};
use crate::image::Image;
use crate::waiting::interruptible;

/// Records `operation` in the kernel that this thread is tracing, which has reached the line `origin`.
#[pyfunction]
pub fn apply<'py>(
    origin: &str,
    operation: &str,
    arguments: Bound<'py, PyTuple>,
) -> PyResult<Bound<'py, PyAny>> {
    caught(|| {
        set_origin(origin);
        let call = Call::new(arguments);
        let tables = [values::apply, control::apply, movements::apply, network::apply];
        let result = tables.iter().find_map(|table| table(operation, &call));
        match first_error() {
            Some(error) => Err(kernel_error(error)),
            None => result.ok_or_else(|| PyLookupError::new_err(operation.to_string())),
        }
    })
}

/// A memory that the flags leave open has the size of [`Machine::default`], or more if the program needs it.
#[pyfunction]
pub fn compile_kernel(kernel: &Bound<'_, PyAny>, flags: Vec<OsString>) -> PyResult<Image> {
    let settings = RunOptions::parse(flags).and_then(|options| options.settings()).or_raise()?;
    let (spec, mut options) = (settings.machine.with_file().or_raise()?, Options::default());
    options.check_ranges = settings.compile.check_ranges;
    let mut base = Machine::default();
    loop {
        let machine = spec.resolve(base).or_raise()?;
        let trace = || Recording::of(&machine, &options, &|| drop(kernel.call0().or_unwind()));
        let recording = caught(|| trace().map_err(kernel_error))?;
        match interruptible(kernel.py(), || (), || Ok(recording.compile()))? {
            Err(CompileError::Registers { needed, .. })
                if spec.registers.is_none() && needed <= Machine::MAX_REGISTERS =>
            {
                base.registers = needed.next_power_of_two();
            }
            Err(CompileError::ProgramWords { needed, .. })
                if spec.program_words.is_none() && needed <= Machine::MAX_PROGRAM_WORDS =>
            {
                base.program_words = needed.next_power_of_two();
            }
            Err(CompileError::ProgramWords { .. }) if let Some(next) = shorter(&options) => options = next,
            compiled => return compiled.map(Image).map_err(kernel_error),
        }
    }
}
