//! The values that an integer can take.

use std::fmt;

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

/// All the integers from a least to a greatest.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Range {
    least: BigInt,
    greatest: BigInt,
}

impl Range {
    /// The integers between two ends, both included.
    pub fn new(one: impl Into<BigInt>, other: impl Into<BigInt>) -> Range {
        let (one, other) = (one.into(), other.into());
        if one <= other {
            Range { least: one, greatest: other }
        } else {
            Range { least: other, greatest: one }
        }
    }

    /// What `bits` bits hold in two's complement.
    pub fn signed(bits: u32) -> Range {
        let half = BigInt::one() << bits.saturating_sub(1);
        Range::new(-&half, half - 1)
    }

    /// What `bits` bits hold without a sign.
    pub fn unsigned(bits: u32) -> Range {
        Range::new(0, (BigInt::one() << bits) - 1)
    }

    pub(crate) fn only(value: BigInt) -> Range {
        Range { least: value.clone(), greatest: value }
    }

    /// The least value.
    pub fn least(&self) -> &BigInt {
        &self.least
    }

    /// The greatest value.
    pub fn greatest(&self) -> &BigInt {
        &self.greatest
    }

    /// Whether it reaches below 0.
    pub fn is_signed(&self) -> bool {
        self.least.is_negative()
    }

    /// The bits that its values need, with the sign if it is signed.
    pub fn bits(&self) -> u32 {
        let magnitude = |end: &BigInt| if end.is_negative() { (!end).bits() } else { end.bits() } as u32;
        magnitude(&self.least).max(magnitude(&self.greatest)) + u32::from(self.is_signed())
    }

    /// The smallest range that holds both.
    pub fn join(&self, other: &Range) -> Range {
        Range::new((&self.least).min(&other.least).clone(), (&self.greatest).max(&other.greatest).clone())
    }

    /// The range of a sum of up to `count` of its values.
    pub fn summed(&self, count: usize) -> Range {
        Range::new(&self.least * count, &self.greatest * count).with_zero()
    }

    pub(crate) fn with_zero(&self) -> Range {
        self.join(&Range::only(BigInt::zero()))
    }

    pub(crate) fn contains(&self, other: &Range) -> bool {
        self.least <= other.least && other.greatest <= self.greatest
    }

    pub(crate) fn constant(&self) -> Option<&BigInt> {
        (self.least == self.greatest).then_some(&self.least)
    }

    /// All that its bits can hold.
    pub(crate) fn envelope(&self) -> Range {
        if self.is_signed() { Range::signed(self.bits()) } else { Range::unsigned(self.bits()) }
    }

    pub(crate) fn words(&self, word_bits: u32) -> usize {
        self.bits().div_ceil(word_bits).max(1) as usize
    }

    pub(crate) fn plus(&self, other: &Range) -> Range {
        Range::new(&self.least + &other.least, &self.greatest + &other.greatest)
    }

    pub(crate) fn minus(&self, other: &Range) -> Range {
        Range::new(&self.least - &other.greatest, &self.greatest - &other.least)
    }

    pub(crate) fn times(&self, other: &Range) -> Range {
        let by = |end: &BigInt| Range::new(end * &other.least, end * &other.greatest);
        by(&self.least).join(&by(&self.greatest))
    }

    pub(crate) fn magnitudes(&self) -> Range {
        let ends = Range::new(self.least.abs(), self.greatest.abs());
        if self.is_signed() && self.greatest.is_positive() { ends.with_zero() } else { ends }
    }

    /// Divided by `2^shift` and rounded down.
    pub(crate) fn shifted_down(&self, shift: i32) -> Range {
        let move_end = |end: &BigInt| if shift < 0 { end << -shift } else { end >> shift };
        Range::new(move_end(&self.least), move_end(&self.greatest))
    }
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}..={}", self.least, self.greatest)
    }
}
