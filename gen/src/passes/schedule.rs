//! Schedules. An instruction that reads what the one just before it wrote stalls for a cycle, so a later
//! one that depends on neither is moved up between them.

use meshwright_isa::{FieldA, FieldD, Instruction, Op as MachineOp, Operand, ScalarReg, Unit};

use super::{Code, Line};

/// How far ahead to look for an instruction to move up.
const WINDOW: usize = 24;

/// An instruction, and whether the carry and the flag that it writes are ever read.
#[derive(Clone, Copy)]
struct Slot {
    code: Code,
    carry_is_read: bool,
    flag_is_read: bool,
}

fn movable(line: &Line) -> Option<Code> {
    let Line::Code(code) = *line else { return None };
    let op = code.instruction.op;
    (op.spec().unit != Unit::Control
        && !matches!(op, MachineOp::Mask | MachineOp::Unmask | MachineOp::Switch | MachineOp::Aim))
    .then_some(code)
}

pub fn run(lines: &mut [Line]) {
    let together =
        |one: &Line, next: &Line| movable(one).zip(movable(next)).is_some_and(|(a, b)| a.phase == b.phase);
    for stretch in lines.chunk_by_mut(together).filter(|stretch| stretch.len() > 2) {
        let mut slots = with_readers(stretch);
        for at in 1..slots.len() {
            let stalls = |k: usize| stalls(&slots[at - 1].code.instruction, &slots[k].code.instruction);
            let can_move = |k: usize| !slots[at..k].iter().any(|earlier| must_precede(earlier, &slots[k]));
            if let Some(k) = (at..slots.len().min(at + WINDOW)).find(|&k| !stalls(k) && can_move(k)) {
                slots[at..=k].rotate_right(1);
            }
        }
        stretch.iter_mut().zip(slots).for_each(|(line, slot)| *line = Line::Code(slot.code));
    }
}

fn with_readers(stretch: &[Line]) -> Vec<Slot> {
    let (mut carry_is_read, mut flag_is_read) = (true, true);
    let mut slots: Vec<Slot> = (stretch.iter().rev().filter_map(movable))
        .map(|code| {
            let (slot, effects) =
                (Slot { code, carry_is_read, flag_is_read }, code.instruction.op.spec().effects);
            carry_is_read = effects.reads_carry || carry_is_read && !effects.writes_carry;
            flag_is_read = effects.reads_flag || flag_is_read && !effects.writes_flag;
            slot
        })
        .collect();
    slots.reverse();
    slots
}

fn stalls(before: &Instruction, after: &Instruction) -> bool {
    before.destination().is_some_and(|written| after.sources().any(|read| read == written))
}

fn written(instruction: &Instruction) -> Option<Operand> {
    match instruction.op.spec().d {
        FieldD::ScalarOut => Some(Operand::Scalar(ScalarReg(instruction.d))),
        _ => instruction.destination().map(Operand::Reg),
    }
}

fn touches(instruction: &Instruction, register: Operand) -> bool {
    let reads_a = match (instruction.op.spec().a, register) {
        (FieldA::Reg, Operand::Reg(reg)) => reg.0 == instruction.a,
        (FieldA::Scalar, Operand::Scalar(scalar)) => scalar.0 == instruction.a,
        _ => false,
    };
    reads_a || instruction.b == register || written(instruction) == Some(register)
}

fn must_precede(earlier: &Slot, later: &Slot) -> bool {
    let (first, second) = (&earlier.code.instruction, &later.code.instruction);
    let (a, b) = (first.op.spec().effects, second.op.spec().effects);
    written(first).is_some_and(|register| touches(second, register))
        || written(second).is_some_and(|register| touches(first, register))
        || a.writes_carry && b.reads_carry
        || b.writes_carry && (a.reads_carry || a.writes_carry && later.carry_is_read)
        || a.writes_flag && b.reads_flag
        || b.writes_flag && (a.reads_flag || a.writes_flag && later.flag_is_read)
}
