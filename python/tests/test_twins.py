"""A kernel compiles to the same image as its twin in `twins.rs`."""

import subprocess
from pathlib import Path
from typing import NamedTuple

import pytest
from conftest import BUILT

import meshwright as mw


@mw.kernel(x=mw.signed(40))
def cubes_before(x):
    return {"before": mw.sums(x * x * x).before}


@mw.kernel(a=mw.unsigned(20), b=mw.unsigned(20))
def euclid(a, b):
    pair = mw.Var((a, b))
    for _ in mw.while_any(lambda: pair.get()[1] != 0):
        a, b = pair.get()
        pair.set(mw.select(b == 0, (a, b), (b, a % b)))
    return {"gcd": pair.get()[0]}


@mw.subroutine
def norm(x, y):
    return (x * x + y * y).sqrt()


@mw.kernel(x=mw.signed(12), y=mw.signed(9))
def control(x, y):
    total = mw.Var(0)
    for dimension in mw.count_up(0, mw.dimensions()):
        other = mw.exchange(dimension, x)
        with mw.when((other > y) & ~mw.side(dimension)):
            total.set((total.get() + other).within(mw.signed(20)))
        with mw.if_uniform(dimension < 2):
            total.set(total.get().max(y))
    with mw.phase("lengths"), mw.if_any(x == 3):
        total.set(norm(x, y) - norm(y, x >> 1))
    return {"total": mw.choose_by_any(y < 0, lambda: abs(total.get()), lambda: x >> 2)}


class Town(NamedTuple):
    x: mw.Int
    is_port: mw.Bool


@mw.kernel(x=mw.signed(12), y=mw.signed(9))
def movements(x, y):
    town = mw.sort(Town(x, y >= 0), level=mw.dimensions() - 1)
    merged = mw.merge_by(town, lambda one, other: one.x < other.x)
    ports = mw.compress(mw.Maybe(merged.record.is_port, merged.record.x))
    highest = mw.scan(y, -256, mw.Int.max).after
    down = mw.sort_by((x, y), lambda one, other: one[1] > other[1])
    met = mw.write(ports, y, mw.Int.min)
    return {
        "back": merged.undo(ports.unwrap_or(highest)),
        "read": mw.read(down[0], y),
        "met": mw.broadcast(met.filter(mw.index() == 1)).value,
    }


@mw.kernel(black=bool)
def buses(black):
    mw.use_layout("row-major")
    leader = mw.SubBus(mw.Switches(black, black, black, black)).leader(black).value
    above = mw.neighbour("north", leader, hops=2)
    return {"leader": leader, "heard": mw.bus("row", mw.Maybe(mw.row() == mw.col(), above)).value}


MACHINES = {
    "plain": "rows = 4\ncols = 4\nword_bits = 16",
    "folded": 'rows = 2\ncols = 2\nfold = 4\nnetwork = "mesh"',
    "pram": 'rows = 2\ncols = 4\nword_bits = 8\nnetwork = "pram"',
}
CASES = [(kernel, machine) for kernel in (cubes_before, euclid, control, movements) for machine in MACHINES]


@pytest.mark.parametrize(("kernel", "machine"), [*CASES, (buses, "plain")], ids=lambda it: getattr(it, "__name__", it))
def test_the_images_are_the_same_bytes(kernel, machine):
    Path("machine.toml").write_text(MACHINES[machine])
    subprocess.run([BUILT / "examples" / "twins", kernel.__name__, "machine.toml", "twin.img"], check=True)
    program = kernel.compile(machine="machine.toml")
    assert program.assembly() == mw.load("twin.img").assembly()
    assert bytes(program) == Path("twin.img").read_bytes()
