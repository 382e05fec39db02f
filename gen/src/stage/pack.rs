//! A record squeezed into fewer words, to be moved or compared.

use std::rc::Rc;

use super::layout::{Part, Plan, key, lay_out, pack, unpack};
use super::record::{refill, settled};
use super::{Int, Record, machine};

/// A packed record. Only copies of one `Packed` may be mixed, since others have other layouts.
///
/// Unpacking trusts that the bits are those of a whole record from some PE; or, unless it is ordered, all 0.
#[derive(Clone)]
pub struct Packed<R> {
    parts: Vec<Int>,
    layout: Rc<[Part]>,
    like: R,
}

impl<R: Record> Packed<R> {
    fn laid_out(record: &R, plan: Plan<'_>, cycles_per_word: usize) -> Packed<R> {
        let like = settled(record);
        let fields = like.fields();
        let layout = lay_out(&fields, plan, cycles_per_word);
        Packed { parts: pack(&layout, &fields), layout, like }
    }

    /// Packs it as far as that pays, if each word will cost so many cycles until it is unpacked.
    pub fn new(record: &R, cycles_per_word: usize) -> Packed<R> {
        Packed::laid_out(record, Plan::AnyOrder, cycles_per_word)
    }

    /// As [`Packed::new`], where the words of the fields that `is_special` marks cost so many cycles instead.
    pub fn in_two(
        record: &R,
        is_special: &[bool],
        special_cycles: usize,
        cycles_per_word: usize,
    ) -> Packed<R> {
        Packed::laid_out(record, Plan::InTwo { is_special, special_cycles }, cycles_per_word)
    }

    /// As [`Packed::new`], so that [`Packed::key`] orders at least as the first `keys` fields do.
    pub fn ordered(record: &R, keys: usize, cycles_per_word: usize) -> Packed<R> {
        Packed::laid_out(record, Plan::Ordered { keys }, cycles_per_word)
    }

    /// Another record in the same layout. Its ranges must lie within those of this one.
    pub fn alike(&self, record: &R) -> Packed<R> {
        Packed { parts: pack(&self.layout, &record.fields()), ..self.clone() }
    }

    /// The parts that are in order.
    pub fn key(&self) -> Vec<Int> {
        key(&self.layout, &self.parts)
    }

    pub fn words(&self) -> usize {
        self.parts.iter().map(|part| part.range().words(machine().word_bits)).sum()
    }

    pub fn unpack(&self) -> R {
        refill(&self.like, unpack(&self.layout, &self.parts, self.like.fields()))
    }
}

impl<R: Record> Record for Packed<R> {
    fn map(&self, change: &mut dyn FnMut(Int) -> Int) -> Self {
        Packed {
            parts: Record::map(&self.parts, change),
            layout: self.layout.clone(),
            like: self.like.clone(),
        }
    }
}
