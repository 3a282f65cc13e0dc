"""A transpiled circuit as text."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from groverc.errors import BackendError
from groverc.plugin.sdk import import_sdk

# Qiskit writes sx in version 2 without defining it, and then cannot read it by default.
_SX = "gate sx a { sdg a; h a; sdg a; }"


def as_qasm(circuit: Any, target: str, comment: str) -> str:
    if target == "qasm2" and circuit.has_control_flow_op():
        raise BackendError("a routed circuit with conditions needs OpenQASM 3", hint="use --target qasm3")
    version, include, rest = import_sdk(f"qiskit.{target}", "qiskit").dumps(circuit).split("\n", 2)
    missing = [_SX] if target == "qasm2" and "sx" in circuit.count_ops() else []
    return "\n".join([version, include, "", comment, "", *missing, rest.rstrip(), ""])


def as_python(circuit: Any) -> list[str]:
    """Lines that define `circuit`."""
    registers = "".join(f', ClassicalRegister({each.size}, "{each.name}")' for each in circuit.cregs)
    return [
        f"from qiskit import {'ClassicalRegister, ' if registers else ''}QuantumCircuit, QuantumRegister",
        "",
        f'circuit = QuantumCircuit(QuantumRegister({circuit.num_qubits}, "q"){registers})',
        f"circuit.global_phase = {float(circuit.global_phase)}",
        *_statements(circuit, range(circuit.num_qubits)),
    ]


def _statements(circuit: Any, outer: Sequence[int]) -> Iterator[str]:
    for step in circuit.data:
        qubits = [outer[circuit.find_bit(qubit).index] for qubit in step.qubits]
        clbits = [circuit.find_bit(bit).index for bit in step.clbits]
        if step.is_control_flow():
            yield f"with circuit.if_test((circuit.clbits[{clbits[0]}], 1)):"
            yield from (f"    {line}" for line in _statements(step.operation.blocks[0], qubits))
        elif hasattr(circuit, step.name):
            arguments = [*map(float, step.params), *qubits, *clbits]
            yield f"circuit.{step.name}({', '.join(map(str, arguments))})"
        else:
            raise BackendError(f"Qiskit has no method for the gate {step.name}", hint="use --target qasm3")
