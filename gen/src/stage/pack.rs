//! A record squeezed into as few words as its bits need, to be moved or compared.

use std::rc::Rc;

use num_bigint::BigInt;

use super::{
    Int, Record, machine,
    record::{refill, settled},
};
use crate::Range;

/// About what it takes to pack a field and unpack it.
const CYCLES_PER_FIELD: usize = 6;

/// A field is stored less its bias, so that it is never negative.
struct Field {
    bias: BigInt,
    stored: Range,
}

impl Field {
    fn new(range: &Range) -> Field {
        let span = Range::new(0, range.greatest() - range.least());
        if range.is_signed() || span.bits() < range.bits() {
            Field { bias: range.least().clone(), stored: span }
        } else {
            Field { bias: BigInt::ZERO, stored: range.with_zero() }
        }
    }
}

/// All the fields in one number, the first highest, so that numbers order as records do.
/// Each starts at a multiple of `align` bits.
fn join(layout: &[Field], fields: &[Int], align: u32) -> Int {
    let (mut whole, mut offset) = (Int::from(0), 0);
    for (field, &value) in layout.iter().zip(fields).rev() {
        whole = whole | (value - field.bias.clone()) << offset;
        offset += field.stored.bits().next_multiple_of(align);
    }
    whole
}

/// A packed record. Only copies of one `Packed` may be mixed, since others have other layouts.
///
/// Unpacking trusts that the bits are those of a whole record from some PE, or all 0.
#[derive(Clone)]
pub struct Packed<R> {
    parts: Vec<Int>,
    /// None where packing would save nothing, and the parts are the fields.
    layout: Option<Rc<[Field]>>,
    like: R,
}

impl<R: Record> Packed<R> {
    /// Packs it, if that saves a word.
    pub fn new(record: &R) -> Packed<R> {
        Packed::if_saving(record, |words, _| words > 0)
    }

    /// Packs it for one move in which a word takes so many cycles, if that saves time.
    pub fn for_move(record: &R, cycles_per_word: usize) -> Packed<R> {
        Packed::if_saving(record, |words, fields| words * cycles_per_word > fields * CYCLES_PER_FIELD)
    }

    fn if_saving(record: &R, is_worth: impl Fn(usize, usize) -> bool) -> Packed<R> {
        let record = &settled(record);
        let varying = record.fields().into_iter().filter(|field| field.constant().is_none());
        let loose = Packed { parts: varying.collect(), layout: None, like: record.clone() };
        let tight = Packed::ordered(record);
        if is_worth(loose.words().saturating_sub(tight.words()), loose.parts.len()) { tight } else { loose }
    }

    /// Packs it into the one number [`Packed::key`].
    pub fn ordered(record: &R) -> Packed<R> {
        let record = settled(record);
        let fields = record.fields();
        let layout: Rc<[Field]> = fields.iter().map(|field| Field::new(&field.range())).collect();
        Packed { parts: vec![join(&layout, &fields, 1)], layout: Some(layout), like: record }
    }

    /// Two numbers that order as the two records do. Fields keep their own words, which takes no shifts.
    pub fn keys(one: &R, other: &R) -> (Int, Int) {
        let (one, other) = (one.fields(), other.fields());
        if let ([one], [other]) = (&one[..], &other[..]) {
            return (*one, *other);
        }
        let layout: Vec<_> =
            one.iter().zip(&other).map(|(a, b)| Field::new(&a.range().join(&b.range()))).collect();
        [one, other].map(|fields| join(&layout, &fields, machine().word_bits)).into()
    }

    pub fn key(&self) -> Int {
        self.parts[0]
    }

    pub fn words(&self) -> usize {
        self.parts.iter().map(|part| part.range().words(machine().word_bits)).sum()
    }

    pub fn unpack(&self) -> R {
        let Some(layout) = &self.layout else {
            let mut parts = self.parts.iter().copied();
            return self
                .like
                .map(&mut |old| if old.constant().is_some() { old } else { parts.next().unwrap_or(old) });
        };
        let mut offset: u32 = layout.iter().map(|field| field.stored.bits()).sum();
        let fields = layout.iter().map(|field| {
            offset -= field.stored.bits();
            self.key().field(offset as i32, field.stored.envelope()).narrowed(field.stored.clone())
                + field.bias.clone()
        });
        refill(&self.like, fields)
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
