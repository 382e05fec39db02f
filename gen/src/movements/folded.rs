//! What movements share under a fold: a PE works through its own banks, and the network is used once for them all.

use crate::banks::{self, Way, along, number, once_per_pe, with_fold};
use crate::{Bool, Record, Scalar, count, machine, select};

pub(super) fn is_folded() -> bool {
    banks::levels_for_movements() > 0
}

/// Whether a block of `level` may be smaller than a PE.
pub(super) fn may_share_pe(level: Scalar) -> bool {
    level.bounds().0 < banks::levels().into()
}

/// The level of a block, counted in PEs that are really there.
pub(super) fn wired(level: Scalar) -> Scalar {
    let (folded, (least, greatest)) = (i64::from(banks::levels()), level.bounds());
    (level - level.min(banks::levels())).between((least - folded).max(0), (greatest - folded).max(0))
}

/// Runs `step` for each dimension below `level`. Those within a PE have a loop of their own, so neither loop asks.
pub(super) fn each_dimension(level: Scalar, way: Way, step: impl Fn(Scalar)) {
    each_dimension_from(0.into(), level, way, step);
}

/// [`each_dimension`], from the `lowest` on.
pub(super) fn each_dimension_from(lowest: Scalar, level: Scalar, way: Way, step: impl Fn(Scalar)) {
    let (folded, upwards) = (Scalar::from(banks::levels()), way == Way::Up);
    if !is_folded() {
        return count(lowest, level, upwards, step);
    }
    let mut spans = [(lowest, level.min(folded)), (wired(lowest) + folded, level)];
    if !upwards {
        spans.reverse();
    }
    spans.into_iter().for_each(|(from, to)| count(from, to, upwards, &step));
}

/// Whether a pass that goes this `way` starts on a block, or on a PE, in this bank.
pub(super) fn starts(level: Scalar, way: Way) -> Bool {
    let last = machine().fold - 1;
    let passed = if way == Way::Up { number() } else { number() ^ last };
    !passed.overlaps(if may_share_pe(level) { level.low_bits() } else { last.into() })
}

/// Whether such a pass goes from one block to the next within a PE here.
pub(super) fn restarts(level: Scalar, way: Way) -> Bool {
    match may_share_pe(level) {
        true => starts(level, way) & !starts(banks::levels().into(), way),
        false => false.into(),
    }
}

/// `combine`, for code that runs once for each PE. It still sees the machine that it was written for.
pub(super) fn seeing_fold<R, T>(combine: impl Fn(&R, &R) -> T) -> impl Fn(&R, &R) -> T {
    let fold = machine().fold;
    move |one, other| with_fold(fold, || combine(one, other))
}

/// Gives each bank what its block came to. That is `total`, unless the block ended within the PE in a pass that went
/// this `way` and left `so_far`.
pub(super) fn to_whole_block<R: Record>(level: Scalar, way: Way, so_far: &R, total: &R) -> R {
    if !may_share_pe(level) {
        return total.clone();
    }
    let back = if way == Way::Up { Way::Down } else { Way::Up };
    let step = |carried: R| {
        let whole = select(restarts(level, back), so_far, &carried);
        (whole.clone(), whole)
    };
    along(back, total, step).1
}

/// Reduces each block. `step` is given whether a block starts in this bank, what came before, and the bank's record.
/// `across` reduces the PEs of a block of its level, as if there were no fold.
#[track_caller]
pub(super) fn reduce<R: Record>(
    level: Scalar,
    record: &R,
    step: impl FnOnce(Bool, R, &R) -> R,
    across: impl FnOnce(Scalar, &R) -> R,
) -> R {
    if !is_folded() {
        return across(level, record);
    }
    let (own, so_far) = along(Way::Up, record, |before| {
        let so_far = step(starts(level, Way::Up), before, record);
        (so_far.clone(), so_far)
    });
    let wired = wired(level);
    to_whole_block(level, Way::Up, &so_far, &once_per_pe(|| across(wired, &own)))
}
