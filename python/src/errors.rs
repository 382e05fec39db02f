//! From the library's errors, and from anything that unwinds, to the package's exceptions.

use std::panic::{self, AssertUnwindSafe};

use meshwright::{Error, ErrorKind, compiler::CompileError};
use pyo3::{import_exception, prelude::*};

import_exception!(meshwright.errors, InputError);
import_exception!(meshwright.errors, KernelError);
import_exception!(meshwright.errors, MissingToolError);
import_exception!(meshwright.errors, RunError);

fn words(error: &Error) -> (String, Option<String>) {
    (error.to_string(), error.help().map(String::from))
}

pub fn exception(error: Error) -> PyErr {
    match error.kind() {
        ErrorKind::BadInput => InputError::new_err(words(&error)),
        ErrorKind::MissingTool => MissingToolError::new_err(words(&error)),
        _ => RunError::new_err(words(&error)),
    }
}

pub fn kernel_error(error: CompileError) -> PyErr {
    KernelError::new_err(words(&error.into()))
}

pub trait OrRaise<T> {
    fn or_raise(self) -> PyResult<T>;
}

impl<T, E: Into<Error>> OrRaise<T> for Result<T, E> {
    fn or_raise(self) -> PyResult<T> {
        self.map_err(|error| exception(error.into()))
    }
}

/// A panic is reported as an exception, so it need not be printed too. The hook is this extension's alone.
pub fn keep_panics_quiet() {
    panic::set_hook(Box::new(|_| {}));
}

/// Takes an exception out through code that has no way to return it.
pub trait OrUnwind<T> {
    fn or_unwind(self) -> T;
}

impl<T> OrUnwind<T> for PyResult<T> {
    fn or_unwind(self) -> T {
        self.unwrap_or_else(|error| panic::resume_unwind(Box::new(error)))
    }
}

/// Runs `work`, and raises what unwinds out of it.
pub fn caught<T>(work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        Err(payload.downcast::<PyErr>().map_or_else(
            |payload| {
                let text = payload.downcast_ref::<String>().map(String::as_str);
                let text = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no reason is given");
                RunError::new_err((
                    format!("a bug in Meshwright: {text}"),
                    "please report it, with what you ran",
                ))
            },
            |error| *error,
        ))
    })
}
