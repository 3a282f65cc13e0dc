"""The logic and the netlist as text, in the names of the source."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from typing import assert_never

from groverc.circuit.netlist import SELECT
from groverc.compiler.formulas import cube_text, formula, literal_text, step_text, weighted
from groverc.layout import Unknown
from groverc.logic.graph import TRUE, Kind
from groverc.logic.problem import Problem
from groverc.logic.word import flatten
from groverc.plugin.text import one_line
from groverc.synth import Synthesis
from groverc.wording import amount, integer

_COMMENT_COLUMN = 60
_SOURCE_SHOWN = 56
Row = tuple[str, int | None]
"""A line of a listing, and the source line that it comes from."""


def _bit_names(unknown: Unknown) -> list[str]:
    """`x[2]` is bit 2 of x, as in the language. `x.bit2` is a bit of a stored index or offset."""
    stored = unknown.kind == "list" or unknown.low != 0
    bits = [f".bit{i}" if stored else f"[{i}]" for i in range(unknown.element_bits)]
    return [
        one_line(unknown.name) + "".join(f"[{i}]" for i in index) + ("" if unknown.kind == "bool" else bit)
        for index in product(*map(range, unknown.shape))
        for bit in bits
    ]


def _unused_prefix(prefix: str, problem: Problem) -> str:
    names = {unknown.name.rstrip("0123456789") for unknown in problem.unknowns if unknown.name[-1:].isdigit()}
    while prefix in names:
        prefix += "_"
    return prefix


def wire_names(problem: Problem, width: int) -> list[str]:
    """The inputs by their unknowns, and then the ancillas."""
    names = [name for unknown in problem.unknowns for name in _bit_names(unknown)]
    prefix = _unused_prefix("anc", problem)
    return names + [f"{prefix}{i}" for i in range(width - len(names))]


def source_lines(problem: Problem) -> dict[int, str]:
    lines = dict(enumerate(problem.source.split("\n"), 1))
    return {number: one_line(text.replace("\t", " ").strip()) for number, text in lines.items()}


def _listing(rows: Sequence[Row], problem: Problem) -> str:
    """Each row has its line number beside it, and the first of a run has that line's text too."""
    source = source_lines(problem)
    column = max((len(text) for text, line in rows if line and len(text) <= _COMMENT_COLUMN), default=0)
    lines, previous = [], None
    for text, line in rows:
        if line:
            quoted = "" if line == previous else source.get(line, "")
            quoted = quoted if len(quoted) <= _SOURCE_SHOWN else f"{quoted[: _SOURCE_SHOWN - 3]}..."
            text = f"{text:{column}}  # line {line}" + (f": {quoted}" if quoted else "")
        previous = line if line != 0 else previous
        lines.append(text)
    return "\n".join(lines) + "\n"


def _comments(*lines: str) -> list[Row]:
    return [(f"# {one_line(line)}" if line else "", None) for line in lines]


def _key(rows: Sequence[Row]) -> list[Row]:
    """Explains the notation that the rows use."""
    notation = {
        "": "~ is not, & is and, | is or, ^ is exclusive or, and x[i] is bit i of x.",
        ".bit": "x.bit0 is bit 0 of how x is stored: its place in its list or range.",
        "majority(": "majority(a, b, c) is true if two or more of them are.",
    }
    return _comments(*(line for sign, line in notation.items() if any(sign in text for text, _ in rows)))


def logic_text(problem: Problem) -> str:
    graph, goal = problem.graph, problem.goal
    offset, weights = flatten(goal.value) if goal else (0, {})
    divisor = flatten(goal.denominator) if goal and goal.denominator else (1, {})
    outputs = problem.outputs if len(problem.outputs) > 1 else ()
    required = {condition.literal: condition.place.line for condition in reversed(problem.conditions)}
    required = dict(reversed((required or {problem.predicate: 0}).items()))
    required.pop(TRUE, None)
    inputs, prefix = wire_names(problem, problem.bits), _unused_prefix("n", problem)
    names = {0: "0"}

    def term(literal: int) -> str:
        return str(literal) if literal <= TRUE else literal_text(literal, names)

    def written(constant: int, terms: dict[int, int]) -> str:
        parts = [(weight, term(literal)) for literal, weight in sorted(terms.items())]
        return weighted([*parts, (1, integer(constant))] if constant or not parts else parts)

    rows: list[Row] = []
    for node in graph.cone([*required, *weights, *divisor[1], *outputs]):
        kind, data, terms = graph.kinds[node], graph.data[node], [term(x) for x in graph.fanins[node]]
        match kind:
            case Kind.INPUT:
                names[node] = inputs[data]
                continue
            case Kind.AND | Kind.XOR:
                text = (" & " if kind is Kind.AND else " ^ ").join(terms)
            case Kind.MUX | Kind.TABLE:
                text = formula(SELECT if kind is Kind.MUX else data, terms)
            case Kind.SUM:
                text = weighted(sorted(zip(data, terms, strict=True), key=lambda pair: pair[0]))
            case Kind.BIT:
                text = f"{terms[0]}[{data}]"
            case Kind.EQUAL | Kind.AT_LEAST:
                text = f"{terms[0]} {'==' if kind is Kind.EQUAL else '>='} {integer(data)}"
            case Kind.CONSTANT | Kind.MACRO | Kind.OUTPUT:
                raise AssertionError("these are not in the cone of a problem")
            case _:
                assert_never(kind)
        names[node] = f"{prefix}{len(rows) + 1}"
        rows.append((f"{names[node]} = {text}", graph.lines[node]))
    heading = (
        f"The logic of {problem.name}: {amount(problem.bits, 'input bit')}, {amount(len(rows), 'node')}."
    )
    if rows:
        rows += _comments("")
    rows += [(f"output[{i}] = {term(literal)}", 0) for i, literal in enumerate(outputs)]
    rows += [(f"require {term(literal)}", line) for literal, line in required.items()]
    if goal:
        objective = written(offset, weights)
        if goal.denominator:
            objective = f"({objective}) / ({written(*divisor)})"
        rows.append((f"{goal.kind} {objective}", goal.place.line))
    elif not required and not outputs:
        rows.append(("require 1", 0))
    return _listing([*_comments(heading), *_key(rows), *_comments(""), *rows], problem)


def netlist_text(problem: Problem, synthesis: Synthesis, notes: Sequence[str] = ()) -> str:
    netlist = synthesis.netlist
    names = wire_names(problem, netlist.width)
    steps = amount(len(netlist.compute), "step")
    ancillas = amount(netlist.width - netlist.inputs, "ancilla")
    rows = _comments("", f"Compute: {steps}. `t ^= f` flips wire t wherever f is true.")
    rows += [(step_text(step, names), step.line) for step in netlist.compute]
    rows += _comments("", "Mark: in all, this changes the sign of the solutions and of nothing else.")
    rows += [(f"sign ^= {cube_text(cube, names)}", None) for cube in netlist.marks[0]]
    rows += _comments("", "Uncompute: the same steps backwards, which restore every wire.")
    if synthesis.lowering.erases:
        rows += _comments("An AND onto an ancilla that was 0 is undone by measuring it.")
    heading = _comments(
        f"The phase oracle of {problem.name}: {amount(netlist.inputs, 'input wire')} and {ancillas}.",
        f"Strategy: {synthesis.strategy}.",
        *(f"Note: {note}." for note in notes),
        "Ancillas start at 0. A step may overwrite an input, which then keeps its name.",
        "Lines share their work, so a step may serve others than the one beside it.",
    )
    return _listing([*heading, *_key(rows), *rows], problem)
