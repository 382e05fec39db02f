"""What the tests share. `scripts/test` builds the extension, the command and the twins first."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
BUILT = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).absolute() / "debug"


@pytest.fixture(autouse=True)
def sandbox(tmp_path, monkeypatch):
    """Each test works in an empty directory, and what it starts finds the package."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "python"))


def command(line, status=0, program=(sys.executable, "-m", "meshwright")):
    """Runs the command that the package installs."""
    done = subprocess.run([*program, *line.split()], capture_output=True, timeout=600, check=False)
    assert done.returncode == status, done.stderr.decode()
    return done
