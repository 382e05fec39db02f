//! A finished run.

use std::sync::{Arc, Mutex, PoisonError};

use meshwright::BigInt;
use meshwright::views::Format;
use pyo3::prelude::*;
use serde_json::json;

use crate::waiting::monitored;

#[pyclass(frozen, module = "meshwright._native")]
pub struct Report {
    /// All but the answer, as JSON.
    #[pyo3(get)]
    facts: String,
    whole: Arc<Mutex<meshwright::Report>>,
}

impl From<meshwright::Report> for Report {
    fn from(report: meshwright::Report) -> Report {
        let facts = json!({
            "problem": report.problem,
            "method": report.method,
            "machine": report.machine,
            "instructions": report.instructions,
            "registers_used": report.registers_used,
            "cycles": report.cycles,
            "transfer_cycles": report.transfer_cycles,
            "seconds": report.seconds,
            "in_lockstep": report.in_lockstep,
            "warnings": report.warnings,
        });
        Report { facts: facts.to_string(), whole: Arc::new(report.into()) }
    }
}

impl Report {
    /// Any view may be of a million records, or run the job again, so each is long work.
    fn view<T: Send + 'static>(
        &self,
        py: Python<'_>,
        view: impl FnOnce(&meshwright::Report) -> meshwright::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let whole = self.whole.clone();
        monitored(py, move |monitor| {
            let mut report = whole.lock().unwrap_or_else(PoisonError::into_inner);
            report.set_monitor(monitor);
            view(&report)
        })
    }
}

#[pymethods]
impl Report {
    fn result(&self, py: Python<'_>) -> PyResult<String> {
        self.view(py, |report| Ok(report.result.to_string()))
    }

    fn outputs(&self, py: Python<'_>) -> PyResult<Vec<(String, Vec<BigInt>)>> {
        self.view(py, |report| Ok(report.outputs()))
    }

    fn text(&self, py: Python<'_>, full: bool) -> PyResult<String> {
        self.view(py, move |report| Ok(report.text(full) + &report.summary()))
    }

    fn export(&self, py: Python<'_>, format: &str) -> PyResult<String> {
        let format = match format {
            "wkt" => Format::Wkt,
            "geojson" => Format::Geojson,
            _ => Format::Csv,
        };
        self.view(py, move |report| report.export(format))
    }

    fn picture(&self, py: Python<'_>) -> PyResult<String> {
        self.view(py, meshwright::Report::picture)
    }

    fn replay(&self, py: Python<'_>) -> PyResult<String> {
        self.view(py, meshwright::Report::replay)
    }

    /// As JSON, and as a table.
    fn profile(&self, py: Python<'_>) -> PyResult<(String, String)> {
        self.view(py, |report| report.profile().map(|profile| (profile.json().to_string(), profile.text())))
    }
}
