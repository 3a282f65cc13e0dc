"""Hints that a golden file cannot show: in Python, for a whole kind of slip, or by their absence."""

import builtins
import random
from pathlib import Path
from zlib import crc32

import pytest

from groverc.errors import GrovercError
from groverc.frontend import load, parse, predicate, uint
from groverc.frontend.builtins.functions import BUILTINS
from support.tables import solutions_of

ROOT = Path(__file__).parents[3]


def refusal(action, *arguments):
    with pytest.raises(GrovercError) as caught:
        action(*arguments)
    return caught.value.diagnostic


def test_no_python_function_is_taken_for_an_unknown():
    names = [name for name in dir(builtins) if name.islower() and name not in BUILTINS]
    assert {"open", "print", "type", "eval"} <= set(names)
    for name in names:
        error = refusal(parse, f"var x: 0..3\nrequire {name}(x)")
        assert error.message == f"the language has no {name}()"
        assert "'var" not in error.hint


@pytest.mark.parametrize("line", ["x: bool", "x, y: 1..9", "x[3]: uint[4]", 'x: ["a", "b"]', "x: range(4)"])
def test_a_forgotten_var(line):
    assert refusal(parse, f"{line}  # the unknown\nrequire x").hint == f"write 'var {line}'"


@pytest.mark.parametrize("word", ["class", "from", "in", "pass", "return"])
def test_a_keyword_as_a_column(word):
    assert refusal(parse, f"var d: bool\nrequire d.{word} == 1").hint == f"""write 'd["{word.title()}"]'"""


@pytest.mark.parametrize(
    "condition",
    [
        *("d.hot", 'd.in_stock == "TRUE"', 'd.until < "2024-07-01"', 'd.item < "Q"'),
        *('(d.hot or d.item) == "x"', 'any(row.item and x for row in load("menu.csv"))'),
        *("x ^ 0b10 == 1", "(x^3) & 1", "x ^ 5 == 1", "[1, 0, 1, 1][x ^ 3] == 1"),
    ],
)
def test_no_false_alarm(condition):
    text = f'var d: load("menu.csv")\nvar x: 0..3\nrequire x or d["Class"] > 1\nrequire {condition} or x == 2'
    assert not parse(text, folder=ROOT / "tests" / "errors").warnings


def test_a_file_is_suggested_by_what_it_is_wanted_for(tmp_path):
    for name in ("sched.py", "sched.csv", "sched.gq"):
        (tmp_path / name).write_text('var row: load("sched")')
    assert refusal(load, tmp_path / "sched").hint == "did you mean 'sched.gq'?"
    assert refusal(load, tmp_path / "sched.gq").hint == "did you mean 'sched.csv'?"


@pytest.mark.parametrize("name", ["sched.gq", "my files/a.cnf.gz", "C:\\work\\a.gq"])
def test_a_file_name_as_text(name):
    assert f"groverc.load({name!r})" in refusal(parse, name).hint


def test_hints_in_a_python_function():
    def bare(x: uint[2]):
        x == 3  # noqa: B015

    def module(x: uint[2]):
        return random.randrange(x) == 1

    def imported(x: uint[2]):
        return crc32(bytes([x])) == 1

    def undefined(x: uint[2]):
        return x == nowhere  # noqa: F821

    for function, words in [
        (bare, "write 'return x == 3'"),
        (module, "with 'def'"),
        (imported, "with 'def'"),
        (undefined, "make it a parameter"),
    ]:
        assert words in str(refusal(getattr, predicate(function), "problem"))


def test_predicate_with_empty_brackets():
    top = 3

    @predicate()
    def odd(x: "0..top"):
        return x % 2

    assert odd(top)
    assert solutions_of(odd.problem) == [(1,), (3,)]
