//! Lowers wide integers to words, so that no kernel mentions a word or a carry.
//!
//! An integer becomes as many words as its range needs, lowest first, in two's complement, with the last
//! extended by its sign. Words that are known are left for `specialise` to exploit.

mod arithmetic;

use std::mem;

use meshwright_isa::{Machine, Op as MachineOp};
use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::Range;
use crate::ir::{Arg, Class, Inst, Op, Program, Rewriter, Value, ValueInfo, Wide, Width};

struct Lowering {
    word_bits: u32,
    ranges: Vec<Range>,
    infos: Vec<ValueInfo>,
    /// The words of each wide value; a scalar has the one.
    words: Vec<Vec<Arg>>,
    /// The parameters of each function.
    parameters: Vec<Vec<Value>>,
}

pub fn run(program: &mut Program, machine: &Machine) {
    let mut lowering = Lowering {
        word_bits: machine.word_bits,
        ranges: mem::take(&mut program.ranges),
        words: vec![Vec::new(); program.names.values.len()],
        infos: mem::take(&mut program.names.values),
        parameters: program.functions.iter().map(|code| code[0].results.clone()).collect(),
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
            self.note_width(out, value, 0);
        }
        self.words[value.index()].iter().filter_map(|word| word.value()).collect()
    }

    /// Notes which bits vary in the top word of `value`, unless that word is older than value number `first`.
    fn note_width(&self, out: &mut Rewriter<'_>, value: Value, first: usize) {
        let (range, top) = (self.range(value), self.words[value.index()].last().and_then(|top| top.value()));
        let bits = range.bits() % self.word_bits;
        if let Some(top) =
            top.filter(|top| top.index() >= first && bits > 0 && out.names.class(*top) == Class::Pe)
        {
            out.names.values[top.index()].width = Width { bits, signed: range.is_signed() };
        }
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
            Op::Wide(op) => {
                let first = out.names.values.len();
                self.words[inst.results[0].index()] = self.wide(out, op, &args, inst.results[0]);
                self.note_width(out, inst.results[0], first);
            }
            Op::Copy | Op::Put => {
                let sources = self.fitted(out, args[0], inst.results[0]);
                let distance = args.get(1).map(|&distance| self.single(distance));
                for (result, source) in self.define(out, inst.results[0]).into_iter().zip(sources) {
                    out.push(inst.op, &[result], &[source].into_iter().chain(distance).collect::<Vec<_>>());
                }
            }
            Op::BankNumber => {
                let words = self.define(out, inst.results[0]).into_iter().zip(0..);
                words.for_each(|(word, k)| out.push(inst.op, &[word], &[Arg::Imm(k)]));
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
        match op {
            Op::Return => args.iter().flat_map(|&value| self.whole(out, value)).collect(),
            Op::Call(callee) => {
                let pairs = args.iter().zip(&self.parameters[callee.index()]);
                pairs.flat_map(|(&value, &parameter)| self.fitted(out, value, parameter)).collect()
            }
            _ => args.iter().map(|&value| self.single(value)).collect(),
        }
    }

    /// One borrow runs through all the fields, from the last. Only the first may have a sign.
    fn less(&self, out: &mut Rewriter<'_>, args: &[Value]) -> Arg {
        let ((fields, tie), mut words) = (args.as_chunks::<2>(), Vec::new());
        let mut compare = MachineOp::Ltu;
        for (place, field) in fields.iter().enumerate().rev() {
            let common = self.range(field[0]).join(self.range(field[1]));
            let [one, other] = field.map(|value| self.read(out, value, common.words(self.word_bits)));
            words.extend(one.into_iter().zip(other).flat_map(|(one, other)| [one, other]));
            if common.is_signed() && place == 0 {
                compare = MachineOp::Lt;
            } else if common.is_signed() {
                for top in words.iter_mut().rev().take(2) {
                    *top = out.word(MachineOp::Xor, &[*top, Arg::Imm(1 << (self.word_bits - 1))]);
                }
            }
        }
        words.extend(tie.iter().map(|&tie| self.single(tie)));
        out.compute(Op::Compare(compare), Class::Pe, &words)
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
            Wide::Less => vec![self.less(out, args)],
            Wide::Pick => {
                let pick = |out: &mut Rewriter<'_>, word| {
                    out.compute(Op::Pick, Class::Pe, &[word, self.single(args[1])])
                };
                self.read(out, args[0], count).into_iter().map(|word| pick(out, word)).collect()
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
            Wide::Window { shift, wraps } => self.window(out, args[0], shift, self.range(result), wraps),
            Wide::Identity(op) => (0..count as u32).map(|k| out.word(op, &[Arg::Imm(k)])).collect(),
            Wide::EachWord(op) => {
                let others: Vec<Arg> = args[1..].iter().map(|&other| self.single(other)).collect();
                let words = self.read(out, args[0], count);
                words.into_iter().map(|word| out.word(op, &[&[word], &others[..]].concat())).collect()
            }
        }
    }
}
