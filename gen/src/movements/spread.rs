//! Broadcasts: one PE's record goes to the others of its block, or to those that follow it.

use meshwright_isa::{Axis, Feature};

use super::folded::{self, is_folded, seeing_fold};
use super::halves::{
    can_read_together, can_use, has_only_links, is_whole_mesh, other_half, pack_for, pack_for_sweep,
};
use super::places::index_at;
use super::scan::{Operands, sweep};
use super::{offset, trees};
use crate::banks::{self, Way, along, can_be_step, in_pairs, once_per_pe, pick};
use crate::{Bool, Int, Maybe, Packed, Record, Scalar, Switches, Var};
use crate::{
    axis_mask, bus, bus_or, count_up, cycles_per_word, equal, exchange_words, fetch, index, machine, select,
    side, store,
};

/// What a PE hears of the present records of its block, when they travel one way.
struct Heard<R> {
    /// The nearest of those that it would meet.
    nearest: Maybe<R>,
    /// The one that ends up in front of all.
    leader: Maybe<R>,
}

/// Each record moves on by one place, and the block's last comes round.
fn turned<R: Record>(level: Scalar, record: &R, way: Way) -> R {
    if can_use(Feature::Crossbar) {
        return fetch(record, index_at(level, index() + if way == Way::Up { -1 } else { 1 }));
    }
    // As in counting, a bit of its place changes if all below it have carried.
    let (held, place) = (Var::exact(pack_for_sweep(level, record, 1)), place_from(level, way));
    count_up(0, level, |dimension| {
        held.update(|own| {
            select(!place.overlaps(dimension.low_bits()), &exchange_words(dimension, &own), &own)
        });
    });
    held.get().unpack()
}

/// The PE's place in its block, counted this `way`.
fn place_from(level: Scalar, way: Way) -> Int {
    if way == Way::Up { offset(level) } else { offset(level) ^ level.low_bits() }
}

fn across_pes<R: Record>(level: Scalar, record: &Maybe<R>, way: Way) -> Heard<R> {
    let like = Maybe::new(record.present.unknown(), record.value.clone());
    let packed = pack_for_sweep(level, &like, 2);
    let is_present = |packed: &Packed<Maybe<R>>| packed.unpack().present;
    let (found, leader) = (Var::exact(packed.alike(&record.filter(false.into()))), Var::exact(packed));
    count_up(0, level, |dimension| {
        let own = leader.get();
        let (other, is_ahead) =
            (other_half(level, dimension, &own), side(dimension) ^ (way == Way::Down).into());
        found.update(|found| select(is_ahead & !is_present(&found), &other, &found));
        leader.set(select(is_present(&select(is_ahead, &own, &other)) ^ is_ahead, &other, &own));
    });
    let nearest = match record.present.constant() {
        Some(true) if has_only_links(level, leader.get().words()) => {
            Maybe::new(place_from(level, way).ne(0), turned(level, &record.value, way))
        }
        _ => found.get().unpack(),
    };
    Heard { nearest, leader: leader.get().unpack() }
}

fn heard<R: Record>(level: Scalar, record: &Maybe<R>, way: Way) -> Heard<R> {
    if !is_folded() {
        return across_pes(level, record, way);
    }
    let pass = |initial: &Maybe<R>| {
        along(way, initial, |carried| {
            let nearest = carried.filter(!folded::restarts(level, way));
            let so_far = record.or(&nearest);
            (so_far.clone(), (nearest, so_far))
        })
    };
    let (mut own, (_, so_far)) = pass(&record.filter(false.into()));
    if record.present.constant() == Some(true) {
        own = pick(record, if way == Way::Up { machine().fold - 1 } else { 0 });
    }
    let wired = folded::wired(level);
    let across = once_per_pe(|| across_pes(wired, &own, way));
    Heard {
        nearest: pass(&across.nearest).1.0,
        leader: folded::to_whole_block(level, way, &so_far, &across.leader),
    }
}

/// The nearest present record before the PE's own, in its block.
pub fn previous<R: Record>(level: impl Into<Scalar>, record: &Maybe<R>) -> Maybe<R> {
    heard(level.into(), record, Way::Up).nearest
}

/// The nearest present record after the PE's own, in its block.
pub fn next<R: Record>(level: impl Into<Scalar>, record: &Maybe<R>) -> Maybe<R> {
    heard(level.into(), record, Way::Down).nearest
}

/// The PE's own record if it is present, else the [`previous`]: a broadcast within intervals, each from its
/// first PE.
pub fn latest<R: Record>(level: impl Into<Scalar>, record: &Maybe<R>) -> Maybe<R> {
    record.or(&previous(level, record))
}

/// The first present record of the block.
pub fn first<R: Record>(level: impl Into<Scalar>, record: &Maybe<R>) -> Maybe<R> {
    heard(level.into(), record, Way::Down).leader
}

/// The last present record of the block.
pub fn last<R: Record>(level: impl Into<Scalar>, record: &Maybe<R>) -> Maybe<R> {
    heard(level.into(), record, Way::Up).leader
}

/// The switches that make a bus of each block's rows, or of its columns.
fn block_switches(level: Scalar, axis: Axis) -> Switches {
    if is_whole_mesh(level) {
        return Switches::all_closed();
    }
    Switches::cut_before(!index().overlaps(Scalar::from(axis_mask(axis)) & level.low_bits()))
}

/// Along the rows of each block, then down its columns.
fn by_buses<R: Record>(level: Scalar, record: &Maybe<R>) -> Maybe<R> {
    let along = |axis: Axis, message: &Maybe<R>| bus(axis, block_switches(level, axis), message);
    along(Axis::Col, &along(Axis::Row, record))
}

fn broadcast_across_pes<R: Record>(level: Scalar, record: &Maybe<R>) -> Maybe<R> {
    if can_use(Feature::Switches) || can_use(Feature::Buses) && is_whole_mesh(level) {
        by_buses(level, record)
    } else if trees::has_trees() {
        trees::broadcast(level, record)
    } else if can_read_together() {
        let head = index_at(level, 0.into());
        fetch(&store(record, head), head)
    } else {
        let like = Maybe::new(record.present.unknown(), record.value.clone());
        let held = Var::exact(pack_for_sweep(level, &like, 1));
        count_up(0, level, |dimension| {
            held.update(|own| select(own.unpack().present, &own, &other_half(level, dimension, &own)));
        });
        held.get().unpack()
    }
}

/// The present record of the block. There must be at most one; [`first`] takes any number.
pub fn broadcast<R: Record>(level: impl Into<Scalar>, record: &Maybe<R>) -> Maybe<R> {
    folded::reduce(
        level.into(),
        record,
        |starts, before, own| own.or(&before.filter(!starts)),
        broadcast_across_pes,
    )
}

/// Whether `condition` holds anywhere in the block.
pub fn any(level: impl Into<Scalar>, condition: Bool) -> Bool {
    let across = |level, &own: &Bool| match can_use(Feature::Switches) {
        true => by_buses(level, &Maybe::new(own, ())).present,
        false => union(level, own.into()).ne(0),
    };
    folded::reduce(level.into(), &condition, |starts, before, &own| own | before & !starts, across)
}

/// The bitwise OR of `value` over the block.
pub fn union(level: impl Into<Scalar>, value: Int) -> Int {
    let across = |level, own: &Int| {
        if trees::has_trees() {
            trees::union(level, own)
        } else if can_use(Feature::Switches) {
            [Axis::Row, Axis::Col]
                .into_iter()
                .fold(*own, |so_far, axis| bus_or(axis, block_switches(level, axis), so_far))
        } else {
            sweep(level, own, own, Operands::EitherWay, |one, other| *one | *other).total
        }
    };
    folded::reduce(level.into(), &value, |starts, before, &own| own | before.only_if(!starts), across)
}

/// The least present record of the block by `less`; of equals, the first.
#[track_caller]
pub fn minimum_by<R: Record>(
    level: impl Into<Scalar>,
    record: &Maybe<R>,
    less: impl Fn(&R, &R) -> Bool,
) -> Maybe<R> {
    let wins = seeing_fold(|high: &Maybe<R>, low: &Maybe<R>| high.precedes_by(low, &less));
    let across = |level, own: &Maybe<R>| {
        let held = Var::exact(pack_for(own, &wins, level, level.bounds().1));
        count_up(0, level, |dimension| {
            let (own, is_upper) = (held.get(), side(dimension));
            let other = other_half(level, dimension, &own);
            let (low, high) = select(is_upper, &(other.clone(), own.clone()), &(own.clone(), other.clone()));
            held.set(select(wins(&high.unpack(), &low.unpack()) ^ is_upper, &other, &own));
        });
        held.get().unpack()
    };
    if is_folded() && !can_be_step(|| less(&record.value, &record.value)) {
        return across(level.into(), record);
    }
    folded::reduce(
        level.into(),
        record,
        |starts, before, own| select(starts | wins(own, &before), own, &before),
        across,
    )
}

/// Whether the PE is the first of its block, or `key` differs from that of the PE before it.
pub fn run_starts<R: Record>(level: impl Into<Scalar>, key: &R) -> Bool {
    let before = previous(level, &Maybe::everywhere(key.clone()));
    !(before.present & equal(&before.value, key))
}

/// Within each block of level `whole`, every block of level `part` gets a copy of the first.
pub fn copy_across<R: Record>(part: impl Into<Scalar>, whole: impl Into<Scalar>, record: &R) -> R {
    let (part, whole) = (part.into(), whole.into());
    let (lowest, end) = (part.bounds().0, whole.bounds().1);
    let held =
        Var::exact(Packed::new(record, cycles_per_word(lowest, end - 1) * (end - lowest).max(0) as usize));
    folded::each_dimension_from(part, whole, Way::Up, |dimension| {
        held.update(|own| match dimension.bounds().1 < banks::levels().into() {
            true => in_pairs(dimension, &own, |low, _| [low.clone(), low]),
            false => select(side(dimension), &exchange_words(dimension, &own), &own),
        });
    });
    held.get().unpack()
}
