//! Where several words come across a link only to replace a PE's own on one condition, the PEs that keep theirs are
//! masked instead, and the words arrive in place.
//!
//! ```text
//! v1 = Xchg a, d
//! v2 = Sel v1, a, c     =>    v2, v4, v6 = ExchangeWhere a, b, e, d, c
//! (and so for b and e)
//! ```

use meshwright_isa::Op as MachineOp;
use rustc_hash::FxHashMap;

use crate::ir::{Arg, Block, Inst, Op, Program, Value, each_block};

/// `mask` and `unmask` cost as much as selecting two words.
const FEWEST_WORDS: usize = 3;

pub fn run(program: &mut Program) {
    let uses = program.uses();
    let mut mask = |block: &mut Block| {
        // Each exchanged word, with its place and the operands that it came from.
        let mut exchanged: FxHashMap<Value, (usize, [Arg; 2])> = FxHashMap::default();
        // By dimension and condition: the places of the selections, each with that of its exchange.
        let mut groups: FxHashMap<[Arg; 2], Vec<[usize; 2]>> = FxHashMap::default();
        for (at, inst) in block.iter().enumerate() {
            match (inst.op, &inst.args[..]) {
                (Op::Word(MachineOp::Xchg), &[word, dimension]) if uses[inst.results[0].index()] == 1 => {
                    exchanged.insert(inst.results[0], (at, [word, dimension]));
                }
                (Op::Word(MachineOp::Sel), &[Arg::Value(other), own, condition]) => {
                    if let Some(&(from, [_, dimension])) =
                        exchanged.get(&other).filter(|(_, [word, _])| *word == own)
                    {
                        groups.entry([dimension, condition]).or_default().push([at, from]);
                    }
                }
                _ => {}
            }
        }
        let mut is_dropped = vec![false; block.len()];
        for (operands, group) in groups.into_iter().filter(|(_, group)| group.len() >= FEWEST_WORDS) {
            // It takes the place of the first selection, so it can have only words that were exchanged by then.
            let first = group[0][0];
            let group: Vec<_> = group.into_iter().filter(|&[_, from]| from < first).collect();
            if group.len() >= FEWEST_WORDS {
                let results: Vec<Value> = group.iter().map(|&[at, _]| block[at].results[0]).collect();
                let args: Vec<Arg> = group.iter().map(|&[at, _]| block[at].args[1]).chain(operands).collect();
                group.iter().flatten().for_each(|&at| is_dropped[at] = at != first);
                block[first] = Inst::new(Op::ExchangeWhere, &results, &args, block[first].phase);
            }
        }
        let mut is_dropped = is_dropped.into_iter();
        block.retain(|_| is_dropped.next() == Some(false));
    };
    program.functions.iter_mut().for_each(|code| each_block(code, &mut mask));
}
