"""The kernel that this thread is tracing, its scopes, and the one door to the compiler.

The compiler trusts that a value comes from the run, the thread and an open scope of the kernel at hand. That is checked here.
"""

from __future__ import annotations

import os
import sys
import threading
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from types import CodeType, FrameType
from typing import Any

from . import _native
from .errors import KernelError, is_ours

# Deeper than this, a kernel surely calls itself without end. It also bounds the compiler's stack.
DEEPEST = 64


def users_frame() -> FrameType:
    frame = sys._getframe(1)
    while is_ours(frame) and frame.f_back:
        frame = frame.f_back
    return frame


def line_of(code: CodeType, line: int) -> str:
    # Jupyter names a cell's file by a hash.
    folder, file = os.path.split(code.co_filename)
    return f"{'<cell>' if os.path.basename(folder).startswith('ipykernel_') else file}:{line}"


def origin() -> str:
    """The line that the user's code has reached."""
    frame = users_frame()
    return line_of(frame.f_code, frame.f_lineno)


def mistake(message: str, help: str | None, where: str | None = None) -> KernelError:
    where = where or origin()
    error = KernelError(f"{where}: {message}", help)
    error.origin = where
    return error


@dataclass(eq=False)
class Scope:
    """The kernel, or a body within it. What is made there is not seen once it has ended."""

    name: str
    origin: str
    help: str = "carry it out in a `mw.Var`"
    # Whether it sees nothing that was made outside.
    is_closed_off: bool = False


@dataclass(eq=False)
class Trace:
    """One run of a kernel."""

    scopes: list[Scope]
    # Loops and `with` blocks that have been begun, the latest last, and those that are yet to be.
    begun: list[Any] = field(default_factory=list)
    waiting: list[Any] = field(default_factory=list)
    subroutines: dict[Hashable, Any] = field(default_factory=dict)
    # The last value that a body gave each local name, which a later body may replace.
    left_by_bodies: dict[tuple[CodeType, str], object] = field(default_factory=dict)
    # Why the record is past mending, if it is.
    failure: KernelError | None = None
    operations: int = 0

    def give_up(self, failure: KernelError) -> None:
        self.failure = self.failure or failure

    def give_up_after(self, error: BaseException) -> None:
        message = f"the kernel goes on after an exception ({type(error).__name__}) that cut an operation short"
        self.give_up(mistake(message, "let it leave the kernel: half of that operation is recorded"))

    def enter(self, scope: Scope) -> None:
        if len(self.scopes) > DEEPEST:
            raise mistake(
                f"loops, branches and functions lie more than {DEEPEST} deep",
                "a condition on the mesh cannot end a recursion, since both ways are traced: write a loop",
            )
        self.scopes.append(scope)

    def check_sees(self, made_in: Scope, what: str) -> None:
        if made_in not in self.scopes:
            raise mistake(f"{what} is used outside the {made_in.name} at {made_in.origin} that made it", made_in.help)
        for scope in self.scopes[self.scopes.index(made_in) + 1 :]:
            if scope.is_closed_off:
                raise mistake(f"the {scope.name} uses {what} from outside", "pass it as an argument")

    def check_ended(self, depth: int) -> None:
        """Refuses a body that has left a loop or block of its own unfinished."""
        for block in self.begun[depth:] + self.waiting:
            self.give_up(block.unfinished())
        if self.failure:
            raise self.failure


class _Tracing(threading.local):
    trace: Trace | None = None


_tracing = _Tracing()


def is_tracing() -> bool:
    return _tracing.trace is not None


def current() -> Trace:
    trace = _tracing.trace
    if trace is None:
        raise mistake(
            "no kernel is being compiled in this thread",
            "mesh values exist only while `compile` runs a function marked `@mw.kernel`; `run` gives the numbers",
        )
    if trace.failure:
        raise trace.failure
    return trace


def trace_once(body: Callable[[], None], where: str) -> None:
    """Runs a kernel, for the compiler that has just called."""
    help = "a kernel is run several times, and its values last for one run: keep none in a global or a cache"
    outer, _tracing.trace = _tracing.trace, Trace([Scope("run of the kernel", where, help)])
    try:
        body()
    finally:
        _tracing.trace = outer


@contextmanager
def within(scope: Scope) -> Iterator[None]:
    """The scope of a function that the compiler calls back."""
    trace = current()
    trace.enter(scope)
    depth, waiting, trace.waiting = len(trace.begun), trace.waiting, []
    yield
    trace.check_ended(depth)
    trace.scopes.pop()
    trace.waiting = waiting


def apply(operation: str, *arguments: object) -> Any:
    """Records an operation. The arguments are as `python/src/kernel` takes them."""
    trace, where = current(), origin()
    trace.operations += 1
    try:
        return _native.apply(where, operation, arguments)
    except BaseException as error:
        trace.give_up_after(error)
        if isinstance(error, KernelError) and error.origin is None:
            raise mistake(error.message, error.help and error.help.replace("::", "."), where) from None
        raise
