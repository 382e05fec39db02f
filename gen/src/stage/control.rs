//! Loops, branches and phases. The whole mesh follows them together.

use meshwright_isa::Op as MachineOp;

use super::{Bool, Int, Record, Scalar, Test, Var, tracer::with};
use crate::Range;
use crate::ir::{Block, Class, Condition, Counting, Op, PhaseId, Role, Value, ValueInfo};

pub(super) fn next_place() -> u64 {
    with(|tracer| tracer.next_place())
}

/// What `body` records, in a scope of its own. With `repeats`, nothing is known of variables at its start.
pub(super) fn region<T>(place: u64, repeats: bool, body: impl FnOnce() -> T) -> (Block, T) {
    let outer = with(|tracer| {
        tracer.enter(place);
        if repeats {
            tracer.known.clear();
        }
        (std::mem::take(&mut tracer.code), tracer.deferred_checks.take())
    });
    let result = body();
    let code = with(|tracer| {
        tracer.exit();
        tracer.known.clear();
        tracer.deferred_checks = outer.1;
        std::mem::replace(&mut tracer.code, outer.0)
    });
    (code, result)
}

/// What a branch asks, and of which values.
struct Question(Condition, Vec<Value>);

impl From<Test> for Question {
    fn from(test: Test) -> Question {
        Question(Condition::Scalars(test.branch), test.operands.map(|operand| operand.0).to_vec())
    }
}

impl From<Bool> for Question {
    fn from(condition: Bool) -> Question {
        Question(Condition::Any, vec![Int::from(condition).0])
    }
}

impl Question {
    fn branch(self, yes: Block, no: Block) {
        with(|tracer| tracer.push_regions(Op::If(self.0), &[], &self.1, vec![yes, no]));
    }

    fn guard(self, place: u64, body: impl FnOnce()) {
        self.branch(region(place, false, body).0, Vec::new());
    }

    fn stay_in_loop(self) {
        with(|tracer| tracer.push(Op::While(self.0), &[], &self.1));
    }
}

fn endless(body: impl FnOnce()) {
    let (code, ()) = region(next_place(), true, body);
    with(|tracer| tracer.push_regions(Op::Loop, &[], &[], vec![code]));
}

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
    let (place, (first, latest), end) = (next_place(), from.bounds(), to.bounds());
    if first >= end.1 {
        return;
    }
    let (code, counter) = region(place, true, || {
        let counter = Scalar::new(first, end.1 - 1, None);
        body(counter);
        counter
    });
    let counting =
        Counting { upwards, is_entered: latest < end.0, end: (end.0 as i32, end.1 as i32), is_kept };
    with(|tracer| tracer.push_regions(Op::Count(counting), &[counter.0], &[from.0, to.0], vec![code]));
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
        Question::from(other.lt(self)).guard(0, || lesser.set(other));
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
            Question::from(low.eq(0)).guard(0, || {
                endless(|| {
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
    endless(|| {
        Question::from(condition()).stay_in_loop();
        body();
    });
}

/// Runs `body`, in all PEs, if `condition` holds in any.
pub fn if_any(condition: Bool, body: impl FnOnce()) {
    Question::from(condition).guard(next_place(), body);
}

/// Stops the program with a trap `code` if `condition` holds in any PE.
pub fn trap_if_any(condition: Bool, code: u16) {
    let code = Scalar::from(u32::from(code));
    Question::from(condition)
        .guard(0, || with(|tracer| tracer.push(Op::Word(MachineOp::Trap), &[], &[code.0])));
}

/// Runs `body` if `test` holds.
pub fn if_uniform(test: Test, body: impl FnOnce()) {
    let place = next_place();
    match test.constant() {
        Some(false) => {}
        Some(true) => Question::from(Scalar::from(0).eq(0)).guard(place, body),
        None => Question::from(test).guard(place, body),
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
    let depth = with(|tracer| tracer.depth());
    let (yes, result) = region(places[0], false, || Var::carrying_out(yes(), depth));
    let (no, ()) = region(places[1], false, || result.set(no()));
    question.branch(yes, no);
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
