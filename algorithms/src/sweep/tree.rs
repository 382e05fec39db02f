//! The plane-sweep tree (Atallah and Goodrich 1985, 3.1 and 3.2).
//!
//! Each event has two PEs, and each block of PEs is a node: the slab of its events. A node's list holds, from
//! the bottom up, the segments that span its slab but not its parent's. Each has an end in the sibling, so they
//! fill at most half of the block.

use meshwright_gen::movements::{compress, first, merge_by, offset};
use meshwright_gen::{Bool, Int, Maybe, Record, Scalar, Var};
use meshwright_gen::{count_up, exchange, if_uniform, index, phase, select, side};

use super::events::{self, Event};
use super::segment::Segment;
use crate::copies::side_by_side;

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
        one.precedes_by(other, |one, other| one.is_below(*other))
    }

    /// Has what `work` notes in each block of `level` noted only by the PE where `keeps` holds.
    fn report_at(&self, level: Scalar, keeps: Bool, work: impl FnOnce()) {
        let Some(crossing) = &self.crossing else { return work() };
        let earlier = crossing.get();
        crossing.set(earlier.filter(false.into()));
        work();
        crossing.update(|noted| earlier.or(&first(level, &noted).filter(keeps)));
    }

    /// The tags of two segments that cross. A PE notes only segments that reach its event, which is therefore
    /// of their group.
    pub fn crossing(&self) -> Option<Maybe<[Int; 2]>> {
        self.crossing.as_ref().map(Var::get)
    }
}

/// Whether the PE is in the second or third quarter of its block of level `level + 1`.
pub fn is_inner(level: Scalar) -> Bool {
    side(level) ^ side(level - 1)
}

/// Two blocks of `level` that each hold a half of one kind and a half of another become a block of each kind.
fn swap_inner_quarters<R: Record>(level: Scalar, record: &R) -> R {
    select(is_inner(level), &exchange(level - 1, &exchange(level, record)), record)
}

/// Gives a level's lists. To ask again takes one exchange, and spares the registers that would keep them.
pub type List<'a> = dyn Fn() -> Maybe<Segment> + 'a;

/// Shows `visit` each level from the leaves up, with its lists, and keeps none. Both halves of a block hold the
/// node's list at their front. Nothing spans a node of [`events::level`] or higher.
///
/// A block's lower half lists the segments that leave it to the left, and its upper half those that leave to the
/// right. Those that head for the sibling and do not end there span it.
pub fn climb(event: Event, tag: Int, comparer: &Comparer, visit: impl FnOnce(Scalar, &List<'_>)) {
    let (segment, opens, partner) =
        phase("pair ends", || side_by_side(&(event.segment(tag), event.opens(), event.partner())));
    let leaving = Var::new(Maybe::new(segment.present & (opens ^ !side(0)), (segment.value, partner)));
    let bare = |entry: &Maybe<(Segment, Int)>| Maybe::new(entry.present, entry.value.0);
    count_up(1, events::level(), |level| {
        let entry = phase("span slabs", || {
            let own = leaving.get();
            let goes_on = (own.value.1 ^ (index() >> 1)).gt(level.low_bits());
            swap_inner_quarters(level, &compress(level - 1, &own.filter(goes_on)))
        });
        visit(level, &|| select(!is_inner(level), &exchange(level - 1, &bare(&entry)), &bare(&entry)));
        leaving.set(entry);
        if_uniform((level + 1).lt(events::level()), || {
            // These segments need not span the block, but they all pass its outer end.
            let is_outer_end = offset(level).eq(Int::from(level.low_bits()).only_if(side(level)));
            comparer.report_at(level, is_outer_end, || {
                let is_below = |one: &_, other: &_| comparer.is_below(&bare(one), &bare(other));
                leaving.set(phase("span slabs", || merge_by(level, &entry, is_below).record));
            });
        });
    });
}
