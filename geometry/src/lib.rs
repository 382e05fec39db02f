//! Exact geometric records for Meshwright: file readers, the integer grid and premise checks.
//!
//! [`read`] is the one way in. It tells tables, TSPLIB, WKT and JSON apart by content, takes each
//! number as the exact decimal that it spells, and puts all files on one integer [`Grid`].
//!
//! ```
//! use meshwright_geometry::{Kind, Labels, ReadOptions, Schema, Source, read};
//!
//! let source = Source::new("towns.csv", "lat,lon\n0.5,2\n1.25,-3\n");
//! let schema = Schema { kind: Kind::Points, labels: Labels::Optional };
//! let input = read(&[(source, schema)], None, &ReadOptions::default())?;
//! assert_eq!(input.files[0].point(1), [-300, 125]);
//! assert_eq!(input.grid.exact(&125.into(), 1).to_string(), "1.25");
//! # Ok::<(), meshwright_geometry::InputError>(())
//! ```

mod decimal;
mod draft;
mod error;
mod formats;
mod grid;
mod input;
pub mod limits;
mod options;
mod parameter;
mod placing;
pub mod premise;
mod records;
mod schema;
mod source;
mod table;

pub use decimal::DecimalMark;
pub use error::InputError;
pub use grid::Grid;
pub use input::{Input, read, read_columns, read_columns_with, read_with};
pub use options::{ReadOptions, Reading};
pub use parameter::{Parameter, ParameterKind};
pub use records::{Records, Ring};
#[allow(deprecated)]
pub use schema::Shape;
pub use schema::{Kind, Labels, Schema};
pub use serde_json::Number;
pub use source::Source;
pub use table::{Table, Values};
