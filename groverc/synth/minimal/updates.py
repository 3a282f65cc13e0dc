"""In-place oracles that are a series of value oracles, each of which XORs onto some of the qubits."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from groverc.circuit.gates import Gate
from groverc.circuit.program import Block
from groverc.logic.graph import TRUE, Graph
from groverc.synth.minimal.circuit import InPlace
from groverc.synth.options import Options, TooNarrowError
from groverc.synth.oracles import value_oracle


class Update(NamedTuple):
    """`targets ^= literals`, where the inputs of the graph are the qubits `sources`."""

    graph: Graph
    literals: Sequence[int]
    sources: Sequence[int]
    targets: Sequence[int]


def in_series(updates: Iterable[Update], qubits: int, options: Options, *, from_table: bool) -> InPlace:
    """Ancillas follow the `qubits`. An update that misses the budget is as narrow as it can be made."""
    gates: list[Gate] = []
    width, phase, toffolis = qubits, 0.0, 0
    for graph, literals, sources, targets in updates:
        if max(literals) <= TRUE:
            gates += [Gate("x", (target,)) for target, x in zip(targets, literals, strict=True) if x]
            continue
        idle = qubits - len(sources) - len(targets)
        budget = options.max_qubits and max(1, options.max_qubits - idle)
        try:
            oracle = value_oracle(graph, literals, replace(options, max_qubits=budget))
        except TooNarrowError as error:
            oracle = value_oracle(graph, literals, replace(options, max_qubits=error.smallest))
        places = [*sources, *targets, *range(qubits, oracle.width + idle)]
        gates += oracle.block.moved("update", places.__getitem__).gates()
        width = max(width, oracle.width + idle)
        phase, toffolis = phase + oracle.block.phase, toffolis + oracle.block.toffolis
    return InPlace(Block("oracle", tuple(gates), phase, toffolis), width, from_table)


def copy(source: int, target: int) -> Update:
    graph = Graph(1)
    return Update(graph, graph.inputs, [source], [target])
