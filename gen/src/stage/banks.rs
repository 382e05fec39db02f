//! A folded mesh as it really is: each PE holds K consecutive virtual PEs, one in each bank.
//!
//! What is the same in all of a PE's banks is computed once. That is so of what [`pick`] gives, of the last state of
//! [`along`], and of all that is made from those alone. So a PE can work through its own records, and then use the
//! network once for all of them. With no fold there is one bank, and all this still works.
//!
//! ```
//! use meshwright_gen::banks::{Way, along, unfolded};
//! use meshwright_gen::{Range, compile, dimensions, input, movements::reduce, output};
//! use meshwright_isa::Machine;
//!
//! compile(&Machine { fold: 4, ..Machine::default() }, || {
//!     let x = input("x", Range::unsigned(8));
//!     let (own, ()) = along(Way::Up, &0.into(), |greatest| (x.max(greatest), ()));
//!     output("greatest", unfolded(|| reduce(dimensions(), &own, |a, b| a.max(*b))));
//! })?;
//! # Ok::<(), meshwright_gen::CompileError>(())
//! ```

use std::mem::replace;

use meshwright_isa::Op as MachineOp;

use super::blocks::depth;
use super::cells::Cells;
use super::checks::{self, deferred};
use super::control::{counted_loop, next_place, region};
use super::record::settled;
use super::{Int, Record, Scalar, Var, machine, tracer::with};
use crate::Range;
use crate::ir::{Block, Class, Inst, Op, Role, Turns, Value, Wide, walk};
use crate::passes::{is_local, stays_in_bank};

/// An order of a PE's banks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    /// By rising index.
    Up,
    /// By falling index.
    Down,
}

/// How many of the lowest bits of an [`index`](super::index) tell the banks of a PE apart.
pub fn levels() -> u32 {
    machine().fold.ilog2()
}

/// Which of its PE's banks a virtual PE is in.
pub fn number() -> Int {
    let last = with(|tracer| if tracer.first_own.is_some() { 0 } else { tracer.machine.fold - 1 });
    Int(with(|tracer| tracer.compute(Op::BankNumber, Class::Pe, &[], Range::new(0, last))))
}

/// The record that the PE has in `bank`, which must be one of its banks.
pub fn pick<R: Record>(record: &R, bank: impl Into<Scalar>) -> R {
    let bank = Int::from(bank.into());
    if machine().fold == 1 {
        return record.clone();
    }
    record.map(&mut |field| Int::compute(Wide::Pick, &[field, bank], field.range()))
}

/// Runs `body` for each bank's number, so that what it [`pick`]s can meet all the banks.
///
/// With many banks this stays a loop, and the program words go to writing out the work on the banks within it.
pub fn in_turn(body: impl FnOnce(Scalar)) {
    /// Up to this fold there is room to write out both.
    const SMALL_FOLD: u32 = 4;
    counted_loop(0.into(), machine().fold.into(), true, machine().fold > SMALL_FOLD, body);
}

/// Changes `var` in that one `bank` of each PE, to the `record` that the PE has there.
pub fn put<R: Record>(var: &Var<R>, bank: impl Into<Scalar>, record: &R) {
    let bank = bank.into();
    if machine().fold == 1 || is_in_when() {
        return super::when(number().eq(bank), || var.set(record.clone()));
    }
    var.cells.store(&pick(record, bank).fields(), Some(bank));
}

fn is_in_when() -> bool {
    with(|tracer| !tracer.conditions.is_empty())
}

/// Gives the fold that was in force.
fn set_fold(fold: u32) -> u32 {
    with(|tracer| replace(&mut tracer.machine.fold, fold))
}

pub(crate) fn with_fold<T>(fold: u32, body: impl FnOnce() -> T) -> T {
    let outer = set_fold(fold);
    let result = body();
    set_fold(outer);
    result
}

/// Runs `body` as if there were no fold: each bank is a mesh of its own, with its own indices, links and buses.
pub fn unfolded<T>(body: impl FnOnce() -> T) -> T {
    with_fold(1, body)
}

/// [`unfolded`], and once for each PE: of the values that were made before, `body` sees those of bank 0.
pub(crate) fn once_per_pe<T>(body: impl FnOnce() -> T) -> T {
    fn begin() -> Option<usize> {
        with(|tracer| tracer.first_own.replace(tracer.program.names.values.len()))
    }
    fn end(outer: Option<usize>) {
        with(|tracer| tracer.first_own = outer);
    }
    let outer = begin();
    let result = unfolded(body);
    end(outer);
    result
}

fn is_straight(code: &Block) -> bool {
    with(|tracer| {
        let local = is_local(&tracer.program.functions);
        code.iter().all(|inst| stays_in_bank(inst, &local))
    })
}

/// How many dimensions movements work through within a PE, by code of their own.
pub(crate) fn levels_for_movements() -> u32 {
    if with(|tracer| tracer.has_long_forms) { levels() } else { 0 }
}

/// Whether what `body` does could be a step of [`along`]. None of it is kept.
pub(crate) fn can_be_step<T>(body: impl FnOnce() -> T) -> bool {
    is_straight(&region(next_place(), false, || deferred(body)).0)
}

/// By field of `record`, whether `body` computes with it. None of what it does is kept.
pub(crate) fn fields_read<R: Record, T>(record: &R, body: impl FnOnce(&R) -> T) -> Vec<bool> {
    let (code, fields) = region(next_place(), false, || {
        let copy = record.map(&mut Int::unknown);
        let fields = copy.fields();
        body(&copy);
        fields
    });
    which_are_read(&fields, code)
}

fn which_are_read(fields: &[Int], code: Block) -> Vec<bool> {
    let mut read = Vec::new();
    let is_copy = |inst: &Inst| inst.op == Op::Wide(Wide::Window { shift: 0, wraps: false });
    walk(&code, &mut |inst| {
        read.extend(inst.reads().filter(|_| !is_copy(inst) || is_read(&code, inst.results[0])))
    });
    fields.iter().map(|field| read.contains(&field.0)).collect()
}

fn is_read(code: &[Inst], value: Value) -> bool {
    let mut is_read = false;
    walk(code, &mut |inst| is_read |= inst.reads().any(|read| read == value));
    is_read
}

/// Takes a state through each PE's banks. In each, `step` gives the next state and that bank's result. Returns the
/// last state, and the results.
///
/// `initial` is taken from bank 0. `step` may compute, use the links and call subroutines that do no more; it may not
/// loop, branch or look at another bank.
#[track_caller]
pub fn along<S: Record, R: Record>(way: Way, initial: &S, step: impl FnOnce(S) -> (S, R)) -> (S, R) {
    if machine().fold == 1 {
        return step(initial.clone());
    }
    let (state, depth) = (Var::with_role(pick(initial, 0), Role::Carried), depth());
    let (code, (results, codes)) = region(next_place(), true, || {
        let ((next, result), checks) = deferred(|| step(state.get()));
        let result = settled(&(result, checks.are_wrong));
        state.set(next);
        (Var::carrying_out(result, depth), checks.codes)
    });
    push_pass(way, &results.cells, code);
    let (results, are_wrong) = results.get();
    checks::make(&codes, &are_wrong);
    (state.get(), results)
}

fn push_pass(way: Way, results: &Cells, code: Block) {
    if !is_straight(&code) {
        let message = "a step of `along` loops, branches or looks at another bank";
        with(|tracer| tracer.misuse(message, "do that before or after"));
    }
    push_loop(if way == Way::Up { Turns::Upwards } else { Turns::Downwards }, results, &[], code);
}

fn push_loop(turns: Turns, results: &Cells, args: &[Value], code: Block) {
    with(|tracer| tracer.push_regions(Op::Banks(turns), &results.cells, args, vec![code]));
}

/// The record in the bank that is `distance` away, by exclusive or.
pub(crate) fn peek<R: Record>(record: &R, distance: Scalar) -> R {
    let peek = Wide::EachWord(MachineOp::Peek);
    record.map(&mut |field| Int::compute(peek, &[field, distance.into()], field.range()))
}

/// Gives `step` the records of each two banks that differ in bit `dimension`, the lower first, and puts back what it
/// returns. It runs once for the two, as the lower, and is limited as in [`along`].
pub(crate) fn in_pairs<R: Record, T: Record>(
    dimension: Scalar,
    record: &R,
    step: impl FnOnce(R, R) -> [T; 2],
) -> T {
    let distance = Scalar::from(1) << dimension;
    in_pairs_apart(distance, distance, record, step)
}

/// [`in_pairs`], of banks that differ in all the bits of `distance`. The highest of those is `bit`.
pub(crate) fn in_pairs_apart<R: Record, T: Record>(
    bit: Scalar,
    distance: Scalar,
    record: &R,
    step: impl FnOnce(R, R) -> [T; 2],
) -> T {
    let (record, depth) = (settled(record), depth());
    let (code, (results, codes)) = region(next_place(), true, || {
        let ([low, high], checks) = deferred(|| step(record.clone(), peek(&record, distance)));
        let high = (high, checks.are_wrong.clone()).fields();
        let results = Var::carrying_out((low, checks.are_wrong), depth);
        results.cells.store(&high, Some(distance));
        (results, checks.codes)
    });
    push_loop(Turns::Pairs, &results.cells, &[bit.0], code);
    let (results, are_wrong) = results.get();
    checks::make(&codes, &are_wrong);
    results
}
