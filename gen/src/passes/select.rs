//! Selects machine instructions for what takes several. Conditions stay arguments, for `schedule` to put in the flag.
//!
//! ```text
//! v4 = Compare(Ltu) a0, b0, a1, b1      =>      v5 = Sub a0, b0
//!                                               v4 = Ltuc a1, b1
//! ```

use meshwright_isa::Op as MachineOp;

use crate::ir::{Arg, Op, Program};

pub fn run(program: &mut Program, word_bits: u32) {
    use MachineOp::*;
    program.rewrite(|out, inst| match inst.op {
        Op::Chain(first) => {
            let further = if first == Add { Adc } else { Sbc };
            for (k, (&result, pair)) in inst.results.iter().zip(inst.args.chunks(2)).enumerate() {
                out.push(Op::Word(if k == 0 { first } else { further }), &[result], pair);
            }
        }
        Op::Compare(op) => {
            let (pairs, borrow) = inst.args.as_chunks::<2>();
            let (top, lower) = pairs.split_last().expect("it compares something");
            if let &[borrow] = borrow {
                out.word(Add, &[borrow, Arg::Imm(u32::MAX >> (32 - word_bits))]);
            }
            for (k, pair) in lower.iter().enumerate() {
                out.word(if k == 0 && borrow.is_empty() { Sub } else { Sbc }, pair);
            }
            let last = match op {
                Lt => Ltc,
                Ltu => Ltuc,
                Ge => Gec,
                _ => Geuc,
            };
            out.push(Op::Word(last), &inst.results, top);
        }
        Op::ExchangeWhere => {
            let [words @ .., dimension, condition] = &inst.args[..] else {
                unreachable!("those two come last")
            };
            inst.results
                .iter()
                .zip(words)
                .for_each(|(&result, &word)| out.push(Op::Copy, &[result], &[word]));
            out.push(Op::Word(Mask), &[], &[*condition]);
            inst.results
                .iter()
                .for_each(|&word| out.push(Op::Word(Xchg), &[word], &[word.into(), *dimension]));
            out.push(Op::Word(Unmask), &[], &[]);
        }
        _ => out.code.push(inst),
    });
}
