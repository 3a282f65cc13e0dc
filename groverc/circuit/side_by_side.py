"""Steps and marks as phase polynomials that keep all their wires busy: more CX gates, in fewer layers."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from itertools import groupby

from groverc.circuit.gates import Gate
from groverc.circuit.marks.cubes import support, table_of
from groverc.circuit.marks.piece import Piece
from groverc.circuit.netlist import Cube, Step
from groverc.circuit.parity_network import parity_network
from groverc.circuit.walsh import spectrum


def _on(wires: Sequence[int], gates: Iterable[Gate]) -> list[Gate]:
    return [gate._replace(qubits=tuple(wires[q] for q in gate.qubits)) for gate in gates]


def steps_side_by_side(steps: Iterable[Step]) -> list[Gate]:
    """Neighbouring steps with the same operands, which are single wires, flip their targets together."""
    gates = []
    for operands, neighbours in groupby(steps, key=lambda step: step.operands):
        group, count = list(neighbours), len(operands)
        targets = [step.target for step in group]
        terms = tuple(
            (parity | 1 << position, weight)
            for position, step in enumerate(group, count)
            for parity, weight in spectrum(step.table, count).items()
        )
        network = parity_network(terms, count + len(targets), (1 << len(targets)) - 1 << count)
        turns = [Gate("h", (target,)) for target in targets]
        gates += turns + _on([*(literal >> 1 for (literal,) in operands), *targets], network) + turns
    return gates


def mark_side_by_side(cubes: Sequence[Cube], output: int | None, angle: float) -> Piece:
    if output is not None:
        cubes = [(*cube, 2 * output) for cube in cubes]
    wires = support(cubes)
    table = table_of(cubes, wires)
    weights = spectrum(table, len(wires))
    terms = tuple((parity, -2 * weight * angle / math.pi) for parity, weight in weights.items() if parity)
    gates = _on(wires, parity_network(terms, len(wires)))
    phases = Piece(gates, angle * (table & 1), sum(max(len(cube) - 2, 0) for cube in cubes))
    return phases if output is None else Piece([Gate("h", (output,))]).around(phases)
