"""Loops, written with `for`, and branches and phases, written with `with`. The whole mesh follows them together."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from types import FrameType
from typing import Any, Generic, NoReturn, TypeVar

from . import _native
from ._assignments import Assignments
from ._ranges import whole
from ._scalars import Scalar, ScalarLike, scalar, uniform
from ._trace import Scope, apply, current, mistake, origin, users_frame
from ._values import BoolLike, truth, wrap
from .errors import KernelError

T = TypeVar("T")


class _Body:
    """Keeps the compiler's blocks properly nested, whatever Python does."""

    _usage: str

    def __init__(self, name: str) -> None:
        self._name, self._origin, self._trace = name, origin(), current()
        self._trace.waiting.append(self)

    def __repr__(self) -> str:
        return f"<{self._name} at {self._origin}>"

    def _misused(self, how: str, where: str | None = None) -> KernelError:
        return mistake(f"`{self._name}` {how}", f"write `{self._usage.format(self._name)}`", where)

    def __bool__(self) -> NoReturn:
        raise self._misused("is no condition for Python")

    def unfinished(self) -> KernelError:
        if self in self._trace.waiting:
            return self._misused("has no body", self._origin)
        message = f"`{self._name}` is left before its end, by `break`, `return` or an exception that was caught"
        return mistake(message, "its body is traced once and whole; `mw.while_any` ends on a condition", self._origin)

    def _claim(self) -> None:
        if self not in current().waiting:
            raise self._misused("has one body, in the function that calls it")
        self._trace.waiting.remove(self)

    def _begin(self, handle: _native.Handle, scope: Scope | None) -> None:
        self._handle, self._scope = handle, scope
        self._trace.begun.append(self)
        if scope:
            self._trace.enter(scope)

    def _end(self) -> None:
        trace = current()
        if trace is not self._trace or trace.begun[-1] is not self or self._scope not in (None, trace.scopes[-1]):
            message = f"`{self._name}` ends while a loop or block that began later is open"
            raise mistake(message, "nest them, each in a statement of its own, with no `zip`", self._origin)
        apply("close", self._handle)
        trace.begun.pop()
        if self._scope:
            trace.scopes.pop()


class Block(_Body):
    """What `when`, `if_any`, `if_uniform` and `phase` give, for `with`."""

    _usage = "with mw.{}(...):"

    def __init__(self, name: str, arguments: Callable[[], tuple[object, ...]]) -> None:
        arguments()
        super().__init__(name)
        self._arguments = arguments

    def __enter__(self) -> None:
        self._claim()
        help = "`=` changes nothing on the mesh: set a `mw.Var` there, or use `mw.select`"
        scope = None if self._name == "phase" else Scope(f"`{self._name}`", self._origin, help)
        self._begin(apply(self._name, *self._arguments()), scope)
        self._assignments = scope and Assignments(users_frame(), scope, is_loop=False)

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if error is None:
            if self._assignments:
                self._assignments.check()
            self._end()
        else:
            self._trace.give_up_after(error)

    def __iter__(self) -> NoReturn:
        raise self._misused("is no loop")


class Loop(_Body, Generic[T]):
    """What `count_up`, `count_down`, `repeat` and `while_any` give, for `for`. The body is traced once, and stays a loop."""

    _usage = "for ... in mw.{}(...):"

    def __init__(self, name: str, begin: Callable[[], Any], first: Callable[[Any], T]) -> None:
        super().__init__(name)
        self._open, self._first = begin, first

    def __enter__(self) -> NoReturn:
        raise self._misused("is a loop")

    def __exit__(self, *_: object) -> None:
        """Only here so that `__enter__` is reached."""

    def __iter__(self) -> Iterator[T]:
        self._claim()
        return self._turn(users_frame())

    def _turn(self, frame: FrameType) -> Iterator[T]:
        opened = self._open()
        if opened is None:
            return
        scope = Scope("loop", self._origin)
        assignments = Assignments(frame, scope, is_loop=True)
        self._begin(opened[0], scope)
        counter = self._first(opened)
        try:
            yield counter
        except GeneratorExit:
            self._trace.give_up(self.unfinished())
            raise
        assignments.check()
        self._end()


def _count(name: str, start: ScalarLike, stop: ScalarLike, upwards: bool) -> Loop[Scalar]:
    def ends() -> tuple[object, object]:
        return scalar(start, "the start of a loop"), scalar(stop, "the end of a loop")

    ends()
    return Loop(name, lambda: apply("count", *ends(), upwards), lambda opened: wrap(opened[1][0]))


def count_up(start: ScalarLike, stop: ScalarLike) -> Loop[Scalar]:
    """`for k in count_up(start, stop):` runs for each number from `start` up to, but without, `stop`.

    A loop over Python's `range` is unrolled; this one is not. A value gets to the next turn, or out, only in a `Var`.
    """
    return _count("count_up", start, stop, upwards=True)


def count_down(start: ScalarLike, stop: ScalarLike) -> Loop[Scalar]:
    """As `count_up`, in the opposite order: from `stop - 1` down to `start`."""
    return _count("count_down", start, stop, upwards=False)


def repeat(times: ScalarLike) -> Loop[Scalar]:
    """`for _ in repeat(times):` runs so many times."""
    return _count("repeat", 0, times, upwards=True)


def while_any(condition: Callable[[], BoolLike]) -> Loop[None]:
    """`for _ in while_any(lambda: ...):` runs, in all PEs, for as long as the condition holds in any."""
    if not callable(condition):
        raise mistake(
            "`while_any` takes a function, to compute its condition anew in each turn", "write `lambda: condition`"
        )

    def stay(opened: tuple[_native.Handle]) -> None:
        apply("stay_while_any", opened[0], truth(condition()))

    return Loop("while_any", lambda: (apply("endless"),), stay)


def when(condition: BoolLike) -> Block:
    """`with when(condition):` lets only the PEs where it holds change the variables that were made outside.

    Every PE still computes, and takes part in data movements.
    """
    return Block("when", lambda: (truth(condition),))


def if_any(condition: BoolLike) -> Block:
    """`with if_any(condition):` runs, in all PEs, if the condition holds in any."""
    return Block("if_any", lambda: (truth(condition),))


def if_uniform(test: BoolLike) -> Block:
    """`with if_uniform(k < 3):` runs if a comparison of scalars holds."""
    return Block("if_uniform", lambda: uniform(test))


def phase(name: str) -> Block:
    """`with phase(name):` tags its code with a name, which profiles and replays show."""
    if not isinstance(name, str):
        raise mistake(f"a phase's name must be a string, not {type(name).__name__}", 'write `with mw.phase("name"):`')
    return Block("phase", lambda: (name,))


def trap_if_any(condition: BoolLike, code: int) -> None:
    """Stops the run with `code`, as a `RunError`, if `condition` holds in any PE."""
    apply("trap_if_any", truth(condition), whole(code, "a trap's code", 0, 0xFFFF))
