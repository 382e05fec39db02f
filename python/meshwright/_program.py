"""A compiled program, and the integers that go in and out."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._data import cells, named_columns, rows_of
from ._machine import Machine
from ._options import CompileOptions, ExecOptions, Path, check_names
from ._problems import readable
from ._ranges import Range, brief, signed, unsigned
from ._report import Report, as_array, reported
from ._views import check_suffix
from .errors import InputError, shown_from_outside


def _ranges(ports: list[tuple[str, int, bool]]) -> dict[str, Range]:
    return {name: signed(bits) if is_signed else unsigned(bits) for name, bits, is_signed in ports}


def _integer(value: Any, allowed: Range, place: str) -> int:
    try:
        number = None if isinstance(value, (str, bytes, complex)) else int(value)
    except (TypeError, ValueError, ArithmeticError):
        number = None
    if number is None or number != value:
        shown = repr(value) if isinstance(value, str) else str(value)
        raise InputError(f"{place}: {shown[:40]} is not an integer", "the mesh has only integers: scale and round it")
    if isinstance(value, (float, np.floating)):
        number = int(Decimal(str(value)))
    if number not in allowed:
        help = "declare a wider range in `@mw.kernel`"
        raise InputError(f"{place}: {brief(number)} is outside the input's range, {allowed}", help)
    return number


def _integers(values: Any, allowed: Range, name: str, cols: int | None) -> list[int]:
    """With `cols`, the values are those of a grid, row by row."""
    held = cells(values, f"input `{name}`")
    is_whole = isinstance(held, np.ndarray) and held.dtype.kind in "iub" and len(held) > 0
    if is_whole and int(np.min(held)) in allowed and int(np.max(held)) in allowed:
        return list(map(int, np.asarray(held).tolist()))

    def place(at: int) -> str:
        return f"input `{name}`, row {at // cols}, column {at % cols}" if cols else f"input `{name}`, row {at}"

    return [
        value if type(value) is int and value in allowed else _integer(value, allowed, place(at))
        for at, value in enumerate(held)
    ]


def _is_single(values: object) -> bool:
    return not isinstance(values, Iterable) or isinstance(values, str) or getattr(values, "ndim", 1) == 0


def _is_grid(values: Any) -> bool:
    if isinstance(values, (list, tuple)):
        return bool(values) and isinstance(values[0], (list, tuple, np.ndarray))
    return getattr(values, "ndim", 1) > 1


class Program:
    """A program for one machine. `Kernel.compile` and `load` make one, and `bytes(program)` is its image file."""

    def __init__(self, image: _native.Image, name: str, declared: Mapping[str, Range] | None = None) -> None:
        self._image = image
        self.name = name
        self.machine = Machine._from_json(image.machine())
        """The machine that it was made for."""
        self.inputs = dict(declared or _ranges(image.inputs()))
        """The range of each input."""
        self.outputs = _ranges(image.outputs())
        """The range of each output, in whole bits."""
        self.instructions = image.instructions()
        """Its length."""
        self.registers_used = image.registers_used()
        """How many of each PE's registers it needs."""

    def __repr__(self) -> str:
        inputs, outputs = (
            ", ".join(f"{name}: {kind!r}" for name, kind in ports.items()) for ports in (self.inputs, self.outputs)
        )
        return f"<Program {self.name}({inputs}) -> ({outputs}): {self.instructions:,} instructions for {self.machine}>"

    def __bytes__(self) -> bytes:
        return self._image.to_bytes()

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (bytes(self), self.name, self.inputs)

    def assembly(self) -> str:
        """Its instructions, as `meshwright disasm` prints them."""
        return self._image.assembly()

    def save(self, path: Path) -> None:
        """Writes its image to a file that ends in `.img`, for `meshwright exec`, `cosim`, `testbench` and `debug`."""
        check_suffix(path, ".img")
        _native.write_file(path, bytes(self))

    @shown_from_outside
    def run(self, /, *data: Any, **inputs_and_options: Any) -> Report:
        """Runs it. The report's `outputs` has an array for each output.

        Give each input by name: a column of integers with a row for each PE, where the PEs after the last row get 0; one
        integer, for every row; or a 2-D array of the mesh's shape, and the outputs then have that shape too. Or give one data
        frame, dict or file that has the columns. The image of a built-in problem takes that problem's data.

        Other keywords are options of `mw.run`, such as `lockstep=True`. An input's name goes before an option's.
        """
        is_problem = self._image.problem() is not None
        names = {} if is_problem else self.inputs
        given = {name: value for name, value in inputs_and_options.items() if name in names}
        options = {name: value for name, value in inputs_and_options.items() if name not in names}
        self._check_options(options, names)
        table = named_columns(data[0]) if len(data) == 1 and not is_problem else None
        if table is not None:
            given = {**{name: values for name, values in table if name in names}, **given}
        elif is_problem or data and not given and all(isinstance(one, (str, os.PathLike)) for one in data):
            shaper = None if is_problem else self._column
            return reported(
                lambda flags: _native.run_image(self._image, readable(data, options), flags), options, shaper
            )
        elif data:
            raise InputError(
                f"`{self.name}` takes its inputs by name, or in one data frame, dict or file", self._usage()
            )
        return self._run_on(given, options)

    def _usage(self) -> str:
        return f"write `run({', '.join(f'{name}=...' for name in self.inputs)})`"

    def _check_options(self, options: Mapping[str, Any], names: Iterable[str]) -> None:
        for name in options.keys() & CompileOptions.__annotations__:
            raise InputError(f"`{self.name}` is already compiled, for {self.machine}", f"give `{name}` to `compile`")
        check_names(options, [*names, *ExecOptions.__annotations__], f"`{self.name}`")

    def _column(self, name: str, values: list[int]) -> NDArray[Any]:
        return as_array(values, self.outputs[name].bits + (self.outputs[name].least == 0))

    def _run_on(self, given: dict[str, Any], options: Mapping[str, Any]) -> Report:
        for name in self.inputs.keys() - given.keys():
            raise InputError(f"the input `{name}` is not given", self._usage())
        # Where each value of a grid, read row by row, goes among the rows of data.
        places = np.array(self._image.rows_of_pes()) if any(map(_is_grid, given.values())) else None
        columns = {
            name: _integers(values, self.inputs[name], name, None)
            if places is None
            else self._from_grid(name, values, places)
            for name, values in given.items()
            if not _is_single(values)
        }
        rows = len(next(iter(columns.values()))) if columns else self.machine.pes
        for name in given.keys() - columns.keys():
            single = given[name][()] if isinstance(given[name], np.ndarray) else given[name]
            columns[name] = [_integer(single, self.inputs[name], f"input `{name}`")] * rows

        def shaper(name: str, values: list[int]) -> NDArray[Any]:
            column = self._column(name, values)
            return column if places is None else column[places].reshape(self.machine.rows, self.machine.cols)

        return reported(lambda flags: _native.run_columns(self._image, list(columns.items()), flags), options, shaper)

    def _from_grid(self, name: str, values: Any, places: NDArray[Any]) -> list[int]:
        rows, cols = self.machine.rows, self.machine.cols
        help = f"give a column with a row for each PE, or give every input the mesh's shape, ({rows}, {cols})"
        if self.machine.fold > 1:
            raise InputError(f"input `{name}`, row 0: it holds more than one value", "under a fold, give a column")
        grid = rows_of(values)
        for number, row in enumerate(grid):
            if _is_single(row) or len(row) != cols or _is_grid(row):
                raise InputError(f"input `{name}`, row {number}: it is not one value for each of {cols} columns", help)
        if len(grid) != rows:
            raise InputError(f"input `{name}`: it has {len(grid)} rows, and the mesh {rows}", help)
        flat = (
            grid.ravel()
            if isinstance(grid, np.ndarray) and grid.ndim == 2
            else [value for row in grid for value in row]
        )
        column = np.empty(len(places), dtype=object)
        column[places] = _integers(flat, self.inputs[name], name, cols)
        return list(column)


def _unpickled(image: bytes, name: str, inputs: dict[str, Range]) -> Program:
    return Program(_native.Image.from_bytes(image), name, inputs)


@shown_from_outside
def load(path: Path) -> Program:
    """Reads an image file, as `Program.save`, `meshwright compile` and `meshwright asm` write it."""
    image = _native.Image.read(path)
    return Program(image, image.problem() or os.path.splitext(os.path.basename(path))[0])
