//! Claims of a number's range, and the checks of [`check_ranges`](crate::Options::check_ranges).

use std::ops::BitAnd;

use super::tracer::{Deferred, with};
use super::{Bool, Int, origin::Origin, trap_if_any};
use crate::Range;
use crate::options::FIRST_RANGE_TRAP;

impl Int {
    /// The same number, where the kernel knows better than the compiler that it lies in `range`.
    ///
    /// It keeps only the bits that `range` needs. Its range is all that those bits hold, which settles a
    /// [`Var`](super::Var) that counts or sums. A number that they cannot hold wraps round; with
    /// [`check_ranges`](crate::Options::check_ranges) it stops the program, unless a [`when`](super::when) excludes its PE.
    #[track_caller]
    pub fn within(self, range: &Range) -> Int {
        self.within_if(true.into(), range)
    }

    /// [`Int::within`], for a number that means something only where it `matters`. Elsewhere it may wrap round.
    #[track_caller]
    pub fn within_if(self, matters: Bool, range: &Range) -> Int {
        let envelope = range.envelope();
        if let Some(conditions) = with(|tracer| tracer.check_ranges.then(|| tracer.conditions.clone())) {
            let wraps = self.lt(envelope.least().clone()) | self.gt(envelope.greatest().clone());
            expect_none(conditions.into_iter().fold(wraps & matters, BitAnd::bitand), &Origin::of_caller());
        }
        self.field(0, range.envelope()).widened(range.envelope())
    }
}

/// Stops the program if a number `is_wrong` anywhere. The trap code tells the `place` in the kernel.
fn expect_none(is_wrong: Bool, place: &Origin) {
    let place = place.line();
    let number = with(|tracer| {
        let places = &mut tracer.program.range_checks;
        places.iter().position(|known| *known == place).unwrap_or_else(|| {
            places.push(place);
            places.len() - 1
        })
    });
    make(&[FIRST_RANGE_TRAP.saturating_add(number as u16)], &[is_wrong]);
}

/// Makes checks now, or after the bank loop that this is in.
pub(super) fn make(codes: &[u16], are_wrong: &[Bool]) {
    for (&code, &is_wrong) in
        codes.iter().zip(are_wrong).filter(|(_, is_wrong)| is_wrong.constant() != Some(false))
    {
        let defer = |deferred: &mut Deferred| {
            deferred.codes.push(code);
            deferred.are_wrong.push(is_wrong);
        };
        if with(|tracer| tracer.deferred_checks.as_mut().map(defer)).is_none() {
            trap_if_any(is_wrong, code);
        }
    }
}

/// Runs `body`, which may not branch.
pub(super) fn deferred<T>(body: impl FnOnce() -> T) -> (T, Deferred) {
    let outer = defer_to(Some(Deferred::default()));
    let result = body();
    (result, defer_to(outer).unwrap_or_default())
}

fn defer_to(checks: Option<Deferred>) -> Option<Deferred> {
    with(|tracer| std::mem::replace(&mut tracer.deferred_checks, checks))
}
