//! Words that travel over the links from one tile to another. A run of hops is one move.

use meshwright_isa::Axis;

use super::vector::{Lanes, Simd};
use super::{LANES, SIDE, Tile, word::Word};
use crate::batch::Crossing;

/// Each tile takes the plane of the tile whose number in the strip differs in `bit`.
pub(super) fn swap<W: Word>(simd: Simd, strip: &mut [&mut Tile<W>], crossing: &Crossing, bit: u32) {
    let (out, a) = (crossing.out, crossing.a);
    for own in 0..strip.len() {
        match strip.get_disjoint_mut([own, own ^ 1 << bit]) {
            Ok([own, partner]) => {
                let sent = partner.plane(a);
                simd.fill_lines(own.plane_mut(out), move |line| *sent.line(line));
            }
            Err(_) => *strip[own].plane_mut(out) = Lanes::zeros(),
        }
    }
}

/// Each PE takes the word of the PE that is `by` further along the strip.
pub(super) fn shift<W: Word>(simd: Simd, strip: &mut [&mut Tile<W>], crossing: &Crossing, by: i32) {
    let (tiles, within) = (by.div_euclid(SIDE as i32) as isize, by.rem_euclid(SIDE as i32) as usize);
    // The two tiles that a tile's words come from, end to end.
    let mut window = [[W::ZERO; LANES]; 2];
    for own in 0..strip.len() {
        for (half, step) in window.iter_mut().zip([tiles, tiles + 1]) {
            *half = match own.checked_add_signed(step).and_then(|source| strip.get(source)) {
                Some(source) => source.plane(crossing.a).0,
                None => [W::ZERO; LANES],
            };
        }
        let from =
            |start: usize| window.as_flattened()[start..].first_chunk::<LANES>().expect("half a window");
        let out = strip[own].plane_mut(crossing.out);
        if crossing.axis == Axis::Col {
            let moved = from(within * SIDE);
            simd.fill(out, move |lane| moved[lane]);
        } else {
            let (near, far) = (from(within), from(LANES - SIDE + within));
            let stays = move |lane: usize| ((lane % SIDE) as u32) < (SIDE - within) as u32;
            simd.fill(out, move |lane| far[lane] ^ (near[lane] ^ far[lane]).when(stays(lane)));
        }
    }
}
