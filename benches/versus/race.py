"""The work of scripts/versus: race.py CORE.v [cycles] [luts]."""

import json
import math
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
BOARD = ["--word-bits", "16", "--program-words", "16384"]
MACHINES = {64: ["--mesh", "8x8", "--registers", "1024"], 128: ["--mesh", "8x16", "--registers", "512"]}
SIDE = 1 << 14
# The PEs, the problem, and how many points lie where.
RACES = [
    (64, "sort", 16, "square"),
    (64, "sort", 4096, "square"),
    (64, "hull", 16, "square"),
    (64, "hull", 256, "square"),
    (64, "hull", 2048, "square"),
    (64, "hull", 2048, "circle"),
    (64, "all-nearest", 16, "square"),
    (64, "all-nearest", 256, "square"),
    (64, "all-nearest", 1024, "square"),
    (128, "sort", 1024, "square"),
    (128, "hull", 1024, "square"),
    (128, "hull", 1024, "circle"),
    (128, "all-nearest", 1024, "square"),
]

Point = tuple[int, int]


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, cwd=HERE, check=True, stdout=subprocess.PIPE, text=True).stdout


def draw(count: int, shape: str) -> list[Point]:
    rng, radius = random.Random(count), SIDE // 2 - 1
    if shape == "square":
        return [(rng.randrange(SIDE), rng.randrange(SIDE)) for _ in range(count)]
    turns = (math.tau * rng.random() for _ in range(count))
    return [(radius + round(radius * math.cos(turn)), radius + round(radius * math.sin(turn))) for turn in turns]


def place(point: Point) -> int:
    return point[0] << 16 | point[1]


def on_core(work: Path, problem: str, points: list[Point], is_tuned: bool) -> tuple[int, list[int]]:
    """Its cycles, and the words that it prints."""
    (work / "points.inc").write_text("".join(f"{{{place(point)}, {at}}},\n" for at, point in enumerate(points)))
    choices = [f"-DN={len(points)}", f"-DPROBLEM={problem.replace('-', '_')}", f"-DTUNED={int(is_tuned)}"]
    bare = ["-march=rv32im", "-mabi=ilp32", "-ffreestanding", "-nostdlib", "-Tmemory.ld", "-Wl,--no-warn-rwx-segments"]
    output_of("riscv64-unknown-elf-gcc", "-O2", "-Wall", *bare, *choices, f"-I{work}", "-o", work / "elf", "opponent.c")
    output_of("riscv64-unknown-elf-objcopy", "-O", "binary", work / "elf", work / "binary")
    cycles, *words = map(int, output_of(work / "bench", work / "binary").split())
    return cycles, words


def on_mesh(work: Path, pes: int, problem: str, points: list[Point]) -> tuple[dict[str, Any], list[int]]:
    """Its report, and the words that the core should print."""
    file = work / "points.csv"
    file.write_text("".join(f"{x},{y}\n" for x, y in points))
    program = os.environ.get("MESHWRIGHT")
    command = [program] if program else ["cargo", "run", "--quiet", "--release", "--"]
    flags = ["--method", "fastest", "--json", *BOARD, *MACHINES[pes], *(["--corners-only"] if problem == "hull" else [])]
    report = json.loads(output_of(*command, "run", problem, file, *flags))
    result = report["result"]
    if problem == "sort":
        return report, result["order"]
    if problem == "hull":
        return report, [place(points[corner]) for corner in result["hulls"][0]["vertices"]]
    return report, [round(distance**2) for distance in result["distance"]]


def print_row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def print_cycles(work: Path, core: Path) -> None:
    quiet = ["-Wno-fatal", "-Wno-lint", "-Wno-style", "--top-module", "VexRiscv"]
    output_of("verilator", "--cc", "--exe", "--build", *quiet, "--Mdir", work, "-o", "bench", core, HERE / "bench.cpp")
    print_row("problem", "points", "PEs", "method", "mesh", "of it transfers", "core, textbook", "gain", "core, tuned", "gain")
    print("|---" * 10 + "|")
    for pes, problem, count, shape in RACES:
        points = draw(count, shape)
        report, answer = on_mesh(work, pes, problem, points)
        mesh = report["cycles"] + report["transfer_cycles"]
        cells = [str(pes), f"`{report['method']}`", f"{mesh:,}", f"{report['transfer_cycles']:,}"]
        for is_tuned in (False, True):
            cycles, words = on_core(work, problem, points, is_tuned)
            if words != answer:
                sys.exit(f"The mesh and the core disagree on {problem} of {count} points.")
            cells += [f"{cycles:,}", f"{cycles / mesh:.1f}x"]
        print_row(f"`{problem}`", f"{count:,} {'on' if shape == 'circle' else 'in'} a {shape}", *cells)


def print_luts(work: Path, core: Path) -> None:
    counts = work / "cells.json"
    output_of("yosys", "-q", "-p", f"synth_ecp5 -top VexRiscv; tee -q -o {counts} stat -json", core)
    cells = json.loads(counts.read_text())["design"]["num_cells_by_type"]
    # As nextpnr counts them: a carry cell takes two LUTs, and a distributed RAM six.
    luts = cells["LUT4"] + 2 * cells.get("CCU2C", 0) + 6 * cells.get("TRELLIS_DPR16X4", 0)
    print(f"\nThe core: {luts:,} LUT4, {cells.get('DP16KD', 0) + cells.get('PDPW16KD', 0)} block RAMs, "
          f"{cells.get('MULT18X18D', 0)} multipliers")


def main() -> None:
    parts = {"cycles": print_cycles, "luts": print_luts}
    core, *wanted = sys.argv[1:]
    if not set(wanted) <= set(parts):
        sys.exit(f"The parts are: {', '.join(parts)}.")
    with tempfile.TemporaryDirectory() as work:
        for part in wanted or parts:
            parts[part](Path(work), Path(core))


if __name__ == "__main__":
    main()
