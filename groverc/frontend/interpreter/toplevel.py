"""A whole program: its goal, and the `Problem` that it comes to."""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

from groverc.errors import GrovercError, Place
from groverc.frontend.hints import suggestion
from groverc.frontend.interpreter import domains, imports, loops, statements
from groverc.frontend.interpreter.calls import make_function, run_def
from groverc.frontend.interpreter.declarations import declare_formula, run_param, run_var
from groverc.frontend.interpreter.expressions import evaluate
from groverc.frontend.interpreter.results import function_bits, function_image, packed
from groverc.frontend.interpreter.state import Interpreter
from groverc.frontend.limits import Limits
from groverc.frontend.operations import texts
from groverc.frontend.operations.comparisons import constant_key, possible
from groverc.frontend.operations.numeric import amounts, roots
from groverc.frontend.reals import Logarithm, Ratio, Root
from groverc.frontend.scalars import NUMBERS, word_of
from groverc.frontend.source import Node, Source
from groverc.frontend.syntax.checks import identifier
from groverc.frontend.values import NOTHING, Choice, Value, describe
from groverc.logic.graph import TRUE
from groverc.logic.problem import Goal, Problem
from groverc.logic.word import from_bits


def start(source: Source, limits: Limits, folder: Path | None = None) -> Interpreter:
    """Parse a text. Nothing runs yet."""
    runners = statements.RUNNERS | loops.RUNNERS | imports.RUNNERS
    runners |= {"def": run_def, "decorated": run_def, "var": run_var, "param": run_param, "goal": _goal}
    return Interpreter(source, runners, make_function, limits, folder)


def run(m: Interpreter, params: Mapping[str, Any]) -> Problem:
    kinds = {node.kind for node in m.tree.children}
    m.params = params
    declared = [identifier(node.children[0], m.source) for node in m.tree.children if node.kind == "param"]
    _check_params(params, declared, m.source.name)
    with m.bounded():
        if "var" not in kinds:
            declare_formula(m)
        if not statements.run_block(m, m.tree):
            raise m.last_fault
        # A file of functions alone is for a value oracle, which passes the unknowns to them.
        if m.conditions or m.goal or not kinds & {"def", "decorated"}:
            m.lint.check_mentions(m.tree)
        return finish(m, m.main.name)


def finish(m: Interpreter, name: str) -> Problem:
    if not m.graph.inputs:
        hint = "declare one that has two values or more, as in 'var x: uint[4]'"
        raise GrovercError(
            "there is nothing to search for: no unknown needs a qubit", Place(m.main.name), hint
        )
    m.graph.line = 0
    m.graph.predicate = m.graph.all_(condition.literal for condition in m.conditions)
    return Problem(
        name=name,
        graph=m.graph,
        unknowns=tuple(unknown for unknown, _ in m.unknowns.values()),
        conditions=tuple(m.conditions),
        predicate=m.graph.predicate,
        goal=m.goal,
        warnings=m.lint.findings(),
        source="\n" * (m.main.first_line - 1) + m.main.text,
        function_bits=partial(function_bits, m),
        function_image=partial(function_image, m),
        computes=m.computes,
    )


def _goal(m: Interpreter, node: Node) -> bool:
    kind, expression = node.children
    if m.goal is not None:
        raise m.error(f"a file has one goal, and line {m.goal.place.line} has '{m.goal.kind}' already")
    if m.reached() != TRUE:
        raise m.error(f"'{kind}' cannot depend on a branch on the unknowns", "write 'a if condition else b'")
    value = evaluate(m, expression)
    m.locate(expression)
    denominator = None
    if kind != "collide":
        value = _objective(m, value, math.inf if kind == "minimize" else -math.inf)
    if type(value) in NUMBERS:
        word = word_of(value)
    elif type(value) is Ratio and kind != "collide":
        word, denominator = word_of(value.top), word_of(value.bottom)
    elif kind == "collide":
        word = from_bits(packed(m, value))
    else:
        noun = describe(value)
        hint = texts.explanation(m, m.place) if noun.startswith("a string") else None
        if type(value) is tuple:
            hint = "weigh its parts into one number, as in '100 * first + second'"
        if type(value) in (Root, Logarithm):
            raise roots.inexact(m)
        raise m.error(f"'{kind}' needs a number, not {noun}", hint)
    m.goal = Goal(kind.value, word, m.source.place(node), denominator)
    return True


def _objective(m: Interpreter, value: Value, worst: float) -> Value:
    """A cell gives its amount. An input with an empty cell, or with the worst infinity, is no solution."""

    def amount(cell: Value) -> Value:
        if cell in ("", worst):
            raise m.fault("the objective is no finite number")
        return amounts.as_number(m, cell)

    if type(value) is Choice and any(x == worst or amounts.column_of(m, x) for x in possible(value)):
        return m.across(value, amount)
    return amounts.as_number(m, value)


def _check_params(params: Mapping[str, Any], declared: list[str], file: str) -> None:
    for name in params:
        if name not in declared:
            others = f"it has {', '.join(declared)}" if declared else f"declare it with 'param {name} = ...'"
            raise GrovercError(
                f"the file has no param {name!r}", Place(file), suggestion(str(name), declared) or others
            )


def constant(m: Interpreter) -> Any:
    """The value of a text that is one constant expression, as Python data; or else NOTHING."""
    statement, *more = m.tree.children
    if statement.kind != "bare" or more:
        return NOTHING
    with m.bounded():
        value = evaluate(m, statement.children[0])
        return NOTHING if constant_key(m, value) is NOTHING else domains.to_python(m, value)
