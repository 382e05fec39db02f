//! The flags that say how files are read.

use std::path::PathBuf;

use super::parameter::ParameterFlags;
use crate::geometry::{DecimalMark, ReadOptions, Reading};
use crate::{Data, Settings};

/// The user's say in how files are read.
#[derive(Clone, Debug, Default, clap::Args)]
#[command(next_help_heading = "Input")]
pub struct InputFlags {
    /// The column that holds x, by name or by number from 1
    #[arg(long, value_name = "COLUMN")]
    x: Option<String>,
    /// The column that holds y
    #[arg(long, value_name = "COLUMN")]
    y: Option<String>,
    /// `maxima`: the column of a third coordinate
    #[arg(long, value_name = "COLUMN")]
    z: Option<String>,
    /// `maxima`: the column of a fourth
    #[arg(long, value_name = "COLUMN")]
    w: Option<String>,
    /// `maxima`: the columns in which less is better
    #[arg(long, alias = "minimise", value_name = "COLUMNS", value_delimiter = ',')]
    minimize: Vec<String>,
    /// The column of WKT, hex WKB or GeoJSON that gives the records
    #[arg(long, value_name = "COLUMN")]
    geometry: Option<String>,
    /// The column, or GeoJSON property, that holds labels
    #[arg(long, value_name = "NAME")]
    label: Option<String>,
    /// Read no column as labels
    #[arg(long, conflicts_with = "label")]
    no_label: bool,
    /// A table's first row is a header, whatever it holds
    #[arg(long)]
    header: bool,
    /// A table's first row is a record
    #[arg(long, conflicts_with = "header")]
    no_header: bool,
    /// Leave out bad geometries and rows without coordinates, with a warning; the others keep their ids
    #[arg(long)]
    skip_invalid: bool,
    /// Round coordinates to multiples of STEP; nothing else rounds
    #[arg(long, value_name = "STEP", allow_negative_numbers = true)]
    grid: Option<String>,
    /// A table's decimal mark, where numbers such as 1,234 leave it open
    #[arg(long, value_name = "MARK")]
    decimal: Option<Mark>,
    /// The files' code page, such as windows-1251 or gbk [default: UTF-8 or UTF-16, else windows-1252]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    #[command(flatten)]
    parameter: ParameterFlags,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Mark {
    Point,
    Comma,
}

/// The files that a command is given.
pub fn data(files: &[PathBuf]) -> Vec<Data> {
    files.iter().map(Data::file).collect()
}

impl InputFlags {
    /// `settings` with these flags.
    pub fn apply(&self, settings: Settings) -> Settings {
        Settings { reading: self.reading(), parameters: self.parameter.given.clone(), ..settings }
    }

    fn reading(&self) -> Reading {
        let Self { x, y, z, w, minimize, geometry, label, grid, decimal, encoding, .. } = self.clone();
        let decimal_mark = decimal.map(|mark| match mark {
            Mark::Point => DecimalMark::Point,
            Mark::Comma => DecimalMark::Comma,
        });
        let mut reading = Reading::from(ReadOptions { x, y, label, grid, decimal_mark, encoding });
        (reading.z, reading.w, reading.minimize, reading.geometry) = (z, w, minimize, geometry);
        reading.header = (self.header || self.no_header).then_some(self.header);
        (reading.no_label, reading.skip_invalid) = (self.no_label, self.skip_invalid);
        reading
    }
}
