"""The logic of a goal: its value, and the solutions that beat a threshold. The problem never changes."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from groverc.errors import GrovercError, Place
from groverc.logic.arithmetic import Arithmetic
from groverc.logic.graph import Graph
from groverc.logic.problem import Condition, Goal, Problem
from groverc.logic.word import Word, constant, flatten, linear


def goal_of(problem: Problem) -> Goal:
    if problem.goal is None:
        raise GrovercError("there is no minimize, maximize or collide", Place(problem.name))
    return problem.goal


def goal_value(problem: Problem, code: int) -> int | Fraction:
    """The goal's expression on one solution, worked out classically."""
    goal = goal_of(problem)
    value = _evaluated(problem, goal.value, code)
    if goal.denominator is None:
        return value
    return Fraction(value, max(1, _evaluated(problem, goal.denominator, code)))  # 0 only off the solutions


def _evaluated(problem: Problem, word: Word, code: int) -> int:
    offset, weights = flatten(word)
    values = problem.graph.evaluate(list(weights), code)
    return offset + sum(weight for weight, value in zip(weights.values(), values, strict=True) if value)


def _goal_in_copy(problem: Problem) -> tuple[Arithmetic, Word]:
    """A word caches its bits as literals of one graph, so a copy of the graph gets a word of its own."""
    goal = goal_of(problem)
    graph = problem.graph.copy()
    graph.line = goal.place.line
    return Arithmetic(graph), _twin(goal.value)


def _twin(word: Word) -> Word:
    offset, weights = flatten(word)
    terms = [(weight, literal) for literal, weight in weights.items()]
    entries = word.entries if word.entries and word.entries[0].bits is not None else None
    return Word(word.low, word.high, offset, terms, bits=word.bits, entries=entries)


def goal_bits(problem: Problem) -> tuple[Graph, list[int]]:
    """The goal's value, little-endian, and in two's complement if it can be negative."""
    goal = goal_of(problem)
    if goal.denominator and not goal.denominator.is_constant:
        hint = "round it, as in 'round(a / b, 2)'"
        raise GrovercError("a quotient by the unknowns has no bits", goal.place, hint)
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
        scale = problem.goal.denominator.low if problem.goal.denominator else 1
        times = f" times {scale}" if scale > 1 else ""
        return *goal_bits(problem), f"the value under `{problem.goal.kind}`{times}{signed}"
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


def better_than(problem: Problem, threshold: int | Fraction) -> Problem:
    """The solutions whose objective is strictly better than the threshold."""
    goal = problem.goal
    if goal is None or goal.kind == "collide":
        raise GrovercError("a threshold needs a `minimize` or a `maximize`", Place(problem.name))
    arithmetic, word = _goal_in_copy(problem)
    denominator = goal.denominator or constant(1)
    if denominator.is_constant:
        bound = constant((math.ceil if goal.kind == "minimize" else math.floor)(threshold * denominator.low))
    else:
        word = linear([(threshold.denominator, word)])
        bound = linear([(threshold.numerator, _twin(denominator))])
    low, high = (word, bound) if goal.kind == "minimize" else (bound, word)
    return and_also(problem, arithmetic.graph, arithmetic.less(low, high), goal.place)
