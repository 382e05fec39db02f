//! A lane of 8, 16 or 32 bits, with the arithmetic that differs by width.

use std::ops::{BitAnd, BitOr, BitXor};

pub(super) trait Word:
    Copy
    + Ord
    + Send
    + Sync
    + From<u8>
    + Into<u32>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + 'static
{
    const ZERO: Self;
    const ONES: Self;
    const BITS: u32;
    type Signed: Ord + Copy;
    /// A lane of about this width that has a bit for each row of a tile.
    type Bits: Word;

    /// The low bits of `value`.
    fn cut(value: u32) -> Self;
    fn signed(self) -> Self::Signed;
    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    fn times(self, other: Self) -> Self;
    /// The high word of the unsigned product.
    fn times_high(self, other: Self) -> Self;
    fn times_high_signed(self, other: Self) -> Self;
    /// Each shift takes its distance modulo the width.
    fn shift_right_signed(self, by: u32) -> Self;
    fn shift_left(self, by: u32) -> Self;
    fn shift_right(self, by: u32) -> Self;

    /// For each width apart, since only then is it one test of whole vectors.
    fn is_zero<const N: usize>(line: [Self; N]) -> bool;

    /// `self` if `condition` holds, else 0.
    #[inline(always)]
    fn when(self, condition: bool) -> Self {
        if condition { self } else { Self::ZERO }
    }

    #[inline(always)]
    fn is_negative(self) -> bool {
        self.signed() < Self::ZERO.signed()
    }
}

macro_rules! word {
    ($word:ty, $signed:ty, $double:ty, $signed_double:ty, $bits:ty) => {
        impl Word for $word {
            const ZERO: Self = 0;
            const ONES: Self = <$word>::MAX;
            const BITS: u32 = <$word>::BITS;
            type Signed = $signed;
            type Bits = $bits;

            #[inline(always)]
            fn cut(value: u32) -> Self {
                value as $word
            }
            #[inline(always)]
            fn is_zero<const N: usize>(line: [Self; N]) -> bool {
                line == [0; N]
            }
            #[inline(always)]
            fn signed(self) -> $signed {
                self.cast_signed()
            }
            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                self.wrapping_add(other)
            }
            #[inline(always)]
            fn minus(self, other: Self) -> Self {
                self.wrapping_sub(other)
            }
            #[inline(always)]
            fn times(self, other: Self) -> Self {
                self.wrapping_mul(other)
            }
            #[inline(always)]
            fn times_high(self, other: Self) -> Self {
                ((<$double>::from(self) * <$double>::from(other)) >> <$word>::BITS) as $word
            }
            #[inline(always)]
            fn times_high_signed(self, other: Self) -> Self {
                let product = <$signed_double>::from(self.signed()) * <$signed_double>::from(other.signed());
                (product >> <$word>::BITS) as $word
            }
            #[inline(always)]
            fn shift_left(self, by: u32) -> Self {
                self.wrapping_shl(by)
            }
            #[inline(always)]
            fn shift_right(self, by: u32) -> Self {
                self.wrapping_shr(by)
            }
            #[inline(always)]
            fn shift_right_signed(self, by: u32) -> Self {
                self.cast_signed().wrapping_shr(by).cast_unsigned()
            }
        }
    };
}

word!(u8, i8, u16, i16, u16);
word!(u16, i16, u32, i32, u16);
word!(u32, i32, u64, i64, u32);
