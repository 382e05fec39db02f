//! A truth value in every PE.

use std::ops::{BitAnd, BitOr, BitXor, Not};

use num_traits::Zero;

use super::{Bool, Int};
use crate::{Range, ir::Wide};

impl Bool {
    /// From an integer that is 0 or 1.
    pub(crate) fn from_bit(bit: Int) -> Bool {
        Bool { bit: bit.field(0, Range::unsigned(1)), negated: false }
    }

    pub(crate) fn compute(op: Wide, args: &[Int]) -> Bool {
        Bool::from_bit(Int::compute(op, args, Range::unsigned(1)))
    }

    /// The same truth, as if it were not known.
    pub(crate) fn unknown(self) -> Bool {
        Bool::from_bit(Int::from(self).widened(Range::unsigned(1)))
    }

    pub(crate) fn constant(self) -> Option<bool> {
        self.bit.constant().map(|bit| bit.is_zero() == self.negated)
    }
}

impl From<bool> for Bool {
    fn from(truth: bool) -> Bool {
        Bool::from_bit(Int::from(i32::from(truth)))
    }
}

impl From<Bool> for Int {
    fn from(truth: Bool) -> Int {
        match truth.constant() {
            Some(known) => Int::from(i32::from(known)),
            None if truth.negated => Bool::compute(Wide::IsZero, &[truth.bit]).bit,
            None => truth.bit,
        }
    }
}

impl Not for Bool {
    type Output = Bool;

    fn not(self) -> Bool {
        Bool { negated: !self.negated, ..self }
    }
}

impl BitAnd for Bool {
    type Output = Bool;

    fn bitand(self, other: Bool) -> Bool {
        match (self.constant(), other.constant(), self.negated, other.negated) {
            (Some(false), ..) | (_, Some(true), ..) => self,
            (Some(true), ..) | (_, Some(false), ..) => other,
            (.., false, false) => self.bit.overlaps(other.bit),
            (.., true, false) => self.bit.lt(other.bit),
            (.., false, true) => other.bit.lt(self.bit),
            (.., true, true) => !Bool::from_bit(self.bit | other.bit),
        }
    }
}

impl BitOr for Bool {
    type Output = Bool;

    fn bitor(self, other: Bool) -> Bool {
        !(!self & !other)
    }
}

impl BitXor for Bool {
    type Output = Bool;

    fn bitxor(self, other: Bool) -> Bool {
        let (plain, flip) = match (self.constant(), other.constant()) {
            (Some(flip), _) => (other, flip),
            (_, Some(flip)) => (self, flip),
            _ => (self.bit.ne(other.bit), self.negated != other.negated),
        };
        if flip { !plain } else { plain }
    }
}
