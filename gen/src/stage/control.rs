//! Loops, branches and phases. The whole mesh follows them together, and they stay loops and branches in
//! the program.

use meshwright_isa::Op as MachineOp;

use super::{Bool, Int, Record, Scalar, Test, Var, tracer::with};
use crate::Range;
use crate::ir::{Class, Label, Op, PhaseId, Value, ValueInfo};

fn mark(op: Op) {
    with(|tracer| tracer.push(op, &[], &[]));
}

fn labels<const N: usize>() -> [Label; N] {
    with(|tracer| std::array::from_fn(|_| tracer.label()))
}

fn next_place() -> u64 {
    with(|tracer| tracer.next_place())
}

fn scope<T>(place: u64, body: impl FnOnce() -> T) -> T {
    mark(Op::Enter);
    with(|tracer| tracer.enter(place));
    let result = body();
    with(|tracer| tracer.exit());
    mark(Op::Exit);
    result
}

fn branch_if(test: Test, to: Label) {
    if test.constant() != Some(false) {
        with(|tracer| tracer.push(Op::Branch(test.branch, to), &[], &test.operands.map(|operand| operand.0)));
    }
}

fn branch_if_none(condition: Bool, to: Label) {
    let bit = Int::from(condition);
    with(|tracer| tracer.push(Op::BranchAny(false, to), &[], &[bit.0]));
}

fn scalar_cell(first: Scalar) -> Value {
    with(|tracer| {
        let cell = tracer.add(ValueInfo { class: Class::Scalar, is_cell: true }, Range::signed(32));
        tracer.push(Op::Copy, &[cell], &[first.0]);
        cell
    })
}

fn count(from: Scalar, to: Scalar, upwards: bool, body: impl FnOnce(Scalar)) {
    let place = next_place();
    let (least, greatest) = (from.bounds().0, to.bounds().1 - 1);
    if least > greatest {
        return;
    }
    let [again, done] = labels();
    branch_if(!from.lt(to), done);
    let counter = scalar_cell(if upwards { from } else { to - 1 });
    mark(Op::Label(again));
    scope(place, || {
        let now = Scalar::new(least, greatest, Some((Op::Copy, &[counter])));
        body(now);
        let next = if upwards { now + 1 } else { now - 1 };
        with(|tracer| tracer.push(Op::Copy, &[counter], &[next.0]));
        branch_if(if upwards { next.lt(to) } else { !next.lt(from) }, again);
    });
    mark(Op::Label(done));
}

/// Runs `body` for each number from `from` up to, but without, `to`.
pub fn count_up(from: impl Into<Scalar>, to: impl Into<Scalar>, body: impl FnOnce(Scalar)) {
    count(from.into(), to.into(), true, body);
}

/// As [`count_up`], in the opposite order: from `to - 1` down to `from`.
pub fn count_down(from: impl Into<Scalar>, to: impl Into<Scalar>, body: impl FnOnce(Scalar)) {
    count(from.into(), to.into(), false, body);
}

impl Scalar {
    /// The lesser of the two.
    pub fn min(self, other: impl Into<Scalar>) -> Scalar {
        let other = other.into();
        let ((least, greatest), (other_least, other_greatest)) = (self.bounds(), other.bounds());
        if greatest <= other_least || other_greatest <= least {
            return if greatest <= other_least { self } else { other };
        }
        let ([done], lesser) = (labels(), scalar_cell(self));
        branch_if(self.lt(other), done);
        with(|tracer| tracer.push(Op::Copy, &[lesser], &[other.0]));
        mark(Op::Label(done));
        Scalar::new(least.min(other_least), greatest.min(other_greatest), Some((Op::Copy, &[lesser])))
    }

    /// The same number, where the kernel knows it to be from `least` to `greatest`.
    pub fn between(self, least: i64, greatest: i64) -> Scalar {
        Scalar::new(least, greatest, Some((Op::Word(MachineOp::Sadd), &[self.0, Scalar::from(0).0])))
    }

    /// The place of its lowest set bit, or `most` if that is less. It takes a turn of a loop for each place.
    pub(crate) fn lowest_bit(self, most: Scalar) -> Scalar {
        if most.bounds().1 <= 0 {
            return Scalar::from(0);
        }
        let ([again, done], counter) = (labels(), scalar_cell(Scalar::from(0)));
        let read = || Scalar::new(0, most.bounds().1, Some((Op::Copy, &[counter])));
        mark(Op::Label(again));
        scope(next_place(), || {
            let now = read();
            branch_if(!((self >> now) & 1).eq(0), done);
            branch_if(!now.lt(most), done);
            let next = now + 1;
            with(|tracer| tracer.push(Op::Copy, &[counter], &[next.0]));
            mark(Op::Branch(MachineOp::Jump, again));
        });
        mark(Op::Label(done));
        read()
    }
}

/// Runs `body` so many times.
pub fn repeat(times: impl Into<Scalar>, body: impl FnOnce()) {
    count_up(0, times, |_| body());
}

/// Runs `body` for as long as `condition`, computed anew each time, holds in any PE.
pub fn while_any(condition: impl FnOnce() -> Bool, body: impl FnOnce()) {
    let [again, done] = labels();
    mark(Op::Label(again));
    scope(next_place(), || {
        branch_if_none(condition(), done);
        body();
        mark(Op::Branch(MachineOp::Jump, again));
    });
    mark(Op::Label(done));
}

/// Runs `body`, in all PEs, if `condition` holds in any.
pub fn if_any(condition: Bool, body: impl FnOnce()) {
    let [done] = labels();
    branch_if_none(condition, done);
    scope(next_place(), body);
    mark(Op::Label(done));
}

/// Stops the program with a trap `code` if `condition` holds in any PE.
pub fn trap_if_any(condition: Bool, code: u16) {
    let code = Scalar::from(u32::from(code));
    if_any(condition, || with(|tracer| tracer.push(Op::Word(MachineOp::Trap), &[], &[code.0])));
}

/// Runs `body` if `test` holds.
pub fn if_uniform(test: Test, body: impl FnOnce()) {
    let (place, [done]) = (next_place(), labels());
    if test.constant() != Some(false) {
        branch_if(!test, done);
        scope(place, body);
        mark(Op::Label(done));
    }
}

/// Runs `yes` if `test` holds, else `no`, and gives its result.
#[track_caller]
pub fn choose<R: Record>(test: Test, yes: impl FnOnce() -> R, no: impl FnOnce() -> R) -> R {
    match test.constant() {
        Some(known) => {
            // The same places are used up either way, so that later variables keep theirs from run to run.
            for _ in 0..3 {
                next_place();
            }
            if known { yes() } else { no() }
        }
        None => either(|otherwise| branch_if(!test, otherwise), yes, no),
    }
}

/// Runs `yes`, in all PEs, if `condition` holds in any, else `no`, and gives its result.
#[track_caller]
pub fn choose_by_any<R: Record>(condition: Bool, yes: impl FnOnce() -> R, no: impl FnOnce() -> R) -> R {
    either(|otherwise| branch_if_none(condition, otherwise), yes, no)
}

#[track_caller]
fn either<R: Record>(branch: impl FnOnce(Label), yes: impl FnOnce() -> R, no: impl FnOnce() -> R) -> R {
    let ([otherwise, done], depth) = (labels(), with(|tracer| tracer.depth()));
    let (result_place, yes_place, no_place) = (next_place(), next_place(), next_place());
    branch(otherwise);
    let result = scope(yes_place, || Var::placed(yes(), result_place, depth));
    mark(Op::Branch(MachineOp::Jump, done));
    mark(Op::Label(otherwise));
    scope(no_place, || result.set(no()));
    mark(Op::Label(done));
    result.get()
}

/// Tags the code of `body` with a name, which the profiler and error messages show.
pub fn phase<T>(name: &str, body: impl FnOnce() -> T) -> T {
    let outer = with(|tracer| {
        let phases = &mut tracer.program.phases;
        let outer = &phases[tracer.phase.0 as usize];
        let path = if outer.is_empty() { name.to_string() } else { format!("{outer}/{name}") };
        let id = phases.iter().position(|known| *known == path).unwrap_or_else(|| {
            phases.push(path);
            phases.len() - 1
        });
        std::mem::replace(&mut tracer.phase, PhaseId(id as u32))
    });
    let result = body();
    with(|tracer| tracer.phase = outer);
    result
}
