"""Decimals, fractions, roots and `math`, judged by Python's evaluation with exact numbers."""

import ast
import itertools
import math
import random
from fractions import Fraction

import pytest

import groverc

HEAD = "import math\nfrom fractions import Fraction\nvar x: -3..4\nvar y: 0..7\n"


def solutions(problem):
    return [problem.decode(code) for code in range(2**problem.bits) if problem.is_solution(code)]


class Exactly(ast.NodeTransformer):
    def visit_Constant(self, node):
        return ast.parse(f"Fraction('{node.value}')").body[0].value if type(node.value) is float else node

    def visit_BinOp(self, node):
        self.generic_visit(node)
        if isinstance(node.op, ast.Div):
            node.left = ast.Call(ast.Name("Fraction", ast.Load()), [node.left], [])
        return node


def check(condition, *, exactly=True):
    code = compile(ast.unparse(Exactly().visit(ast.parse(condition))) if exactly else condition, "", "eval")
    expected = []
    for y, x in itertools.product(range(8), range(-3, 5)):
        try:
            if eval(code, {"math": math, "Fraction": Fraction, "x": x, "y": y}):
                expected.append({"x": x, "y": y})
        except (ArithmeticError, ValueError, IndexError, TypeError):
            pass
    try:
        found = solutions(groverc.parse(f"{HEAD}require {condition}"))
    except groverc.GrovercError as error:
        assert "division by zero" in str(error), condition
        found = []
    assert found == expected, condition


FORMS = [
    *(f"({{}} {symbol} {{}})" for symbol in ("+", "-", "*", "/", "/", "//", "%")),
    *("abs({})", "-{}", "int({})", "round({})", "round({}, 1)", "math.floor({})", "math.ceil({})"),
    *("min({}, {})", "max({}, {})", "sum([{}, {}, 0.5])", "({} if x < y else {})", "[{}, {}, 0.3][y % 3]"),
    *("({}) ** 2", "divmod({}, {})[1]", "math.prod([{}, {}])", "({} or {})"),
    "sum(v for v in [{}, {}] if v > 1)",
]


def drawn(rng, depth):
    if not depth:
        return rng.choice(["x", "y", "x", "y", "2", "0.1", "2.5", "-0.75", "Fraction(2, 3)", "(x > 0)"])
    return rng.choice(FORMS).format(*(drawn(rng, rng.randrange(depth)) for _ in range(2)))


@pytest.mark.parametrize("seed", range(4))
def test_random_fractions(seed):
    rng = random.Random(seed)
    for _ in range(20):
        check(f"{drawn(rng, 3)} {rng.choice(['<', '<=', '==', '!=', '>'])} {drawn(rng, rng.randrange(2))}")


@pytest.mark.parametrize(
    "value",
    [
        *("math.gcd(x * 3, y * 2)", "math.gcd(x + 8 * y, 12)", "math.gcd(y * 5 + x, x * x + 6)"),
        *("math.lcm(x, y)", "math.isqrt(x + 8 * y)", "math.comb(y, x)", "math.perm(y, x)", "math.comb(y, 2)"),
        *(
            "math.factorial(x)",
            "int.from_bytes((x * 99 + y).to_bytes(2, 'little'), signed=True)",
            "(x * y).bit_length()",
            "(x * y).bit_count()",
            "round(x * y * 5, -1)",
        ),
        *("int((x + 8 * y) ** 0.5)", "math.ceil(math.sqrt(y * 3 + x))", "round(math.sqrt(y / 4) + x)"),
        *("math.floor(x - math.sqrt(y))", "int(x - 2 * math.sqrt(y))", "round(math.hypot(x, y), 1) * 4 // 1"),
        *("round((x + 3 + 8 * y) ** (1 / 3))", "int(math.log2(x + 8 * y))", "math.ceil(math.log2(y / 4))"),
        *(
            "int(math.log10(y * y * 5 + x) + 1)",
            "round(math.log2(y + x))",
            "2.0 ** x * 8",
            "math.fmod(x, 2.5)",
        ),
        *(
            "sum(range(x, y))",
            "isinstance(x / 2, float) + isinstance(x // 1.0, int) + x",
            "sum(range(y, x, -2))",
            "len(range(y))",
            "Fraction(x, y).denominator",
        ),
        *("min([math.inf, *range(4)][y % 5], x) < 2", "math.sqrt(y) % 1 == 0", "x / 2 in range(2)"),
        *("math.sqrt(x + y).is_integer()", "math.sqrt(y) < x / 2", "-math.sqrt(y) >= x", "math.log2(y) > x"),
        *(
            "math.sqrt(y) < math.sqrt(x + 3)",
            "math.isclose(x / 2, y / 4, abs_tol=0.3)",
            "(y / x).is_integer()",
        ),
    ],
)
def test_functions(value):
    if "** 0.5" in value:
        value = value.replace("x + 8", "x + 3 + 8")  # Python's root of a negative number is complex
    check(f"any((v % 3 < 1) != (v > y // 2) for v in [{value}])", exactly=False)


def test_a_decimal_is_formatted():
    check("f'{x / 4 + y:.1f}' in ['-0.2', '0.8', '1.0', '7.5']", exactly=False)


def test_decimals_are_exact_and_decode_as_floats():
    problem = groverc.parse("param s = 1\nvar a, b: [0.1, 0.2, 1 / 3]\nrequire a + b == s", params={"s": 0.3})
    assert solutions(problem) == [{"a": 0.2, "b": 0.1}, {"a": 0.1, "b": 0.2}]
    assert problem.decode(2)["a"] == Fraction(1, 3)


def test_a_price_is_minimised_and_printed_as_one():
    problem = groverc.parse("var n: 0..7\nrequire n > 1\nminimize n * 1.25 + 1")
    assert str(groverc.run(problem, seed=1).best.objective) == "3.50"
    assert solutions(groverc.compile(problem, threshold=4.76).problem) == [{"n": 2}, {"n": 3}]


def test_a_quotient_is_maximised():
    problem = groverc.parse("var n: 0..7\nmaximize (n - 1) / (n * n + 3)")
    assert groverc.run(problem, seed=1).best.objective == Fraction(1, 6)


def test_only_a_function_whose_floats_may_disagree_is_warned_of():
    @groverc.predicate
    def drifts(n: range(8)):
        return n * 0.1 == 0.3

    @groverc.predicate
    def agrees(n: range(8)):
        return round(n * 0.1, 2) == 0.3 and n / 10 == 0.3 and n * 1.5 > 4 and int(n**0.5) == 1

    assert not drifts(3) and solutions(drifts.problem) == [{"n": 3}]
    assert "a call may disagree" in drifts.problem.warnings[0].message
    assert agrees(3) and solutions(agrees.problem) == [{"n": 3}] and not agrees.problem.warnings


@pytest.mark.parametrize(
    ("condition", "message"),
    [
        ("math.sqrt(y) + math.sqrt(y + 1) < 3", "no exact value"),
        ("math.sin(x) > 0", "no exact value"),
        ("[1, 2][0.5 if x else 1] == 2", "integer on some inputs only"),
        ("math.factorial(10**9) > x", "limit"),
        ("math.comb(10**9, 10**8) > x", "limit"),
        ("1.5 ** 10**9 > x", "limit"),
        ("sum(range(y << 60)) > x", "limit"),
    ],
)
def test_refusals(condition, message):
    with pytest.raises(groverc.GrovercError, match=message):
        groverc.parse(f"{HEAD}require {condition}")


def names(folder, cells, condition, options=""):
    (folder / "t.csv").write_text(
        "name;cell\n" + "".join(f"{n};{c}\n" for n, c in zip("abc", cells, strict=True))
    )
    text = f"from datetime import date\nvar row: load('t.csv'{options})\nrequire {condition}"
    return "".join(found["row"]["name"] for found in solutions(groverc.parse(text, folder=folder)))


@pytest.mark.parametrize(
    "cells",
    [
        ("3.50", "5", "1200.25"),
        ("3,50", "5", "1.200,25"),
        ("$3.50", "$5", "$1,200.25"),
        ("3,5 €", "5 €", "1 200,25 €"),
    ],
)
def test_prices(tmp_path, cells):
    assert names(tmp_path, cells, "row.cell * 2 <= 10") == "ab"
    assert names(tmp_path, cells, "row.cell in [3.5, 1200.25]") == "ac"
    assert names(tmp_path, cells, "row.cell > '10'") == "c"
    assert names(tmp_path, cells, f"row.cell == '{cells[0]}' and '5' * 2 == '55'") == "a"


@pytest.mark.parametrize(
    "cells",
    [
        ("2024-01-31", "2024-02-01", "2023-12-05"),
        ("31.01.2024", "1.2.2024", "05.12.2023"),
        ("01/31/2024", "02/01/2024", "12/05/2023"),
        ("31 Jan 2024", "February 1, 2024", "5-Dec-2023"),
    ],
)
def test_dates(tmp_path, cells):
    assert names(tmp_path, cells, "row.cell < '2024-02-01'") == "ac"
    assert names(tmp_path, cells, "row.cell >= date(2024, 1, 1)") == "ab"
    assert names(tmp_path, cells, "row.cell == '2024-02-01'") == "b"


@pytest.mark.parametrize(
    ("cells", "condition", "option", "expected"),
    [
        (("7", "1,234", "2,000"), "row.cell < 5", "decimal=','", "bc"),
        (("01/01/2024", "01/02/2024", "03/01/2024"), "row.cell < '2024-01-20'", "dayfirst=True", "ac"),
    ],
)
def test_an_ambiguous_column_names_its_cell(tmp_path, cells, condition, option, expected):
    with pytest.raises(groverc.GrovercError, match=f"t.csv:3 holds '{cells[1]}', which may be"):
        names(tmp_path, cells, condition)
    assert names(tmp_path, cells, f"row.cell == '{cells[1]}'") == "b"
    assert names(tmp_path, cells, condition, ", " + option) == expected
