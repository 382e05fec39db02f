//! The planes of one tile.

use std::hint::select_unpredictable;

use super::vector::Lanes;
use super::word::Word;
use crate::batch::{Counts, Slot};

pub(super) struct Tile<W> {
    pub words: Vec<Lanes<W>>,
    /// Where in `words` each slot is. A step that would copy a spent plane takes its place instead.
    pub places: Vec<u16>,
    pub truths: Vec<Lanes<u8>>,
    /// The row, column and index of its first PE.
    pub row: u32,
    pub col: u32,
    pub index: u32,
}

impl<W: Word> Tile<W> {
    /// A tile with the two planes of zeros, and address space for `expected` planes of words.
    pub fn new(row: u32, col: u32, index: u32, expected: usize) -> Self {
        let mut tile = Tile {
            words: Vec::with_capacity(expected),
            places: Vec::new(),
            truths: Vec::new(),
            row,
            col,
            index,
        };
        tile.grow(Counts { words: 1, truths: 1 });
        tile
    }

    pub fn grow(&mut self, counts: Counts) {
        if self.words.len() < counts.words || self.truths.len() < counts.truths {
            self.places.extend(self.words.len() as u16..counts.words as u16);
            self.words.resize(counts.words, Lanes::zeros());
            self.truths.resize(counts.truths, Lanes::zeros());
        }
    }

    #[inline(always)]
    pub fn plane(&self, slot: Slot) -> &Lanes<W> {
        &self.words[usize::from(self.places[slot.index()])]
    }

    #[inline(always)]
    pub fn plane_mut(&mut self, slot: Slot) -> &mut Lanes<W> {
        &mut self.words[usize::from(self.places[slot.index()])]
    }

    #[inline(always)]
    pub fn truth(&self, slot: Slot) -> &Lanes<u8> {
        &self.truths[slot.index()]
    }
}

/// One of `planes` to write, and a way to read any other.
#[inline(always)]
pub(super) fn split<'a, T>(planes: &'a mut [T], out: usize) -> (&'a mut T, impl Fn(usize) -> &'a T) {
    let (before, rest) = planes.split_at_mut(out);
    let (written, after) = rest.split_first_mut().expect("the tile has grown to hold every slot");
    let (before, after) = (&*before, &*after);
    (written, move |place: usize| {
        let (side, place) =
            select_unpredictable(place < out, (before, place), (after, place.wrapping_sub(out + 1)));
        &side[place]
    })
}
