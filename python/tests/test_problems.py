"""`run` and `explore`, held to the command."""

import io
import json
import pickle
import re
import signal
import subprocess
import sys
import time
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import shapely
from conftest import ROOT, command

import meshwright as mw
from meshwright import _options

TOWNS = ROOT / "examples" / "towns.csv"
POINTS = [(0, 0), (0.4, 0), (0.1, 0.1), (0, 0.3)]
FORMS = {
    "list": POINTS,
    "generator": iter(POINTS),
    "array": np.array(POINTS),
    "float32": np.array(POINTS, dtype=np.float32),
    "float16": np.array(POINTS, dtype=np.float16),
    "big-endian columns": np.asfortranarray(POINTS).astype(">f8"),
    "structured": np.array(POINTS, dtype=[("x", "f8"), ("y", "f4")]),
    "decimals": [(Decimal(str(x)), str(y)) for x, y in POINTS],
    "frame": pd.DataFrame(POINTS, columns=["lon", "lat"]).assign(name=list("abcd")),
    "numbered frame": pd.DataFrame(POINTS),
    "dict": {"y": [y for _, y in POINTS], "x": pd.Series([x for x, _ in POINTS], dtype="Float64")},
    "dicts": [{"x": x, "y": y} for x, y in POINTS],
    "geometry": shapely.MultiPoint(POINTS),
    "geometries": shapely.points(POINTS),
    "geometry column": pd.DataFrame({"shape": shapely.points(POINTS)}),
    "geojson": {"type": "MultiPoint", "coordinates": np.array(POINTS, dtype=np.float32)},
    "open file": io.StringIO("0 0\n0.4 0\n0.1 0.1\n0 0.3"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_data_gives_the_decimals_that_python_prints(form):
    assert mw.run("hull", FORMS[form]).exact["hulls"][0]["area"] == Decimal("0.06")


def test_wide_numbers_stay_exact():
    wide = [(0, 0), (2**63 + 1, 0), (0, 2)]
    assert mw.run("hull", wide).result["hulls"][0]["area"] == 2**63 + 1
    assert mw.run("hull", np.array(wide, dtype=np.uint64)).result["hulls"][0]["area"] == 2**63 + 1
    # Of the two nearest decimals, Python prints the one that ends in an even digit.
    assert mw.run("diameter", [(0, 0), (2**50 + 0.25, 0)]).exact["distance"] == Decimal(repr(2**50 + 0.25))


def test_a_report_is_the_commands():
    report = mw.run(
        "hull", pd.read_csv(TOWNS, comment="#"), label="region", mesh=(2, 4), word_bits=16, network="mesh", svg="a.svg"
    )
    line = f"run hull {TOWNS} --label region --mesh 2x4 --word-bits 16 --network mesh"
    printed = json.loads(command(f"{line} --json --profile").stdout)
    assert (report.result, report.cycles, report.profile()) == (
        printed["result"],
        printed["cycles"],
        printed["profile"],
    )
    assert report.export("geojson") == command(f"{line} --format geojson").stdout.decode()
    assert report._repr_svg_() == report.picture() == Path("a.svg").read_text()
    assert f"{report.cycles:,} cycles" in repr(report)
    assert mw.run("hull", TOWNS, label="region", machine=report.machine).cycles == report.cycles


def test_a_replay_stays_in_its_frame():
    replay = mw.run("hull", [(0, 0, '"><b>'), (1, 0, '"><b>')]).replay()
    assert "<script" in replay and re.fullmatch(r'<iframe [^<>]*srcdoc="[^"<>]+"></iframe>', replay._repr_html_())


def test_two_inputs_and_parameters():
    assert mw.run("convex-distance", [shapely.box(0, 0, 1, 1), shapely.box(4, 5, 6, 6)]).result["distance"] == 5
    assert mw.run("visibility", [(1, -1, 1, 1), (2, -1, 2, 1)], from_=shapely.Point(3, 0)).result["visible"] == [1]
    assert mw.run("range-count", [(-1, -1, 0.2, 0.2)], POINTS).result["points_in"] == [2]
    constraints = np.array([[1, 0, 2], [0, 1, 3], [-1, 0, 0], [0, -1, 0]])
    assert mw.run("lp", constraints, maximize=np.array([-1, 0.5])).result["value"] == 1.5


def test_the_backends_agree():
    small = {"mesh": (2, 2), "word_bits": 32, "registers": 1024, "program_words": 16384}
    model, both = mw.run("sort", POINTS, **small), mw.run("sort", POINTS, lockstep=True, **small)
    assert (both.result, both.cycles, both.in_lockstep, model.in_lockstep) == (model.result, model.cycles, True, False)


def test_a_missing_tool_and_a_failed_run_have_their_own_exceptions(monkeypatch):
    with pytest.raises(mw.RunError, match="10 cycles"):
        mw.run("sort", POINTS, max_cycles=1e1)
    monkeypatch.setenv("PATH", "")
    with pytest.raises(mw.MissingToolError, match="(?i)verilator"):
        mw.run("sort", POINTS, backend="verilator")


@pytest.mark.parametrize(
    ("data", "options", "words"),
    [
        (np.array([[0, 0], [1, np.nan]]), {}, "row 1: `NaN`"),
        (pd.DataFrame({"x": [0, 1, np.inf], "y": 0}), {}, "row 2: `inf`"),
        (np.ma.array([[0, 0], [1, 1]], mask=[[0, 0], [0, 1]]), {}, "row 1"),
        ([(0, 0), (1, None)], {}, "row 1"),
        ([(0, 0), (1, 10**5000)], {}, "row 1"),
        ([shapely.Point(0, 0), shapely.Point(1, np.nan)], {}, "feature 1"),
        ([(0, 0), (1, 1), (2,)], {}, "row 2: it has 1 values, and row 0 has 2"),
        (np.arange(8), {}, "row 0: 0 is one value"),
        (np.zeros((2, 9)), {}, "it may need `.T`"),
        (np.zeros((3, 2, 2)), {}, "row 0: it has the shape (2, 2)"),
        (np.zeros((3, 1)), {}, "row 0"),
        (np.zeros((0, 2)), {}, "holds no records"),
        (None, {}, "a NoneType holds no records"),
        ([(0, 0), (300, 1)], {"coord_bits": 8}, "row 1"),
        ("absent.csv", {}, "absent.csv: cannot be read"),
        (POINTS, {"x": 1}, "Python counts columns from 0"),
        (POINTS, {"wordbits": 8}, "write `word_bits`"),
        (POINTS, {"word_bits": 9}, "--word-bits is word_bits="),
        (POINTS, {"mesh": 4}, "give rows and columns"),
        (POINTS, {"network": "ring"}, "possible values: mesh, broadcast"),
        (POINTS, {"svg": "points.csv"}, "ends in .svg"),
        (POINTS, {"profile": True}, "call `profile()`"),
    ],
)
def test_bad_input_names_its_place(data, options, words):
    with pytest.raises(mw.InputError) as raised:
        mw.run("hull", data, **options)
    assert words in str(raised.value)
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)


def test_an_error_and_a_warning_have_the_commands_words():
    Path("a.csv").write_text("x,y\n0,0\nNA,1\n3,4\n")
    with pytest.raises(ValueError) as raised:
        mw.run("diameter", "a.csv")
    printed = command("run diameter a.csv", status=2).stderr.decode()
    assert printed == f"error: {raised.value.message}\n help: {raised.value.help}\n"
    with pytest.warns(mw.InputWarning, match="a.csv, line 3") as warned:
        assert mw.run("diameter", "a.csv", skip_invalid=True).result["distance"] == 5
    assert warned[0].filename == __file__


@pytest.mark.parametrize(("name", "keywords"), [("run", _options.RunOptions), ("explore", _options.ExploreOptions)])
def test_every_flag_is_a_keyword(name, keywords):
    flags = re.findall(r"^ +(?:-\w, )?--([a-z-]+)", command(f"{name} --help").stdout.decode(), re.MULTILINE)
    wanted = {flag.replace("-", "_") for flag in flags} - {"help", *_options._OF_THE_REPORT}
    assert wanted == {name.rstrip("_") for name in keywords.__annotations__} - {"lockstep", "rtl", "save"}


def test_explore_gives_the_commands_table():
    rows = mw.explore("sort", sizes=np.array([16, 32]), networks=("mesh", "pram"), word_bits=[8, 16], seed=3)
    printed = command("explore sort --sizes 16,32 --networks mesh,pram --word-bits 8,16 --seed 3").stdout
    pd.testing.assert_frame_equal(pd.DataFrame(rows), pd.read_csv(io.BytesIO(printed)))
    assert rows.plot().count("<svg") == 1 and len(repr(rows).splitlines()) == 9
    assert [row["records"] for row in mw.explore("hull", POINTS, networks="mesh")] == [4]


ENDLESS = """
import threading, time
import meshwright as mw

@mw.kernel
def endless():
    turns = mw.Var(mw.index())
    for _ in mw.while_any(lambda: turns.get() != 0):
        turns.set((turns.get() + 1).bits(0, 8))
    return turns.get()

program = endless.compile()
threading.Timer(0.3, lambda: print("another thread runs", flush=True)).start()
try:
    program.run(max_cycles=2**63)
except KeyboardInterrupt:
    busy = time.process_time()
    time.sleep(0.5)
    print("stopped" if time.process_time() - busy < 0.05 else "still running")
"""


def test_a_long_run_frees_the_lock_and_ctrl_c_stops_it():
    def heed():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen([sys.executable, "-c", ENDLESS], stdout=subprocess.PIPE, text=True, preexec_fn=heed) as child:  # noqa: PLW1509
        try:
            assert child.stdout.readline() == "another thread runs\n"
            time.sleep(0.1)
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=60)[0] == "stopped\n"
        finally:
            child.kill()
