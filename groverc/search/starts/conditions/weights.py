"""A fixed number of ones: a count, or a one-hot group in clauses."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

from groverc.logic.graph import Graph, Kind
from groverc.logic.structure import conjuncts
from groverc.search.starts.conditions.shapes import Fixed, Found, qubit_of, terms_of
from groverc.search.starts.spaces import FixedWeight


def find_weights(graph: Graph, conditions: Sequence[int], fixed: Fixed) -> Iterator[Found]:
    for literals, ones, taken in (*_counts(graph, conditions), *_one_hot_groups(graph, conditions)):
        negated = {graph.data[literal >> 1]: literal & 1 for literal in literals}
        ones -= sum(fixed[qubit] ^ negated[qubit] for qubit in negated if qubit in fixed)
        free = tuple(qubit for qubit in sorted(negated) if qubit not in fixed)
        if free and 0 <= ones <= len(free):
            yield Found(FixedWeight(free, ones, frozenset(qubit for qubit in free if negated[qubit])), taken)


Group = tuple[Sequence[int], int, list[int]]
"""Literals of inputs, how many of them are true, and the conditions that say so."""


def _counted(graph: Graph, test: int) -> list[int] | None:
    terms = terms_of(graph, test)
    is_count = all(weight == 1 and qubit_of(graph, literal) is not None for literal, weight in terms)
    return [literal for literal, _ in terms] if is_count else None


def _counts(graph: Graph, conditions: Sequence[int]) -> Iterator[Group]:
    for literal in conditions:
        if (
            graph.kinds[literal >> 1] is Kind.EQUAL
            and not literal & 1
            and (counted := _counted(graph, literal))
        ):
            yield counted, graph.data[literal >> 1], [literal]


def _one_hot_groups(graph: Graph, conditions: Sequence[int]) -> Iterator[Group]:
    """A clause, with either a clause against each two of its literals or a bound of 1 on their count."""
    never_together: dict[frozenset[int], int] = {}
    at_most_one: dict[frozenset[int], int] = {}
    for literal in conditions:
        kind = graph.kinds[literal >> 1]
        if literal & 1 and kind is Kind.AND:
            never_together[frozenset(conjuncts(graph, [literal ^ 1]))] = literal
        elif literal & 1 and (kind, graph.data[literal >> 1]) == (Kind.AT_LEAST, 2):
            at_most_one[frozenset(_counted(graph, literal) or ())] = literal
    for all_false, clause in never_together.items():
        group = sorted(literal ^ 1 for literal in all_false)
        if len(group) < 2 or any(qubit_of(graph, literal) is None for literal in group):
            continue
        if frozenset(group) in at_most_one:
            yield group, 1, [clause, at_most_one[frozenset(group)]]
        elif all(frozenset(pair) in never_together for pair in combinations(group, 2)):
            yield group, 1, [clause, *(never_together[frozenset(pair)] for pair in combinations(group, 2))]
