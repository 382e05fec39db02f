"""Moves to known places. Each works in all blocks of `level` at once; with none, in the whole mesh."""

from __future__ import annotations

from collections.abc import Callable

from ._records import Maybe, R, build, callback, combining, fields, fitted, maybe
from ._scalars import ScalarLike, level_of
from ._scans import heard
from ._trace import apply
from ._values import BoolLike, Int, IntLike, int_of, operand, truth


def offset(*, level: ScalarLike | None = None) -> Int:
    """The PE's place in its block, from 0."""
    return int_of("offset", level_of(level))


def compress(record: Maybe[R] | R, *, level: ScalarLike | None = None) -> Maybe[R]:
    """Moves the present records to the front of their block, in order."""
    return heard("compress", record, level)


def concentrate(record: Maybe[R] | R, to: IntLike, *, level: ScalarLike | None = None) -> Maybe[R]:
    """Moves each present record to place `to`. The places rise with the records, by no more than those are apart."""
    return heard("concentrate", record, level, operand(to))


def distribute(record: Maybe[R] | R, to: IntLike, *, level: ScalarLike | None = None) -> Maybe[R]:
    """Moves each present record to place `to`. The places rise with the records, by no less than those are apart."""
    return heard("distribute", record, level, operand(to))


def route(record: Maybe[R] | R, to: IntLike, *, level: ScalarLike | None = None) -> Maybe[R]:
    """Moves each present record to place `to` of its block, in any order. The places must differ."""
    return heard("route", record, level, operand(to))


def reverse(record: R, *, level: ScalarLike | None = None) -> R:
    """Turns each block end for end."""
    return build(record, apply("reverse", level_of(level), fields(record)))


def rotate(starts: BoolLike, record: R, *, level: ScalarLike | None = None) -> R:
    """Gives each PE the record of the next in its run, and the last the first's. Runs begin where `starts` holds."""
    return build(record, apply("rotate", level_of(level), truth(starts), fields(record)))


def tour(record: R, visit: Callable[[R], R], *, level: ScalarLike | None = None) -> R:
    """Takes each record to every PE of its block, its own first, and home again, in Θ(n).

    `visit` is called at each stop, and gives the record that travels on.
    """
    what = "the argument and the result of `visit`"
    visitor = callback(visit, "visit", (record,), lambda returned, given: fitted(returned, given[0], what))
    return build(record, apply("tour", level_of(level), fields(record), visitor))


def read(record: R, source: IntLike, *, level: ScalarLike | None = None) -> R:
    """Gives each PE the `record` of the PE at place `source` in its block. Many may read from one."""
    return build(record, apply("read", level_of(level), fields(record), operand(source)))


def read_in_order(record: R, source: IntLike, *, level: ScalarLike | None = None) -> R:
    """`read`, where `source` never falls from one PE of a block to the next. It takes no sort."""
    return build(record, apply("read_in_order", level_of(level), fields(record), operand(source)))


def write(
    record: Maybe[R] | R, to: IntLike, combine: Callable[[R, R], R], *, level: ScalarLike | None = None
) -> Maybe[R]:
    """Sends each present record to place `to`. Those that meet are combined, in the order of their senders."""
    own = maybe(record)
    return heard("write", own, level, operand(to), combining(combine, own.value))


def write_in_order(
    record: Maybe[R] | R, to: Maybe[Int] | Int, combine: Callable[[R, R], R], *, level: ScalarLike | None = None
) -> Maybe[R]:
    """`write`, where the PEs with a place `to` come first in their block, and those places never fall. It takes no sort."""
    own, place = maybe(record), maybe(to)
    return heard(
        "write_in_order", own, level, truth(place.present), operand(place.value), combining(combine, own.value)
    )
