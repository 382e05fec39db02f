"""Merging in O(log log n), on a `pram` with concurrent reads and no fold (Valiant 1975). All of it is stable."""

from __future__ import annotations

from collections.abc import Callable

from ._mesh import Kept, dimensions
from ._ranges import whole
from ._records import Maybe, R, build, callback, fields, for_effect, maybe, ordering
from ._scalars import Scalar, ScalarLike, level_of
from ._trace import apply
from ._values import Bool, BoolLike, Int, IntLike, Operand, bool_of, int_of, operand, truth

__all__ = ["Runs", "can_read_together", "each_level", "each_level_unrolled", "sort", "sort_by"]


def can_read_together() -> bool:
    """Whether the machine has what this module needs."""
    return bool(apply("can_read_together"))


class Runs(Kept):
    """Two sorted runs that lie one after the other, as a PE of either sees them. `halves` and `between` make one."""

    @staticmethod
    def halves(level: ScalarLike | None = None) -> Runs:
        """The two halves of each block of `level`, which is at least 1."""
        return Runs(apply("valiant.halves", level_of(level, least=1)))

    @staticmethod
    def between(start: IntLike, middle: IntLike, end: IntLike) -> Runs:
        """The PEs with indices from `start` up to `middle`, and from there up to `end`."""
        return Runs(apply("valiant.between", operand(start), operand(middle), operand(end)))

    def is_second(self) -> Bool:
        """Whether the PE is in the second run."""
        return bool_of("valiant.is_second", self._use())

    def place(self) -> Int:
        """The PE's place in its own run, from 0."""
        return int_of("valiant.place", self._use())

    def read_other(self, record: R, place: IntLike) -> R:
        """The `record` of the PE at `place` in the other run. Outside the run it means nothing."""
        return build(record, apply("valiant.read_other", self._use(), fields(record), operand(place)))

    def ranks(self, key: IntLike) -> Int:
        """How many records of the other run go before the PE's own, where both are in order of `key`."""
        return int_of("valiant.ranks", self._use(), operand(key))

    def ranks_by(self, key: R, less: Callable[[R, R], BoolLike]) -> Int:
        """`ranks`, where both are in order by `less`."""
        return int_of("valiant.ranks_by", self._use(), fields(key), ordering(less, key))

    def try_ranks_by(self, key: R, less: Callable[[R, R], Maybe[Bool]]) -> Int:
        """`ranks_by`, where `less` may find that the keys have no order. From then on it must give no answer in any PE."""

        def answer(returned: Maybe[Bool], _: object) -> list[Operand]:
            return [truth(maybe(returned).present), truth(maybe(returned).value)]

        return int_of("valiant.try_ranks_by", self._use(), fields(key), callback(less, "less", (key, key), answer))

    def merge(self, rank: IntLike, record: R) -> R:
        """Moves each record to its place among those of both runs, given its `rank` in the other."""
        return build(record, apply("valiant.merge", self._use(), operand(rank), fields(record)))


def each_level(first: int, last: ScalarLike, body: Callable[[Scalar], object]) -> None:
    """Runs `body` for each level from `first` to `last`, in loops within which a merge takes the same rounds."""
    start = whole(first, "the first level", 0, dimensions() + 1)
    apply("valiant.each_level", start, level_of(last), for_effect(body, "body", 0))


def each_level_unrolled(last: ScalarLike, body: Callable[[Scalar], object]) -> None:
    """`each_level` from level 1, with a copy of `body` for each: quicker, where keys are short enough to afford that."""
    apply("valiant.each_level_unrolled", level_of(last), for_effect(body, "body", 0))


def sort(key: Int, record: R, *, level: ScalarLike | None = None) -> tuple[Int, R]:
    """Sorts each block's records by `key`, in O(log n log log n), and gives both."""
    return build((key, record), apply("valiant.sort", level_of(level), operand(key), fields(record)))


def sort_by(record: R, less: Callable[[R, R], BoolLike], *, level: ScalarLike | None = None) -> R:
    """Sorts each block's records by `less`, which must be an order."""
    return build(record, apply("valiant.sort_by", level_of(level), fields(record), ordering(less, record)))
