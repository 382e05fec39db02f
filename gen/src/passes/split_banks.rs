//! Folding, first half. With a fold of K each PE has K banks of registers, and each stretch of PE code is
//! run once in every bank. This pass rewrites what must see across banks, and lifts scalar code out of the
//! stretches so that they are long. `loop_banks` makes the loops.

use meshwright_isa::{Feature, Machine, Op as MachineOp};

use crate::ir::{Arg, Class, Inst, Names, Op, Program, Rewriter};

pub fn run(program: &mut Program, machine: &Machine) {
    if machine.fold == 1 {
        return;
    }
    let last_bank = [Arg::Imm(machine.fold - 1)];
    program.rewrite(|out, inst| match inst.op {
        Op::Exchange => exchange(out, &inst, machine),
        Op::BankNumber => {
            let (again, number) = (out.names.label(), out.names.value(Class::Scalar));
            out.push(Op::Copy, &[number], &[Arg::Imm(0)]);
            out.push(Op::Label(again), &[], &[]);
            for (k, &word) in (0..).zip(&inst.results) {
                let part =
                    out.scalar(MachineOp::Sshr, &[Arg::Value(number), Arg::Imm(k * machine.word_bits)]);
                out.push(Op::Unbanked(MachineOp::Mov), &[word], &[part]);
            }
            out.push(Op::Word(MachineOp::Sadd), &[number], &[Arg::Value(number), Arg::Imm(1)]);
            out.push(Op::Branch(MachineOp::Next, again), &[], &last_bank);
        }
        Op::BranchAny(wanted, to) => {
            let [again, found, done] = std::array::from_fn(|_| out.names.label());
            out.push(Op::Label(again), &[], &[]);
            out.compute(Op::Unbanked(MachineOp::Test), Class::Pe, &[inst.args[0], inst.args[0]]);
            out.push(Op::Branch(MachineOp::Bany, found), &[], &[]);
            out.push(Op::Branch(MachineOp::Next, again), &[], &last_bank);
            out.push(Op::Branch(MachineOp::Jump, if wanted { done } else { to }), &[], &[]);
            out.push(Op::Label(found), &[], &[]);
            out.push(Op::Unbanked(MachineOp::Bank), &[], &[Arg::Imm(0)]);
            if wanted {
                out.push(Op::Branch(MachineOp::Jump, to), &[], &[]);
            }
            out.push(Op::Label(done), &[], &[]);
        }
        _ => out.code.push(inst),
    });
    for code in &mut program.functions {
        lift_scalars(code, &program.names);
    }
}

/// The low dimensions lie within a PE; the others are the hardware's own, renumbered.
fn exchange(out: &mut Rewriter<'_>, inst: &Inst, machine: &Machine) {
    let folded = machine.fold.ilog2();
    let (&dimension, words) = inst.args.split_last().expect("an exchange names its dimension");
    let within = |out: &mut Rewriter<'_>, distance: Arg| {
        // Every bank has written the words before any reads them, and none reuses their registers meanwhile.
        out.push(Op::Fence, &[], &[]);
        for (&result, &word) in inst.results.iter().zip(words) {
            out.push(Op::Word(MachineOp::Peek), &[result], &[word, distance]);
        }
        out.push(Op::Fence, &[], words);
    };
    let across = |out: &mut Rewriter<'_>, wired: Arg| {
        out.push(Op::Exchange, &inst.results, &[words, &[wired]].concat())
    };
    let within_unknown = |out: &mut Rewriter<'_>| {
        let one = out.scalar(MachineOp::Smov, &[Arg::Imm(1)]);
        let distance = out.scalar(MachineOp::Sshl, &[one, dimension]);
        within(out, distance);
    };
    match dimension {
        Arg::Imm(known) if known < folded => within(out, Arg::Imm(1 << known)),
        Arg::Imm(known) => across(out, Arg::Imm(known - folded)),
        Arg::Value(_) if !machine.network.has(Feature::Exchange) => within_unknown(out),
        Arg::Value(_) => {
            let (far, done) = (out.names.label(), out.names.label());
            let first_wired = out.scalar(MachineOp::Smov, &[Arg::Imm(folded)]);
            out.push(Op::Branch(MachineOp::Bge, far), &[], &[dimension, first_wired]);
            within_unknown(out);
            out.push(Op::Branch(MachineOp::Jump, done), &[], &[]);
            out.push(Op::Label(far), &[], &[]);
            let wired = out.scalar(MachineOp::Ssub, &[dimension, first_wired]);
            across(out, wired);
            out.push(Op::Label(done), &[], &[]);
        }
    }
}

/// The most scalars lifted over one stretch, since each holds a register until it is used.
const MOST_LIFTED: usize = 8;

/// Scalars never depend on PE values, so in straight code they can always go first.
fn lift_scalars(code: &mut Vec<Inst>, names: &Names) {
    let (mut waiting, mut lifted) = (Vec::new(), 0);
    for inst in std::mem::take(code) {
        let is_scalar = inst.op.is_pure() && names.class(inst.results[0]) == Class::Scalar;
        if inst.op.is_pure() && !is_scalar {
            waiting.push(inst);
            continue;
        }
        lifted += 1;
        if !is_scalar || lifted > MOST_LIFTED {
            code.append(&mut waiting);
            lifted = 0;
        }
        code.push(inst);
    }
}
