"""Integers, records and control, held to plain Python."""

import math
import operator
from dataclasses import dataclass

import numpy as np
import pytest
from reference import PES, numbers, on_mesh

import meshwright as mw

A, B = numbers(1, -(2**70), 2**70), numbers(2, 1, 2**40)
SMALL = numbers(3, -3, 3)
OPERATORS = "add sub mul and_ or_ xor floordiv mod lt le gt ge eq ne"


@pytest.mark.parametrize("name", OPERATORS.split())
def test_an_operator_is_pythons(name):
    op = getattr(operator, name)

    def every_way(a, b, small):
        return op(a, b), op(small, 2), op(2, abs(small) + 1), op(np.int64(-7), b), op(small > 0, b), op(a, (b > 9) + 1)

    expected = [every_way(a, b, small) for a, b, small in zip(A, B, SMALL)]
    assert on_mesh(every_way, A, B, SMALL) == expected


def test_the_other_operations_are_exact_past_64_bits():
    def meshed(a, b):
        own = a.min(b), a.max(b), a.signum(), a.sqrt(), a.bits(60, 9), a.bit(3), a.bit(68), a.overlaps(6)
        return -a, ~a, abs(a), a << 9, a >> 65, a**3, b**0, *divmod(a, b), sum([a, b]), *own

    def plain(a, b):
        own = min(a, b), max(a, b), np.sign(a), math.isqrt(abs(a)), a >> 60 & 511, a >> 3 & 1, a >> 68 & 1, a & 6 != 0
        return -a, ~a, abs(a), a << 9, a >> 65, a**3, 1, *divmod(a, b), a + b, *own

    assert on_mesh(meshed, A, B) == list(map(plain, A, B))


def test_truths_are_logical_with_each_other():
    def meshed(x):
        p, q = x > 0, x.bit(0)
        return ~p, p & q, p | q, p ^ q, True & p, False | ~q, True ^ p, p == q, p + q, ~mw.Int(p), mw.Bool(x)

    def plain(x):
        p, q = x > 0, x % 2 == 1
        return not p, p and q, p or q, p != q, p, not q, not p, p == q, p + q, -1 - p, x != 0

    assert on_mesh(meshed, SMALL) == list(map(plain, SMALL))


@dataclass(frozen=True)
class Pair:
    low: object
    high: object


def test_records_keep_their_shapes_and_name_the_outputs():
    @mw.kernel(x=mw.signed(4))
    def nested(x):
        one = {"pair": Pair(x, [x > 0, 7]), "none": None}
        other = {"none": None, "pair": Pair(-x, (5, x))}
        chosen = mw.select(x.bit(0), one, other)
        assert isinstance(chosen["pair"], Pair)
        return {**chosen, "less": mw.less((x, 0), (1, x)), "equal": mw.equal((x, 1), (1, x)), "of": mw.lesser(x, 0)}

    outputs = nested.compile(mesh=(1, 4)).run(x=[1, 2, -3]).outputs
    assert {name: column.tolist() for name, column in outputs.items()} == {
        "pair.low": [1, -2, -3],
        "pair.high.0": [1, 5, 0],
        "pair.high.1": [7, 2, 7],
        "less": [1, 0, 1],
        "equal": [1, 0, 0],
        "of": [0, 0, -3],
    }


def test_loops_and_scalars():
    def meshed(x):
        seen = mw.Var(0)
        for i in mw.count_down(1, 4):
            for j in mw.count_up(0, (i + 1).min(3)):
                step = mw.choose(j == 1, lambda i=i: x * i, lambda i=i, j=j: mw.Int((1 << j) + (7 - i & 5) + (i >> 1)))
                with mw.when((i >= j + 1) | (x < 0)), mw.if_uniform(i != 2):
                    seen.set((seen.get() * 3 + step).within(mw.signed(30)))
        for _ in mw.repeat(0):
            seen.set(0)
        with mw.if_uniform(mw.Scalar(1) > 2):
            seen.set(1)
        return seen.get()

    def plain(x):
        seen = 0
        for i in (3, 2, 1):
            for j in range(min(i + 1, 3)):
                if (i > j or x < 0) and i != 2:
                    seen = seen * 3 + (x * i if j == 1 else (1 << j) + (7 - i & 5) + (i >> 1))
        return seen

    assert on_mesh(meshed, SMALL) == list(map(plain, SMALL))


def test_a_body_may_reuse_the_names_of_other_bodies_and_of_python_loops():
    def meshed(x):
        total = mw.Var(0)
        for k, weight in enumerate((1, 300)):
            with mw.when(x > 0):
                step, own = weight + k, x
                total.set(total.get() + step * own)
        for _ in mw.repeat(1):
            for k, weight in enumerate((5, 6, 7)):
                own = -x
                total.set((total.get() + k * weight + own).within(mw.signed(16)))
        return total.get()

    assert on_mesh(meshed, SMALL) == [302 * max(x, 0) + 20 - 3 * x for x in SMALL]


def test_a_subroutine_grows_to_hold_all_its_arguments_even_if_it_is_made_anew_in_each_run():
    def meshed(small, b):
        cube = mw.subroutine(lambda x, plus=0: {"cube": x**3 + plus})
        return cube(small)["cube"], cube(b)["cube"], cube(small, plus=b)["cube"]

    assert on_mesh(meshed, SMALL, B) == [(s**3, b**3, s**3 + b) for s, b in zip(SMALL, B)]


def test_a_kernel_calls_another_and_compiles_one_within_itself():
    double = mw.kernel(x=mw.signed(8))(lambda x: 2 * x)

    def meshed(x):
        return double(x) + int(double.compile(mesh=(1, 1)).run(x=21).outputs["result"][0])

    assert on_mesh(meshed, SMALL) == [2 * x + 42 for x in SMALL]


def test_a_kernel_knows_its_machine():
    def meshed(_):
        assert (mw.pes(), mw.dimensions(), mw.grid(), mw.machine().network) == (PES, 4, (4, 4), "mesh")
        return mw.index(), mw.row() * 4 + mw.col() - mw.number_in("row-major"), mw.side(2), mw.offset(level=2)

    expected = [(i, 0, i >> 2 & 1, i % 4) for i in range(PES)]
    assert on_mesh(meshed, SMALL, mesh=(2, 2), fold=4, network="mesh") == expected


def test_memories_that_are_left_open_grow():
    kernel = mw.kernel(x=mw.unsigned(200))(lambda x: x + 1)
    assert kernel.compile(mesh=(1, 1)).machine.registers == 1024
    assert kernel.compile(mesh=(1, 1), fold=64, word_bits=8).machine.registers > 1024
