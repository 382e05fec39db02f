//! The four ways of numbering a mesh (Miller and Stout 1989, II-A), and sorting into each.

use super::sort;
use crate::{Bool, Int, Record, col, dimensions, grid, index, row, select};

/// A numbering of the PEs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// Row by row, each from the left.
    RowMajor,
    /// With the bits of row and column interleaved: the [`index`] that the other movements go by.
    Shuffled,
    /// Row by row, every other from the right, so that PEs with consecutive numbers are neighbours.
    Snake,
    /// Along Hilbert's curve: consecutive PEs are neighbours, and each aligned run of 4^k is a square. A mesh
    /// that is not square is a line of squares.
    Proximity,
}

impl Order {
    /// The PE's number in this order.
    pub fn number(self) -> Int {
        let (_, cols) = grid();
        match self {
            Order::RowMajor => row() * cols + col(),
            Order::Shuffled => index(),
            Order::Snake => row() * cols + select(row().bit(0), &(Int::from(cols - 1) - col()), &col()),
            Order::Proximity => hilbert_number(),
        }
    }
}

fn hilbert_number() -> Int {
    let (rows, cols) = grid();
    // The curve crosses a square from one end of its `along` side to the other.
    let (along, across) = if cols >= rows { (col(), row()) } else { (row(), col()) };
    let levels = rows.min(cols).ilog2();
    let (mut number, mut swapped, mut flipped) = (along >> levels, Bool::from(false), Bool::from(false));
    for level in (0..levels).rev() {
        let bits = (along.bit(level) ^ flipped, across.bit(level) ^ flipped);
        let (far, deep) = select(swapped, &(bits.1, bits.0), &bits);
        number = number << 2 | Int::from(far) << 1 | (far ^ deep);
        swapped = swapped ^ !deep;
        flipped = flipped ^ (far & !deep);
    }
    number
}

/// Sorts the records of the whole mesh as [`sort`] does, but puts the k-th in the PE numbered k in `order`.
pub fn sort_into<R: Record>(order: Order, record: &R) -> R {
    let sorted = sort(dimensions(), record);
    if order == Order::Shuffled {
        return sorted;
    }
    let (_, destination) = sort(dimensions(), &(order.number(), index()));
    sort(dimensions(), &(destination, sorted)).1
}
