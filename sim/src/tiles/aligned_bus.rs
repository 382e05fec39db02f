//! Buses that are cut into aligned runs of a power of two, as those of compiled programs are.
//!
//! Only the rows that have writers are read. A column bus that crosses a whole tile leaves one line in it, and a truth
//! travels as its bits.

use meshwright_isa::Axis;

use super::tile::{Form, Tile};
use super::truth::Truth;
use super::vector::{is_zero, lanes, line_by_line, or, swapped};
use super::word::Word;
use crate::batch::{Bus, BusRule, Slot};

/// The PEs of `tile` that write.
#[inline(always)]
pub(super) fn writers<W: Word, const N: usize>(tile: &Tile<W, N>, bus: &Bus) -> Truth<W, N> {
    tile.truth(bus.writers) & tile.truth(Slot::PRESENT)
}

/// Gives each PE the OR of the words written on its segment of 2^`bits`. `tiles` are one tile, or one segment long.
/// Returns false if writers disagree that must not; their words are then still in place.
#[inline(always)]
pub(super) fn carry<W: Word, const N: usize>(tiles: &[&Tile<W, N>], bus: &Bus, bits: u32) -> bool {
    let bits = bits.min(N.ilog2());
    let (mut rows, mut are_truths) = (0, true);
    for tile in tiles {
        rows |= writers(tile, bus).rows();
        are_truths &= tile.form(bus.a) == Form::Truth;
    }
    if are_truths {
        return carry_truths(tiles, bus, bits);
    }
    if rows == 0 {
        for tile in tiles {
            tile.set_line(bus.out, [W::ZERO; N]);
        }
        return true;
    }
    for tile in tiles {
        tile.widen(bus.a);
    }
    match bus.axis {
        Axis::Row => along_rows(tiles, bus, bits, rows),
        Axis::Col => along_cols(tiles, bus, bits, rows),
    }
}

/// The OR of each aligned run of 2^`bits` lanes, in all of them.
#[inline(always)]
fn spread<W: Word, const N: usize>(mut line: [W; N], bits: u32) -> [W; N] {
    if bits > 0 {
        line = or(line, swapped::<W, N, 1>(line));
    }
    if bits > 1 {
        line = or(line, swapped::<W, N, 2>(line));
    }
    if bits > 2 {
        line = or(line, swapped::<W, N, 4>(line));
    }
    if bits > 3 {
        line = or(line, swapped::<W, N, 8>(line));
    }
    line
}

#[inline(always)]
fn carry_truths<W: Word, const N: usize>(tiles: &[&Tile<W, N>], bus: &Bus, bits: u32) -> bool {
    let (mut ones, mut zeros) = (Truth::<W, N>::NONE, Truth::NONE);
    for tile in tiles {
        let (writers, a) = (writers(tile, bus), tile.truth(bus.a));
        (ones, zeros) = (ones | writers & a, zeros | writers & !a);
    }
    if bus.axis == Axis::Row {
        ones.0 = spread(ones.0, bits);
    } else {
        for (lower, bit) in [0x5555, 0x3333, 0x0f0f, 0x00ff].into_iter().zip(0..bits) {
            let (lower, apart) = (W::Bits::cut(lower), 1 << bit);
            let partners = |rows: W::Bits| (rows & lower).shift_left(apart) | rows.shift_right(apart) & lower;
            ones.0 = lanes(|col| ones.0[col] | partners(ones.0[col]));
        }
    }
    if bus.rule == BusRule::Agreeing && !(ones & zeros).is_none() {
        return false;
    }
    for tile in tiles {
        tile.set_truth(bus.out, ones);
    }
    true
}

/// The places of the bits that are set, from the highest down.
#[inline(always)]
fn each_bit(mut bits: u32) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let place = bits.checked_ilog2()?;
        bits ^= 1 << place;
        Some(place as usize)
    })
}

/// In each lane, the bits that are set in some word written in one of `rows`, and those that are clear in some.
#[inline(always)]
fn gather<W: Word, const N: usize>(
    tiles: &[&Tile<W, N>],
    bus: &Bus,
    rows: impl IntoIterator<Item = usize> + Clone,
) -> [[W; N]; 2] {
    let [mut ones, mut zeros] = [[W::ZERO; N]; 2];
    for tile in tiles {
        let writers = writers(tile, bus);
        for row in rows.clone() {
            let line = tile.line(bus.a, row);
            ones = or(ones, writers.keep(row, line));
            zeros = or(zeros, writers.keep(row, lanes(|col| line[col] ^ W::ONES)));
            line_by_line();
        }
    }
    [ones, zeros]
}

#[inline(always)]
fn is_clash<W: Word, const N: usize>(bus: &Bus, carried: [W; N], zeros: [W; N]) -> bool {
    bus.rule == BusRule::Agreeing && !is_zero::<W, N>(lanes(|col| carried[col] & zeros[col]))
}

#[inline(always)]
fn along_rows<W: Word, const N: usize>(tiles: &[&Tile<W, N>], bus: &Bus, bits: u32, rows: u32) -> bool {
    // The first line is written last, since it may stand for all of `a`.
    for row in each_bit(rows) {
        let [ones, zeros] = gather(tiles, bus, [row]);
        let carried = spread(ones, bits);
        if is_clash(bus, carried, zeros) {
            return false;
        }
        for tile in tiles {
            tile.lines(bus.out)[row % N].set(carried);
        }
    }
    for tile in tiles {
        let out = tile.lines(bus.out);
        for row in each_bit(Truth::<W, N>::EVERY_ROW & !rows) {
            out[row % N].set([W::ZERO; N]);
        }
        tile.set_form(bus.out, Form::Full);
    }
    true
}

#[inline(always)]
fn along_cols<W: Word, const N: usize>(tiles: &[&Tile<W, N>], bus: &Bus, bits: u32, rows: u32) -> bool {
    let (length, mut start) = (1 << bits, N);
    // From the last row up, as the first line of `a` may stand for all.
    while start > 0 {
        start -= length;
        let [carried, zeros] = gather(tiles, bus, each_bit(rows & ((1 << length) - 1) << start));
        if is_clash(bus, carried, zeros) {
            return false;
        }
        if length == N {
            tiles.iter().for_each(|tile| tile.set_line(bus.out, carried));
            return true;
        }
        let out = tiles[0].lines(bus.out);
        for row in start..start + length {
            out[row % N].set(carried);
            line_by_line();
        }
    }
    tiles[0].set_form(bus.out, Form::Full);
    true
}
