//! Writes a function's instructions with their registers, and the moves that its calls need.

use meshwright_isa::{FieldA, FieldB, FieldD, Instruction, Op as MachineOp, Operand, Reg, ScalarReg};

use super::{Allocation, Pool, SCRATCH};
use crate::ir::{Class, Inst, Label, Names, Op, PhaseId};
use crate::passes::{Code, Line};

struct Emitter<'a> {
    allocation: &'a Allocation,
    lines: Vec<Line>,
    phase: PhaseId,
}

fn number(operand: Operand) -> u16 {
    match operand {
        Operand::Reg(Reg(number)) | Operand::Scalar(ScalarReg(number)) => number,
        Operand::Imm(number) => number as u16,
    }
}

/// The registers in which values of these classes are passed.
fn passed_in(
    allocation: &Allocation,
    classes: impl IntoIterator<Item = Class>,
) -> impl Iterator<Item = Operand> {
    let mut counts = [0, 0];
    classes.into_iter().map(move |class| {
        counts[class as usize] += 1;
        allocation.register(
            if class == Class::Pe { Pool::Temporary } else { Pool::Scalar },
            counts[class as usize] - 1,
        )
    })
}

pub(super) fn function(code: &[Inst], function: usize, names: &Names, allocation: &Allocation) -> Vec<Line> {
    let is_kernel = function + 1 == allocation.callees.len();
    let mut out = Emitter {
        allocation,
        lines: vec![Line::Label(allocation.callees[function].start)],
        phase: code[0].phase,
    };
    for &(constant, register) in
        allocation.constants.iter().filter(|&&(constant, _)| is_kernel && constant != 0)
    {
        out.push(
            MachineOp::Smov,
            &[allocation.register(Pool::Scalar, register), Operand::Imm(constant)],
            None,
        );
    }
    for inst in code {
        out.phase = inst.phase;
        let results: Vec<Operand> =
            inst.results.iter().map(|&result| allocation.operand(result.into(), names)).collect();
        let args: Vec<Operand> = inst.args.iter().map(|&arg| allocation.operand(arg, names)).collect();
        let arriving = || {
            results.iter().copied().zip(passed_in(allocation, inst.results.iter().map(|&r| names.class(r))))
        };
        match inst.op {
            Op::Word(op) => out.push(op, &[results, args].concat(), None),
            Op::Branch(op, to) => out.push(op, &args, Some(to)),
            Op::Copy => out.move_all([(results[0], args[0])]),
            Op::Label(label) => out.lines.push(Line::Label(label)),
            Op::Fence | Op::EndOfTurn => {}
            Op::Entry => out.move_all(arriving()),
            Op::Call(callee) => {
                let callee = &allocation.callees[callee.index()];
                let places = passed_in(
                    allocation,
                    [Class::Scalar].into_iter().chain(callee.parameters.iter().copied()),
                );
                out.move_all(places.skip(1).zip(args));
                out.push(MachineOp::Call, &[allocation.register(Pool::Scalar, 0)], Some(callee.start));
                out.move_all(arriving());
            }
            Op::Return => {
                let (address, results) = args.split_at(usize::from(!is_kernel));
                out.move_all(
                    passed_in(allocation, results.iter().map(|_| Class::Pe)).zip(results.iter().copied()),
                );
                out.push(if is_kernel { MachineOp::Halt } else { MachineOp::Ret }, address, None);
            }
            other => unreachable!("{other:?} is gone before allocation"),
        }
    }
    out.lines
}

impl Emitter<'_> {
    /// A scalar register that holds `operand`.
    fn in_scalar(&mut self, operand: Operand) -> Operand {
        let Operand::Imm(wanted) = operand else { return operand };
        let kept = self.allocation.constants.iter().find(|&&(constant, _)| constant == wanted);
        let register =
            self.allocation.register(Pool::Scalar, kept.map_or(SCRATCH, |&(_, register)| register));
        if kept.is_none() {
            self.push(MachineOp::Smov, &[register, operand], None);
        }
        register
    }

    /// `operands` fill the fields that `op` has, in order.
    fn push(&mut self, op: MachineOp, operands: &[Operand], target: Option<Label>) {
        let (spec, mut operands) = (op.spec(), operands.iter().copied());
        let mut take = |wanted: bool, is_scalar: bool| {
            let operand = if wanted { operands.next() } else { None };
            operand.map(|operand| if is_scalar { self.in_scalar(operand) } else { operand })
        };
        let d = take(spec.d != FieldD::None, spec.d == FieldD::ScalarIn).map_or(0, number);
        let a = take(spec.a != FieldA::None, spec.a == FieldA::Scalar).map_or(0, number);
        let b = take(matches!(spec.b, FieldB::Any | FieldB::Uniform), false).unwrap_or(Operand::Imm(0));
        self.lines.push(Line::Code(Code {
            instruction: Instruction { op, d, a, b },
            target,
            phase: self.phase,
        }));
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
                self.push(pick(to, MachineOp::Mov, MachineOp::Smov), &[to, from], None);
                continue;
            }
            let (one, other) = (first_to, first_from);
            for (to, with) in [(one, other), (other, one), (one, other)] {
                self.push(pick(to, MachineOp::Xor, MachineOp::Sxor), &[to, to, with], None);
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
