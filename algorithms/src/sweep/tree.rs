//! The plane-sweep tree (Atallah and Goodrich 1985, 3.1 and 3.2).
//!
//! Each event has two PEs, and each block of PEs is a node: the slab of its events. A node's list holds, from
//! the bottom up, the segments that span its slab but not its parent's, and every fourth of its parent's list.
//! Each kind fills at most half of the block, and the last PE stays empty.

use meshwright_gen::movements::{compress, concentrate, distribute, first, merge_by, offset, previous};
use meshwright_gen::{Bool, Int, Maybe, Record, Scalar, Var};
use meshwright_gen::{
    count_down, count_up, dimensions, exchange, if_uniform, index, phase, record, select, side,
};

use super::events::{self, Event};
use super::{segment::Segment, shelves::Shelves};

record! {
    /// A place in a node's list.
    pub struct Listed {
        pub segment: Maybe<Segment>,
        /// Whether it is from the parent's list.
        pub is_sample: Bool,
    }
}

/// Compares segments. Where they may cross, it notes any two that do, since no order of them can be trusted.
pub struct Comparer {
    crossing: Option<Var<Maybe<[Int; 2]>>>,
}

impl Comparer {
    pub fn new(may_cross: bool, tag: Int) -> Comparer {
        Comparer { crossing: may_cross.then(|| Var::new(Maybe::new(false.into(), [tag; 2]))) }
    }

    pub fn watch(&self, one: &Maybe<Segment>, other: &Maybe<Segment>) {
        if let Some(crossing) = &self.crossing {
            let cross = one.present & other.present & one.value.crosses(other.value);
            crossing.update(|known| known.or(&Maybe::new(cross, [one.value.tag, other.value.tag])));
        }
    }

    /// An absent segment is above all others.
    pub fn is_below(&self, one: &Maybe<Segment>, other: &Maybe<Segment>) -> Bool {
        self.watch(one, other);
        one.present & (!other.present | one.value.is_below(other.value))
    }

    /// Has what `work` notes in each block of `level` noted only by the PE where `keeps` holds.
    fn report_at(&self, level: Scalar, keeps: Bool, work: impl FnOnce()) {
        let Some(crossing) = &self.crossing else { return work() };
        let earlier = crossing.get();
        crossing.set(earlier.filter(false.into()));
        work();
        crossing.update(|noted| earlier.or(&first(level, &noted).filter(keeps)));
    }

    /// The tags of two segments that cross, at some event of their group. A PE notes only segments that reach
    /// its event, which is therefore of that group.
    pub fn crossing(&self) -> Option<Maybe<[Int; 2]>> {
        let own = self.crossing.as_ref()?.get();
        Some(concentrate(dimensions(), &own.or(&exchange(0, &own)).filter(!side(0)), index() >> 1))
    }
}

/// Gives the record of the event of rank r to PEs 2r and 2r + 1.
pub fn to_leaves<R: Record>(record: &R) -> R {
    let own = Maybe::new(!side(events::level()), record.clone());
    let even = distribute(dimensions(), &own, index() << 1).value;
    select(side(0), &exchange(0, &even), &even)
}

/// Whether the PE is in the second or third quarter of its block of level `level + 1`.
fn is_inner(level: Scalar) -> Bool {
    side(level) ^ side(level - 1)
}

/// The record from the quarter that mirrors the PE's own in its block of level `level + 1`.
fn opposite<R: Record>(level: Scalar, record: &R) -> R {
    exchange(level - 1, &exchange(level, record))
}

/// Two blocks of `level` that each hold a half of one kind and a half of another become a block of each kind.
pub fn swap_inner_quarters<R: Record>(level: Scalar, record: &R) -> R {
    select(is_inner(level), &opposite(level, record), record)
}

/// The lists of the levels from 1 up to, but without, [`events::level`]. Nothing spans a higher node.
pub fn lists(event: Event, tag: Int, comparer: &Comparer) -> Shelves<Listed> {
    let (segment, opens, partner) =
        phase("pair ends", || to_leaves(&(event.segment(tag), event.opens(), event.partner())));
    let lists = Shelves::new(1..events::level(), Listed { segment, is_sample: false.into() });
    phase("span slabs", || span(segment.filter(opens ^ !side(0)), partner, comparer, &lists));
    phase("cascade", || cascade(segment, comparer, &lists));
    lists
}

/// Upwards. A block's lower half lists the segments that leave it to the left, and its upper half those that
/// leave to the right. Those that head for the sibling and do not end there span it.
fn span(segment: Maybe<Segment>, partner: Int, comparer: &Comparer, lists: &Shelves<Listed>) {
    let leaving = Var::new(Maybe::new(segment.present, (segment.value, partner)));
    let bare = |entry: &Maybe<(Segment, Int)>| Maybe::new(entry.present, entry.value.0);
    count_up(1, events::level(), |level| {
        let own = leaving.get();
        let goes_on = (own.value.1 ^ (index() >> 1)).gt(level.low_bits());
        let entry = swap_inner_quarters(level, &compress(level - 1, &own.filter(goes_on)));
        let spanning = bare(&entry).filter(is_inner(level));
        comparer.watch(&previous(level - 1, &spanning), &spanning);
        lists.set(level, &Listed { segment: spanning, is_sample: false.into() });
        if_uniform((level + 1).lt(events::level()), || {
            // These segments need not span the block, but they all pass its outer end.
            let is_outer_end = offset(level).eq(Int::from(level.low_bits()).only_if(side(level)));
            comparer.report_at(level, is_outer_end, || {
                let is_below = |one: &_, other: &_| comparer.is_below(&bare(one), &bare(other));
                leaving.set(merge_by(level, &entry, is_below).record);
            });
        });
    });
}

/// Downwards. Every fourth of a list joins the lists of both children.
fn cascade(like: Maybe<Segment>, comparer: &Comparer, lists: &Shelves<Listed>) {
    let parent = Var::new(like.filter(false.into()));
    count_down(1, events::level(), |level| {
        let fourths = parent.get().filter(index().bits(0, 2).eq(3));
        let front = concentrate(level + 1, &fourths, offset(level + 1) >> 2);
        let samples = select(side(level), &opposite(level, &front), &front);
        let segment = select(is_inner(level), &lists.get(level).segment, &samples);
        let entry = Listed { segment, is_sample: !is_inner(level) };
        let list =
            merge_by(level, &entry, |one, other| comparer.is_below(&one.segment, &other.segment)).record;
        lists.set(level, &list);
        parent.set(list.segment);
    });
}
