//! An exact integer in every PE.

use std::ops::{Add, BitAnd, BitOr, BitXor, Mul, Neg, Shl, Shr, Sub};

use meshwright_isa::Op as MachineOp;
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::{Bool, Int, Scalar, select, tracer::with};
use crate::Range;
use crate::ir::{Class, Op, Value, Wide};

macro_rules! int_from {
    ($($number:ty),*) => {$(
        impl From<$number> for Int {
            fn from(number: $number) -> Int {
                Int(with(|tracer| tracer.constant(Class::Pe, BigInt::from(number))))
            }
        }
    )*};
}
int_from!(i32, u32, i64, i128, usize, BigInt);

impl Int {
    pub(crate) fn compute(op: Wide, args: &[Int], range: Range) -> Int {
        let args: Vec<Value> = args.iter().map(|arg| arg.0).collect();
        Int(with(|tracer| tracer.compute(Op::Wide(op), Class::Pe, &args, range)))
    }

    /// The values that it can take.
    pub fn range(self) -> Range {
        with(|tracer| tracer.range(self.0).clone())
    }

    pub(crate) fn constant(self) -> Option<BigInt> {
        with(|tracer| tracer.range(self.0).constant().cloned())
    }

    pub(crate) fn class(self) -> Class {
        with(|tracer| tracer.program.names.class(self.0))
    }

    fn is_known_zero(self) -> bool {
        self.constant().is_some_and(|number| number.is_zero())
    }

    fn window(self, shift: i32, range: Range, wraps: bool) -> Int {
        Int::compute(Wide::Window { shift, wraps }, &[self], range)
    }

    /// The same number with a narrower range. The caller has proved that it holds in every PE.
    pub(crate) fn narrowed(self, range: Range) -> Int {
        let own = self.range();
        let (least, greatest) = (range.least().max(own.least()), range.greatest().min(own.greatest()));
        if range.contains(&own) {
            self
        } else {
            self.window(0, Range::new(least.clone(), greatest.clone()), false)
        }
    }

    /// The `count` bits from bit `first` up, as a number that is not negative.
    pub fn bits(self, first: u32, count: u32) -> Int {
        self.field(first as i32, Range::unsigned(count)).widened(Range::unsigned(count))
    }

    pub(crate) fn widened(self, range: Range) -> Int {
        if range == self.range() { self } else { self.window(0, range, false) }
    }

    /// The same number as a value of its own, of which nothing else is known.
    pub(crate) fn unknown(self) -> Int {
        self.window(0, self.range(), false)
    }

    /// The bits from `shift` up that `envelope` holds, with as narrow a range as is known.
    pub(crate) fn field(self, shift: i32, envelope: Range) -> Int {
        let whole = self.range().shifted_down(shift);
        if envelope.contains(&whole) {
            return self >> shift as u32;
        }
        match whole.constant() {
            Some(number) => {
                let (least, greatest) = (envelope.least(), envelope.greatest());
                Int::from(((number - least) & (greatest - least)) + least)
            }
            None => self.window(shift, envelope, true),
        }
    }

    /// Whether bit `position` is set.
    pub fn bit(self, position: impl Into<Scalar>) -> Bool {
        self.overlaps(Scalar::from(1) << position)
    }

    /// Whether it shares a set bit with `mask`.
    pub fn overlaps(self, mask: impl Into<Int>) -> Bool {
        let mask = mask.into();
        match (self.constant(), mask.constant()) {
            (Some(one), Some(other)) => Bool::from(!(one & other).is_zero()),
            _ if self.is_known_zero() || mask.is_known_zero() => Bool::from(false),
            _ => Bool::compute(Wide::Overlaps, &[self, mask]),
        }
    }

    /// Whether it is less than `other`.
    pub fn lt(self, other: impl Into<Int>) -> Bool {
        let other = other.into();
        let (mine, theirs) = (self.range(), other.range());
        if mine.greatest() < theirs.least() {
            Bool::from(true)
        } else if mine.least() >= theirs.greatest() {
            Bool::from(false)
        } else if let Some(number) = mine.constant() {
            // An instruction takes a constant on the right only.
            !other.lt(number + 1)
        } else {
            Bool::compute(Wide::Less, &[self, other])
        }
    }

    /// Whether it is greater than `other`.
    pub fn gt(self, other: impl Into<Int>) -> Bool {
        other.into().lt(self)
    }

    /// Whether it is at most `other`.
    pub fn le(self, other: impl Into<Int>) -> Bool {
        !self.gt(other)
    }

    /// Whether it is at least `other`.
    pub fn ge(self, other: impl Into<Int>) -> Bool {
        !self.lt(other)
    }

    /// Whether it differs from `other`.
    pub fn ne(self, other: impl Into<Int>) -> Bool {
        let other = other.into();
        let (mine, theirs) = (self.range(), other.range());
        if mine.greatest() < theirs.least() || theirs.greatest() < mine.least() {
            Bool::from(true)
        } else if self.0 == other.0 || mine.constant().is_some() && mine == theirs {
            Bool::from(false)
        } else {
            Bool::compute(Wide::Differs, &[self, other])
        }
    }

    /// Whether it equals `other`.
    pub fn eq(self, other: impl Into<Int>) -> Bool {
        !self.ne(other)
    }

    /// The lesser of the two.
    pub fn min(self, other: impl Into<Int>) -> Int {
        let other = other.into();
        select(self.lt(other), &self, &other).narrowed(ends_by(self, other, Ord::min))
    }

    /// The greater of the two.
    pub fn max(self, other: impl Into<Int>) -> Int {
        let other = other.into();
        select(self.lt(other), &other, &self).narrowed(ends_by(self, other, Ord::max))
    }

    /// Its magnitude.
    pub fn abs(self) -> Int {
        self.negated_if(self.lt(0)).narrowed(self.range().magnitudes())
    }

    /// Its negative where `condition` holds, and itself elsewhere.
    pub fn negated_if(self, condition: Bool) -> Int {
        select(condition, &-self, &self)
    }

    /// Itself where `condition` holds, and 0 elsewhere.
    pub fn only_if(self, condition: Bool) -> Int {
        select(condition, &self, &Int::from(0))
    }

    /// -1, 0 or 1.
    pub fn signum(self) -> Int {
        Int::from(self.gt(0)) - self.lt(0)
    }

    /// Itself times itself, which is known not to be negative.
    pub fn square(self) -> Int {
        let magnitudes = self.range().magnitudes();
        Int::compute(Wide::Mul, &[self, self], magnitudes.times(&magnitudes))
    }

    fn bitwise(self, op: MachineOp, other: Int) -> Int {
        let (mine, theirs) = (self.range(), other.range());
        if let (Some(one), Some(other)) = (mine.constant(), theirs.constant()) {
            return Int::from(match op {
                MachineOp::And => one & other,
                MachineOp::Or => one | other,
                _ => one ^ other,
            });
        }
        if op != MachineOp::And && (self.is_known_zero() || other.is_known_zero()) {
            return if self.is_known_zero() { other } else { self };
        }
        let bound =
            [&mine, &theirs].into_iter().filter(|range| !range.is_signed()).map(Range::greatest).min();
        let range = match bound {
            Some(bound) if op == MachineOp::And => Range::new(0, bound.clone()),
            _ => mine.join(&theirs).envelope(),
        };
        Int::compute(Wide::Bitwise(op), &[self, other], range)
    }
}

fn ends_by(one: Int, other: Int, pick: fn(BigInt, BigInt) -> BigInt) -> Range {
    let (one, other) = (one.range(), other.range());
    let pick = |one: &BigInt, other: &BigInt| pick(one.clone(), other.clone());
    Range::new(pick(one.least(), other.least()), pick(one.greatest(), other.greatest()))
}

impl<T: Into<Int>> Add<T> for Int {
    type Output = Int;

    fn add(self, other: T) -> Int {
        match other.into() {
            other if other.is_known_zero() => self,
            other => Int::compute(Wide::Add, &[self, other], self.range().plus(&other.range())),
        }
    }
}

impl<T: Into<Int>> Sub<T> for Int {
    type Output = Int;

    fn sub(self, other: T) -> Int {
        match other.into() {
            other if other.is_known_zero() => self,
            other => Int::compute(Wide::Sub, &[self, other], self.range().minus(&other.range())),
        }
    }
}

impl<T: Into<Int>> Mul<T> for Int {
    type Output = Int;

    fn mul(self, other: T) -> Int {
        let other = other.into();
        let power = other
            .constant()
            .filter(|number| number.is_positive() && number.magnitude().count_ones().is_one());
        match power {
            Some(power) => self << (power.bits() as u32 - 1),
            None if self.0 == other.0 => self.square(),
            None => Int::compute(Wide::Mul, &[self, other], self.range().times(&other.range())),
        }
    }
}

impl Neg for Int {
    type Output = Int;

    fn neg(self) -> Int {
        Int::from(0) - self
    }
}

impl Shl<u32> for Int {
    type Output = Int;

    fn shl(self, count: u32) -> Int {
        let shift = -(count as i32);
        if count == 0 { self } else { self.window(shift, self.range().shifted_down(shift), false) }
    }
}

impl Shr<u32> for Int {
    type Output = Int;

    fn shr(self, count: u32) -> Int {
        let shift = count as i32;
        if count == 0 { self } else { self.window(shift, self.range().shifted_down(shift), false) }
    }
}

macro_rules! bitwise {
    ($($trait:ident $method:ident $op:ident),*) => {$(
        impl<T: Into<Int>> $trait<T> for Int {
            type Output = Int;

            fn $method(self, other: T) -> Int {
                self.bitwise(MachineOp::$op, other.into())
            }
        }
    )*};
}
bitwise!(BitAnd bitand And, BitOr bitor Or, BitXor bitxor Xor);
