"""Records: tuples, lists, dicts, named tuples and dataclasses of mesh values, nested to any depth.

The compiler sees a record as the list of its fields. Its shape stays here, and is put back from a record that is like it.
"""

from __future__ import annotations

import copy
import dataclasses
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Generic, NoReturn, TypeVar

from . import _native
from ._trace import DEEPEST, Scope, apply, mistake, origin, within
from ._values import Bool, BoolLike, Int, Operand, bool_of, is_truth, operand, truth, wrap

R = TypeVar("R")
Callback = Callable[[list[_native.Value]], list[Operand]]


def parts(record: Any) -> dict[Any, Any] | None:
    """Its parts by name or number, unless it is a single field."""
    if record is None:
        return {}
    if isinstance(record, dict):
        return record
    if isinstance(record, (tuple, list)):
        return dict(zip(getattr(record, "_fields", range(len(record))), record, strict=True))
    if dataclasses.is_dataclass(record) and not isinstance(record, type):
        return {field.name: getattr(record, field.name) for field in dataclasses.fields(record)}
    return None


def leaves(record: object, path: tuple[Any, ...] = ()) -> Iterator[tuple[tuple[Any, ...], Any]]:
    """Each field, after the names that lead to it."""
    named = parts(record)
    if named is None:
        yield path, record
    elif len(path) > DEEPEST:
        raise mistake(f"a record lies more than {DEEPEST} deep", "let no record hold itself")
    else:
        for name, part in named.items():
            yield from leaves(part, (*path, name))


def fields(record: object) -> list[Operand]:
    return [operand(field) for _, field in leaves(record)]


def _refilled(like: Any, source: Iterator[object]) -> Any:
    named = parts(like)
    if named is None:
        return next(source)
    filled = {name: _refilled(part, source) for name, part in named.items()}
    if like is None or isinstance(like, dict):
        return None if like is None else filled
    if isinstance(like, (tuple, list)):
        return getattr(like, "_make", list if isinstance(like, list) else tuple)(filled.values())
    made = copy.copy(like)
    for name, part in filled.items():
        object.__setattr__(made, name, part)
    return made


def build(like: R, values: Iterable[_native.Value]) -> R:
    """A record of the shape of `like` that holds `values`."""
    record: R = _refilled(like, map(wrap, values))
    return record


def frozen(record: R) -> R:
    """A copy that later changes to the record's lists and dicts leave alone."""
    copied: R = _refilled(record, (field for _, field in leaves(record)))
    return copied


def signature(record: object) -> object:
    named = parts(record)
    if named is None:
        return type(record) if isinstance(record, Int) else Bool if is_truth(record) else Int
    return type(record), tuple((name, signature(part)) for name, part in named.items())


def _sketch(record: object) -> str:
    named = parts(record)
    if named is None or record is None:
        return "None" if record is None else "Bool" if is_truth(record) else type(record).__name__.replace("int", "Int")
    shown = (_sketch(part) if isinstance(name, int) else f"{name}: {_sketch(part)}" for name, part in named.items())
    return f"({', '.join(shown)})"


def _pairs(one: object, other: object, what: str) -> list[tuple[Any, Any]]:
    ones, others = dict(leaves(one)), dict(leaves(other))
    if ones.keys() != others.keys():
        fields((one, other))
        raise mistake(f"{what} differ in shape: {_sketch(one)} and {_sketch(other)}", "give both the same fields")
    return [(field, others[path]) for path, field in ones.items()]


def _as_int(field: Any) -> Operand:
    return operand(Int(field) if is_truth(field) else field)


def matched(one: object, other: object, what: str) -> tuple[list[Operand], list[Operand]]:
    """The fields of two records of one shape. A truth opposite an integer becomes one."""
    pairs = [
        (operand(a), operand(b)) if is_truth(a) and is_truth(b) else (_as_int(a), _as_int(b))
        for a, b in _pairs(one, other, what)
    ]
    return [a for a, _ in pairs], [b for _, b in pairs]


def fitted(record: object, like: object, what: str) -> list[Operand]:
    """The fields of a record that takes the place of `like`."""
    pairs = _pairs(like, record, what)
    for old, new in pairs:
        if is_truth(old) and not is_truth(new):
            operand(new)
            message = f"{what} differ: an integer takes the place of a truth"
            raise mistake(message, "compare the integer, as in `x != 0`, or start from `mw.Int(truth)`")
    return [operand(new) if is_truth(old) else _as_int(new) for old, new in pairs]


def numbers(record: object) -> list[Operand]:
    return [_as_int(field) for _, field in leaves(record)]


def callback(
    function: Callable[..., Any],
    name: str,
    likes: tuple[object, ...],
    result: Callable[[Any, tuple[Any, ...]], list[Operand]],
    *,
    is_closed_off: bool = False,
) -> Callback:
    """`function`, for the compiler to call with arguments like `likes`. `result` is given what it returns, and those."""
    if not callable(function):
        raise mistake(f"`{name}` must be a function, not {type(function).__name__}", "write `lambda ...: ...`")
    where, likes = origin(), frozen(likes)

    def call(values: list[_native.Value]) -> list[Operand]:
        with within(Scope(f"function `{name}`", where, "return it, or carry it out in a `mw.Var`", is_closed_off)):
            arguments = build(likes, values)
            before = frozen(arguments)
            return result(function(*arguments), before)

    return call


def ordering(less: Callable[[R, R], BoolLike], like: R) -> Callback:
    return callback(less, "less", (like, like), lambda returned, _: [truth(returned)])


def combining(combine: Callable[[R, R], R], like: R) -> Callback:
    what = "the arguments and the result of `combine`"
    return callback(combine, "combine", (like, like), lambda returned, given: fitted(returned, given[0], what))


def for_effect(body: Callable[..., object], name: str, *likes: object) -> Callback:
    return callback(body, name, likes, lambda *_: [])


@dataclass(frozen=True, eq=False)
class Maybe(Generic[R]):
    """A record that only some PEs hold: `value`, where `present` holds. Elsewhere it means nothing.

    A function that takes a `Maybe` also takes a plain record, as present in every PE.
    """

    present: Bool
    value: R

    def __init__(self, present: BoolLike, value: R) -> None:
        truth(present)
        object.__setattr__(self, "present", present if isinstance(present, Bool) else Bool(present))
        object.__setattr__(self, "value", value)

    def __bool__(self) -> NoReturn:
        raise mistake(
            "Python asks whether a `Maybe` is true, but each PE has its own", "use `.present` or `.unwrap_or`"
        )

    def filter(self, keep: BoolLike) -> Maybe[R]:
        """The same record, only where `keep` holds too."""
        truth(keep)
        return Maybe(self.present & keep, self.value)

    def or_(self, other: Maybe[R]) -> Maybe[R]:
        """Itself where it is present, else `other`."""
        other = maybe(other)
        return Maybe(self.present | other.present, self.unwrap_or(other.value))

    def unwrap_or(self, other: R | int) -> R:
        """Its record where it is present, else `other`."""
        return select(self.present, self.value, other)


def maybe(record: object) -> Maybe[Any]:
    return record if isinstance(record, Maybe) else Maybe(True, record)


def select(condition: BoolLike, yes: R | int, no: R | int) -> R:
    """The record `yes` in the PEs where `condition` holds, and `no` in the others."""
    like: Any = yes
    chosen: R = build(like, apply("select", truth(condition), *matched(yes, no, "the two records of `select`")))
    return chosen


def equal(one: R, other: R) -> Bool:
    """Whether two records agree in every field."""
    return bool_of("equal", *matched(one, other, "the two records of `equal`"))


def less(one: R, other: R) -> Bool:
    """Whether `one` comes before `other`, by their first fields, then their second, and so on. False is before true."""
    return bool_of("less", *matched(one, other, "the two records of `less`"))


def lesser(one: R, other: R) -> R:
    """The first of the two in the order of `less`."""
    other = _refilled(one, (field for _, field in _pairs(one, other, "the two records of `lesser`")))
    return select(less(other, one), other, one)
