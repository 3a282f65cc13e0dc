"""Among the spaces that the conditions give, choose some on separate qubits that leave few inputs."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

from groverc.logic.graph import FALSE
from groverc.logic.problem import Problem
from groverc.logic.structure import conjuncts
from groverc.search.starts.conditions.bounds import find_bounds
from groverc.search.starts.conditions.distinct import find_arrangements
from groverc.search.starts.conditions.parities import Parities, find_affine, fixed_qubits
from groverc.search.starts.conditions.shapes import Found
from groverc.search.starts.conditions.weights import find_weights
from groverc.search.starts.spaces import Space, Values


class Prepared(NamedTuple):
    spaces: list[Space]
    """They cover every input."""
    conditions: frozenset[int]
    """The conjuncts of the predicate that hold on just the product of the spaces."""
    is_everything: bool
    """Whether no conjunct is left to search for."""

    @property
    def states(self) -> int:
        return math.prod(space.size for space in self.spaces)


def find_prepared(problem: Problem) -> Prepared:
    graph = problem.graph
    everything = [literal for literal in conjuncts(graph, [problem.predicate]) if literal != FALSE]
    parities = Parities(graph)
    equations = {literal: system for literal in everything if (system := parities.equations(literal))}
    fixed, taken = fixed_qubits(equations)
    fixing = set(taken)
    conditions = [literal for literal in everything if literal not in fixing]
    spaces: list[Space] = [Values((qubit,), ((value, value + 1),)) for qubit, value in fixed.items()]
    claimed = set(fixed)

    def choose(candidates: Iterable[Found]) -> None:
        for space, met in sorted(candidates, key=_bits_left_per_qubit):
            if met and claimed.isdisjoint(space.qubits):
                spaces.append(space)
                claimed.update(space.qubits)
                taken.extend(met)

    bounds = find_bounds(problem, conditions, fixed)
    arrangements = find_arrangements(graph, conditions, bounds, fixed)
    choose(
        [
            *arrangements,
            *bounds.values(),
            *find_affine(equations, fixed),
            *find_weights(graph, conditions, fixed),
        ]
    )
    choose(find_affine(equations, fixed, barred=sum(1 << qubit for qubit in claimed)))
    if rest := tuple(qubit for qubit in range(problem.bits) if qubit not in claimed):
        spaces.append(Values(rest, ((0, 1 << len(rest)),)))
    spaces.sort(key=lambda space: min(space.qubits))
    return Prepared(spaces, frozenset(taken), problem.predicate != FALSE and set(taken) == set(everything))


def _bits_left_per_qubit(found: Found) -> float:
    return math.log2(found.space.size) / len(found.space.qubits)
