//! Keeps truths in the flag. `or` sets no flag, and a negation takes an instruction; a comparison that has no other use
//! can be turned round instead, at no cost.
//!
//! ```text
//! v1 = Ltu a, b             v1 = Geu a, b
//! v2 = Or c, v1       =>    v2 = Geu c, v1     (which sets the flag for the Sel)
//! v3 = Sel x, y, v2         v3 = Sel x, y, v2
//! ```

use meshwright_isa::Op as MachineOp;
use rustc_hash::FxHashMap;

use crate::ir::{Arg, Arg::Imm, Block, Op, Program, Value, each_block, opposite};

pub fn run(program: &mut Program) {
    let uses = program.uses();
    let names = &program.names;
    let mut turn_round = |block: &mut Block| {
        let mut comparisons: FxHashMap<Value, usize> = FxHashMap::default();
        for at in 0..block.len() {
            let lone =
                |arg: Arg| comparisons.get(&arg.value().filter(|value| uses[value.index()] == 1)?).copied();
            let rewritten = match (block[at].op, &block[at].args[..]) {
                (Op::Word(MachineOp::Or), &[one, other]) if names.is_truth(one) && names.is_truth(other) => {
                    let ways = [(one, other), (other, one)].into_iter();
                    ways.filter_map(|(kept, turned)| {
                        Some((lone(turned)?, MachineOp::Geu, vec![kept, turned]))
                    })
                    .next()
                }
                (Op::Word(MachineOp::Eq), &[truth, Imm(0)]) => {
                    lone(truth).map(|from| (from, MachineOp::Ne, vec![truth, Imm(0)]))
                }
                _ => None,
            };
            if let Some((from, op, args)) = rewritten {
                if let Op::Word(turned) | Op::Compare(turned) = &mut block[from].op {
                    *turned = opposite(*turned).expect("only those with one are listed");
                }
                (block[at].op, block[at].args) = (Op::Word(op), args);
            }
            if matches!(block[at].op, Op::Word(op) | Op::Compare(op) if opposite(op).is_some()) {
                comparisons.insert(block[at].results[0], at);
            }
        }
    };
    program.functions.iter_mut().for_each(|code| each_block(code, &mut turn_round));
}
