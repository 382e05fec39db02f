"""A finished run."""

from __future__ import annotations

import json
import warnings
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from functools import cached_property
from typing import Any, Literal, NoReturn

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._machine import Machine
from ._options import Path, flags
from ._trace import users_frame
from ._views import Picture, Profile, Replay, check_suffix
from .errors import InputError, InputWarning

Shaper = Callable[[str, list[int]], NDArray[Any]]


def warn(messages: Iterable[str]) -> None:
    frame = users_frame()
    for message in messages:
        warnings.warn_explicit(
            message, InputWarning, frame.f_code.co_filename, frame.f_lineno, frame.f_globals.get("__name__")
        )


class Report:
    """The answer of a run, and what it cost. A notebook shows its picture."""

    problem: str | None
    """The built-in problem that was solved, if any."""
    method: str | None
    """The method that solved it."""
    machine: Machine
    instructions: int
    """The length of the program."""
    registers_used: int
    cycles: int
    """From the start to the halt."""
    transfer_cycles: int
    """Those of loading the inputs and reading the outputs back."""
    seconds: float
    """The time that the backend took for the cycles."""
    in_lockstep: bool
    """Whether the model and the RTL were compared in every cycle. If they differ, there is no report."""
    warnings: list[str]
    """What was left out or assumed."""

    def __init__(self, native: _native.Report, shaper: Shaper | None = None) -> None:
        facts = json.loads(native.facts)
        vars(self).update(facts, machine=Machine(**facts["machine"]))
        self._native, self._shaper = native, shaper

    @cached_property
    def result(self) -> Any:
        """The answer, as `meshwright run --json` has it. Whole numbers are exact, and others are floats."""
        return json.loads(self._native.result())

    @cached_property
    def exact(self) -> Any:
        """`result`, with a `Decimal` of every digit that the command prints in place of each float."""
        return json.loads(self._native.result(), parse_float=Decimal)

    @cached_property
    def outputs(self) -> dict[str, NDArray[Any]]:
        """A kernel's outputs, by name. Each is an array of `int64` if its range fits, and else of Python's integers."""
        if self._shaper is None:
            raise InputError(
                f"`{self.problem}` is a built-in problem, so it has no outputs by PE", "its answer is `result`"
            )
        return {name: self._shaper(name, values) for name, values in self._native.outputs()}

    def text(self, full: bool = False) -> str:
        """What the command prints. Long lists are cut, unless they are wanted in `full`."""
        return self._native.text(bool(full)).rstrip()

    def __repr__(self) -> str:
        return self.text()

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Report cannot be pickled: keep its `result`, `outputs` and `cycles`, which can")

    def _repr_svg_(self) -> str | None:
        try:
            return str(self.picture())
        except InputError:
            return None

    def picture(self) -> Picture:
        """The input with the answer drawn over it. Only a built-in problem has one."""
        if self.problem is None:
            raise InputError("a kernel's outputs are a table, with no geometry to draw", "`replay()` shows its run")
        return Picture(self._native.picture())

    def replay(self) -> Replay:
        """A page that plays the run on the mesh. It runs the program again, on the model."""
        return Replay(self._native.replay())

    def profile(self) -> Profile:
        """The cycles of each phase. The first call runs the program again, on the model."""
        rows, table = self._native.profile()
        return Profile(json.loads(rows), table)

    def export(self, format: Literal["csv", "wkt", "geojson"]) -> str:
        """The answer for a spreadsheet or a GIS. A kernel's outputs can only be CSV."""
        if format not in ("csv", "wkt", "geojson"):
            raise InputError(f"there is no format {format!r}", "use 'csv', 'wkt' or 'geojson'")
        return self._native.export(format)

    def save(self, path: Path) -> None:
        """Writes the picture, the replay or an export, as the path ends: `.svg`, `.html`, `.csv`, `.wkt` or `.geojson`."""
        suffix = check_suffix(path, ".svg", ".html", ".csv", ".wkt", ".geojson")
        text = (
            self.picture()
            if suffix == ".svg"
            else self.replay()
            if suffix == ".html"
            else self._native.export(suffix[1:])
        )
        _native.write_file(path, text.encode())


def reported(
    run: Callable[[list[str]], _native.Report], options: Mapping[str, Any], shaper: Shaper | None = None
) -> Report:
    """Runs with the flags for `options`, and writes the files that those ask for."""
    rest = dict(options)
    files = [(rest.pop(name), suffix) for name, suffix in (("svg", ".svg"), ("replay", ".html")) if rest.get(name)]
    for path, suffix in files:
        check_suffix(path, suffix)
    if rest.get("backend") == "lockstep" or rest.get("lockstep") and rest.get("backend") in ("model", "verilator"):
        rest.update(backend=None, lockstep=True)
    report = Report(run(flags(rest)), shaper)
    warn(report.warnings)
    for path, _ in files:
        report.save(path)
    return report


def as_array(values: list[int], bits: int) -> NDArray[Any]:
    """`bits` counts a sign."""
    return np.array(values, dtype=np.int64 if bits <= 64 else object)
