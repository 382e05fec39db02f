"""The values that an integer can take."""

from __future__ import annotations

import operator
from dataclasses import dataclass
from typing import SupportsIndex

from ._trace import mistake
from .errors import KernelError

# The compiler's limit on any value.
MOST_BITS = 1 << 15


def whole(number: object, what: str, least: int | None = None, greatest: int | None = None) -> int:
    """`number`, which must be an integer that is known while tracing."""
    try:
        known = operator.index(number)  # type: ignore[arg-type]
    except (TypeError, KernelError):
        help = "give one that is known when the kernel is compiled"
        raise mistake(f"{what} must be a Python integer, not {type(number).__name__}", help) from None
    if least is not None and greatest is not None and not least <= known <= greatest:
        raise mistake(f"{what} cannot be {brief(known)}", f"keep it from {least} to {greatest}")
    return known


def brief(number: int) -> str:
    """A number, or the power of two that it is or is near, if that is easier to read."""
    size, sign = abs(number), "-" if number < 0 else ""
    if size >= 1 << 16:
        for step, tail in ((0, ""), (1, " - 1" if number > 0 else " + 1")):
            if (size + step).bit_count() == 1:
                return f"{sign}2**{(size + step).bit_length() - 1}{tail}"
    return str(number) if size < 10**40 else f"about {sign}2**{size.bit_length()}"


@dataclass(frozen=True, repr=False)
class Range:
    """All the integers from `least` to `greatest`, both included. `signed`, `unsigned` and `between` make one."""

    least: int
    greatest: int

    def __post_init__(self) -> None:
        for end in ("least", "greatest"):
            object.__setattr__(self, end, whole(getattr(self, end), "the end of a range"))
        if self.least > self.greatest:
            raise mistake(f"there is no integer from {self}", "give the lesser end first")

    @property
    def bits(self) -> int:
        """The bits that its values need, with the sign if it reaches below 0."""
        magnitude = max((~end if end < 0 else end).bit_length() for end in (self.least, self.greatest))
        return magnitude + (self.least < 0)

    def summed(self, count: SupportsIndex) -> Range:
        """The range of a sum of up to `count` of its values."""
        times = whole(count, "a count")
        return Range(min(0, self.least * times), max(0, self.greatest * times))

    def __contains__(self, number: int) -> bool:
        return self.least <= number <= self.greatest

    def __str__(self) -> str:
        return f"{brief(self.least)} to {brief(self.greatest)}"

    def __repr__(self) -> str:
        for kind in (unsigned, signed):
            if 0 < self.bits <= MOST_BITS and self == kind(self.bits):
                return f"{kind.__name__}({self.bits})"
        return f"between({brief(self.least)}, {brief(self.greatest)})"


def signed(bits: SupportsIndex) -> Range:
    """What `bits` bits hold in two's complement."""
    half = 1 << whole(bits, "the number of bits", 1, MOST_BITS) - 1
    return Range(-half, half - 1)


def unsigned(bits: SupportsIndex) -> Range:
    """What `bits` bits hold without a sign."""
    return Range(0, (1 << whole(bits, "the number of bits", 0, MOST_BITS)) - 1)


def between(least: int, greatest: int) -> Range:
    """The integers from `least` to `greatest`, both included."""
    return Range(least, greatest)


def checked_range(given: object, what: str) -> Range:
    if not isinstance(given, Range):
        help = "write `mw.signed(bits)`, `mw.unsigned(bits)` or `mw.between(least, greatest)`"
        raise mistake(f"{what} must be a range, not {type(given).__name__}", help)
    return given
