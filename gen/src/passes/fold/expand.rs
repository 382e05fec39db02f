//! Writes the bank loops out. Register `N xor lane` is the array's element in bank `bank xor lane`, so one turn can
//! serve several banks. Their number is doubled while that saves the price of the words; with all, no loop is left.
//!
//! ```text
//! Banks(Each)                        again: a0[0] = Add a0[0], a1[0]
//!   a0[0] = Add a0[0], a1[0]   =>           a0[8] = Add a0[8], a1[8]
//!                                           Next again, 7
//! ```

use meshwright_isa::{Machine, Op as MachineOp};
use rustc_hash::FxHashSet;

use super::turn::{self, Base, Context};
use crate::ir::{
    Arg, Arg::Imm, Block, Class, Inst, Op, PhaseId, Program, Rewriter, Role, Turns, Value, ValueInfo,
};
use crate::passes::{dead_code, unroll};

/// The cycles of a turn that more lanes would fill or spare: stalls, and keeping a counter.
const STALLS: f32 = 1.5;
const COUNTER: f32 = 2.0;

struct Expander<'a> {
    out: Rewriter<'a>,
    context: Context<'a>,
    fold: u32,
    /// The cycles that a program word must save.
    price: f32,
}

pub fn run(program: &mut Program, machine: &Machine, price: f32) {
    let old = std::mem::take(&mut program.functions);
    for code in &old {
        let is_cheap = |inst: &&Inst| {
            use MachineOp::*;
            matches!(inst.op, Op::Word(Mov | Side | Index | Row | Col))
                && inst.args.iter().all(|&arg| program.names.is_uniform(arg))
        };
        let remade = code.iter().filter(is_cheap).map(|inst| (inst.results[0], inst.clone())).collect();
        let context = Context { functions: &old, word_bits: machine.word_bits, remade };
        let out = Rewriter { names: &mut program.names, code: Vec::new(), phase: PhaseId(0) };
        let mut expander = Expander { out, context, fold: machine.fold, price };
        for run in code.chunk_by(|one, next| one.op == Op::Put && next.op == Op::Put) {
            expander.out.phase = run[0].phase;
            match run[0].op {
                Op::Banks(turns) => expander.bank_loop(&run[0], turns),
                Op::Pick => expander.pick(&run[0]),
                Op::Put => expander.put(run, Base::Zero),
                _ => expander.out.code.push(run[0].clone()),
            }
        }
        let mut code = expander.out.code;
        dead_code::drop_unread(&mut code, &program.names);
        program.functions.push(code);
    }
}

/// The numbers that have no bit outside `mask`, rising.
fn subsets(mask: u32) -> Vec<u32> {
    std::iter::successors(Some(0), |&last: &u32| {
        (last != mask).then(|| (last | !mask).wrapping_add(1) & mask)
    })
    .collect()
}

impl Expander<'_> {
    fn pick(&mut self, inst: &Inst) {
        match (inst.reads().next().and_then(|array| self.out.names.array(array)), inst.args[1]) {
            (Some(array), Imm(lane)) => {
                let element = self.out.names.add(ValueInfo::new(Class::Pe, Role::Element { array, lane }));
                self.out.push(Op::Word(MachineOp::Mov), &inst.results, &[element.into()]);
            }
            _ => self.out.push(Op::Word(MachineOp::Peek), &inst.results, &inst.args),
        }
    }

    /// Only the current bank can be written, so this goes to the other and looks back. It ends in bank 0.
    fn put(&mut self, puts: &[Inst], base: Base) {
        for group in puts.chunk_by(|one, next| one.args[1] == next.args[1]) {
            let distance = group[0].args[1];
            let there = match base {
                Base::Counter(bank) if distance == bank.into() => Imm(0),
                Base::Counter(bank) => self.out.scalar(MachineOp::Sxor, &[bank.into(), distance]),
                _ => distance,
            };
            self.out.push(Op::Word(MachineOp::Bank), &[], &[there]);
            group.iter().for_each(|put| self.out.push(Op::Word(MachineOp::Peek), &put.results, &put.args));
        }
        if base == Base::Zero && !puts.is_empty() {
            self.out.push(Op::Word(MachineOp::Bank), &[], &[Imm(0)]);
        }
    }

    /// The values that `body` takes from bank 0, and whether it asks which bank it is in.
    fn needs(&self, body: &[Inst]) -> (usize, bool) {
        let (names, written) =
            (&self.out.names, FxHashSet::from_iter(body.iter().flat_map(|inst| &inst.results)));
        let is_resident = |value: &Value| match names.info(*value) {
            ValueInfo { role: Role::Carried, .. } => true,
            ValueInfo { role: Role::Element { .. }, .. } | ValueInfo { class: Class::Scalar, .. } => false,
            _ => !written.contains(value) && !self.context.remade.contains_key(value),
        };
        let named = body.iter().flat_map(|inst| inst.reads().chain(inst.results.iter().copied()));
        let residents: FxHashSet<Value> = named.filter(is_resident).collect();
        let peeks = residents.iter().map(|&value| if names.is_cell(value) { 3 } else { 1 }).sum();
        (peeks, body.iter().any(|inst| inst.op == Op::BankNumber))
    }

    /// Those of the `free` bits in which the banks of one turn differ: the lowest, or else the highest.
    fn lane_bits(&self, inst: &Inst, free: u32, overhead: f32, lowest: bool) -> u32 {
        let words = inst.regions[0].iter().map(unroll::words).sum::<usize>().max(1) as f32;
        let mut bits = 0;
        while bits != free {
            let (left, lanes) = (free & !bits, (1 << bits.count_ones()) as f32);
            let turns_saved = if left.count_ones() == 1 { 2 } else { 1 << (left.count_ones() - 1) };
            if inst.runs * turns_saved as f32 * overhead
                < self.price * (lanes * words - if turns_saved == 2 { 1.0 } else { 0.0 })
            {
                break;
            }
            bits |= 1 << if lowest { left.trailing_zeros() } else { left.ilog2() };
        }
        bits
    }

    fn bank_loop(&mut self, inst: &Inst, turns: Turns) {
        let (body, pair) = (&inst.regions[0], inst.args.first().copied().unwrap_or(Imm(0)));
        let (peeks, asks) = self.needs(body);
        let mut counts = peeks > 0 || asks || matches!(turns, Turns::Upwards | Turns::Downwards);
        let (lane_bits, turn_bits) = match pair {
            Imm(pair) => {
                let overhead = unroll::BRANCH + STALLS + if counts { COUNTER + peeks as f32 } else { 0.0 };
                let free = (self.fold - 1) & !pair;
                let lane_bits = self.lane_bits(inst, free, overhead, counts);
                (lane_bits, free & !lane_bits)
            }
            Arg::Value(_) => (0, self.fold - 1),
        };
        counts |= pair.value().is_some() || !(turn_bits + 1).is_power_of_two();
        let base = match (turn_bits, counts) {
            (0, _) => Base::Zero,
            (_, false) => Base::Unnamed,
            _ => Base::Counter(self.out.names.add(ValueInfo::new(Class::Scalar, Role::Temporary))),
        };
        let mut lanes = subsets(lane_bits);
        if turns == Turns::Downwards {
            lanes.reverse();
        }
        let mut code = turn::write(&mut self.out, &self.context, body, &lanes, base);
        let Some(first) = code.first() else { return };
        self.out.phase = first.phase;
        match base {
            Base::Zero => self.out.code.append(&mut code),
            Base::Unnamed => {
                let again = self.out.names.label();
                self.out.push(Op::Label(again), &[], &[]);
                self.append(code);
                self.out.push(Op::EndOfTurn, &[], &[]);
                self.out.push(Op::Branch(MachineOp::Next, again), &[], &[Imm(turn_bits)]);
            }
            Base::Counter(bank) => self.counted(code, bank, turn_bits, pair, turns == Turns::Downwards),
        }
    }

    fn append(&mut self, code: Block) {
        self.out.phase = code.last().map_or(self.out.phase, |last| last.phase);
        self.out.code.extend(code);
    }

    /// A loop in which `bank` takes the numbers that have only `turn_bits`, and not the bit of `pair`.
    fn counted(&mut self, mut code: Block, bank: Value, turn_bits: u32, pair: Arg, downwards: bool) {
        use MachineOp::*;
        let (again, step) = (self.out.names.label(), 1 << turn_bits.trailing_zeros());
        let end = 2 << turn_bits.ilog2();
        // The pair's bit is set before the step, so that a carry passes through it.
        let hole = match pair {
            Imm(pair) => (step < pair && pair < end).then_some((Imm(pair), Imm(!pair))),
            Arg::Value(_) => Some((pair, self.out.scalar(Sxor, &[pair, Imm(u32::MAX)]))),
        };
        self.out.push(Op::Copy, &[bank], &[Imm(if downwards { turn_bits } else { 0 })]);
        self.out.push(Op::Label(again), &[], &[]);
        self.out.push(Op::Word(Bank), &[], &[bank.into()]);
        let puts = code.split_off(code.iter().position(|inst| inst.op == Op::Put).unwrap_or(code.len()));
        self.append(code);
        self.put(&puts, Base::Counter(bank));
        self.out.push(Op::EndOfTurn, &[], &[]);
        let mut change = |op, by: Arg| self.out.push(Op::Word(op), &[bank], &[bank.into(), by]);
        hole.into_iter().for_each(|(bit, _)| change(Sor, bit));
        change(if downwards { Ssub } else { Sadd }, Imm(step));
        hole.into_iter().for_each(|(_, others)| change(Sand, others));
        let (test, limit) = if downwards { (Bge, 0) } else { (Blt, end) };
        self.out.push(Op::Branch(test, again), &[], &[bank.into(), Imm(limit)]);
        if puts.last().is_none_or(|put| put.args[1] != bank.into()) {
            self.out.push(Op::Word(Bank), &[], &[Imm(0)]);
        }
    }
}
