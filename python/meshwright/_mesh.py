"""Where a PE is, and its links, buses and crossbar. With a fold, all of this is about the virtual PEs."""

from __future__ import annotations

from typing import Any, Literal, get_args

from . import _native
from ._machine import Machine
from ._records import Maybe, R, build, fields, maybe
from ._scalars import ScalarLike, scalar
from ._trace import apply, current, mistake
from ._values import Bool, BoolLike, Int, IntLike, bool_of, int_of, operand, truth

Direction = Literal["north", "south", "west", "east"]
Axis = Literal["row", "col"]
Layout = Literal["row-major", "shuffled"]


def number_of(choice: object, choices: Any, what: str) -> int:
    names = get_args(choices)
    if not isinstance(choice, str) or choice not in names:
        raise mistake(f"there is no {what} {choice!r}", f"use one of {', '.join(map(repr, names))}")
    return names.index(choice)


class Kept:
    """Something of the compiler's that holds mesh values, and so lasts as long as they do."""

    def __init__(self, handle: _native.Handle) -> None:
        self._handle, self._made_in = handle, current().scopes[-1]

    def _use(self) -> _native.Handle:
        current().check_sees(self._made_in, f"a `{type(self).__name__}`")
        return self._handle

    def __repr__(self) -> str:
        return f"<{type(self).__name__}>"


def machine() -> Machine:
    """The machine that the kernel is being compiled for."""
    return Machine._from_json(apply("machine"))


def pes() -> int:
    """How many PEs there are, not counting any above the base."""
    return machine().pes


def dimensions() -> int:
    """How many bits an `index` has. A block of this level is the whole mesh."""
    return int(apply("dimensions"))


def grid() -> tuple[int, int]:
    """How many rows and columns of PEs there are."""
    rows, cols = apply("grid")
    return rows, cols


def index() -> Int:
    """The PE's number in shuffled row-major order. PEs whose indices agree from bit k up are a block of level k."""
    return int_of("index")


def row() -> Int:
    """The PE's row, from 0 at the top."""
    return int_of("row")


def col() -> Int:
    """The PE's column, from 0 at the left."""
    return int_of("col")


def use_layout(layout: Layout) -> None:
    """Says which PE gets which row of the data. Without this, row i is in the PE with `index` i.

    On a mesh whose sides are not powers of two, rows always go in row-major order.
    """
    apply("use_layout", number_of(layout, Layout, "layout"))


def _dimension(dimension: ScalarLike) -> object:
    return scalar(dimension, "a dimension on this mesh", 0, dimensions() - 1)


def side(dimension: ScalarLike) -> Bool:
    """Whether bit `dimension` of the index is set."""
    return bool_of("side", _dimension(dimension))


def exchange(dimension: ScalarLike, record: R) -> R:
    """The record of the PE whose index differs in bit `dimension`."""
    return build(record, apply("exchange", _dimension(dimension), fields(record)))


def neighbour(direction: Direction, record: R, hops: ScalarLike = 1) -> R:
    """The record of the PE `hops` away in `direction`, and 0 throughout past the edge. It takes no fold."""
    way = number_of(direction, Direction, "direction")
    return build(record, apply("neighbour", way, scalar(hops, "the number of hops", 0, 1023), fields(record)))


def fetch(record: R, source: IntLike) -> R:
    """On the `pram`, the record of the PE whose index is `source`. Where that is no index, it means nothing."""
    return build(record, apply("fetch", fields(record), operand(source)))


def store(record: Maybe[R] | R, to: IntLike) -> Maybe[R]:
    """On the `pram`, sends each present record to the PE whose index is `to`. No two may go to the same."""
    sent = maybe(record)
    return build(sent, apply("store", fields(sent), operand(to)))


class Switches(Kept):
    """How each PE sets its four switches. Neighbours share a bus where both facing switches are closed."""

    def __init__(self, west: BoolLike, east: BoolLike, north: BoolLike, south: BoolLike) -> None:
        """Each switch is closed where its argument holds."""
        super().__init__(apply("switches.closed", *map(truth, (west, east, north, south))))

    @classmethod
    def _of(cls, handle: _native.Handle) -> Switches:
        made = object.__new__(cls)
        Kept.__init__(made, handle)
        return made

    @classmethod
    def all_closed(cls) -> Switches:
        """Whole rows and columns: the one setting that the `broadcast` network has too."""
        return cls._of(apply("switches.all_closed"))

    @classmethod
    def cut_before(cls, first: BoolLike) -> Switches:
        """A new segment, of the row and of the column, begins at each PE where `first` holds."""
        return cls._of(apply("switches.cut_before", truth(first)))


def _setting(switches: Switches | None) -> _native.Handle:
    if switches is not None and not isinstance(switches, Switches):
        raise mistake(
            f"switches are wanted here, not {type(switches).__name__}", "write `mw.Switches(west, east, north, south)`"
        )
    return (switches or Switches.all_closed())._use()


def bus(axis: Axis, message: Maybe[R] | R, switches: Switches | None = None) -> Maybe[R]:
    """What is written on the PE's segment of its bus along `axis`, by the PEs where `message` is present.

    On `broadcast` a bus takes one writer; on `reconfigurable` a segment's writers must agree. It takes no fold.
    """
    sent = maybe(message)
    return build(sent, apply("bus", number_of(axis, Axis, "axis"), _setting(switches), fields(sent)))


def bus_or(axis: Axis, value: IntLike, switches: Switches | None = None) -> Int:
    """The OR of `value` over the PE's segment of its bus along `axis`. It needs `reconfigurable`."""
    return int_of("bus_or", number_of(axis, Axis, "axis"), _setting(switches), operand(value))


class SubBus:
    """The sets of PEs that are joined by facing closed switches, in any shape. Each two bends take a round more."""

    def __init__(self, switches: Switches) -> None:
        _setting(switches)
        self.switches = switches

    def __repr__(self) -> str:
        return "<SubBus>"

    def or_(self, value: IntLike) -> Int:
        """The OR of `value` over the PE's sub-bus."""
        return int_of("sub_bus.or", _setting(self.switches), operand(value))

    def any(self, condition: BoolLike) -> Bool:
        """Whether `condition` holds anywhere on the PE's sub-bus."""
        return bool_of("sub_bus.any", _setting(self.switches), truth(condition))

    def minimum(self, value: Maybe[Int] | Int) -> Maybe[Int]:
        """The least present value on the PE's sub-bus. It takes an `any` for each bit."""
        own = maybe(value)
        return build(own, apply("sub_bus.minimum", _setting(self.switches), truth(own.present), operand(own.value)))

    def leader(self, stands: BoolLike) -> Maybe[Int]:
        """The row-major number of the first PE on the sub-bus for which `stands` holds."""
        return build(Maybe(stands, Int(0)), apply("sub_bus.leader", _setting(self.switches), truth(stands)))
