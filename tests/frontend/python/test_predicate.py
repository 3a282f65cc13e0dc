"""`@predicate`: the problem agrees with calling the function."""

import collections
import functools
import linecache
import operator
from typing import Annotated, Literal

import numpy as np
import pytest

import groverc
from groverc.errors import GrovercError
from groverc.frontend import array, distinct, popcount, predicate, rotl, rotr, uint
from support.tables import solutions_of, truth_of

WEIGHTS = np.array([3, 5, 9, 14])
PRICES = {"tea": 2, "cake": 5}


def assert_agrees(function):
    problem = function.problem
    truth = truth_of(problem)
    assert set(truth) == {False, True}
    for code, met in enumerate(truth):
        values = problem.decode(code)
        assert met == ("None" not in repr(values) and bool(function(**values))), values


@functools.cache
def triangle(n, start=0):
    return start + n * (n + 1) // 2


def test_domains_constants_and_helpers():
    limit = 2

    @predicate
    def wanted(
        flag: bool,
        x: uint[2],  # a comment, with (brackets: and a colon
        y: "int[2]",
        z: "1..limit + 1",
        item: Literal["tea", "cake"],
        step: Annotated[int, range(-1, 1)],
        *,
        prime: [2, 3, 5],
        bonus: int = 1,
    ) -> bool:
        """A docstring."""
        if flag and x == y:
            return False
        return triangle(x) + WEIGHTS[z] * step + bonus > PRICES[item] - prime + y * limit

    assert_agrees(wanted)
    assert (wanted.__name__, wanted.__doc__, wanted.problem.name) == ("wanted", "A docstring.", "wanted")


def test_arrays_and_the_extra_functions():
    @predicate
    def spread(col: array(range(3), 3), grid: array(bool, 1, 2)):
        return distinct(col) and popcount(rotl(col[0], 1, 2) ^ rotr(col[1], 3, 4)) == sum(grid[0])

    @predicate
    def nested(col: array(range(3), 3)):
        return spread(col, [[True, False]]) or groverc.popcount(col[2]) == 0

    assert_agrees(spread)
    assert_agrees(nested)


SIDES = {"double": lambda v: 2 * v, "next": (lambda v, step=1: (v
    + step)), "size": abs}  # fmt: skip
adder = lambda k: lambda v: v + k  # noqa: E731


def test_lambdas_and_imported_names_from_around_the_function():
    add_three, place, product = adder(3), [4, 2, 0, 1].index, functools.partial(operator.mul, 3)

    def total(*parts):
        return functools.reduce(operator.add, parts)

    @predicate
    def wanted(x: range(3), side: list(SIDES)):
        import itertools as tools

        return total(SIDES[side](add_three(x)), place(x), *tools.repeat(product(x), 2)) % 4 == 0

    assert_agrees(wanted)


def test_a_cell_of_a_notebook(monkeypatch):
    cell = (
        "from __future__ import annotations\nn, goal = 3, 5\n"
        "@predicate\ndef f(x: uint[n], s: int[2], t: '0..1'): return x + s == goal and t\n"
    )
    name = "<ipython-input-1-0>"
    monkeypatch.setitem(linecache.cache, name, (len(cell), None, cell.splitlines(True), name))
    namespace = {"predicate": predicate, "uint": uint, "__name__": "notebook"}
    exec(compile(cell, name, "exec"), namespace)
    assert_agrees(namespace["f"])
    namespace["goal"] = 8
    assert solutions_of(namespace["f"].problem) == [(7, 1, 1)]


def test_an_error_points_into_the_python_file():
    @predicate
    def halves(x: uint[3]):
        return x @ 2 == 1

    with pytest.raises(GrovercError) as caught:
        _ = halves.problem
    place = caught.value.diagnostic.place
    assert (place.file, place.column) == (__file__, 18)
    assert linecache.getline(__file__, place.line) == place.text + "\n"


def test_what_cannot_be_compiled_says_why():
    ratio, namespace = 0.5j, {}
    exec("def hidden(x: bool): return x", namespace)

    def unsized(x: int):
        return x

    def floating(x: bool):
        return x > ratio

    def imported(x: bool):
        return np.sum(x)

    def silent(x: bool):
        pass

    for function, message in [
        (unsized, "'x' needs a domain"),
        (floating, "'ratio' holds a value of type complex"),
        (imported, "the module 'numpy'"),
        (silent, "returns nothing"),
        (lambda x: x, "lambda"),
        (namespace["hidden"], "has not kept the source"),
        (len, "needs a function"),
    ]:
        with pytest.raises(GrovercError, match=message):
            _ = predicate(function).problem


def test_a_dictionary_is_the_domain_of_its_keys():
    @predicate
    def cheap(item: PRICES):
        return PRICES[item] < 3

    assert_agrees(cheap)


def test_a_named_tuple_is_told_the_way_out():
    item = collections.namedtuple("item", "name price")
    menu = [item("tea", 2), item("cake", 5)]
    rows = [each._asdict() for each in menu]

    @predicate
    def by_name(choice: menu):
        return choice.price < 3

    @predicate
    def by_key(choice: rows):
        return choice["price"] < 3

    with pytest.raises(GrovercError, match="_asdict"):
        groverc.compile(by_name)
    assert_agrees(by_key)
