"""From what Python holds to what the library reads: a file, a table, or GeoJSON."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Mapping, Sized
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np

from . import _native
from .errors import InputError

Column: TypeAlias = "tuple[str, bytes] | list[str]"

KINDS = "give a path, an array with a row for each record, a data frame, or something with `__geo_interface__`"
# Four numbers and a label.
WIDEST_RECORD = 5


def is_path(data: object) -> bool:
    return isinstance(data, (str, os.PathLike))


def converted(data: tuple[Any, ...]) -> list[_native.Data]:
    names = ["the data"] if len(data) == 1 else [f"input {number + 1}" for number in range(len(data))]
    return [_converted(one, name) for one, name in zip(data, names, strict=True)]


def _converted(data: Any, name: str) -> _native.Data:
    if is_path(data):
        return _native.Data.file(data)
    if isinstance(data, (bytes, bytearray)) or hasattr(type(data), "read"):
        text = data if isinstance(data, (bytes, bytearray)) else data.read()
        return _native.Data.text(name, text.encode(errors="replace") if isinstance(text, str) else bytes(text))
    if _is_geometry(data):
        return _native.Data.text(name, _geojson(data).encode())
    named = named_columns(data)
    if named is not None:
        if not named:
            raise InputError(f"{name}: holds no records", KINDS)
        columns = [_column(values, f"{name}, column {key!r}") for key, values in named]
        is_numbered = [key for key, _ in named] == list(range(len(named)))
        return _native.Data.table(name, None if is_numbered else [str(key) for key, _ in named], columns)
    if not isinstance(data, Iterable) or getattr(data, "ndim", 1) == 0:
        raise InputError(f"{name}: a {type(data).__name__} holds no records", KINDS)
    rows = rows_of(data)
    if len(rows) == 0:
        raise InputError(f"{name}: holds no records", KINDS)
    if _is_geometry(next((row for row in rows if row is not None), None)):
        features = [_feature(row, f"{name}, row {number}") for number, row in enumerate(rows)]
        return _native.Data.text(name, _geojson({"type": "FeatureCollection", "features": features}).encode())
    if isinstance(rows[0], Mapping):
        return _converted(_columns_of_dicts(rows, name), name)
    return _native.Data.table(name, None, [_column(values, name) for values in _columns_of_rows(rows, name)])


def rows_of(data: Any) -> np.ndarray[Any, Any] | list[Any]:
    return data if np.ma.isMaskedArray(data) else np.asarray(data) if hasattr(data, "__array__") else list(data)


def _is_geometry(data: object) -> bool:
    return (
        hasattr(data, "__geo_interface__")
        or isinstance(data, Mapping)
        and isinstance(data.get("type"), str)
        and any(key in data for key in ("coordinates", "features", "geometry", "geometries"))
    )


def _feature(row: Any, place: str) -> object:
    if row is not None and not _is_geometry(row):
        raise InputError(
            f"{place}: a {type(row).__name__} is among geometries", "give a geometry in every row, or None"
        )
    shape = getattr(row, "__geo_interface__", row)
    return (
        shape if shape and shape.get("type") == "Feature" else {"type": "Feature", "properties": {}, "geometry": shape}
    )


def _geojson(geometry: object) -> str:
    def plain(value: Any) -> object:
        if hasattr(value, "__geo_interface__"):
            return value.__geo_interface__
        if isinstance(value, np.floating):
            return float(str(value))
        if isinstance(value, np.integer):
            return int(value)
        return dict(value) if isinstance(value, Mapping) else list(value) if isinstance(value, Iterable) else str(value)

    try:
        return json.dumps(geometry, default=plain)
    except (TypeError, ValueError, RecursionError) as error:
        raise InputError(f"the geometry is no GeoJSON: {error}", KINDS) from None


def named_columns(data: Any) -> list[tuple[Any, Any]] | None:
    """Those of a dict, a structured array, or a data frame of pandas, Polars or Arrow."""
    if hasattr(type(data), "to_pydict"):
        data = data.to_pydict()
    if isinstance(data, Mapping) or hasattr(type(data), "columns") and hasattr(type(data), "items"):
        return list(data.items())
    names = data.dtype.names if isinstance(data, np.ndarray) else getattr(data, "columns", None)
    return None if names is None else [(name, data[name]) for name in names]


def _columns_of_dicts(rows: Any, name: str) -> dict[Any, list[Any]]:
    for number, row in enumerate(rows):
        if not isinstance(row, Mapping):
            raise InputError(
                f"{name}, row {number}: a {type(row).__name__} is among dicts", "give every row the same form"
            )
    return {key: [row.get(key) for row in rows] for key in rows[0]}


def _columns_of_rows(rows: Any, name: str) -> list[Any]:
    help = "give an array of shape (records, numbers in each), such as (n, 2) for points"
    if isinstance(rows, np.ndarray) and rows.ndim > 2:
        raise InputError(
            f"{name}, row 0: it has the shape {rows.shape[1:]}", f"{help}; try `.reshape({len(rows)}, -1)`"
        )
    is_regular = isinstance(rows, np.ndarray) and rows.ndim == 2
    for number, row in enumerate(rows[:1] if is_regular else rows):
        if isinstance(row, (str, bytes, Mapping, set)) or not isinstance(row, Sized) or getattr(row, "ndim", 1) == 0:
            raise InputError(f"{name}, row {number}: {str(row)[:40]} is one value, not a record", help)
        if len(row) != len(rows[0]):
            raise InputError(f"{name}, row {number}: it has {len(row)} values, and row 0 has {len(rows[0])}", help)
        if not 0 < len(row) <= WIDEST_RECORD:
            fix = "it may need `.T`" if len(rows) <= WIDEST_RECORD else "pick its columns, or name them in a data frame"
            raise InputError(f"{name}, row {number}: it has {len(row)} values, which no record has", f"{help}; {fix}")
    return list(rows.T) if is_regular else list(zip(*rows, strict=True))


def cells(values: Any, place: str) -> np.ndarray[Any, Any] | list[Any]:
    """An array where NumPy holds the values as they are, and else a list."""
    if (
        isinstance(values, (str, bytes, Mapping, set))
        or not isinstance(values, Iterable)
        or getattr(values, "ndim", 1) != 1
    ):
        what = f"has the shape {values.shape}" if hasattr(values, "shape") else f"is a {type(values).__name__}"
        raise InputError(f"{place}: it {what}", "give a column, with one value in each row")
    if np.ma.is_masked(values):
        return [None if value is np.ma.masked else value for value in values]
    return np.asarray(values) if isinstance(getattr(values, "dtype", None), np.dtype) else list(values)


def _column(values: Any, place: str) -> Column:
    held = cells(values, place)
    if isinstance(held, list) and set(map(type, held)) in ({float}, {int}):
        # NumPy would make floats of a mix of small integers and ones past 63 bits.
        as_array = np.array(held)
        held = as_array if isinstance(held[0], float) or as_array.dtype.kind == "i" else held
    if isinstance(held, np.ndarray):
        kind, size = held.dtype.kind, held.dtype.itemsize
        code = {4: "f", 8: "d"}.get(size) if kind == "f" else "q" if kind in "ib" or kind == "u" and size < 8 else None
        if code:
            return code, held.astype(code, copy=False).tobytes()
    return [_cell(value) for value in held]


def _cell(value: object) -> str:
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    if type(value) is int:
        # Unlike `str`, this has no limit on the digits.
        return str(Decimal(value))
    text = "" if value is None else _geojson(value) if _is_geometry(value) else str(value)
    # A lone surrogate is no UTF-8.
    return text if text.isascii() else text.encode(errors="replace").decode()
