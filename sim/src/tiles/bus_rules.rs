//! Which writers may share a segment of a bus.

use meshwright_isa::Axis;

use super::bus::{facing, lane};
use super::vector::{Lanes, Simd};
use super::{SIDE, Tile, word::Word};
use crate::batch::{Bus, BusRule, Crossing, Slot};
use crate::{Breach, Writer};

/// The first breach of the rule on these buses, which have been carried.
pub(super) fn check<W: Word>(
    simd: Simd,
    strip: &[&mut Tile<W>],
    crossing: &Crossing,
    bus: &Bus,
) -> Option<Breach> {
    let axis = crossing.axis;
    let broken = match bus.rule {
        BusRule::Any => false,
        // Writers agree just if each reads back its own word.
        BusRule::Agreeing => strip.iter().any(|tile| {
            let (a, out, writers) =
                (tile.plane(crossing.a), tile.plane(crossing.out), tile.truth(bus.writers));
            simd.any(move |lane| writers.0[lane])
                && simd.any(move |lane| (a.0[lane] ^ out.0[lane]).when(writers.0[lane] != 0))
        }),
        BusRule::One => {
            // A strip has at most 64 tiles, so a byte holds a lane's count.
            let mut counts = Lanes::<u8>::zeros();
            for tile in strip {
                let (so_far, writers) = (counts, tile.truth(bus.writers));
                simd.fill(&mut counts, |lane| so_far.0[lane].plus(writers.0[lane]));
            }
            let count = |line| (0..SIDE).map(|step| u32::from(counts.0[lane(axis, line, step)])).sum::<u32>();
            (0..SIDE).any(|line| count(line) > 1)
        }
    };
    let writers = broken.then(|| (0..SIDE).find_map(|line| clash(strip, axis, line, crossing.a, bus)))??;
    Some(Breach { cycle: bus.cycle, address: bus.address, phase: None, axis, writers })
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
            let word = |slot: Slot| -> u32 { tile.plane(slot).0[lane].into() };
            let switches = bus.switches.map_or(u32::MAX, word) as u8;
            first = first.filter(|_| goes_on && switches & before != 0);
            goes_on = switches & after != 0;
            if tile.truth(bus.writers).0[lane] == 0 {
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
