"""A bijection as a series of smaller ones, cut wherever it has just as many live values as inputs."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from groverc.logic.graph import Graph, Kind
from groverc.logic.transfer import Transfer


class Stage(NamedTuple):
    """Takes the graph's inputs, which are on these qubits, to its roots."""

    graph: Graph
    roots: Sequence[int]
    qubits: Sequence[int]

    @property
    def logic(self) -> Hashable:
        """The same for stages that differ only in their qubits."""
        graph = self.graph
        return tuple(zip(graph.kinds, graph.fanins, graph.data, strict=True)), tuple(self.roots)


def stages_of(graph: Graph, roots: Sequence[int]) -> tuple[list[Stage], list[int]] | None:
    """The stages, and the wire literal of each root after them. None unless there are several."""
    nodes = [node for node in graph.cone(roots) if graph.kinds[node] is not Kind.INPUT]
    last_reader = {x >> 1: node for node in nodes for x in graph.fanins[node]}
    last_reader |= {root >> 1: len(graph) for root in roots}
    qubit_of = {x >> 1: qubit for qubit, x in enumerate(graph.inputs)}
    live = set(qubit_of)
    stages: list[Stage] = []
    start = 0
    for end, node in enumerate(nodes, 1):
        live -= {x >> 1 for x in graph.fanins[node] if last_reader[x >> 1] == node}
        live.add(node)
        if len(live) != len(roots) or any(graph.kinds[x] is Kind.SUM for x in live):
            continue
        members, start = nodes[start:end], end
        read = sorted({x >> 1 for member in members for x in graph.fanins[member]} & qubit_of.keys())
        made = iter(sorted(live - qubit_of.keys()))
        left = [old if old in live else next(made) for old in read]
        transfer = Transfer(graph, [2 * old for old in read])
        for member in members:
            transfer.copy(member)
        qubits = [qubit_of.pop(old) for old in read]
        qubit_of.update(zip(left, qubits, strict=True))
        stages.append(Stage(transfer.graph, transfer.literals(2 * new for new in left), qubits))
    if len(stages) < 2 or sorted(qubit_of) != sorted(root >> 1 for root in roots):
        return None
    return stages, [2 * qubit_of[root >> 1] + (root & 1) for root in roots]
