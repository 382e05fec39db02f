//! The first row's movements against sequential versions, with the check for one writer to a bus on.

use meshwright_gen::movements::first_row::*;
use meshwright_gen::{Int, Maybe, Range, col, input, output, use_layout};
use meshwright_isa::{Layout, Network};
use proptest::prelude::*;

use crate::{machine, run, run_small, seeded};

fn loaded(name: &str) -> Int {
    use_layout(Layout::RowMajor);
    spread(&input(name, Range::signed(20)))
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn each_movement_agrees_with_a_plain_version(
        (values, starts) in (0..6u32).prop_flat_map(|levels| {
            (prop::collection::vec(-9..9i64, 1 << levels), prop::collection::vec(0..2i64, 1 << levels))
        }),
        word_bits in prop::sample::select(&[8, 16, 32][..]),
    ) {
        let n = values.len();
        let machine = machine(Network::Broadcast, n as u32, n as u32, word_bits, 1);
        let got = run_small(machine, &[values.clone(), starts.clone()], || {
            let (value, starts) = (loaded("value"), loaded("starts"));
            output("sorted", sort(&value));
            output("sums", sums(&value));
            output("least", prefix(starts.ne(0), &value, |one, other| Int::min(*one, *other)));
            output("compact", send(&Maybe::new(starts.ne(0), value), sums(&starts) - 1).unwrap_or(&99.into()));
            output("read", read(&col(), value).unwrap_or(&99.into()));
        });
        let mut sorted = values.clone();
        sorted.sort();
        let kept: Vec<i64> = (0..n).filter(|&k| starts[k] == 1).map(|k| values[k]).collect();
        for k in 0..n {
            let start = (0..=k).rfind(|&first| starts[first] == 1).unwrap_or(0);
            let want = [
                sorted[k],
                values[..=k].iter().sum(),
                *values[start..=k].iter().min().unwrap(),
                kept.get(k).copied().unwrap_or(99),
                if (0..n as i64).contains(&values[k]) { values[k] } else { 99 },
            ];
            prop_assert_eq!(got.iter().map(|column| column[k]).collect::<Vec<_>>(), want);
        }
    }
}

#[test]
fn a_merge_takes_the_same_cycles_on_any_mesh() {
    let [small, large] = [8, 128].map(|side| {
        let kernel =
            || output("merged", merge(levels() - 1, (Int::from(0), loaded("value")), |own, _| own).1);
        run(machine(Network::Broadcast, side, side, 32, 1), &[vec![]], kernel).cycles
    });
    assert_eq!(small, large);
}
