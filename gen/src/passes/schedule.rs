//! Orders straight code, and sets the flag, the switches and the aim where they do not hold the right value already.
//! An instruction that would stall, or would overwrite a flag that is still wanted, lets a later one go first.
//!
//! ```text
//! v2 = Ltu a, b                 v2 = Ltu a, b
//! v3 = Eq c, 0            =>    v4 = Sel a, b
//! v4 = Sel a, b, v2             v3 = Eq c, 0
//! ```

use meshwright_isa::{Feature, Machine, Op as MachineOp, Unit};
use rustc_hash::FxHashMap;

use crate::ir::{Arg, Class, Inst, Op, PhaseId, Program, Rewriter, Value};

/// How far ahead to look. Each instruction that goes early holds a register for longer.
const WINDOW: usize = 32;

/// Instructions that stay together: a chain through the carry, or what is masked.
struct Bundle<'a> {
    code: &'a [Inst],
    /// How many others must go first, and those that wait for it.
    waits: usize,
    waiting: Vec<usize>,
}

/// What the PEs' special state is known to hold.
#[derive(Default)]
struct State {
    flag: Option<Arg>,
    switches: Option<Arg>,
    aim: Vec<Arg>,
}

struct Scheduler<'a> {
    out: Rewriter<'a>,
    state: State,
    machine: &'a Machine,
}

pub fn run(program: &mut Program, machine: &Machine) {
    for code in &mut program.functions {
        let out = Rewriter { names: &mut program.names, code: Vec::new(), phase: PhaseId(0) };
        let mut scheduler = Scheduler { out, state: State::default(), machine };
        let together =
            |one: &Inst, next: &Inst| is_movable(one) && is_movable(next) && one.phase == next.phase;
        code.chunk_by(together).for_each(|stretch| scheduler.stretch(stretch));
        *code = scheduler.out.code;
    }
}

fn is_movable(inst: &Inst) -> bool {
    inst.op == Op::Copy || matches!(inst.op, Op::Word(op) if op.spec().unit != Unit::Control)
}

/// The instruction's own operands, and what it wants in the flag.
fn operands(inst: &Inst) -> (&[Arg], Option<Arg>) {
    let own = match inst.op {
        Op::Word(MachineOp::Sel) => 2,
        Op::Word(op) if op.spec().unit == Unit::Bus => 1,
        Op::Branch(MachineOp::Bnone, _) => 0,
        _ => inst.args.len(),
    };
    (&inst.args[..own], inst.args.get(own).copied())
}

fn writes_flag(inst: &Inst) -> bool {
    matches!(inst.op, Op::Word(op) if op.spec().effects.writes_flag)
}

fn bundles(code: &[Inst]) -> Vec<Bundle<'_>> {
    let mut is_masked = false;
    let joins = |last: &Inst, next: &Inst| {
        is_masked =
            last.op == Op::Word(MachineOp::Mask) || is_masked && last.op != Op::Word(MachineOp::Unmask);
        is_masked || matches!(next.op, Op::Word(op) if op.spec().effects.reads_carry)
    };
    let mut bundles: Vec<Bundle<'_>> = Vec::new();
    // By value: the bundle that wrote it last, and those that have read it since.
    let mut users: FxHashMap<Value, (Option<usize>, Vec<usize>)> = FxHashMap::default();
    for (number, code) in code.chunk_by(joins).enumerate() {
        let mut earlier = Vec::new();
        for inst in code {
            for value in inst.reads() {
                let (writer, readers) = users.entry(value).or_default();
                earlier.extend(*writer);
                readers.push(number);
            }
            for &result in &inst.results {
                let (writer, readers) = users.insert(result, (Some(number), Vec::new())).unwrap_or_default();
                earlier.extend(writer.into_iter().chain(readers));
            }
        }
        earlier.retain(|&other| other != number);
        earlier.iter().for_each(|&other| bundles[other].waiting.push(number));
        bundles.push(Bundle { code, waits: earlier.len(), waiting: Vec::new() });
    }
    bundles
}

impl Scheduler<'_> {
    fn stretch(&mut self, code: &[Inst]) {
        let mut bundles = bundles(code);
        let (mut window, mut later) = (Vec::new(), 0..bundles.len());
        loop {
            window.extend(later.by_ref().take(WINDOW - window.len()));
            let wants_flag = |&number: &usize| operands(&bundles[number].code[0]).1 == self.state.flag;
            let is_flag_wanted = self.state.flag.is_some() && window.iter().any(wants_flag);
            let mut best = None;
            for (place, &number) in
                window.iter().enumerate().filter(|&(_, &number)| bundles[number].waits == 0)
            {
                let cost = self.cost(bundles[number].code, is_flag_wanted, place == 0);
                best = best.filter(|&(least, _)| least <= cost).or(Some((cost, place)));
                if cost == 0 {
                    break;
                }
            }
            let Some((_, place)) = best else { return };
            let number = window.remove(place);
            bundles[number].code.iter().for_each(|inst| self.issue(inst));
            std::mem::take(&mut bundles[number].waiting)
                .into_iter()
                .for_each(|next| bundles[next].waits -= 1);
        }
    }

    /// The half cycles that are lost if `code` goes next.
    fn cost(&self, code: &[Inst], is_flag_wanted: bool, is_first: bool) -> u32 {
        let (own, condition) = operands(&code[0]);
        let to_test = condition.filter(|_| condition != self.state.flag);
        let last = self.out.code.iter().rev().find(|inst| !matches!(inst.op, Op::Fence | Op::EndOfTurn));
        let written = last
            .and_then(|last| last.results.first())
            .filter(|&&value| self.out.names.class(value) == Class::Pe);
        let stalls = written.is_some_and(|&written| match to_test {
            Some(condition) => condition == written.into(),
            None => own.contains(&written.into()) || code[0].op == Op::Word(MachineOp::Peek),
        });
        let changes_flag = to_test.is_some() || code.iter().any(writes_flag);
        2 * u32::from(stalls)
            + 2 * u32::from(changes_flag && is_flag_wanted)
            + u32::from(changes_flag && !is_first)
    }

    fn issue(&mut self, inst: &Inst) {
        let (own, condition) = operands(inst);
        self.out.phase = inst.phase;
        if matches!(inst.op, Op::Word(op) if op.spec().unit == Unit::Bus) {
            self.steer(&inst.args[2..]);
        }
        match (inst.op, own, condition.filter(|_| condition != self.state.flag)) {
            (Op::Word(MachineOp::Sel), &[word, Arg::Imm(0)], Some(truth)) => {
                self.out.push(Op::Word(MachineOp::Mul), &inst.results, &[word, truth]);
            }
            (op, _, to_test) => {
                if let Some(truth) = to_test {
                    self.out.word(MachineOp::Test, &[truth, Arg::Imm(1)]);
                    self.state.flag = to_test;
                }
                self.out.push(op, &inst.results, own);
            }
        }
        let is_stale = |arg: &Arg| arg.value().is_some_and(|value| inst.results.contains(&value));
        self.state.flag.take_if(|flag| is_stale(flag));
        self.state.switches.take_if(|switches| is_stale(switches));
        if self.state.aim.iter().any(is_stale) {
            self.state.aim.clear();
        }
        if writes_flag(inst) {
            self.state.flag = Some(inst.results[0].into());
        } else if matches!(inst.op, Op::Label(_) | Op::Call(_)) {
            self.state = State::default();
        }
    }

    /// Sets the switches or the aim.
    fn steer(&mut self, setting: &[Arg]) {
        let network = self.machine.network;
        if network.has(Feature::Switches) && self.state.switches.replace(setting[0]) != Some(setting[0]) {
            self.out.push(Op::Word(MachineOp::Switch), &[], setting);
        }
        if network.has(Feature::Crossbar) && self.state.aim != setting {
            self.state.aim = setting.to_vec();
            setting.iter().for_each(|&word| self.out.push(Op::Word(MachineOp::Aim), &[], &[word]));
        }
    }
}
