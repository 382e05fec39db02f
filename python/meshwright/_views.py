"""Pictures, pages and tables, which a notebook shows and which are plain strings and lists elsewhere."""

from __future__ import annotations

import html
import os
from collections.abc import Iterable
from typing import Any

from . import _native
from ._options import Path
from .errors import InputError


def check_suffix(path: Path, *suffixes: str) -> str:
    """So that data is never written over by a slip."""
    suffix = os.path.splitext(path)[1].lower()
    if suffix not in suffixes:
        raise InputError(
            f"{os.fspath(path)} is no name for this file", f"give one that ends in {' or '.join(suffixes)}"
        )
    return suffix


class Picture(str):
    """The text of an SVG picture. A notebook shows the picture."""

    __slots__ = ()

    def __repr__(self) -> str:
        return f"<Picture: {len(self):,} characters of SVG>"

    def _repr_svg_(self) -> str:
        return str(self)

    def save(self, path: Path) -> None:
        """Writes it to a file that ends in `.svg`."""
        check_suffix(path, ".svg")
        _native.write_file(path, self.encode())


class Replay(str):
    """The text of an HTML page that plays a run on the mesh. A notebook shows the page."""

    __slots__ = ()

    def __repr__(self) -> str:
        return f"<Replay: {len(self):,} characters of HTML>"

    def _repr_html_(self) -> str:
        # In a frame of its own, its styles and its script stay out of the notebook.
        style = "width: 100%; height: 780px; border: 0; background: white"
        return f'<iframe title="Replay" sandbox="allow-scripts" style="{style}" srcdoc="{html.escape(self)}"></iframe>'

    def save(self, path: Path) -> None:
        """Writes it to a file that ends in `.html`."""
        check_suffix(path, ".html")
        _native.write_file(path, self.encode())


class Profile(list[dict[str, Any]]):
    """A row for each phase, with its cycles split by kind. `pandas.DataFrame` takes it."""

    def __init__(self, rows: Iterable[dict[str, Any]], table: str) -> None:
        super().__init__(rows)
        self._table = table

    def __repr__(self) -> str:
        return self._table.rstrip()


class Measurements(list[dict[str, Any]]):
    """A row for each run of an exploration. `pandas.DataFrame` takes it, and a notebook shows its plot."""

    def __init__(self, rows: Iterable[dict[str, Any]], plot: str) -> None:
        super().__init__(rows)
        self._plot = Picture(plot)

    def __repr__(self) -> str:
        names = ("records", "network", "word_bits", "method", "instructions", "cycles")
        lines = [
            names,
            *([f"{row[n]:,}" if isinstance(row.get(n), int) else str(row.get(n)) for n in names] for row in self),
        ]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        return "\n".join("  ".join(map(str.rjust, line, widths)) for line in lines)

    def _repr_svg_(self) -> str:
        return str(self._plot)

    def plot(self) -> Picture:
        """Cycles against records."""
        return self._plot
