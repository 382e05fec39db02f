//! Runs, explorations and the command. Options arrive as the command's flags, so that each is written once.

use std::ffi::OsString;

use meshwright::algorithms::PROBLEMS;
use meshwright::cli::front_end::{self, RunOptions};
use meshwright::{BigInt, Job, Settings};
use pyo3::prelude::*;

use crate::data::{Data, taken};
use crate::errors::{OrRaise, exception};
use crate::image::Image;
use crate::report::Report;
use crate::waiting::monitored;

type Flags = Vec<OsString>;

fn run(
    py: Python<'_>,
    flags: Flags,
    prepare: impl FnOnce(Settings) -> meshwright::Result<Job> + Send + 'static,
) -> PyResult<Report> {
    monitored(py, move |monitor| {
        let options = RunOptions::parse(flags)?;
        let mut settings = options.settings()?;
        settings.monitor = monitor;
        prepare(settings)?.run().map(Report::from).map_err(|error| options.with_evidence(error))
    })
}

#[pyfunction]
pub fn run_problem(
    py: Python<'_>,
    problem: String,
    data: Vec<PyRefMut<'_, Data>>,
    flags: Flags,
) -> PyResult<Report> {
    let data = taken(data);
    run(py, flags, move |settings| Job::for_problem(&problem, data, settings))
}

#[pyfunction]
pub fn run_image(
    py: Python<'_>,
    image: &Image,
    data: Vec<PyRefMut<'_, Data>>,
    flags: Flags,
) -> PyResult<Report> {
    let (image, data) = (image.0.clone(), taken(data));
    run(py, flags, move |settings| Job::for_image(image, data, settings))
}

#[pyfunction]
pub fn run_columns(
    py: Python<'_>,
    image: &Image,
    columns: Vec<(String, Vec<BigInt>)>,
    flags: Flags,
) -> PyResult<Report> {
    let image = image.0.clone();
    run(py, flags, move |settings| Job::for_columns(image, &columns, settings))
}

/// The rows as JSON, the plot, the warnings, and what stopped a run, if anything did.
type Explored = (String, String, Vec<String>, Option<PyErr>);

#[pyfunction]
pub fn explore(
    py: Python<'_>,
    problem: String,
    data: Vec<PyRefMut<'_, Data>>,
    flags: Flags,
) -> PyResult<Explored> {
    let data = taken(data);
    let (exploration, mut settings) = front_end::exploration(flags, !data.is_empty()).or_raise()?;
    monitored(py, move |monitor| {
        settings.monitor = monitor;
        let measured = exploration.run(&problem, data, &settings)?;
        Ok((measured.json().to_string(), measured.plot(), measured.warnings, measured.failure.map(exception)))
    })
}

#[pyfunction]
pub fn problems() -> Vec<(&'static str, &'static str)> {
    PROBLEMS.iter().map(|problem| (problem.name, problem.summary)).collect()
}

#[pyfunction]
pub fn command(py: Python<'_>, arguments: Flags) -> u8 {
    // The command reports a panic as any Rust program does.
    drop(std::panic::take_hook());
    py.detach(|| meshwright::cli::main(arguments))
}
