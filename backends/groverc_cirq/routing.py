"""Routes a program from several placements, and lowers the best of them to a processor's gates."""

from __future__ import annotations

import random
import sys
from collections.abc import Callable
from itertools import islice
from typing import Any

from groverc.circuit.program import Block, Program
from groverc.plugin import Routed
from groverc.plugin.blocks import deferred, flattened, unrolled_size
from groverc.plugin.routing import best, fidelity_of, forms
from groverc.plugin.sdk import import_sdk
from groverc_cirq.chip import Chip

_GATES_TO_SPEND = 3000


def route(
    program: Program, build: Callable[[Program], Any], chip: Chip | None, seed: int, most_tries: int
) -> Routed:
    """`chip` is None for a sampler that says nothing of its qubits."""
    cirq = import_sdk("cirq", "cirq")
    qubits = cirq.LineQubit.range(max(1, program.width))

    def flat_circuit(form: Program) -> Any:
        body = flattened(form, keep=["cz"] if chip else []).body
        return build(Program(program.width, Block(body.name, body.steps)))

    unitary = deferred(program)  # Google's processors have no classically controlled gates
    if chip is None:
        # Only CNOT and rotations, which is all that some take: IonQ's has neither CZ nor the identity.
        gates = (op for op in flat_circuit(unitary).all_operations() if op.gate != cirq.I)
        return _describe(program, cirq.Circuit(gates), qubits, qubits, None)
    tries = min(most_tries, _GATES_TO_SPEND // max(1, unrolled_size(program.body, keep=())))
    router, rng = cirq.RouteCQC(chip.graph), random.Random(seed)
    drafts = []
    for form in forms(unitary) if tries else [unitary]:
        circuit = flat_circuit(form)
        for placement in islice(chip.placements(circuit, rng, 2 + 600 // len(qubits)), max(1, tries)):
            routed, _, moves = _with_swaps(router, circuit, cirq.HardCodedInitialMapper(placement))
            starts = [placement[qubit] for qubit in qubits]
            drafts.append((_rough_error(routed, chip), routed, starts, [moves[start] for start in starts]))
    drafts.sort(key=lambda draft: draft[0])
    # Lowering merges gates and so decides the true count, but it is too slow to try on every draft.
    return best(
        _describe(program, _lowered(routed, chip), starts, ends, chip)
        for _, routed, starts, ends in drafts[: 1 + tries // 3]
    )


def _with_swaps(router: Any, circuit: Any, mapper: Any) -> Any:
    try:
        return router.route_circuit(circuit, initial_mapper=mapper)
    except IndexError:
        # Cirq 1.7 breaks a tie with pairs of disjoint swaps, and fails if there is no such pair.
        # It sees no tie when it may look to the end of the circuit.
        return router.route_circuit(circuit, initial_mapper=mapper, lookahead_radius=sys.maxsize)


def _rough_error(circuit: Any, chip: Chip) -> float:
    """A run of gates on one pair of qubits merges into at most three, and a swap after a CX into two."""
    swap = import_sdk("cirq", "cirq").SWAP
    runs: list[tuple[tuple[Any, ...], list[Any]]] = []
    latest: dict[Any, int] = {}
    for op in circuit.all_operations():
        if len(op.qubits) == 2:
            a, b = op.qubits
            if a not in latest or latest[a] != latest.get(b):
                latest[a] = latest[b] = len(runs)
                runs.append((op.qubits, []))
            runs[latest[a]][1].append(op.gate)
    total = sum(map(chip.readout_error, sorted(circuit.all_qubits())))
    for pair, gates in runs:
        count = min(3, len(gates)) if swap not in gates else (2 if len(gates) == 2 else 3)
        total += count * (chip.gate_error(*pair) + 1e-3)
    return total


def _lowered(circuit: Any, chip: Chip) -> Any:
    cirq = import_sdk("cirq", "cirq")
    circuit = cirq.optimize_for_target_gateset(circuit, gateset=chip.gateset)
    return cirq.Circuit(op for op in circuit.all_operations() if op.qubits)


def _describe(
    program: Program, circuit: Any, starts: list[Any], ends: list[Any], chip: Chip | None
) -> Routed:
    cirq = import_sdk("cirq", "cirq")
    pairs = [op for op in circuit.all_operations() if len(op.qubits) == 2]
    measured = [ends[qubit] for qubit in program.measured]
    fidelity, readout = None, []
    if chip and chip.calibrated:
        errors = [chip.gate_error(*op.qubits) for op in circuit.all_operations()]
        errors += [
            chip.idle_error(qubit) for moment in circuit for qubit in starts if qubit not in moment.qubits
        ]
        fidelity, readout = fidelity_of(errors), [chip.readout_error(qubit) for qubit in measured]
    if measured:
        circuit = circuit + cirq.Moment(cirq.measure(measured, key="result"))
    places = tuple((str(start), str(end)) for start, end in zip(starts, ends, strict=True))
    return Routed(program, circuit, len(pairs), len(cirq.Circuit(pairs)), fidelity, tuple(readout), places)
