"""The one rule of the language: the text means what it means in Python."""

import json
import random
from pathlib import Path
from textwrap import dedent

import pytest

from groverc.frontend import load, parse
from support.programs import RandomProgram, random_program
from support.tables import truth_of

PROBLEMS = Path(__file__).parents[3] / "benchmarks" / "problems"
SAMPLES = json.loads((PROBLEMS / "truth.json").read_text())


@pytest.mark.parametrize("first", range(0, 400, 100))
def test_random_programs(first):
    mixed = 0
    for seed in range(first, first + 100):
        program = random_program(random.Random(seed))
        assert truth_of(parse(program.text)) == program.truth(), program.text
        mixed += len(set(program.truth())) == 2
    assert mixed > 80


@pytest.mark.parametrize("name", SAMPLES)
def test_benchmark_problems(name):
    problem = load(PROBLEMS / name)
    assert problem.bits == SAMPLES[name]["bits"]
    assert all(map(problem.is_solution, SAMPLES[name]["true"]))
    assert not any(map(problem.is_solution, SAMPLES[name]["false"]))
    assert not problem.warnings


CORNERS = {
    "skipped code cannot raise": "require y == 0 or x // y == 2",
    "a generator stops early": "require any([1, 0, 0][x + k] == 1 for k in range(4))",
    "a list does not": "require any([[1, 0, 0, 1][y + k] == 1 for k in range(3)])",
    "a chain stops early": "require not 0 < x < 6 // x",
    "a branch that always raises": "require x > 2 or [1][5]",
    "operands are the values": "require (x and y or 7) + (x > 1 or y) == 3",
    "negative indices": "require [5, 1, 4][y] > 1 and 'abc'[y - 1] != 'a'",
    "wide shifts": "require (y << x * 9) >> 30 == -4 or 2 ** (x * 10) >> 69",
    "wide exponents": "require 3 ** (x * 11 + y + 4) % 7 == pow(5, x * 40 + y, 11)",
    "modular inverse": "require pow(x, -1, 10) * y < 4 and pow(x, y, -7) < -1",
    "sparse membership": "require x * 99 + y in [0, 1, 2, 3, 98, 297, 298, 690]",
    "membership of a long range": "require x * 500 + y in range(1, 9999, 3)",
    "one index": "a, b = [3, 0, 8, -2][y], [1, 4, 2, 2][y]\nrequire a * b + 1 > b - a or 9 // a == x",
    "tuples in a table": "require (x, y) in [(1, 2), (3, -1), (7, 0), (1,)]",
    "lexicographic order": "require (x, y, 0) < (y + 3, x - 2) or [y, 'a'] >= [1, 'b']",
    "mixed options": "require [1, 'a', (1,), None, [1], True, 2, ''][x] == (1 if y else 'a')",
    "mixed options raise": "require [1, 'a', (1,), None, 3, True, 2, ''][x] + y > 1",
    "sets": "require len({x, y, 1} | {2}) == 3 and {x, 3} & {y, 3} == {3} or {x} ^ {y} < {0, 1, 2}",
    "strict zip": "require x < 3 or list(zip([1], [1, 2], strict=True))",
    "text as a number": "require int(['12', 'x', '-3', '0b1'][y]) < x",
    "lists under two names": """
        a = [1, 2]
        b = [3, 4]
        c = a if x > 3 else b
        c[y] += x
        require (a[0] + 2 * a[1] + 3 * b[0] + 5 * b[1]) % 4 == 1
    """,
    "a grid written by unknowns": """
        grid = [[0] * 3] * 2 + [[0, 0, 0]]
        grid[x % 3][y] = 1
        require grid[1][2] or grid[2][0]
    """,
    "a loop sees its own writes": """
        a, total = [1, 2, 3], 0
        for e in a if x > 2 else [y, 5]:
            a[2] = x
            total += e
        require total % 3 == 0
    """,
    "a write after an early return": """
        seen = [0, 0]
        def visit(n):
            seen[0] += 1
            if n > 3:
                return 1
            seen[1] += n
            return 0
        require (visit(x) or visit(y)) + seen[0] + seen[1] == 3
    """,
    "a closure outlives an early return": """
        def make():
            k = 1
            def get():
                return k
            if x > 3:
                return get
            k = 2
            return get
        require make()() == y
    """,
    "a generator outlives an early return": """
        out = [0]
        def make():
            k = 1
            out[0] = (k + e for e in [0, 1])
            if x > 3:
                return
            k = 0
        make()
        require sum(out[0]) == y
    """,
    "a function chosen by the unknowns": """
        def half(n):
            require n % 2 == 0
            return n // 2
        require [abs, half, int][x % 3](y) == 1
    """,
    "a name set in one arm": """
        if x > 2:
            z = y
        require y < 0 or z == 1
    """,
    "break, continue and return together": """
        def scan():
            total = 0
            for i in range(4):
                for j in range(3):
                    if x == i + j:
                        break
                    if y == j:
                        continue
                    if y == -i:
                        return total + 1
                    total += i
                if total > x:
                    break
            return total + i + j
        require scan() % 3 == 1
    """,
    "lists of different lengths": """
        near = [[1, 2], [0], [], [0, 1, 2]]
        require len(near[y]) + sum(v * x for v in near[y]) > 6 or near[y][::-1] == [x]
    """,
    "a list that grows in a branch where it was made": """
        if x > 3:
            a = [1]
            a += [y, 2]
        else:
            a = [y]
        a += [x]
        require sum(a) + len(a) > 6
    """,
}


@pytest.mark.parametrize("name", CORNERS)
def test_corner(name):
    program = RandomProgram("var x: uint[3]\nvar y: int[3]\n" + dedent(CORNERS[name]))
    assert set(program.truth()) == {False, True}
    assert truth_of(parse(program.text)) == program.truth()
