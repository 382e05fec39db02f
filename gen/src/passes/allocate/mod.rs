//! Allocates registers by linear scan (Poletto and Sarkar 1999). There is no memory to spill to, so too few
//! registers is an error.
//!
//! Arguments and results, a kernel's inputs and outputs among them, are passed in the lowest registers. A
//! function uses the registers from 0 up, and what must outlive a call is kept above the callee's.

mod emit;

use std::{cmp::Reverse, collections::BinaryHeap};

use meshwright_isa::Machine;
use rustc_hash::FxHashMap;

use super::Line;
use super::liveness::{self, write_point};
use crate::CompileError;
use crate::ir::{Class, Inst, Label, Names, Op, Program, Value};

/// What callers need to know of a function.
struct Callee {
    start: Label,
    /// The class of each parameter after the return address.
    parameters: Vec<Class>,
    /// How many registers it and its callees use, by class.
    used: [u32; 2],
}

/// A register is not reused at once, so that the scheduler finds instructions that it can swap.
const RESTING: usize = 3;

pub fn run(program: &mut Program, machine: &Machine) -> Result<Vec<Line>, CompileError> {
    let (mut callees, mut bodies) = (Vec::new(), Vec::new());
    for (number, code) in program.functions.iter().enumerate() {
        let lives = liveness::run(code);
        let mut registers = FxHashMap::default();
        let used = [Class::Pe, Class::Scalar]
            .map(|class| scan(code, &lives, class, &program.names, &callees, &mut registers));
        let start = program.names.label();
        let is_kernel = number + 1 == program.functions.len();
        bodies.push(emit::function(code, start, is_kernel, &program.names, &registers, &callees));
        let parameters = code[0].results.iter().skip(1).map(|&value| program.names.class(value)).collect();
        callees.push(Callee { start, parameters, used });
    }
    let [registers, scalars] = callees.last().map_or([0, 0], |kernel| kernel.used);
    if scalars > Machine::SCALARS {
        let message = format!(
            "the kernel needs {scalars} scalar registers, and the sequencer has {}",
            Machine::SCALARS
        );
        return Err(CompileError::kernel(message, "nest fewer loops, or keep fewer scalars across them"));
    }
    if registers * machine.fold > machine.registers {
        return Err(CompileError::Registers {
            needed: registers * machine.fold,
            available: machine.registers,
        });
    }
    Ok(bodies.into_iter().rev().flatten().collect())
}

/// Gives a register to each value of `class`, and returns how many are used.
fn scan(
    code: &[Inst],
    lives: &liveness::Lives,
    class: Class,
    names: &Names,
    callees: &[Callee],
    registers: &mut FxHashMap<Value, u32>,
) -> u32 {
    let call = |(position, inst): (usize, &Inst)| match inst.op {
        Op::Call(callee) => Some((write_point(position), callees[callee.0 as usize].used[class as usize])),
        _ => None,
    };
    let calls: Vec<(usize, u32)> = code.iter().enumerate().filter_map(call).collect();
    // Parameters go first and in order, so that most stay where they arrive.
    let place: FxHashMap<Value, usize> = code[0].results.iter().copied().zip(0..).collect();
    let mut spans: Vec<_> = (lives.iter().filter(|(value, _)| names.class(**value) == class))
        .map(|(&value, stretches)| {
            let (start, end) =
                stretches.iter().fold((usize::MAX, 0), |(a, b), s| (a.min(s.start), b.max(s.end)));
            (start, place.get(&value).copied(), value, end)
        })
        .collect();
    spans.sort_unstable();

    let (mut free, mut taken, mut opened) = (Vec::new(), BinaryHeap::<Reverse<(usize, u32)>>::new(), 0);
    for (start, _, value, end) in spans {
        while let Some(&Reverse((_, register))) = taken.peek().filter(|Reverse((until, _))| *until <= start) {
            free.push(register);
            taken.pop();
        }
        let outlived = calls.iter().filter(|&&(point, _)| start < point && point < end);
        let lowest = outlived.map(|&(_, used)| used).max().unwrap_or(0);
        let register = match (0..free.len()).rev().filter(|&k| free[k] >= lowest).take(RESTING + 1).last() {
            Some(k) => free.remove(k),
            None => {
                free.splice(..0, (opened..lowest).rev());
                opened = opened.max(lowest) + 1;
                opened - 1
            }
        };
        taken.push(Reverse((end, register)));
        registers.insert(value, register);
    }
    let results = if class == Class::Pe { code[code.len() - 1].args.len() as u32 } else { 0 };
    calls.iter().map(|&(_, used)| used).fold(opened.max(results), u32::max)
}
