//! What the readers take at most. Input past a limit is refused at once.

/// Bytes in a file.
pub const FILE_BYTES: usize = 1 << 30;
/// Records in a file.
pub const RECORDS: usize = 1 << 24;
/// Cells in a row of a table.
pub const COLUMNS: usize = 1 << 16;
/// Depth of geometry collections within one another.
pub const NESTING: usize = 32;
/// Digits in a number.
pub const DIGITS: usize = 200;
/// Size of the exponent written after a number's `e`.
pub const EXPONENT: u32 = 400;
/// Bits of an integer on the grid, sign included. The difference of two always fits an `i128`.
pub const GRID_BITS: u32 = 127;
