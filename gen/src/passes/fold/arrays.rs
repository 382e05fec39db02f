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
use rustc_hash::{FxHashMap, FxHashSet};

use super::banked::{Banked, is_local};
use super::stow;
use crate::ir::{Arg, Block, Class, Inst, Names, Op, Program, Rewriter, Role, Turns, Value, ValueInfo};
use crate::passes::liveness::{self, Lives};
use crate::passes::{coalesce, colour};

/// The most places in a function at which room is made. Packing may crowd another.
const MOST_ROUNDS: u32 = 24;

/// The code of a function as one bank sees it.
struct Inlined {
    code: Block,
    /// For each instruction, the function's own that it is, or is in.
    owners: Vec<usize>,
    /// For each bank loop, the points from before its first instruction to its end.
    loops: Vec<Range<usize>>,
}

/// Returns how many arrays the program needs. Given the `most` that fit, it spends cycles to need no more.
pub fn run(program: &mut Program, banked: &mut Banked, word_bits: u32, most: Option<u32>) -> u32 {
    let (local, mut used) = (is_local(&program.functions), Vec::new());
    for code in &mut program.functions {
        join_copies(code, &mut program.names, banked, most.is_some());
        if let Some(most) = most {
            let phase = code[0].phase;
            let mut out = Rewriter { names: &mut program.names, code: std::mem::take(code), phase };
            make_room(&mut out, &local, banked, &used, word_bits, most);
            *code = out.code;
        }
        let flat = Inlined::of(code, &local);
        let lives = flat.arrays(banked);
        let (colours, count) =
            colour::run(&flat.code, &lives, |arg| banked.holds(arg), |callee| used[callee.index()], most);
        used.push(count);

        let needed = flat.alive_after_loops(banked);
        let element = |array| program.names.add(ValueInfo::new(Class::Pe, Role::Element { array, lane: 0 }));
        let arrays: Vec<Value> = (0..count).map(element).collect();
        let placed = |value: Value| colours.get(&value).map_or(value, |&array| arrays[array as usize]);
        rename(code, &placed);
        let bodies = code.iter_mut().filter_map(|inst| inst.regions.first_mut());
        for (body, needed) in bodies.zip(needed) {
            let needed: Vec<Arg> = needed.into_iter().map(|value| placed(value).into()).collect();
            body.push(Inst::new(Op::Fence, &[], &needed, body[body.len() - 1].phase));
        }
        *code = with_moves(std::mem::take(code), &arrays, &mut program.names);
    }
    used[used.len() - 1]
}

/// Changes a function so that few enough arrays are alive at once, if it can. `used` has those of its callees.
fn make_room(
    out: &mut Rewriter<'_>,
    local: &[bool],
    banked: &mut Banked,
    used: &[u32],
    word_bits: u32,
    most: u32,
) {
    for round in 0.. {
        let alive = Inlined::of(&out.code, local).alive_after_loops(banked);
        let code = stow::with_stores_last(out, &alive);
        let flat = Inlined::of(&code, local);
        let lives = flat.arrays(banked);
        let (point, count) = flat.crowded(&lives, used);
        let alive = lives.iter().filter(|(_, life)| life.iter().any(|stretch| stretch.contains(&point)));
        let alive: Vec<Value> = alive.map(|(&value, _)| value).collect();
        // One is spare, since numbering them is seldom perfect.
        let excess = (count + 1).saturating_sub(most) as usize;
        // What a loop leaves behind can be packed only for the code after it.
        let mut places = (flat.owners[point / 2]..code.len() - 1).take(2);
        if excess == 0
            || round == MOST_ROUNDS
            || !places.any(|at| stow::run(out, at, &alive, excess, banked, word_bits))
        {
            return out.code = code;
        }
    }
}

/// Gives one name to values that can share an array. `in_place` keeps a pair's new words out of theirs until both are
/// known, so that they can go where the old ones were.
fn join_copies(code: &mut Block, names: &mut Names, banked: &Banked, in_place: bool) {
    let pairs = code.iter().filter(|inst| in_place && inst.op == Op::Banks(Turns::Pairs));
    let results = pairs.flat_map(|inst| &inst.regions[0]).flat_map(|inst| &inst.results);
    let apart: FxHashSet<Value> = results.copied().filter(|&result| !names.is_cell(result)).collect();
    let leaders = coalesce::join(&mut Inlined::of(code, &[]).code, names, |value| {
        banked.has(value) && !apart.contains(&value)
    });
    rename(code, &|value| leaders.of(value));
    for value in leaders.followers() {
        let width = names.info(value).width;
        let shared = &mut names.values[leaders.of(value).index()].width;
        *shared = shared.join(width);
    }
}

impl Inlined {
    /// Calls of the `local` functions are hidden, since those have no arrays.
    fn of(code: &[Inst], local: &[bool]) -> Inlined {
        let mut flat = Inlined { code: Vec::new(), owners: Vec::new(), loops: Vec::new() };
        for (owner, inst) in code.iter().enumerate() {
            let (start, body) =
                (flat.code.len(), inst.regions.first().map_or(std::slice::from_ref(inst), Vec::as_slice));
            for inner in body {
                // It leaves the other banks as they were.
                let kept = (inner.op == Op::Put).then(|| Arg::from(inner.results[0]));
                let is_local =
                    matches!(inner.op, Op::Call(callee) if local.get(callee.index()) == Some(&true));
                let op = if is_local { Op::Fence } else { inner.op };
                flat.code.push(Inst {
                    op,
                    args: inner.args.iter().copied().chain(kept).collect(),
                    ..inner.clone()
                });
            }
            if let Op::Banks(turns) = inst.op {
                // A later turn looks at this bank, unless a turn has both banks of a pair.
                let peeks = body
                    .iter()
                    .filter(|inner| inner.op == Op::Word(MachineOp::Peek) && turns != Turns::Pairs);
                let peeked: Vec<Arg> = peeks.map(|peek| peek.args[0]).collect();
                flat.loops.push(2 * start..2 * flat.code.len());
                flat.code.push(Inst::new(Op::Fence, &[], &peeked, inst.phase));
            }
            flat.owners.resize(flat.code.len(), owner);
        }
        flat
    }

    /// The lives of the values that outlive a turn.
    fn arrays(&self, banked: &Banked) -> Lives {
        let in_one_turn = |life: &Range<usize>| {
            let around = self.loops.get(self.loops.partition_point(|span| span.end < life.end));
            around.is_some_and(|span| span.start < life.start)
        };
        let mut lives = liveness::run(&self.code);
        lives.retain(|&value, life| banked.has(value) && !life.iter().all(in_one_turn));
        lives
    }

    /// For each bank loop, the arrays that are alive after it.
    fn alive_after_loops(&self, banked: &Banked) -> Vec<Vec<Value>> {
        let mut alive = vec![Vec::new(); self.loops.len()];
        for (value, life) in self.arrays(banked) {
            for stretch in life {
                let first = self.loops.partition_point(|span| span.end < stretch.start);
                let ended = self.loops[first..].iter().take_while(|span| span.end < stretch.end).count();
                alive[first..first + ended].iter_mut().for_each(|arrays| arrays.push(value));
            }
        }
        alive.iter_mut().for_each(|arrays| arrays.sort_unstable());
        alive
    }

    /// The point at which most arrays are alive, a callee's included, and their number.
    fn crowded(&self, lives: &Lives, used: &[u32]) -> (usize, u32) {
        let mut changes = vec![0; 2 * self.code.len() + 2];
        for stretch in lives.values().flatten() {
            changes[stretch.start] += 1;
            changes[stretch.end] -= 1;
        }
        let mut alive = 0;
        let counts = (0..2 * self.code.len()).map(|point| {
            alive += changes[point];
            let inst = &self.code[point / 2];
            match inst.op {
                Op::Call(callee) if point % 2 == 1 => {
                    (point, (alive - inst.results.len() as i32).max(0) as u32 + used[callee.index()])
                }
                _ => (point, alive as u32),
            }
        });
        counts.max_by_key(|&(_, count)| count).unwrap_or_default()
    }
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
