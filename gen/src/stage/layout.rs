//! How the fields of a [`Packed`](super::Packed) record lie in its words.
//!
//! The record is cut into pieces, and each part of the packed record joins some of them. Packing costs cycles too, so the
//! layout is chosen by what each word will cost.

use std::{cmp::Reverse, rc::Rc};

use num_bigint::BigInt;

use super::{Int, machine};
use crate::Range;

/// About what it takes to pack a piece and unpack it; and more, for each further word that it touches.
const CYCLES_PER_PIECE: usize = 3;
const CYCLES_PER_STRADDLE: usize = 5;

/// The bits of one field from `shift` up.
#[derive(Clone)]
struct Piece {
    field: usize,
    shift: u32,
    range: Range,
}

impl Piece {
    /// What it is stored less, if that saves a bit.
    fn bias(&self) -> Option<&BigInt> {
        let span = Range::new(0, self.range.greatest() - self.range.least());
        (span.bits() < self.range.bits()).then(|| self.range.least())
    }

    fn stored(&self) -> Range {
        self.bias().map_or_else(|| self.range.with_zero(), |bias| Range::new(0, self.range.greatest() - bias))
    }

    fn bits(&self) -> u32 {
        self.stored().bits()
    }
}

/// Pieces in one number, the first highest.
#[derive(Clone)]
pub(super) struct Part {
    pieces: Vec<Piece>,
    /// Whether the numbers must order as the pieces do, and have no sign.
    is_ordered: bool,
}

impl Part {
    fn bits(&self) -> u32 {
        self.pieces.iter().map(Piece::bits).sum()
    }

    fn is_plain(&self) -> bool {
        matches!(&self.pieces[..], [only] if !(self.is_ordered && only.range.is_signed()))
    }

    /// Each piece with the place of its lowest bit.
    fn placed(&self) -> impl Iterator<Item = (&Piece, u32)> {
        self.pieces
            .iter()
            .rev()
            .scan(0, |next, piece| Some((piece, std::mem::replace(next, *next + piece.bits()))))
    }

    /// The sign bits that are turned over, so that negative numbers come first.
    fn flips(&self) -> BigInt {
        let signed = self.placed().filter(|(piece, _)| self.is_ordered && piece.stored().is_signed());
        signed.map(|(piece, offset)| BigInt::from(1) << (offset + piece.bits() - 1)).sum()
    }

    fn cost(&self, cycles_per_word: usize) -> usize {
        let size = machine().word_bits;
        if let [only] = &self.pieces[..] {
            return only.range.words(size) * cycles_per_word;
        }
        let packing = self.placed().map(|(piece, offset)| {
            let further = if offset % size == 0 { 0 } else { (offset % size + piece.bits() - 1) / size };
            CYCLES_PER_PIECE + CYCLES_PER_STRADDLE * further as usize
        });
        self.bits().div_ceil(size) as usize * cycles_per_word + packing.sum::<usize>()
    }

    fn pack(&self, fields: &[Int]) -> Int {
        let value = |piece: &Piece| fields[piece.field].field(piece.shift as i32, piece.range.envelope());
        if self.is_plain() {
            return value(&self.pieces[0]).widened(self.pieces[0].range.clone());
        }
        let whole = self.placed().fold(Int::from(0), |whole, (piece, offset)| {
            let stored = piece.bias().map_or(value(piece), |bias| value(piece) - bias.clone());
            whole | stored.bits(0, piece.bits()) << offset
        });
        (whole ^ self.flips()).widened(Range::unsigned(self.bits()))
    }

    fn unpack(&self, whole: Int, fields: &mut [Int]) {
        let mut add =
            |piece: &Piece, value: Int| fields[piece.field] = fields[piece.field] | value << piece.shift;
        if self.is_plain() {
            return add(&self.pieces[0], whole);
        }
        let whole = whole ^ self.flips();
        for (piece, offset) in self.placed() {
            let stored = whole.field(offset as i32, piece.stored().envelope()).narrowed(piece.stored());
            add(piece, piece.bias().map_or(stored, |bias| stored + bias.clone()));
        }
    }
}

fn total(parts: &[Part], cycles_per_word: usize) -> usize {
    parts.iter().map(|part| part.cost(cycles_per_word)).sum()
}

/// The cheapest way to cut `pieces` into runs.
fn in_order(pieces: &[Piece], is_ordered: bool, cycles_per_word: usize) -> Vec<Part> {
    // For each number of pieces, the cost of the best way to lay them out, and where its last run starts.
    let mut best = vec![(0, 0)];
    let part = |start: usize, end: usize| Part { pieces: pieces[start..end].to_vec(), is_ordered };
    for end in 1..=pieces.len() {
        let ways = (0..end).map(|start| (best[start].0 + part(start, end).cost(cycles_per_word), start));
        best.push(ways.min_by_key(|&(cost, start)| (cost, Reverse(start))).unwrap_or_default());
    }
    let ends = std::iter::successors(Some(pieces.len()), |&end| Some(best[end].1)).take_while(|&end| end > 0);
    let mut parts: Vec<Part> = ends.map(|end| part(best[end].1, end)).collect();
    parts.reverse();
    parts
}

/// The cheaper of two ways to lay out `pieces` in any order: each whole in a word, or end to end. Whole words of a
/// field stay as they are.
fn in_any_order(pieces: &[Piece], cycles_per_word: usize) -> Vec<Part> {
    let (size, part) = (machine().word_bits, |pieces| Part { pieces, is_ordered: false });
    let (mut whole_words, mut rests) = (Vec::new(), Vec::new());
    for piece in pieces {
        let low = (piece.range.words(size) as u32 - 1) * size;
        if low > 0 {
            whole_words.push(part(vec![Piece { range: Range::unsigned(low), ..piece.clone() }]));
        }
        rests.push(Piece { field: piece.field, shift: low, range: piece.range.shifted_down(low as i32) });
    }
    rests.sort_by_key(|piece| Reverse(piece.bits()));
    let mut bins: Vec<Part> = Vec::new();
    for piece in &rests {
        match bins.iter_mut().find(|bin| bin.bits() + piece.bits() <= size) {
            Some(bin) => bin.pieces.push(piece.clone()),
            None => bins.push(part(vec![piece.clone()])),
        }
    }
    let binned: Vec<Part> =
        bins.iter().flat_map(|bin| in_order(&bin.pieces, false, cycles_per_word)).collect();
    let fewest = rests.iter().map(Piece::bits).sum::<u32>().div_ceil(size) as usize;
    let tight = (fewest < bins.len()).then(|| in_order(&rests, false, cycles_per_word));
    let parts = tight.filter(|tight| total(tight, cycles_per_word) < total(&binned, cycles_per_word));
    [whole_words, parts.unwrap_or(binned)].concat()
}

/// What a layout must keep to.
pub(super) enum Plan<'a> {
    AnyOrder,
    InTwo { is_special: &'a [bool], special_cycles: usize },
    Ordered { keys: usize },
}

pub(super) fn lay_out(fields: &[Int], plan: Plan<'_>, cycles_per_word: usize) -> Rc<[Part]> {
    let varying = fields.iter().enumerate().filter(|(_, field)| field.constant().is_none());
    let pieces: &[Piece] =
        &Vec::from_iter(varying.map(|(field, value)| Piece { field, shift: 0, range: value.range() }));
    let parts = match plan {
        Plan::AnyOrder => in_any_order(pieces, cycles_per_word),
        Plan::InTwo { is_special, special_cycles } => {
            let (special, others): (Vec<_>, Vec<_>) =
                pieces.iter().cloned().partition(|piece| is_special[piece.field]);
            [in_any_order(&special, special_cycles), in_any_order(&others, cycles_per_word)].concat()
        }
        Plan::Ordered { keys } => {
            let (key, rest) = pieces.split_at(pieces.partition_point(|piece| piece.field < keys));
            let apart = [in_order(key, true, cycles_per_word), in_any_order(rest, cycles_per_word)].concat();
            let together = in_order(pieces, true, cycles_per_word);
            // To compare one word more costs as much as to mind the ties.
            let rest_words: u32 = apart
                .iter()
                .filter(|part| !part.is_ordered)
                .map(|part| part.bits().div_ceil(machine().word_bits))
                .sum();
            let is_wider =
                total(&apart, cycles_per_word) >= total(&together, cycles_per_word) + cycles_per_word / 2;
            if rest_words < 2 || is_wider { together } else { apart }
        }
    };
    parts.into()
}

pub(super) fn pack(layout: &[Part], fields: &[Int]) -> Vec<Int> {
    layout.iter().map(|part| part.pack(fields)).collect()
}

pub(super) fn key(layout: &[Part], parts: &[Int]) -> Vec<Int> {
    layout.iter().zip(parts).filter(|(part, _)| part.is_ordered).map(|(_, &number)| number).collect()
}

pub(super) fn unpack(layout: &[Part], parts: &[Int], like: Vec<Int>) -> Vec<Int> {
    let mut fields = vec![Int::from(0); like.len()];
    layout.iter().zip(parts).for_each(|(part, &whole)| part.unpack(whole, &mut fields));
    let narrowed = |(old, new): (Int, Int)| {
        if old.constant().is_some() { old } else { new.narrowed(old.range().with_zero()) }
    };
    like.into_iter().zip(fields).map(narrowed).collect()
}
