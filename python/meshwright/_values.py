"""Integers and truths in every PE."""

from __future__ import annotations

import operator
from typing import TYPE_CHECKING, Any, ClassVar, SupportsIndex, TypeAlias, overload

import numpy as np

from . import _native
from ._ranges import MOST_BITS, Range, checked_range, whole
from ._trace import apply, current, mistake
from ._unknown import Unknown

if TYPE_CHECKING:
    from ._scalars import ScalarLike

IntLike: TypeAlias = "Int | SupportsIndex"
BoolLike: TypeAlias = "Bool | bool"
# What the compiler takes for a field.
Operand: TypeAlias = "_native.Value | int"


def operand(value: object) -> Operand:
    if isinstance(value, Int):
        return value._use()
    if isinstance(value, (bool, np.bool_)):
        return bool(value)
    if isinstance(value, (int, np.integer)):
        return operator.index(value)
    helps = {
        "float": "the mesh has only integers: scale it to one",
        "Var": "read it with `.get()`",
        "Maybe": "take its `.value`, or `.unwrap_or(other)`",
        "Scan": "take its `.before`, `.after` or `.total`",
        "Moved": "take its `.record`",
        "ndarray": "declare an input for it in `@mw.kernel`, and give it to `run`",
    }
    kind = "float" if isinstance(value, np.floating) else type(value).__name__
    raise mistake(f"an integer is wanted here, not {kind}", helps.get(kind, "give a mesh value or a Python integer"))


def is_truth(value: object) -> bool:
    return isinstance(value, (Bool, bool, np.bool_))


def truth(condition: object) -> Operand:
    if isinstance(condition, (Int, int, np.integer)) and not is_truth(condition):
        raise mistake("a condition is wanted here, not an integer", "compare it, as in `x != 0`")
    return operand(condition)


def wrap(value: _native.Value) -> Any:
    made = object.__new__(Int._kinds[value.kind])
    made._hold(value)
    return made


def int_of(operation: str, *arguments: object) -> Int:
    result: Int = wrap(apply(operation, *arguments)[0])
    return result


def bool_of(operation: str, *arguments: object) -> Bool:
    result: Bool = wrap(apply(operation, *arguments)[0])
    return result


def _floor_divided(dividend: object, divisor: object) -> tuple[Int, Int]:
    known = divisor.range if isinstance(divisor, Int) else Int(divisor).range  # type: ignore[arg-type]
    if known.least < 0 or known.greatest == 0:
        raise mistake(f"a divisor must be above 0, and this one is from {known}", "divide by `abs(d)` or `d.max(1)`")
    quotient, rest = apply("div_rem", operand(dividend), operand(divisor))
    return wrap(quotient), wrap(rest)


class Int(Unknown):
    """An exact integer in every PE. It knows its `range`, and never overflows.

    It has Python's operators for integers, but for `/`. A shift or a power is by a Python integer. A divisor must be above
    0: where it is 0, the result means nothing. `Int(5)` is a constant, and `Int(condition)` is 0 or 1.
    """

    __slots__ = ("_made_in", "_used_at", "_value")
    _kinds: ClassVar[dict[str, type[Int]]] = {}

    def __init_subclass__(cls) -> None:
        Int._kinds.setdefault(cls.__name__, cls)

    def __init__(self, value: IntLike) -> None:
        self._hold(apply("int", operand(value))[0])

    def _hold(self, value: _native.Value) -> None:
        self._value, self._made_in, self._used_at = value, current().scopes[-1], -1

    def _use(self) -> _native.Value:
        trace = current()
        trace.check_sees(self._made_in, "a value")
        self._used_at = trace.operations
        return self._value

    @property
    def range(self) -> Range:
        """The values that it can take."""
        return Range(self._value.least, self._value.greatest)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} from {self.range}>"

    def __copy__(self) -> Int:
        return self

    def __deepcopy__(self, _: object) -> Int:
        return self

    def __add__(self, other: IntLike) -> Int:
        return _int("add", self, other)

    def __radd__(self, other: IntLike) -> Int:
        return _int("add", other, self)

    def __sub__(self, other: IntLike) -> Int:
        return _int("sub", self, other)

    def __rsub__(self, other: IntLike) -> Int:
        return _int("sub", other, self)

    def __mul__(self, other: IntLike) -> Int:
        return _int("mul", self, other)

    def __rmul__(self, other: IntLike) -> Int:
        return _int("mul", other, self)

    def __and__(self, other: IntLike) -> Int:
        return _int("and", self, other)

    def __rand__(self, other: IntLike) -> Int:
        return _int("and", other, self)

    def __or__(self, other: IntLike) -> Int:
        return _int("or", self, other)

    def __ror__(self, other: IntLike) -> Int:
        return _int("or", other, self)

    def __xor__(self, other: IntLike) -> Int:
        return _int("xor", self, other)

    def __rxor__(self, other: IntLike) -> Int:
        return _int("xor", other, self)

    def __lshift__(self, count: SupportsIndex) -> Int:
        return _int("shl", self, whole(count, "a shift", 0, MOST_BITS))

    def __rshift__(self, count: SupportsIndex) -> Int:
        return _int("shr", self, whole(count, "a shift", 0, MOST_BITS))

    def __rlshift__(self, other: IntLike) -> Int:
        return Int(other) << self

    def __rrshift__(self, other: IntLike) -> Int:
        return Int(other) >> self

    def __neg__(self) -> Int:
        return _int("sub", 0, self)

    def __pos__(self) -> Int:
        return self

    def __invert__(self) -> Int:
        return -1 - self

    def __abs__(self) -> Int:
        return _int("abs", self)

    def __pow__(self, exponent: SupportsIndex) -> Int:
        times = whole(exponent, "an exponent", 0, MOST_BITS)
        if times < 2:
            return Int(self if times else 1)
        root = self ** (times // 2)
        return root * root * self if times % 2 else root * root

    def __divmod__(self, divisor: IntLike) -> tuple[Int, Int]:
        return _floor_divided(self, divisor)

    def __rdivmod__(self, dividend: IntLike) -> tuple[Int, Int]:
        return _floor_divided(dividend, self)

    def __floordiv__(self, divisor: IntLike) -> Int:
        return _floor_divided(self, divisor)[0]

    def __rfloordiv__(self, dividend: IntLike) -> Int:
        return _floor_divided(dividend, self)[0]

    def __mod__(self, divisor: IntLike) -> Int:
        return _floor_divided(self, divisor)[1]

    def __rmod__(self, dividend: IntLike) -> Int:
        return _floor_divided(dividend, self)[1]

    def __lt__(self, other: IntLike) -> Bool:
        return _bool("lt", self, other)

    def __gt__(self, other: IntLike) -> Bool:
        return _bool("lt", other, self)

    def __le__(self, other: IntLike) -> Bool:
        return ~(self > other)

    def __ge__(self, other: IntLike) -> Bool:
        return ~(self < other)

    def __ne__(self, other: IntLike) -> Bool:  # type: ignore[override]
        return _bool("ne", self, other)

    def __eq__(self, other: IntLike) -> Bool:  # type: ignore[override]
        return ~(self != other)

    def min(self, other: IntLike) -> Int:
        """The lesser of the two."""
        return _int("min", self, other)

    def max(self, other: IntLike) -> Int:
        """The greater of the two."""
        return _int("max", self, other)

    def signum(self) -> Int:
        """-1, 0 or 1."""
        return _int("signum", self)

    def sqrt(self) -> Int:
        """The square root of its magnitude, rounded down."""
        return _int("sqrt", self)

    def bits(self, first: SupportsIndex, count: SupportsIndex) -> Int:
        """The `count` bits from bit `first` up, as a number that is not negative."""
        return _int("bits", self, whole(first, "the first bit", 0, MOST_BITS), whole(count, "a count", 0, MOST_BITS))

    def bit(self, position: ScalarLike) -> Bool:
        """Whether bit `position` is set."""
        if isinstance(position, Int._kinds["Scalar"]) or whole(position, "a bit's position", 0, MOST_BITS) < 31:
            return _bool("bit", self, position)
        return self.bits(position, 1) != 0

    def overlaps(self, mask: IntLike) -> Bool:
        """Whether it shares a set bit with `mask`."""
        return _bool("overlaps", self, mask)

    def within(self, range: Range, *, where: BoolLike = True) -> Int:
        """The same number, where the kernel knows better than the compiler that it lies in `range`.

        This settles a `Var` that counts or sums. Only the bits that `range` needs are kept, so a number that they cannot hold
        wraps round. With `check_ranges=True` that stops the run instead, in the PEs `where` it matters.
        """
        ends = checked_range(range, "what `within` is given")
        return int_of("within", operand(self), truth(where), ends.least, ends.greatest)


class Bool(Int):
    """A truth in every PE, with `~`, `&`, `|` and `^`. In arithmetic it is 0 or 1. `Bool(x)` is `x != 0`."""

    __slots__ = ()

    def __init__(self, value: IntLike) -> None:
        self._hold(apply("bool", operand(value))[0])

    def __repr__(self) -> str:
        return "<Bool>"

    def __invert__(self) -> Bool:
        return _bool("bool.not", self)

    @overload
    def __and__(self, other: BoolLike) -> Bool: ...
    @overload
    def __and__(self, other: IntLike) -> Int: ...
    def __and__(self, other: IntLike) -> Int:
        return _logical("and", self, other)

    @overload
    def __or__(self, other: BoolLike) -> Bool: ...
    @overload
    def __or__(self, other: IntLike) -> Int: ...
    def __or__(self, other: IntLike) -> Int:
        return _logical("or", self, other)

    @overload
    def __xor__(self, other: BoolLike) -> Bool: ...
    @overload
    def __xor__(self, other: IntLike) -> Int: ...
    def __xor__(self, other: IntLike) -> Int:
        return _logical("xor", self, other)

    if not TYPE_CHECKING:

        def __rand__(self, other):
            return _logical("and", other, self)

        def __ror__(self, other):
            return _logical("or", other, self)

        def __rxor__(self, other):
            return _logical("xor", other, self)


Int._kinds["Int"] = Int


def _int(operation: str, *operands: object) -> Int:
    return int_of(operation, *map(operand, operands))


def _bool(operation: str, *operands: object) -> Bool:
    return bool_of(operation, *map(operand, operands))


def _logical(operation: str, one: object, other: object) -> Int:
    return _int(f"bool.{operation}" if is_truth(one) and is_truth(other) else operation, one, other)
