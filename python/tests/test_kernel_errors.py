"""A mistake in a kernel is an exception that names the user's line. In each case here, that line is marked."""

import inspect
import threading
import traceback
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import meshwright as mw

MISTAKES = []


def says(words):
    return lambda function: MISTAKES.append(pytest.param(function, words, id=function.__name__))


@says("mw.select(condition, yes, no)")
def python_if(x):
    if x > 0:  # here
        return x


@says("mw.while_any")
def python_while(x):
    while x != 0:  # here
        x = x - 1


@says("mw.count_up")
def python_range(x):
    return [x for _ in range(x)]  # here


@says("outside the loop at")
def out_of_a_loop(x):
    for k in mw.count_up(0, 3):
        inner = x + k
    return inner + 1  # here


@says("set a `mw.Var` there")
def assigned_under_when(x):
    with mw.when(x < 0):
        x = -x
    return x + 1  # here


@says("assigns to `total`")
def carried_without_a_variable(x):
    total, out = x, mw.Var(x)
    for _ in mw.repeat(3):  # here
        total = total * 2
        out.set(total)
    return out.get()


@says("the `when` assigns to `best`")
def chosen_by_assignment(x):
    best, other = x, -x
    with mw.when(other > best):  # here
        best = other
    return best


@says("the `if_any` assigns to `sign`")
def number_chosen_by_assignment(x):
    sign = 1
    with mw.if_any(x < 0):  # here
        sign = -1
    return x * sign


@says("the loop assigns to `turns`")
def counted_in_python(x):
    turns = 0
    for _ in mw.repeat(3):  # here
        turns += 1
    return turns


@says("left before its end")
def breaking(x):
    for _ in mw.repeat(3):  # here
        break
    return x + 1


@says("left before its end")
def loop_left_open(x):
    turns = iter(mw.repeat(3))  # here
    next(turns)
    loop_left_open_keeps.append(turns)
    return x


loop_left_open_keeps = []


@says("no `zip`")
def zipped_loops(x):
    for _ in zip(mw.repeat(3), mw.repeat(2)):  # here
        pass
    return x


@says("has no body")
def when_without_with(x):
    mw.when(x > 0)  # here
    return x


@says("is a loop")
def loop_by_with(x):
    with mw.repeat(2):  # here
        return x


@says("goes on after an exception")
def caught_within_a_movement(x):
    try:
        return mw.sort_by(x, lambda one, other: 1 // 0)  # here
    except ZeroDivisionError:
        return x


@says("grows without bound")
def endless_count(x):
    count = mw.Var(0)
    for _ in mw.repeat(3):
        count.set(count.get() + 1)  # here
    return count.get()


@says("more than 64 deep")
def endless_recursion(x):
    def deeper(x):
        with mw.if_any(x > 0):  # here
            deeper(x)

    deeper(x)


@says("calls itself")
def recursive_subroutine(x):
    again = mw.subroutine(lambda y: again(y))  # here
    return again(x)


@says("pass it as an argument")
def capturing_subroutine(x):
    add = mw.subroutine(lambda y: x + y)  # here
    return add(x)


@says("outside the function `less`")
def out_of_a_callback(x):
    seen = []
    mw.sort_by(x, lambda one, other: seen.append(one) or one < other)
    return seen[0] + 1  # here


@says("no kernel is being compiled in this thread")
def in_another_thread(x):
    with ThreadPoolExecutor() as pool:
        return pool.submit(
            lambda: x + 1,  # here
        ).result()


@says("outside the run of the kernel")
def in_another_kernel(x):
    inner = mw.kernel(lambda: x + 1)  # here
    inner.compile()


ONE_LINERS = {
    "only integers": lambda x: x * 0.5,
    "write `//`": lambda x: x / 2,
    "must be above 0": lambda x: 7 // x,
    "must be a Python integer": lambda x: 1 << x,
    "a shift cannot be -1": lambda x: x << -1,
    "more than 32768 bits": lambda x: x**9999,
    "a.min(b)": lambda x: min(x, 3),
    "`mw.select` for `where`": lambda x: np.where(x > 0, x, 0),
    "`x != 0`": lambda x: mw.select(x, 1, 2),
    "differ in shape": lambda x: mw.select(x > 0, (x, x), x),
    "takes the place of a truth": lambda x: mw.Var(False).set(x),
    "read it with `.get()`": lambda x: x + mw.Var(x),
    "keep it from 0 to 6": lambda x: mw.sort(x, level=7),
    "the same in every PE": lambda x: mw.repeat(x),
    "one comparison of scalars": lambda x: mw.if_uniform(x > 0),
    "write `lambda: condition`": lambda x: mw.while_any(x > 0),
    "must be a function": lambda x: mw.sort_by(x, x),
    "not NoneType": lambda x: mw.sort_by(x, lambda one, other: None),
    "use one of 'north'": lambda x: mw.neighbour("up", x),
    "use --network pram": lambda x: mw.fetch(x, 0),
    "must be a range": lambda x: x.within(8),
    "past 32 bits": lambda x: mw.Scalar(1 << 30) << 4,
    "in the output `a`": lambda x: {"a": "text"},
    "no usable name": lambda x: {"two words": x},
    "returns nothing": lambda x: None,
}


@pytest.mark.parametrize(("function", "words"), MISTAKES + [pytest.param(f, w, id=w) for w, f in ONE_LINERS.items()])
def test_a_mistake_names_its_line(function, words, capfd):
    lines, first = inspect.getsourcelines(function)
    line = first + next((k for k, text in enumerate(lines) if "# here" in text), 0)
    with pytest.raises(mw.KernelError) as raised:
        mw.kernel(x=mw.signed(8))(function).compile()
    assert str(raised.value).startswith(f"test_kernel_errors.py:{line}: ") and words in str(raised.value)
    assert ".rs" not in str(raised.value) and capfd.readouterr().err == ""
    assert doubled.compile(mesh=(1, 1)).run(x=4).outputs["result"] == 8


@mw.kernel(x=mw.signed(8))
def doubled(x):
    return 2 * x


@pytest.mark.parametrize("kind", [ZeroDivisionError, KeyboardInterrupt, mw.KernelError])
def test_an_exception_in_a_body_comes_out_as_it_is(kind):
    def combine(one, other):
        for _ in mw.repeat(2):
            with mw.when(one > other):
                return one / other if kind is mw.KernelError else (_ for _ in ()).throw(kind)

    with pytest.raises(kind) as raised:
        mw.kernel(x=mw.signed(8))(lambda x: mw.reduce(x, combine)).compile()
    assert traceback.extract_tb(raised.tb)[-1].filename == __file__


def test_a_value_that_is_kept_can_be_shown_but_not_used():
    kept = []
    mw.kernel(x=mw.signed(40))(lambda x: kept.append(x) or x).compile()
    assert repr(kept[0]) == "<Int from -2**39 to 2**39 - 1>"
    with pytest.raises(mw.KernelError, match="no kernel is being compiled"):
        kept[0] + 1
    with pytest.raises(mw.KernelError, match="keep none in a global"):
        mw.kernel(x=mw.signed(40))(lambda x: x + kept[0]).compile()


def test_threads_trace_side_by_side():
    together = threading.Barrier(4, timeout=60)

    def times(factor):
        kernel = mw.kernel(x=mw.signed(8))(lambda x: (together.wait(), x * factor)[1])
        return kernel.compile(mesh=(1, 1)).run(x=5).outputs["result"][0]

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(times, range(4))) == [0, 5, 10, 15]


def test_declarations_are_checked():
    with pytest.raises(mw.KernelError, match="do not match the parameters"):
        mw.kernel(x=mw.signed(8))(lambda y: y)
    with pytest.raises(mw.KernelError, match="must be a range"):
        mw.kernel(x=8)(lambda x: x)
    with pytest.raises(mw.KernelError, match=r"doubled.compile\(\).run\(x=...\)"):
        doubled(3)
    with pytest.raises(mw.KernelError, match=r"test_kernel_errors.py:\d+: the program needs \d+ registers"):
        mw.kernel(x=mw.signed(500))(lambda x: x * x).compile(registers=16)


def test_a_range_check_and_a_trap_stop_the_run():
    kernel = mw.kernel(x=mw.signed(8))(lambda x: (mw.trap_if_any(x == 5, 77), x.within(mw.unsigned(3)))[1])
    line = inspect.currentframe().f_lineno - 1
    assert kernel.compile().run(x=[9]).outputs["result"] == 1
    with pytest.raises(mw.RunError, match=f"the range that test_kernel_errors.py:{line} claims"):
        kernel.compile(check_ranges=True).run(x=[9])
    with pytest.raises(mw.RunError, match="code 77"):
        kernel.compile().run(x=[5])
