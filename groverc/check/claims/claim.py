"""What a circuit is claimed to do, and the literals that are true wherever it does not."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from groverc.check.simulation.angles import is_zero, to_units
from groverc.check.simulation.operations import Operation
from groverc.check.symbolic.meaning import read_graph
from groverc.check.symbolic.net import Net
from groverc.check.symbolic.trace import Trace
from groverc.circuit.gates import Gate
from groverc.circuit.program import Block, Call
from groverc.errors import GrovercError, Place
from groverc.logic.problem import Problem

OracleKind = Literal["phase", "flip", "in-place"]


@dataclass(frozen=True)
class Claim:
    """A *case* is a basis state of the `free` qubits, as an integer. All other qubits start at 0."""

    problem: Problem
    operations: Sequence[Operation] = field(repr=False)
    width: int
    kind: OracleKind
    results: tuple[int, ...]
    inputs: tuple[int, ...]
    outputs: tuple[int, ...] = ()
    """The qubits that a flip oracle XORs onto, or those in which an in-place oracle leaves its results."""
    control: int | None = None
    angle: float = math.pi
    global_phase: float = 0.0
    """The circuit is exp(i global_phase) times its operations."""
    names: Sequence[str] = field(default=(), repr=False)
    places: Sequence[Place] = field(default=(), repr=False)
    """Where each operation was written, if it was read from a file."""

    def __post_init__(self) -> None:
        if len(self.inputs) != self.problem.bits:
            raise GrovercError(
                f"{self.problem.name} has {self.problem.bits} input qubits, not {len(self.inputs)}"
            )
        if self.kind not in ("phase", "flip", "in-place"):
            raise GrovercError(f"kind is phase, flip or in-place, not {self.kind!r}")
        if self.kind == "phase" and (len(self.results) != 1 or self.outputs):
            raise GrovercError("a phase oracle has one result and no output qubits")
        if self.kind != "phase" and len(self.results) != len(self.outputs):
            raise GrovercError(f"the oracle needs {len(self.results)} output qubits, not {len(self.outputs)}")
        self._check_qubits(self.free)
        self._check_qubits(self.outputs)

    def _check_qubits(self, qubits: Sequence[int]) -> None:
        seen = set()
        for qubit in qubits:
            if not 0 <= qubit < self.width:
                raise GrovercError(f"the circuit has {self.width} qubits, so there is no qubit {qubit}")
            if qubit in seen:
                raise GrovercError(f"{self.name(qubit)} is named twice among the inputs and outputs")
            seen.add(qubit)

    @property
    def free(self) -> tuple[int, ...]:
        if self.kind == "in-place":
            return self.inputs
        return self.inputs + self.outputs + (() if self.control is None else (self.control,))

    def state_of(self, case: int) -> int:
        return sum((case >> i & 1) << qubit for i, qubit in enumerate(self.free))

    def name(self, qubit: int) -> str:
        return self.names[qubit] if self.names else f"q[{qubit}]"


def _block_phase(block: Block) -> float:
    calls = (step for step in block.steps if type(step) is Call)
    return block.phase + sum(call.times * _block_phase(call.block) for call in calls)


def claim_about(
    problem: Problem,
    gates: Block | Iterable[Gate],
    width: int,
    results: Sequence[int] | None,
    kind: OracleKind,
    angle: float,
    control: int | None,
    inputs: Sequence[int] | None = None,
) -> Claim:
    """Fill in groverc's own layout: inputs first, then outputs."""
    results = (problem.predicate,) if results is None else tuple(results)
    inputs = tuple(range(problem.bits) if inputs is None else inputs)
    outputs = {"flip": range(problem.bits, problem.bits + len(results)), "in-place": inputs}.get(kind, ())
    return Claim(
        problem,
        list(gates.gates() if isinstance(gates, Block) else gates),
        width,
        kind,
        results,
        inputs,
        tuple(outputs),
        control,
        angle,
        _block_phase(gates) if isinstance(gates, Block) else 0.0,
    )


class Obligations(NamedTuple):
    """The claim holds if no fault is ever true and each pair is always equal. Net inputs are the case."""

    net: Net
    faults: dict[str, list[int]]
    """By the statement that they would refute."""
    pairs: list[tuple[int, int]]
    """(what the circuit does, what the problem says)."""
    pairs_statement: str
    claim: Claim
    traced: int
    """How many nodes at the start of the net are the circuit's."""

    def failures(self) -> list[int]:
        faults = [fault for group in self.faults.values() for fault in group]
        return faults + [self.net.xor(a, b) for a, b in self.pairs if a != b]


def statements(claim: Claim) -> tuple[str, ...]:
    """The main one is the last."""
    clean = "every ancilla returns to |0⟩", "no phase is left behind"
    if claim.kind == "in-place":
        return *clean, "the value takes the place of the inputs"
    among = "among the inputs of the start state, " if claim.problem.prepared else ""
    if claim.kind == "phase":
        marks = "change sign" if claim.angle == math.pi else "pick up the phase"
        main = f"{among}exactly the solutions {marks}"
    elif among or claim.results == (claim.problem.predicate,):
        main = f"{among}exactly the solutions flip the output"
    else:
        main = "the value is XORed into the outputs"
    return "the inputs are unchanged", *clean, main


def expected_of(claim: Claim, net: Net, given: Mapping[int, int] | None = None) -> list[int]:
    """What the problem says that each result is. `given` is as for `read_graph`."""
    enabled = 1 if claim.control is None else net.inputs[len(claim.free) - 1]
    return [net.and_(enabled, x) for x in read_graph(net, claim.problem.graph, claim.results, given)]


def obligations_of(claim: Claim, check_time: Callable[[], None] = lambda: None) -> Obligations:
    net = Net(len(claim.free))
    before = dict(zip(claim.free, net.inputs, strict=True))
    trace = Trace(net, [before.get(qubit, 0) for qubit in range(claim.width)], claim.operations, check_time)
    trace.phase.add(1, to_units(claim.global_phase))
    trace.phase.simplify()
    traced = len(net.nodes)
    expected = expected_of(claim, net)
    changes = [net.xor(wire, before.get(qubit, 0)) for qubit, wire in enumerate(trace.wires)]
    turned = trace.phase.equals(0) ^ 1
    if claim.kind == "flip":
        pairs = [(changes[qubit], value) for qubit, value in zip(claim.outputs, expected, strict=True)]
    elif claim.kind == "in-place":
        pairs = [(trace.wires[qubit], value) for qubit, value in zip(claim.outputs, expected, strict=True)]
    elif is_zero(to_units(claim.angle)):
        pairs = []
    else:
        marked = trace.phase.equals(to_units(claim.angle))
        pairs, turned = [(marked, expected[0])], net.and_(turned, marked ^ 1)
    in_use = set(claim.outputs if claim.kind == "in-place" else claim.free)
    groups = [
        [wire for qubit, wire in enumerate(trace.wires) if qubit not in in_use] + trace.must_be_zero,
        [turned],
    ]
    if claim.kind != "in-place":
        groups.insert(0, [changes[qubit] for qubit in before.keys() - claim.outputs])
    *others, main = statements(claim)
    faults = {name: sorted(set(group) - {0}) for name, group in zip(others, groups, strict=True)}
    return Obligations(net, faults, pairs, main, claim, traced)
