"""A compiled kernel's inputs and outputs, and its way into the command."""

import os
import pickle
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import BUILT, command

import meshwright as mw

MINE = """
import meshwright as mw
from neighbour import POWER

print("loading")

@mw.kernel(x=mw.signed(40))
def cubes_before(x):
    return {"before": mw.sums(x**POWER).before}

@mw.kernel(x=mw.signed(8))
def wrong(x):
    return x if x else 0

@mw.kernel(x=mw.signed(8))
def broken(x):
    return y

if __name__ == "__main__":
    raise SystemExit("only for running")
"""


@pytest.fixture(scope="module")
def program():
    return mw.kernel(x=mw.between(0, 100), y=mw.signed(64))(lambda x, y: {"x": x, "y": y, "xy": x * y}).compile(
        mesh=(2, 4)
    )


@pytest.fixture
def mine():
    Path("src").mkdir()
    Path("src/neighbour.py").write_text("POWER = 3")
    Path("src/mine.py").write_text(MINE)


def test_outputs_are_int64_where_that_holds_them_and_else_exact(program):
    outputs = program.run(x=np.array([100, 3], dtype=np.uint8), y=[2**63 - 1, -(2**63)]).outputs
    assert (outputs["y"].dtype, outputs["xy"].dtype) == (np.int64, object)
    assert outputs["xy"].tolist() == [100 * (2**63 - 1), -3 * 2**63]
    assert mw.kernel(lambda: 2**64 - 1).compile(mesh=(1, 1)).run().outputs["result"].tolist() == [2**64 - 1]


def test_inputs_come_in_many_forms(program):
    Path("table.csv").write_text("y,x\n5,1\n5,2\n")
    frame = pd.DataFrame({"other": ["a", "b"], "x": [1.0, 2.0], "y": [5, 5]})
    reports = program.run(frame), program.run({"x": range(1, 3)}, y=np.int8(5)), program.run("table.csv")
    assert [report.outputs["xy"].tolist() for report in reports] == [[5, 10]] * 3


@pytest.mark.parametrize("layout", ["shuffled", "row-major"])
def test_a_grid_lies_on_the_mesh_as_it_looks(layout):
    kernel = mw.kernel(x=mw.signed(8))(lambda x: (mw.use_layout(layout), mw.neighbour("west", x))[1])
    moved = kernel.compile(mesh=(2, 4)).run(x=np.arange(8).reshape(2, 4)).outputs["result"]
    assert moved.tolist() == [[0, 0, 1, 2], [0, 4, 5, 6]]


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"x": [1, 101]}, "input `x`, row 1: 101 is outside the input's range, 0 to 100"),
        ({"x": np.array([1, 2, -1])}, "row 2: -1 is outside"),
        ({"x": [1, 10**5000]}, "row 1: about 2**16610 is outside"),
        ({"x": np.array([1, np.nan])}, "input `x`, row 1: nan is not an integer"),
        ({"x": pd.Series([1, None], dtype="Int64")}, "row 1: <NA> is not an integer"),
        ({"x": np.ma.array([1, 2], mask=[0, 1])}, "row 1: None is not an integer"),
        ({"x": [1.5]}, "row 0: 1.5 is not an integer"),
        ({"x": [1, "2"]}, "row 1: '2' is not an integer"),
        ({"x": [[1, 2, 3, 4], [1, 2, 3]]}, "row 1: it is not one value for each of 4 columns"),
        ({"x": [[1, 2, 3, 4], [1, 2, 300, 4]]}, "row 1, column 2: 300 is outside"),
        ({"x": np.zeros((2, 4, 1))}, "row 0: it is not one value"),
        ({"x": range(9)}, "has 9 rows, and the image's machine holds 8"),
        ({"x": [1], "y": [1, 2]}, "`x` has 1 rows, and `y` has 2"),
        ({}, "the input `x` is not given"),
        ({"x": 1, "mesh": (2, 2)}, "give `mesh` to `compile`"),
        ({"x": 1, "lokstep": True}, "write `lockstep`"),
    ],
)
def test_bad_input_names_its_row(program, inputs, words):
    with pytest.raises(mw.InputError) as raised:
        program.run(**{"y": 1, **inputs})
    assert words in str(raised.value)


def test_a_program_is_saved_loaded_and_pickled(program):
    program.save("a.img")
    assert bytes(mw.load("a.img")) == bytes(pickle.loads(pickle.dumps(program))) == bytes(program)
    assert repr(program).startswith("<Program <lambda>(x: between(0, 100), y: signed(64)) -> (x: unsigned(7), ")
    command("compile diameter --coord-bits 8 --mesh 2x2 -o b.img")
    assert mw.load("b.img").run([(0, 0), (3, 4), (1, 1)]).result["distance"] == 5


@pytest.mark.usefixtures("mine")
def test_the_command_compiles_a_kernel_for_cosim_and_c():
    Path("table.csv").write_text("x\n1\n2\n-500000000000\n4\n")
    assert b"loading" in command("compile src/mine.py:cubes_before --mesh 2x2 -o mine.img").stderr
    printed = command("cosim mine.img table.csv").stdout.decode()
    assert str(9 - 500000000000**3) in printed and "agree in every cycle" in printed
    assert command("compile src/mine.py:cubes_before --mesh 2x2 -o -").stdout == Path("mine.img").read_bytes()
    assert b"cubes_instructions" in command("compile src/mine.py:cubes_before --emit c --name cubes -o -").stdout
    command("testbench mine.img table.csv -o bench")


@pytest.mark.usefixtures("mine")
@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("src/mine.py:wrong -o a.img", "error: mine.py:13: Python asks whether"),
        ("src/mine.py:broken -o a.img", "line 17, in broken"),
        ("src/mine.py:cubes -o a.img", "write src/mine.py:cubes_before or"),
        ("src/mine.py -o a.img", "write src/mine.py:cubes_before or"),
        ("src/mine.py:POWER -o a.img", "mark `POWER` with `@mw.kernel`"),
        ("src/other.py:f -o a.img", "src/other.py: cannot be read"),
        ("src/mine.py:cubes_before --coord-bits 9 -o a.img", "declares its own ranges"),
        ("src/mine.py:cubes_before --word-bits 9 -o a.img", "help: --word-bits is 8, 16 or 32\n"),
        ("src/mine.py:cubes_before -o src/mine.py", "both input and output"),
    ],
)
def test_the_command_refuses(arguments, words):
    assert words in command(f"compile {arguments}", status=2).stderr.decode()
    assert not Path("a.img").exists() and Path("src/mine.py").read_text() == MINE


@pytest.mark.usefixtures("mine")
def test_the_command_from_cargo_needs_a_python_with_the_package(monkeypatch):
    def compiled(status):
        return command("compile src/mine.py:cubes_before -o a.img", status, [BUILT / "meshwright"]).stderr.decode()

    monkeypatch.setenv("MESHWRIGHT_PYTHON", sys.executable)
    compiled(0)
    monkeypatch.delenv("PYTHONPATH")
    assert "cannot import the package" in compiled(3)
    monkeypatch.setenv("MESHWRIGHT_PYTHON", os.path.abspath("no-python"))
    assert "no-python cannot be run" in compiled(3)
