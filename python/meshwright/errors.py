"""The package's exceptions. Each has the message and the line of help that the command would print."""

from __future__ import annotations

import functools
import re
from collections.abc import Callable
from keyword import iskeyword
from types import FrameType, TracebackType
from typing import ParamSpec, TypeVar

__all__ = ["Error", "InputError", "InputWarning", "KernelError", "MissingToolError", "RunError"]


class Error(Exception):
    """What went wrong, as `message`, and how to fix it, as `help`."""

    def __init__(self, message: str, help: str | None = None) -> None:
        super().__init__(message, help)
        self.message = message
        self.help = help

    def __str__(self) -> str:
        text = f"{self.message}\nhelp: {self.help}" if self.help else self.message
        flags = dict.fromkeys(re.findall(r"(?<![\w-])--(?!help)([a-z]+(?:-[a-z]+)*)", text))
        keywords = ", ".join(f"--{flag} is {flag.replace('-', '_')}{'_' * iskeyword(flag)}=" for flag in flags)
        return f"{text}\nnote: in Python, {keywords}" if keywords else text


class InputError(Error, ValueError):
    """The data or the options are bad."""


class KernelError(Error):
    """A kernel breaks a rule of the language, or does not fit its machine.

    `origin` is the line to blame, such as `mine.py:12`. The message starts with it.
    """

    origin: str | None = None


class RunError(Error, RuntimeError):
    """The run failed: it trapped or never halted, or the model and the RTL differ."""


class MissingToolError(Error):
    """An outside tool, such as Verilator, is not installed."""


class InputWarning(UserWarning):
    """Something in the data was left out or assumed."""


_P = ParamSpec("_P")
_T = TypeVar("_T")


def is_ours(frame: FrameType) -> bool:
    return str(frame.f_globals.get("__name__")).partition(".")[0] in ("meshwright", "contextlib")


def _users_part(traceback: TracebackType | None) -> TracebackType | None:
    entries = []
    while traceback:
        entries.append(traceback)
        traceback = traceback.tb_next
    for entry in reversed(entries):
        if not is_ours(entry.tb_frame):
            traceback = TracebackType(traceback, entry.tb_frame, entry.tb_lasti, entry.tb_lineno)
    return traceback


def shown_from_outside(function: Callable[_P, _T]) -> Callable[_P, _T]:
    """Leaves the package's frames out of the traceback of an `Error`, so that it ends at the user's line."""

    @functools.wraps(function)
    def call(*arguments: _P.args, **named: _P.kwargs) -> _T:
        try:
            return function(*arguments, **named)
        except Error as error:
            if own := error.__traceback__:
                # Python 3.10 raises with the entry that it caught, and later ones with the attribute.
                own.tb_next = error.__traceback__ = _users_part(own)
            raise

    return call
