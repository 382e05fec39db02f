//! The buses of one strip of tiles, cut anywhere.
//!
//! A tile's row is one vector, so its column buses are swept side by side: down, gathering the OR of each segment, and
//! back up, spreading it. For the row buses the tile is transposed first.

use meshwright_isa::Axis;

use super::aligned_bus::writers;
use super::tile::Tile;
use super::vector::{Square, is_zero, lanes, line_by_line, or};
use super::{facing, word::Word};
use crate::batch::{Bus, BusRule, Slot};

/// What the sweep down leaves in a tile for the sweep back.
#[derive(Clone, Copy)]
pub(super) struct Sweep<W, const N: usize> {
    /// The OR of the segment so far.
    gathered: Square<W, N>,
    /// All ones where a PE shares a segment with the one before it.
    joined: Square<W, N>,
}

/// A perfect shuffle turns a lane's number by one bit, so log N of them exchange its row and column.
#[inline(always)]
fn transpose<W: Word, const N: usize>(plane: &mut Square<W, N>) {
    for _ in 0..N.ilog2() {
        let from = *plane;
        for row in 0..N / 2 {
            let halves = [from.0[row], from.0[row + N / 2]];
            plane.0[2 * row] = lanes(|col| halves[col % 2][col / 2]);
            plane.0[2 * row + 1] = lanes(|col| halves[col % 2][(N + col) / 2]);
            line_by_line();
        }
    }
}

/// Gives every PE the OR of the words written on its segment. Returns false, and changes nothing, if writers disagree
/// that must not.
#[inline(always)]
pub(super) fn carry<W: Word, const N: usize>(
    strip: &[&Tile<W, N>],
    bus: &Bus,
    switches: Slot,
    sweeps: &mut Vec<Sweep<W, N>>,
) -> bool {
    sweeps.resize(strip.len(), Sweep { gathered: Square::ZEROS, joined: Square::ZEROS });
    let [before, after] = facing(bus.axis).map(W::cut);

    // On each bus: the OR so far, and all ones if the last PE's switch lets it go on.
    let [mut so_far, mut goes_on] = [[W::ZERO; N]; 2];
    for (tile, Sweep { gathered, joined }) in strip.iter().zip(&mut *sweeps) {
        for slot in [bus.a, switches] {
            tile.widen(slot);
        }
        let writers = writers(tile, bus);
        for row in 0..N {
            (gathered.0[row], joined.0[row]) =
                (writers.keep(row, tile.line(bus.a, row)), tile.line(switches, row));
            line_by_line();
        }
        if bus.axis == Axis::Row {
            for plane in [&mut *gathered, &mut *joined] {
                transpose(plane);
            }
        }
        for step in 0..N {
            let (written, switches) = (gathered.0[step], joined.0[step]);
            let link: [W; N] = lanes(|line| goes_on[line].when(switches[line] & before != W::ZERO));
            goes_on = lanes(|line| W::ONES.when(switches[line] & after != W::ZERO));
            so_far = lanes(|line| so_far[line] & link[line] | written[line]);
            (gathered.0[step], joined.0[step]) = (so_far, link);
            line_by_line();
        }
    }

    let [mut passed, mut differences] = [[W::ZERO; N]; 2];
    for (tile, Sweep { gathered, joined }) in strip.iter().zip(&mut *sweeps).rev() {
        for step in (0..N).rev() {
            let (carried, link) = (or(gathered.0[step], passed), joined.0[step]);
            (gathered.0[step], passed) = (carried, lanes(|line| carried[line] & link[line]));
            line_by_line();
        }
        if bus.axis == Axis::Row {
            transpose(gathered);
        }
        // Writers agree just if each reads back its own word.
        let writers = writers(tile, bus);
        for row in 0..N {
            let (written, carried) = (tile.line(bus.a, row), gathered.0[row]);
            differences = or(differences, writers.keep(row, lanes(|col| written[col] ^ carried[col])));
            line_by_line();
        }
    }
    if bus.rule == BusRule::Agreeing && !is_zero(differences) {
        return false;
    }
    for (tile, sweep) in strip.iter().zip(&*sweeps) {
        tile.set_lines(bus.out, |row| sweep.gathered.0[row]);
    }
    true
}
