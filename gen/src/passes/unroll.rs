//! Marks the loops and calls that are worth writing out. Each would save some cycles and cost some program words; it is
//! marked if it saves at least the price of those words. `specialise` then does the work.
//!
//! ```text
//! s1 = Count 0, 2             v2 = Xchg v0, 0
//!   v2 = Xchg v2, s1    =>    v3 = Xchg v2, 1
//! ```

use std::iter::Sum;

use meshwright_isa::{Machine, Op as MachineOp, Unit};

use super::fold::banked::{Banked, is_local};
use super::frequency;
use crate::ir::{Arg, Block, Class, Condition, Inst, Names, Op, Program};

/// The cycles of a taken branch.
pub const BRANCH: f32 = 3.0;

/// Longer loops gain nothing that shorter ones within them do not.
const MOST_TURNS: i32 = 64;

/// The program words of an instruction, without its regions.
pub fn words(inst: &Inst) -> usize {
    match inst.op {
        Op::Copy | Op::Put | Op::Entry | Op::Fence | Op::EndOfTurn | Op::Label(_) => 0,
        Op::Chain(_) | Op::Compare(_) => inst.args.len().div_ceil(2),
        Op::ExchangeWhere => inst.args.len(),
        Op::Call(_) => 1 + inst.args.len() + inst.results.len(),
        Op::Count(_) | Op::Banks(_) => 4,
        _ => 1,
    }
}

/// About how many cycles the program takes.
pub fn cycles(program: &mut Program, machine: &Machine) -> f32 {
    frequency::run(program);
    let (banked, mut cycles) = (Banked::of(program, machine), 0.0);
    program.walk(|inst| {
        let is_slow = matches!(inst.op, Op::Word(op) if matches!(op.spec().unit, Unit::Link | Unit::Bus));
        let banks =
            if inst.results.first().is_some_and(|&result| banked.has(result)) { machine.fold } else { 1 };
        cycles += inst.runs * (banks as usize * words(inst)) as f32 * if is_slow { BRANCH } else { 1.0 };
    });
    cycles
}

/// The program words of some code, as it is marked.
#[derive(Clone, Copy, Default)]
struct Size {
    words: usize,
    /// Those that go if a loop round it is written out. A marked loop with no fixed end mostly ends at that loop's counter,
    /// and then has half its turns, on average.
    past_ends: usize,
}

impl Sum for Size {
    fn sum<I: Iterator<Item = Size>>(sizes: I) -> Size {
        sizes.fold(Size::default(), |sum, size| Size {
            words: sum.words + size.words,
            past_ends: sum.past_ends + size.past_ends,
        })
    }
}

struct Planner<'a> {
    names: &'a Names,
    fold: f32,
    /// The cycles that a program word must save.
    price: f32,
    /// By function: its words, and whether a call of it can be written out.
    functions: Vec<(usize, bool)>,
}

/// Marks the program, whose `runs` must be set, and returns about how many words it will have.
pub fn run(program: &mut Program, machine: &Machine, price: f32) -> usize {
    let local = is_local(&program.functions);
    let mut planner =
        Planner { names: &program.names, fold: machine.fold as f32, price, functions: Vec::new() };
    for (code, is_local) in program.functions.iter_mut().zip(local) {
        let words = planner.block(code).words;
        planner.functions.push((words, is_local));
    }
    planner.functions.iter().map(|&(words, _)| words).sum()
}

impl Planner<'_> {
    fn block(&self, code: &mut Block) -> Size {
        code.iter_mut().map(|inst| self.instruction(inst)).sum()
    }

    fn instruction(&self, inst: &mut Inst) -> Size {
        let inner: Size = inst.regions.iter_mut().map(|region| self.block(region)).sum();
        let kept = words(inst) + inner.words;
        let (saved, written_out) = match (inst.op, &inst.args[..]) {
            (Op::Count(counting), &[Arg::Imm(first), end]) if !counting.is_kept => {
                let turns = if let Arg::Imm(end) = end { end as i32 } else { counting.end.1 }
                    .saturating_sub(first as i32);
                let guard = usize::from(end.value().is_some());
                let turns_run = inst.regions[0].first().map_or(0.0, |first| first.runs);
                let saved = turns_run * (1.0 + BRANCH - guard as f32) + self.overhead(&inst.regions[0]);
                let words = turns.max(0) as usize * (inner.words - inner.past_ends + guard);
                (if turns <= MOST_TURNS { saved } else { 0.0 }, Size { words, past_ends: guard * words / 2 })
            }
            (Op::Call(callee), _) if self.functions[callee.index()].1 => {
                let words = self.functions[callee.index()].0;
                (inst.runs * self.fold * (2.0 * BRANCH + kept as f32), Size { words, past_ends: 0 })
            }
            _ => (0.0, Size::default()),
        };
        inst.expand = saved > 0.0 && saved >= self.price * (written_out.words as f32 - kept as f32);
        if inst.expand { written_out } else { Size { words: kept, ..inner } }
    }

    /// The cycles that a loop's body spends on not knowing the counter, in the whole run.
    fn overhead(&self, body: &[Inst]) -> f32 {
        let is_unknown = |arg: Option<&Arg>| arg.is_some_and(|arg| arg.value().is_some());
        let of = |inst: &Inst| match inst.op {
            Op::Word(MachineOp::Peek) | Op::Put if is_unknown(inst.args.get(1)) => inst.runs * self.fold,
            Op::Word(_)
                if inst.results.first().is_some_and(|&result| self.names.class(result) == Class::Scalar) =>
            {
                inst.runs
            }
            Op::If(Condition::Scalars(_)) => {
                inst.runs * BRANCH + inst.regions.iter().map(|region| self.overhead(region)).sum::<f32>()
            }
            Op::Banks(_) if is_unknown(inst.args.first()) => {
                inst.runs * self.fold * BRANCH + self.overhead(&inst.regions[0])
            }
            Op::Count(_) if is_unknown(inst.args.get(1)) => {
                inst.runs * BRANCH + inst.regions[0].first().map_or(0.0, |first| first.runs)
            }
            _ => 0.0,
        };
        body.iter().map(of).sum()
    }
}
