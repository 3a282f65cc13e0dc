"""What a block costs in CX and one-qubit gates, with every qubit connected to every other."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass
from functools import cache

from groverc.circuit.gates import GATES, Gate, expand
from groverc.circuit.program import Block, Call


@dataclass(frozen=True)
class Cost:
    qubits: int
    toffoli: int
    t: int
    cx: int
    depth: int
    """Layers of two-qubit gates."""
    rotations: int
    """One-qubit rotations outside Clifford+T, which `t` does not include."""
    measurements: int
    """Measurements that uncompute an AND."""


def eighths(angle: float) -> int | None:
    """The angle in eighths of a turn, from 0 to 7, if it is a whole number of them."""
    steps = angle / (math.pi / 4)
    return round(steps) % 8 if abs(steps - round(steps)) < 1e-12 else None


@cache
def _shape(name: str, angle: float) -> tuple[Counter[str], tuple[tuple[int, ...], ...]]:
    """A gate's counts, and the operand pairs of its two-qubit gates."""
    if name == "and_erase":
        return Counter(cx=1, measurements=1), ((0, 1),)
    parts = list(expand([Gate(name, tuple(range(GATES[name].arity)), angle)]))
    pairs = tuple(part.qubits for part in parts if part.name == "cx")
    angles = [part.angle for part in parts if GATES[part.name].takes_angle]
    # However fine a rotation is, it is one.
    turns = [None if 0 < abs(turn) < math.pi / 8 else eighths(turn) for turn in angles]
    t_gates = sum(part.name in ("t", "tdg") for part in parts) + sum(turn % 2 for turn in turns if turn)
    return Counter(cx=len(pairs), t=t_gates, rotations=turns.count(None)), pairs


def counts_of_gate(name: str, angle: float) -> Counter[str]:
    """By the fields of `Cost`."""
    return _shape(name, angle)[0]


def _deepen(block: Block, layers: list[int]) -> None:
    for step in block.steps:
        if isinstance(step, Call):
            _repeat(step, layers)
        elif step.name in ("cx", "cz"):
            a, b = step.qubits
            layers[a] = layers[b] = max(layers[a], layers[b]) + 1
        elif step.name == "and_erase":
            a, b, target = step.qubits
            layers[a] = layers[b] = max(layers[a], layers[b], layers[target]) + 1
        elif len(step.qubits) > 1:
            for i, j in _shape(step.name, step.angle)[1]:
                a, b = step.qubits[i], step.qubits[j]
                layers[a] = layers[b] = max(layers[a], layers[b]) + 1


def _repeat(call: Call, layers: list[int]) -> None:
    """Once a pass moves all its qubits on by the same number of layers, so does every later pass."""
    for done in range(1, call.times + 1):
        before = layers[:]
        _deepen(call.block, layers)
        shifts = {now - then for now, then in zip(layers, before, strict=True) if now != then}
        if (done > 1 and len(shifts) < 2) or done == 4:
            rest = (call.times - done) * max(shifts, default=0)
            layers[:] = [now + rest * (now != then) for now, then in zip(layers, before, strict=True)]
            return


def cost_of(body: Block, width: int) -> Cost:
    """The time taken does not depend on how often a block repeats."""
    totals: dict[Block, Counter[str]] = {}
    for block in body.blocks():
        total = totals[block] = Counter(toffoli=block.toffolis)
        uses = Counter((step.name, step.angle) for step in block.steps if isinstance(step, Gate))
        parts = [(_shape(*key)[0], times) for key, times in uses.items()]
        parts += [(totals[step.block], step.times) for step in block.steps if isinstance(step, Call)]
        for counts, times in parts:
            for measure, count in counts.items():
                total[measure] += count * times
    layers = [0] * width
    _deepen(body, layers)
    total = totals[body]
    return Cost(
        qubits=width,
        toffoli=total["toffoli"],
        t=total["t"],
        cx=total["cx"],
        depth=max(layers, default=0),
        rotations=total["rotations"],
        measurements=total["measurements"],
    )
