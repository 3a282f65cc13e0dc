"""Shorten the runs of one-qubit gates, for machines on which those take time too.

A run is brought to the form: phase, `h`, phase, `h`, ..., phase, and perhaps one `x`. With native gates
each `h` then makes one gate with the phase beside it. Phases are only ever added up, so no T gate is lost
from the count, and none turns into a finer rotation.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence

from groverc.circuit.cost import eighths
from groverc.circuit.gates import Gate, expand
from groverc.circuit.walsh import phase_gates

_PHASES = {"z": math.pi, "s": math.pi / 2, "sdg": -math.pi / 2, "t": math.pi / 4, "tdg": -math.pi / 4}
_IN_A_RUN = {"x", "h", "p", *_PHASES}
_WHOLE = ("cz", "cp", "ccz", "ccx", "and_store")
"""These stay as they are for the SDKs, which have their own ways with them."""


class _Run:
    def __init__(self) -> None:
        self.phases = [0.0]
        """With an `h` between each two."""
        self.flipped = False
        """Whether an `x` comes last."""
        self.global_phase = 0.0

    def add(self, gate: Gate) -> None:
        if gate.name == "x":
            self.flipped ^= True
        elif gate.name == "h":
            self._hadamard()
        else:
            self._turn(_PHASES.get(gate.name, gate.angle))

    def _turn(self, angle: float) -> None:
        self.phases[-1] += -angle if self.flipped else angle
        self.global_phase += angle * self.flipped

    def _hadamard(self) -> None:
        was_flipped, self.flipped = self.flipped, False
        if len(self.phases) > 1 and eighths(self.phases[-1]) in (0, 4):
            self.flipped = eighths(self.phases.pop()) == 4  # h h is nothing, and h z h is x
        else:
            self.phases.append(0.0)
        self._turn(math.pi * was_flipped)  # x h is h z

    def spell(self, qubit: int, native: bool) -> list[Gate]:
        """All but an `x` that no `h` takes up, which is left in the run."""
        phases, self.phases = self.phases, [0.0]
        if self.flipped and len(phases) > 1:
            self.flipped = False
            self.global_phase += phases[-1]
            phases[-2:] = phases[-2] + math.pi, -phases[-1]
        first, *rest = phases
        if native and rest and eighths(rest[-1]) == 0:
            return [_with_hadamard("ph", qubit, angle) for angle in phases[:-1]]
        gates = _phase(qubit, first, native)
        for angle in rest:
            if native:
                gates.append(_with_hadamard("hp", qubit, angle))
            else:
                gates += [Gate("h", (qubit,)), *_phase(qubit, angle, native)]
        return gates


def _tidy(angle: float) -> float:
    """Within half a turn of 0, and with no rounding error if it is a whole number of eighths."""
    turn = eighths(angle)
    return math.remainder(angle, math.tau) if turn is None else ((turn + 3) % 8 - 3) * math.pi / 4


def _with_hadamard(name: str, qubit: int, angle: float) -> Gate:
    return Gate("h", (qubit,)) if eighths(angle) == 0 else Gate(name, (qubit,), _tidy(angle))


def _phase(qubit: int, angle: float, native: bool) -> list[Gate]:
    turn = eighths(angle)
    if turn is None or (native and turn in (3, 5)):
        return [Gate("p", (qubit,), _tidy(angle))]
    return phase_gates(qubit, turn / 4)


def merge_runs(gates: Iterable[Gate], gate_set: str) -> tuple[list[Gate], float]:
    """Gates that are the same as these once multiplied by exp(i phase), and that phase."""
    if gate_set == "toffoli":
        return list(gates), 0.0
    merged: list[Gate] = []
    runs: dict[int, _Run] = defaultdict(_Run)

    def end_run(qubit: int, *, flip_commutes: bool = False) -> None:
        run = runs[qubit]
        merged.extend(run.spell(qubit, gate_set == "native"))
        if run.flipped and not flip_commutes:
            run.flipped = False
            merged.append(Gate("x", (qubit,)))

    for gate in expand(gates, keep=_WHOLE):
        if gate.name in _IN_A_RUN:
            runs[gate.qubits[0]].add(gate)
            continue
        for qubit in gate.qubits:
            end_run(qubit, flip_commutes=gate.name == "cx" and qubit == gate.qubits[1])
        merged.append(gate)
    for qubit in runs:
        end_run(qubit)
    return merged, _tidy(sum(run.global_phase for run in runs.values()))


def merge_sandwich(
    compute: Sequence[Gate], middle: Sequence[Gate], gate_set: str
) -> tuple[list[Gate], list[Gate], list[Gate]]:
    """Compute, middle and uncompute, with no global phase. The last stays the mirror image of the first."""
    flips = next((i for i, gate in enumerate(middle) if gate.name != "x"), 0)
    if flips and middle[:flips] == middle[-flips:]:
        compute, middle = [*compute, *middle[:flips]], middle[flips:-flips]
    merged, _ = merge_runs(compute, gate_set)
    centre, phase = merge_runs(middle, gate_set)
    # In OpenQASM a global phase takes more gates than merging saves.
    return merged, list(middle) if phase else centre, [gate.inverse() for gate in reversed(merged)]
