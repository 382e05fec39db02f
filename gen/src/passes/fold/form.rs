//! Gathers all work on banked values into bank loops that are as long as they can be. Other work goes first, and a
//! pass along the banks takes in the code on either side of it.
//!
//! ```text
//! v2 = Add v0, v1               v3 = Side 2
//! v3 = Side 2             =>    Banks(Each)
//! v4 = Sel v2, v0, v3             v2 = Add v0, v1
//!                                 v4 = Sel v2, v0, v3
//! ```

use meshwright_isa::Op as MachineOp;
use rustc_hash::{FxHashMap, FxHashSet};

use super::banked::{Banked, is_local};
use crate::ir::{Arg, Block, Class, Inst, Names, Op, Program, Role, Turns, Value, ValueInfo, Width};

/// The most scalars lifted over one loop, since each holds a register until it is used.
const MOST_LIFTED: usize = 8;

/// The bank loop that is being gathered.
#[derive(Default)]
struct Open {
    body: Block,
    direction: Option<Turns>,
    read: FxHashSet<Value>,
    written: FxHashSet<Value>,
    lifted: usize,
}

struct Former<'a> {
    names: &'a mut Names,
    banked: &'a mut Banked,
    /// The instructions that give the bank's number. A loop asks anew, which takes no array.
    numbers: FxHashMap<Value, Inst>,
    open: Open,
    code: Block,
}

pub fn run(program: &mut Program, banked: &mut Banked) {
    let (local, kernel) = (is_local(&program.functions), program.functions.len() - 1);
    let parameters: Vec<Vec<Value>> = program.functions.iter().map(|code| code[0].results.clone()).collect();
    for (function, code) in program.functions.iter_mut().enumerate() {
        let (numbers, open) = Default::default();
        let mut former = Former { names: &mut program.names, banked, numbers, open, code: Vec::new() };
        for mut inst in std::mem::take(code) {
            match inst.op {
                Op::Call(callee) if !local[callee.index()] => {
                    let places: Vec<bool> =
                        parameters[callee.index()].iter().map(|&p| former.banked.has(p)).collect();
                    former.fill_arrays(&mut inst, |at| places[at]);
                }
                Op::Return => former.fill_arrays(&mut inst, |_| function == kernel),
                Op::Branch(MachineOp::Bnone, _) if former.banked.holds(inst.args[0]) => {
                    former.join_banks(&mut inst)
                }
                Op::Call(_) => {
                    former.straight(inst);
                    continue;
                }
                Op::Banks(turns) => {
                    former.bank_loop(inst, turns);
                    continue;
                }
                op if op.is_pure() => {
                    former.straight(inst);
                    continue;
                }
                _ => {}
            }
            former.close();
            former.code.push(inst);
        }
        *code = former.code;
    }
}

impl Former<'_> {
    fn close(&mut self) {
        let Open { body, direction, .. } = std::mem::take(&mut self.open);
        if let Some(first) = body.first() {
            let runs = body.iter().map(|inst| inst.runs).fold(0.0, f32::max);
            let inst = Inst::new(Op::Banks(direction.unwrap_or(Turns::Each)), &[], &[], first.phase);
            self.code.push(Inst { regions: vec![body], runs, ..inst });
        }
    }

    fn new_banked(&mut self, info: ValueInfo) -> Value {
        let value = self.names.add(info);
        self.banked.add(value);
        value
    }

    fn gather(&mut self, mut inst: Inst) {
        let is_peek = inst.op == Op::Word(MachineOp::Peek);
        for arg in inst.args.iter_mut().filter(|_| !is_peek) {
            if let Some(number) = arg.value().and_then(|value| self.numbers.get(&value)).cloned() {
                let again = self.new_banked(self.names.info(number.results[0]));
                self.open.body.push(Inst {
                    results: vec![again],
                    phase: inst.phase,
                    runs: inst.runs,
                    ..number
                });
                *arg = again.into();
            }
        }
        self.open.read.extend(inst.reads());
        self.open.written.extend(&inst.results);
        self.open.body.push(inst);
    }

    fn straight(&mut self, inst: Inst) {
        let Open { read, written, .. } = &self.open;
        let needs_loop = inst.reads().any(|value| written.contains(&value));
        if inst.op != Op::Put && inst.results.iter().any(|&result| self.banked.has(result)) {
            // Every bank must have written a word before any looks at another's.
            if inst.op == Op::Word(MachineOp::Peek) && needs_loop {
                self.close();
            }
            if inst.op == Op::BankNumber {
                self.numbers.insert(inst.results[0], inst.clone());
            }
            return self.gather(inst);
        }
        let disturbs_loop =
            inst.results.iter().any(|result| read.contains(result) || written.contains(result));
        self.open.lifted +=
            inst.results.iter().filter(|&&result| self.names.class(result) == Class::Scalar).count();
        if needs_loop || disturbs_loop || self.open.lifted > MOST_LIFTED {
            self.close();
        }
        self.code.push(inst);
    }

    fn bank_loop(&mut self, mut inst: Inst, turns: Turns) {
        if turns == Turns::Pairs || self.open.direction.is_some_and(|direction| direction != turns) {
            self.close();
        }
        inst.regions.remove(0).into_iter().for_each(|inner| self.gather(inner));
        self.open.direction = Some(turns);
        if turns == Turns::Pairs {
            let body = std::mem::take(&mut self.open).body;
            self.code.push(Inst { regions: vec![body], ..inst });
        }
    }

    /// Makes an array of each argument that must be one.
    fn fill_arrays(&mut self, inst: &mut Inst, is_array: impl Fn(usize) -> bool) {
        for at in 0..inst.args.len() {
            let repeats = inst.args[..at].contains(&inst.args[at]);
            if is_array(at) && (repeats || !self.banked.holds(inst.args[at])) {
                let array = self.new_banked(ValueInfo::new(Class::Pe, Role::Temporary));
                self.gather(Inst {
                    runs: inst.runs,
                    ..Inst::new(Op::Copy, &[array], &[inst.args[at]], inst.phase)
                });
                inst.args[at] = array.into();
            }
        }
    }

    /// Has a branch ask about the OR of its condition over the banks.
    fn join_banks(&mut self, branch: &mut Inst) {
        let truth = |role| ValueInfo { class: Class::Pe, role, width: Width::TRUTH };
        let [so_far, all] = [Role::Carried, Role::Temporary].map(|role| self.names.add(truth(role)));
        let [before, after] = [(); 2].map(|()| self.new_banked(truth(Role::Temporary)));
        let inst = |op, result, args: &[Arg]| Inst {
            runs: branch.runs,
            ..Inst::new(op, &[result], args, branch.phase)
        };
        self.code.push(inst(Op::Copy, so_far, &[Arg::Imm(0)]));
        self.gather(inst(Op::Copy, before, &[so_far.into()]));
        self.gather(inst(Op::Word(MachineOp::Or), after, &[before.into(), branch.args[0]]));
        self.gather(inst(Op::Copy, so_far, &[after.into()]));
        self.straight(inst(Op::Copy, all, &[so_far.into()]));
        branch.args[0] = all.into();
    }
}
