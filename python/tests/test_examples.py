"""The examples, the manual's code, and the stubs."""

import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import ROOT


@pytest.mark.parametrize(
    ("name", "words", "picture"),
    [
        ("hull", "lighthouses", "hull.svg"),
        ("four_networks", "hypercube", "networks.svg"),
        ("label_bitmap", "6 parts, as NumPy finds. Verilator and the model agree", None),
    ],
)
def test_an_example(name, words, picture, capsys):
    runpy.run_path(str(ROOT / "python" / "examples" / f"{name}.py"), run_name="__main__")
    assert words in capsys.readouterr().out
    assert picture is None or "<svg" in Path(picture).read_text()


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manuals_code_runs(page):
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
    Path("examples").symlink_to(ROOT / "examples")
    Path("page.py").write_text("\n".join(blocks))
    assert "mw" in runpy.run_path("page.py")


def test_the_stubs_describe_the_extension():
    Path("mypy.ini").write_text(f"[mypy]\nmypy_path = {ROOT / 'python'}\ncache_dir = {ROOT / 'target/tmp/stubs'}")
    checker = [sys.executable, "-m", "mypy.stubtest", "--mypy-config-file", "mypy.ini", "meshwright._native"]
    subprocess.run(checker, check=True)
