//! The user's say in how files are read. A column is given by its name, or by its number from 1.

use crate::DecimalMark;

/// The commonest choices. [`Reading`] holds these and the rest.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// The column that holds x.
    pub x: Option<String>,
    /// The column that holds y.
    pub y: Option<String>,
    /// The column or property that holds labels.
    pub label: Option<String>,
    /// A step; every coordinate is rounded to its nearest multiple.
    pub grid: Option<String>,
    /// The decimal mark of tables, for those whose numbers do not show it.
    pub decimal_mark: Option<DecimalMark>,
    /// The encoding of files that have no byte-order mark, by a name such as `windows-1251` or `gbk`.
    pub encoding: Option<String>,
}

/// Every choice about how files are read.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reading {
    /// The commonest choices.
    pub options: ReadOptions,
    /// The column that holds z.
    pub z: Option<String>,
    /// The column that holds w.
    pub w: Option<String>,
    /// The column of WKT, hex WKB or GeoJSON that gives the records.
    pub geometry: Option<String>,
    /// Whether the first row of a table is a header. If none, the table shows it.
    pub header: Option<bool>,
    /// Whether to read no column as labels.
    pub no_label: bool,
    /// Whether to leave out bad geometries and rows without coordinates. The others keep their ids.
    pub skip_invalid: bool,
    /// The columns of points in up to four dimensions in which less is better.
    pub minimize: Vec<String>,
}

impl From<ReadOptions> for Reading {
    fn from(options: ReadOptions) -> Self {
        Self { options, ..Self::default() }
    }
}
