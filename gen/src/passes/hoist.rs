//! Moves what is the same in every turn out of a loop. Only innermost loops are worth the registers.
//!
//! ```text
//! s1 = Count 0, 6                 v2 = Mul a, b
//!   v2 = Mul a, b           =>    s1 = Count 0, 6
//!   v3 = Add v2, s1                 v3 = Add v2, s1
//! ```

use meshwright_isa::{Op as MachineOp, Unit};
use rustc_hash::FxHashSet;

use crate::ir::{Block, Inst, Names, Op, Program, each_block, walk};

pub fn run(program: &mut Program) {
    let names = &program.names;
    let mut hoist = |block: &mut Block| {
        for mut inst in std::mem::take(block) {
            if matches!(inst.op, Op::Count(_) | Op::Loop) && is_innermost(&inst) {
                let mut varying = FxHashSet::from_iter(inst.results.iter().copied());
                inst.regions[0].retain(|inner| {
                    let stays =
                        !can_move(inner, names) || inner.reads().any(|value| varying.contains(&value));
                    if stays {
                        varying.extend(&inner.results)
                    } else {
                        block.push(inner.clone())
                    }
                    stays
                });
            }
            block.push(inst);
        }
    };
    program.functions.iter_mut().for_each(|code| each_block(code, &mut hoist));
}

fn is_innermost(inst: &Inst) -> bool {
    let mut has_loop = false;
    walk(&inst.regions[0], &mut |inner| has_loop |= matches!(inner.op, Op::Count(_) | Op::Loop));
    !has_loop
}

fn can_move(inst: &Inst, names: &Names) -> bool {
    match inst.op {
        // The first would have to be tested in the loop anyway, and a bus may break a rule if the loop is not entered.
        Op::Word(op) => op != MachineOp::Side && !matches!(op.spec().unit, Unit::Bus | Unit::Control),
        Op::BankNumber => false,
        op => {
            op.is_pure()
                && !inst.reads().chain(inst.results.iter().copied()).any(|value| names.is_cell(value))
        }
    }
}
