//! A job's input, from Python's memory.

use std::path::PathBuf;

use meshwright::geometry::{Table, Values};
use pyo3::{prelude::*, pybacked::PyBackedBytes};

/// It is moved into the job that reads it, since it may be large.
#[pyclass(module = "meshwright._native")]
pub struct Data(Option<meshwright::Data>);

#[derive(FromPyObject)]
enum Column {
    /// A type code of NumPy's, and the bytes of an array of that type.
    Numbers(char, PyBackedBytes),
    Texts(Vec<String>),
}

fn numbers<T, const SIZE: usize>(bytes: &[u8], read: fn([u8; SIZE]) -> T) -> Vec<T> {
    bytes.as_chunks().0.iter().copied().map(read).collect()
}

impl From<Column> for Values {
    fn from(column: Column) -> Values {
        match column {
            Column::Numbers('d', bytes) => Values::Doubles(numbers(&bytes, f64::from_ne_bytes)),
            Column::Numbers('f', bytes) => Values::Singles(numbers(&bytes, f32::from_ne_bytes)),
            Column::Numbers(_, bytes) => Values::Integers(numbers(&bytes, i64::from_ne_bytes)),
            Column::Texts(texts) => Values::Texts(texts),
        }
    }
}

#[pymethods]
impl Data {
    #[staticmethod]
    fn file(path: PathBuf) -> Data {
        Data(Some(meshwright::Data::file(path)))
    }

    #[staticmethod]
    fn text(name: String, text: &[u8]) -> Data {
        Data(Some(meshwright::Data::text(name, text)))
    }

    #[staticmethod]
    fn table(name: String, header: Option<Vec<String>>, columns: Vec<Column>) -> Data {
        let columns = columns.into_iter().map(Values::from);
        let table = match header {
            Some(header) => Table::with_header(header.into_iter().zip(columns).collect()),
            None => Table::by_position(columns.collect()),
        };
        Data(Some(meshwright::Data::table(name, table)))
    }
}

pub fn taken(data: Vec<PyRefMut<'_, Data>>) -> Vec<meshwright::Data> {
    data.into_iter().filter_map(|mut data| data.0.take()).collect()
}
