"""Sorts, merges and searches. Each works in all blocks of `level` at once; with none, in the whole mesh."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeVar

from ._mesh import Kept, number_of
from ._records import Maybe, R, build, fields, fitted, maybe, ordering
from ._scalars import ScalarLike, level_of
from ._trace import apply, mistake
from ._values import BoolLike, Int, int_of, truth

K = TypeVar("K")
Order = Literal["row-major", "shuffled", "snake", "proximity"]


def sort(record: R, *, level: ScalarLike | None = None) -> R:
    """Sorts each block's records by their first fields, then their second, and so on. False is before true."""
    return build(record, apply("sort", level_of(level), fields(record)))


def sort_by(record: R, less: Callable[[R, R], BoolLike], *, level: ScalarLike | None = None) -> R:
    """Sorts each block's records by `less`. Equal records end in no particular order."""
    return build(record, apply("sort_by", level_of(level), fields(record), ordering(less, record)))


def sort_by_key(key: K, record: R, *, level: ScalarLike | None = None) -> tuple[K, R]:
    """As `sort` of the pair, but records with equal keys end in no particular order. That is quicker."""
    return build((key, record), apply("sort_by_key", level_of(level), fields(key), fields(record)))


def number_in(order: Order) -> Int:
    """The PE's number in `order`. "shuffled" is its `index`, and "proximity" goes along Hilbert's curve."""
    return int_of("order.number", number_of(order, Order, "order"))


def sort_into(order: Order, record: R) -> R:
    """Sorts the records of the whole mesh as `sort` does, but puts the k-th in the PE numbered k in `order`."""
    return build(record, apply("sort_into", number_of(order, Order, "order"), fields(record)))


class Moved(Kept, Generic[R]):
    """The `record` that a PE holds after a merge or a partition, and the way back."""

    def __init__(self, like: R, result: Any) -> None:
        super().__init__(result[1])
        self.record: R = build(like, result[0])

    def undo(self, reply: K) -> K:
        """Sends `reply` to the PE that this PE's record came from."""
        return build(reply, apply("undo", self._use(), fields(reply)))


def merge(record: R, *, level: ScalarLike | None = None) -> Moved[R]:
    """Merges the two halves of each block, which are each in the order of `sort`."""
    return Moved(record, apply("merge", level_of(level), fields(record)))


def merge_by(record: R, less: Callable[[R, R], BoolLike], *, level: ScalarLike | None = None) -> Moved[R]:
    """Merges the two halves of each block, which are each in order by `less`."""
    return Moved(record, apply("merge_by", level_of(level), fields(record), ordering(less, record)))


def merge_by_key(key: K, record: R, *, level: ScalarLike | None = None) -> Moved[tuple[K, R]]:
    """Merges the two halves of each block, which are each in the order of `sort_by_key`."""
    return Moved((key, record), apply("merge_by_key", level_of(level), fields(key), fields(record)))


def merge_interleaved_by(
    record: R, is_second: BoolLike, less: Callable[[R, R], BoolLike], *, level: ScalarLike | None = None
) -> R:
    """Merges the records where `is_second` holds with the others. They lie interleaved, and each lot is in order by `less`."""
    return build(
        record, apply("merge_interleaved_by", level_of(level), fields(record), truth(is_second), ordering(less, record))
    )


def partition(record: R, is_second: BoolLike, *, level: ScalarLike | None = None) -> Moved[R]:
    """Moves the records where `is_second` holds to the back of their block, end for end, and the others to the front."""
    return Moved(record, apply("partition", level_of(level), fields(record), truth(is_second)))


@dataclass(frozen=True, eq=False)
class Neighbours(Generic[R]):
    """The items on either side of a query: `below` is the last whose key is at most the query's, and `above` the next."""

    below: Maybe[R]
    above: Maybe[R]


def _group(operation: str, items: Any, query: Any, less: Any, level: ScalarLike | None) -> Any:
    held = maybe(items)
    if not isinstance(held.value, (tuple, list)) or len(held.value) != 2:
        raise mistake(f"the items of `{operation}` must be pairs", "give `mw.Maybe(present, (key, record))`")
    key, record = held.value
    asked = fitted(query, key, "the keys and the query")
    found = apply(
        operation, level_of(level), truth(held.present), fields(key), fields(record), asked, ordering(less, key)
    )
    return build(Neighbours(held, held), found)


def group(
    items: Maybe[tuple[K, R]] | tuple[K, R],
    query: K,
    less: Callable[[K, K], BoolLike],
    *,
    level: ScalarLike | None = None,
) -> Neighbours[tuple[K, R]]:
    """Finds each query's neighbours among the (key, record) `items`, which are at the block's front, in order by `less`."""
    found: Neighbours[tuple[K, R]] = _group("group", items, query, less, level)
    return found


def group_sorted(
    items: Maybe[tuple[K, R]] | tuple[K, R],
    query: K,
    less: Callable[[K, K], BoolLike],
    *,
    level: ScalarLike | None = None,
) -> Neighbours[tuple[K, R]]:
    """`group`, for queries that are in falling order already. It takes a merge and no sort."""
    found: Neighbours[tuple[K, R]] = _group("group_sorted", items, query, less, level)
    return found
