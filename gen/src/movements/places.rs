//! Places within a block.

use crate::{Int, Scalar, index};

/// The PE's place in its block, from 0.
pub fn offset(level: impl Into<Scalar>) -> Int {
    index() & level.into().low_bits()
}

/// The index of the PE at `place` in this PE's block.
pub(super) fn index_at(level: Scalar, place: Int) -> Int {
    index() ^ ((place ^ index()) & level.low_bits())
}
