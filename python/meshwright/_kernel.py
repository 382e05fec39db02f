"""A Python function as a program for the mesh."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, overload

from . import _native
from ._options import CompileOptions, check_names, flags
from ._program import Program
from ._ranges import MOST_BITS, Range, checked_range, unsigned
from ._records import leaves, parts
from ._trace import apply, current, is_tracing, line_of, mistake, origin, trace_once
from ._values import int_of, operand
from .errors import KernelError, shown_from_outside

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Kernel:
    """A function marked `@kernel`. Within another kernel, calling it is calling the function."""

    __name__: str

    def __init__(self, function: Callable[..., Any], inputs: Mapping[str, Range | type[bool]]) -> None:
        if not callable(function):
            raise mistake(
                f"`kernel` marks a function, not {type(function).__name__}", "name each range: `x=mw.signed(16)`"
            )
        self.__name__ = "kernel"
        functools.update_wrapper(self, function, updated=())
        self._function, self._truths = function, [name for name, kind in inputs.items() if kind is bool]
        code = getattr(inspect.unwrap(function), "__code__", None)
        self._origin = line_of(code, code.co_firstlineno) if code else origin()
        self.inputs = {
            name: unsigned(1) if kind is bool else checked_range(kind, f"`{name}`") for name, kind in inputs.items()
        }
        """The range of each input."""
        for name, kind in self.inputs.items():
            if kind.bits > MOST_BITS:
                raise mistake(f"`{name}` has more than {MOST_BITS} bits", "declare a narrower range")
        try:
            inspect.signature(function).bind(**inputs)
        except TypeError as error:
            help = "declare each parameter once, as in `@mw.kernel(x=mw.signed(16))`"
            raise mistake(f"the inputs do not match the parameters of `{self.__name__}`: {error}", help) from None

    def __repr__(self) -> str:
        return f"<Kernel {self.__name__}({', '.join(f'{name}: {kind!r}' for name, kind in self.inputs.items())})>"

    def __reduce__(self) -> str:
        """As a function is pickled: by its name."""
        return self.__name__

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        if not is_tracing():
            inputs = ", ".join(f"{name}=..." for name in self.inputs)
            raise mistake(
                "a kernel runs on the mesh, not in Python", f"write `{self.__name__}.compile().run({inputs})`"
            )
        return self._function(*arguments, **named)

    @shown_from_outside
    def compile(self, **options: Unpack[CompileOptions]) -> Program:
        """Traces the function, and compiles it for a machine: by default 8x8 and reconfigurable, with 32-bit words.

        The options are the command's flags, as in `compile(mesh=(4, 4), network="hypercube", word_bits=16)`. The function is
        called several times, until the range of each `Var` holds all that is put in it, and must do the same each time.
        """
        check_names(options, CompileOptions.__annotations__, "`compile`")
        try:
            image = _native.compile_kernel(lambda: trace_once(self._trace, self._origin), flags(options))
        except KernelError as error:
            if error.origin:
                raise
            raise mistake(error.message, error.help, self._origin) from None
        return Program(image, self.__name__, self.inputs)

    def _trace(self) -> None:
        arguments = {name: int_of("input", name, kind.least, kind.greatest) for name, kind in self.inputs.items()}
        returned = self._function(**{**arguments, **{name: arguments[name] != 0 for name in self._truths}})
        current().check_ended(0)
        if returned is None or inspect.isgenerator(returned):
            raise mistake(f"`{self.__name__}` returns nothing", 'end it with `return {"name": value}`', self._origin)
        is_named = parts(returned) and all(isinstance(name, str) for name in parts(returned) or ())
        for path, value in leaves(returned if is_named else {"result": returned}):
            name = ".".join(map(str, path))
            try:
                apply("output", name, operand(value))
            except KernelError as error:
                # The function has returned, so the line at hand is the one that called `compile`.
                if error.origin != origin():
                    raise
                message = error.message.removeprefix(f"{error.origin}: ")
                raise mistake(f"in the output `{name}`, {message}", error.help, self._origin) from None


@overload
def kernel(function: Callable[..., Any], /) -> Kernel: ...
@overload
def kernel(**inputs: Range | type[bool]) -> Callable[[Callable[..., Any]], Kernel]: ...
def kernel(function: Callable[..., Any] | None = None, /, **inputs: Range | type[bool]) -> Any:
    """Marks a function as a program for the mesh. Give each of its parameters a range, or `bool`.

    >>> import meshwright as mw
    >>> @mw.kernel(x=mw.signed(40))
    ... def cubes_before(x):
    ...     return {"before": mw.sums(x * x * x).before}
    >>> cubes_before.compile(mesh=(2, 2)).run(x=[1, 2, 3, 4]).outputs["before"].tolist()
    [0, 1, 9, 36]

    The function runs when it is compiled. Each of its values stands for an integer in every PE, and each operation on them is
    recorded. It returns its outputs in a dict, a named tuple or a dataclass; anything else is the output `result`.
    """
    return functools.partial(Kernel, inputs=inputs) if function is None else Kernel(function, inputs)
