"""The listings are run as programs, by Python, and must agree with the source."""

import ast
import random
import re
from pathlib import Path

import pytest

import groverc
from groverc.compiler.formulas import formula

PROBLEMS = Path(__file__).parents[2] / "benchmarks" / "problems"
TABLE = [9, 4, 13, 2, 7, 0, 11, 5, 3, 14, 1, 8, 6, 15, 12, 10] * 2
CASES = [
    ("var x, y: uint[3]\nrequire x * y == 6 + y", lambda x, y: x * y == 6 + y),
    ("var x, y: int[3]\nrequire (x if y < 0 else y) + x >= 2", lambda x, y: (x if y < 0 else y) + x >= 2),
    (
        f"var i: uint[5]\nvar j: uint[2]\nrequire {TABLE}[i] > 3 * j + i // 4",
        lambda i, j: TABLE[i] > 3 * j + i // 4,
    ),
    ("var n1, anc0, a, b: bool\nrequire n1 + anc0 + a + b == 2", lambda **bits: sum(bits.values()) == 2),
    ("var g[2]: 1..3\nrequire g[0] < g[1]", lambda g: None not in g and g[0] < g[1]),
    ("var a: bool\nrequire a or not a", lambda a: True),
    ("var a: bool\nrequire a and not a", lambda a: False),
]


def value(text, wires):
    class Notation(ast.NodeTransformer):
        def visit(self, node):
            if (name := ast.unparse(node)) in wires:
                return ast.Constant(wires[name])
            node = self.generic_visit(node)
            if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.Invert):
                return ast.BinOp(node.operand, ast.BitXor(), ast.Constant(1))
            if isinstance(node, ast.Subscript):
                return ast.BinOp(
                    ast.BinOp(node.value, ast.RShift(), node.slice), ast.BitAnd(), ast.Constant(1)
                )
            return node

    tree = Notation().visit(ast.parse(text).body[0].value)
    return int(eval(ast.unparse(tree), {"majority": lambda *votes: sum(votes) >= 2}))


def statements(listing):
    return [text for line in listing.splitlines() if (text := line.partition("#")[0].strip())]


def input_wires(problem, code):
    names = []
    for unknown in problem.unknowns:
        for name in (
            [f"{unknown.name}[{i}]" for i in range(unknown.elements)] if unknown.shape else [unknown.name]
        ):
            form = {"bool": "", "range": ".bit{}"}.get(unknown.kind, "[{}]")
            names += [name + form.format(bit) for bit in range(unknown.element_bits)]
    return {name: code >> i & 1 for i, name in enumerate(names)}


def codes(problem):
    return random.Random(1).sample(range(1 << problem.bits), min(24, 1 << problem.bits))


def test_a_formula_has_its_truth_table():
    rng = random.Random(0)
    tables = [(3, table) for table in range(256)]
    tables += [(count, rng.getrandbits(1 << count)) for count in (0, 1, 2, 4, 5) for _ in range(3)]
    for count, table in tables:
        text = formula(table, ["a", "~b", "c ^ z", "d", "e"][:count])
        for row in range(1 << count):
            wires = dict(zip("abcde", ((row ^ 0b110) >> j & 1 for j in range(5)), strict=True), z=1)
            assert value(text, wires) == table >> row & 1, text


@pytest.mark.parametrize(
    ("table", "text"),
    [(0x80, "a & b & c"), (0x96, "a ^ b ^ c"), (0xD8, "b if a else c"), (0xE8, "majority(a, b, c)")],
)
def test_common_steps_read_as_people_write_them(table, text):
    assert formula(table, "abc") == text


@pytest.mark.parametrize(("source", "holds"), CASES)
def test_the_logic_computes_the_predicate(source, holds):
    problem = groverc.parse(source)
    lines = statements(groverc.Oracle(problem).stage("logic"))
    for code in codes(problem):
        wires, verdict = input_wires(problem, code), True
        for line in lines:
            if line.startswith("require "):
                verdict &= value(line.removeprefix("require "), wires)
            else:
                name, _, text = line.partition(" = ")
                assert name not in wires
                wires[name] = value(text, wires)
        assert verdict == holds(**problem.decode(code))


@pytest.mark.parametrize(("source", "holds"), CASES)
def test_the_netlist_marks_the_solutions(source, holds):
    problem = groverc.parse(source)
    listing = groverc.compile(problem).stage("netlist")
    for code in codes(problem):
        wires = dict.fromkeys(["sign", *re.findall(r"anc_*\d+", listing)], 0) | input_wires(problem, code)
        for line in statements(listing):
            name, _, text = line.partition(" ^= ")
            wires[name] ^= value(text, wires)
        assert wires["sign"] == holds(**problem.decode(code))


def test_source_lines_stand_beside_the_steps():
    oracle = groverc.compile(groverc.load(PROBLEMS / "queens4.gq"))
    for stage in ("logic", "netlist"):
        assert re.search(r"col\[\d\]\[\d\].*  # line 4: require distinct\(col\)", oracle.stage(stage))


def test_the_logic_shows_a_goal_and_the_outputs_of_a_netlist():
    goal = groverc.Oracle(groverc.parse("var a, b: bool\nminimize 3 * a - 2 * b")).stage("logic")
    assert statements(goal) == ["minimize 3*a + 2*~b + -2"]
    netlist = groverc.Oracle(groverc.parse("aag 3 2 0 2 1\n2\n4\n6\n7\n6 2 4\n")).stage("logic")
    assert statements(netlist)[1:] == ["output[0] = n1", "output[1] = ~n1"]


def test_a_name_cannot_break_out_of_its_comment():
    oracle = groverc.Oracle(groverc.parse("a & b", name="one\nrequire 0\x1b[2J"))
    assert "\x1b" not in oracle.stage("logic")
    assert "require 0" not in statements(oracle.stage("logic"))
    with pytest.raises(groverc.GrovercError, match="logic or netlist"):
        oracle.stage("gates")
