//! Several PEs for each record. The records are loaded into the first part of the mesh, and each further part
//! gets a copy of them.

use meshwright_gen::movements::{concentrate, copy_across, distribute};
use meshwright_gen::{Int, Maybe, Record, dimensions, exchange, index, side};

/// The level of one of `count` equal parts of the mesh.
pub fn part_level(count: usize) -> u32 {
    dimensions() - count.ilog2()
}

/// The id of the record whose copy the PE holds.
pub fn copied_id(count: usize) -> Int {
    index().bits(0, part_level(count))
}

/// The number of the PE's part, and the record at its place in the first part.
pub fn copies<R: Record>(count: usize, record: &R) -> (Int, R) {
    (index() >> part_level(count), copy_across(part_level(count), dimensions(), record))
}

/// Gives the record of PE r, in the lower half of the mesh, to PEs 2r and 2r + 1.
pub fn side_by_side<R: Record>(record: &R) -> R {
    let own = Maybe::new(!side(dimensions().saturating_sub(1)), record.clone());
    copy_across(0, 1, &distribute(dimensions(), &own, index() << 1).value)
}

/// The way back from [`side_by_side`]: PE r gets the records of PEs 2r and 2r + 1.
pub fn both_sides<R: Record>(record: &R) -> [R; 2] {
    let both = Maybe::new(!side(0), [record.clone(), exchange(0, record)]);
    concentrate(dimensions(), &both, index() >> 1).value
}

/// The sum of `value` over the copies of a record.
pub fn sum_of_copies(count: usize, value: Int) -> Int {
    (part_level(count)..dimensions()).fold(value, |sum, dimension| sum + exchange(dimension, &sum))
}
