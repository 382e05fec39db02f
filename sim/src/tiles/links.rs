//! Words that travel over the links. A run of hops is one move.

use meshwright_isa::Axis;

use super::tile::{Form, Tile};
use super::vector::{lanes, line_by_line, swapped};
use super::word::Word;
use crate::batch::{Crossing, Kernel, Step};

/// Each PE takes the word of the PE of its tile whose row or column differs in one bit.
#[inline(always)]
pub(super) fn swap_within<W: Word, const N: usize>(tile: &Tile<W, N>, step: &Step) {
    match step.word {
        0 => swap_apart::<W, N, 1>(tile, step),
        1 => swap_apart::<W, N, 2>(tile, step),
        2 => swap_apart::<W, N, 4>(tile, step),
        _ => swap_apart::<W, N, 8>(tile, step),
    }
}

#[inline(always)]
fn swap_apart<W: Word, const N: usize, const APART: usize>(tile: &Tile<W, N>, step: &Step) {
    let (form, a, out) = (tile.form(step.a), tile.lines(step.a), tile.lines(step.out));
    tile.set_form(step.out, form);
    if step.kernel == Kernel::SwapCols {
        form.each_line::<N>(
            #[inline(always)]
            |row| out[row].set(swapped::<W, N, APART>(a[row].get())),
        );
    } else if form == Form::Line {
        out[0].set(a[0].get());
    } else {
        for pair in 0..N / 2 {
            let upper = (pair + (pair & !(APART - 1))) % N;
            let lower = (upper + APART) % N;
            let lines = (a[lower].get(), a[upper].get());
            out[upper].set(lines.0);
            out[lower].set(lines.1);
            line_by_line();
        }
    }
}

/// Each tile takes the plane of the tile whose number in the strip differs in `bit`.
#[inline(always)]
pub(super) fn swap<W: Word, const N: usize>(strip: &[&Tile<W, N>], crossing: &Crossing, bit: u32) {
    let Crossing { out, a, .. } = *crossing;
    for (own, one) in strip.iter().enumerate().filter(|(own, _)| own >> bit & 1 == 0) {
        let Some(other) = strip.get(own | 1 << bit) else {
            one.set_line(out, [W::ZERO; N]);
            continue;
        };
        let forms = (other.form(a), one.form(a));
        one.set_form(out, forms.0);
        other.set_form(out, forms.1);
        let (sent, received) = ((other.lines(a), one.lines(a)), (one.lines(out), other.lines(out)));
        if forms.0 == Form::Full { forms.0 } else { forms.1 }.each_line::<N>(
            #[inline(always)]
            |row| {
                let lines = (sent.0[row].get(), sent.1[row].get());
                received.0[row].set(lines.0);
                received.1[row].set(lines.1);
            },
        );
    }
}

/// Each PE takes the word of the PE that is `by` further along the strip.
#[inline(always)]
pub(super) fn shift<W: Word, const N: usize>(strip: &[&Tile<W, N>], crossing: &Crossing, by: i32) {
    let (tiles, within) = (by.div_euclid(N as i32) as isize, by.rem_euclid(N as i32) as usize);
    for tile in strip {
        tile.widen(crossing.a);
    }
    // The two tiles that a tile's words come from, one after the other.
    let mut window = [[[W::ZERO; N]; N]; 2];
    for own in 0..strip.len() {
        for (half, step) in window.iter_mut().zip([tiles, tiles + 1]) {
            match own.checked_add_signed(step).and_then(|source| strip.get(source)) {
                Some(source) => Form::Full.each_line::<N>(|row| half[row] = source.line(crossing.a, row)),
                None => *half = [[W::ZERO; N]; N],
            }
        }
        let lines = window.as_flattened();
        if crossing.axis == Axis::Col {
            strip[own].set_lines(crossing.out, |row| lines[within + row]);
        } else {
            let words = lines.as_flattened();
            let (near, far) = (&words[within..][..N * N], &words[N * N - N + within..][..N * N]);
            let stays: [W; N] = lanes(|col| W::ONES.when((col as u32) < (N - within) as u32));
            strip[own].set_lines(
                crossing.out,
                #[inline(always)]
                |row| {
                    lanes(|col| far[row * N + col] ^ (near[row * N + col] ^ far[row * N + col]) & stays[col])
                },
            );
        }
    }
}
