//! Allocates registers. A PE has its arrays first, then its temporaries, then its residents.
//!
//! A temporary's register changes with the bank, so the temporaries fill whole blocks of K. A resident is alive from
//! one turn of a bank loop to the next, and must keep clear of those blocks. Spare scalar registers hold the numbers
//! that loops compare with.

mod emit;

use std::cmp::Reverse;

use meshwright_isa::{FieldA, FieldD, Machine, Operand, Reg, ScalarReg};
use rustc_hash::FxHashMap;

use super::liveness::{self, Lives};
use super::{Line, colour};
use crate::CompileError;
use crate::ir::{Arg, Class, Inst, Label, Names, Op, Program, Role, Value};

#[derive(Clone, Copy, PartialEq)]
enum Pool {
    Temporary,
    Resident,
    Scalar,
}

/// Holds a number that has no register of its own, for one instruction.
const SCRATCH: u32 = Machine::SCALARS - 1;

/// What callers need to know of a function.
struct Callee {
    start: Label,
    /// The class of each parameter after the return address.
    parameters: Vec<Class>,
    /// How many registers it and its callees use, by pool.
    used: [u32; 3],
}

/// Where everything is.
struct Allocation {
    places: FxHashMap<Value, (Pool, u32)>,
    callees: Vec<Callee>,
    /// The first register of each pool.
    bases: [u32; 3],
    fold: u32,
    /// Numbers, each with its scalar register.
    constants: Vec<(u32, u32)>,
}

impl Allocation {
    fn register(&self, pool: Pool, number: u32) -> Operand {
        let number = (self.bases[pool as usize] + number) as u16;
        if pool == Pool::Scalar { Operand::Scalar(ScalarReg(number)) } else { Operand::Reg(Reg(number)) }
    }

    fn operand(&self, arg: Arg, names: &Names) -> Operand {
        match arg {
            Arg::Imm(number) => Operand::Imm(number),
            Arg::Value(value) => match names.info(value).role {
                Role::Element { array, lane } => Operand::Reg(Reg((array * self.fold + lane) as u16)),
                _ => self.register(self.places[&value].0, self.places[&value].1),
            },
        }
    }
}

pub fn run(program: &mut Program, machine: &Machine, arrays: u32) -> Result<Vec<Line>, CompileError> {
    let (mut places, mut callees) = (FxHashMap::default(), Vec::<Callee>::new());
    let kernel = program.functions.len() - 1;
    for (function, code) in program.functions.iter_mut().enumerate() {
        let parameters = code[0].results.iter().map(|&value| program.names.class(value)).collect();
        if function != kernel {
            let (address, last) = (program.names.value(Class::Scalar), code.len() - 1);
            code[0].results.insert(0, address);
            code[last].args.insert(0, address.into());
        }
        let names = &program.names;
        let mut used = pools(code, names).map(|(pool, lives)| {
            let passed_in = |arg: Arg| match arg.value().map(|value| names.class(value)) {
                Some(Class::Scalar) => Pool::Scalar,
                _ => Pool::Temporary,
            };
            let (numbers, used) = colour::run(
                code,
                &lives,
                |arg| passed_in(arg) == pool,
                |f| callees[f.index()].used[pool as usize],
                None,
            );
            places.extend(numbers.into_iter().map(|(value, number)| (value, (pool, number))));
            used
        });
        if code.iter().any(|inst| inst.op == Op::EndOfTurn) {
            used[Pool::Temporary as usize] = used[Pool::Temporary as usize].next_multiple_of(machine.fold);
        }
        callees.push(Callee { start: program.names.label(), parameters, used });
    }
    let [temporaries, residents, scalars] = callees[kernel].used;
    if scalars > SCRATCH {
        let message = format!(
            "the kernel needs {} scalar registers, and the sequencer has {}",
            scalars + 1,
            Machine::SCALARS
        );
        return Err(CompileError::kernel(message, "nest fewer loops, or keep fewer scalars across them"));
    }
    let first = arrays * machine.fold;
    let needed = (first + temporaries + residents).next_multiple_of(machine.fold);
    if needed > machine.registers {
        return Err(CompileError::Registers { needed, available: machine.registers });
    }
    let constants = compared_numbers(program).into_iter().zip(scalars..SCRATCH).collect();
    let allocation =
        Allocation { places, callees, bases: [first, first + temporaries, 0], fold: machine.fold, constants };
    let bodies = program.functions.iter().enumerate().rev();
    Ok(bodies
        .flat_map(|(function, code)| emit::function(code, function, &program.names, &allocation))
        .collect())
}

fn pools(code: &[Inst], names: &Names) -> [(Pool, Lives); 3] {
    let ends: Vec<usize> =
        (0..code.len()).filter(|&at| code[at].op == Op::EndOfTurn).map(|at| 2 * at).collect();
    let mut pools = [Pool::Temporary, Pool::Resident, Pool::Scalar].map(|pool| (pool, Lives::default()));
    for (value, life) in liveness::run(code).into_iter().filter(|&(value, _)| names.array(value).is_none()) {
        let next_end = |start: usize| ends.get(ends.partition_point(|&end| end < start));
        let pool = match names.class(value) {
            Class::Scalar => Pool::Scalar,
            _ if life
                .iter()
                .any(|stretch| next_end(stretch.start).is_some_and(|end| stretch.contains(end))) =>
            {
                Pool::Resident
            }
            _ => Pool::Temporary,
        };
        pools[pool as usize].1.insert(value, life);
    }
    pools
}

/// The numbers that stand where only a scalar register can, more than once in a run; the most often used first.
fn compared_numbers(program: &Program) -> Vec<u32> {
    let mut weights: FxHashMap<u32, u64> = FxHashMap::default();
    for (function, code) in program.functions.iter().enumerate() {
        let is_called = u32::from(function + 1 < program.functions.len());
        for (inst, depth) in code.iter().zip(liveness::depths(code)) {
            let (Op::Word(op) | Op::Branch(op, _)) = inst.op else { continue };
            let in_registers =
                usize::from(op.spec().d == FieldD::ScalarIn) + usize::from(op.spec().a == FieldA::Scalar);
            for arg in &inst.args[..in_registers] {
                if let Arg::Imm(number) = arg {
                    *weights.entry(*number).or_default() += 1 << (2 * (depth + is_called)).min(40);
                }
            }
        }
    }
    // A register holds 0 from the start.
    let mut numbers: Vec<_> =
        weights.into_iter().filter(|&(number, weight)| weight > 1 || number == 0).collect();
    numbers.sort_unstable_by_key(|&(number, weight)| (Reverse(weight), number));
    numbers.into_iter().map(|(number, _)| number).collect()
}
