"""What Python cannot do with a mesh value, and what to write instead."""

from typing import NoReturn

from ._trace import mistake

INSTEAD_OF_IF = """\
for `if`, write `mw.select(condition, yes, no)`, `with mw.when(condition):` or `with mw.if_any(condition):`
      for `while`, write `for _ in mw.while_any(lambda: condition):`
      for `and`, `or`, `not` and `a < b < c`, write `&`, `|` and `~`, with brackets round each comparison
      for `min` and `max`, write `a.min(b)`; to compare records, `mw.less` and `mw.equal`"""


class Unknown:
    """A number that is not known until the run."""

    __slots__ = ()
    # So that NumPy's scalars leave their operators to ours.
    __array_ufunc__ = None

    def __bool__(self) -> NoReturn:
        raise mistake("Python asks whether a mesh value is true, but that is not known until the run", INSTEAD_OF_IF)

    def __index__(self) -> NoReturn:
        raise mistake(
            "Python asks for the number in a mesh value, but that is not known until the run",
            "loop with `mw.count_up`, choose with `mw.select`, take roots with `x.sqrt()`, and return it to see it",
        )

    def __array__(self, *_: object, **__: object) -> NoReturn:
        raise mistake("NumPy cannot work on a mesh value", "write `mw.select` for `where`, and `mw.sums` for `cumsum`")

    def __truediv__(self, other: object) -> NoReturn:
        raise mistake("the mesh has no fractions", "write `//`, which rounds down")

    __rtruediv__ = __truediv__
