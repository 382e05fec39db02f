//! The checks of [`check_ranges`](crate::Options::check_ranges).

use super::{Bool, tracer::with, trap_if_any};
use crate::Options;

/// Stops the program if a number `is_wrong` anywhere: now, or after the bank loop that this is in.
pub(super) fn expect_none(is_wrong: Bool) {
    let is_deferred =
        with(|tracer| tracer.deferred_checks.as_mut().map(|checks| checks.push(is_wrong)).is_some());
    if !is_deferred && is_wrong.constant() != Some(false) {
        trap_if_any(is_wrong, Options::RANGE_TRAP);
    }
}

/// Runs `body`, which may not branch, and says where a check in it failed.
pub(super) fn deferred<T>(body: impl FnOnce() -> T) -> (T, Bool) {
    let outer = with(|tracer| tracer.deferred_checks.replace(Vec::new()));
    let result = body();
    let checks = with(|tracer| std::mem::replace(&mut tracer.deferred_checks, outer));
    (result, checks.into_iter().flatten().fold(false.into(), |so_far, is_wrong| so_far | is_wrong))
}
