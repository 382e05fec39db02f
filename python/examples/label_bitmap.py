"""Labels the connected parts of a bitmap by buses. It checks them against NumPy, and the model against Verilator."""

import numpy as np
from numpy.typing import NDArray

import meshwright as mw

PICTURE = """
    ####.#
    ...#..
    ##.#.#
    #..#.#
    .#..#.
"""


@mw.kernel(black=bool)
def label(black: mw.Bool) -> dict[str, mw.Int]:
    """Each black pixel closes its switches, so each part becomes one sub-bus, which elects a leader."""
    part = mw.SubBus(mw.Switches(west=black, east=black, north=black, south=black))
    return {"leader": part.leader(black).unwrap_or(-1)}


def flooded(black: NDArray[np.bool_]) -> NDArray[np.int64]:
    """The same on the host: each pixel takes the least number beside it, until none changes."""
    labels = np.where(black, np.arange(black.size).reshape(black.shape), black.size)
    for _ in range(black.size):
        around = np.pad(labels, 1, constant_values=black.size)
        least = np.min([labels, around[:-2, 1:-1], around[2:, 1:-1], around[1:-1, :-2], around[1:-1, 2:]], axis=0)
        labels = np.where(black, least, black.size)
    return np.where(black, labels, -1)


if __name__ == "__main__":
    bitmap = np.array([[pixel == "#" for pixel in line] for line in PICTURE.split()])
    rows, cols = bitmap.shape
    report = label.compile(mesh=(rows, cols), word_bits=8, registers=16).run(black=bitmap, lockstep=True)
    leaders = report.outputs["leader"]
    np.testing.assert_array_equal(leaders, flooded(bitmap))
    print(leaders)
    parts = len(np.unique(leaders[bitmap]))
    print(f"{parts} parts, as NumPy finds. Verilator and the model agree in all {report.cycles} cycles.")
