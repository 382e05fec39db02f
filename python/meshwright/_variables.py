"""Variables, and functions whose result leaves a branch or a subroutine."""

from __future__ import annotations

import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, NoReturn, ParamSpec, overload

from . import _native
from ._records import R, build, callback, fields, fitted, frozen, signature
from ._scalars import uniform
from ._trace import apply, current, mistake
from ._values import Bool, BoolLike, Int, Operand, truth

P = ParamSpec("P")


class Var(Generic[R]):
    """A record in every PE that can change: how a value gets into the next turn of a loop, or out of a branch.

    Its ranges grow to hold all that is put in it. A count or a sum would grow for ever: bound it with `Int.within`.
    """

    __slots__ = ("_handle", "_like", "_made_in")

    @overload
    def __init__(self: Var[Bool], initial: bool) -> None: ...
    @overload
    def __init__(self: Var[Int], initial: int) -> None: ...
    @overload
    def __init__(self, initial: R) -> None: ...
    def __init__(self, initial: Any) -> None:
        self._handle: _native.Handle = apply("var", fields(initial))
        self._like: R = frozen(initial)
        self._made_in = current().scopes[-1]

    def _use(self) -> _native.Handle:
        current().check_sees(self._made_in, "a variable")
        return self._handle

    def _fit(self, record: object) -> list[Operand]:
        return fitted(record, self._like, "a variable and what is put in it")

    def __repr__(self) -> str:
        return f"<Var like {self._like!r}>"

    def __bool__(self) -> NoReturn:
        raise mistake(
            "Python asks whether a `Var` is true", "give `.get()` to `mw.when`, `mw.select` or `mw.while_any`"
        )

    def get(self) -> R:
        """What it holds now. Later changes leave the returned record as it is."""
        return build(self._like, apply("var.get", self._use()))

    def set(self, record: R | int) -> None:
        """Puts `record` in it, in the PEs that the `when`s around this call leave active."""
        apply("var.set", self._use(), self._fit(record))

    def update(self, change: Callable[[R], R]) -> None:
        """Puts in it what `change` makes of what it holds."""
        self.set(change(self.get()))


@dataclass
class Returned:
    """The shape of what a function returns, once it has."""

    like: Any = None
    is_known: bool = False

    def note(self, record: object, _: object) -> list[Operand]:
        given = fields(record)
        self.like, self.is_known = frozen(record), True
        return given

    def note_or_fit(self, record: object, _: object) -> list[Operand]:
        return fitted(record, self.like, "the results of `yes` and `no`") if self.is_known else self.note(record, _)


def _either(operation: str, question: tuple[object, ...], yes: Callable[[], R], no: Callable[[], R]) -> R:
    returned = Returned()
    values = apply(
        operation, *question, callback(yes, "yes", (), returned.note), callback(no, "no", (), returned.note_or_fit)
    )
    chosen: R = build(returned.like, values)
    return chosen


def choose(test: BoolLike, yes: Callable[[], R], no: Callable[[], R]) -> R:
    """Runs `yes` if `test`, a comparison of scalars, holds, else `no`, and gives its result."""
    return _either("choose", uniform(test), yes, no)


def choose_by_any(condition: BoolLike, yes: Callable[[], R], no: Callable[[], R]) -> R:
    """Runs `yes`, in all PEs, if `condition` holds in any, else `no`, and gives its result."""
    return _either("choose_by_any", (truth(condition),), yes, no)


@dataclass
class _Subroutine:
    number: int
    returned: Returned
    is_running: bool = False


def subroutine(function: Callable[P, R]) -> Callable[P, R]:
    """Marks a function whose calls share one copy of its code, made wide enough for all their arguments.

    Its arguments are records, and it may use no other mesh value. It may not call itself.
    """

    @functools.wraps(function)
    def call(*positional: P.args, **named: P.kwargs) -> R:
        arguments, known = (positional, named), current().subroutines
        given = fields(arguments)
        own = known.setdefault((function, signature(arguments)), _Subroutine(len(known), Returned()))
        name = getattr(function, "__name__", "subroutine")
        if own.is_running:
            raise mistake(f"the subroutine `{name}` calls itself", "the mesh has no stack: write a loop")
        body = callback(
            lambda args, kwargs: function(*args, **kwargs), name, arguments, own.returned.note, is_closed_off=True
        )
        own.is_running = True
        values = apply("subroutine", own.number, body, given)
        own.is_running = False
        result: R = build(own.returned.like, values)
        return result

    return call
