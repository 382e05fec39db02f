//! Valiant's merge, and the sort on it.

use meshwright_gen::movements::valiant::{Runs, sort, sort_by};
use meshwright_gen::{Bool, Int, Maybe, Range, Var, compile, dimensions, if_any, index, input, output};
use meshwright_isa::{Machine, Network::*};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::{machine, run, run_small, seeded};

fn number(name: &str) -> Int {
    input(name, Range::signed(22))
}

fn pram(dimensions: u32, word_bits: u32) -> Machine {
    machine(Pram, 1 << (dimensions / 2), 1 << dimensions.div_ceil(2), word_bits, 1)
}

/// Scattered keys of so many kinds.
fn keys(count: usize, kinds: i64, seed: i64) -> Vec<i64> {
    (0..count as i64)
        .map(|pe| (((pe + seed) * (pe + 7 * seed + 3) * 2_654_435) >> 9) % kinds - kinds / 2)
        .collect()
}

/// The PEs that each block's records come from, after a stable sort.
fn stable_order(keys: &[i64], blocks: impl Iterator<Item = std::ops::Range<usize>>) -> Vec<i64> {
    let mut order: Vec<i64> = (0..keys.len() as i64).collect();
    blocks.for_each(|block| order[block].sort_by_key(|&pe| keys[pe as usize]));
    order
}

#[test]
fn both_sorts_are_stable_in_blocks_of_any_level() {
    for (dimensions, level, word_bits, kinds) in
        [(0, 0, 8, 3), (4, 4, 8, 3), (9, 6, 16, 1), (9, 9, 8, 40), (13, 13, 32, 5), (13, 12, 32, 1 << 20)]
    {
        let keys = keys(1 << dimensions, kinds, 11);
        let got = run_small(pram(dimensions, word_bits), std::slice::from_ref(&keys), || {
            output("by_key", sort(level, number("key"), &index()).1);
            output("by_less", sort_by(level, &(number("key"), index()), |one, other| one.0.lt(other.0)).1);
        });
        let want = stable_order(&keys, (0..keys.len()).step_by(1 << level).map(|at| at..at + (1 << level)));
        assert!(got[0] == want && got[1] == want, "2^{dimensions} PEs in blocks of 2^{level}");
    }
}

/// Pairs of runs, each after a stretch of PEs that take no part, as far as they fit.
fn merge_pairs(dimensions: u32, lengths: &[[usize; 3]], kinds: i64, tilt: i64) {
    let count = 1 << dimensions;
    let (mut keys, mut bounds, mut pairs) =
        (keys(count, kinds, tilt), [(); 3].map(|()| vec![0; count]), vec![]);
    let mut end = 0;
    for &[idle, first, second] in lengths {
        let [start, middle, past] = [idle, idle + first, idle + first + second].map(|at| count.min(end + at));
        keys[start..middle].sort();
        keys[middle..past].iter_mut().for_each(|key| *key = *key / (1 + tilt.abs()) + tilt * kinds / 4);
        keys[middle..past].sort();
        for (column, bound) in bounds.iter_mut().zip([start, middle, past]) {
            column[start..past].fill(bound as i64);
        }
        pairs.push(start..past);
        end = past;
    }
    let [starts, middles, ends] = bounds;
    let got = run_small(pram(dimensions, 32), &[starts, middles, ends, keys.clone()], || {
        let (runs, key) = (Runs::between(number("start"), number("middle"), number("end")), number("key"));
        output("by_key", runs.merge(runs.ranks(key), &index()));
        output("by_less", runs.merge(runs.ranks_by(&key, |one, other| one.lt(*other)), &index()));
    });
    let want = stable_order(&keys, pairs.into_iter());
    assert!(got[0] == want && got[1] == want, "{lengths:?}");
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn runs_of_any_length_merge_side_by_side(
        dimensions in 0..=12u32,
        lengths in vec([0..3usize, 0..600, 0..600], 1..12),
        shrink in 0..8usize,
        kinds in prop_oneof![Just(1), Just(4), Just(100_000)],
        tilt in -3..=3i64,
    ) {
        let lengths: Vec<_> = lengths.iter().map(|&[idle, first, second]| [idle, first >> shrink, second >> (shrink / 2)]).collect();
        merge_pairs(dimensions, &lengths, kinds, tilt);
    }
}

#[test]
fn long_runs_merge_with_short_and_empty_ones() {
    for lengths in [[0, 1 << 17, 0], [0, 1, (1 << 17) - 1], [5, 70_001, 61_000], [0, 1 << 16, 1 << 16]] {
        merge_pairs(17, &[lengths], 50_000, 0);
    }
}

/// A binary search would take 7, 11, 16 and 20 comparisons.
#[test]
fn comparisons_and_cycles_grow_as_log_log_n() {
    let measured = [7, 11, 16, 20].map(|level| {
        let ran = run(pram(level, 32), &[], || {
            let made = Var::new(Int::from(0));
            let rank = Runs::halves(dimensions()).ranks_by(&(index() >> 2), |one, other| {
                made.update(|made| (made + 1).within(&Range::unsigned(8)));
                one.lt(*other)
            });
            output("comparisons", made.get());
            output("rank", rank);
        });
        (u32::try_from(&ran.outputs[0][0]).unwrap(), ran.cycles)
    });
    assert_eq!(measured.map(|(comparisons, _)| comparisons), [5, 6, 7, 8]);
    assert!(measured[3].1 < 2 * measured[0].1, "{measured:?}");
}

#[test]
fn keys_without_an_order_do_not_stop_a_merge_that_is_told() {
    let got = run_small(pram(10, 32), &[keys(1 << 10, 1000, 5)], || {
        let has_order = Var::new(Bool::from(true));
        let rank = Runs::halves(dimensions()).try_ranks_by(&number("key"), |one, other| {
            if_any(one.ne(*other), || has_order.set(false.into()));
            Maybe::new(has_order.get(), one.lt(*other))
        });
        output("has_order", has_order.get());
        output("rank", rank);
    });
    assert!(got[0].iter().all(|&has_order| has_order == 0));
}

#[test]
fn it_names_what_a_machine_lacks() {
    for machine in
        [machine(Mesh, 4, 4, 32, 1), machine(Pram, 4, 4, 32, 2), Machine { erew: true, ..pram(4, 32) }]
    {
        let error =
            compile(&machine, || output("key", sort(dimensions(), number("key"), &()).0)).unwrap_err();
        assert!(error.to_string().contains("concurrent reads"), "{error}");
    }
}
