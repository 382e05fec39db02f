//! The steps that stay within a tile.

use std::hint::select_unpredictable;

use super::vector::{Lanes, Simd};
use super::{Context, LANES, SIDE, Tile, word::Word};
use crate::batch::{Kernel, Slot, Source, Step};

pub(super) fn run<W: Word>(context: &Context, tile: &mut Tile<W>, steps: &[Step]) {
    let Tile { row, col, index, .. } = *tile;
    let simd = context.simd;
    for step in steps {
        let (before, rest) = tile.planes.split_at_mut(step.out.index());
        let (out, after) = rest.split_first_mut().expect("the tile has grown to hold every slot");
        let plane = |slot: Slot| {
            let later = slot.index().wrapping_sub(before.len() + 1);
            let (side, place) =
                select_unpredictable(slot.index() < before.len(), (&*before, slot.index()), (&*after, later));
            &side[place]
        };
        let (a, c) = (plane(step.a), plane(step.c));
        let word = match step.b {
            Source::Plane(b) => {
                let b = plane(b);
                arithmetic(simd, step.kernel, out, a, move |lane| b.0[lane], c);
                continue;
            }
            Source::Word(word) => word,
        };
        let row_of = move |lane: usize| row + (lane / SIDE) as u32;
        let col_of = move |lane: usize| col + (lane % SIDE) as u32;
        let part = move |number: u32| W::cut(number.unbounded_shr(word));
        match step.kernel {
            Kernel::Fill => simd.fill(out, move |_| W::cut(word)),
            Kernel::ShiftLeft => simd.fill(out, move |lane| a.0[lane] << word),
            Kernel::ShiftRight => simd.fill(out, move |lane| a.0[lane] >> word),
            Kernel::ShiftRightSigned => simd.fill(out, move |lane| a.0[lane].shift_right_signed(word)),
            Kernel::Swap => swap(simd, out, a, word),
            Kernel::RowBit => simd.fill(out, move |lane| W::cut(row_of(lane) >> word & 1)),
            Kernel::ColBit => simd.fill(out, move |lane| W::cut(col_of(lane) >> word & 1)),
            Kernel::Row => simd.fill(out, move |lane| part(row_of(lane))),
            Kernel::Col => simd.fill(out, move |lane| part(col_of(lane))),
            Kernel::Index => simd.fill(out, move |lane| part(index | context.index_in_tile.0[lane])),
            kernel => arithmetic(simd, kernel, out, a, move |_| W::cut(word), c),
        }
    }
}

/// Whether `a < b + borrow`, with no wider type.
#[inline(always)]
fn less<T: Ord, W: Word>(a: T, b: T, borrow: W) -> W {
    W::from(a < b) | borrow.when(a == b)
}

#[inline(always)]
fn arithmetic<W: Word>(
    simd: Simd,
    kernel: Kernel,
    out: &mut Lanes<W>,
    a: &Lanes<W>,
    b: impl Fn(usize) -> W + Copy,
    c: &Lanes<W>,
) {
    macro_rules! lanes {
        (|$a:ident, $b:ident| $word:expr) => {
            simd.fill(out, move |lane| {
                let ($a, $b) = (a.0[lane], b(lane));
                $word
            })
        };
        (|$a:ident, $b:ident, $c:ident| $word:expr) => {
            simd.fill(out, move |lane| {
                let ($a, $b, $c) = (a.0[lane], b(lane), c.0[lane]);
                $word
            })
        };
    }
    match kernel {
        Kernel::Add => lanes!(|a, b| a.plus(b)),
        Kernel::AddWithCarry => lanes!(|a, b, c| a.plus(b).plus(c)),
        Kernel::Carry => lanes!(|a, b| W::from(a ^ W::ONES < b)),
        Kernel::CarryWithCarry => lanes!(|a, b, c| less(a ^ W::ONES, b, c)),
        Kernel::Sub => lanes!(|a, b| a.minus(b)),
        Kernel::SubWithBorrow => lanes!(|a, b, c| a.minus(b).minus(c)),
        Kernel::And => lanes!(|a, b| a & b),
        Kernel::Or => lanes!(|a, b| a | b),
        Kernel::Xor => lanes!(|a, b| a ^ b),
        Kernel::Mul => lanes!(|a, b| a.times(b)),
        Kernel::MulHighUnsigned => lanes!(|a, b| a.times_high(b)),
        // Read as unsigned, a negative factor is 2^W too great, which adds the other to the high word.
        Kernel::MulHighMixed => lanes!(|a, b| a.times_high(b).minus(b.when(a.is_negative()))),
        Kernel::MulHighSigned => {
            lanes!(|a, b| a.times_high(b).minus(b.when(a.is_negative())).minus(a.when(b.is_negative())))
        }
        Kernel::Select => lanes!(|a, b, c| b ^ (a ^ b).when(c != W::ZERO)),
        Kernel::Less => lanes!(|a, b| W::from(a.signed() < b.signed())),
        Kernel::LessUnsigned => lanes!(|a, b| W::from(a < b)),
        Kernel::AtLeast => lanes!(|a, b| W::from(a.signed() >= b.signed())),
        Kernel::AtLeastUnsigned => lanes!(|a, b| W::from(a >= b)),
        Kernel::LessWithBorrow => lanes!(|a, b, c| less(a.signed(), b.signed(), c)),
        Kernel::LessUnsignedWithBorrow => lanes!(|a, b, c| less(a, b, c)),
        Kernel::AtLeastWithBorrow => lanes!(|a, b, c| less(a.signed(), b.signed(), c) ^ W::from(true)),
        Kernel::AtLeastUnsignedWithBorrow => lanes!(|a, b, c| less(a, b, c) ^ W::from(true)),
        Kernel::Equal => lanes!(|a, b| W::from(a == b)),
        Kernel::Unequal => lanes!(|a, b| W::from(a != b)),
        Kernel::Test => lanes!(|a, b| W::from(a & b != W::ZERO)),
        _ => unreachable!("the other kernels take a word for `b`, or were dropped"),
    }
}

/// Each lane takes the word of the lane whose number differs in `bit`.
fn swap<W: Word>(simd: Simd, out: &mut Lanes<W>, a: &Lanes<W>, bit: u32) {
    match bit {
        0 => swap_in_lines::<W, 1>(simd, out, a),
        1 => swap_in_lines::<W, 2>(simd, out, a),
        2 => swap_in_lines::<W, 4>(simd, out, a),
        3 => swap_in_lines::<W, 8>(simd, out, a),
        _ => simd.with(
            out,
            #[inline(always)]
            move |out| {
                let (lines, _) = a.0.as_chunks::<SIDE>();
                for (line, out) in out.0.as_chunks_mut::<SIDE>().0.iter_mut().enumerate() {
                    *out = lines[(line ^ ((1 << bit) / SIDE)) % SIDE];
                }
            },
        ),
    }
}

#[inline(always)]
fn swap_in_lines<W: Word, const APART: usize>(simd: Simd, out: &mut Lanes<W>, a: &Lanes<W>) {
    simd.with(
        out,
        #[inline(always)]
        move |out| {
            for start in (0..LANES).step_by(SIDE) {
                for lane in 0..SIDE {
                    out.0[start + lane] = a.0[start + (lane ^ APART)];
                }
            }
        },
    );
}
