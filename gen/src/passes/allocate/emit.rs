//! Writes a function's instructions with their registers, and the moves that its calls need.

use meshwright_isa::{FieldA, FieldB, FieldD, Instruction, Op as MachineOp, Operand, Reg, ScalarReg, Unit};
use rustc_hash::FxHashMap;

use super::Callee;
use crate::ir::{Arg, Class, Inst, Label, Names, Op, PhaseId, Value};
use crate::passes::{Code, Line};

struct Emitter<'a> {
    names: &'a Names,
    registers: &'a FxHashMap<Value, u32>,
    lines: Vec<Line>,
    phase: PhaseId,
}

fn register(class: Class, number: u32) -> Operand {
    if class == Class::Pe {
        Operand::Reg(Reg(number as u16))
    } else {
        Operand::Scalar(ScalarReg(number as u16))
    }
}

fn number(operand: Operand) -> u16 {
    match operand {
        Operand::Reg(Reg(number)) | Operand::Scalar(ScalarReg(number)) => number,
        Operand::Imm(number) => number as u16,
    }
}

/// The registers in which values of these classes are passed.
fn passed_in(classes: impl IntoIterator<Item = Class>) -> impl Iterator<Item = Operand> {
    let mut counts = [0, 0];
    classes.into_iter().map(move |class| {
        counts[class as usize] += 1;
        register(class, counts[class as usize] - 1)
    })
}

pub(super) fn function(
    code: &[Inst],
    start: Label,
    is_kernel: bool,
    names: &Names,
    registers: &FxHashMap<Value, u32>,
    callees: &[Callee],
) -> Vec<Line> {
    let mut out = Emitter { names, registers, lines: vec![Line::Label(start)], phase: code[0].phase };
    for inst in code {
        out.phase = inst.phase;
        let results: Vec<Operand> =
            inst.results.iter().map(|&result| out.operand(Arg::Value(result))).collect();
        let args: Vec<Operand> = inst.args.iter().map(|&arg| out.operand(arg)).collect();
        let arriving =
            || results.iter().copied().zip(passed_in(inst.results.iter().map(|&r| names.class(r))));
        match inst.op {
            Op::Word(op) => out.push(op, &[results, args].concat(), None, true),
            Op::Unbanked(op) => out.push(op, &[results, args].concat(), None, false),
            Op::Branch(op, to) => out.push(op, &args, Some(to), false),
            Op::Copy => out.move_all([(results[0], args[0])]),
            Op::Label(label) => out.lines.push(Line::Label(label)),
            Op::Fence => out.lines.push(Line::Fence),
            Op::Entry => out.move_all(arriving()),
            Op::Call(callee) => {
                let callee = &callees[callee.0 as usize];
                let places = passed_in([Class::Scalar].into_iter().chain(callee.parameters.iter().copied()));
                out.move_all(places.skip(1).zip(args));
                out.push(MachineOp::Call, &[register(Class::Scalar, 0)], Some(callee.start), false);
                out.move_all(arriving());
            }
            Op::Return => {
                let (address, results) = args.split_at(usize::from(!is_kernel));
                out.move_all(passed_in(results.iter().map(|_| Class::Pe)).zip(results.iter().copied()));
                out.push(if is_kernel { MachineOp::Halt } else { MachineOp::Ret }, address, None, false);
            }
            other => unreachable!("{other:?} is gone before allocation"),
        }
    }
    out.lines
}

impl Emitter<'_> {
    fn operand(&self, arg: Arg) -> Operand {
        match arg {
            Arg::Value(value) => register(self.names.class(value), self.registers[&value]),
            Arg::Imm(number) => Operand::Imm(number),
        }
    }

    /// `operands` fill the fields that `op` has, in order.
    fn push(&mut self, op: MachineOp, operands: &[Operand], target: Option<Label>, banked: bool) {
        let (spec, mut operands) = (op.spec(), operands.iter().copied());
        let mut take = |wanted: bool| if wanted { operands.next() } else { None };
        let d = take(spec.d != FieldD::None).map_or(0, number);
        let a = take(spec.a != FieldA::None).map_or(0, number);
        let b = take(matches!(spec.b, FieldB::Any | FieldB::Uniform)).unwrap_or(Operand::Imm(0));
        let in_each_bank = banked && !matches!(spec.unit, Unit::Scalar | Unit::Control);
        let instruction = Instruction { op, d, a, b };
        self.lines.push(Line::Code(Code { instruction, target, phase: self.phase, in_each_bank }));
    }

    /// Moves each source to its destination, as if all at once. Rings of moves are turned by swaps.
    fn move_all(&mut self, moves: impl IntoIterator<Item = (Operand, Operand)>) {
        let mut moves: Vec<_> = moves.into_iter().collect();
        loop {
            moves.retain(|(to, from)| to != from);
            let Some(&(first_to, first_from)) = moves.first() else { return };
            let pick = |to: Operand, pe, scalar| if matches!(to, Operand::Reg(_)) { pe } else { scalar };
            let unread = |&(to, _): &(Operand, Operand)| moves.iter().all(|&(_, from)| from != to);
            if let Some(position) = moves.iter().position(unread) {
                let (to, from) = moves.remove(position);
                self.push(pick(to, MachineOp::Mov, MachineOp::Smov), &[to, from], None, true);
                continue;
            }
            let (one, other) = (first_to, first_from);
            for (to, with) in [(one, other), (other, one), (one, other)] {
                self.push(pick(to, MachineOp::Xor, MachineOp::Sxor), &[to, to, with], None, true);
            }
            for (_, from) in &mut moves {
                *from = [(one, other), (other, one)]
                    .iter()
                    .find(|(old, _)| old == from)
                    .map_or(*from, |&(_, new)| new);
            }
        }
    }
}
