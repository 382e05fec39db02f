//! Each movement against a sequential version, in blocks of every level.

use meshwright_gen::movements::{any, *};
use meshwright_gen::{Bool, Int, Maybe, Range, col, dimensions, index, input, output, row, select};
use meshwright_isa::{Machine, Network};
use proptest::prelude::*;

use crate::{machine, run, run_small, run_small_with, seeded, without};

/// Stands for a record that is not there.
const NONE: i64 = -999;

/// What one PE is given.
#[derive(Clone, Copy, Debug)]
struct Item {
    key: i64,
    value: i64,
    marked: bool,
}

struct Staged {
    level: u32,
    key: Int,
    value: Int,
    marked: Bool,
}

impl Staged {
    fn maybe(&self) -> Maybe<Int> {
        Maybe::new(self.marked, self.value)
    }
}

#[derive(Clone, Debug)]
struct Trial {
    machine: Machine,
    level: u32,
    items: Vec<Item>,
}

/// The long meshes are those on which buses pay.
fn trials() -> impl Strategy<Value = Trial> {
    trials_on(Network::EXCHANGING)
}

fn trials_on(networks: &'static [Network]) -> impl Strategy<Value = Trial> {
    let shapes = prop::sample::select(
        &[(1, 1, 1), (1, 2, 1), (4, 4, 1), (8, 2, 1), (2, 4, 4), (1, 1, 8), (2, 128, 1), (128, 1, 1)][..],
    );
    let machines = (prop::sample::select(networks), shapes, prop::sample::select(&[8, 16, 32][..]), 0..2)
        .prop_map(|(network, (rows, cols, fold), word_bits, rule)| {
            let (rows, cols) = network.base_around(rows, cols);
            let (rows, cols) = if rows * cols > 256 { (16, 16) } else { (rows, cols) };
            Machine {
                erew: network == Network::Pram && rule == 1,
                ..machine(network, rows, cols, word_bits, fold)
            }
        });
    (machines, 0.0..1.0, 1..300i64).prop_flat_map(|(machine, density, keys)| {
        let item = (0..keys, -500..500i64, prop::bool::weighted(density))
            .prop_map(|(key, value, marked)| Item { key, value, marked });
        let most = machine.virtual_pes().ilog2();
        (prop_oneof![0..=most, Just(most)], prop::collection::vec(item, machine.virtual_pes()))
            .prop_map(move |(level, items)| Trial { machine, level, items })
    })
}

impl Trial {
    /// Holds `kernel` to `plain`, which gets a block and a place in it.
    fn check<const N: usize>(
        &self,
        kernel: impl Fn(&Staged) -> [Int; N],
        plain: impl Fn(&[Item], usize) -> [i64; N],
    ) {
        let column = |field: fn(&Item) -> i64| self.items.iter().map(field).collect();
        let inputs = [column(|item| item.key), column(|item| item.value), column(|item| item.marked.into())];
        let staged = || {
            let (key, value) = (input("key", Range::unsigned(9)), input("value", Range::signed(37)));
            let staged =
                Staged { level: self.level, key, value, marked: input("marked", Range::unsigned(1)).ne(0) };
            kernel(&staged)
                .into_iter()
                .enumerate()
                .for_each(|(k, result)| output(&format!("out{k}"), result));
        };
        let (size, shorter) = (1 << self.level, (self.machine.fold > 1).then(|| without("long forms")));
        for options in [Default::default()].into_iter().chain(shorter) {
            let got = run_small_with(self.machine, &options, &inputs, staged);
            for (pe, block) in (0..self.items.len()).map(|pe| (pe, &self.items[pe / size * size..][..size])) {
                assert_eq!(
                    std::array::from_fn(|k| got[k][pe]),
                    plain(block, pe % size),
                    "PE {pe}, {options:?}"
                );
            }
        }
    }
}

fn or_none(record: Maybe<Int>) -> Int {
    record.unwrap_or(&Int::from(NONE))
}

fn marked(items: &[Item]) -> impl DoubleEndedIterator<Item = i64> {
    items.iter().filter(|item| item.marked).map(|item| item.value)
}

fn sorted<K: Ord>(items: &[Item], key: impl Fn(&Item) -> K) -> Vec<Item> {
    let mut items = items.to_vec();
    items.sort_by_key(key);
    items
}

/// The run that holds `place`, where marks start runs.
fn run_of(items: &[Item], place: usize) -> std::ops::Range<usize> {
    (0..=place).rfind(|&k| items[k].marked).unwrap_or(0)
        ..(place + 1..items.len()).find(|&k| items[k].marked).unwrap_or(items.len())
}

fn sum(items: &[Item]) -> i64 {
    items.iter().map(|item| item.value).sum()
}

/// Composing maps x -> ax + b is associative and far from commutative.
fn compose([a, b]: &[Int; 2], [c, d]: &[Int; 2]) -> [Int; 2] {
    [(*a * *c).bits(0, 10), (*b * *c + *d).bits(0, 10)]
}

fn composed<'a>(items: impl IntoIterator<Item = &'a Item>) -> i64 {
    items.into_iter().fold(0, |x, item| (x * (item.key | 1) + item.value) & 1023)
}

fn as_map(s: &Staged) -> [Int; 2] {
    [s.key | 1, s.value.bits(0, 10)]
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn sorts_sort(trial in trials()) {
        trial.check(
            |s| [sort(s.level, &(s.key, s.value)).1, sort_by(s.level, &s.value, |a, b| a.abs().gt(b.abs())).abs()],
            |items, k| [sorted(items, |i| (i.key, i.value))[k].value, sorted(items, |i| -i.value.abs())[k].value.abs()],
        );
    }

    #[test]
    fn merges_merge_and_undo(trial in trials()) {
        trial.check(
            |s| {
                let half = sort(s.level.saturating_sub(1), &s.key);
                let (plain, by) = (merge(s.level, &half), merge_by(s.level, &(half, index()), |a, b| a.0.lt(b.0)));
                [plain.record, by.record.0, plain.undo(&plain.record) - half, by.undo(&by.record.1) - index()]
            },
            |items, k| [sorted(items, |i| i.key)[k].key, sorted(items, |i| i.key)[k].key, 0, 0],
        );
    }

    #[test]
    fn scans_keep_the_order(trial in trials()) {
        trial.check(
            |s| {
                let identity = [Int::from(1), Int::from(0)];
                let whole = scan(s.level, &as_map(s), &identity, compose);
                let run = scan_runs(s.level, s.marked, &as_map(s), &identity, compose);
                [whole.before, whole.after, reduce(s.level, &as_map(s), compose), run.before, run.after, run.total].map(|map| map[1])
            },
            |items, k| {
                let run = run_of(items, k);
                [0..k, k + 1..items.len(), 0..items.len(), run.start..k, k + 1..run.end, run].map(|part| composed(&items[part]))
            },
        );
    }

    #[test]
    fn sums_add_up(trial in trials()) {
        trial.check(
            |s| {
                let (whole, run) = (sums(s.level, &s.value), sums_in_runs(s.level, s.marked, &s.value));
                [whole.before, whole.after, whole.total, run.before, run.total]
            },
            |items, k| [0..k, k + 1..items.len(), 0..items.len(), run_of(items, k).start..k, run_of(items, k)].map(|part| sum(&items[part])),
        );
    }

    #[test]
    fn broadcasts_reach_the_right_pes(trial in trials()) {
        trial.check(
            |s| [previous, next, latest, first, last].map(|movement| or_none(movement(s.level, &s.maybe()))),
            |items, k| {
                let ends = [marked(&items[..k]).next_back(), marked(&items[k + 1..]).next(), marked(&items[..=k]).next_back()];
                [ends[0], ends[1], ends[2], marked(items).next(), marked(items).next_back()].map(|value| value.unwrap_or(NONE))
            },
        );
        trial.check(
            |s| {
                let only = s.maybe().filter(!previous(s.level, &s.maybe()).present);
                let least = minimum_by(s.level, &s.maybe(), |a, b| a.lt(*b));
                [or_none(broadcast(s.level, &only)), or_none(least), any(s.level, s.marked).into(), run_starts(s.level, &s.key).into()]
            },
            |items, k| {
                let starts = k == 0 || items[k].key != items[k - 1].key;
                [marked(items).next().unwrap_or(NONE), marked(items).min().unwrap_or(NONE), marked(items).next().is_some().into(), starts.into()]
            },
        );
    }

    #[test]
    fn routes_deliver(trial in trials()) {
        trial.check(
            |s| {
                let packed = compress(s.level, &Maybe::new(s.marked, (s.value, offset(s.level))));
                let back = distribute(s.level, &Maybe::new(packed.present, packed.value.0), packed.value.1);
                let mixed = route(s.level, &s.maybe(), index() * 5);
                let front = select(packed.present, &packed.value.0, &NONE.into());
                [front, or_none(back), or_none(mixed), reverse(s.level, &s.value), rotate(s.level, s.marked, &s.value)]
            },
            |items, k| {
                let shown = |k: usize| if items[k].marked { items[k].value } else { NONE };
                let (sender, run) = ((0..items.len()).find(|from| from * 5 % items.len() == k).unwrap(), run_of(items, k));
                let following = if k + 1 < run.end { k + 1 } else { run.start };
                [marked(items).nth(k).unwrap_or(NONE), shown(k), shown(sender), items[items.len() - 1 - k].value, items[following].value]
            },
        );
    }

    #[test]
    fn places_may_wrap_round_the_block(trial in trials(), places in 0..600usize) {
        trial.check(
            |s| [or_none(concentrate(s.level, &s.maybe(), (index() + places as u32).bits(0, s.level)))],
            |items, k| {
                let from = items[(k + items.len() - places % items.len()) % items.len()];
                [if from.marked { from.value } else { NONE }]
            },
        );
    }

    #[test]
    fn a_tour_stops_once_at_each_pe(trial in trials()) {
        trial.check(
            |s| {
                let range = Range::signed(40);
                let (home, sum) = tour(s.level, &(s.key, Int::from(0)), |(key, sum)| (key, (sum + key * s.value).within(&range)));
                [home, sum]
            },
            |items, k| [items[k].key, items.iter().map(|item| items[k].key * item.value).sum()],
        );
    }

    #[test]
    fn concurrent_reads_and_writes_meet(trial in trials()) {
        trial.check(
            |s| {
                let written = write(s.level, &Maybe::new(s.marked, as_map(s)), s.key, compose);
                [read(s.level, &s.value, s.key), or_none(Maybe::new(written.present, written.value[1]))]
            },
            |items, k| {
                let senders: Vec<_> = items.iter().filter(|item| item.marked && item.key as usize % items.len() == k).collect();
                [items[items[k].key as usize % items.len()].value, if senders.is_empty() { NONE } else { composed(senders) }]
            },
        );
    }

    #[test]
    fn sorted_keys_are_read_in_order_and_merged_when_mingled(trial in trials()) {
        trial.check(
            |s| {
                let key = sort(s.level, &s.key.bits(0, s.level));
                let raised = key + Int::from(5).only_if(s.marked);
                [read_in_order(s.level, &s.value, key), merge_interleaved_by(s.level, &raised, s.marked, |a, b| a.lt(*b))]
            },
            |items, k| {
                let mut keys: Vec<_> = items.iter().map(|item| item.key % items.len() as i64).collect();
                keys.sort_unstable();
                let mut raised: Vec<_> = keys.iter().zip(items).map(|(key, item)| key + 5 * i64::from(item.marked)).collect();
                raised.sort_unstable();
                [items[keys[k] as usize].value, raised[k]]
            },
        );
    }

    #[test]
    fn queries_find_their_neighbours(trial in trials()) {
        trial.check(
            |s| {
                let (absent, key) = sort(s.level, &(!s.marked, s.key));
                let found = group(s.level, &Maybe::new(!absent, (key, -key)), &s.value.bits(0, 7), |a, b| a.lt(*b));
                [found.below, found.above].map(|side| or_none(Maybe::new(side.present, -side.value.1)))
            },
            |items, k| {
                let keys = || items.iter().filter(|item| item.marked).map(|item| item.key);
                let query = items[k].value & 127;
                [keys().filter(|&key| key <= query).max(), keys().filter(|&key| key > query).min()].map(|key| key.unwrap_or(NONE))
            },
        );
    }
}

/// The row and column of each PE in turn, along `order`; and the check that sorting into it agrees.
fn walk(order: Order, rows: u32, cols: u32) -> Vec<(i64, i64)> {
    let count = i64::from(rows * cols);
    let shuffled: Vec<i64> = (0..count).map(|k| (k * 11 + 3) % count).collect();
    let got = run_small(machine(Network::Mesh, rows, cols, 16, 1), &[shuffled], || {
        output("sorted", sort_into(order, &input("key", Range::unsigned(12))));
        [("number", order.number()), ("row", row()), ("col", col())]
            .into_iter()
            .for_each(|(name, value)| output(name, value));
    });
    assert_eq!(got[0], got[1]);
    let place =
        |number| got[1].iter().position(|&own| own == number).map(|pe| (got[2][pe], got[3][pe])).unwrap();
    (0..count).map(place).collect()
}

#[test]
fn the_four_orders_number_the_mesh() {
    assert_eq!(walk(Order::RowMajor, 2, 4), [(0, 0), (0, 1), (0, 2), (0, 3), (1, 0), (1, 1), (1, 2), (1, 3)]);
    assert_eq!(walk(Order::Shuffled, 2, 4), [(0, 0), (0, 1), (1, 0), (1, 1), (0, 2), (0, 3), (1, 2), (1, 3)]);
    assert_eq!(walk(Order::Snake, 2, 4), [(0, 0), (0, 1), (0, 2), (0, 3), (1, 3), (1, 2), (1, 1), (1, 0)]);
    for (rows, cols) in [(16, 16), (4, 16), (8, 2), (1, 4)] {
        let path = walk(Order::Proximity, rows, cols);
        assert!(
            path.windows(2).all(|step| (step[0].0 - step[1].0).abs() + (step[0].1 - step[1].1).abs() == 1),
            "{path:?}"
        );
        for side in (1..).map(|level| 1 << level).take_while(|&side| side <= rows.min(cols).into()) {
            let square = |&(row, col): &(i64, i64)| (row / side, col / side);
            assert!(
                path.chunks((side * side) as usize)
                    .all(|run| run.iter().all(|pe| square(pe) == square(&run[0])))
            );
        }
    }
}

#[test]
fn buses_shorten_broadcasts_and_scans() {
    let kernels: [fn(Int) -> Int; 3] = [
        |value| broadcast(dimensions(), &Maybe::new(index().eq(77), value)).value,
        |value| sums(dimensions(), &value).before,
        |value| or_none(previous(dimensions(), &Maybe::new(value.bit(0), value))),
    ];
    for kernel in kernels {
        let [mesh, broadcast, reconfigurable] = [Network::Mesh, Network::Broadcast, Network::Reconfigurable]
            .map(|network| {
                run(machine(network, 128, 128, 32, 1), &[vec![]], || {
                    output("out", kernel(input("in", Range::signed(80))))
                })
                .cycles
            });
        assert!(reconfigurable < mesh && broadcast < mesh, "{mesh}, {broadcast}, {reconfigurable}");
    }
}
