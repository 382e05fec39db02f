"""Every movement, held to plain Python."""

import re
from itertools import accumulate

import pytest
from conftest import ROOT
from reference import PES, numbers, on_mesh

import meshwright as mw
from meshwright import banks, first_row, valiant

X = [37, -5, 12, 90, -64, 3, 58, -21, 7, 44, -80, 19, 66, -33, 25, 1]
KEPT = [x if x > 10 else None for x in X]
PRESENT = [x for x in X if x > 10]
HALVES = sorted(X[:8]) + sorted(X[8:])
ANYWHERE = numbers(4, 0, PES - 1)
RISING = sorted(ANYWHERE)
SHUFFLE = [5 * i % PES for i in range(PES)]
RUNS = [X[:3], X[3:6], X[6:9], X[9:12], X[12:15], X[15:]]


def kept(x):
    return mw.Maybe(x > 10, x)


def starts():
    return mw.index() % 3 == 0


def below(one, other):
    return one < other


def nearest(values):
    return next((value for value in values if value is not None), None)


def scanned(runs, combine, nothing):
    return [
        (combine([nothing, *run[:k]]), combine([nothing, *run[k + 1 :]]), combine(run))
        for run in runs
        for k in range(len(run))
    ]


def written(places):
    return [max((x for x, to in zip(KEPT, places) if x and to == pe), default=None) for pe in range(PES)]


def grouped(queries):
    return [(max((x for x in X if x <= q), default=0), min((x for x in X if x > q), default=0)) for q in queries]


def neighbours(found):
    return found.below.unwrap_or((0, 0))[1], found.above.unwrap_or((0, 0))[1]


def toured(x):
    seen = mw.Var(0)

    def visit(guest):
        seen.set((seen.get() + (guest < x)).within(mw.unsigned(5)))
        return guest

    return mw.tour(x, visit), seen.get()


def there_and_back(moved):
    return moved.record, moved.undo(moved.record)


QUERIES = numbers(5)
FALLING = sorted(QUERIES, reverse=True)
CASES = {
    "sort": (lambda x: mw.sort(x, level=3), [X], HALVES),
    "sort_by": (lambda x: mw.sort_by(x, lambda one, other: one > other), [X], sorted(X, reverse=True)),
    "sort_by_key": (lambda x: mw.sort_by_key(-x, x), [X], sorted((-x, x) for x in X)),
    "sort_into": (lambda x: mw.sort_into("snake", x) == mw.read(mw.sort(x), mw.number_in("snake")), [X], [1] * PES),
    "merge": (lambda x: there_and_back(mw.merge(x)), [HALVES], list(zip(sorted(X), HALVES))),
    "merge_by": (lambda x: mw.merge_by(x, below).record, [HALVES], sorted(X)),
    "merge_by_key": (lambda x: mw.merge_by_key(x, -x).record, [HALVES], [(x, -x) for x in sorted(X)]),
    "merge_interleaved_by": (
        lambda x: mw.merge_interleaved_by(x, mw.side(0), below),
        [[HALVES[i // 2 + i % 2 * 8] for i in range(PES)]],
        sorted(X),
    ),
    "partition": (
        lambda x: there_and_back(mw.partition(x, x > 10)),
        [X],
        list(zip([x for x in X if x <= 10] + PRESENT[::-1], X)),
    ),
    "group": (lambda x, q: neighbours(mw.group((x, x), q, below)), [sorted(X), QUERIES], grouped(QUERIES)),
    "group_sorted": (
        lambda x, q: neighbours(mw.group_sorted((x, x), q, below)),
        [sorted(X), FALLING],
        grouped(FALLING),
    ),
    "scan": (lambda x: mw.scan(x, -99, mw.Int.max), [X], scanned([X], max, -99)),
    "scan_runs": (lambda x: mw.scan_runs(starts(), x, 99, mw.Int.min), [X], scanned(RUNS, min, 99)),
    "reduce": (lambda x: mw.reduce(x, lambda one, _: one, level=2), [X], [X[i & 12] for i in range(PES)]),
    "sums": (lambda x: mw.sums(x > 10), [X], scanned([[x > 10 for x in X]], sum, 0)),
    "sums_in_runs": (lambda x: mw.sums_in_runs(starts(), x), [X], scanned(RUNS, sum, 0)),
    "greatest": (lambda x: mw.greatest(kept(x)).before, [X], [None, *accumulate(X[:-1], max)]),
    "minimum_by": (lambda x: mw.minimum_by(kept(x), below), [X], [12] * PES),
    "any": (lambda x: mw.any(x > 80, level=2), [X], [1] * 4 + [0] * 12),
    "union": (lambda x: mw.union(x, level=1), [X], [X[i] | X[i ^ 1] for i in range(PES)]),
    "run_starts": (mw.run_starts, [RISING], [i == 0 or RISING[i] != RISING[i - 1] for i in range(PES)]),
    "broadcast": (lambda x: mw.broadcast(mw.Maybe(mw.index() == 6, x)), [X], [58] * PES),
    "first": (lambda x: mw.first(kept(x)), [X], [37] * PES),
    "last": (lambda x: mw.last(kept(x)), [X], [25] * PES),
    "previous": (lambda x: mw.previous(kept(x)), [X], [nearest(KEPT[:i][::-1]) for i in range(PES)]),
    "next": (lambda x: mw.next(kept(x)), [X], [nearest(KEPT[i + 1 :]) for i in range(PES)]),
    "latest": (lambda x: mw.latest(kept(x)), [X], [nearest(KEPT[i::-1]) for i in range(PES)]),
    "copy_across": (lambda x: mw.copy_across(1, x, level=3), [X], X[:2] * 4 + X[8:10] * 4),
    "compress": (lambda x: mw.compress(kept(x)), [X], PRESENT + [None] * 8),
    "concentrate": (lambda x: mw.concentrate(kept(x), mw.sums(x > 10).before), [X], PRESENT + [None] * 8),
    "distribute": (
        lambda x: mw.distribute(mw.Maybe(mw.index() < 8, x), 2 * mw.index()),
        [X],
        [None if i % 2 else X[i // 2] for i in range(PES)],
    ),
    "route": (lambda x, to: mw.route(kept(x), to), [X, SHUFFLE], written(SHUFFLE)),
    "reverse": (mw.reverse, [X], X[::-1]),
    "rotate": (lambda x: mw.rotate(starts(), x), [X], [x for run in RUNS for x in run[1:] + run[:1]]),
    "tour": (toured, [X], [(x, sorted(X).index(x)) for x in X]),
    "read": (mw.read, [X, ANYWHERE], [X[i] for i in ANYWHERE]),
    "read_in_order": (mw.read_in_order, [X, RISING], [X[i] for i in RISING]),
    "write": (lambda x, to: mw.write(kept(x), to, mw.Int.max), [X, ANYWHERE], written(ANYWHERE)),
    "write_in_order": (lambda x, to: mw.write_in_order(kept(x), to, mw.Int.max), [X, RISING], written(RISING)),
    "exchange": (lambda x: mw.exchange(2, x), [X], [X[i ^ 4] for i in range(PES)]),
}


@pytest.mark.parametrize("machine", [{}, {"mesh": (2, 2), "fold": 4, "network": "mesh"}], ids=["plain", "folded"])
@pytest.mark.parametrize("name", CASES)
def test_a_movement(name, machine):
    function, columns, expected = CASES[name]
    assert on_mesh(function, *columns, **machine) == expected


def test_python_has_every_movement_of_rusts():
    def public(file):
        return set(re.findall(r"^pub fn (\w+)", (ROOT / "gen/src" / file).read_text(), re.MULTILINE))

    module = re.sub(r"#\[allow\(deprecated\)\]\n.*", "", (ROOT / "gen/src/movements/mod.rs").read_text())
    exported = " ".join(re.findall(r"^pub use \w+::([^;]+);", module, re.MULTILINE))
    functions = set(re.findall(r"\b[a-z_]+\b", exported))
    assert len(functions) > 40 and functions <= {*mw.__all__, *valiant.__all__}
    assert public("movements/first_row.rs") <= set(first_row.__all__)
    assert public("movements/valiant.rs") <= set(valiant.__all__)
    assert public("stage/banks.rs") <= set(banks.__all__)


def by_rows(function, *columns, **machine):
    return on_mesh(lambda *values: (mw.use_layout("row-major"), function(*values))[1], *columns, **machine)


def test_links():
    def at(row, col):
        return X[4 * row + col] if 0 <= row < 4 and 0 <= col < 4 else 0

    around = by_rows(
        lambda x: [mw.neighbour(way, x, 1 + (way == "east")) for way in ("north", "south", "west", "east")], X
    )
    assert around == [(at(r - 1, c), at(r + 1, c), at(r, c - 1), at(r, c + 2)) for r in range(4) for c in range(4)]


def test_buses():
    def meshed(x):
        halves = mw.Switches.cut_before(mw.col() == 2)
        down = mw.bus("col", mw.Maybe(mw.row() == 1, x))
        return down.value, mw.bus("row", mw.Maybe(mw.col().bit(0), x), halves).value, mw.bus_or("row", x, halves)

    assert by_rows(meshed, X) == [(X[4 + i % 4], X[i | 1], X[i] | X[i ^ 1]) for i in range(PES)]


def test_sub_buses():
    def meshed(x):
        pair = mw.SubBus(mw.Switches(west=False, east=False, north=mw.row().bit(0), south=~mw.row().bit(0)))
        return pair.or_(x), pair.any(x > 50), pair.minimum(x).value, pair.leader(True).value

    expected = [(X[i] | X[i ^ 4], max(X[i], X[i ^ 4]) > 50, min(X[i], X[i ^ 4]), i & ~4) for i in range(PES)]
    assert by_rows(meshed, X) == expected


def test_the_first_row():
    def meshed(top):
        x, col = first_row.spread(top), mw.col()
        smaller = first_row.ask(x, lambda asked: mw.Maybe(x == asked - 25, col)).unwrap_or(-1)
        moved = first_row.read(x, 3 - col).value, first_row.send(x, col + 1).unwrap_or(0)
        merged = first_row.merge(0, x, col)
        return smaller, *moved, first_row.prefix(col == 2, x, mw.Int.min), first_row.sums(x), first_row.sort(x), *merged

    columns = [[2, -1, -1, -1], [90, 12, -5, 37], [0, 37, -5, 12], [37, -5, 12, 12], [37, 32, 44, 134]]
    assert by_rows(meshed, X)[:4] == list(zip(*columns, [-5, 12, 37, 90], [-5, 37, 12, 90], [1, 0, 2, 3]))


def test_the_pram():
    def merge_sort(loop, x):
        held = mw.Var(x)

        def merge(level):
            runs = valiant.Runs.halves(level)
            held.update(lambda own: runs.merge(runs.ranks_by(own, below), own))

        loop(merge)
        return held.get()

    def meshed(x, halves, to):
        assert valiant.can_read_together()
        runs = valiant.Runs.between(0, 8, 16)
        tried = runs.try_ranks_by(halves, lambda one, other: mw.Maybe(True, one < other))
        return (
            *valiant.sort(x, -x),
            valiant.sort_by(x, below),
            merge_sort(lambda body: valiant.each_level(1, 4, body), x),
            merge_sort(lambda body: valiant.each_level_unrolled(4, body), x),
            runs.merge(runs.ranks(halves), halves),
            runs.merge(tried, halves),
            runs.read_other(x, runs.place()),
            runs.is_second(),
            mw.fetch(x, to),
            mw.store(x, to).value,
        )

    expected = [
        (x, -x, *[x] * 5, X[i ^ 8], i >= 8, X[SHUFFLE[i]], X[SHUFFLE.index(i)]) for i, x in enumerate(sorted(X))
    ]
    assert on_mesh(meshed, X, HALVES, SHUFFLE, network="pram") == expected


def test_a_stream_through_the_tree():
    def meshed(x):
        rank = mw.Var(0)
        mw.stream(
            PES,
            lambda k: mw.Maybe(mw.index() == k, x),
            lambda _, heard: rank.set((rank.get() + (heard.value < x)).within(mw.unsigned(5))),
        )
        return rank.get()

    assert on_mesh(meshed, X, network="tree") == [sorted(X).index(x) for x in X]


def test_banks():
    def meshed(x):
        most, so_far = banks.along("up", -99, lambda state: (state.max(x), state.max(x)))
        doubled = mw.Var(x)
        banks.in_turn(lambda bank: banks.put(doubled, bank, 2 * x))
        across = banks.unfolded(lambda: mw.reduce(most, mw.Int.max))
        return so_far, across, doubled.get(), banks.pick(x, 1), banks.number(), banks.levels()

    expected = [(max(X[i & 12 : i + 1]), 90, 2 * X[i], X[i & 12 | 1], i % 4, 2) for i in range(PES)]
    assert on_mesh(meshed, X, mesh=(2, 2), fold=4) == expected
