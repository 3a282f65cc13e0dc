"""Unknowns that must all differ, and that have the same values left."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from groverc.logic.graph import Graph
from groverc.search.starts.conditions.shapes import Fixed, Found, opposite_pairs, qubit_of
from groverc.search.starts.spaces import Arrangement, Values

Register = tuple[int, ...]


def find_arrangements(
    graph: Graph, conditions: Iterable[int], bounds: dict[Register, Found], fixed: Fixed
) -> Iterator[Found]:
    """Cliques among the pairs that differ, each grown from the register with the most partners."""
    values = {x: found.space for x, found in bounds.items() if isinstance(found.space, Values)}

    def kind_of(register: Register) -> object:
        return values[register].intervals, [fixed.get(qubit) for qubit in register]

    partners: dict[Register, dict[Register, int]] = {}
    for literal in conditions:
        a, b = _differing(graph, literal)
        if a in values and b in values and kind_of(a) == kind_of(b):
            partners.setdefault(a, {})[b] = partners.setdefault(b, {})[a] = literal
    left = dict.fromkeys(sorted(partners, key=lambda register: -len(partners[register])))
    while left:
        clique: list[Register] = []
        for register in left:
            if len(clique) < values[register].size and all(x in partners[register] for x in clique):
                clique.append(register)
        for register in clique:
            del left[register]
        if len(clique) > 1:
            clique.sort()
            space = Arrangement(tuple(values[x].qubits for x in clique), values[clique[0]].intervals)
            pairs = [partners[a][b] for a in clique for b in clique if a < b]
            yield Found(space, [*pairs, *(literal for x in clique for literal in bounds[x].conditions)])


def _differing(graph: Graph, literal: int) -> tuple[Register, Register]:
    """The qubits of two words whose codes the literal wants different; or nothing."""
    pairs = opposite_pairs(graph, literal) if literal & 1 else None
    if not pairs or not all(
        (a ^ b) & 1 and None not in (qubit_of(graph, a), qubit_of(graph, b)) for a, b in pairs
    ):
        return (), ()
    return tuple(graph.data[a >> 1] for a, _ in pairs), tuple(graph.data[b >> 1] for _, b in pairs)
