//! How a table lies in its text.

use super::columns::Columns;
use super::names::Cells;
use super::rows::Cursor;

pub(super) struct Layout<'a> {
    pub(super) delimiter: u8,
    /// Empty if the table has none.
    pub(super) header: Cells<'a>,
    /// The cells in a row.
    pub(super) width: usize,
    pub(super) columns: Columns,
    /// Whether the columns were found by name, not by position.
    pub(super) is_named: bool,
    /// The first line after the header.
    pub(super) body: Cursor<'a>,
    /// The line that shows all this.
    pub(super) line: u32,
}
