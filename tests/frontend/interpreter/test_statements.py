"""`while`, `lambda`, `:=`, `assert`, imports and their like, judged by Python's run of the same text."""

import itertools
import random
from textwrap import dedent, indent

import pytest

from groverc.errors import GrovercError
from groverc.frontend import parse
from support.tables import solutions_of

RAISED = (ArithmeticError, AssertionError, LookupError, NameError, TypeError, ValueError)


def agrees(body):
    """Check a function body of x in 0..15 and y in -2..5, and say whether it has both outcomes."""
    text = "def f(x, y):\n" + indent(dedent(body), "    ") + "\n"
    names = {}
    exec(text, names)

    def holds(point):
        try:
            return names["f"](*point)
        except RAISED:
            return False

    expected = list(filter(holds, itertools.product(range(16), range(-2, 6))))
    try:
        found = solutions_of(parse(f"var x: 0..15\nvar y: -2..5\n{text}require f(x, y)"))
    except GrovercError as error:
        assert not expected, f"{text}\n{error}"
        return False
    assert sorted(found) == expected, text
    return 0 < len(expected) < 128


CASES = {
    "digits": "n, s = x * 37, 0\nwhile n > 0:\n  s += n % 10\n  n //= 10\nreturn s == 9 + y",
    "set bits": "n, c = x << 40 | x, 0\nwhile n:\n  n &= n - 1\n  c += 1\nreturn c == y",
    "Euclid": "a, b = x, y + 9\nwhile b != 0:\n  a, b = b, a % b\nreturn a == 3",
    "counting": "i = 0\nwhile i * i < x:\n  i += 1\nreturn i == y",
    "counting down": "t = 0\nwhile y > 0 and x:\n  t += x\n  y -= 1\nreturn t == 12",
    "doubling": "if x == 0:\n  return False\nwhile x < 100:\n  x *= 2\nreturn x > 120 + y",
    "dividing out": "assert x\nwhile x % 2 == 0:\n  x //= 2\nreturn x == y",
    "factors": """
        d, count = 2, 0
        while d * d <= x:
            while not x % d:
                x //= d
                count += 1
            d += 1
        return count + (x > 1) == y
    """,
    "a bounded Collatz loop": """
        turns = 0
        while x != 1 and turns < 8:
            x = 3 * x + 1 if x % 2 else x // 2
            turns += 1
        return turns == y
    """,
    "while True": "while True:\n  if x < 3:\n    break\n  x -= 3\nreturn x == y",
    "a flag": "i, done = 0, False\nwhile not done:\n  i += 1\n  done = i >= x\nreturn i == y",
    "a long loop on constants": "i = 0\nwhile i < 500:\n  i += 1\nreturn x + 495 == i",
    "else of a for": """
        for i in range(3):
            for j in range(3):
                if x == i + j:
                    break
            else:
                if y == i:
                    break
                continue
            y += 1
        else:
            return y > 2
        return i == 1
    """,
    "walrus in a loop": "c = 0\nwhile (x := x // 2):\n  c += 1\nreturn c == y",
    "walrus that is skipped": "z = 1\nif x > 3 and (z := y) > 0 or x == 1:\n  z += 1\nreturn z == 2",
    "walrus with no value": "t = x > 3 and (z := y)\nreturn z == 2",
    "walrus in a generator": "return any((w := k) * y == x for k in range(5)) and w == 2",
    "lambdas": "fs = [lambda v, k=k: v + k for k in range(3)] + [lambda v: v * y]\nreturn fs[x % 4](2) == 4",
    "late binding": "g = lambda: y\nif x > 4:\n  y = 1\nreturn g() == 1",
    "is": "v = None if x < 4 else y\nreturn v is not None and (v > 2) is True and v is not False",
    "star parameters": "def g(a, /, *r, k=1):\n  return a + sum(r) * k\nreturn g(*[x, y, 1], k=2) == g(9)",
    "nonlocal": """
        calls: int
        calls = 0
        def visit(n: int, seen: tuple[int, ...] = ()) -> bool:
            "Counts."
            nonlocal calls
            if n > 2:
                return True
            calls += 1
            return False
        if y != 1:
            stopped = visit(x) or visit(y)
        return calls == 1
    """,
    "a counter that outlives its call": """
        def counter():
            n = 0
            def step():
                nonlocal n
                n += 1
                return n
            return step
        step = counter()
        if x > 5:
            step()
        return step() == y
    """,
    "del": "a = [x, y, 3]\ndel a[:1]\nif x > 9:\n  del y\nreturn a[0] == y",
    "raise": "if x > 9:\n  raise ValueError('too large')\nreturn y > 0",
    "decorators": """
        def twice(g):
            return lambda v: g(g(v))
        @twice
        def h(v):
            return v + y
        return h(1) == x
    """,
    "imports": """
        import groverc, groverc as g
        from groverc import (popcount as ones, rotl,)
        from typing import List
        return ones(x) + g.popcount(rotl(x, 1, 4)) == groverc.rotr(y, 0, 3)
    """,
}


@pytest.mark.parametrize("name", CASES)
def test_case(name):
    assert agrees(CASES[name])


def random_body(draw):
    def number():
        forms = ["x", "y", "t", "n", "3", "n % 3", "x - y", "(t := t + 1)", "(lambda v: v + t)(y)", "8 // y"]
        return draw.choice(forms)

    def condition():
        one = f"{number()} {draw.choice(['<', '<=', '>', '>=', '==', '!='])} {number()}"
        forms = [one, one, f"not {one}", f"{one} and {number()}", f"{one} or {number()}", f"0 < {one}"]
        return draw.choice([*forms, number()])

    def statement(in_loop):
        exits = ["break", "continue"] * 2 if in_loop else []
        action = draw.choice([f"t += {number()}", f"y = {number()}", "return t > 1", *exits])
        return draw.choice([f"if {condition()}: {action}"] * 4 + [f"assert {condition()} or x", "t += n"])

    head, step = draw.choice(
        [
            ("n > 0", "n //= 3"),
            ("n", "n &= n - 1"),
            ("n != 0", "n >>= 1"),
            ("n < 9", "n += 4"),
            ("not n <= 6", "n -= 4 + x % 2"),
            (f"2 < n and ({condition()})", "n //= 2"),
            ("n", "x, n = n, x % n"),
        ]
    )
    loop = [step, statement(True), statement(True)]
    lines = ["t, n = 0, x ^ 5", statement(False), f"while {head}:", *(f"  {line}" for line in loop)]
    if draw.random() < 0.5:
        lines += ["else:", f"  {statement(False)}"]
    return "\n".join([*lines, "return (t + n + x + y) % 3 == 0"])


def test_random_loops():
    assert sum(agrees(random_body(random.Random(seed))) for seed in range(40)) > 28


@pytest.mark.parametrize(
    "loop",
    [
        "while True:\n  pass",
        "while True:\n  x += 1",
        "while x != 1:\n  x = 3 * x + 1 if x % 2 else x // 2",
        "while x % 2 == 0:\n  x //= 2",
    ],
)
def test_a_loop_that_may_not_end_says_how_to_bound_it(loop):
    with pytest.raises(GrovercError, match=r"(?s)do not show that this loop ends.*range\(100\)"):
        parse(f"var x: uint[4]\n{loop}\nrequire x == 1")


@pytest.mark.parametrize("name", ["set", "map", "str", "sorted", "round", "math", "f", "b", "match"])
def test_a_name_of_python_can_be_the_programs_own(name):
    assert solutions_of(parse(f"{name} & ~other")) == [(True, False)]
    for text in [
        "var {0}: 0..3; require {0} == 2",
        "param {0} = 2; var x: 0..{0}; require x == {0}",
        "{0} = [1, 2]; var x: {0}; require x > 1",
        "var x: 0..3\ndef {0}(v):\n  require v == 2\n  return 1\n{0}(x)",
        "var x: 0..3\nif x > 1:\n  {0} = x\nrequire {0} != 3",
    ]:
        assert solutions_of(parse(text.format(name))) == [(2,)], text


def test_global():
    text = "var x: 0..3\nn = 0\ndef add():\n  global n\n  n += 2\nif x > 1:\n  add()\nrequire n == x"
    assert solutions_of(parse(text)) == [(0,), (2,)]


@pytest.mark.parametrize(
    "line",
    [
        "import os",
        "import groverc.cli",
        "from os import *",
        "from groverc import load",
        "x.__class__",
        "abs.run",
    ],
)
def test_nothing_of_the_host_is_reached(line):
    with pytest.raises(GrovercError, match=r"cannot be compiled|has no"):
        parse(f"var x: bool\n{line if 'import' in line else 'require ' + line}")
