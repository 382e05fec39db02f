"""A SIMD mesh, its compiler and its cycle-level model.

`run` solves one of the `problems()` on the mesh, and `explore` measures one over sizes and networks:

>>> import meshwright as mw
>>> mw.run("hull", [(0, 0), (4, 0), (1, 1), (0, 3)]).result["hulls"][0]["area"]
6

`kernel` makes a program for the mesh from a function of your own. The rest is the language that such a function is written
in: values (`Int`, `Bool`, `Maybe`, `Var`), control (`count_up`, `while_any`, `when`), the network (`neighbour`, `bus`,
`SubBus`), and data movements (`sort`, `scan`, `sums`, `broadcast`, `compress`, `read`, `write`).
"""

from . import _native, banks, first_row, valiant
from ._control import count_down, count_up, if_any, if_uniform, phase, repeat, trap_if_any, when, while_any
from ._kernel import Kernel, kernel
from ._machine import Machine
from ._mesh import (
    SubBus,
    Switches,
    bus,
    bus_or,
    col,
    dimensions,
    exchange,
    fetch,
    grid,
    index,
    machine,
    neighbour,
    pes,
    row,
    side,
    store,
    use_layout,
)
from ._problems import explore, problems, run
from ._program import Program, load
from ._ranges import Range, between, signed, unsigned
from ._records import Maybe, equal, less, lesser, select
from ._report import Report
from ._routing import (
    compress,
    concentrate,
    distribute,
    offset,
    read,
    read_in_order,
    reverse,
    rotate,
    route,
    tour,
    write,
    write_in_order,
)
from ._scalars import Scalar, Test
from ._scans import (
    Scan,
    any,
    broadcast,
    copy_across,
    first,
    greatest,
    last,
    latest,
    minimum_by,
    next,
    previous,
    reduce,
    run_starts,
    scan,
    scan_runs,
    stream,
    sums,
    sums_in_runs,
    union,
)
from ._sorting import (
    Moved,
    Neighbours,
    group,
    group_sorted,
    merge,
    merge_by,
    merge_by_key,
    merge_interleaved_by,
    number_in,
    partition,
    sort,
    sort_by,
    sort_by_key,
    sort_into,
)
from ._values import Bool, Int
from ._variables import Var, choose, choose_by_any, subroutine
from ._views import Measurements, Picture, Profile, Replay
from .errors import Error, InputError, InputWarning, KernelError, MissingToolError, RunError

__version__ = _native.VERSION

__all__ = [
    "Bool", "Error", "InputError", "InputWarning", "Int", "Kernel", "KernelError", "Machine", "Maybe",
    "Measurements", "MissingToolError", "Moved", "Neighbours", "Picture", "Profile", "Program", "Range",
    "Replay", "Report", "RunError", "Scalar", "Scan", "SubBus", "Switches", "Test", "Var", "any", "banks",
    "between", "broadcast", "bus", "bus_or", "choose", "choose_by_any", "col", "compress", "concentrate",
    "copy_across", "count_down", "count_up", "dimensions", "distribute", "equal", "exchange", "explore",
    "fetch", "first", "first_row", "greatest", "grid", "group", "group_sorted", "if_any", "if_uniform",
    "index", "kernel", "last", "latest", "less", "lesser", "load", "machine", "merge", "merge_by",
    "merge_by_key", "merge_interleaved_by", "minimum_by", "neighbour", "next", "number_in", "offset",
    "partition", "pes", "phase", "previous", "problems", "read", "read_in_order", "reduce", "repeat",
    "reverse", "rotate", "route", "row", "run", "run_starts", "scan", "scan_runs", "select", "side",
    "signed", "sort", "sort_by", "sort_by_key", "sort_into", "store", "stream", "subroutine", "sums",
    "sums_in_runs", "tour", "trap_if_any", "union", "unsigned", "use_layout", "valiant", "when",
    "while_any", "write", "write_in_order",
]  # fmt: skip
