//! Gives an array of K registers to each banked value that outlives a turn of a bank loop. Values that a copy joins
//! share one where they can. Arguments, results and ports are passed in the lowest arrays.
//!
//! ```text
//! Banks(Each)                      Banks(Each)
//!   v2 = Add v0, v1                  v2 = Add a0[0], a1[0]
//!   v3 = Mul v2, v2          =>      a0[0] = Mul v2, v2
//! Return v3                          Fence a0[0]
//! ```
//!
//! Each loop ends with a `Fence` that names the arrays that are still needed.

use std::ops::Range;

use meshwright_isa::Op as MachineOp;
use rustc_hash::FxHashMap;

use super::banked::{Banked, is_local};
use crate::ir::{Arg, Block, Class, Inst, Names, Op, Program, Role, Turns, Value, ValueInfo};
use crate::passes::{coalesce, colour, liveness};

/// Returns how many arrays the program needs.
pub fn run(program: &mut Program, banked: &Banked) -> u32 {
    let (local, mut used) = (is_local(&program.functions), Vec::new());
    for code in &mut program.functions {
        let (mut flat, loops) = inlined(code);
        let leaders = coalesce::join(&mut flat, &program.names, |value| banked.has(value));
        let mut lives = liveness::run(&flat);
        let in_one_turn = |life: &Range<usize>| {
            let around = loops.get(loops.partition_point(|span| span.end < life.end));
            around.is_some_and(|span| span.start < life.start)
        };
        lives.retain(|&value, life| banked.has(value) && !life.iter().all(in_one_turn));
        flat.iter_mut().filter(|inst| matches!(inst.op, Op::Call(callee) if local[callee.index()])).for_each(
            |call| {
                call.op = Op::Fence;
            },
        );
        let (colours, count) =
            colour::run(&flat, &lives, |arg| banked.holds(arg), |callee| used[callee.index()]);
        used.push(count);

        let mut needed = vec![Vec::new(); loops.len()];
        for (value, life) in &lives {
            for stretch in life {
                let first = loops.partition_point(|span| span.end < stretch.start);
                let ended = loops[first..].iter().take_while(|span| span.end < stretch.end).count();
                needed[first..first + ended].iter_mut().for_each(|arrays| arrays.push(colours[value]));
            }
        }
        let element = |array| program.names.add(ValueInfo::new(Class::Pe, Role::Element { array, lane: 0 }));
        let arrays: Vec<Value> = (0..count).map(element).collect();
        let placed =
            |value: Value| colours.get(&leaders.of(value)).map_or(value, |&array| arrays[array as usize]);
        rename(code, &placed);
        let bodies = code.iter_mut().filter_map(|inst| inst.regions.first_mut());
        for (body, needed) in bodies.zip(needed) {
            let needed: Vec<Arg> = needed.into_iter().map(|array| arrays[array as usize].into()).collect();
            body.push(Inst::new(Op::Fence, &[], &needed, body[body.len() - 1].phase));
        }
        *code = with_moves(std::mem::take(code), &arrays, &mut program.names);
    }
    used[used.len() - 1]
}

/// The code as one bank sees it, and for each bank loop the points from before its first instruction to its end.
fn inlined(code: &[Inst]) -> (Block, Vec<Range<usize>>) {
    let (mut flat, mut loops) = (Vec::new(), Vec::new());
    for inst in code {
        let (start, body) =
            (flat.len(), inst.regions.first().map_or(std::slice::from_ref(inst), Vec::as_slice));
        for inner in body {
            // It leaves the other banks as they were.
            let kept = (inner.op == Op::Put).then(|| Arg::from(inner.results[0]));
            flat.push(Inst { args: inner.args.iter().copied().chain(kept).collect(), ..inner.clone() });
        }
        if let Op::Banks(turns) = inst.op {
            // A later turn looks at this bank, unless a turn has both banks of a pair.
            let peeks =
                body.iter().filter(|inner| inner.op == Op::Word(MachineOp::Peek) && turns != Turns::Pairs);
            let peeked: Vec<Arg> = peeks.map(|peek| peek.args[0]).collect();
            loops.push(2 * start..2 * flat.len());
            flat.push(Inst::new(Op::Fence, &[], &peeked, inst.phase));
        }
    }
    (flat, loops)
}

fn rename(code: &mut Block, placed: &impl Fn(Value) -> Value) {
    for inst in code {
        inst.rename(placed);
        inst.regions.iter_mut().for_each(|region| rename(region, placed));
    }
}

/// Takes the arrays out of entries, calls and returns, and moves them to and from the lowest.
fn with_moves(code: Block, arrays: &[Value], names: &mut Names) -> Block {
    let numbers: FxHashMap<Value, usize> = arrays.iter().copied().zip(0..).collect();
    let mut moved = Vec::new();
    for mut inst in code {
        if !matches!(inst.op, Op::Entry | Op::Call(_) | Op::Return) {
            moved.push(inst);
            continue;
        }
        let is_array = |value: &Value| numbers.contains_key(value);
        let given: Vec<_> = arrays.iter().copied().zip(inst.reads().filter(is_array)).collect();
        let taken: Vec<_> =
            inst.results.iter().copied().filter(is_array).zip(arrays.iter().copied()).collect();
        inst.args.retain(|arg| !arg.value().as_ref().is_some_and(is_array));
        inst.results.retain(|result| !is_array(result));
        let (before, after) = (move_all(given, &inst, names), move_all(taken, &inst, names));
        moved.extend(before.into_iter().chain([inst]).chain(after));
    }
    moved
}

/// A loop that copies the second of each pair to the first, as if all at once.
fn move_all(mut moves: Vec<(Value, Value)>, beside: &Inst, names: &mut Names) -> Option<Inst> {
    moves.retain(|(to, from)| to != from);
    let (mut loads, mut stores, mut touched) = (Vec::new(), Vec::new(), Vec::new());
    for &(to, from) in &moves {
        let word = names.value(Class::Pe);
        loads.push(Inst::new(Op::Copy, &[word], &[from.into()], beside.phase));
        stores.push(Inst::new(Op::Copy, &[to], &[word.into()], beside.phase));
        touched.extend([Arg::from(to), from.into()]);
    }
    let body = [loads, stores, vec![Inst::new(Op::Fence, &[], &touched, beside.phase)]].concat();
    let inst = Inst::new(Op::Banks(Turns::Each), &[], &[], beside.phase);
    (!moves.is_empty()).then(|| Inst { regions: vec![body], runs: beside.runs, ..inst })
}
