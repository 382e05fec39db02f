//! The steps that stay within a tile.

use std::array::from_fn;

use super::tile::{Tile, split};
use super::vector::{Lanes, Simd};
use super::{Context, LANES, SIDE, word::Word};
use crate::batch::{Field, Kernel, Slot, Source, Step};

pub(super) fn run<W: Word>(context: &Context, tile: &mut Tile<W>, steps: &[Step]) {
    for step in steps {
        if step.out.is_truth() {
            make_truths(context.simd, tile, step);
        } else if !takes_a_whole_plane(context.simd, tile, step) {
            make_words(context, tile, step);
        }
    }
}

/// Does a selection whose condition is the same all over the tile, as is usual high up in a divide and conquer.
#[inline(always)]
fn takes_a_whole_plane<W: Word>(simd: Simd, tile: &mut Tile<W>, step: &Step) -> bool {
    if !matches!(step.kernel, Kernel::Select) {
        return false;
    }
    let condition = tile.truth(step.c);
    let first = condition.0[0];
    if first != condition.0[LANES - 1] || simd.any(move |lane| condition.0[lane] ^ first) {
        return false;
    }
    let takes_a = (first == 1) != step.negated;
    match if takes_a { (Source::Plane(step.a), step.spent[0]) } else { (step.b, step.spent[1]) } {
        (Source::Plane(slot), true) => tile.places.swap(slot.index(), step.out.index()),
        (Source::Plane(slot), false) => {
            let (out, others) = split(&mut tile.words, tile.places[step.out.index()].into());
            let taken = others(tile.places[slot.index()].into());
            simd.fill_lines(out, move |line| *taken.line(line));
        }
        (Source::Word(word), _) => simd.fill(tile.plane_mut(step.out), move |_| W::cut(word)),
    }
    true
}

#[inline(always)]
fn make_words<W: Word>(context: &Context, tile: &mut Tile<W>, step: &Step) {
    let (simd, Tile { words, places, truths, row, col, index }) = (context.simd, tile);
    let (out, others) = split(words, places[step.out.index()].into());
    let plane = |slot: Slot| others(places[slot.index()].into());
    let (a, c) = (plane(step.a), &truths[step.c.index()]);
    let word = match (step.b, step.kernel) {
        (Source::Plane(b), Kernel::Join(a_field, b_field)) => {
            let (b, of_a, of_b) = (plane(b), extractor::<W>(a_field), extractor(b_field));
            return simd.fill(out, move |lane| of_a(a.0[lane]) | of_b(b.0[lane]));
        }
        (Source::Plane(b), _) => {
            let b = plane(b);
            return arithmetic(simd, step, out, a, move |lane| b.0[lane], c);
        }
        (Source::Word(word), _) => word,
    };
    let (row, col, index) = (*row, *col, *index);
    let part = move |number: u32| W::cut(number.unbounded_shr(word));
    match step.kernel {
        Kernel::Fill => simd.fill(out, move |_| W::cut(word)),
        Kernel::Widen => simd.fill(out, move |lane| W::from(c.0[lane])),
        Kernel::Extract(field) => {
            let extract = extractor::<W>(field);
            simd.fill(out, move |lane| extract(a.0[lane]));
        }
        Kernel::ShiftRightSigned => simd.fill(out, move |lane| a.0[lane].shift_right_signed(word)),
        Kernel::Swap => swap(simd, out, a, word),
        Kernel::Row => simd.fill(out, move |lane| part(row + (lane / SIDE) as u32)),
        Kernel::Col => simd.fill(out, move |lane| part(col + (lane % SIDE) as u32)),
        Kernel::Index => simd.fill(out, move |lane| part(index | context.index_in_tile.0[lane])),
        _ => arithmetic(simd, step, out, a, move |_| W::cut(word), c),
    }
}

#[inline(always)]
fn extractor<W: Word>(Field { turn, mask }: Field) -> impl Fn(W) -> W + Copy {
    let (turn, mask) = (u32::from(turn), W::cut(mask));
    move |word: W| word.turned(turn) & mask
}

/// For each bit of a lane's number: that bit, in every lane.
static LANE_BITS: [Lanes<u8>; 8] = {
    let (mut planes, mut place) = ([Lanes([0; LANES]); 8], 0);
    while place < 8 * LANES {
        planes[place / LANES].0[place % LANES] = (place % LANES) as u8 >> (place / LANES) & 1;
        place += 1;
    }
    planes
};

#[inline(always)]
fn make_truths<W: Word>(simd: Simd, tile: &mut Tile<W>, step: &Step) {
    let Tile { words, places, truths, row, col, .. } = tile;
    let (out, truth) = split(truths, step.out.index());
    let plane = |slot: Slot| &words[usize::from(places[slot.index()])];
    let c = truth(step.c.index());
    match (step.kernel, step.b) {
        (Kernel::Table(table), Source::Plane(b)) => {
            let (a, b) = (truth(step.a.index()), truth(b.index()));
            let [neither, only_a, only_b, both] = from_fn(|row| table >> row & 1);
            simd.fill(out, move |lane| {
                choose(b.0[lane], choose(a.0[lane], both, only_b), choose(a.0[lane], only_a, neither))
            });
        }
        (Kernel::Choose, Source::Plane(b)) => {
            let (a, b) = (truth(step.a.index()), truth(b.index()));
            simd.fill(out, move |lane| choose(c.0[lane], a.0[lane], b.0[lane]));
        }
        (Kernel::RowBit | Kernel::ColBit, Source::Word(bit)) => {
            let (start, lane_bits) =
                if step.kernel == Kernel::RowBit { (*row, &LANE_BITS[4..]) } else { (*col, &LANE_BITS[..4]) };
            let (in_tile, of_tile) = (lane_bits.get(bit as usize).unwrap_or(c), (start >> bit & 1) as u8);
            simd.fill(out, move |lane| in_tile.0[lane] | of_tile);
        }
        (_, Source::Plane(b)) => {
            let b = plane(b);
            compare(simd, step, out, plane(step.a), move |lane| b.0[lane], c);
        }
        (_, Source::Word(word)) => compare(simd, step, out, plane(step.a), move |_| W::cut(word), c),
    }
}

#[inline(always)]
fn choose(condition: u8, yes: u8, no: u8) -> u8 {
    no ^ (yes ^ no) & condition
}

/// A closure from a lane's number to an expression of that lane of `$a`, `$b` and perhaps `$c`.
macro_rules! lanes {
    (|$a:ident, $b:ident $(, $c:ident)?| $result:expr) => {
        move |lane: usize| {
            let ($a, $b, $($c)?) = ($a.0[lane], $b(lane), $($c.0[lane])?);
            $result
        }
    };
}

#[inline(always)]
fn arithmetic<W: Word>(
    simd: Simd,
    step: &Step,
    out: &mut Lanes<W>,
    a: &Lanes<W>,
    b: impl Fn(usize) -> W + Copy,
    c: &Lanes<u8>,
) {
    let negated = u8::from(step.negated);
    match step.kernel {
        Kernel::Add => simd.fill(out, lanes!(|a, b| a.plus(b))),
        Kernel::AddWithCarry => simd.fill(out, lanes!(|a, b, c| a.plus(b).plus(c.into()))),
        Kernel::Sub => simd.fill(out, lanes!(|a, b| a.minus(b))),
        Kernel::SubWithBorrow => simd.fill(out, lanes!(|a, b, c| a.minus(b).minus(c.into()))),
        Kernel::And => simd.fill(out, lanes!(|a, b| a & b)),
        Kernel::Or => simd.fill(out, lanes!(|a, b| a | b)),
        Kernel::Xor => simd.fill(out, lanes!(|a, b| a ^ b)),
        Kernel::Mul => simd.fill(out, lanes!(|a, b| a.times(b))),
        Kernel::MulHighUnsigned => simd.fill(out, lanes!(|a, b| a.times_high(b))),
        Kernel::MulHighSigned => simd.fill(out, lanes!(|a, b| a.times_high_signed(b))),
        // Read as unsigned, a negative factor is 2^W too great, which adds the other to the high word.
        Kernel::MulHighMixed => simd.fill(out, lanes!(|a, b| a.times_high(b).minus(b.when(a.is_negative())))),
        Kernel::Select => simd.fill(out, lanes!(|a, b, c| b ^ (a ^ b).when(c != negated))),
        _ => unreachable!("the other kernels take a word for `b`, or make truths"),
    }
}

/// Whether `a < b + borrow`, with no wider type.
#[inline(always)]
fn less<T: Ord>(a: T, b: T, borrow: u8) -> bool {
    (a < b) | (borrow != 0) & (a == b)
}

#[inline(always)]
fn compare<W: Word>(
    simd: Simd,
    step: &Step,
    out: &mut Lanes<u8>,
    a: &Lanes<W>,
    b: impl Fn(usize) -> W + Copy,
    c: &Lanes<u8>,
) {
    let negated = u8::from(step.negated);
    macro_rules! decide {
        ($($test:tt)*) => {{
            let test = lanes!($($test)*);
            simd.fill(out, move |lane| u8::from(test(lane)) ^ negated)
        }};
    }
    match step.kernel {
        Kernel::Carry => decide!(|a, b| a ^ W::ONES < b),
        Kernel::CarryWithCarry => decide!(|a, b, c| less(a ^ W::ONES, b, c)),
        Kernel::Less => decide!(|a, b| a.signed() < b.signed()),
        Kernel::LessUnsigned => decide!(|a, b| a < b),
        Kernel::LessWithBorrow => decide!(|a, b, c| less(a.signed(), b.signed(), c)),
        Kernel::LessUnsignedWithBorrow => decide!(|a, b, c| less(a, b, c)),
        Kernel::Equal => decide!(|a, b| a == b),
        Kernel::Test => decide!(|a, b| a & b != W::ZERO),
        _ => unreachable!("the other kernels are no comparisons"),
    }
}

/// Each lane takes the word of the lane whose number differs in `bit`.
fn swap<W: Word>(simd: Simd, out: &mut Lanes<W>, a: &Lanes<W>, bit: u32) {
    match bit {
        0 => swap_in_lines::<W, 1>(simd, out, a),
        1 => swap_in_lines::<W, 2>(simd, out, a),
        2 => swap_in_lines::<W, 4>(simd, out, a),
        3 => swap_in_lines::<W, 8>(simd, out, a),
        _ => simd.fill_lines(out, move |line| *a.line(line ^ ((1 << bit) / SIDE))),
    }
}

#[inline(always)]
fn swap_in_lines<W: Word, const APART: usize>(simd: Simd, out: &mut Lanes<W>, a: &Lanes<W>) {
    simd.fill_lines(
        out,
        #[inline(always)]
        move |line| {
            let (words, mut swapped) = (a.line(line), [W::ZERO; SIDE]);
            for lane in 0..SIDE {
                swapped[lane] = words[lane ^ APART];
            }
            swapped
        },
    );
}
