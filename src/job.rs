//! A program with its data, ready for any backend, and the way from its outputs to an answer.

use std::path::{Path, PathBuf};

use meshwright::geometry::{self, Grid, Source};
use meshwright::isa::{Column, Image, Outcome, Plane, Stop};
use serde_json::Value;

use crate::failure::{Failure, Result, Status};
use crate::flags::InputFlags;
use crate::output;
use crate::report::Report;

/// A program and what is loaded for it.
pub struct Job {
    /// The program.
    pub image: Image,
    /// The registers to load.
    pub inputs: Vec<Plane>,
    /// The rows of output that are shown.
    rows: usize,
}

/// Reads and checks an image file.
pub fn read_image(path: &Path) -> Result<Image> {
    let source = Source::open(path)?;
    Ok(Image::from_bytes(source.name(), source.bytes())?)
}

impl Job {
    /// Feeds an image's inputs from the columns of a table.
    pub fn of_image(image: Image, files: &[PathBuf], flags: &InputFlags) -> Result<Self> {
        let names: Vec<_> = image.inputs.iter().map(|port| port.name.as_str()).collect();
        let pes = image.machine.virtual_pes();
        let file = match (files, names.is_empty()) {
            ([], true) => return Ok(Self { image, inputs: Vec::new(), rows: pes }),
            ([file], false) => file,
            (_, true) => return Err(Failure::bad_input("this image has no inputs", "give no file")),
            _ => {
                let help = format!("give one table with the columns {}", names.join(", "));
                return Err(Failure::bad_input(
                    format!("this image takes 1 file, not {}", files.len()),
                    help,
                ));
            }
        };
        let input = geometry::read_columns(&Source::open(file)?, &names, &flags.options())?;
        input.warnings.iter().for_each(output::warn);
        let table = &input.files[0];
        if table.len() > pes {
            let message = format!("has {} rows, and the image's machine holds {pes}", table.len());
            return Err(table.refuse(message, "make the image for a larger --mesh").into());
        }
        let mut columns: Vec<_> = image.inputs.iter().map(|port| Column::new(port, &image.machine)).collect();
        for (id, row) in table.rows().enumerate() {
            for (column, &value) in columns.iter_mut().zip(row) {
                let place = || format!("{}, {}", table.name(), table.describe(id));
                column.set(id, value).map_err(|error| Failure::from(error).at(place()))?;
            }
        }
        Ok(Self { inputs: image.planes(&columns), rows: table.len(), image })
    }

    /// What a run of this job found.
    pub fn report(&self, outcome: Outcome) -> Result<Report> {
        let Outcome { stop, cycles, seconds, planes } = outcome;
        if let Stop::Trap(code) = stop {
            return Err(Failure::new(
                Status::Failed,
                format!("the program trapped with code {code} after {cycles} cycles"),
                "`meshwright disasm` shows its `trap` instructions",
            ));
        }
        let (unit, columns) = (Grid::default(), self.image.columns(planes));
        let values =
            |column: &Column| (0..self.rows).map(|row| unit.exact(&column.get(row), 1)).collect::<Value>();
        let result = columns.iter().map(|column| (column.port().name.clone(), values(column))).collect();
        let (machine, instructions) = (self.image.machine, self.image.program.len());
        Ok(Report { problem: None, machine, instructions, cycles, seconds, result, checked: false })
    }
}
