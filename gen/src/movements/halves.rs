//! The step of a scan: each half of a block learns what the other half holds in common.

use meshwright_isa::{Axis, Feature};

use super::trees;
use crate::banks::fields_read;
use crate::{Bool, Maybe, Packed, Record, Scalar, Switches};
use crate::{
    axis_mask, bus, choose, cycles_per_word, dimensions, exchange_words, index, machine, select, side,
};

/// Cycles for a word to cross a bus both ways and be picked, and to set a bus up.
const BUS_CYCLES_PER_WORD: usize = 5;
const BUS_SET_UP_CYCLES: usize = 28;

pub(super) fn can_use(feature: Feature) -> bool {
    machine().network.has(feature) && machine().fold == 1
}

/// Whether many PEs can read from one in a step.
pub fn can_read_together() -> bool {
    can_use(Feature::Crossbar) && !machine().erew
}

/// The dimensions, as a mask, across which so many words go sooner by bus than by the links.
fn bus_dimensions(words: usize) -> u32 {
    let shape = machine().shape();
    let quicker = |&dimension: &u32| {
        shape.dimension(dimension).is_some_and(|(axis, bit)| {
            let spans_mesh = axis_mask(axis) >> dimension == 1;
            (spans_mesh || can_use(Feature::Switches))
                && words * ((1 << bit) + 1) > words * BUS_CYCLES_PER_WORD + BUS_SET_UP_CYCLES
        })
    };
    let usable = if can_use(Feature::Buses) { dimensions() } else { 0 };
    (0..usable).filter(quicker).map(|dimension| 1 << dimension).sum()
}

pub(super) fn is_whole_mesh(level: Scalar) -> bool {
    level.bounds().0 >= dimensions().into()
}

/// Packs a record for so many sweeps across the dimensions below `level`, with a selection at each step.
pub(super) fn pack_for_sweep<R: Record>(level: Scalar, record: &R, sweeps: usize) -> Packed<R> {
    let most = level.bounds().1.max(0);
    Packed::new(record, (cycles_per_word(0, most - 1) + 1) * most as usize * sweeps)
}

/// Whether a scan of so many words would use neither buses nor trees.
pub(super) fn has_only_links(level: Scalar, words: usize) -> bool {
    let below_level = (1 << level.bounds().1.clamp(0, dimensions().into())) - 1;
    let has_shortcuts = trees::has_trees() || bus_dimensions(words) & below_level != 0;
    machine().network.has(Feature::Exchange)
        && !(has_shortcuts && (is_whole_mesh(level) || can_use(Feature::Switches)))
}

/// [`exchange`](crate::exchange), in a scan of `level`, for a record that is the same throughout each block of level `dimension`.
pub(super) fn other_half<R: Record>(level: Scalar, dimension: Scalar, record: &R) -> R {
    let (least, greatest) = dimension.bounds();
    let packed = Packed::new(record, cycles_per_word(least, greatest));
    // Whole buses and trees gain only across the widest blocks, and to ask at each step costs smaller ones more.
    if has_only_links(level, packed.words()) {
        return exchange_words(dimension, &packed).unpack();
    }
    if trees::has_trees() {
        return trees::other_half(dimension, &packed).unpack();
    }
    let by_bus = bus_dimensions(packed.words());
    let is_outside = |mask: u32| (Scalar::from(mask) & Scalar::from(1) << dimension).eq(0);
    let along = |axis: Axis| {
        let place = index() & (Scalar::from(axis_mask(axis)) & (dimension + 1).low_bits());
        let switches = if can_use(Feature::Switches) {
            Switches::cut_before(place.eq(0))
        } else {
            Switches::all_closed()
        };
        let from_lower = bus(axis, switches, &Maybe::new(place.eq(0), packed.clone()));
        let from_upper =
            bus(axis, switches, &Maybe::new(place.eq(Scalar::from(1) << dimension), packed.clone()));
        select(side(dimension), &from_lower.value, &from_upper.value)
    };
    choose(
        is_outside(by_bus),
        || exchange_words(dimension, &packed),
        || choose(is_outside(by_bus & axis_mask(Axis::Row)), || along(Axis::Col), || along(Axis::Row)),
    )
    .unpack()
}

/// Packs a record for so many `steps` across dimensions below `level`, in each of which `less` unpacks what it reads.
pub(super) fn pack_for<R: Record>(
    record: &R,
    less: &dyn Fn(&R, &R) -> Bool,
    level: Scalar,
    steps: i64,
) -> Packed<R> {
    let each_step = cycles_per_word(0, level.bounds().1 - 1) + 1;
    let is_read = fields_read(record, |record| less(record, &record.map(&mut |field| field.unknown())));
    Packed::in_two(record, &is_read, (each_step + 2) / 2, each_step * steps.max(0) as usize)
}
