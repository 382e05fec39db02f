//! Turns loops and branches into labels. Bank loops stay whole, for `fold` to write out.
//!
//! ```text
//! s1 = Count 0, s0            s1 = Copy 0
//!   ...                 =>    again: ...
//!                             s1 = Sadd s1, 1
//!                             Blt again, s1, s0
//! ```

use meshwright_isa::Op as MachineOp;

use super::specialise::evaluate;
use crate::ir::{
    Arg, Arg::Imm, Block, Class, Condition, Counting, Inst, Label, Op, PhaseId, Program, Rewriter, opposite,
};

pub fn run(program: &mut Program) {
    let uses = program.uses();
    for code in &mut program.functions {
        let mut out = Rewriter { names: &mut program.names, code: Vec::new(), phase: PhaseId(0) };
        block(&mut out, std::mem::take(code), None, &uses);
        *code = out.code;
    }
}

/// `exit` follows the `Loop` whose body this is.
fn block(out: &mut Rewriter<'_>, code: Block, exit: Option<Label>, uses: &[u32]) {
    for mut inst in code {
        out.phase = inst.phase;
        match inst.op {
            Op::Count(counting) => count(out, inst, counting, uses),
            Op::While(condition) => {
                branch_unless(out, condition, &inst.args, exit.expect("it stands in a loop"))
            }
            Op::Loop => {
                let (again, done) = (out.names.label(), out.names.label());
                out.push(Op::Label(again), &[], &[]);
                block(out, inst.regions.remove(0), Some(done), uses);
                out.phase = inst.phase;
                out.push(Op::Branch(MachineOp::Jump, again), &[], &[]);
                out.push(Op::Label(done), &[], &[]);
            }
            Op::If(condition) => {
                let (otherwise, done) = (out.names.label(), out.names.label());
                let (yes, no) = (inst.regions.remove(0), inst.regions.remove(0));
                match condition {
                    Condition::Scalars(op) if yes.is_empty() => {
                        out.push(Op::Branch(op, done), &[], &inst.args)
                    }
                    _ if no.is_empty() => branch_unless(out, condition, &inst.args, done),
                    _ => branch_unless(out, condition, &inst.args, otherwise),
                }
                let has_both = !no.is_empty() && (!yes.is_empty() || condition == Condition::Any);
                block(out, yes, None, uses);
                if has_both {
                    out.phase = inst.phase;
                    out.push(Op::Branch(MachineOp::Jump, done), &[], &[]);
                    out.push(Op::Label(otherwise), &[], &[]);
                }
                block(out, no, None, uses);
                out.push(Op::Label(done), &[], &[]);
            }
            _ => out.code.push(inst),
        }
    }
}

fn branch_unless(out: &mut Rewriter<'_>, condition: Condition, args: &[Arg], to: Label) {
    match (condition, args) {
        (Condition::Any, _) => out.push(Op::Branch(MachineOp::Bnone, to), &[], args),
        (Condition::Scalars(op), &[Imm(a), Imm(b)]) if evaluate::scalar(op, a, b) == 1 => {}
        (Condition::Scalars(_), [Imm(_), Imm(_)]) => out.push(Op::Branch(MachineOp::Jump, to), &[], &[]),
        (Condition::Scalars(op), _) => {
            out.push(Op::Branch(opposite(op).expect("each branch has one"), to), &[], args)
        }
    }
}

fn count(out: &mut Rewriter<'_>, mut inst: Inst, counting: Counting, uses: &[u32]) {
    let (counter, from, to) = (inst.results[0], inst.args[0], inst.args[1]);
    let (again, done, is_read) = (out.names.label(), out.names.label(), uses[counter.index()] > 0);
    if !counting.is_entered {
        branch_unless(out, Condition::Scalars(MachineOp::Blt), &inst.args, done);
    }
    let first = match (is_read, counting.upwards) {
        (false, _) => [to, from],
        (true, true) => [from, Imm(0)],
        (true, false) => [to, Imm(1)],
    };
    let first = match first {
        [Imm(a), Imm(b)] => Imm(a.wrapping_sub(b)),
        [a, Imm(0)] => a,
        _ => out.compute(Op::Word(MachineOp::Ssub), Class::Scalar, &first),
    };
    out.push(Op::Copy, &[counter], &[first]);
    out.push(Op::Label(again), &[], &[]);
    block(out, inst.regions.remove(0), None, uses);
    // The step stays in the body's phase, where it can fill a stall.
    if is_read {
        let (step, test, end) = match counting.upwards {
            true => (MachineOp::Sadd, MachineOp::Blt, to),
            false => (MachineOp::Ssub, MachineOp::Bge, from),
        };
        out.push(Op::Word(step), &[counter], &[counter.into(), Imm(1)]);
        out.push(Op::Branch(test, again), &[], &[counter.into(), end]);
    } else {
        out.push(Op::Branch(MachineOp::Loop, again), &[counter], &[counter.into()]);
    }
    out.push(Op::Label(done), &[], &[]);
}
