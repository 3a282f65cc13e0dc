"""An in-place oracle as final gates: from a routine, or from parts."""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeVar

from groverc.circuit.cost import Cost, cost_of
from groverc.circuit.gates import Gate, expand
from groverc.circuit.netlist import COPY, NOT, Routine, Step
from groverc.circuit.peephole import cancel_neighbours
from groverc.circuit.program import Block
from groverc.synth.cost_model import T_PER_ROTATION
from groverc.synth.options import Options, TooNarrowError

Built = TypeVar("Built")
_FINGERPRINT_BITS = 256
_TOFFOLIS = ("ccx", "rccx", "and_store")


@dataclass(frozen=True, eq=False)
class InPlace:
    block: Block = field(repr=False)
    width: int
    from_table: bool = False
    """Whether it was built from the list of the function's values."""

    @cached_property
    def cost(self) -> Cost:
        return cost_of(self.block, self.width)

    def score(self, objective: str) -> tuple[int, ...]:
        cost = self.cost
        first = {"cx": cost.cx, "t": cost.t + T_PER_ROTATION * cost.rotations, "qubits": self.width}
        return first.get(objective, cost.depth), cost.cx, self.width, cost.rotations


def lowered(routine: Routine, options: Options, *, from_table: bool = False) -> InPlace:
    """The routine overwrites all its operands. Result i is moved to qubit i."""
    width = routine.operands + routine.scratch
    gates = [gate for step in routine.steps for gate in _exact_gates(step)]
    gates = cancel_neighbours([*gates, *_homing(routine.results)])
    if options.gates != "toffoli":
        gates = _cheaper_toffolis(gates, routine.operands, erases=options.optimize == "t")
    toffolis = sum(gate.name in _TOFFOLIS for gate in gates)
    if options.gates == "clifford+t":
        gates = list(expand(gates, keep=("cz",)))
    return InPlace(Block("oracle", tuple(gates), toffolis=toffolis), width, from_table)


def joined(
    parts: Iterable[tuple[InPlace, Sequence[int]]], qubits: int, *, from_table: bool = False
) -> InPlace:
    """One circuit after another, each on some of the qubits. They share the ancillas, which follow those."""
    gates: list[Gate] = []
    width, phase, toffolis = qubits, 0.0, 0
    for part, used in parts:
        end = qubits + part.width - len(used)
        gates += part.block.moved("part", [*used, *range(qubits, end)].__getitem__).gates()
        width, from_table = max(width, end), from_table or part.from_table
        phase, toffolis = phase + part.block.phase, toffolis + part.block.toffolis
    return InPlace(Block("oracle", tuple(gates), phase, toffolis), width, from_table)


def within_budget(build: Callable[[Options], Built], options: Options, idle: int) -> Built:
    """A part of a circuit that has `idle` other qubits. If it cannot fit, it is as narrow as it can be."""
    try:
        return build(replace(options, max_qubits=options.max_qubits and max(1, options.max_qubits - idle)))
    except TooNarrowError as error:
        return build(replace(options, max_qubits=error.smallest))


def _exact_gates(step: Step) -> list[Gate]:
    target, table, operands = step.target, step.table, step.operands
    literals = [literal for operand in operands for literal in operand]
    if (table, len(operands)) in ((NOT, 0), (COPY, 1)):
        flips = (table == NOT) + sum(literal & 1 for literal in literals)
        return [Gate("cx", (x >> 1, target)) for x in literals] + [Gate("x", (target,))] * (flips % 2)
    assert step.is_toffoli, step
    nots = [Gate("x", (x >> 1,)) for x in literals if x & 1]
    return [*nots, Gate("ccx", (*(x >> 1 for x in literals), target)), *nots]


def _homing(results: Sequence[int]) -> Iterable[Gate]:
    """NOTs and swaps that take each of these wire literals to the qubit of its position."""
    yield from (Gate("x", (x >> 1,)) for x in results if x & 1)
    home_of = {x >> 1: home for home, x in enumerate(results)}
    for wire in list(home_of):
        while (home := home_of.pop(wire, wire)) != wire:
            yield from (Gate("cx", pair) for pair in ((wire, home), (home, wire), (wire, home)))
            if home in home_of:
                home_of[wire] = home_of.pop(home)


def _cheaper_toffolis(gates: Sequence[Gate], inputs: int, *, erases: bool) -> list[Gate]:
    """Two Toffolis may both have a relative phase if the second meets the values that the first left.

    That phase depends on the three values alone, and the gate is its own inverse. To follow the values,
    each is named by the XOR of a random number for each input and product in it; bit 0 is the constant.
    """
    generator = random.Random(0)

    def fresh() -> int:
        return generator.getrandbits(_FINGERPRINT_BITS) << 1

    values = defaultdict(int, {wire: fresh() for wire in range(inputs)})
    products: dict[frozenset[int], int] = defaultdict(fresh)
    unanswered: dict[tuple[frozenset[int], int], tuple[int, int]] = {}
    result = list(gates)
    for position, (name, qubits, _) in enumerate(gates):
        *controls, target = qubits
        if name != "ccx":
            values[target] ^= values[controls[0]] if controls else 1
            continue
        factors, before = frozenset(values[wire] for wire in controls), values[target]
        values[target] = after = before ^ products[factors]
        if erases and 0 in (before, after):  # neither gate leaves a phase, so these need no partner
            result[position] = Gate("and_erase" if before else "and_store", qubits)
        elif (factors, before) in unanswered:
            earlier, first_control = unanswered.pop((factors, before))
            controls.sort(key=lambda wire: values[wire] != first_control)
            result[earlier] = Gate("rccx", gates[earlier].qubits)
            result[position] = Gate("rccx", (*controls, target))
        else:
            unanswered[factors, after] = position, values[controls[0]]
    return result
