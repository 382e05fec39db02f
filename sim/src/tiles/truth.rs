//! One bit for each PE of a tile: a flag, a carry, or the result of a comparison.

use std::ops::{BitAnd, BitOr, BitXor, Not};

use meshwright_isa::Axis;

use super::vector::lanes;
use super::word::Word;

/// A lane for each column, with a bit for each row. So a comparison adds a row by one shift of a vector, and a selection
/// finds its condition in the sign bits.
#[derive(Clone, Copy)]
pub(super) struct Truth<W: Word, const N: usize>(pub [W::Bits; N]);

impl<W: Word, const N: usize> Truth<W, N> {
    pub const NONE: Self = Truth([W::Bits::ZERO; N]);
    pub const EVERY_ROW: u32 = (1 << N) - 1;

    /// True in the rows whose bits are set.
    #[inline(always)]
    pub fn in_rows(rows: u32) -> Self {
        Truth([W::Bits::cut(rows); N])
    }

    /// True in the columns where `holds` does.
    #[inline(always)]
    pub fn in_cols(holds: impl Fn(usize) -> bool) -> Self {
        Truth(lanes(|col| W::Bits::cut(Self::EVERY_ROW).when(holds(col))))
    }

    /// True at the places along `axis` where `holds` does.
    #[inline(always)]
    pub fn along(axis: Axis, holds: impl Fn(usize) -> bool) -> Self {
        match axis {
            Axis::Row => Self::in_cols(holds),
            Axis::Col => Self::in_rows((0..N).fold(0, |rows, row| rows | u32::from(holds(row)) << row)),
        }
    }

    /// A bit for each row in which it holds anywhere.
    #[inline(always)]
    pub fn rows(self) -> u32 {
        let mut rows = W::Bits::ZERO;
        for col in 0..N {
            rows = rows | self.0[col];
        }
        rows.into()
    }

    #[inline(always)]
    pub fn is_none(self) -> bool {
        W::Bits::is_zero(self.0)
    }

    #[inline(always)]
    pub fn is_same_in_every_row(self) -> bool {
        (self ^ Self::in_cols(|col| self.holds(0, col))).is_none()
    }

    #[inline(always)]
    pub fn holds(&self, row: usize, col: usize) -> bool {
        self.0[col] & W::Bits::cut(1 << row) != W::Bits::ZERO
    }

    /// The words of a row where it holds, and 0 elsewhere.
    #[inline(always)]
    pub fn keep(&self, row: usize, words: [W; N]) -> [W; N] {
        lanes(|col| words[col].when(self.holds(row, col)))
    }
}

macro_rules! lane_by_lane {
    ($($operator:ident $method:ident),*) => {$(
        impl<W: Word, const N: usize> $operator for Truth<W, N> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Truth(lanes(|col| self.0[col].$method(other.0[col])))
            }
        }
    )*};
}

lane_by_lane!(BitAnd bitand, BitOr bitor, BitXor bitxor);

impl<W: Word, const N: usize> Not for Truth<W, N> {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        self ^ Self::in_rows(Self::EVERY_ROW)
    }
}
