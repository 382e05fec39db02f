//! The buses of one strip of tiles.
//!
//! A tile's row is one vector, so its 16 column buses are swept side by side: down, gathering the OR of each
//! segment, and back up, spreading it. For the row buses the tile is transposed first. Where no segment ends
//! inside a tile, as on the long buses of compiled programs, a whole tile is one step of the sweep.

use std::array::from_fn;

use meshwright_isa::Axis;

use super::vector::{Lanes, Line, Simd, line_by_line};
use super::{LANES, SIDE, Tile, word::Word};
use crate::batch::{Bus, Crossing, Slot};

/// What the sweep down leaves for the sweep back, kept from one use of the buses to the next.
pub(super) struct Scratch<W> {
    by_line: Vec<Sweep<Lanes<W>>>,
    by_tile: Vec<Sweep<Line<W>>>,
}

impl<W> Scratch<W> {
    pub fn new() -> Self {
        Scratch { by_line: Vec::new(), by_tile: Vec::new() }
    }
}

#[derive(Clone, Copy)]
struct Sweep<T> {
    /// The OR of the segment so far.
    gathered: T,
    /// All ones where the step shares a segment with the one before it.
    joined: T,
}

/// The bits of the switches that face the PE before and the PE after.
pub(super) const fn facing(axis: Axis) -> (u8, u8) {
    if matches!(axis, Axis::Row) { (0b0001, 0b0010) } else { (0b0100, 0b1000) }
}

/// The lane that is `step` along a tile's bus number `line`.
#[inline(always)]
pub(super) const fn lane(axis: Axis, line: usize, step: usize) -> usize {
    if matches!(axis, Axis::Row) { line * SIDE + step } else { step * SIDE + line }
}

/// In each lane, the switches along `axis` that face another PE of the tile.
const fn inner_switches(axis: Axis) -> Lanes<u8> {
    let ((before, after), mut inner, mut place) = (facing(axis), Lanes([0; LANES]), 0);
    while place < LANES {
        let step = place % SIDE;
        inner.0[lane(axis, place / SIDE, step)] =
            (before * (step > 0) as u8) | (after * (step < SIDE - 1) as u8);
        place += 1;
    }
    inner
}

/// Gives every PE the OR of the words written on its segment.
pub(super) fn carry<W: Word>(
    simd: Simd,
    strip: &mut [&mut Tile<W>],
    crossing: &Crossing,
    bus: &Bus,
    scratch: &mut Scratch<W>,
) {
    let inner = match crossing.axis {
        Axis::Row => &const { inner_switches(Axis::Row) },
        Axis::Col => &const { inner_switches(Axis::Col) },
    };
    let is_cut =
        |switches: &Lanes<W>| simd.any(move |lane| (switches.0[lane] ^ W::ONES) & inner.0[lane].into());
    if let Some(switches) = bus.switches.filter(|&slot| strip.iter().any(|tile| is_cut(tile.plane(slot)))) {
        carry_by_lines(simd, strip, crossing, bus, switches, &mut scratch.by_line);
    } else {
        carry_by_tiles(simd, strip, crossing, bus, &mut scratch.by_tile);
    }
}

/// For each of a tile's buses, the OR of the words that its PEs write.
fn written<W: Word>(simd: Simd, axis: Axis, a: &Lanes<W>, writers: &Lanes<u8>) -> Line<W> {
    let (mut steps_with_writers, mut all) = (0, [W::ZERO; SIDE]);
    if axis == Axis::Row {
        let columns = (0..SIDE).fold(0, |columns, line| columns | u128::from_le_bytes(*writers.line(line)));
        (0..SIDE).for_each(|step| steps_with_writers |= u16::from(columns.to_le_bytes()[step]) << step);
    } else {
        (0..SIDE).for_each(|step| steps_with_writers |= u16::from(*writers.line(step) != [0; SIDE]) << step);
    }
    while steps_with_writers != 0 {
        let step = steps_with_writers.trailing_zeros() as usize % SIDE;
        steps_with_writers &= steps_with_writers - 1;
        let add = |all: &mut Line<W>, axis| {
            for (line, word) in all.iter_mut().enumerate() {
                let lane = lane(axis, line, step);
                *word = *word | a.0[lane] & W::ZERO.minus(writers.0[lane].into());
            }
        };
        if axis == Axis::Row {
            add(&mut all, Axis::Row);
        } else {
            simd.with(&mut all, |all| add(all, Axis::Col));
        }
    }
    all
}

fn carry_by_tiles<W: Word>(
    simd: Simd,
    strip: &mut [&mut Tile<W>],
    &Crossing { axis, a, out, .. }: &Crossing,
    bus: &Bus,
    sweeps: &mut Vec<Sweep<Line<W>>>,
) {
    let (before, after) = facing(axis);
    let (mut so_far, mut goes_on) = ([W::ZERO; SIDE], [W::ZERO; SIDE]);
    sweeps.clear();
    for tile in &*strip {
        let closed = |step: usize, switch: u8| -> Line<W> {
            let Some(switches) = bus.switches.map(|slot| tile.plane(slot)) else { return [W::ONES; SIDE] };
            let ends = if axis == Axis::Row {
                from_fn(|line| switches.line(line)[step])
            } else {
                *switches.line(step)
            };
            from_fn(|line| W::ONES.when(ends[line] & switch.into() != W::ZERO))
        };
        let (own, lets_in) = (written(simd, axis, tile.plane(a), tile.truth(bus.writers)), closed(0, before));
        let joined: Line<W> = from_fn(|line| goes_on[line] & lets_in[line]);
        so_far = from_fn(|line| so_far[line] & joined[line] | own[line]);
        goes_on = closed(SIDE - 1, after);
        sweeps.push(Sweep { gathered: so_far, joined });
    }
    let mut passed = [W::ZERO; SIDE];
    for (tile, Sweep { gathered, joined }) in strip.iter_mut().zip(&*sweeps).rev() {
        let carried: &Line<W> = &from_fn(|line| gathered[line] | passed[line]);
        passed = from_fn(|line| carried[line] & joined[line]);
        match axis {
            Axis::Row => simd.fill_lines(tile.plane_mut(out), move |line| [carried[line]; SIDE]),
            Axis::Col => simd.fill_lines(tile.plane_mut(out), move |_| *carried),
        }
    }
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

fn carry_by_lines<W: Word>(
    simd: Simd,
    strip: &mut [&mut Tile<W>],
    crossing: &Crossing,
    bus: &Bus,
    switches: Slot,
    sweeps: &mut Vec<Sweep<Lanes<W>>>,
) {
    sweeps.resize(strip.len(), Sweep { gathered: Lanes::zeros(), joined: Lanes::zeros() });
    let (axis, mut spare) = (crossing.axis, Lanes::zeros());
    let (before, after) = facing(axis);

    // On each bus: the OR so far, and all ones if the last PE's switch lets it go on.
    let mut front = ([W::ZERO; SIDE], [W::ZERO; SIDE]);
    for (tile, sweep) in strip.iter().zip(&mut *sweeps) {
        let (a, writers) = (tile.plane(crossing.a), tile.truth(bus.writers));
        simd.fill(&mut sweep.gathered, move |lane| a.0[lane].when(writers.0[lane] != 0));
        sweep.joined = *tile.plane(switches);
        if axis == Axis::Row {
            transpose(simd, &mut sweep.gathered, &mut spare);
            transpose(simd, &mut sweep.joined, &mut spare);
        }
        front = simd.with(
            sweep,
            #[inline(always)]
            move |Sweep { gathered, joined }| {
                let (mut so_far, mut goes_on) = front;
                for start in (0..LANES).step_by(SIDE) {
                    line_by_line();
                    for line in 0..SIDE {
                        let switches = joined.0[start + line];
                        let link = goes_on[line].when(switches & before.into() != W::ZERO);
                        goes_on[line] = W::ONES.when(switches & after.into() != W::ZERO);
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
        let out = tile.plane_mut(crossing.out);
        back = simd.with(
            out,
            #[inline(always)]
            move |out| {
                let mut passed = back;
                for start in (0..SIDE).rev().map(|step| step * SIDE) {
                    line_by_line();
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
