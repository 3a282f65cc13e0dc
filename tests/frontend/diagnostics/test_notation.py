"""Formulas with subscripts, string literals, and the notation of logic and mathematics."""

import ast
from itertools import product

import pytest

from groverc.errors import GrovercError
from groverc.frontend import parse
from support.tables import solutions_of

BOOLS = (False, True)


def test_subscripts_in_a_formula_make_an_array():
    problem = parse("(x[2] | ~x[1]) & (x[0] | x[1])")
    expected = [(list(x),) for x in product(BOOLS, repeat=3) if (x[2] or not x[1]) and (x[0] or x[1])]
    assert (sorted(solutions_of(problem)), problem.warnings) == (expected, ())
    assert solutions_of(parse("on & g[1][0] & ~g[0][0] & g[0][1] & ~g[1][1]")) == [
        (True, [[False, True], [True, False]])
    ]


def test_subscripts_with_gaps_add_no_unknowns():
    problem = parse("x[7] & ~x[1]")
    assert (problem.bits, problem.decode(2)) == (2, {"x[1]": False, "x[7]": True})
    assert solutions_of(problem) == [(False, True)]


@pytest.mark.parametrize("text", ["x & x[1]", "x[0] | x[0][1]", "x[i]", "x[-1]", "x[0:2] == 3"])
def test_other_subscripts_need_a_declaration(text):
    with pytest.raises(GrovercError, match=r"var x\[4\]: bool"):
        parse(text)


@pytest.mark.parametrize(
    "literal",
    [
        *(r'"say \"hi\""', r"'it\'s'", r'"ends in \\"', r'r"a\"b"', r'"""a \""" b"""', r"'''\'''a'''"),
        *('u"é"', r'"\N{BULLET}\x41\u00e9\101\t"', '"a\\\nb"', "\"# '\" '\"'", '"""two\nlines"""'),
    ],
)
def test_string_literals(literal):
    assert solutions_of(parse(f'var w: [{literal}, "z"]\nrequire w != "z"')) == [(ast.literal_eval(literal),)]


def warnings_with_pythons_meaning(condition):
    problem = parse(f"var a, b, c: bool\nvar x, y: 0..7\nrequire a or b or c or x > y\nrequire {condition}")
    inputs = product(BOOLS, BOOLS, BOOLS, range(8), range(8))
    python = eval(f"lambda a, b, c, x, y: (a or b or c or x > y) and ({condition})")
    assert sorted(solutions_of(problem)) == [values for values in inputs if python(*values)]
    return "\n".join(warning.message for warning in problem.warnings)


HABITS = {
    "no implication": ["(a >> b) & a", "a << b", "(x == 1) >> (y == 2)", "a & b >> c", "c and a <- b"],
    "not a power": ["3^x % 17 == 13", "2 ^ x == 4", "x^5 == 1", "x^y % 5 == 1", "(5^x) % 7 == 2", "x < 10^1"],
    "integer of bools": ["(a + b) & c", "~(a * b) & c", "-a | b"],
    "is not 'not'": ["-a or b", "c and -(a + b)"],
    "never 0": ["~x and a"],
    "only neighbours": ["x != y != a"],
    "compared with nothing": ["(x == 1 or 2) and a", "x == (1 or 2)"],
    "not both sides": ["x * x == 2 % 7"],
    "binds tighter": ["x == 3 & a", "a | x > 2"],
}


@pytest.mark.parametrize(("warning", "condition"), [(key, text) for key in HABITS for text in HABITS[key]])
def test_a_habit_keeps_pythons_meaning_and_gets_a_warning(warning, condition):
    assert warning in warnings_with_pythons_meaning(condition)


@pytest.mark.parametrize(
    "condition",
    [
        *("a << 1 | b == 2", "1 << a == x", "x >> a == 1", "int(a) >> b", "x^y == 3", "a^b", "0b11^x == 1"),
        *("a + b + c == 2", "(a + b + c) & 1", "a * b ^ c", "-a & x == 3", "a * b + c", "a & 1 == 1"),
        *(
            "(x or 1) == 1",
            "0 != x != 3",
            "x % 3 == 2 % 3",
            "x == 9 % 7",
            "x^1 == y",
            "(x ^ y) % 3 == 1",
            "(3) ^ (x % 5) == 1",
        ),
    ],
)
def test_plain_python_gets_none(condition):
    assert warnings_with_pythons_meaning(condition) == ""


def test_a_product_by_juxtaposition():
    assert parse("AB | ~A & B").warnings[0].hint == "for a product, write 'A & B'"
