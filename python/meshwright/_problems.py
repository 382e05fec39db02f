"""The built-in problems."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from . import _native
from ._data import converted, is_path
from ._options import ExploreOptions, RunOptions, check_columns_are_named, check_names, flags
from ._report import Report, reported, warn
from ._views import Measurements, check_suffix
from .errors import InputError, shown_from_outside

if TYPE_CHECKING:
    from typing_extensions import Unpack


def problems() -> dict[str, str]:
    """Each problem's name, and what it finds. `meshwright list` also gives its input, its bounds and its source."""
    return dict(_native.problems())


def readable(data: tuple[Any, ...], options: Mapping[str, Any]) -> list[_native.Data]:
    if not all(map(is_path, data)):
        check_columns_are_named(options)
    return converted(data)


def _check_problem(problem: object) -> None:
    if not isinstance(problem, str):
        help = 'write `mw.run("hull", points)`; for a kernel, `kernel.compile().run(...)`'
        raise InputError(f"the first argument names a problem, and is no {type(problem).__name__}", help)


@shown_from_outside
def run(problem: str, /, *data: Any, **options: Unpack[RunOptions]) -> Report:
    """Solves one of the `problems()` on the mesh, as `meshwright run` does.

    >>> report = run("hull", [(0, 0), (4, 0), (1, 1), (0, 3)], mesh=(2, 2))
    >>> report.result["hulls"][0]["area"]
    6

    Most problems take one lot of data, and some two. Each is a path; an array or a list with a row for each record; a data
    frame or a dict of columns; something with `__geo_interface__`, or a list of such; or an open file. A float is read as the
    decimal that Python prints for it, so give `grid=` to round doubles that have all their 17 digits.

    The options are the command's flags: `word_bits=16` is `--word-bits 16`. `backend="verilator"` runs the RTL, and
    `lockstep=True` compares it with the model in every cycle. Other threads go on meanwhile, and Ctrl-C stops the run.
    """
    _check_problem(problem)
    check_names(options, RunOptions.__annotations__, "`run`")
    return reported(lambda flags: _native.run_problem(problem, readable(data, options), flags), options)


@shown_from_outside
def explore(problem: str, /, *data: Any, **options: Unpack[ExploreOptions]) -> Measurements:
    """Measures a problem's cycles over `sizes`, `networks`, `word_bits` and each `method`, as `meshwright explore` does.

    >>> rows = explore("sort", sizes=[16, 64], networks=["mesh", "hypercube"])
    >>> [(row["network"], row["records"]) for row in rows]
    [('mesh', 16), ('mesh', 64), ('hypercube', 16), ('hypercube', 64)]

    Without data it makes up inputs from `seed`. With data, as for `run`, it takes a part for each size. If a run fails after
    others were measured, the exception has those as `measurements`.
    """
    _check_problem(problem)
    check_names(options, ExploreOptions.__annotations__, "`explore`")
    svg = options.pop("svg", None)
    if svg:
        check_suffix(svg, ".svg")
    rows, plot, warnings, failure = _native.explore(problem, readable(data, options), flags(options))
    measurements = Measurements(json.loads(rows)["runs"], plot)
    warn(warnings)
    if svg:
        measurements.plot().save(svg)
    if failure:
        vars(failure)["measurements"] = measurements
        raise failure
    return measurements
