//! A binary search by every PE of a block at once, in a list that the block holds, with O(1) words a PE.
//!
//! On a PRAM each step is a concurrent read. On a mesh such reads would take Θ(√n log n), and no sort can stand in
//! for them, since queries cannot be compared with each other. But step j has only 2^j pivots. So it runs in blocks
//! of 2^j PEs, each with a copy of them, and with its queries in the order of the pivots that they need. The steps'
//! costs then form a geometric series: Θ(√n) on a mesh, and O(log² n) exchanges.

use meshwright_gen::movements::{
    can_read_together, concentrate, copy_across, distribute, merge_by, merge_interleaved_by,
};
use meshwright_gen::movements::{offset, read, read_in_order, sort_by_key};
use meshwright_gen::{Bool, Int, Maybe, Record, Scalar, Var};
use meshwright_gen::{count_down, count_up, exchange, index, record, select, side};

record! {
    struct Seeker<Q> {
        /// The bits of its place that are known, which are the high ones.
        place: Int,
        home: Int,
        query: Q,
    }
}

/// A sorted list of 2^`level` entries. Both halves of each block of `level + 1` hold it, an entry to a PE.
pub struct List<K> {
    pub level: Scalar,
    /// What a query is compared with.
    pub key: K,
}

/// Queries that have found their places in a list.
pub struct Placed<Q> {
    level: Scalar,
    seeker: Seeker<Q>,
}

impl<Q: Record> Placed<Q> {
    /// Answers each query from the `entry` at its place.
    pub fn answer<E: Record, A: Record>(self, entry: &E, answer: impl FnOnce(Q, E) -> A) -> A {
        let Seeker { place, home, query } = self.seeker;
        if can_read_together() {
            return answer(query, read(self.level, entry, place));
        }
        sort_by_key(self.level, &home, &answer(query, read_in_order(self.level, entry, place))).1
    }
}

impl<K: Record> List<K> {
    /// Finds for each query the last key that it `passes`, or the first if it passes none.
    pub fn search<Q: Record>(&self, query: &Q, passes: impl Fn(&Q, &K) -> Bool) -> Placed<Q> {
        let seeker = match can_read_together() {
            true => Seeker {
                place: self.place_by_reads(query, passes),
                home: offset(self.level),
                query: query.clone(),
            },
            false => self.gather_by_place(query, passes),
        };
        Placed { level: self.level, seeker }
    }

    fn place_by_reads<Q>(&self, query: &Q, passes: impl Fn(&Q, &K) -> Bool) -> Int {
        let place = Var::new(Int::from(0));
        count_down(0, self.level, |bit| {
            let middle = place.get() | (Scalar::from(1) << bit);
            place.set(select(passes(query, &read(self.level, &self.key, middle)), &middle, &place.get()));
        });
        place.get()
    }

    /// Leaves each block's queries in the order of their places.
    fn gather_by_place<Q: Record>(&self, query: &Q, passes: impl Fn(&Q, &K) -> Bool) -> Seeker<Q> {
        let pivots = Pivots::new(self.level, &self.key);
        let seeker = Var::new(Seeker { place: Int::from(0), home: offset(self.level), query: query.clone() });
        let is_sooner = |one: &Seeker<Q>, other: &Seeker<Q>| one.place.lt(other.place);
        count_up(0, self.level, |step| {
            let own = seeker.get();
            let passed = passes(&own.query, &read_in_order(step, &pivots.of_step(step), own.place));
            let own = Seeker { place: (own.place << 1 | passed).bits(0, most(self.level)), ..own };
            seeker.set(
                merge_by(step + 1, &merge_interleaved_by(step, &own, passed, is_sooner), is_sooner).record,
            );
        });
        seeker.get()
    }
}

fn most(level: Scalar) -> u32 {
    level.bounds().1.max(0) as u32
}

/// The keys of a list, one to a PE, laid out so that those of the early steps need not come from far.
///
/// The step that settles bit b of a place gets one PE in 2^(2 + b/2), and those shares add up to less than 1. Its
/// keys are only one in 2^(b + 1) of the list, so they repeat, with a period that shrinks as b grows.
struct Pivots<K> {
    level: Scalar,
    key: K,
    /// The bit that the key settles.
    bit: Int,
    /// Its low bits are the key's place among those of its step.
    number: Int,
}

/// The low bits of the indices of the PEs that hold keys for `bit`: how many, and their value. No mark ends with another.
fn mark(bit: u32) -> (u32, u32) {
    (2 + bit / 2, (2 << (bit / 2)) | (bit % 2))
}

impl<K: Record> Pivots<K> {
    fn new(level: Scalar, key: &K) -> Pivots<K> {
        let unused = [Int::from(most(level)), Int::from(0)];
        let [bit, number] = (0..most(level)).fold(unused, |others, bit| {
            let (width, mark) = mark(bit);
            select(index().bits(0, width).eq(mark), &[Int::from(bit), index() >> width], &others)
        });

        // The list's first key settles no bit, and goes to the first PE, which has no mark.
        let place = offset(level);
        let to = (0..most(level)).fold(Int::from(0), |others, bit| {
            let (width, mark) = mark(bit);
            let to = ((place >> (bit + 1)) << width | mark).bits(0, most(level) + 1);
            select(place.bits(0, bit + 1).eq(1 << bit), &to, &others)
        });
        let (to, key) = sort_by_key(level, &to, key);
        let key = Var::new(distribute(level + 1, &Maybe::new(!side(level), key), to).value);
        count_up((level + 3) >> 1, level + 1, |dimension| {
            let repeats = side(dimension) & ((bit + 1) >> 1).gt(level - dimension);
            key.update(|own| select(repeats, &exchange(dimension, &own), &own));
        });
        Pivots { level, key: key.get(), bit, number }
    }

    /// The step's keys in order, in each block of level `step`.
    fn of_step(&self, step: Scalar) -> K {
        let period = (self.level + step + 3) >> 1;
        let own = Maybe::new(self.bit.eq(self.level - step - 1), self.key.clone());
        copy_across(step, period, &concentrate(period, &own, self.number & step.low_bits()).value)
    }
}
