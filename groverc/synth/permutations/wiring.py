"""The fewest CXs that bring each gate of a factoring onto single wires.

At any time the wires hold a basis of forms, written as a set: bit f is 1 if a wire holds form f. The order
of the wires and their negations cost nothing, which leaves 840 bases on 4 bits and 83,328 on 5: few enough
to find the shortest way through them all.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from itertools import permutations

import numpy as np

from groverc.circuit.netlist import COPY, TOFFOLI, Routine, Step
from groverc.synth.permutations.search import Factoring, Table, form_values

_FAR = 1 << 14


class _Bases:
    """The graph of all bases, with an edge for each CX."""

    def __init__(self, bits: int) -> None:
        points = np.arange(1 << bits)
        forms = np.zeros((1, 0), dtype=np.int64)
        spans = np.zeros((1, 1), dtype=np.int64)
        for _ in range(bits):
            is_new = points > forms.max(axis=1, initial=0, keepdims=True)
            np.put_along_axis(is_new, spans, False, axis=1)
            rows, added = np.nonzero(is_new)
            forms = np.column_stack([forms[rows], added])
            spans = np.hstack([spans[rows], spans[rows] ^ added[:, None]])
        self.forms = forms[(1 << forms).sum(axis=1).argsort()]
        self.sets = (1 << self.forms).sum(axis=1)
        everywhere = np.arange(len(forms))
        self.neighbours = np.zeros((len(forms), bits * (bits - 1)), dtype=np.int32)
        for edge, (target, control) in enumerate(permutations(self.forms.T, 2)):
            self.neighbours[:, edge] = self.replaced(everywhere, target, target ^ control)

    def index(self, forms: Sequence[int]) -> int:
        return int(self.sets.searchsorted(sum(1 << form for form in forms)))

    def replaced(self, bases: Table, old: Table, new: Table) -> Table:
        found: Table = self.sets.searchsorted(self.sets[bases] ^ 1 << old ^ 1 << new)
        return found

    def spread(self, costs: Table) -> Table:
        """For each basis, the least sum of the CXs to another and the cost there."""
        costs = costs.copy()
        level = costs.min()
        while level < costs.max():
            reached = self.neighbours[costs == level].ravel()
            level += 1
            costs[reached[costs[reached] > level]] = level
        return costs


_bases = cache(_Bases)


class _Gate:
    """What a gate asks of the wires: that it changes only one, and that others hold its controls."""

    def __init__(self, table: Table) -> None:
        values = form_values(len(table))
        moved = np.flatnonzero(table != np.arange(len(table)))
        self.is_changed = values[moved[0] ^ table[moved[0]]] == 1
        self.is_control = np.ptp(values[:, moved], axis=1) == 0
        self.controls = (len(table) // len(moved)).bit_length() - 1
        self.fires_at = values[:, moved[0]]
        self.free_forms = np.flatnonzero(self.is_control).tolist() if self.controls == 2 else [0]
        """Negating one control of a Toffoli adds the other to the target."""

    def costs_before(self, bases: _Bases, costs_after: Table) -> Table:
        changed = self.is_changed[bases.forms]
        controls = self.is_control[bases.forms].sum(axis=1)
        ready = np.flatnonzero((changed.sum(axis=1) == 1) & (controls == self.controls))
        targets = bases.forms[ready][changed[ready]]
        costs = np.full_like(costs_after, _FAR)
        outcomes = [bases.replaced(ready, targets, targets ^ form) for form in self.free_forms]
        costs[ready] = costs_after[outcomes].min(axis=0)
        return costs


class _Wires:
    """The steps so far. Wire j holds forms[j] of the current point, plus negated[j]."""

    def __init__(self, affine: Table) -> None:
        self.bits = len(affine).bit_length() - 1
        self.bases = _bases(self.bits)
        inverse = affine.argsort()
        columns = [int(inverse[1 << i] ^ inverse[0]) for i in range(self.bits)]
        self.forms = [sum((x >> j & 1) << i for i, x in enumerate(columns)) for j in range(self.bits)]
        self.negated = [int(inverse[0]) >> j & 1 for j in range(self.bits)]
        self.steps: list[Step] = []

    def basis_after(self, target: int, added: int) -> int:
        return self.bases.index([form ^ added * (wire == target) for wire, form in enumerate(self.forms)])

    def descend(self, costs: Table, goals: Table) -> None:
        """Take CXs that lower the cost, to a basis where it is that of the goal."""
        while costs[here := self.bases.index(self.forms)] != goals[here]:
            target, control = min(
                permutations(range(self.bits), 2),
                key=lambda pair: costs[self.basis_after(pair[0], self.forms[pair[1]])],
            )
            self.steps.append(Step(target, COPY, ((2 * control,),)))
            self.forms[target] ^= self.forms[control]
            self.negated[target] ^= self.negated[control]

    def apply(self, gate: _Gate, costs_after: Table) -> None:
        (target,) = (wire for wire, form in enumerate(self.forms) if gate.is_changed[form])
        controls = [
            2 * wire + (1 ^ int(gate.fires_at[form]) ^ self.negated[wire])
            for wire, form in enumerate(self.forms)
            if gate.is_control[form]
        ]
        added = min(gate.free_forms, key=lambda form: costs_after[self.basis_after(target, form)])
        if added:
            a, b = (self.forms[x >> 1] for x in controls)
            controls = [controls[0] ^ (added != a), controls[1] ^ (added != b)]
            # The new product differs from the old by a function that is 1 where the gate fires.
            self.negated[target] ^= 1 ^ int(gate.fires_at[added])
            self.forms[target] ^= added
        self.steps += _flip(target, controls, scratch=self.bits)


def wire_up(factoring: Factoring) -> Routine:
    wires = _Wires(factoring.affine)
    bases, outputs = wires.bases, [1 << j for j in range(wires.bits)]
    gates = [_Gate(table) for table in factoring.gates]
    # The CXs that are still needed: goals[i] where gate i can act at once, and costs[i] from anywhere.
    goals = [np.where(np.arange(len(bases.sets)) == bases.index(outputs), 0, _FAR)]
    costs = [bases.spread(goals[0])]
    for gate in reversed(gates):
        goals.insert(0, gate.costs_before(bases, costs[0]))
        costs.insert(0, bases.spread(goals[0]))
    for i, gate in enumerate(gates):
        wires.descend(costs[i], goals[i])
        wires.apply(gate, costs[i + 1])
    wires.descend(costs[-1], goals[-1])
    results = tuple(2 * wire + wires.negated[wire] for wire in map(wires.forms.index, outputs))
    return Routine(tuple(wires.steps), wires.bits, int(any(gate.controls > 2 for gate in gates)), results)


def _flip(target: int, controls: Sequence[int], scratch: int) -> list[Step]:
    """An X with two to four controls, in 1, 3 or 5 Toffolis."""
    a, b, *others = controls
    if not others:
        return [Step(target, TOFFOLI, ((a,), (b,)))]
    prepare = [Step(scratch, TOFFOLI, ((a,), (b,)), zero=-1)]
    last = others[0]
    if len(others) == 2:
        # Where the scratch is 1, so is a, and its wire can hold the other product (arXiv:2407.17966).
        prepare.append(Step(a >> 1, TOFFOLI, ((others[0],), (others[1],))))
        last = a ^ 1
    undo = [step.mirrored() for step in reversed(prepare)]
    return [*prepare, Step(target, TOFFOLI, ((2 * scratch,), (last,))), *undo]
