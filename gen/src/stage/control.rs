//! Loops, branches and phases. The whole mesh follows them together.

use meshwright_isa::Op as MachineOp;

use super::blocks::{Open, Question, depth};
pub(super) use super::blocks::{next_place, region};
use super::{Bool, Record, Scalar, Test, Var, tracer::with};
use crate::Range;
use crate::ir::{Class, Op, Role, Value, ValueInfo};

/// A variable in the sequencer.
struct ScalarVar(Value);

impl ScalarVar {
    fn new(first: Scalar) -> ScalarVar {
        let var = ScalarVar(with(|tracer| {
            tracer.add(ValueInfo::new(Class::Scalar, Role::Variable), Range::signed(32))
        }));
        var.set(first);
        var
    }

    fn set(&self, number: Scalar) {
        with(|tracer| tracer.push(Op::Copy, &[self.0], &[number.0]));
    }

    fn get(&self, least: i64, greatest: i64) -> Scalar {
        Scalar::new(least, greatest, Some((Op::Copy, &[self.0])))
    }
}

pub(crate) fn count(from: Scalar, to: Scalar, upwards: bool, body: impl FnOnce(Scalar)) {
    counted_loop(from, to, upwards, false, body);
}

pub(super) fn counted_loop(
    from: Scalar,
    to: Scalar,
    upwards: bool,
    is_kept: bool,
    body: impl FnOnce(Scalar),
) {
    if let Some((open, counter)) = Open::counted_loop(from, to, upwards, is_kept) {
        open.around(|| body(counter));
    }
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
        let lesser = ScalarVar::new(self);
        Question::from(other.lt(self)).guard(0).around(|| lesser.set(other));
        lesser.get(least.min(other_least), greatest.min(other_greatest))
    }

    /// The same number, where the kernel knows it to be from `least` to `greatest`.
    pub fn between(self, least: i64, greatest: i64) -> Scalar {
        Scalar::new(least, greatest, Some((Op::Word(MachineOp::Sadd), &[self.0, Scalar::from(0).0])))
    }

    /// The place of its lowest set bit, or `most` if that is less.
    pub(crate) fn lowest_bit(self, most: Scalar) -> Scalar {
        /// The answers for the last four bits, two bits each.
        const RULER: u32 = 0x1213_1213;
        let greatest = most.bounds().1;
        if greatest <= 0 {
            return Scalar::from(0);
        }
        let marked = self.or(Scalar::from(1) << most.between(0, greatest));
        let low = marked & 15;
        let place = ScalarVar::new((Scalar::from(RULER) >> (low << 1)) & 3);
        if greatest > 3 {
            Question::from(low.eq(0)).guard(0).around(|| {
                Open::endless().around(|| {
                    let now = place.get(0, greatest);
                    Question::from(((marked >> now) & 1).eq(0)).stay_in_loop();
                    place.set(now + 1);
                });
            });
        }
        place.get(0, greatest)
    }
}

/// Runs `body` so many times.
pub fn repeat(times: impl Into<Scalar>, body: impl FnOnce()) {
    count_up(0, times, |_| body());
}

/// Runs `body` for as long as `condition`, computed anew each time, holds in any PE.
pub fn while_any(condition: impl FnOnce() -> Bool, body: impl FnOnce()) {
    let open = Open::endless();
    open.stay_while_any(condition());
    open.around(body);
}

/// Runs `body`, in all PEs, if `condition` holds in any.
pub fn if_any(condition: Bool, body: impl FnOnce()) {
    Open::if_any(condition).around(body);
}

/// Stops the program with a trap `code` if `condition` holds in any PE.
pub fn trap_if_any(condition: Bool, code: u16) {
    let code = Scalar::from(u32::from(code));
    Question::from(condition)
        .guard(0)
        .around(|| with(|tracer| tracer.push(Op::Word(MachineOp::Trap), &[], &[code.0])));
}

/// Runs `body` if `test` holds.
pub fn if_uniform(test: Test, body: impl FnOnce()) {
    if let Some(open) = Open::if_uniform(test) {
        open.around(body);
    }
}

/// Runs `yes` if `test` holds, else `no`, and gives its result.
#[track_caller]
pub fn choose<R: Record>(test: Test, yes: impl FnOnce() -> R, no: impl FnOnce() -> R) -> R {
    // The same places are used up either way, so that later variables keep theirs from run to run.
    let places = [next_place(), next_place()];
    match test.constant() {
        Some(true) => yes(),
        Some(false) => no(),
        None => either(test.into(), places, yes, no),
    }
}

/// Runs `yes`, in all PEs, if `condition` holds in any, else `no`, and gives its result.
#[track_caller]
pub fn choose_by_any<R: Record>(condition: Bool, yes: impl FnOnce() -> R, no: impl FnOnce() -> R) -> R {
    either(condition.into(), [next_place(), next_place()], yes, no)
}

#[track_caller]
fn either<R: Record>(
    question: Question,
    places: [u64; 2],
    yes: impl FnOnce() -> R,
    no: impl FnOnce() -> R,
) -> R {
    let depth = depth();
    let (yes, result) = region(places[0], false, || Var::carrying_out(yes(), depth));
    let (no, ()) = region(places[1], false, || result.set(no()));
    question.branch(yes, no);
    result.get()
}

/// Tags the code of `body` with a name, which the profiler and error messages show.
pub fn phase<T>(name: &str, body: impl FnOnce() -> T) -> T {
    Open::phase(name).around(body)
}
