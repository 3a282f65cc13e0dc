"""In-place oracles that are a series of value oracles, each of which XORs onto some of the qubits."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial
from typing import NamedTuple

from groverc.circuit.gates import Gate
from groverc.circuit.program import Block
from groverc.logic.graph import TRUE, Graph
from groverc.synth.minimal.circuit import InPlace, joined, within_budget
from groverc.synth.options import Options
from groverc.synth.oracles import value_oracle


class Update(NamedTuple):
    """`targets ^= literals`, where the inputs of the graph are the qubits `sources`."""

    graph: Graph
    literals: Sequence[int]
    sources: Sequence[int]
    targets: Sequence[int]


def in_series(updates: Iterable[Update], qubits: int, options: Options, *, from_table: bool) -> InPlace:
    parts = []
    for graph, literals, sources, targets in updates:
        used = [*sources, *targets]
        if max(literals) <= TRUE:
            nots = tuple(Gate("x", (i,)) for i, x in enumerate(literals, len(sources)) if x)
            parts.append((InPlace(Block("nots", nots), len(used)), used))
        else:
            oracle = within_budget(partial(value_oracle, graph, literals), options, qubits - len(used))
            parts.append((InPlace(oracle.block, oracle.width), used))
    return joined(parts, qubits, from_table=from_table)


def copy(source: int, target: int) -> Update:
    graph = Graph(1)
    return Update(graph, graph.inputs, [source], [target])
