"""The `meshwright` command."""

import os
import signal
import sys

from . import _native


def main() -> None:
    # Python would hear Ctrl-C only when the command had ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    # So that `compile FILE.py:NAME` finds this package, whichever Python is first on the path.
    os.environ.setdefault("MESHWRIGHT_PYTHON", sys.executable)
    sys.exit(_native.command(["meshwright", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
