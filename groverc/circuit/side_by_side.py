"""Steps and marks as phase polynomials that keep all their wires busy: more CX gates, in fewer layers."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import groupby

from groverc.circuit.gates import Gate
from groverc.circuit.marks.piece import on_wires
from groverc.circuit.netlist import Step
from groverc.circuit.parity_network import parity_network
from groverc.circuit.walsh import spectrum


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
        gates += turns + on_wires(network, [*(literal >> 1 for (literal,) in operands), *targets]) + turns
    return gates


def shallow_diagonal(table: int, count: int, half_turns: float) -> list[Gate]:
    """The same as `walsh.diagonal`."""
    weights = spectrum(table, count)
    terms = tuple((parity, -2 * weight * half_turns) for parity, weight in weights.items() if parity)
    return list(parity_network(terms, count))
