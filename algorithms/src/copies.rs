//! Several PEs for each record. The records are loaded into the first part of the mesh, and each further part
//! gets a copy of them.

use meshwright_gen::{Int, Record, Var, count_up, dimensions, exchange, index, select, side};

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
    let held = Var::new(record.clone());
    count_up(part_level(count), dimensions(), |dimension| {
        held.update(|own| select(side(dimension), &exchange(dimension, &own), &own));
    });
    (index() >> part_level(count), held.get())
}

/// The sum of `value` over the copies of a record.
pub fn sum_of_copies(count: usize, value: Int) -> Int {
    (part_level(count)..dimensions()).fold(value, |sum, dimension| sum + exchange(dimension, &sum))
}
