//! A compiled program.

use std::path::PathBuf;

use meshwright::isa::{self, Layout, Machine, Port, disassemble};
use pyo3::prelude::*;

use crate::errors::OrRaise;

pub fn describe(machine: &Machine) -> String {
    serde_json::json!(machine).to_string()
}

#[pyclass(frozen, module = "meshwright._native")]
pub struct Image(pub isa::Image);

fn described(ports: &[Port]) -> Vec<(&str, u32, bool)> {
    ports.iter().map(|port| (port.name.as_str(), port.bits, port.signed)).collect()
}

#[pymethods]
impl Image {
    #[staticmethod]
    fn read(path: PathBuf) -> PyResult<Image> {
        meshwright::read_image(path).map(Image).or_raise()
    }

    #[staticmethod]
    fn from_bytes(bytes: &[u8]) -> PyResult<Image> {
        isa::Image::from_bytes("the image", bytes).map(Image).or_raise()
    }

    fn to_bytes(&self) -> Vec<u8> {
        self.0.to_bytes()
    }

    fn assembly(&self) -> String {
        disassemble(&self.0)
    }

    fn machine(&self) -> String {
        describe(&self.0.machine)
    }

    fn problem(&self) -> PyResult<Option<&'static str>> {
        Ok(meshwright::algorithms::Problem::of_image(&self.0).or_raise()?.map(|problem| problem.name))
    }

    fn instructions(&self) -> usize {
        self.0.program.len()
    }

    fn registers_used(&self) -> u32 {
        meshwright::compiler::registers_used(&self.0)
    }

    fn inputs(&self) -> Vec<(&str, u32, bool)> {
        described(&self.0.inputs)
    }

    fn outputs(&self) -> Vec<(&str, u32, bool)> {
        described(&self.0.outputs)
    }

    /// For each PE in row-major order, the row of data that it holds when there is no fold.
    fn rows_of_pes(&self) -> Vec<u32> {
        match self.0.layout {
            Layout::RowMajor => (0..self.0.machine.pes() as u32).collect(),
            Layout::Shuffled => self.0.machine.shape().indices().collect(),
        }
    }
}

#[pyfunction]
pub fn write_file(path: PathBuf, bytes: &[u8]) -> PyResult<()> {
    meshwright::cli::front_end::write_file(&path, bytes).or_raise()
}
