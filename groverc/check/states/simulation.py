"""Run parts on decision diagrams, handing the ancillas from one part to the next."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from groverc.check.states.conditions import Bdd
from groverc.check.states.diagram import Diagram
from groverc.check.states.effort import Effort, TooLargeError
from groverc.check.states.evenness import compare
from groverc.check.states.fusion import fuse
from groverc.check.states.parts import Finding, Part
from groverc.circuit.gates import Gate
from groverc.logic.graph import Graph

_MOST_NODES = 1_500_000
_SPARE_NODES = 100_000


class EntangledError(Exception):
    """One part left the ancillas entangled with it for the next, so the two must be run as one."""

    def __init__(self, qubits: Sequence[int]) -> None:
        super().__init__(qubits)
        self.qubits = qubits


def _turns(parts: Sequence[Part], gates: Sequence[Gate]) -> list[tuple[Part, list[Gate]]]:
    """The gates in runs that each touch one part."""
    owners = {qubit: part for part in parts for qubit in part.qubits}
    first = next((owners[q] for gate in gates for q in gate.qubits if q in owners), parts[0])
    turns: list[tuple[Part, list[Gate]]] = [(first, [])]
    for gate in gates:
        part = next((owners[qubit] for qubit in gate.qubits if qubit in owners), turns[-1][0])
        if part is not turns[-1][0]:
            turns.append((part, []))
        turns[-1][1].append(gate)
    return turns


class Simulation:
    """The ancillas are the top levels of the part whose turn it is."""

    def __init__(self, graph: Graph, ancillas: Sequence[int], effort: Effort) -> None:
        self._graph, self._ancillas, self._effort = graph, ancillas, effort
        self._diagram = Diagram(effort)
        self._states: dict[Part, int] = {}
        self._tidy_at = _SPARE_NODES

    def findings(self, parts: Sequence[Part], gates: Sequence[Gate]) -> Iterator[tuple[Part, Finding]]:
        """Each part's, as soon as its last gate has run. Every part but a lone one has some gate."""
        turns = _turns(parts, gates)
        last_turns = {part: i for i, (part, _) in enumerate(turns)}
        ancillas = self._diagram.zeros(len(self._ancillas))[1]
        for i, (part, run) in enumerate(turns):
            self._take_ancillas(part, ancillas)
            self._run(part, run)
            if i == len(turns) - 1:
                yield part, self._judge(part, [*part.qubits, *self._ancillas])
                return
            ancillas = self._release_ancillas(part, turns[i + 1][0])
            if last_turns[part] == i:
                yield part, self._judge(part, part.qubits)

    def _take_ancillas(self, part: Part, ancillas: int) -> None:
        own = self._states.get(part) or self._diagram.zeros(len(part.qubits))[1]
        self._states[part] = self._diagram.copy(self._diagram, ancillas, {0: own})

    def _release_ancillas(self, part: Part, following: Part) -> int:
        below = {self._states[part]}
        for _ in self._ancillas:
            nodes = [self._diagram.nodes[node] for node in below]
            below = {low for a, low, _, _ in nodes if a} | {high for _, _, b, high in nodes if b}
        if len(below) > 1:
            raise EntangledError([part.qubits[0], following.qubits[0]])
        both, self._states[part] = self._states[part], below.pop()
        return self._diagram.copy(self._diagram, both, {self._states[part]: 0})

    def _run(self, part: Part, gates: Sequence[Gate]) -> None:
        levels = {qubit: level for level, qubit in enumerate([*part.qubits, *self._ancillas])}
        for fused in fuse(gates, self._effort):
            self._states[part] = self._diagram.apply(fused, (1, self._states[part]), levels)[1]
            if len(self._diagram.nodes) > self._tidy_at:
                self._drop_unused_nodes()

    def _drop_unused_nodes(self) -> None:
        old, new, copies = self._diagram, Diagram(self._effort), dict[int, int]()
        self._states = {part: new.copy(old, node, copies) for part, node in self._states.items()}
        self._diagram, self._tidy_at = new, 3 * len(new.nodes) + _SPARE_NODES
        if self._tidy_at > _MOST_NODES:
            raise TooLargeError("its decision diagram grows too large")

    def _judge(self, part: Part, qubits: Sequence[int]) -> Finding:
        bdd = Bdd(self._graph, qubits, self._effort)
        allowed = bdd.conjunction(part.conditions)
        for ancilla in qubits[len(part.qubits) :]:
            allowed = bdd.and_(allowed, bdd.inputs[ancilla] ^ 1)
        return compare(self._diagram, self._states.pop(part), qubits, bdd, allowed, self._effort)
