"""Finds an assignment in a body that was meant for the mesh.

A body is traced once, for all PEs and turns, so `best = b` under `when`, or `total = total + x` in a loop, would quietly
do something else than it says. Python does not tell of assignments, so the function's names are compared at both ends.
"""

from __future__ import annotations

import dis
from functools import lru_cache
from types import CodeType, FrameType

import numpy as np

from ._records import leaves
from ._trace import Scope, current, mistake
from ._values import Int

_NUMBERS = (int, np.integer, np.bool_)


@lru_cache(maxsize=256)
def _loop_variables(code: CodeType) -> frozenset[str]:
    names: set[str] = set()
    is_in_target = False
    for instruction in dis.get_instructions(code):
        if is_in_target and instruction.opname.startswith("STORE_"):
            # Newer interpreters fuse a store with the next store or load.
            fused = instruction.argval if isinstance(instruction.argval, tuple) else (instruction.argval,)
            is_in_target = "LOAD" not in instruction.opname
            names.update(fused if is_in_target else fused[:1])
        elif not instruction.opname.startswith(("UNPACK_", "EXTENDED_ARG")):
            is_in_target = instruction.opname == "FOR_ITER"
    return frozenset(names)


class Assignments:
    """The local names of the function that has a body, from the start of that body."""

    def __init__(self, frame: FrameType, body: Scope, *, is_loop: bool) -> None:
        self._frame, self._body, self._is_loop = frame, body, is_loop
        self._before, self._trace = dict(frame.f_locals), current()
        self._since = self._trace.operations

    def check(self) -> None:
        code, left_by_bodies = self._frame.f_code, self._trace.left_by_bodies
        for name, new in self._frame.f_locals.items():
            old = self._before.get(name)
            if new is old or name in _loop_variables(code):
                continue
            if left_by_bodies.get((code, name)) is not old and self._is_meant_for_the_mesh(old, new):
                why = "the next turn would not see that" if self._is_loop else "that would hold whatever the condition"
                raise mistake(
                    f"the {self._body.name} assigns to `{name}`, but its body is traced once, so {why}",
                    "keep it in a `mw.Var`, with `.get()` and `.set()`; or, if it is only for the body, give it a new name",
                    self._body.origin,
                )
            left_by_bodies[code, name] = new

    def _is_meant_for_the_mesh(self, old: object, new: object) -> bool:
        olds, news = ([field for _, field in leaves(record)] for record in (old, new))
        seen = [field for field in olds if isinstance(field, Int) and field._made_in in self._trace.scopes]
        has_number = any(isinstance(field, _NUMBERS) for field in olds)
        if not (seen or has_number) or not any(isinstance(field, (Int, *_NUMBERS)) for field in news):
            return False
        if any(isinstance(field, Int) and field._made_in not in self._trace.scopes[:-1] for field in news):
            # Any use after the body is refused. Within a loop, it is wrong if the old value was read.
            return self._is_loop and (has_number or any(field._used_at >= self._since for field in seen))
        return len(olds) != len(news) or not all(map(_is_same, olds, news))


def _is_same(one: object, other: object) -> bool:
    return one is other or isinstance(one, _NUMBERS) and isinstance(other, _NUMBERS) and bool(one == other)
