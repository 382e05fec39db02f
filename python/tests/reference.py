"""Runs a function of mesh values on lists of integers."""

import random

import meshwright as mw

PES = 16


def numbers(seed, least=-100, greatest=100, count=PES):
    rng = random.Random(seed)
    return [rng.randint(least, greatest) for _ in range(count)]


def on_mesh(function, *columns, **machine):
    """What `function` returns in each PE: a list of integers, of tuples, or with None where a `Maybe` is absent."""
    names = [f"c{number}" for number in range(len(columns))]
    ranges = {name: mw.between(min(column), max(column)) for name, column in zip(names, columns)}
    kernel = mw.kernel(**ranges)(lambda **inputs: {"out": function(*inputs.values())})
    outputs = kernel.compile(**{"mesh": (4, 4), "word_bits": 16, **machine}).run(**dict(zip(names, columns))).outputs
    present = outputs.pop("out.present", None)
    rows = [row if len(row) > 1 else row[0] for row in zip(*(column.tolist() for column in outputs.values()))]
    return rows if present is None else [row if is_there else None for row, is_there in zip(rows, present)]
