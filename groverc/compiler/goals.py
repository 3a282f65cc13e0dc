"""The logic of a goal: its value, and the solutions that beat a threshold. The problem never changes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from groverc.errors import GrovercError, Place
from groverc.logic.arithmetic import Arithmetic
from groverc.logic.graph import Graph
from groverc.logic.problem import Condition, Goal, Problem
from groverc.logic.word import Word, constant, flatten


def goal_of(problem: Problem) -> Goal:
    if problem.goal is None:
        raise GrovercError("there is no minimize, maximize or collide", Place(problem.name))
    return problem.goal


def goal_value(problem: Problem, code: int) -> int:
    """The goal's expression on one solution, worked out classically."""
    offset, weights = flatten(goal_of(problem).value)
    values = problem.graph.evaluate(list(weights), code)
    return offset + sum(weight for weight, value in zip(weights.values(), values, strict=True) if value)


def _goal_in_copy(problem: Problem) -> tuple[Arithmetic, Word]:
    """A word caches its bits as literals of one graph, so a copy of the graph gets a word of its own."""
    goal = goal_of(problem)
    word, graph = goal.value, problem.graph.copy()
    graph.line = goal.place.line
    offset, weights = flatten(word)
    terms = [(weight, literal) for literal, weight in weights.items()]
    entries = word.entries if word.entries and word.entries[0].bits is not None else None
    return Arithmetic(graph), Word(word.low, word.high, offset, terms, bits=word.bits, entries=entries)


def goal_bits(problem: Problem) -> tuple[Graph, list[int]]:
    """The goal's value, little-endian, and in two's complement if it can be negative."""
    arithmetic, word = _goal_in_copy(problem)
    return arithmetic.graph, arithmetic.bits(word, max(1, word.width))


def value_logic(problem: Problem, function: str | None) -> tuple[Graph, Sequence[int], str]:
    """What a value oracle computes, and some words for it."""
    if function is not None:
        if problem.function_bits is None:
            raise GrovercError(f"there is no function {function!r}", Place(problem.name))
        return problem.graph, problem.function_bits(function), f"the result of {function}"
    if problem.goal is not None:
        signed = ", in two's complement," if problem.goal.value.low < 0 else ""
        return *goal_bits(problem), f"the value under `{problem.goal.kind}`{signed}"
    if problem.outputs:
        return problem.graph, problem.outputs, "the netlist's result"
    raise GrovercError(
        "a value oracle needs a goal, a function or a netlist",
        Place(problem.name),
        hint="name a function with --function, or use --emit bit-oracle for the condition itself",
    )


def and_also(problem: Problem, graph: Graph, literal: int, place: Place) -> Problem:
    """The problem with one more condition and no goal. `graph` is a copy of its own that has the literal."""
    return replace(
        problem,
        graph=graph,
        conditions=(*problem.conditions, Condition(literal, place)),
        predicate=graph.and_(problem.predicate, literal),
        goal=None,
        outputs=(),
        function_bits=None,
        function_image=None,
    )


def better_than(problem: Problem, threshold: int) -> Problem:
    """The solutions whose objective is strictly better than the threshold."""
    goal = problem.goal
    if goal is None or goal.kind == "collide":
        raise GrovercError("a threshold needs a `minimize` or a `maximize`", Place(problem.name))
    arithmetic, word = _goal_in_copy(problem)
    low, high = (word, constant(threshold)) if goal.kind == "minimize" else (constant(threshold), word)
    return and_also(problem, arithmetic.graph, arithmetic.less(low, high), goal.place)
