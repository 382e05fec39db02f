//! Fills the inputs of an image that solves no built-in problem: a column for each, and a row for each PE.

use meshwright_geometry::read_columns_with;
use meshwright_isa::{Column, Image, Plane};
use num_bigint::BigInt;

use crate::data::{self, Data};
use crate::error::{Error, Result};
use crate::settings::Settings;

const TOO_MANY_ROWS: &str = "make the image for a larger --mesh";

/// The registers to load.
pub(crate) struct Filled {
    pub(crate) planes: Vec<Plane>,
    /// How many rows were given; for an image with no inputs, one for each PE.
    pub(crate) rows: usize,
}

fn input_names(image: &Image) -> Vec<&str> {
    image.inputs.iter().map(|port| port.name.as_str()).collect()
}

fn overflow(image: &Image, rows: usize) -> Option<String> {
    let pes = image.machine.virtual_pes();
    (rows > pes).then(|| format!("has {rows} rows, and the image's machine holds {pes}"))
}

/// From one table.
pub(crate) fn from_data(
    image: &Image,
    data: Vec<Data>,
    settings: &Settings,
    warnings: &mut Vec<String>,
) -> Result<Filled> {
    let names = input_names(image);
    match (data.len(), names.is_empty()) {
        (0, true) => return from_columns(image, &[]),
        (1, false) => {}
        (_, true) => return Err(Error::bad_input("this image has no inputs", "give no file")),
        (count, false) => {
            let help = format!("give one table with the columns {}", names.join(", "));
            return Err(Error::bad_input(format!("this image takes 1 file, not {count}"), help));
        }
    }
    let input = read_columns_with(&data::open(data)?[0], &names, &settings.reading)?;
    settings.monitor.warn(warnings, input.warnings);
    let table = &input.files[0];
    if let Some(message) = overflow(image, table.len()) {
        return Err(table.refuse(message, TOO_MANY_ROWS).into());
    }
    let mut columns: Vec<_> = image.inputs.iter().map(|port| Column::new(port, &image.machine)).collect();
    for (id, row) in table.rows().enumerate() {
        for (column, &value) in columns.iter_mut().zip(row) {
            let place = || format!("{}, {}", table.name(), table.describe(id));
            column.set(id, value).map_err(|error| Error::from(error).at(place()))?;
        }
    }
    Ok(Filled { planes: image.planes(&columns), rows: table.len() })
}

/// From integers of any width, by the inputs' names.
pub(crate) fn from_columns(image: &Image, given: &[(String, Vec<BigInt>)]) -> Result<Filled> {
    let names = input_names(image);
    let refuse = |message: String| match names.is_empty() {
        true => Error::bad_input(message, "give no column"),
        false => Error::bad_input(message, format!("give one column for each of {}", names.join(", "))),
    };
    let rows = given.first().map_or(image.machine.virtual_pes(), |(_, values)| values.len());
    for (at, (name, values)) in given.iter().enumerate() {
        if !names.contains(&name.as_str()) {
            return Err(refuse(format!("the image has no input {name:.40?}")));
        } else if given[..at].iter().any(|(earlier, _)| earlier == name) {
            return Err(refuse(format!("`{name}` is given twice")));
        } else if let Some(message) = overflow(image, values.len()) {
            return Err(Error::bad_input(format!("`{name}` {message}"), TOO_MANY_ROWS));
        } else if values.len() != rows {
            let message = format!("`{name}` has {} rows, and `{}` has {rows}", values.len(), given[0].0);
            return Err(Error::bad_input(message, "give every input a value in each row"));
        }
    }
    let mut columns = Vec::new();
    for port in &image.inputs {
        let found = given.iter().find(|(name, _)| *name == port.name);
        let (_, values) = found.ok_or_else(|| refuse(format!("the input `{}` is not given", port.name)))?;
        let mut column = Column::new(port, &image.machine);
        for (row, value) in values.iter().enumerate() {
            column.set_wide(row, value).map_err(|error| Error::from(error).at(format!("row {row}")))?;
        }
        columns.push(column);
    }
    Ok(Filled { planes: image.planes(&columns), rows })
}
