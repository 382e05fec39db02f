//! `meshwright._native`: the library, as the Python package in `python/meshwright` calls it.
//!
//! That package has the types, the checks and the docstrings that users meet. `_native.pyi` there describes this module.

mod data;
mod errors;
mod image;
mod jobs;
mod kernel;
mod report;
mod waiting;

#[pyo3::pymodule(name = "_native")]
mod native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        data::Data,
        image::{Image, write_file},
        jobs::{command, explore, problems, run_columns, run_image, run_problem},
        kernel::{Handle, Value, apply, compile_kernel},
        report::Report,
    };

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        crate::errors::keep_panics_quiet();
        module.add("VERSION", env!("CARGO_PKG_VERSION"))
    }
}
