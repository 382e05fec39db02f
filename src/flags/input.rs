//! The flags that say how files are read.

use meshwright::geometry::{DecimalMark, ReadOptions};

use super::parameter::ParameterFlags;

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
    /// The column, or GeoJSON property, that holds labels
    #[arg(long, value_name = "NAME")]
    label: Option<String>,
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
    pub parameter: ParameterFlags,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Mark {
    Point,
    Comma,
}

impl InputFlags {
    /// The flags as the readers take them.
    pub fn options(&self) -> ReadOptions {
        let Self { x, y, label, grid, decimal, encoding, parameter: _ } = self.clone();
        let decimal_mark = decimal.map(|mark| match mark {
            Mark::Point => DecimalMark::Point,
            Mark::Comma => DecimalMark::Comma,
        });
        ReadOptions { x, y, label, grid, decimal_mark, encoding }
    }
}
