"""Times `mw.run` on an array against a command on the same points in a file: `million.py COMMAND [PROBLEM ...]`."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

import meshwright as mw

POINTS, ROUNDS = 1_000_000, 3


def seconds(work: Callable[[], object]) -> tuple[float, float]:
    """On the clock, and of the processor, children included."""
    clock, processor = time.perf_counter(), sum(os.times()[:4])
    work()
    return time.perf_counter() - clock, sum(os.times()[:4]) - processor


def race(command: str, problem: str, file: Path) -> None:
    points = np.random.default_rng(1).uniform(0, 1000, (POINTS, 2)).round(3)
    np.savetxt(file, points, fmt="%.3f", delimiter=",", header="x,y", comments="")
    line = [command, "run", problem, str(file), "--json"]
    ways: dict[str, Callable[[], object]] = {
        "mw.run(...).result": lambda: mw.run(problem, points).result,
        "the command": lambda: subprocess.run(line, check=True, stdout=subprocess.DEVNULL),
    }
    rounds = [[seconds(work) for work in ways.values()] for _ in range(ROUNDS)]
    for name, (clock, processor) in zip(ways, np.median(rounds, axis=0), strict=True):
        print(f"{problem}, {name}: {clock:.2f} s on the clock, {processor:.2f} s of processor", flush=True)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        for problem in sys.argv[2:] or ["sort", "hull"]:
            race(sys.argv[1], problem, Path(folder, "points.csv"))
