"""Problems made from another by one more condition, and the goal's value. The original never changes."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace

from groverc import truth
from groverc.errors import GrovercError, Place
from groverc.logic.arithmetic import Arithmetic
from groverc.logic.graph import Graph
from groverc.logic.problem import Condition, Goal, Problem
from groverc.logic.word import Word, constant, flatten


def _goal(problem: Problem) -> Goal:
    if problem.goal is None:
        raise GrovercError("there is no minimize, maximize or collide", Place(problem.name))
    return problem.goal


def goal_value(problem: Problem, code: int) -> int:
    """The goal's expression on one solution, worked out classically."""
    offset, weights = flatten(_goal(problem).value)
    values = problem.graph.evaluate(list(weights), code)
    return offset + sum(weight for weight, value in zip(weights.values(), values, strict=True) if value)


def _goal_in_copy(problem: Problem) -> tuple[Arithmetic, Word]:
    """A word caches its bits as literals of one graph, so a copy of the graph gets a word of its own."""
    goal = _goal(problem)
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
        signed = ", in two's complement," * (problem.goal.value.low < 0)
        return *goal_bits(problem), f"the value under `{problem.goal.kind}`{signed}"
    if problem.outputs:
        return problem.graph, problem.outputs, "the netlist's result"
    raise GrovercError(
        "a value oracle needs a goal, a function or a netlist",
        Place(problem.name),
        hint="name a function with --function, or use --emit bit-oracle for the condition itself",
    )


def _and_also(problem: Problem, graph: Graph, literal: int, place: Place) -> Problem:
    return replace(
        problem,
        graph=graph,
        conditions=(*problem.conditions, Condition(literal, place)),
        predicate=graph.and_(problem.predicate, literal),
        goal=None,
        outputs=(),
        function_bits=None,
    )


def _among(graph: Graph, literals: Sequence[int], numbers: Collection[int]) -> int:
    """Whether the literals are the low bits of one of the numbers."""
    patterns = sorted({number % (1 << len(literals)) for number in numbers})
    if len(literals) <= truth.variable_limit(len(graph.inputs)):
        return graph.table(literals, sum(1 << pattern for pattern in patterns))
    return graph.any_(_matches(graph, literals, pattern) for pattern in patterns)


def _matches(graph: Graph, literals: Sequence[int], pattern: int) -> int:
    """By halves, so that patterns share the gates for the parts on which they agree."""
    if len(literals) == 1:
        return literals[0] ^ (~pattern & 1)
    half = len(literals) // 2
    return graph.and_(
        _matches(graph, literals[:half], pattern), _matches(graph, literals[half:], pattern >> half)
    )


def better_than(problem: Problem, threshold: int) -> Problem:
    """The solutions whose objective is strictly better than the threshold."""
    goal = problem.goal
    if goal is None or goal.kind == "collide":
        raise GrovercError("a threshold needs a `minimize` or a `maximize`", Place(problem.name))
    arithmetic, word = _goal_in_copy(problem)
    low, high = (word, constant(threshold)) if goal.kind == "minimize" else (constant(threshold), word)
    return _and_also(problem, arithmetic.graph, arithmetic.less(low, high), goal.place)


def excluding(problem: Problem, codes: Collection[int]) -> Problem:
    """The solutions other than these."""
    graph = problem.graph.copy()
    return _and_also(problem, graph, _among(graph, graph.inputs, codes) ^ 1, Place(problem.name))


def colliding_with(problem: Problem, table: dict[int, int]) -> Problem:
    """The solutions outside a table, from the goal's value to a code, that have a value in it."""
    graph, bits = goal_bits(problem)
    partner = graph.and_(_among(graph, bits, table), _among(graph, graph.inputs, table.values()) ^ 1)
    return _and_also(problem, graph, partner, _goal(problem).place)
