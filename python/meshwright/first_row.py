"""Movements for n records on the first row of an n x n mesh with buses (Olariu and Stojmenović 1996, section 3).

A record belongs to a column, and every PE of the column holds it: begin with `spread`. They take no fold.
"""

from __future__ import annotations

from collections.abc import Callable

from ._records import Maybe, R, build, callback, combining, fields, fitted, maybe, numbers
from ._scalars import ScalarLike, scalar
from ._sorting import K
from ._trace import apply
from ._values import BoolLike, IntLike, operand, truth
from ._variables import Returned

__all__ = ["ask", "levels", "merge", "prefix", "read", "send", "sort", "spread", "sums"]


def levels() -> int:
    """How many bits a column's number has."""
    return int(apply("first_row.levels"))


def spread(record: R) -> R:
    """Gives each PE the record at the top of its column."""
    return build(record, apply("first_row.spread", fields(record)))


def ask(question: K, answer: Callable[[K], Maybe[R]]) -> Maybe[R]:
    """Shows each column's `question` to all columns, and brings back the answer, in O(1).

    At most one column may answer each. Within `answer`, `row()` is the number of the column that asks.
    """
    returned = Returned()
    answerer = callback(answer, "answer", (question,), lambda record, given: returned.note(maybe(record), given))
    values = apply("first_row.ask", fields(question), answerer)
    answered: Maybe[R] = build(returned.like, values)
    return answered


def read(record: R, source: IntLike) -> Maybe[R]:
    """The record of column `source`, if there is one, in O(1)."""
    return build(Maybe(True, record), apply("first_row.read", fields(record), operand(source)))


def send(record: Maybe[R] | R, to: IntLike) -> Maybe[R]:
    """Moves each present record to column `to`, in O(1). The columns must differ."""
    own = maybe(record)
    return build(own, apply("first_row.send", fields(own), operand(to)))


def prefix(starts: BoolLike, record: R, combine: Callable[[R, R], R]) -> R:
    """The records up to the column's own, combined, in O(log n). Runs begin where `starts` holds."""
    return build(record, apply("first_row.prefix", truth(starts), fields(record), combining(combine, record)))


def sums(record: R) -> R:
    """The sums up to the column's own, field by field, in O(log n)."""
    return build(record, apply("first_row.sums", numbers(record)))


def merge(
    dimension: ScalarLike, key: K, record: R, update: Callable[[R, Maybe[R]], R] = lambda own, _: own
) -> tuple[K, R]:
    """Merges the halves of each block of level `dimension + 1`, which are each in order of `key`, in O(1).

    Before a record moves, `update` sees the one that will be the next from the other half.
    """
    what = "the record and the result of `update`"
    updater = callback(update, "update", (record, Maybe(True, record)), lambda new, given: fitted(new, given[0], what))
    across = scalar(dimension, "a dimension of the row", 0, levels() - 1)
    return build((key, record), apply("first_row.merge", across, fields(key), fields(record), updater))


def sort(record: R) -> R:
    """Sorts the records by their first fields, then their second, and so on, in O(log n)."""
    return build(record, apply("first_row.sort", fields(record)))
