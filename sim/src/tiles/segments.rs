//! Finds whether the switches cut every bus of an axis into aligned runs of one power of two.

use meshwright_isa::Axis;

use super::tile::Tile;
use super::truth::Truth;
use super::vector::{lanes, line_by_line};
use super::{Tiling, word::Word};
use crate::batch::Slot;

/// The switches that face the PE before and the PE after.
pub(crate) const fn facing(axis: Axis) -> [u32; 2] {
    if matches!(axis, Axis::Row) { [0b0001, 0b0010] } else { [0b0100, 0b1000] }
}

/// Where each of the two switches along `axis` is open.
#[inline(always)]
fn open<W: Word, const N: usize>(tile: &Tile<W, N>, switches: Slot, axis: Axis) -> [Truth<W, N>; 2] {
    let mut open = [Truth::<W, N>::NONE; 2];
    for row in 0..N {
        let (line, bit) = (tile.words(switches, row), W::Bits::cut(1 << row));
        for (open, switch) in open.iter_mut().zip(facing(axis)) {
            open.0 = lanes(|col| open.0[col] | bit.when(line[col] & W::cut(switch) == W::ZERO));
        }
        line_by_line();
    }
    open
}

/// That power, if each cut is made by the same switch: the one before it, or the one after.
#[inline(always)]
pub(super) fn aligned<W: Word, const N: usize>(
    tiling: &Tiling,
    tiles: &[Tile<W, N>],
    switches: Slot,
    axis: Axis,
) -> Option<u32> {
    let (side, stride) =
        if axis == Axis::Row { (tiling.cols, 1) } else { (tiling.rows, tiling.extent.across) };
    let on_first_bus = |place: u32| -> u32 {
        let (tile, within) = (&tiles[place as usize / N * stride], place as usize % N);
        if axis == Axis::Row { tile.words(switches, 0)[within] } else { tile.words(switches, within)[0] }
            .into()
    };
    let [before, after] = facing(axis);
    let is_cut = |place: u32| on_first_bus(place - 1) & after == 0 || on_first_bus(place) & before == 0;
    let bits = (0..).find(|bits| 1 << bits >= side || is_cut(1 << bits))?;

    let (mut starts_cut, mut ends_cut) = (true, true);
    for tile in tiles {
        let (first, present) =
            (if axis == Axis::Row { tile.col } else { tile.row }, tile.truth(Slot::PRESENT));
        // The switches that face a PE, and those of them that face another run.
        let [(facing_before, starts), (facing_after, ends)] = [0, 1].map(|further| {
            let gap = |place: usize| first + place as u32 + further;
            let facing = present & Truth::along(axis, |place| gap(place) != 0 && gap(place) < side);
            (facing, facing & Truth::along(axis, |place| gap(place) & ((1 << bits) - 1) == 0))
        });
        let [open_before, open_after] = open(tile, switches, axis);
        if !(open_before & facing_before & !starts | open_after & facing_after & !ends).is_none() {
            return None;
        }
        starts_cut &= (starts & !open_before).is_none();
        ends_cut &= (ends & !open_after).is_none();
    }
    (starts_cut || ends_cut).then_some(bits)
}
