//! Runs the program as far as that can be done without data, and writes down the rest. It computes with constants,
//! shares what is computed twice, reads a variable only where its content is not known, takes the branches that are
//! decided, and writes out the loops and calls that `unroll` has marked.
//!
//! ```text
//! s1 = Count 0, 2  (marked)
//!   v2 = Copy c0                  v2 = Copy c0
//!   v3 = Xchg v2, s1        =>    v3 = Xchg v2, 0
//!   v4 = Or v3, 0                 v4 = Xchg v3, 1
//!   c0 = Copy v4                  c0 = Copy v4
//! ```

mod builder;
pub mod evaluate;

use meshwright_isa::Op as MachineOp;
use rustc_hash::FxHashMap;

use crate::ir::{
    Arg, Arg::Imm, Block, Class, Condition, Counting, Inst, Names, Op, PhaseId, Program, Value, walk,
};
use builder::Builder;

struct Specialiser<'a> {
    builder: Builder<'a>,
    /// What each value of the old code is in the new.
    same_as: FxHashMap<Value, Arg>,
    /// What cells are known to hold.
    held: FxHashMap<Value, Arg>,
    functions: &'a [Block],
    /// The phase of the call that is being written out.
    caller: Option<PhaseId>,
}

pub fn run(program: &mut Program, word_bits: u32) {
    let old = std::mem::take(&mut program.functions);
    program.functions = old.iter().map(|code| block(code, &old, &mut program.names, word_bits)).collect();
}

/// The same for one block. Values that it does not define stay as they are.
pub fn block(code: &[Inst], functions: &[Block], names: &mut Names, word_bits: u32) -> Block {
    let (same_as, held) = Default::default();
    let mut specialiser =
        Specialiser { builder: Builder::new(names, word_bits), same_as, held, functions, caller: None };
    specialiser.block(code);
    specialiser.builder.out.code
}

impl Specialiser<'_> {
    fn block(&mut self, code: &[Inst]) {
        code.iter().for_each(|inst| self.instruction(inst));
    }

    fn arg(&self, arg: Arg) -> Arg {
        arg.value().and_then(|value| self.same_as.get(&value).copied()).unwrap_or(arg)
    }

    fn fitted(&self, arg: Arg, place: Value) -> Arg {
        if self.builder.out.names.class(place) == Class::Pe { self.builder.cut(arg) } else { arg }
    }

    fn renamed(&mut self, results: &[Value]) -> Vec<Value> {
        let names = &mut self.builder.out.names;
        let new: Vec<Value> = results.iter().map(|&result| names.add(names.info(result))).collect();
        self.same_as.extend(results.iter().copied().zip(new.iter().copied().map(Arg::from)));
        new
    }

    fn push_renamed(&mut self, inst: &Inst, args: &[Arg]) {
        let results = self.renamed(&inst.results);
        self.builder.out.push(inst.op, &results, args);
    }

    fn instruction(&mut self, inst: &Inst) {
        self.builder.out.phase = self.caller.unwrap_or(inst.phase);
        let mut args: Vec<Arg> = inst.args.iter().map(|&arg| self.arg(arg)).collect();
        let info = inst.results.first().map(|&result| self.builder.out.names.info(result));
        let result = match (inst.op, info) {
            (Op::Word(MachineOp::Mov), _) => {
                // Later uses take the number itself if they can, and else find this register.
                self.builder.in_register(args[0]);
                self.builder.cut(args[0])
            }
            (Op::Word(op), Some(info)) if info.class == Class::Scalar => {
                self.builder.scalar(op, args[0], args[1])
            }
            (Op::Word(op), Some(info)) => self.builder.word(op, args, info.width),
            (Op::Compare(op), _) => self.builder.compare(op, &args),
            (Op::Pick, Some(info)) => self.builder.pick(args[0], args[1], info.width),
            (Op::BankNumber, Some(info)) => self.builder.bank_number(args, info.width),
            (Op::Chain(op), _) => {
                let widths: Vec<_> =
                    inst.results.iter().map(|&sum| self.builder.out.names.info(sum).width).collect();
                let sums = self.builder.chain(op, &args, &widths);
                return self.same_as.extend(inst.results.iter().copied().zip(sums));
            }
            (Op::Copy | Op::Put, _) => return self.copy(inst, args),
            (Op::Count(counting), _) => return self.count(inst, counting, args[0], args[1]),
            (Op::If(condition), _) => return self.branch(inst, condition, args),
            (Op::Loop | Op::Banks(_), _) => return self.repeat(inst, &args),
            (Op::Call(callee), _) => return self.call(inst, callee.index(), args),
            (op, _) => {
                match op {
                    Op::While(Condition::Any) => args[0] = self.builder.in_register(args[0]),
                    Op::Return => args.iter_mut().for_each(|arg| *arg = self.builder.cut(*arg)),
                    Op::ExchangeWhere => {
                        let dimension = inst.results.len();
                        let words = args.iter_mut().enumerate().filter(|(at, _)| *at != dimension);
                        words.for_each(|(_, word)| *word = self.builder.in_register(*word));
                    }
                    _ => {}
                }
                return self.push_renamed(inst, &args);
            }
        };
        self.same_as.insert(inst.results[0], result);
    }

    fn copy(&mut self, inst: &Inst, mut args: Vec<Arg>) {
        let to = self.arg(inst.results[0].into()).value().filter(|&to| self.builder.out.names.is_cell(to));
        let (to, names) = (to.unwrap_or(inst.results[0]), &self.builder.out.names);
        args[0] = self.fitted(args[0], to);
        match (names.is_cell(to), args[0].value().filter(|&from| names.is_cell(from))) {
            (true, _) if inst.op == Op::Put => {
                self.held.remove(&to);
                args[0] = self.builder.in_register(args[0]);
                self.builder.out.push(inst.op, &[to], &args);
            }
            (true, _) => {
                if self.held.insert(to, args[0]) != Some(args[0]) {
                    self.builder.out.push(inst.op, &[to], &args);
                }
            }
            (false, Some(cell)) => match self.held.get(&cell) {
                Some(&known) => drop(self.same_as.insert(to, known)),
                None => {
                    self.push_renamed(inst, &args);
                    self.held.insert(cell, self.same_as[&to]);
                }
            },
            (false, None) => drop(self.same_as.insert(to, args[0])),
        }
    }

    /// The code that `fill` adds, as a region. What it learns of cells is lost, and so is what it overwrites.
    fn region(&mut self, fill: impl FnOnce(&mut Self)) -> Block {
        let (outer, held, phase) = (self.builder.enter(), self.held.clone(), self.builder.out.phase);
        fill(self);
        (self.held, self.builder.out.phase) = (held, phase);
        self.builder.exit(outer)
    }

    fn forget_written(&mut self, code: &[Inst]) {
        walk(code, &mut |inst| {
            if matches!(inst.op, Op::Copy | Op::Put) {
                self.held.remove(&inst.results[0]);
            }
        });
    }

    fn push_regions(&mut self, op: Op, results: &[Value], args: &[Arg], regions: Vec<Block>) {
        regions.iter().for_each(|region| self.forget_written(region));
        let inst = Inst { regions, ..Inst::new(op, results, args, self.builder.out.phase) };
        self.builder.out.code.push(inst);
    }

    fn repeat(&mut self, inst: &Inst, args: &[Arg]) {
        self.forget_written(&inst.regions[0]);
        let results = self.renamed(&inst.results);
        let body = self.region(|this| this.block(&inst.regions[0]));
        self.push_regions(inst.op, &results, args, vec![body]);
    }

    fn branch(&mut self, inst: &Inst, condition: Condition, mut args: Vec<Arg>) {
        let holds = match (condition, &args[..]) {
            (Condition::Any, &[Imm(truth)]) => truth,
            (Condition::Scalars(op), &[Imm(a), Imm(b)]) => evaluate::scalar(op, a, b),
            _ => {
                if condition == Condition::Any {
                    args[0] = self.builder.in_register(args[0]);
                }
                let regions =
                    inst.regions.iter().map(|region| self.region(|this| this.block(region))).collect();
                return self.push_regions(inst.op, &[], &args, regions);
            }
        };
        self.block(&inst.regions[usize::from(holds == 0)]);
    }

    fn count(&mut self, inst: &Inst, counting: Counting, from: Arg, to: Arg) {
        match (from, to) {
            (Imm(first), Imm(end)) if inst.expand || end as i32 - first as i32 <= 1 => {
                let mut numbers: Vec<i32> = (first as i32..end as i32).collect();
                if !counting.upwards {
                    numbers.reverse();
                }
                numbers.into_iter().for_each(|number| self.turn(inst, number));
            }
            (Imm(first), _) if inst.expand => self.turns_from(inst, counting, first as i32, to),
            _ => self.repeat(inst, &[from, to]),
        }
    }

    fn turn(&mut self, inst: &Inst, number: i32) {
        self.same_as.insert(inst.results[0], Imm(number as u32));
        self.block(&inst.regions[0]);
    }

    /// The turns from `number` on, of a loop whose end is not known. Each holds the later ones, so that one taken
    /// branch skips all that are not due.
    fn turns_from(&mut self, inst: &Inst, counting: Counting, number: i32, end: Arg) {
        let turns = |this: &mut Self| {
            if counting.upwards {
                this.turn(inst, number);
            }
            this.turns_from(inst, counting, number + 1, end);
            if !counting.upwards {
                this.turn(inst, number);
            }
        };
        if number < counting.end.0 {
            turns(self);
        } else if number < counting.end.1 {
            let regions = vec![self.region(turns), Vec::new()];
            self.builder.out.phase = inst.phase;
            self.push_regions(
                Op::If(Condition::Scalars(MachineOp::Blt)),
                &[],
                &[Imm(number as u32), end],
                regions,
            );
        }
    }

    fn call(&mut self, inst: &Inst, callee: usize, mut args: Vec<Arg>) {
        let [entry, body @ .., exit] = &self.functions[callee][..] else {
            unreachable!("a function has two ends")
        };
        args.iter_mut().zip(&entry.results).for_each(|(arg, &parameter)| *arg = self.fitted(*arg, parameter));
        if !inst.expand {
            return self.push_renamed(inst, &args);
        }
        self.same_as.extend(entry.results.iter().copied().zip(args));
        let outer = self.caller.replace(self.builder.out.phase);
        self.block(body);
        self.caller = outer;
        for (&result, &value) in inst.results.iter().zip(&exit.args) {
            self.same_as.insert(result, self.arg(value));
        }
    }
}
