"""A folded mesh as it really is: each PE holds `fold` consecutive virtual PEs, one in each bank.

What is the same in all of a PE's banks is computed once. With no fold there is one bank, and all this still works.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Literal

from ._mesh import number_of
from ._records import R, build, callback, fields, fitted, for_effect
from ._scalars import Scalar, ScalarLike, scalar
from ._sorting import K
from ._trace import apply, mistake
from ._values import Int, Operand, int_of
from ._variables import Returned, Var

__all__ = ["along", "in_turn", "levels", "number", "pick", "put", "unfolded"]

Way = Literal["up", "down"]


def levels() -> int:
    """How many of the lowest bits of an index tell the banks of a PE apart."""
    return int(apply("banks.levels"))


def number() -> Int:
    """Which of its PE's banks a virtual PE is in."""
    return int_of("banks.number")


def _bank(bank: ScalarLike) -> Operand:
    return scalar(bank, "a bank on this machine", 0, (1 << levels()) - 1)


def pick(record: R, bank: ScalarLike) -> R:
    """The record that the PE has in `bank`."""
    return build(record, apply("banks.pick", fields(record), _bank(bank)))


def put(variable: Var[R], bank: ScalarLike, record: R) -> None:
    """Changes `variable` in that one `bank` of each PE, to the `record` that the PE has there."""
    if not isinstance(variable, Var):
        raise mistake(f"`put` changes a variable, not {type(variable).__name__}", "make one with `mw.Var`")
    apply("banks.put", variable._use(), _bank(bank), variable._fit(record))


def in_turn(body: Callable[[Scalar], object]) -> None:
    """Runs `body` for each bank's number, so that what it picks can meet all the banks."""
    apply("banks.in_turn", for_effect(body, "body", 0))


def unfolded(body: Callable[[], R]) -> R:
    """Runs `body` as if there were no fold: each bank is a mesh of its own, with its own indices, links and buses."""
    returned = Returned()
    values = apply("banks.unfolded", callback(body, "body", (), returned.note))
    result: R = build(returned.like, values)
    return result


def along(way: Way, initial: K, step: Callable[[K], tuple[K, R]]) -> tuple[K, R]:
    """Takes a state through each PE's banks. Returns the last state, and each bank's result.

    `step` gives the next state and that bank's result. It may not loop, branch or look at another bank.
    """
    returned = Returned()

    def stepped(pair: Any, given: tuple[Any, ...]) -> list[Operand]:
        if not isinstance(pair, tuple) or len(pair) != 2:
            raise mistake("`step` must return a pair", "return the next state, and the bank's result or None")
        return fitted(pair[0], given[0], "the state and the next") + returned.note(pair[1], given)

    values = apply(
        "banks.along", number_of(way, Way, "way"), fields(initial), callback(step, "step", (initial,), stepped)
    )
    both: tuple[K, R] = build((initial, returned.like), values)
    return both
