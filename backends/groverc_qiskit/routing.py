"""Transpiles for a device under several seeds, and reads the error rates off its target."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Any

from groverc.circuit.program import Program
from groverc.plugin import Routed
from groverc.plugin.blocks import deferred, unrolled_size
from groverc.plugin.routing import best, fidelity_of, forms
from groverc.plugin.sdk import import_sdk

_GATES_TO_SPEND = 10_000


def route(
    program: Program, build: Callable[[Program], Any], target: Any, seed: int, most_seeds: int
) -> Routed:
    """`target` is None for a sampler that has no backend."""
    qiskit = import_sdk("qiskit", "qiskit")
    lowered = program if target is not None and "if_else" in target.operation_names else deferred(program)
    if target is None or target.build_coupling_map() is None:
        candidates, seeds = [lowered], 1
    else:
        seeds = min(most_seeds, _GATES_TO_SPEND // max(1, unrolled_size(program.body, keep=())))
        candidates = list(forms(lowered)) if seeds else [lowered]
    circuits = [build(candidate) for candidate in candidates]
    routes = []
    for attempt in range(max(1, seeds)):
        manager = qiskit.generate_preset_pass_manager(
            optimization_level=3,
            seed_transpiler=seed + attempt,
            qubits_initially_zero=bool(program.measured),  # an oracle's inputs are not |0>
            **({"basis_gates": ["u", "cx"]} if target is None else {"target": target}),
        )
        routes += [_describe(program, manager.run(circuit), target) for circuit in circuits]
    return best(routes)


def _describe(program: Program, circuit: Any, target: Any) -> Routed:
    errors, readout, calibrated = [], {}, False
    layers = [0] * circuit.num_qubits
    two_qubit_gates = wide_gates = 0
    gaps = False
    result = {
        bit: i for register in circuit.cregs if register.name == "result" for i, bit in enumerate(register)
    }
    for step, qubits in _walk(circuit, range(circuit.num_qubits)):
        wide_gates += len(qubits) > 2
        for a, b in _pairs(step.operation, qubits):
            two_qubit_gates += 1
            layers[a] = layers[b] = 1 + max(layers[a], layers[b])
        table = target[step.name] if target is not None and step.name in target else {}
        error = getattr(table.get(qubits, table.get(None)), "error", None)
        calibrated |= error is not None
        gaps |= error is None and len(qubits) > 1
        if step.name != "measure":
            # Qiskit gives the average infidelity, which is d / (d + 1) of the chance of a Pauli error.
            errors.append((error or 0.0) * (1 + 2.0 ** -len(qubits)))
        elif step.clbits[0] in result:
            readout[result[step.clbits[0]]] = error or 0.0
        else:
            errors.append(error or 0.0)
    calibrated &= not gaps  # a prediction that left out the largest errors would mislead
    places: tuple[tuple[str, str], ...] = ()
    if layout := circuit.layout:
        ends = zip(
            layout.initial_index_layout(filter_ancillas=True), layout.final_index_layout(), strict=True
        )
        places = tuple((str(start), str(end)) for start, end in ends)
    return Routed(
        program,
        circuit,
        two_qubit_gates,
        depth=max(layers),
        fidelity=fidelity_of(errors) if calibrated else None,
        readout_errors=tuple(readout[bit] for bit in sorted(readout)) if calibrated else (),
        places=places,
        wide_gates=wide_gates,
    )


def _pairs(operation: Any, qubits: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    """A gate that a device keeps whole still costs it the two-qubit gates of its definition."""
    if len(qubits) > 2 and operation.definition is not None:
        for step, inner in _walk(operation.definition, qubits):
            yield from _pairs(step.operation, inner)
    else:
        yield from pairwise(qubits)


def _walk(circuit: Any, outer: Sequence[int]) -> Iterator[tuple[Any, tuple[int, ...]]]:
    """Each instruction with its physical qubits, those under a condition included."""
    for step in circuit.data:
        qubits = tuple(outer[circuit.find_bit(qubit).index] for qubit in step.qubits)
        if step.is_control_flow():
            yield from _walk(step.operation.blocks[0], qubits)
        elif step.name != "barrier":
            yield step, qubits
