//! The grid of PEs and its shuffled row-major index.

/// The two ways along the grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Axis {
    /// Along a row: the column changes.
    Row,
    /// Along a column: the row changes.
    Col,
}

/// A grid of PEs.
///
/// A PE's index interleaves the bits of its column and row, column first; when one runs out, the rest come
/// from the other. So each aligned run of 2^k indices is a rectangle, and on a square mesh a square or half
/// of one. Where a side is no power of two, some indices have no PE.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    rows: u32,
    cols: u32,
}

fn bits_to_count(count: u32) -> u32 {
    count.next_power_of_two().trailing_zeros()
}

impl Shape {
    /// A grid of `rows` by `cols`.
    pub fn new(rows: u32, cols: u32) -> Shape {
        Shape { rows, cols }
    }

    /// Whether both sides are powers of two, so that every index has a PE.
    pub fn is_full(self) -> bool {
        self.rows.is_power_of_two() && self.cols.is_power_of_two()
    }

    /// How many bits an index has.
    pub fn dimensions(self) -> u32 {
        bits_to_count(self.rows) + bits_to_count(self.cols)
    }

    /// The axis that bit `dimension` of the index moves along, and the bit of the column or row that it is.
    /// PEs that differ in it are `1 << bit` hops apart.
    pub fn dimension(self, dimension: u32) -> Option<(Axis, u32)> {
        let (row_bits, col_bits) = (bits_to_count(self.rows), bits_to_count(self.cols));
        let shared = row_bits.min(col_bits);
        if dimension < 2 * shared {
            Some((if dimension.is_multiple_of(2) { Axis::Row } else { Axis::Col }, dimension / 2))
        } else if dimension < row_bits + col_bits {
            Some((if col_bits > row_bits { Axis::Row } else { Axis::Col }, dimension - shared))
        } else {
            None
        }
    }

    fn all_dimensions(self) -> impl Iterator<Item = (u32, Axis, u32)> {
        (0..).map_while(move |dimension| self.dimension(dimension).map(|(axis, bit)| (dimension, axis, bit)))
    }

    /// The index of a PE. It is `index(row, 0) | index(0, col)`, which makes tables cheap.
    pub fn index(self, row: u32, col: u32) -> u32 {
        self.all_dimensions()
            .map(|(dimension, axis, bit)| (if axis == Axis::Row { col } else { row } >> bit & 1) << dimension)
            .sum()
    }

    /// The row and column that have this index.
    pub fn position(self, index: u32) -> (u32, u32) {
        self.all_dimensions().fold((0, 0), |(row, col), (dimension, axis, bit)| {
            let part = (index >> dimension & 1) << bit;
            if axis == Axis::Row { (row, col | part) } else { (row | part, col) }
        })
    }

    /// The index of every PE, in row-major order.
    pub fn indices(self) -> impl Iterator<Item = u32> {
        let along_row: Vec<u32> = (0..self.cols).map(|col| self.index(0, col)).collect();
        (0..self.rows).flat_map(move |row| {
            let start = self.index(row, 0);
            along_row.clone().into_iter().map(move |offset| start | offset)
        })
    }
}
