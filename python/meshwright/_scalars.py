"""Numbers in the sequencer, which are the same for every PE."""

from __future__ import annotations

import operator
from typing import Any, TypeAlias, overload

import numpy as np

from . import _native
from ._ranges import Range, whole
from ._trace import apply, current, mistake
from ._values import Bool, BoolLike, Int, IntLike, Operand, is_truth, operand, wrap

ScalarLike: TypeAlias = "Scalar | int"

LEAST, GREATEST = -(1 << 31), (1 << 31) - 1


def scalar(number: object, what: str, least: int = LEAST, greatest: int = GREATEST) -> Operand:
    """A number for the sequencer, which must lie between two ends."""
    if isinstance(number, Int) and not isinstance(number, Scalar):
        help = "give a Python integer or a loop's counter. To go on until every PE is done, use `mw.while_any`"
        raise mistake(f"{what} must be the same in every PE", help)
    if not isinstance(number, Scalar):
        return whole(number, what, least, greatest)
    if number.range.least < least or number.range.greatest > greatest:
        help = f"keep it from {least} to {greatest}; `.between` can say that it is"
        raise mistake(f"{what} can be from {number.range}", help)
    return number._use()


def level_of(level: ScalarLike | None, least: int = 0) -> Operand:
    dimensions = apply("dimensions")
    return scalar(dimensions if level is None else level, "a level on this mesh", least, dimensions)


def _are_scalars(*numbers: object, least: int = LEAST) -> bool:
    return all(
        number.range.least >= least
        if isinstance(number, Scalar)
        else isinstance(number, (int, np.integer)) and least <= operator.index(number) <= GREATEST
        for number in numbers
    )


def _compute(operation: str, one: object, other: object) -> Any:
    """In the sequencer if it can be, and else in the PEs."""
    in_sequencer = _are_scalars(one, other, least=0 if operation == "and" else LEAST)
    return wrap(apply(f"scalar.{operation}" if in_sequencer else operation, operand(one), operand(other))[0])


def _shift(operation: str, number: object, count: object) -> Scalar:
    shifted: Scalar = wrap(apply(operation, scalar(number, "what is shifted", 0), scalar(count, "a shift", 0, 31))[0])
    return shifted


class Scalar(Int):
    """A number in the sequencer, such as a loop's counter: an `Int` that can also steer the program.

    With another or with a Python integer, `+`, `-`, `&`, `<<`, `>>` and `min` give a `Scalar`, and a comparison gives a `Test`.
    It must fit 32 bits with its sign. `Int(s)` has no such limit.
    """

    __slots__ = ()

    def __init__(self, value: ScalarLike) -> None:
        self._hold(apply("scalar", scalar(value, "a scalar"))[0])

    @overload
    def __add__(self, other: ScalarLike) -> Scalar: ...
    @overload
    def __add__(self, other: IntLike) -> Int: ...
    def __add__(self, other: IntLike) -> Any:
        return _compute("add", self, other)

    @overload
    def __sub__(self, other: ScalarLike) -> Scalar: ...
    @overload
    def __sub__(self, other: IntLike) -> Int: ...
    def __sub__(self, other: IntLike) -> Any:
        return _compute("sub", self, other)

    @overload
    def __and__(self, other: ScalarLike) -> Scalar: ...
    @overload
    def __and__(self, other: IntLike) -> Int: ...
    def __and__(self, other: IntLike) -> Any:
        return _compute("and", self, other)

    @overload
    def min(self, other: ScalarLike) -> Scalar: ...
    @overload
    def min(self, other: IntLike) -> Int: ...
    def min(self, other: IntLike) -> Any:
        """The lesser of the two."""
        return _compute("min", self, other)

    def __radd__(self, other: IntLike) -> Any:
        return _compute("add", other, self)

    def __rsub__(self, other: IntLike) -> Any:
        return _compute("sub", other, self)

    def __rand__(self, other: IntLike) -> Any:
        return _compute("and", other, self)

    def __lshift__(self, count: IntLike) -> Scalar:
        return _shift("scalar.shl", self, count)

    def __rshift__(self, count: IntLike) -> Scalar:
        return _shift("scalar.shr", self, count)

    def __rlshift__(self, other: IntLike) -> Scalar:
        return _shift("scalar.shl", other, self)

    def __rrshift__(self, other: IntLike) -> Scalar:
        return _shift("scalar.shr", other, self)

    def __lt__(self, other: IntLike) -> Bool:
        return Test(self, other, is_order=True) if _are_scalars(other) else super().__lt__(other)

    def __gt__(self, other: IntLike) -> Bool:
        return Test(other, self, is_order=True) if _are_scalars(other) else super().__gt__(other)

    def __ne__(self, other: IntLike) -> Bool:  # type: ignore[override]
        return ~Test(self, other, is_order=False) if _are_scalars(other) else super().__ne__(other)

    def between(self, least: int, greatest: int) -> Scalar:
        """The same number, where the kernel knows it to be from `least` to `greatest`."""
        ends = (whole(end, "the end of a scalar's range", LEAST, GREATEST) for end in (least, greatest))
        narrowed: Scalar = wrap(apply("scalar.between", self._use(), *ends)[0])
        return narrowed


class Test(Bool):
    """A comparison of scalars: a `Bool` that `if_uniform` and `choose` can branch on. `~` keeps it one."""

    __slots__ = ("_is_negated", "_is_order", "_operands")
    # Its name would have pytest collect it.
    __test__ = False

    def __init__(self, one: IntLike, other: IntLike, *, is_order: bool, is_negated: bool = False) -> None:
        self._operands, self._is_order, self._is_negated = (one, other), is_order, is_negated
        self._made_in, self._used_at = current().scopes[-1], -1

    def _use(self) -> _native.Value:
        compared = apply("lt" if self._is_order else "ne", *map(operand, self._operands))
        value: _native.Value = (compared if self._is_order != self._is_negated else apply("bool.not", *compared))[0]
        return value

    @property
    def range(self) -> Range:
        """0 to 1."""
        return Range(0, 1)

    def __repr__(self) -> str:
        return "<Test>"

    def __invert__(self) -> Test:
        return Test(*self._operands, is_order=self._is_order, is_negated=not self._is_negated)


def uniform(test: BoolLike) -> tuple[object, ...]:
    """The arguments of a branch in the sequencer."""
    if isinstance(test, Test):
        return (*map(operand, test._operands), test._is_order, test._is_negated)
    if is_truth(test) and not isinstance(test, Bool):
        return (0, 0, False, not test)
    raise mistake(
        "the sequencer branches only on one comparison of scalars",
        "for a condition in the PEs, use `mw.when`, `mw.select`, `mw.if_any` or `mw.choose_by_any`",
    )
