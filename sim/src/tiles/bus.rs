//! The buses of one strip of tiles.
//!
//! A tile's row is one vector, so its 16 column buses are swept side by side: down, gathering the OR of each
//! segment, and back up, spreading it. For the row buses the tile is transposed first.

use meshwright_isa::Axis;

use super::vector::{Lanes, Simd};
use super::{LANES, SIDE, Tile, word::Word};
use crate::batch::{Bus, BusRule, Crossing, Slot};
use crate::{Breach, Writer};

/// What the sweep down a tile leaves for the sweep back, with a line of the tile for each step along the bus.
#[derive(Clone, Copy)]
pub(super) struct Sweep<W> {
    /// The OR of the segment so far.
    gathered: Lanes<W>,
    /// All ones where the PE shares a segment with the one before it.
    joined: Lanes<W>,
}

/// The bits of the switches that face the PE before and the PE after.
fn facing(axis: Axis) -> (u32, u32) {
    if axis == Axis::Row { (0b0001, 0b0010) } else { (0b0100, 0b1000) }
}

/// A perfect shuffle turns a lane's number left by one bit, so four of them swap its row and column.
#[inline(always)]
fn transpose<W: Word>(simd: Simd, plane: &mut Lanes<W>, spare: &mut Lanes<W>) {
    let shuffle = |out: &mut Lanes<W>, from: &Lanes<W>| {
        simd.with(
            out,
            #[inline(always)]
            move |out| {
                for lane in 0..LANES / 2 {
                    out.0[2 * lane] = from.0[lane];
                    out.0[2 * lane + 1] = from.0[lane + LANES / 2];
                }
            },
        );
    };
    for _ in 0..2 {
        shuffle(spare, plane);
        shuffle(plane, spare);
    }
}

/// Gives every PE the OR of the words written on its segment.
pub(super) fn carry<W: Word>(
    simd: Simd,
    strip: &mut [&mut Tile<W>],
    axis: Axis,
    crossing: &Crossing,
    bus: &Bus,
    sweeps: &mut Vec<Sweep<W>>,
) {
    sweeps.resize(strip.len(), Sweep { gathered: Lanes::zeros(), joined: Lanes::zeros() });
    let mut spare = Lanes::zeros();
    let (before, after) = facing(axis);

    // On each bus: the OR so far, and all ones if the last PE's switch lets it go on.
    let mut front = ([W::ZERO; SIDE], [W::ZERO; SIDE]);
    for (tile, sweep) in strip.iter().zip(&mut *sweeps) {
        let plane = |slot: Slot| &tile.planes[slot.index()];
        let (a, writers) = (plane(crossing.a), plane(bus.writers));
        simd.fill(&mut sweep.gathered, move |lane| a.0[lane].when(writers.0[lane] != W::ZERO));
        match bus.switches.map(plane) {
            Some(switches) => simd.fill(&mut sweep.joined, move |lane| switches.0[lane]),
            None => simd.fill(&mut sweep.joined, |_| W::ONES),
        }
        if axis == Axis::Row {
            transpose(simd, &mut sweep.gathered, &mut spare);
            if bus.switches.is_some() {
                transpose(simd, &mut sweep.joined, &mut spare);
            }
        }
        front = simd.with(
            sweep,
            #[inline(always)]
            move |Sweep { gathered, joined }| {
                let (mut so_far, mut goes_on) = front;
                for start in (0..LANES).step_by(SIDE) {
                    for line in 0..SIDE {
                        let switches = joined.0[start + line];
                        let link = goes_on[line].when(switches & W::cut(before) != W::ZERO);
                        goes_on[line] = W::ONES.when(switches & W::cut(after) != W::ZERO);
                        so_far[line] = so_far[line] & link | gathered.0[start + line];
                        (gathered.0[start + line], joined.0[start + line]) = (so_far[line], link);
                    }
                }
                (so_far, goes_on)
            },
        );
    }

    let mut back = [W::ZERO; SIDE];
    for (tile, Sweep { gathered, joined }) in strip.iter_mut().zip(&*sweeps).rev() {
        let out = &mut tile.planes[crossing.out.index()];
        back = simd.with(
            out,
            #[inline(always)]
            move |out| {
                let mut passed = back;
                for start in (0..SIDE).rev().map(|step| step * SIDE) {
                    for (line, passed) in passed.iter_mut().enumerate() {
                        out.0[start + line] = gathered.0[start + line] | *passed;
                        *passed = out.0[start + line] & joined.0[start + line];
                    }
                }
                passed
            },
        );
        if axis == Axis::Row {
            transpose(simd, out, &mut spare);
        }
    }
}

/// The first breach of the rule on these buses, which have been carried.
pub(super) fn check<W: Word>(
    simd: Simd,
    strip: &[&mut Tile<W>],
    axis: Axis,
    crossing: &Crossing,
    bus: &Bus,
) -> Option<Breach> {
    let broken = match bus.rule {
        BusRule::Any => false,
        // Writers agree just if each reads back its own word.
        BusRule::Agreeing => strip.iter().any(|tile| {
            let [a, out, writers] = [crossing.a, crossing.out, bus.writers].map(|s| &tile.planes[s.index()]);
            simd.any(move |lane| (a.0[lane] ^ out.0[lane]).when(writers.0[lane] != W::ZERO))
        }),
        BusRule::One => {
            // A strip has at most 64 tiles, so even a byte holds a lane's count.
            let mut counts = Lanes::<W>::zeros();
            for tile in strip {
                let (so_far, writers) = (counts, &tile.planes[bus.writers.index()]);
                simd.fill(&mut counts, |lane| so_far.0[lane].plus(writers.0[lane]));
            }
            let count = |line| (0..SIDE).map(|step| counts.0[lane(axis, line, step)].into()).sum::<u32>();
            (0..SIDE).any(|line| count(line) > 1)
        }
    };
    let writers = broken.then(|| (0..SIDE).find_map(|line| clash(strip, axis, line, crossing.a, bus)))??;
    Some(Breach { cycle: bus.cycle, address: bus.address, phase: None, axis, writers })
}

fn lane(axis: Axis, line: usize, step: usize) -> usize {
    if axis == Axis::Row { line * SIDE + step } else { step * SIDE + line }
}

/// Walks one bus, PE by PE, to the first two writers that clash.
#[cold]
fn clash<W: Word>(
    strip: &[&mut Tile<W>],
    axis: Axis,
    line: usize,
    a: Slot,
    bus: &Bus,
) -> Option<[Writer; 2]> {
    let (before, after) = facing(axis);
    let (mut first, mut goes_on) = (None::<Writer>, false);
    for tile in strip {
        for lane in (0..SIDE).map(|step| lane(axis, line, step)) {
            let word = |slot: Slot| -> u32 { tile.planes[slot.index()].0[lane].into() };
            let switches = bus.switches.map_or(u32::MAX, word);
            first = first.filter(|_| goes_on && switches & before != 0);
            goes_on = switches & after != 0;
            if word(bus.writers) == 0 {
                continue;
            }
            let (row, col) = (tile.row + (lane / SIDE) as u32, tile.col + (lane % SIDE) as u32);
            let writer = Writer { row, col, word: word(a) };
            match first {
                Some(first) if bus.rule == BusRule::One || first.word != writer.word => {
                    return Some([first, writer]);
                }
                Some(_) => {}
                None => first = Some(writer),
            }
        }
    }
    None
}
