"""What devices share: forms of a program to try, the choice between them, and local jobs."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache, partial

from groverc.circuit.gates import Gate, expand
from groverc.circuit.program import Program
from groverc.errors import BackendError, LimitError
from groverc.plugin.blocks import check_size, own_gates, rewritten, unrolled_size
from groverc.plugin.device import Device, Job, Routed
from groverc.plugin.text import header

ROUTE_LIMIT = 200_000
"""The most one- and two-qubit gates that are routed."""
LOCAL_JOB = "local"
"""The id of a job that only this process knows."""
HARMFUL_SHARE = 0.9
"""The share of gate errors that spoil a shot, fitted to noisy runs on fake_torino and willow_pink."""


def check_fits(device: Device, program: Program) -> None:
    """Refuse a program that is too wide for the device, or too long to be worth routing."""
    if device.qubits is not None and program.width > device.qubits:
        raise LimitError(
            f"the circuit has {program.width} qubits, and {device.name} has {device.qubits}",
            hint=f"try --max-qubits {device.qubits}",
        )
    hint = "use fewer iterations or a smaller problem"
    check_size(unrolled_size(program.body, keep=()), ROUTE_LIMIT, f"routing for {device.name}", hint)


def check_shot_limit(device: Device, shots: int) -> None:
    if device.max_shots is not None and shots > device.max_shots:
        raise LimitError(
            f"{device.name} takes at most {device.max_shots:,} shots in a job, not {shots:,}",
            hint=f"use --shots {device.max_shots}",
        )


def forms(program: Program) -> Iterator[Program]:
    """The program, then the same with each Toffoli laid out for three qubits in a row.

    That takes 8 CX rather than 6, but no swap. Each of the three qubits takes a turn in the middle.
    """
    yield program
    if any(gate.name in ("ccx", "ccz") for gate in own_gates(program.body)):
        for middle in range(3):
            yield rewritten(program, partial(_in_a_row, middle=middle))


def _in_a_row(gate: Gate, middle: int) -> Iterator[Gate]:
    if gate.name not in ("ccx", "ccz"):
        yield gate
        return
    for step in expand([gate], keep=["ccz"]):
        if step.name != "ccz":
            yield step
            continue
        qubits = sorted(step.qubits)
        b = qubits.pop(middle)
        a, c = qubits
        ab, bc = Gate("cx", (a, b)), Gate("cx", (b, c))
        # c passes through the parities abc, ac and bc, and b through ab.
        yield from (Gate("t", (qubit,)) for qubit in (a, b, c))
        yield from (ab, Gate("tdg", (b,)), bc, Gate("t", (c,)))
        yield from (ab, bc, Gate("tdg", (c,))) * 2
        yield from (ab, bc)


def fidelity_of(errors: Iterable[float]) -> float:
    """`Routed.fidelity`, from the chance of a Pauli error in each gate and each wait."""
    return float(math.prod(max(0.0, 1 - error) for error in errors) ** HARMFUL_SHARE)


def best(candidates: Iterable[Routed]) -> Routed:
    """The fewest two-qubit gates, among those whose predicted loss is within a tenth of the least."""
    scored = [(routed.success(1, 0) or 0.0, routed) for routed in candidates]
    floor = max(score for score, _ in scored) ** 1.1
    close = (pair for pair in scored if pair[0] >= floor)
    return min(close, key=lambda pair: (pair[1].two_qubit_gates, -pair[0], pair[1].depth))[1]


def routed_header(device: Device, routed: Routed, mark: str) -> str:
    """The comment for the top of a routed circuit."""
    notes = [*routed.program.notes, f"Routed for {device.name}: {routed.two_qubit_gates} two-qubit gates."]
    notes += [
        f"  qubit {i} starts on {start} and ends on {end}" for i, (start, end) in enumerate(routed.places)
    ]
    return "\n".join(header(replace(routed.program, notes=tuple(notes)), mark))


def check_target(device: Device, target: str | None) -> str:
    """`target` if it is one of the device's, and the first of them if it is None."""
    targets = device.targets
    if target not in (None, *targets):
        raise BackendError(
            f"a circuit for {device.name} cannot be written for the target {target}",
            hint=f"use --target {' or '.join(targets)}",
        )
    return target or targets[0]


def local_job(routed: Routed, shots: int, counts: Callable[[], dict[int, int]]) -> Job:
    """A job that runs in this process, once, when its counts are first asked for."""
    return Job(LOCAL_JOB, cache(counts if routed.program.measured else lambda: {0: shots}))
