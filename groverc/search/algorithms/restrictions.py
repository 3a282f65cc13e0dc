"""The problems that adaptive searches go on to, each made by adding a condition on what was found."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from groverc import truth
from groverc.compiler.goals import and_also, goal_bits, goal_of
from groverc.errors import Place
from groverc.logic.graph import Graph
from groverc.logic.problem import Problem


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


def excluding(problem: Problem, codes: Collection[int]) -> Problem:
    """The solutions other than these."""
    graph = problem.graph.copy()
    return and_also(problem, graph, _among(graph, graph.inputs, codes) ^ 1, Place(problem.name))


def colliding_with(problem: Problem, table: dict[int, int]) -> Problem:
    """The solutions outside a table, from the goal's value to a code, that have a value in it."""
    graph, bits = goal_bits(problem)
    partner = graph.and_(_among(graph, bits, table), _among(graph, graph.inputs, table.values()) ^ 1)
    return and_also(problem, graph, partner, goal_of(problem).place)
