//! What the searches among shapes of any size share: how two shapes meet, and how a block of them meets another.

use meshwright_gen::movements::{tour, write};
use meshwright_gen::{Bool, Int, Maybe, Record, Scalar, Var, record, select, subroutine};

/// One kind of search.
pub trait Search: 'static {
    type Shape: Record + Copy + 'static;
    /// How far apart two shapes are.
    type Gap: Record + Copy + 'static;

    /// The same both ways round; none if the pair is of no interest.
    fn gap(one: Self::Shape, other: Self::Shape) -> Maybe<Self::Gap>;

    fn is_less(one: Self::Gap, other: Self::Gap) -> Bool;

    /// How far a shape that has found this gap need still look, rounded up; -1 if it is done.
    fn reach(gap: Self::Gap) -> Int;
}

record! {
    pub struct Item<S> {
        pub present: Bool,
        pub label: Int,
        pub shape: S,
    }

    /// A shape of another label.
    pub struct Neighbour<G> {
        pub gap: G,
        pub label: Int,
    }
}

impl<S> Item<S> {
    /// One that may not have been sent.
    pub fn of(sent: Maybe<Item<S>>) -> Item<S> {
        Item { present: sent.present & sent.value.present, ..sent.value }
    }
}

pub type Found<S> = Maybe<Neighbour<<S as Search>::Gap>>;

/// The nearer of the two; of equals, the first.
pub fn nearer<S: Search>(one: Found<S>, other: Found<S>) -> Found<S> {
    subroutine(first_nearer::<S>, [one, other])
}

fn first_nearer<S: Search>([one, other]: [Found<S>; 2]) -> Found<S> {
    let is_nearer = other.precedes_by(&one, |other, one| S::is_less(other.gap, one.gap));
    Maybe::new(one.present | other.present, select(is_nearer, &other.value, &one.value))
}

/// What each of the two finds in the other.
pub fn meet<S: Search>(one: Item<S::Shape>, other: Item<S::Shape>) -> [Found<S>; 2] {
    let gap = subroutine(|(one, other)| S::gap(one, other), (one.shape, other.shape));
    let counts = gap.present & one.present & other.present & one.label.ne(other.label);
    [other.label, one.label].map(|label| Maybe::new(counts, Neighbour { gap: gap.value, label }))
}

/// Nothing, in the form of what `item` could find.
pub fn nothing<S: Search>(item: Item<S::Shape>) -> Found<S> {
    let gap = S::gap(item.shape, item.shape).value;
    Maybe::new(false.into(), Neighbour { gap, label: item.label }).zeroed()
}

/// The nearest to `own` of the `others` in its block, or what is `known` if that is nearer. A block of n PEs takes Θ(n).
pub fn nearest_among<S: Search>(
    level: u32,
    own: Item<S::Shape>,
    others: Item<S::Shape>,
    known: Found<S>,
) -> Found<S> {
    let search = |(level, [own, others], known): (Scalar, [Item<S::Shape>; 2], Found<S>)| {
        let found = Var::new(known);
        tour(level, &others, |other| {
            let gap = S::gap(own.shape, other.shape);
            let counts = gap.present & other.present & own.label.ne(other.label);
            let new = Maybe::new(counts, Neighbour { gap: gap.value, label: other.label });
            found.update(|found| first_nearer::<S>([found, new]));
            other
        });
        found.get().filter(own.present)
    };
    subroutine(search, (Scalar::from(level), [own, others], known))
}

/// The nearest of all that the PEs of the block send to this PE's place.
pub fn gather<S: Search>(level: u32, found: Found<S>, to: Int) -> Found<S> {
    write(level, &found, to, |one, other| {
        nearer::<S>(Maybe::everywhere(*one), Maybe::everywhere(*other)).value
    })
}
