"""Keywords, and the flags that they stand for. The command's own parser reads those, and has the last word."""

from __future__ import annotations

import difflib
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict
from decimal import Decimal
from typing import Any, Literal, TypeAlias, TypedDict

from ._machine import Machine
from .errors import InputError

Path: TypeAlias = "str | os.PathLike[str]"
Number: TypeAlias = "int | float | Decimal | str"
Network = Literal["mesh", "broadcast", "reconfigurable", "hypercube", "tree", "pyramid", "mesh-of-trees", "pram"]


class _Reading(TypedDict, total=False):
    x: str | int
    y: str | int
    z: str | int
    w: str | int
    minimize: str | Sequence[str]
    geometry: str | int
    label: str | int
    no_label: bool
    header: bool
    no_header: bool
    skip_invalid: bool
    grid: Number
    decimal: Literal["point", "comma"]
    encoding: str
    to: Iterable[Number]
    from_: Iterable[Number]
    line: Iterable[Number]
    maximize: Iterable[Number]


class _Program(TypedDict, total=False):
    coord_bits: int
    pareto: bool
    corners_only: bool
    root: int
    sorted: bool
    layout: Literal["row"]


class _Limits(TypedDict, total=False):
    max_cycles: int
    threads: int
    memory_limit: int
    no_bus_check: bool


class CompileOptions(TypedDict, total=False):
    """The keywords of `Kernel.compile`."""

    mesh: tuple[int, int] | str
    network: Network
    word_bits: int
    registers: int
    program_words: int
    fold: int
    erew: bool
    machine: Machine | Path
    check_ranges: bool


class ExecOptions(_Reading, _Limits, total=False):
    """The keywords of `Program.run`, beside its inputs."""

    backend: Literal["model", "verilator", "serial"]
    port: Path
    baud: int
    lockstep: bool
    rtl: Path
    save: Path
    trace: Path
    trace_cycles: range | str
    svg: Path
    replay: Path


class RunOptions(ExecOptions, CompileOptions, _Program, total=False):
    """The keywords of `run`."""

    method: str


class ExploreOptions(_Reading, _Program, _Limits, total=False):
    """The keywords of `explore`."""

    sizes: int | Iterable[int]
    networks: Network | Iterable[Network]
    word_bits: int | Iterable[int]
    method: str | Iterable[str]
    mesh: tuple[int, int] | str
    seed: int
    hard: bool
    check_ranges: bool
    svg: Path


# The flags that say how the command prints.
_OF_THE_REPORT = {
    "json": "the report has `result`, `cycles` and the rest",
    "full": "call `text(full=True)` on the report",
    "format": "call `export(format)` on the report",
    "profile": "call `profile()` on the report",
    "output": "call `save(path)` on what is returned",
}
_COLUMNS = ("x", "y", "z", "w", "label", "geometry")


def check_names(options: Iterable[str], known: Iterable[str], taker: str) -> None:
    names = sorted(known)
    for name in options:
        if name not in names:
            near = difflib.get_close_matches(name, names, n=1)
            help = _OF_THE_REPORT.get(name) or (f"write `{near[0]}`" if near else f"it takes {', '.join(names)}")
            raise InputError(f"{taker} takes no `{name}`", help)


def check_columns_are_named(options: Mapping[str, Any]) -> None:
    """The command counts columns from 1 and Python from 0, so in memory a number would be misread by one."""
    for name in _COLUMNS:
        if options.get(name) is not None and not isinstance(options[name], str):
            help = f"give its name, or its number from 1 as a string: `{name}='3'` is `a[:, 2]`"
            raise InputError(
                f"`{name}={options[name]!r}` is unclear: Python counts columns from 0, and files from 1", help
            )


def _text(name: str, value: Any) -> str:
    if isinstance(value, (str, bytes, os.PathLike)):
        return os.fsdecode(value)
    if name == "trace_cycles" and isinstance(value, range) and value.step == 1:
        return f"{value.start}..{value.stop}"
    if isinstance(value, Iterable) and getattr(value, "ndim", None) != 0:
        return ("x" if name == "mesh" else ",").join(_text("", item) for item in value)
    if getattr(value, "__geo_interface__", {}).get("type") == "Point":
        return _text(name, value.__geo_interface__["coordinates"])
    # So that `max_cycles=1e9` is an integer.
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)


def flags(options: Mapping[str, Any]) -> list[str]:
    """`None` and `False` leave an option out."""
    given = {name: value for name, value in options.items() if value is not None}
    if isinstance(given.get("machine"), Machine):
        machine = asdict(given.pop("machine"))
        machine["mesh"] = machine.pop("rows"), machine.pop("cols")
        # As in a machine.toml, no fold leaves the fold open.
        given = {**machine, "fold": machine["fold"] > 1 and machine["fold"], **given}
    made = []
    for name, value in given.items():
        flag = "--" + name.rstrip("_").replace("_", "-")
        if type(value).__name__ not in ("bool", "bool_"):
            made.append(f"{flag}={_text(name, value)}")
        elif value:
            made.append(flag)
    return made
