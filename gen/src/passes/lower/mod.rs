//! Lowers wide integers to words, so that no kernel mentions a word or a carry.
//!
//! An integer becomes as many words as its range needs, lowest first, in two's complement, with the last
//! extended by its sign. Words that are known are left for `fold_constants` to exploit.

mod arithmetic;

use std::mem;

use meshwright_isa::{Machine, Op as MachineOp};
use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::Range;
use crate::ir::{Arg, Class, Inst, Op, Program, Rewriter, Value, ValueInfo, Wide};

struct Lowering {
    word_bits: u32,
    ranges: Vec<Range>,
    infos: Vec<ValueInfo>,
    /// The words of each wide value; a scalar has the one.
    words: Vec<Vec<Arg>>,
    /// The parameters of each function.
    parameters: Vec<Vec<Value>>,
    /// How many functions have ended.
    finished: usize,
}

pub fn run(program: &mut Program, machine: &Machine) {
    let mut lowering = Lowering {
        word_bits: machine.word_bits,
        ranges: mem::take(&mut program.ranges),
        words: vec![Vec::new(); program.names.values.len()],
        infos: mem::take(&mut program.names.values),
        parameters: program.functions.iter().map(|code| code[0].results.clone()).collect(),
        finished: 0,
    };
    program.rewrite(|out, inst| lowering.instruction(out, &inst));
}

fn low_bits(number: &BigInt, bits: u32) -> u32 {
    (number & BigInt::from(u32::MAX >> (32 - bits))).to_u32().expect("it was masked to 32 bits")
}

impl Lowering {
    fn range(&self, value: Value) -> &Range {
        &self.ranges[value.index()]
    }

    fn is_scalar(&self, value: Value) -> bool {
        self.infos[value.index()].class == Class::Scalar
    }

    fn width(&self, value: Value) -> usize {
        self.range(value).words(self.word_bits)
    }

    /// The words that an instruction writes for `value`.
    fn define(&mut self, out: &mut Rewriter<'_>, value: Value) -> Vec<Value> {
        if self.words[value.index()].is_empty() {
            let count = if self.is_scalar(value) { 1 } else { self.width(value) };
            let info = self.infos[value.index()];
            self.words[value.index()] = (0..count).map(|_| Arg::Value(out.names.add(info))).collect();
        }
        self.words[value.index()].iter().filter_map(|word| word.value()).collect()
    }

    /// The low `count` words of `value`, extended by its sign.
    fn read(&self, out: &mut Rewriter<'_>, value: Value, count: usize) -> Vec<Arg> {
        let bits = self.word_bits;
        if let Some(number) = self.range(value).constant() {
            return (0..count as u32).map(|k| Arg::Imm(low_bits(&(number >> (k * bits)), bits))).collect();
        }
        let mut words = self.words[value.index()].clone();
        if self.is_scalar(value) {
            let part = |k: u32| out.scalar(MachineOp::Sshr, &[words[0], Arg::Imm(k * bits)]);
            words = (0..self.width(value).min(count) as u32).map(part).collect();
        }
        self.resized(out, words, self.range(value).is_signed(), count)
    }

    fn resized(&self, out: &mut Rewriter<'_>, mut words: Vec<Arg>, signed: bool, count: usize) -> Vec<Arg> {
        let sign = match words.last() {
            Some(&top) if signed && count > words.len() => {
                out.word(MachineOp::Sar, &[top, Arg::Imm(self.word_bits - 1)])
            }
            _ => Arg::Imm(0),
        };
        words.resize(count, sign);
        words
    }

    fn whole(&self, out: &mut Rewriter<'_>, value: Value) -> Vec<Arg> {
        self.read(out, value, self.width(value))
    }

    /// A scalar, a truth value or a switch setting, as one operand.
    fn single(&self, value: Value) -> Arg {
        match self.range(value).constant() {
            Some(number) => Arg::Imm(low_bits(number, 32)),
            None => self.words[value.index()][0],
        }
    }

    /// `value` in the form that `place` holds.
    fn fitted(&self, out: &mut Rewriter<'_>, value: Value, place: Value) -> Vec<Arg> {
        if self.is_scalar(place) {
            vec![self.single(value)]
        } else {
            self.read(out, value, self.width(place))
        }
    }

    fn instruction(&mut self, out: &mut Rewriter<'_>, inst: &Inst) {
        let args: Vec<Value> = inst.reads().collect();
        match inst.op {
            Op::Wide(op) => self.words[inst.results[0].index()] = self.wide(out, op, &args, inst.results[0]),
            Op::Copy | Op::CopyWhere => {
                let sources = self.fitted(out, args[0], inst.results[0]);
                let guard = args.get(1).map(|&guard| self.single(guard));
                for (result, source) in self.define(out, inst.results[0]).into_iter().zip(sources) {
                    out.push(inst.op, &[result], &[source].into_iter().chain(guard).collect::<Vec<_>>());
                }
            }
            op => {
                let operands = self.operands(out, op, &args);
                let results: Vec<_> =
                    inst.results.iter().flat_map(|&result| self.define(out, result)).collect();
                out.push(op, &results, &operands);
            }
        }
    }

    fn operands(&mut self, out: &mut Rewriter<'_>, op: Op, args: &[Value]) -> Vec<Arg> {
        let mut whole =
            |values: &[Value]| values.iter().flat_map(|&value| self.whole(out, value)).collect::<Vec<_>>();
        match op {
            Op::Exchange => {
                let (dimension, parts) = args.split_last().expect("an exchange names its dimension");
                [whole(parts), vec![self.single(*dimension)]].concat()
            }
            Op::Return => {
                let is_subroutine = self.finished + 1 < self.parameters.len();
                let (address, results) = args.split_at(usize::from(is_subroutine));
                let results = whole(results);
                self.finished += 1;
                address.iter().map(|&address| self.single(address)).chain(results).collect()
            }
            Op::Call(callee) => {
                let pairs = args.iter().zip(&self.parameters[callee.0 as usize][1..]);
                pairs.flat_map(|(&value, &parameter)| self.fitted(out, value, parameter)).collect()
            }
            _ => args.iter().map(|&value| self.single(value)).collect(),
        }
    }

    fn wide(&self, out: &mut Rewriter<'_>, op: Wide, args: &[Value], result: Value) -> Vec<Arg> {
        let count = self.width(result);
        let pairs = |out: &mut Rewriter<'_>, count: usize| -> Vec<[Arg; 2]> {
            let (one, other) = (self.read(out, args[0], count), self.read(out, args[1], count));
            one.into_iter().zip(other).map(|(one, other)| [one, other]).collect()
        };
        let common = || self.range(args[0]).join(self.range(args[1]));
        match op {
            Wide::Add | Wide::Sub => {
                let pairs = pairs(out, count);
                arithmetic::chain(out, if op == Wide::Add { MachineOp::Add } else { MachineOp::Sub }, &pairs)
            }
            Wide::Mul => self.multiply(out, args[0], args[1], count),
            Wide::Bitwise(op) => pairs(out, count).iter().map(|pair| out.word(op, pair)).collect(),
            Wide::Select => {
                let condition = self.single(args[2]);
                pairs(out, count)
                    .iter()
                    .map(|&[one, zero]| out.word(MachineOp::Sel, &[one, zero, condition]))
                    .collect()
            }
            Wide::Less => {
                let compare = if common().is_signed() { MachineOp::Lt } else { MachineOp::Ltu };
                let pairs = pairs(out, common().words(self.word_bits));
                vec![out.compute(Op::Compare(compare), Class::Pe, pairs.as_flattened())]
            }
            Wide::Differs => {
                let pairs = pairs(out, common().words(self.word_bits));
                vec![arithmetic::any_word(out, &pairs, MachineOp::Xor, MachineOp::Ne)]
            }
            Wide::Overlaps => {
                let unsigned =
                    args.iter().filter(|&&arg| !self.range(arg).is_signed()).map(|&arg| self.width(arg));
                let pairs = pairs(out, unsigned.min().unwrap_or_else(|| common().words(self.word_bits)));
                vec![arithmetic::any_word(out, &pairs, MachineOp::And, MachineOp::Test)]
            }
            Wide::IsZero => vec![out.word(MachineOp::Eq, &[self.single(args[0]), Arg::Imm(0)])],
            Wide::Window { shift, wraps, .. } => self.window(out, args[0], shift, self.range(result), wraps),
            Wide::Identity(op) => (0..count as u32).map(|k| out.word(op, &[Arg::Imm(k)])).collect(),
            Wide::EachWord(op) => {
                let others: Vec<Arg> = args[1..].iter().map(|&other| self.single(other)).collect();
                let words = self.read(out, args[0], count);
                words.into_iter().map(|word| out.word(op, &[&[word], &others[..]].concat())).collect()
            }
        }
    }
}
