//! Records: Rust structs, tuples and arrays of staged values.

use super::{Bool, Int, Scalar, tracer::with};
use crate::ir::{Class, Wide};

/// A fixed bundle of staged values, which can be moved, selected and stored as one.
///
/// [`record!`](crate::record) declares a struct that is one.
pub trait Record: Clone {
    /// The same record with `change` applied to each of its integers, in order.
    fn map(&self, change: &mut dyn FnMut(Int) -> Int) -> Self;

    /// Its integers, in order.
    fn fields(&self) -> Vec<Int> {
        let mut fields = Vec::new();
        self.map(&mut |field| {
            fields.push(field);
            field
        });
        fields
    }

    /// The record of `combine` applied to the matching integers of the two.
    fn zip(&self, other: &Self, mut combine: impl FnMut(Int, Int) -> Int) -> Self {
        let others = other.fields();
        if !are_alike(&self.fields(), &others) {
            return self.clone();
        }
        let mut others = others.into_iter();
        self.map(&mut |field| combine(field, others.next().unwrap_or(field)))
    }

    /// A record of the same shape that is 0 and false throughout.
    fn zeroed(&self) -> Self {
        self.map(&mut |_| Int::from(0))
    }
}

fn are_alike(fields: &[Int], others: &[Int]) -> bool {
    if fields.len() != others.len() {
        with(|tracer| {
            tracer.misuse("two records of one type differ in length", "give their lists one length")
        });
    }
    fields.len() == others.len()
}

/// The same record with no work pending, so that it can serve [`refill`] outside the scope that made it.
pub(super) fn settled<R: Record>(record: &R) -> R {
    record.map(&mut |field| field)
}

/// A record of the shape of `like` that holds `fields`.
pub(super) fn refill<R: Record>(like: &R, fields: impl IntoIterator<Item = Int>) -> R {
    let mut fields = fields.into_iter();
    like.map(&mut |old| fields.next().unwrap_or(old))
}

/// Declares a struct and makes it a [`Record`]. It is `Clone`, and `Copy` if its type parameters are.
///
/// ```
/// use meshwright_gen::{Bool, Int, record};
///
/// record! {
///     /// A value that may have been seen.
///     struct Tagged<T> { seen: Bool, weight: Int, value: T }
/// }
/// ```
#[macro_export]
macro_rules! record {
    ($(
        $(#[$attribute:meta])*
        $visibility:vis struct $name:ident $(<$($parameter:ident),+>)? {
            $($(#[$field_attribute:meta])* $field_visibility:vis $field:ident: $type:ty),* $(,)?
        }
    )+) => {$(
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug)]
        $visibility struct $name $(<$($parameter),+>)? {
            $($(#[$field_attribute])* $field_visibility $field: $type),*
        }

        impl $(<$($parameter: $crate::Record),+>)? $crate::Record for $name $(<$($parameter),+>)? {
            fn map(&self, change: &mut dyn FnMut($crate::Int) -> $crate::Int) -> Self {
                $name { $($field: $crate::Record::map(&self.$field, change)),* }
            }
        }
    )+};
}

record! {
    /// A record that only some PEs hold.
    pub struct Maybe<R> {
        /// Whether this PE holds one.
        pub present: Bool,
        /// The record. Where none is present it is within its ranges, and otherwise meaningless.
        pub value: R,
    }
}

impl<R: Record> Maybe<R> {
    /// `value`, in the PEs where `present` holds.
    pub fn new(present: Bool, value: R) -> Maybe<R> {
        Maybe { present, value }
    }

    /// `value`, in every PE.
    pub fn everywhere(value: R) -> Maybe<R> {
        Maybe::new(Bool::from(true), value)
    }

    /// The same record, only where `keep` holds too.
    pub fn filter(&self, keep: Bool) -> Maybe<R> {
        Maybe::new(self.present & keep, self.value.clone())
    }

    /// Itself where it is present, else `other`.
    pub fn or(&self, other: &Maybe<R>) -> Maybe<R> {
        Maybe::new(self.present | other.present, self.unwrap_or(&other.value))
    }

    /// Whether it comes before `other`: by `less` if both are present, and else if it alone is.
    pub fn precedes_by(&self, other: &Maybe<R>, less: impl FnOnce(&R, &R) -> Bool) -> Bool {
        self.present & (!other.present | less(&self.value, &other.value))
    }

    /// Its record where it is present, else `other`.
    pub fn unwrap_or(&self, other: &R) -> R {
        select(self.present, &self.value, other)
    }
}

impl Record for Int {
    fn map(&self, change: &mut dyn FnMut(Int) -> Int) -> Int {
        change(*self)
    }
}

impl Record for Bool {
    fn map(&self, change: &mut dyn FnMut(Int) -> Int) -> Bool {
        Bool::from_bit(change(Int::from(*self)))
    }
}

/// So that a subroutine can take one. It cannot be moved, selected or kept in a [`Var`](super::Var).
impl Record for Scalar {
    fn map(&self, change: &mut dyn FnMut(Int) -> Int) -> Scalar {
        let changed = change(Int::from(*self));
        if changed.class() == Class::Scalar {
            return Scalar(changed.0);
        }
        with(|tracer| tracer.misuse("a `Scalar` would differ between PEs", "make it an `Int` first"));
        *self
    }
}

impl<R: Record, const N: usize> Record for [R; N] {
    fn map(&self, change: &mut dyn FnMut(Int) -> Int) -> Self {
        std::array::from_fn(|k| Record::map(&self[k], change))
    }
}

impl<R: Record> Record for Vec<R> {
    fn map(&self, change: &mut dyn FnMut(Int) -> Int) -> Self {
        self.iter().map(|item| Record::map(item, change)).collect()
    }
}

impl Record for () {
    fn map(&self, _: &mut dyn FnMut(Int) -> Int) {}
}

macro_rules! tuple_record {
    ($(($($part:ident $position:tt),+))*) => {$(
        impl<$($part: Record),+> Record for ($($part,)+) {
            fn map(&self, change: &mut dyn FnMut(Int) -> Int) -> Self {
                ($(Record::map(&self.$position, change),)+)
            }
        }
    )*};
}
tuple_record! {
    (A 0, B 1) (A 0, B 1, C 2) (A 0, B 1, C 2, D 3) (A 0, B 1, C 2, D 3, E 4) (A 0, B 1, C 2, D 3, E 4, F 5)
}

/// `yes` in the PEs where `condition` holds, and `no` in the others.
pub fn select<R: Record>(condition: Bool, yes: &R, no: &R) -> R {
    if let Some(known) = condition.constant() {
        return if known { yes.clone() } else { no.clone() };
    }
    let (one, zero) = if condition.negated { (no, yes) } else { (yes, no) };
    one.zip(zero, |one, zero| select_field(condition.bit, one, zero))
}

fn select_field(bit: Int, one: Int, zero: Int) -> Int {
    if one.0 == zero.0 {
        one
    } else {
        Int::compute(Wide::Select, &[one, zero, bit], one.range().join(&zero.range()))
    }
}

/// Whether two records agree in every field.
pub fn equal<R: Record>(one: &R, other: &R) -> Bool {
    let pairs = one.fields().into_iter().zip(other.fields());
    pairs.fold(Bool::from(true), |so_far, (one, other)| so_far & one.eq(other))
}

/// Whether `one` comes before `other`, by their first fields, then their second, and so on. False is before
/// true.
pub fn less<R: Record>(one: &R, other: &R) -> Bool {
    less_or(one, other, false.into())
}

/// [`less`], but `tie` where the two are equal.
pub fn less_or<R: Record>(one: &R, other: &R, tie: Bool) -> Bool {
    fields_less_or(one.fields(), other.fields(), tie)
}

fn fields_less_or(ones: Vec<Int>, others: Vec<Int>, mut tie: Bool) -> Bool {
    let mut pairs = Vec::new();
    for (one, other) in ones.into_iter().zip(others) {
        match one.ne(other).constant() {
            Some(false) => {}
            Some(true) => {
                tie = one.lt(other);
                break;
            }
            None => pairs.extend([one, other]),
        }
    }
    match (&pairs[..], tie.constant()) {
        ([], _) => tie,
        (&[one, other], Some(false)) => one.lt(other),
        (_, Some(false)) => Bool::compute(Wide::Less, &pairs),
        (_, Some(true)) => {
            let (ones, others): (Vec<Int>, Vec<Int>) = pairs.chunks(2).map(|pair| (pair[0], pair[1])).unzip();
            !less(&others, &ones)
        }
        (_, None) => Bool::compute(Wide::Less, &[pairs, vec![tie.into()]].concat()),
    }
}

/// The first of the two in the order of [`less`].
pub fn lesser<R: Record>(one: &R, other: &R) -> R {
    select(less(other, one), other, one)
}
