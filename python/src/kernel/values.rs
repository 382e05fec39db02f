//! Operations within a PE, and in the sequencer.

use meshwright::compiler::{Int, Scalar, equal, less, select};

use super::call::{Call, Object};

pub fn apply<'py>(operation: &str, c: &Call<'py>) -> Option<Object<'py>> {
    let int = |result: Int| c.give(result);
    let scalar = |result: Scalar| c.give(result);
    Some(match operation {
        "int" => int(c.int()),
        "add" => int(c.int() + c.int()),
        "sub" => int(c.int() - c.int()),
        "mul" => int(c.int() * c.int()),
        "and" => int(c.int() & c.int()),
        "or" => int(c.int() | c.int()),
        "xor" => int(c.int() ^ c.int()),
        "shl" => int(c.int() << c.plain::<u32>()),
        "shr" => int(c.int() >> c.plain::<u32>()),
        "min" => int(c.int().min(c.int())),
        "max" => int(c.int().max(c.int())),
        "abs" => int(c.int().abs()),
        "signum" => int(c.int().signum()),
        "sqrt" => int(c.int().sqrt()),
        "div_rem" => c.give(c.int().div_rem(c.int())),
        "bits" => int(c.int().bits(c.plain(), c.plain())),
        "within" => int(c.int().within_if(c.truth(), &c.range())),

        "lt" => c.give(c.int().lt(c.int())),
        "ne" => c.give(c.int().ne(c.int())),
        "bit" => c.give(c.int().bit(c.scalar())),
        "overlaps" => c.give(c.int().overlaps(c.int())),
        "bool" => c.give(c.truth()),
        "bool.not" => c.give(!c.truth()),
        "bool.and" => c.give(c.truth() & c.truth()),
        "bool.or" => c.give(c.truth() | c.truth()),
        "bool.xor" => c.give(c.truth() ^ c.truth()),

        "scalar" => scalar(c.scalar()),
        "scalar.add" => scalar(c.scalar() + c.scalar()),
        "scalar.sub" => scalar(c.scalar() - c.scalar()),
        "scalar.and" => scalar(c.scalar() & c.scalar()),
        "scalar.shl" => scalar(c.scalar() << c.scalar()),
        "scalar.shr" => scalar(c.scalar() >> c.scalar()),
        "scalar.min" => scalar(c.scalar().min(c.scalar())),
        "scalar.between" => scalar(c.scalar().between(c.plain(), c.plain())),

        "select" => c.give(select(c.truth(), &c.record(), &c.record())),
        "equal" => c.give(equal(&c.record(), &c.record())),
        "less" => c.give(less(&c.record(), &c.record())),
        _ => return None,
    })
}
