//! Multilocation on a PRAM in O(log n log log n): the plane-sweep tree with fractional cascading (Atallah and
//! Goodrich 1985, Theorems 3.4 to 3.6).
//!
//! As in [`tree`](super::tree), each event has two PEs and each block is a node. But here the lists of all levels
//! are kept, so a PE holds O(log n) words. Each list is merged with every fourth entry of its parent's. A query then
//! climbs from its leaf, and at each level its place in the list below leaves it four to choose from.

mod build;
mod segments;
mod shelves;

use meshwright_gen::movements::valiant::Runs;
use meshwright_gen::movements::{offset, read};
use meshwright_gen::{Int, Maybe, Record, Scalar, Var};
use meshwright_gen::{count_down, count_up, dimensions, equal, phase, record, select, side};

use self::segments::{Segments, nothing};
use self::shelves::Shelves;
use super::events::{self, Event};
use super::multilocate::{Found, Query, Search, Sight, multilocate};
use super::tree::is_inner;
use crate::copies::{both_sides, side_by_side};
use crate::merging::Merging;

record! {
    /// A place in a node's augmented list.
    struct Entry {
        name: Int,
        /// How many of the entries below it are from the parent's list.
        samples_below: Int,
        /// The weights of the others below it, which are the node's own.
        weight_below: Int,
    }
}

/// [`multilocate`], or with Valiant's merge the cascade.
pub fn multilocate_with(merging: Merging, event: Event, search: &Search) -> Found {
    match merging {
        Merging::Bitonic => multilocate(event, search),
        Merging::Valiant => by_cascade(event, search),
    }
}

/// If any segments cross, every event gets the same two.
fn by_cascade(event: Event, search: &Search) -> Found {
    let segments = phase("pair ends", || Segments::new(event, search));
    let lists = augment(&segments, &build::spanning_lists(event, &segments));
    let query = Query { at: side_by_side(&event.at), looks_up: side(0) };
    let known = phase("search lists", || climb(query, &segments, &lists));
    phase("return", || {
        let sight =
            |(nearest, crossed, _): (Int, Int, Int)| Sight { nearest: segments.tagged(nearest), crossed };
        let [down, up] = both_sides(&known);
        let through = segments.tagged(down.2);
        Found {
            below: sight(down),
            above: sight(up),
            through: Maybe::new(through.present, through.value.tag),
            crossing: segments.crossing(),
        }
    })
}

/// The paper's AUGMENT, from the root down. A node's own list fills at most half of its block, and so do the samples
/// of a block twice as large. The last place stays empty, since it would hold the last of the parent's.
fn augment(segments: &Segments, spanning: &Shelves<build::Listed>) -> Shelves<Entry> {
    let lists = Shelves::new(&Entry { name: nothing(), samples_below: 0.into(), weight_below: 0.into() });
    let above = Var::new(nothing());
    phase("cascade", || {
        count_down(1, events::level(), |level| {
            let (runs, own, is_own) = (Runs::halves(level), spanning.get(level), is_inner(level));
            let name = select(is_own, &own.name, &read(level + 1, &above.get(), offset(level - 1) << 2 | 3));
            let rank = segments.ranks(&runs, level, name);
            let (own_below, samples_below) = select(is_own, &(runs.place(), rank), &(rank, runs.place()));
            let start = Int::from(Scalar::from(1) << (level - 1)).only_if(!side(level));
            let weight_below =
                read(level, &own.weight_so_far, start + own_below - 1).only_if(own_below.ne(0));
            let samples_below = samples_below.bits(0, dimensions());
            let entry = runs.merge(rank, &Entry { name, samples_below, weight_below });
            segments.watch_neighbours(entry.name);
            above.set(entry.name);
            lists.put(level, &entry);
        });
    });
    lists
}

/// The name of the nearest segment the query's way, the weights of all that way, and, if it looks down, the name of
/// one through its point.
fn climb(query: Query, segments: &Segments, lists: &Shelves<Entry>) -> (Int, Int, Int) {
    let (samples_passed, through) = (Var::new(Int::from(0)), Var::new(nothing()));
    let (nearest, crossed) = (Var::new(segments.get(nothing())), Var::new(segments.weight.zeroed()));
    count_up(1, events::level(), |level| {
        let list = lists.get(level);
        let place = Var::new((samples_passed.get() << 2).bits(0, dimensions()));
        count_down(0, 2, |bit| {
            let probed = segments.get(read(level, &list.name, place.get() | bit.low_bits()));
            place.update(|place| select(query.passes(&probed), &(place | (Scalar::from(1) << bit)), &place));
        });
        let place = place.get();
        let Entry { name, samples_below, weight_below } = read(level, &list, place);
        samples_passed.set(samples_below);
        let weight_of_all = read(level, &list.weight_below, level.low_bits().into());
        crossed.update(|crossed| crossed ^ weight_below ^ weight_of_all.only_if(query.looks_up));

        let upper = segments.get(name);
        let is_end = equal(&query.at, &upper.value.left) | equal(&query.at, &upper.value.right);
        let holds = upper.present & upper.value.height_of(query.at).eq(0) & !is_end;
        through.update(|known| select(holds, &name, &known));

        // Before the first place lies the last, which is empty.
        let new = segments.get(read(level, &list.name, place - !query.looks_up));
        nearest.update(|known| {
            let is_nearer = !known.present | (segments.is_below(&known.value, &new.value) ^ query.looks_up);
            select(new.present & is_nearer, &new, &known)
        });
    });
    (nearest.get().value.tag, crossed.get(), through.get())
}
