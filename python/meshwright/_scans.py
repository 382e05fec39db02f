"""Scans, reductions and broadcasts. Each works in all blocks of `level` at once; with none, in the whole mesh."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic

from ._records import (
    Maybe,
    R,
    build,
    callback,
    combining,
    fields,
    fitted,
    for_effect,
    frozen,
    matched,
    maybe,
    numbers,
    ordering,
)
from ._scalars import Scalar, ScalarLike, level_of, scalar
from ._trace import apply
from ._values import Bool, BoolLike, Int, IntLike, Operand, bool_of, int_of, operand, truth


@dataclass(frozen=True, eq=False)
class Scan(Generic[R]):
    """What a scan tells a PE: the records `before` its own, those `after` it, and their `total` with its own."""

    before: R
    after: R
    total: R


def _thrice(like: R) -> Scan[R]:
    return Scan(like, like, like)


def scan(record: R, identity: R | int, combine: Callable[[R, R], R], *, level: ScalarLike | None = None) -> Scan[R]:
    """Combines the records of each block, in order. `combine` is associative, and `identity` changes nothing in it."""
    both = matched(record, identity, "the record and the identity")
    return build(_thrice(record), apply("scan", level_of(level), *both, combining(combine, record)))


def scan_runs(
    starts: BoolLike, record: R, identity: R | int, combine: Callable[[R, R], R], *, level: ScalarLike | None = None
) -> Scan[R]:
    """A segmented `scan`: within runs, which begin where `starts` holds and at the start of each block."""
    both = matched(record, identity, "the record and the identity")
    return build(_thrice(record), apply("scan_runs", level_of(level), truth(starts), *both, combining(combine, record)))


def reduce(record: R, combine: Callable[[R, R], R], *, level: ScalarLike | None = None) -> R:
    """Gives every PE the records of its block combined in order. `combine` must be associative."""
    return build(record, apply("reduce", level_of(level), fields(record), combining(combine, record)))


def sums(record: R, *, level: ScalarLike | None = None) -> Scan[R]:
    """Prefix sums, suffix sums and totals, field by field. A truth counts as 0 or 1."""
    return build(_thrice(record), apply("sums", level_of(level), numbers(record)))


def sums_in_runs(starts: BoolLike, record: R, *, level: ScalarLike | None = None) -> Scan[R]:
    """`sums` within runs, as for `scan_runs`."""
    return build(_thrice(record), apply("sums_in_runs", level_of(level), truth(starts), numbers(record)))


def greatest(record: Maybe[R] | R, *, level: ScalarLike | None = None) -> Scan[Maybe[R]]:
    """A `scan` for the greatest present record, in the order of `less`."""
    own = maybe(record)
    return build(_thrice(own), apply("greatest", level_of(level), fields(own)))


def minimum_by(record: Maybe[R] | R, less: Callable[[R, R], BoolLike], *, level: ScalarLike | None = None) -> Maybe[R]:
    """The least present record of the block by `less`; of equals, the first."""
    own = maybe(record)
    return build(own, apply("minimum_by", level_of(level), fields(own), ordering(less, own.value)))


def any(condition: BoolLike, *, level: ScalarLike | None = None) -> Bool:
    """Whether `condition` holds anywhere in the block."""
    return bool_of("any", level_of(level), truth(condition))


def union(value: IntLike, *, level: ScalarLike | None = None) -> Int:
    """The bitwise OR of `value` over the block."""
    return int_of("union", level_of(level), operand(value))


def run_starts(key: object, *, level: ScalarLike | None = None) -> Bool:
    """Whether the PE is the first of its block, or the record `key` differs from that of the PE before it."""
    return bool_of("run_starts", level_of(level), fields(key))


def heard(operation: str, record: Maybe[R] | R, level: ScalarLike | None, *more: object) -> Maybe[R]:
    own = maybe(record)
    return build(own, apply(operation, level_of(level), fields(own), *more))


def broadcast(record: Maybe[R] | R, *, level: ScalarLike | None = None) -> Maybe[R]:
    """The present record of the block. There must be at most one; `first` takes any number."""
    return heard("broadcast", record, level)


def first(record: Maybe[R] | R, *, level: ScalarLike | None = None) -> Maybe[R]:
    """The first present record of the block."""
    return heard("first", record, level)


def last(record: Maybe[R] | R, *, level: ScalarLike | None = None) -> Maybe[R]:
    """The last present record of the block."""
    return heard("last", record, level)


def previous(record: Maybe[R] | R, *, level: ScalarLike | None = None) -> Maybe[R]:
    """The nearest present record before the PE's own, in its block."""
    return heard("previous", record, level)


def next(record: Maybe[R] | R, *, level: ScalarLike | None = None) -> Maybe[R]:
    """The nearest present record after the PE's own, in its block."""
    return heard("next", record, level)


def latest(record: Maybe[R] | R, *, level: ScalarLike | None = None) -> Maybe[R]:
    """The PE's own record if it is present, else the `previous`: a broadcast within intervals."""
    return heard("latest", record, level)


def copy_across(part: ScalarLike, record: R, *, level: ScalarLike | None = None) -> R:
    """Within each block, every smaller block of level `part` gets a copy of the first."""
    return build(record, apply("copy_across", level_of(part), level_of(level), fields(record)))


def stream(
    count: ScalarLike,
    send: Callable[[Scalar], Maybe[R]],
    receive: Callable[[Scalar, Maybe[R]], object],
    *,
    level: ScalarLike | None = None,
) -> None:
    """Broadcasts `count` records in each block, one behind another, in O(count + log n). It needs a network with trees.

    `send` gives record k, in at most one PE of the block; `receive` is given k and that record, in all of them.
    """
    likes: list[object] = []

    def sent(record: Maybe[R], _: object) -> list[Operand]:
        likes.append(frozen(maybe(record)))
        return fitted(likes[-1], likes[0], "the results of `send`")

    sender = callback(send, "send", (0,), sent)
    times = scalar(count, "the number of records", 0)
    apply("stream", level_of(level), times, sender, lambda values: for_effect(receive, "receive", 0, likes[0])(values))
