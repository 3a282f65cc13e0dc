"""What the finders share: their result, and the reading of sums."""

from __future__ import annotations

from typing import NamedTuple

from groverc.logic.graph import Graph, Kind
from groverc.search.starts.spaces import Space

Fixed = dict[int, int]
"""The value of each qubit that a condition fixes outright."""


class Found(NamedTuple):
    space: Space
    conditions: list[int]
    """With the fixed qubits, they hold on just the members of the space."""


def qubit_of(graph: Graph, literal: int) -> int | None:
    return graph.data[literal >> 1] if graph.kinds[literal >> 1] is Kind.INPUT else None


def terms_of(graph: Graph, test: int) -> list[tuple[int, int]]:
    """The literals and weights of the sum that a literal reads."""
    total = graph.fanins[test >> 1][0] >> 1
    return list(zip(graph.fanins[total], graph.data[total], strict=True))


def columns_of(graph: Graph, test: int, height: int) -> list[list[int]] | None:
    """If the sum is that of so many whole words: the bits of each weight, lowest first."""
    terms = terms_of(graph, test)
    columns: list[list[int]] = [[] for _ in range(len(terms) // height)]
    for literal, weight in terms:
        if weight <= 0 or weight.bit_count() != 1 or weight.bit_length() > len(columns):
            return None
        columns[weight.bit_length() - 1].append(literal)
    return columns if all(len(column) == height for column in columns) else None


def opposite_pairs(graph: Graph, test: int) -> list[list[int]] | None:
    """If the node says that two words are equal: pairs of literals, with just one true in each."""
    columns = columns_of(graph, test, 2) if graph.kinds[test >> 1] is Kind.EQUAL else None
    return columns if columns and graph.data[test >> 1] == (1 << len(columns)) - 1 else None
