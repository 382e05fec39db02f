//! Merging in O(log log n) steps, and sorting in O(log n log log n), on a `pram` with concurrent reads and no fold
//! (Valiant 1975; Borodin and Hopcroft 1982).
//!
//! Cut a run into groups of 2^a records, and call the last of each its sample. Suppose that each such sample knows
//! between which two samples of the other run it lies, these being 2^b apart. In a round, the 2^a PEs of its group
//! compare it with as many evenly spaced records of that gap, which narrows the gap to 2^(b - a). The same
//! comparisons tell each of those records between which samples it lies. So the next round has the roles turned:
//! groups of 2^(b - a), and gaps of 2^a. The exponents fall as Fibonacci's numbers do, and a round takes one
//! comparison. No PE needs to be allotted to a subproblem, since each stays with its group.
//!
//! The last few bits of a rank come from a binary search, whose steps are cheaper than a round.

use super::{can_read_together, offset};
use crate::{Bool, Int, Maybe, Record, Scalar, Var};
use crate::{
    count_down, count_up, dimensions, fetch, if_uniform, index, phase, record, require, select, store,
};

/// How many bits of a rank are left to the binary search, in runs of at least 2^`level`. From the level that would take
/// a fifth round, one more bit spares it.
fn last_bits(level: u32) -> u32 {
    if level > 10 { 3 } else { 2 }
}

/// The levels of each round's groups and of the steps between its probes, from the last round back, for runs of up to
/// 2^`level`.
fn rounds(last_bits: u32, level: u32) -> impl Iterator<Item = (u32, u32)> {
    std::iter::successors(Some((last_bits, 0)), |&(group, step)| Some((group + step, group)))
        .take_while(move |&(group, _)| group < level)
}

/// Runs `body` for each level from `first` to `last`, as [`count_up`] would. Levels whose halves merge by the same
/// rounds get a loop of their own, so that no merge has to choose its rounds as it runs.
pub fn each_level(first: u32, last: impl Into<Scalar>, body: impl Fn(Scalar)) {
    let last = last.into();
    let levels: Vec<u32> = (first.max(1)..=last.bounds().1.max(0) as u32).collect();
    let plan = |level: u32| (last_bits(level - 1), rounds(last_bits(level - 1), level - 1).count());
    for alike in levels.chunk_by(|&one, &next| plan(one) == plan(next)) {
        count_up(alike[0], last.min(alike[alike.len() - 1]) + 1, &body);
    }
}

/// [`each_level`] from level 1, with a copy of `body` for each: quicker, where keys are short enough to afford that.
pub fn each_level_unrolled(last: impl Into<Scalar>, body: impl Fn(Scalar)) {
    let last = last.into();
    for level in 1..=last.bounds().1.max(0) as u32 {
        if_uniform(!last.lt(level), || body(level.into()));
    }
}

/// Two sorted runs of records that lie one after the other, as a PE of either sees them. Any number of such pairs
/// are merged at once.
///
/// Every merge is stable: equal records keep their order, and those of the first run go first. Runs that are not in
/// order may stop the machine, with two writers to one PE.
///
/// ```
/// use meshwright_gen::movements::valiant::Runs;
/// use meshwright_gen::{Range, compile, index, input, output};
/// use meshwright_isa::{Machine, Network};
///
/// // PEs 0 to 9 hold one sorted run, and PEs 10 to 46 another.
/// compile(&Machine { network: Network::Pram, ..Machine::default() }, || {
///     let (runs, key) = (Runs::between(0.into(), 10.into(), 47.into()), input("key", Range::signed(20)));
///     output("merged", runs.merge(runs.ranks(key), &key));
/// })?;
/// # Ok::<(), meshwright_gen::CompileError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Runs {
    /// No run is longer than 2^level.
    level: Scalar,
    is_second: Bool,
    /// The PE's place in its own run.
    place: Int,
    /// The index of the first PE of the pair, and of the other run.
    start: Int,
    other_start: Int,
    /// The lengths of its own run and of the other, unless both are aligned and 2^level.
    lengths: Option<[Int; 2]>,
}

/// A number that is an index wherever it is used, so that the crossbar need not test it.
fn as_index(number: Int) -> Int {
    number.bits(0, dimensions())
}

/// Packing a field takes longer than fetching it.
fn fetch_fields<R: Record>(record: &R, from: Int) -> R {
    let from = as_index(from);
    record.map(&mut |field| fetch(&field, from))
}

impl Runs {
    /// The two halves of each block of `level`, which is at least 1.
    pub fn halves(level: impl Into<Scalar>) -> Runs {
        let level = level.into() - 1;
        let (place, half) = (offset(level), Scalar::from(1) << level);
        let own_start = index() ^ place;
        let (start, other_start) = (own_start ^ (index() & half), own_start ^ half);
        Runs { level, is_second: index().overlaps(half), place, start, other_start, lengths: None }
    }

    /// The PEs with indices from `start` up to `middle`, and from there up to `end`. Either run may be empty. All PEs
    /// of a pair give the same three numbers; a PE that is not between its own takes no part, and keeps its record.
    pub fn between(start: Int, middle: Int, end: Int) -> Runs {
        let takes_part = index().ge(start) & index().lt(end);
        let [start, middle, end] =
            select(takes_part, &[start, middle, end], &[index(), index() + 1, index() + 1]);
        let is_second = index().ge(middle);
        let (first, second) = ((start, middle - start), (middle, end - middle));
        let (own, other) = select(is_second, &(second, first), &(first, second));
        Runs {
            level: dimensions().into(),
            is_second,
            place: as_index(index() - own.0),
            start: as_index(start),
            other_start: as_index(other.0),
            lengths: Some([own.1, other.1].map(|length| length.bits(0, dimensions() + 1))),
        }
    }

    /// Whether the PE is in the second run.
    pub fn is_second(&self) -> Bool {
        self.is_second
    }

    /// The PE's place in its own run, from 0.
    pub fn place(&self) -> Int {
        self.place
    }

    /// The `record` of the PE at `place` in the other run. Outside the run it means nothing.
    pub fn read_other<R: Record>(&self, record: &R, place: Int) -> R {
        fetch_fields(record, self.other_start + place)
    }

    /// How many records of the other run go before the PE's own, where both are in order of `key`.
    pub fn ranks(&self, key: Int) -> Int {
        self.search(&(key + self.is_second), &key, |own, other| Maybe::everywhere(other.lt(*own)))
    }

    /// [`Runs::ranks`], where both are in order by `less`. The program gets a copy of `less` for each round, up to
    /// seven in all, so a long one is best a [`subroutine`](crate::subroutine).
    pub fn ranks_by<K: Record>(&self, key: &K, less: impl Fn(&K, &K) -> Bool) -> Int {
        self.try_ranks_by(key, |one, other| Maybe::everywhere(less(one, other)))
    }

    /// [`Runs::ranks_by`], where `less` may find that the keys have no order. From then on it must give no answer
    /// in any PE. The ranks then mean nothing, but the machine does not stop.
    pub fn try_ranks_by<K: Record>(&self, key: &K, less: impl Fn(&K, &K) -> Maybe<Bool>) -> Int {
        self.search(key, key, |own, other| {
            let (second, first) =
                select(self.is_second, &(own.clone(), other.clone()), &(other.clone(), own.clone()));
            let overtakes = less(&second, &first);
            Maybe::new(overtakes.present, overtakes.value ^ self.is_second)
        })
    }

    /// Moves each record to its place among those of both runs, given its `rank` in the other.
    pub fn merge<R: Record>(&self, rank: Int, record: &R) -> R {
        let to = as_index(self.start + self.place + rank);
        record.map(&mut |field| store(&Maybe::everywhere(field), to).value)
    }

    fn other_length(&self) -> Int {
        self.lengths.map_or_else(|| (Scalar::from(1) << self.level).into(), |[_, other]| other)
    }

    /// `follows` says whether a record's `sought` key goes after an `offered` one of the other run.
    fn search<K: Record>(&self, sought: &K, offered: &K, follows: impl Fn(&K, &K) -> Maybe<Bool>) -> Int {
        require(
            can_read_together(),
            "Valiant's merge needs concurrent reads",
            "use --network pram, with no --erew and no fold",
        );
        let [shortest, longest] = <[i64; 2]>::from(self.level.bounds()).map(|level| level.max(0) as u32);
        let last_bits = last_bits(shortest);
        let known = Var::new(Known { below: Int::from(0), inherited: self.other_length() });
        // Unrolled, a round has constants for its masks, and takes a quarter fewer cycles.
        let needed: Vec<_> = rounds(last_bits, longest).collect();
        for &(group, step) in needed.iter().rev() {
            if_uniform(Scalar::from(group).lt(self.level), || {
                let probe = |sample: Int, place: Int| {
                    let answer = follows(&fetch_fields(sought, sample), &fetch_fields(offered, place));
                    answer.present & answer.value
                };
                let next = phase("merge round", || self.round(known.get(), group, step, probe));
                known.set(next.map(&mut |count| count.bits(0, longest + 1)));
            });
        }

        // With no round before it, the search may also pass the whole run.
        let has_rounds = (self.level + (31 - last_bits)) >> 5;
        let bits = (self.level.min(last_bits) + 1 - has_rounds).between(0, (last_bits + 1).into());
        let rank = Var::new(known.get().below);
        count_down(0, bits, |bit| {
            phase("merge search", || {
                let place = rank.get() | bit.low_bits();
                let passes =
                    follows(sought, &self.read_other(offered, place)).value & place.lt(self.other_length());
                rank.update(|rank| select(passes, &(rank | (Scalar::from(1) << bit)), &rank));
            });
        });
        rank.get()
    }

    /// `probe` says whether the record of one PE, a sample, goes after that of another.
    fn round(&self, known: Known, group: u32, step: u32, probe: impl FnOnce(Int, Int) -> Bool) -> Known {
        let (last_in_group, in_group) = ((1u32 << group) - 1, self.place.bits(0, group));
        let (sample, is_whole, inherited) = match self.lengths {
            None => (index() | last_in_group, Bool::from(true), known.inherited),
            // A group that the end of its run cuts short has no sample, and follows everything.
            Some([own, _]) => (
                index() + (in_group ^ last_in_group),
                (self.place | last_in_group).lt(own),
                known.inherited >> group << group,
            ),
        };
        let gap = fetch_fields(&known.below, sample);
        let reach = (in_group + 1) << step;
        let place = gap + reach - 1;
        let probed = as_index(self.other_start + place);
        let passes = probe(sample, probed) & place.lt(self.other_length()) & is_whole;

        // The first sample to pass a record tells it so.
        let passed = select(passes, &probed, &Int::from(-1));
        let is_first = passes & fetch_fields(&passed, index() - (last_in_group + 1)).ne(passed);
        let below = store(&Maybe::new(is_first, self.place ^ in_group), probed).unwrap_or(&inherited);
        if step == 0 {
            return Known { below, inherited };
        }

        // The last PE that passes tells the group. Where none does, the crossbar gives 0.
        let is_last = passes & fetch_fields(&passed.only_if(in_group.ne(0)), index() + 1).le(passed);
        let narrowed =
            gap + fetch_fields(&store(&Maybe::new(is_last, reach), as_index(sample)).value, sample);
        Known { below, inherited: select(is_whole, &narrowed, &self.other_length()) }
    }
}

record! {
    /// How many records of the other run lie before a sample's gap.
    struct Known {
        /// At each sample, for itself.
        below: Int,
        /// In every PE, for its sample of the round before. It holds for a record that no sample passes.
        inherited: Int,
    }
}

/// Sorts each block's records by `key`, and gives both. Equal keys keep their order.
pub fn sort<R: Record>(level: impl Into<Scalar>, key: Int, record: &R) -> (Int, R) {
    let held = Var::new((key, index()));
    each_level_unrolled(level, |stage| {
        let runs = Runs::halves(stage);
        held.update(|own| runs.merge(runs.ranks(own.0), &own));
    });
    let (key, home) = held.get();
    (key, fetch_fields(record, home))
}

/// Sorts each block's records by `less`, which must be an order. Equal records keep their order.
pub fn sort_by<R: Record>(level: impl Into<Scalar>, record: &R, less: impl Fn(&R, &R) -> Bool) -> R {
    let held = Var::new(record.clone());
    each_level(1, level, |stage| {
        let runs = Runs::halves(stage);
        held.update(|own| runs.merge(runs.ranks_by(&own, &less), &own));
    });
    held.get()
}
