//! The mesh as about √n clusters of about √n PEs, with a PE for each ordered pair of clusters.
//!
//! A cluster is a block of [`level`]. The PE at place Y of cluster X stands for the pair (X, Y). So in Θ(√n) cycles,
//! one tour, every cluster can try all its records against a summary of every other. Where the mesh has an odd number
//! of dimensions a cluster has twice as many PEs as there are clusters, and each half of it has a PE for each pair.

use meshwright_gen::movements::{concentrate, copy_across, offset, read, route, sort, sums, tour};
use meshwright_gen::{Bool, Int, Maybe, Record, Var};
use meshwright_gen::{count_up, dimensions, exchange, index, phase, record, select, side};

/// The level of a cluster.
pub fn level() -> u32 {
    dimensions().div_ceil(2)
}

/// The level of a block that has one PE for each cluster.
pub fn pair_level() -> u32 {
    dimensions() / 2
}

/// The numbers of the pair of clusters that the PE stands for: its own, and the other.
pub fn pair() -> [Int; 2] {
    [index() >> level(), offset(pair_level())]
}

/// Gives the PE of the pair (X, Y) the record of that of (Y, X).
pub fn transposed<R: Record>(record: &R) -> R {
    let held = Var::new(record.clone());
    count_up(0, pair_level(), |low| {
        let high = low + level();
        held.update(|own| select(side(low) ^ side(high), &exchange(high, &exchange(low, &own)), &own));
    });
    held.get()
}

/// Shows `visit` each record of the PE's half of its cluster, or of all of it if it has no halves.
#[track_caller]
pub fn survey<R: Record>(record: &R, visit: impl FnOnce(&R)) {
    tour(pair_level(), record, |passing| {
        visit(&passing);
        passing
    });
}

/// Combines what the two PEs of a pair know, if it has two.
pub fn of_both_halves<R: Record>(record: &R, combine: impl Fn(&R, &R) -> R) -> R {
    if level() == pair_level() { record.clone() } else { combine(record, &exchange(pair_level(), record)) }
}

record! {
    /// The records of a cluster that wait to visit another.
    pub struct Queue {
        /// The place of the first, in its block of [`pair_level`].
        pub first: Int,
        pub length: Int,
    }
}

impl Queue {
    /// A place after all others.
    pub fn end() -> Int {
        Int::from(1 << pair_level())
    }

    /// Those from place `start` on whose `record` the pair's PE `wants`.
    #[track_caller]
    pub fn new<R: Record>(record: &R, start: Int, wants: impl FnOnce(&R) -> Bool) -> Queue {
        let queue = Var::new(Queue { first: Queue::end(), length: Int::from(0) });
        survey(&(record.clone(), offset(pair_level())), |(record, place)| {
            let (Queue { first, length }, waits) = (queue.get(), wants(record) & place.ge(start));
            queue.set(Queue {
                first: select(waits & place.lt(first), place, &first),
                length: (length + waits).bits(0, pair_level() + 1),
            });
        });
        queue.get()
    }

    /// Takes the `record` of the first in each queue to the cluster that it waits for.
    pub fn send_first<R: Record>(self, record: &R) -> Maybe<R> {
        transposed(&Maybe::new(self.length.ne(0), read(pair_level(), record, self.first)))
    }
}

/// Up to one pair of clusters for each cluster's block, there to meet whole.
pub struct Meetings {
    /// The same list in each block of [`pair_level`].
    pairs: Maybe<[Int; 2]>,
    /// Whether the PE's pair is among them.
    pub is_chosen: Bool,
}

impl Meetings {
    /// Of the pairs where either PE `waits`, each cluster's first by `urgency`, then each one's second, and so on.
    pub fn choose(waits: Bool, urgency: &impl Record) -> Meetings {
        phase("choose pairs", || {
            let (all, [own, other]) = (dimensions(), pair());
            let waits = of_both_halves(&waits, |one, other| *one | *other) & offset(level()).eq(other);
            let (is_idle, _, other) = sort(pair_level(), &(!waits, urgency.clone(), other));
            let ranked = transposed(&Maybe::new(!is_idle, [own, other]));
            let turn = sums(all, &Int::from(ranked.present)).before;
            let pairs = concentrate(all, &ranked.filter(turn.lt(Queue::end())), turn);
            let [own, other] = pairs.value;
            let is_chosen = route(all, &Maybe::new(pairs.present, ()), own << level() | other).present;
            Meetings {
                pairs: copy_across(pair_level(), all, &pairs),
                is_chosen: of_both_halves(&is_chosen, |one, other| *one | *other),
            }
        })
    }

    /// In the PE of the pair (X, Y), the first or the second of the clusters that meet in block Y.
    pub fn cluster(&self, is_second: Bool) -> Int {
        select(is_second, &self.pairs.value[1], &self.pairs.value[0])
    }

    /// Copies to each pair's block the `record`s of the pair's first cluster, or of its second.
    pub fn bring<R: Record>(&self, is_second: Bool, record: &R) -> Maybe<R> {
        phase("bring clusters", || {
            let copy = read(pair_level(), &transposed(record), self.cluster(is_second));
            transposed(&Maybe::new(self.pairs.present, copy))
        })
    }
}
