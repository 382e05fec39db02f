//! A number in the sequencer, the same for every PE.

use std::ops::{Add, BitAnd, Not, Shl, Shr, Sub};

use meshwright_isa::Op as MachineOp;
use num_traits::ToPrimitive;

use super::{Int, Scalar, tracer::with};
use crate::Range;
use crate::ir::{Class, Op, Value};

/// A comparison of two [`Scalar`]s, for [`if_uniform`](super::if_uniform) and [`choose`](super::choose).
#[derive(Clone, Copy, Debug)]
pub struct Test {
    /// The branch that is taken when it holds.
    pub(crate) branch: MachineOp,
    pub(crate) operands: [Scalar; 2],
}

impl From<u32> for Scalar {
    fn from(number: u32) -> Scalar {
        Scalar::new(number.into(), number.into(), None)
    }
}

impl From<i32> for Scalar {
    fn from(number: i32) -> Scalar {
        Scalar::new(number.into(), number.into(), None)
    }
}

impl From<Scalar> for Int {
    fn from(scalar: Scalar) -> Int {
        Int(scalar.0)
    }
}

impl Scalar {
    /// A scalar between two ends, as the result of an operation if one is given.
    pub(crate) fn new(least: i64, greatest: i64, from: Option<(Op, &[Value])>) -> Scalar {
        Scalar(with(|tracer| {
            let mut range = Range::new(least, greatest);
            if !Range::signed(32).contains(&range) {
                tracer.misuse(
                    &format!("a scalar can be {range}, which is past 32 bits"),
                    "compute it as an `Int`",
                );
                range = Range::unsigned(1);
            }
            match from {
                Some((op, args)) => tracer.compute(op, Class::Scalar, args, range),
                None => tracer.value(Class::Scalar, range),
            }
        }))
    }

    /// The least and the greatest value that it can take.
    pub fn bounds(self) -> (i64, i64) {
        let range = Int::from(self).range();
        let end = |end: &num_bigint::BigInt| end.to_i64().expect("a scalar fits 32 bits");
        (end(range.least()), end(range.greatest()))
    }

    fn apply(self, op: MachineOp, other: Scalar, least: i64, greatest: i64) -> Scalar {
        Scalar::new(least, greatest, Some((Op::Word(op), &[self.0, other.0])))
    }

    fn test(self, branch: MachineOp, other: impl Into<Scalar>) -> Test {
        Test { branch, operands: [self, other.into()] }
    }

    /// Whether it is less than `other`.
    pub fn lt(self, other: impl Into<Scalar>) -> Test {
        self.test(MachineOp::Blt, other)
    }

    /// Whether it equals `other`.
    pub fn eq(self, other: impl Into<Scalar>) -> Test {
        self.test(MachineOp::Beq, other)
    }

    /// A number whose lowest `self` bits are set.
    pub fn low_bits(self) -> Scalar {
        (Scalar::from(1) << self) - 1
    }

    /// The bits of both, which are not negative.
    pub(crate) fn or(self, other: Scalar) -> Scalar {
        let greatest = self.bounds_up_to(GREATEST).1 | other.bounds_up_to(GREATEST).1;
        self.apply(MachineOp::Sor, other, 0, (greatest as u64 + 1).next_power_of_two() as i64 - 1)
    }

    /// Its bounds, for an operation that takes only 0 to `most`.
    fn bounds_up_to(self, most: i64) -> (i64, i64) {
        let (least, greatest) = self.bounds();
        if least < 0 || greatest > most {
            let message = format!("a scalar's `&` or shift is given {least}..={greatest}");
            with(|tracer| tracer.misuse(&message, &format!("keep it from 0 to {most}")));
        }
        (least.clamp(0, most), greatest.clamp(0, most))
    }
}

const GREATEST: i64 = i32::MAX as i64;

impl Test {
    pub(crate) fn constant(self) -> Option<bool> {
        let [(least, greatest), (other_least, other_greatest)] = self.operands.map(Scalar::bounds);
        let (always, never) = match self.branch {
            MachineOp::Blt | MachineOp::Bge => (greatest < other_least, least >= other_greatest),
            _ => (
                least == other_greatest && greatest == other_least,
                greatest < other_least || other_greatest < least,
            ),
        };
        (always || never).then_some(always == matches!(self.branch, MachineOp::Blt | MachineOp::Beq))
    }
}

impl Not for Test {
    type Output = Test;

    fn not(self) -> Test {
        let branch = match self.branch {
            MachineOp::Blt => MachineOp::Bge,
            MachineOp::Bge => MachineOp::Blt,
            MachineOp::Beq => MachineOp::Bne,
            _ => MachineOp::Beq,
        };
        Test { branch, ..self }
    }
}

macro_rules! scalar_operator {
    ($trait:ident $method:ident $op:ident, |$one:ident, $other:ident| $bounds:expr) => {
        impl<T: Into<Scalar>> $trait<T> for Scalar {
            type Output = Scalar;

            fn $method(self, other: T) -> Scalar {
                let ($one, $other) = (self, other.into());
                let (least, greatest) = $bounds;
                $one.apply(MachineOp::$op, $other, least, greatest)
            }
        }
    };
}

fn ends(one: (i64, i64), other: (i64, i64), op: fn(i64, i64) -> i64) -> (i64, i64) {
    let corners = [op(one.0, other.0), op(one.0, other.1), op(one.1, other.0), op(one.1, other.1)];
    (corners.into_iter().fold(i64::MAX, i64::min), corners.into_iter().fold(i64::MIN, i64::max))
}

scalar_operator!(Add add Sadd, |a, b| ends(a.bounds(), b.bounds(), i64::add));
scalar_operator!(Sub sub Ssub, |a, b| ends(a.bounds(), b.bounds(), i64::sub));
scalar_operator!(Shl shl Sshl, |a, b| ends(a.bounds_up_to(GREATEST), b.bounds_up_to(31), i64::shl));
scalar_operator!(Shr shr Sshr, |a, b| ends(a.bounds_up_to(GREATEST), b.bounds_up_to(31), i64::shr));
scalar_operator!(BitAnd bitand Sand, |a, b| masked(a.bounds_up_to(GREATEST), b.bounds_up_to(GREATEST)));

fn masked(one: (i64, i64), other: (i64, i64)) -> (i64, i64) {
    if one.0 == one.1 && other.0 == other.1 {
        (one.0 & other.0, one.0 & other.0)
    } else {
        (0, one.1.min(other.1))
    }
}
