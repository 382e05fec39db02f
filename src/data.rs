//! Where a job's records come from.

use std::path::{Path, PathBuf};

use meshwright_algorithms::Problem;
use meshwright_geometry::{Input, Source, Table};
use meshwright_isa::Image;

use crate::error::{Error, Result};
use crate::memory;
use crate::monitor::Stage;
use crate::settings::Settings;

/// One of a job's inputs. Most problems take one, and some take two.
#[derive(Clone, Debug)]
pub struct Data(Origin);

#[derive(Clone, Debug)]
enum Origin {
    File(PathBuf),
    Memory(Source),
}

impl Data {
    /// A table, TSPLIB, WKT or GeoJSON in a file; `-` is standard input.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self(Origin::File(path.into()))
    }

    /// What such a file would hold. Messages call it `name`.
    pub fn text(name: impl Into<String>, text: impl Into<Vec<u8>>) -> Self {
        Self(Origin::Memory(Source::new(name, text)))
    }

    /// Columns of numbers and labels. Messages call them `name`.
    pub fn table(name: impl Into<String>, table: Table) -> Self {
        Self(Origin::Memory(Source::from_table(name, table)))
    }

    /// Without a file's directory.
    pub(crate) fn short_name(&self) -> Option<String> {
        match &self.0 {
            Origin::File(path) => path.file_name().map(|name| name.display().to_string()),
            Origin::Memory(source) => Some(source.name().into()),
        }
    }
}

/// Opens the files, and refuses records that would not fit in memory.
pub(crate) fn open(data: Vec<Data>) -> Result<Vec<Source>> {
    let is_piped = |data: &&Data| matches!(&data.0, Origin::File(path) if path == Path::new("-"));
    if data.iter().filter(is_piped).count() > 1 {
        return Err(Error::bad_input("standard input is given twice", "give one of the files by its path"));
    }
    let source = |Data(origin)| match origin {
        Origin::File(path) => Ok(Source::open(path)?),
        Origin::Memory(source) => Ok(source),
    };
    let sources = data.into_iter().map(source).collect::<Result<Vec<_>>>()?;
    memory::admit_sources(&sources).map(|()| sources)
}

/// Reads a problem's data, and checks its premise.
pub(crate) fn read_input(
    problem: &Problem,
    data: Vec<Data>,
    settings: &Settings,
    warnings: &mut Vec<String>,
) -> Result<Input> {
    let (parameter, sources) = (settings.parameter_for(Some(problem))?, open(data)?);
    let read = || Ok(problem.read_with(sources, parameter, &settings.reading)?);
    let input = settings.monitor.during(Stage::Reading, read)?;
    settings.monitor.warn(warnings, input.warnings.iter().cloned());
    Ok(input)
}

/// Reads and checks a program image; `-` is standard input.
pub fn read_image(path: impl AsRef<Path>) -> Result<Image> {
    let source = Source::open(path)?;
    Ok(Image::from_bytes(source.name(), source.bytes())?)
}
