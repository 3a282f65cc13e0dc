"""What the language adds to Python: domains, formulas, params, goals, and the shape of the logic."""

import pytest

from groverc.errors import GrovercError
from groverc.frontend import parse, parse_param
from groverc.logic.graph import Kind
from support.tables import numbers_of, solutions_of, truth_of

T, F = True, False
SQUARES = [(5, 0), (4, 3), (3, 4), (0, 5)]


@pytest.mark.parametrize(
    ("text", "solutions"),
    [
        ("c & ~a & ~b", [(T, F, F)]),
        ("~b & c & ~a", [(F, T, F)]),
        ("a | ~a", [(F,), (T,)]),
        ("a & ~a", []),
        ("(a | ~a) & b", [(F, T), (T, T)]),
        ("a", [(T,)]),
        ("a ^ b\nnot a", [(F, T)]),
        ("var & param & ~require & sum & (not collide)", [(T, T, F, T, F)]),
        ("sum([a, b]) == 2 and all(e for e in (c,))", [(T, T, T)]),
        ("var x: uint[4]; require x == 1", [(1,)]),
        ("var x, y: uint[2]\nrequire x + y == 5 and x > y", [(3, 2)]),
        ("var x, y: uint[3]\nrequire x*x + y*y == 25", SQUARES),
        ("var x, y: uint[3]\nrequire x**2 + y**2 == 25", SQUARES),
        ("var x, y: uint[3]\nrequire sum(v * v for v in (x, y)) == 25", SQUARES),
        ("var x: int[3]\nrequire x < -2", [(-4,), (-3,)]),
        ("var x: uint[3]\nrequire x == 9", []),
        ("var i: 0..4\nrequire [7, 3, 9, 3, 5][i] == 3", [(1,), (3,)]),
        ("var h, cx, qreg, T: bool\nrequire h and not cx and qreg and not T", [(T, F, T, F)]),
        ("var x: range(1, 9, 3)\nvar one: 5..5\nrequire x > one", [(7, 5)]),
        ("var p: [(1, 'a'), (2, 'b'), (3, 'b')]\nrequire p[1] == 'b' and p[0] < 3", [((2, "b"),)]),
        ("var g[2][2]: 1..2\nrequire g == [[1, 2], [2, 2]]", [([[1, 2], [2, 2]],)]),
        ("var x: uint[4]\nrequire x[3] & ~x[0] and x[1:3] == 2 and x[2:] == 3", [(12,)]),
        ("\n    var größe: 0..2  # indented as a whole\n    require größe == \\\n 0b1_0\n  ", [(2,)]),
        ('"""Docstring.\np cnf 1 1\n"""\nvar a: bool\nif a:\n\trequire False', [(F,)]),
    ],
)
def test_solutions(text, solutions):
    assert solutions_of(parse(text)) == solutions


def test_names_of_a_formula_come_in_order_of_appearance():
    assert list(parse("(z if m else a) & b & z").decode(0)) == ["z", "m", "a", "b"]


def test_layout_is_little_endian_in_declaration_order():
    problem = parse("var a: bool\nvar unused: uint[2]\nvar g[2]: 3..5\nrequire a and g == [5, 4]")
    assert [code for code, met in enumerate(truth_of(problem)) if met] == [
        0b01_10_001 + 2 * i for i in range(4)
    ]


def test_wide_unknowns_are_not_enumerated():
    problem = parse("var x: uint[40]\nrequire x + 5 == 1000000007")
    assert problem.is_solution(1000000002)
    assert not problem.is_solution(1000000003)


def test_params():
    text = "param n = 2\nparam word = 'a'\nvar x: uint[n]\nrequire x == len(word)"
    problem = parse(text, params={"n": 3, "word": "seven"})
    assert (problem.bits, solutions_of(problem)) == (3, [(5,)])
    for params, message in [
        ({"m": 1}, "no param 'm'"),
        ({"n": "3"}, "is an integer"),
        ({"n": 1.5}, "decimal"),
    ]:
        with pytest.raises(GrovercError, match=message):
            parse(text, params=params)


@pytest.mark.parametrize(
    ("text", "value"),
    [("8", 8), ("-0x10", -16), ("2**8", 256), ("True", T), ("[1, (2, 'a')]", [1, (2, "a")]), ("'12'", "12")]
    + [(word, word) for word in ["Zoë", "0245", "data/a.csv", "a=b", "max", "", "1 # 2", "it's"]],
)
def test_parse_param(text, value):
    assert parse_param(f"n={text}") == ("n", value)


def test_parse_param_needs_a_name():
    with pytest.raises(GrovercError, match="NAME=VALUE"):
        parse_param("8")


def test_a_goal_is_a_word_and_may_rule_inputs_out():
    problem = parse("var x: int[3]\nminimize 6 // x")
    values = numbers_of(problem.graph, problem.goal.value.bits, signed=True)
    assert problem.goal.kind == "minimize"
    assert truth_of(problem) == [F] + [T] * 7
    assert values[1:] == [6 // x for x in (1, 2, 3, -4, -3, -2, -1)]


def test_a_collision_is_one_of_the_whole_tuple():
    problem = parse("var x: int[4]\ncollide x // 4, x % 2 == 0, 'abab'[x % 4], [abs(x) > 5]")
    packed = numbers_of(problem.graph, problem.goal.value.bits)
    plain = [(x // 4, x % 2 == 0, "abab"[x % 4], abs(x) > 5) for x in [*range(8), *range(-8, 0)]]
    assert len(set(packed)) == len(set(plain)) == len(set(zip(packed, plain, strict=True)))


def test_function_bits():
    text = "var x, y: uint[2]\ndef both(a, b): return a + b, a > b\ndef named(y): return 3 // y"
    problem = parse(text)
    pairs = [(x, y) for y in range(4) for x in range(4)]
    assert numbers_of(problem.graph, problem.function_bits("both")) == [x + y + 8 * (x > y) for x, y in pairs]
    assert numbers_of(problem.graph, problem.function_bits("named")) == [y and 3 // y for _, y in pairs]
    with pytest.raises(GrovercError, match="did you mean 'both'"):
        problem.function_bits("bot")


def test_nodes_and_conditions_know_their_lines():
    problem = parse("var x, y: 0..2\nz = x * y\nrequire z == 2")
    assert [condition.place.line for condition in problem.conditions] == [1, 1, 3]
    assert {problem.graph.lines[node] for node in problem.graph.cone([problem.predicate])} == {0, 1, 2, 3}


@pytest.mark.parametrize(
    ("text", "kinds"),
    [
        ("a & b & ~c & d", [Kind.AND]),
        ("a ^ b ^ c", [Kind.XOR]),
        ("a or b or c", [Kind.AND]),
        ("a != b", [Kind.XOR]),
        ("var x, y: uint[4]\nrequire 3 * x + y - 2 == 20", [Kind.SUM, Kind.EQUAL]),
        (
            "var b[4]: bool\nt = 0\nfor e in b:\n  if e:\n    t += 3\nrequire t >= 6",
            [Kind.SUM, Kind.AT_LEAST],
        ),
        ("var b[4]: bool\nrequire sum(5 for e in b if e) == 10", [Kind.SUM, Kind.EQUAL]),
        ("var x: uint[4]\nrequire x in [1, 4, 5, 11]", [Kind.TABLE]),
        ("var x: uint[9]\nrequire x % 8 == 5", [Kind.SUM, Kind.EQUAL]),
        ("var i: 1..4\nrequire ['a', 'b', 'c', 'c', 'b'][i] == 'b'", [Kind.TABLE]),
        (
            "var r, s: [(3, 4), (9, 2), (5, 5), (1, 7)]\nrequire r[0] * r[1] + 1 > 18",
            [Kind.TABLE] * 3 + [Kind.SUM, Kind.AT_LEAST],
        ),
        ("var a, b: [2, 3, 5, 11]\nrequire a < b", [Kind.SUM, Kind.AT_LEAST]),
        ("var i: int[2]\nrequire [4, 9, 4][i] == 4", [Kind.TABLE]),
    ],
)
def test_structure_is_kept_whole(text, kinds):
    problem = parse(text)
    found = [problem.graph.kinds[node] for node in problem.graph.cone([problem.predicate])]
    assert [kind for kind in found if kind is not Kind.INPUT] == kinds


def test_code_in_a_loop_is_not_warned_about_for_one_turn():
    assert not parse("var x: 0..2\nfor k in range(2, 5):\n    require x != k").warnings
