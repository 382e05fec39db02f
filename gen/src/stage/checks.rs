//! The checks of [`check_ranges`](crate::Options::check_ranges).

use std::panic::Location;

use super::{Bool, tracer::with, trap_if_any};
use crate::options::FIRST_RANGE_TRAP;

/// Checks that must wait for a bank loop to end: their trap codes, and where each has failed.
#[derive(Default)]
pub(super) struct Deferred {
    pub codes: Vec<u16>,
    pub are_wrong: Vec<Bool>,
}

/// Stops the program if a number `is_wrong` anywhere. The trap code tells the `place` in the kernel.
pub(super) fn expect_none(is_wrong: Bool, place: &Location<'_>) {
    let place = format!("{}:{}", place.file(), place.line());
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
    let outer = with(|tracer| tracer.deferred_checks.replace(Deferred::default()));
    let result = body();
    (result, with(|tracer| std::mem::replace(&mut tracer.deferred_checks, outer)).unwrap_or_default())
}
