"""Split the inputs into parts that no gate and no condition joins, and say what is found in one."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from groverc.circuit.gates import Gate
from groverc.logic.graph import TRUE, Graph, Kind
from groverc.logic.problem import Problem


@dataclass(eq=False)
class Part:
    qubits: list[int]
    """Its inputs, from the bottom level of a decision diagram up."""
    conditions: list[int] = field(default_factory=list)
    gates: list[Gate] = field(default_factory=list)
    """Those that touch its inputs."""


class Fault(NamedTuple):
    kind: Literal["missing", "extra", "magnitude", "phase"]
    code: int
    """Of the part's inputs and the ancillas."""
    other: int = 0
    """The code that a magnitude or a phase is compared with."""
    amount: float = 0.0
    """The ratio of the two magnitudes, or the difference of the two phases."""


class Finding(NamedTuple):
    sample: int
    """A code that the part's state holds."""
    fault: Fault | None = None
    unevenness: float = 0.0
    """Without a fault: how far phases, or the logarithms of magnitudes, differ within the tolerance."""


def conjuncts(graph: Graph, literals: Iterable[int]) -> list[int]:
    """Literals that are not ANDs themselves, and whose AND is that of the given ones."""
    seen = set(literals)
    pending, found = list(seen), []
    while pending:
        literal = pending.pop()
        if graph.kinds[literal >> 1] is Kind.AND and not literal & 1:
            new = set(graph.fanins[literal >> 1]) - seen
            seen |= new
            pending += new
        elif literal != TRUE:
            found.append(literal)
    return sorted(found)


def support(graph: Graph, literal: int) -> tuple[int, ...]:
    """The inputs that a literal reads."""
    return tuple(sorted(graph.data[n] for n in graph.cone([literal]) if graph.kinds[n] is Kind.INPUT))


def split(
    problem: Problem, gates: Sequence[Gate], conditions: Sequence[int], joined: Iterable[Sequence[int]]
) -> list[Part]:
    """An ancilla joins nothing, as parts use it in turn. The qubits of each of `joined` stay together."""
    graph, bits = problem.graph, problem.bits
    # A constant condition has to be checked somewhere.
    supports = [support(graph, literal) or (0,) for literal in conditions]
    touched = [[qubit for qubit in gate.qubits if qubit < bits] for gate in gates]
    leaders = list(range(bits))

    def leader(qubit: int) -> int:
        while leaders[qubit] != qubit:
            leaders[qubit] = leaders[leaders[qubit]]
            qubit = leaders[qubit]
        return qubit

    for qubits in (*supports, *touched, *joined):
        for qubit in qubits[1:]:
            leaders[leader(qubit)] = leader(qubits[0])
    parts: defaultdict[int, Part] = defaultdict(lambda: Part([]))
    # The first register goes on top, with its highest bit first.
    firsts = {qubit: qubit for qubit in range(bits)}
    firsts |= {qubit: each[0] for unknown in problem.unknowns for each in unknown.registers for qubit in each}
    for qubit in sorted(range(bits), key=lambda qubit: -firsts[qubit]):
        parts[leader(qubit)].qubits.append(qubit)
    for literal, read in zip(conditions, supports, strict=True):
        parts[leader(read[0]) if bits else 0].conditions.append(literal)
    for gate, inputs in zip(gates, touched, strict=True):
        if inputs:
            parts[leader(inputs[0])].gates.append(gate)
    return list(parts.values()) or [Part([])]
