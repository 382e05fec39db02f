//! A lane of 8, 16 or 32 bits, with the arithmetic that differs by width.

use std::ops::{BitAnd, BitOr, BitXor, Shl, Shr};

pub(super) trait Word:
    Copy
    + Ord
    + Send
    + Sync
    + From<bool>
    + Into<u32>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
    + 'static
{
    const ZERO: Self;
    const ONES: Self;
    type Signed: Ord + Copy;

    /// The low bits of `value`.
    fn cut(value: u32) -> Self;
    fn signed(self) -> Self::Signed;
    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    fn times(self, other: Self) -> Self;
    /// The high word of the unsigned product.
    fn times_high(self, other: Self) -> Self;
    fn shift_right_signed(self, by: u32) -> Self;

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
    ($word:ty, $signed:ty, $double:ty) => {
        impl Word for $word {
            const ZERO: Self = 0;
            const ONES: Self = <$word>::MAX;
            type Signed = $signed;

            #[inline(always)]
            fn cut(value: u32) -> Self {
                value as $word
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
            fn shift_right_signed(self, by: u32) -> Self {
                (self.cast_signed() >> by).cast_unsigned()
            }
        }
    };
}

word!(u8, i8, u16);
word!(u16, i16, u32);
word!(u32, i32, u64);
