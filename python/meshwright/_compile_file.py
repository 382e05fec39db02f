"""The Python half of `meshwright compile FILE.py:NAME`. The other is `src/cli/python.rs`."""

import json
import os
import runpy
import sys
import traceback
from pathlib import Path
from typing import Any

from ._kernel import Kernel
from .errors import Error, InputError, shown_from_outside


@shown_from_outside
def _compiled(file: str, name: str, options: dict[str, Any]) -> bytes:
    # As for a script: it may import its neighbours. But it is not `__main__`, so its own runs are left out.
    sys.path.insert(0, os.path.dirname(os.path.abspath(file)))
    sys.argv = [file]
    names = runpy.run_path(file)
    kernels = [known for known, value in names.items() if isinstance(value, Kernel)]
    if name not in kernels:
        message = f"{file} has no kernel `{name}`" if name else f"which kernel of {file} is not said"
        marked = f"mark `{name}` with `@mw.kernel`" if name in names else "mark a function with `@mw.kernel`"
        raise InputError(
            message,
            f"write {' or '.join(f'{file}:{known}' for known in kernels)}" if kernels and name not in names else marked,
        )
    return bytes(names[name].compile(**options))


def main(file: str, name: str, options: str, reply: str) -> None:
    """Writes the image to the file `reply`; or an error as JSON, with the exit status 2."""
    try:
        Path(reply).write_bytes(_compiled(file, name, json.loads(options)))
        return
    except Error as error:
        message, help = error.message, error.help and error.help.replace("\n      ", "\n")
    except (Exception, SystemExit) as error:  # noqa: BLE001 (the user's file may raise anything)
        frames = [frame for frame in traceback.extract_tb(error.__traceback__) if "runpy" not in frame.filename]
        ours = os.path.dirname(__file__)
        frames = [frame for frame in frames if not frame.filename.startswith(ours)]
        lines = [*traceback.format_list(frames), *traceback.format_exception_only(error)]
        message = f"Python stopped in {file}:\n{''.join(lines).rstrip()}"
        help = 'fix it; and put what is only for running the file under `if __name__ == "__main__":`'
    Path(reply).write_text(json.dumps({"message": message, "help": help}))
    sys.exit(2)
