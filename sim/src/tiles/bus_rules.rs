//! Which writers may share a segment of a bus.

use meshwright_isa::Axis;

use super::aligned_bus::writers;
use super::tile::Tile;
use super::{facing, word::Word};
use crate::batch::{Bus, BusRule, Segments};
use crate::{Breach, Writer};

/// Whether any of a strip's buses, taken whole, has two writers.
#[inline(always)]
pub(super) fn has_two_writers<W: Word, const N: usize>(strip: &[&Tile<W, N>], bus: &Bus) -> bool {
    let (mut seen, mut twice) = ([0u32; N], 0);
    for tile in strip {
        for (col, rows) in writers(tile, bus).0.into_iter().enumerate() {
            let rows: u32 = rows.into();
            if bus.axis == Axis::Row {
                twice |= seen[0] & rows;
                seen[0] |= rows;
            } else {
                seen[col] += rows.count_ones();
                twice |= seen[col] >> 1;
            }
        }
    }
    twice != 0
}

/// The first breach of the rule in a strip that is known to have one.
#[cold]
pub(super) fn breach<W: Word, const N: usize>(strip: &[&Tile<W, N>], bus: &Bus) -> Breach {
    let writers = (0..N).find_map(|line| clash(strip, bus, line)).expect("two writers clash");
    Breach { cycle: bus.cycle, address: bus.address, phase: None, axis: bus.axis, writers }
}

/// Walks one bus, PE by PE, to the first two writers that clash.
fn clash<W: Word, const N: usize>(strip: &[&Tile<W, N>], bus: &Bus, line: usize) -> Option<[Writer; 2]> {
    let [before, after] = facing(bus.axis);
    let (mut first, mut goes_on) = (None::<Writer>, false);
    for (tile, step) in strip.iter().flat_map(|tile| (0..N).map(move |step| (tile, step))) {
        let (row, col) = if bus.axis == Axis::Row { (line, step) } else { (step, line) };
        let word = |slot| -> u32 { tile.words(slot, row)[col].into() };
        let writer = Writer { row: tile.row + row as u32, col: tile.col + col as u32, word: word(bus.a) };
        let is_joined = match bus.segments {
            Segments::Aligned(bits) => {
                if bus.axis == Axis::Row { writer.col } else { writer.row }.trailing_zeros() < bits
            }
            Segments::Ragged(switches) => {
                std::mem::replace(&mut goes_on, word(switches) & after != 0) && word(switches) & before != 0
            }
        };
        first = first.filter(|_| is_joined);
        match first {
            _ if !writers(tile, bus).holds(row, col) => {}
            Some(first) if bus.rule == BusRule::One || first.word != writer.word => {
                return Some([first, writer]);
            }
            Some(_) => {}
            None => first = Some(writer),
        }
    }
    None
}
