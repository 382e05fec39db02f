//! Guesses how often each instruction runs, by running the sequencer on the means of its counters.

use rustc_hash::FxHashMap;

use super::specialise::evaluate;
use crate::ir::{Arg, Block, Class, Inst, Names, Op, Program, Value};

/// Where the data or a caller decides.
const UNKNOWN_TURNS: f32 = 4.0;
const UNKNOWN_SCALAR: i32 = 4;

/// How often a branch is entered, with and without another beside it.
const EITHER: f32 = 0.5;
const GUARDED: f32 = 0.8;

struct Guesser<'a> {
    names: &'a Names,
    means: FxHashMap<Value, i32>,
    calls: Vec<f32>,
}

/// Sets `runs` in every instruction.
pub fn run(program: &mut Program) {
    let mut calls = vec![0.0; program.functions.len()];
    calls[program.functions.len() - 1] = 1.0;
    let mut guesser = Guesser { names: &program.names, means: FxHashMap::default(), calls };
    for (function, code) in program.functions.iter_mut().enumerate().rev() {
        guesser.block(code, guesser.calls[function]);
    }
}

impl Guesser<'_> {
    fn mean(&self, arg: Arg) -> i32 {
        match arg {
            Arg::Imm(number) => number as i32,
            Arg::Value(value) => self.means.get(&value).copied().unwrap_or(UNKNOWN_SCALAR),
        }
    }

    fn block(&mut self, code: &mut Block, runs: f32) {
        for inst in code {
            inst.runs = runs;
            let inner = runs * self.turns(inst);
            if let Op::Call(callee) = inst.op {
                self.calls[callee.index()] += runs;
            }
            inst.regions.iter_mut().for_each(|region| self.block(region, inner));
        }
    }

    /// How often its regions run each time that it does. A bank loop counts as once.
    fn turns(&mut self, inst: &Inst) -> f32 {
        let is_scalar = inst.results.first().is_some_and(|&result| self.names.class(result) == Class::Scalar);
        let (mean, turns) = match (inst.op, &inst.args[..]) {
            (Op::Count(counting), &[from, to]) => {
                let (from, to) = (self.mean(from), self.mean(to).clamp(counting.end.0, counting.end.1));
                (from.midpoint(to), (to as f32 - from as f32).max(1.0))
            }
            (Op::Word(op), &[a, b]) if is_scalar => {
                (evaluate::scalar(op, self.mean(a) as u32, self.mean(b) as u32) as i32, 1.0)
            }
            (Op::Copy, &[from]) if is_scalar => (self.mean(from), 1.0),
            (Op::Loop, _) => return UNKNOWN_TURNS,
            (Op::If(_), _) => return if inst.regions[1].is_empty() { GUARDED } else { EITHER },
            _ => return 1.0,
        };
        self.means.insert(inst.results[0], mean);
        turns
    }
}
