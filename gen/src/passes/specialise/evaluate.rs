//! What an instruction gives on numbers that are known.

use meshwright_isa::Op as MachineOp;

/// The result of a PE instruction on words of `bits` bits, if it takes two and nothing else.
pub fn word(op: MachineOp, a: u32, b: u32, bits: u32) -> Option<u32> {
    use MachineOp::*;
    let signed = |word: u32| i64::from((word << (32 - bits)) as i32 >> (32 - bits));
    let whole = match op {
        Add => a.wrapping_add(b),
        Sub => a.wrapping_sub(b),
        And => a & b,
        Or => a | b,
        Xor => a ^ b,
        Mul => a.wrapping_mul(b),
        Mulhu => ((u64::from(a) * u64::from(b)) >> bits) as u32,
        Mulhs => ((signed(a) * signed(b)) >> bits) as u32,
        Mulhsu => ((signed(a) * i64::from(b)) >> bits) as u32,
        Shl => a << (b % bits),
        Shr => a >> (b % bits),
        Sar => (signed(a) >> (b % bits)) as u32,
        Lt => (signed(a) < signed(b)).into(),
        Ge => (signed(a) >= signed(b)).into(),
        Ltu => (a < b).into(),
        Geu => (a >= b).into(),
        Eq => (a == b).into(),
        Ne => (a != b).into(),
        Test => (a & b != 0).into(),
        _ => return None,
    };
    Some(whole & u32::MAX >> (32 - bits))
}

/// The result of one of the sequencer's instructions; of a branch, whether it is taken.
pub fn scalar(op: MachineOp, a: u32, b: u32) -> u32 {
    use MachineOp::*;
    match op {
        Sadd => a.wrapping_add(b),
        Ssub => a.wrapping_sub(b),
        Sand => a & b,
        Sor => a | b,
        Sxor => a ^ b,
        Sshl => a << (b % 32),
        Sshr => a >> (b % 32),
        Beq => (a == b).into(),
        Bne => (a != b).into(),
        Blt => ((a as i32) < b as i32).into(),
        Bge => (a as i32 >= b as i32).into(),
        _ => unreachable!("{op:?} takes no two scalars"),
    }
}
