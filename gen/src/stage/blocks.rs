//! Loops, branches and phases, each begun and ended by a call of its own. The functions that take a closure are made of these.

use super::tracer::{Deferred, with};
use super::{Bool, Int, Scalar, Test};
use crate::ir::{Block, Condition, Counting, Op, PhaseId, Value};

pub(super) fn next_place() -> u64 {
    with(|tracer| tracer.next_place())
}

/// How many scopes lie around the current one.
pub(super) fn depth() -> usize {
    with(|tracer| tracer.depth())
}

/// A scope that is being recorded. It keeps what belongs to the one around it.
struct Region(Block, Option<Deferred>);

impl Region {
    /// With `repeats`, nothing is known of variables at its start.
    fn begin(place: u64, repeats: bool) -> Region {
        with(|tracer| {
            tracer.enter(place);
            if repeats {
                tracer.known.clear();
            }
            Region(std::mem::take(&mut tracer.code), tracer.deferred_checks.take())
        })
    }

    fn end(self) -> Block {
        with(|tracer| {
            tracer.exit();
            tracer.known.clear();
            tracer.deferred_checks = self.1;
            std::mem::replace(&mut tracer.code, self.0)
        })
    }
}

/// What `body` records, in a scope of its own. With `repeats`, nothing is known of variables at its start.
pub(super) fn region<T>(place: u64, repeats: bool, body: impl FnOnce() -> T) -> (Block, T) {
    let region = Region::begin(place, repeats);
    let result = body();
    (region.end(), result)
}

/// What a branch asks, and of which values.
pub(super) struct Question(Condition, Vec<Value>);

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
    pub(super) fn branch(self, yes: Block, no: Block) {
        with(|tracer| tracer.push_regions(Op::If(self.0), &[], &self.1, vec![yes, no]));
    }

    pub(super) fn guard(self, place: u64) -> Open {
        Open(Ending::Guard(Region::begin(place, false), self))
    }

    pub(super) fn stay_in_loop(self) {
        with(|tracer| tracer.push(Op::While(self.0), &[], &self.1));
    }
}

/// A loop, branch, `when` or phase whose body is being recorded. Each must be closed, the latest first.
#[must_use]
pub struct Open(Ending);

enum Ending {
    Count { region: Region, counting: Counting, counter: Value, ends: [Value; 2] },
    Loop(Region),
    Guard(Region, Question),
    When,
    Phase(PhaseId),
}

impl Open {
    /// As [`count_up`](super::count_up) or [`count_down`](super::count_down), with the counter. There is none if the
    /// body can never run.
    pub fn count(from: Scalar, to: Scalar, upwards: bool) -> Option<(Open, Scalar)> {
        Open::counted_loop(from, to, upwards, false)
    }

    pub(super) fn counted_loop(
        from: Scalar,
        to: Scalar,
        upwards: bool,
        is_kept: bool,
    ) -> Option<(Open, Scalar)> {
        let (place, (first, latest), end) = (next_place(), from.bounds(), to.bounds());
        if first >= end.1 {
            return None;
        }
        let (region, counter) = (Region::begin(place, true), Scalar::new(first, end.1 - 1, None));
        let counting =
            Counting { upwards, is_entered: latest < end.0, end: (end.0 as i32, end.1 as i32), is_kept };
        Some((Open(Ending::Count { region, counting, counter: counter.0, ends: [from.0, to.0] }), counter))
    }

    /// A loop that only [`Open::stay_while_any`] ends.
    pub fn endless() -> Open {
        Open(Ending::Loop(Region::begin(next_place(), true)))
    }

    /// Leaves this loop, which is [`Open::endless`] and the latest that is open, unless `condition` holds in some PE.
    pub fn stay_while_any(&self, condition: Bool) {
        Question::from(condition).stay_in_loop();
    }

    /// As [`if_any`](super::if_any).
    pub fn if_any(condition: Bool) -> Open {
        Question::from(condition).guard(next_place())
    }

    /// As [`if_uniform`](super::if_uniform). There is none if the body can never run.
    pub fn if_uniform(test: Test) -> Option<Open> {
        let place = next_place();
        match test.constant() {
            Some(false) => None,
            Some(true) => Some(Question::from(Scalar::from(0).eq(0)).guard(place)),
            None => Some(Question::from(test).guard(place)),
        }
    }

    /// As [`when`](super::when).
    pub fn when(condition: Bool) -> Open {
        with(|tracer| tracer.conditions.push(condition));
        Open(Ending::When)
    }

    /// As [`phase`](super::phase).
    pub fn phase(name: &str) -> Open {
        Open(Ending::Phase(with(|tracer| {
            let phases = &mut tracer.program.phases;
            let outer = &phases[tracer.phase.0 as usize];
            let path = if outer.is_empty() { name.to_string() } else { format!("{outer}/{name}") };
            let id = phases.iter().position(|known| *known == path).unwrap_or_else(|| {
                phases.push(path);
                phases.len() - 1
            });
            std::mem::replace(&mut tracer.phase, PhaseId(id as u32))
        })))
    }

    /// Ends the body.
    pub fn close(self) {
        match self.0 {
            Ending::Count { region, counting, counter, ends } => {
                let code = region.end();
                with(|tracer| tracer.push_regions(Op::Count(counting), &[counter], &ends, vec![code]));
            }
            Ending::Loop(region) => {
                let code = region.end();
                with(|tracer| tracer.push_regions(Op::Loop, &[], &[], vec![code]));
            }
            Ending::Guard(region, question) => question.branch(region.end(), Vec::new()),
            Ending::When => _ = with(|tracer| tracer.conditions.pop()),
            Ending::Phase(outer) => with(|tracer| tracer.phase = outer),
        }
    }

    pub(super) fn around<T>(self, body: impl FnOnce() -> T) -> T {
        let result = body();
        self.close();
        result
    }
}
