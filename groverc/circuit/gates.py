"""The gate table, which emitters, the cost report and the checker all read."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple


class Gate(NamedTuple):
    """A row of `GATES` on some qubits: controls first, the target last."""

    name: str
    qubits: tuple[int, ...]
    angle: float = 0.0

    def inverse(self) -> Gate:
        name, qubits, angle = self
        inverse = GATES[name].inverse
        return self if inverse == name and not angle else Gate(inverse, qubits, -angle or 0.0)


@dataclass(frozen=True)
class GateSpec:
    arity: int
    inverse: str
    summary: str
    takes_angle: bool = False
    definition: tuple[Gate, ...] = ()
    """The same matrix, global phase included, in earlier rows. Angles are factors of the gate's own.

    A new row needs one: whatever does not know a gate by name falls back on it.
    """


def _define(text: str) -> tuple[Gate, ...]:
    steps = [step.split() for step in text.split(";")]
    return tuple(Gate(name, tuple(map(int, qubits))) for name, *qubits in steps)


_CCZ = "cx 1 2; tdg 2; cx 0 2; t 2; cx 1 2; tdg 2; cx 0 2; t 1; t 2; cx 0 1; t 0; tdg 1; cx 0 1"
_RCCX = "h 2; t 2; cx 1 2; tdg 2; cx 0 2; t 2; cx 1 2; tdg 2; h 2"
# Where T gates are the cost, their depth counts for more than CXs: this has one layer after the T state.
_AND_STORE = "h 2; t 2; cx 0 2; cx 1 2; cx 2 0; cx 2 1; tdg 0; tdg 1; t 2; cx 2 0; cx 2 1; h 2; s 2"
_HP = (Gate("h", (0,)), Gate("p", (0,), 1.0))
_CP = (
    Gate("p", (0,), 0.5),
    Gate("cx", (0, 1)),
    Gate("p", (1,), -0.5),
    Gate("cx", (0, 1)),
    Gate("p", (1,), 0.5),
)

GATES = {
    "x": GateSpec(1, "x", "NOT"),
    "z": GateSpec(1, "z", "diag(1, -1)"),
    "h": GateSpec(1, "h", "Hadamard"),
    "s": GateSpec(1, "sdg", "diag(1, i)"),
    "sdg": GateSpec(1, "s", "diag(1, -i)"),
    "t": GateSpec(1, "tdg", "diag(1, exp(i pi/4))"),
    "tdg": GateSpec(1, "t", "diag(1, exp(-i pi/4))"),
    "p": GateSpec(1, "p", "diag(1, exp(i angle))", takes_angle=True),
    "ry": GateSpec(1, "ry", "exp(-i angle Y/2)", takes_angle=True),
    "hp": GateSpec(1, "ph", "Hadamard, then a phase", takes_angle=True, definition=_HP),
    "ph": GateSpec(1, "hp", "a phase, then Hadamard", takes_angle=True, definition=_HP[::-1]),
    "cx": GateSpec(2, "cx", "controlled NOT"),
    "cz": GateSpec(2, "cz", "controlled Z", definition=_define("h 1; cx 0 1; h 1")),
    "cp": GateSpec(2, "cp", "controlled phase", takes_angle=True, definition=_CP),
    "ccz": GateSpec(3, "ccz", "Z with two controls", definition=_define(_CCZ)),
    "ccx": GateSpec(3, "ccx", "Toffoli", definition=_define("h 2; ccz 0 1 2; h 2")),
    "rccx": GateSpec(3, "rccx", "Toffoli up to a relative phase", definition=_define(_RCCX)),
    "and_store": GateSpec(3, "and_erase", "Toffoli onto a target that is 0", definition=_define(_AND_STORE)),
    # The one row that is not unitary: h on the target, measure it, and on 1 apply cz to the controls and x
    # to the target (Gidney, arXiv:1709.06648).
    "and_erase": GateSpec(3, "and_store", "clear a target that holds the AND of the controls, by measuring"),
}


def expand(gates: Iterable[Gate], keep: Iterable[str] = ()) -> Iterator[Gate]:
    """Replace each gate that has a definition by it, unless its name is in `keep`."""
    keep = frozenset(keep)
    for gate in gates:
        definition = GATES[gate.name].definition
        if not definition or gate.name in keep:
            yield gate
        else:
            steps = (
                Gate(step.name, tuple(gate.qubits[q] for q in step.qubits), step.angle * gate.angle)
                for step in definition
            )
            yield from expand(steps, keep)
