"""A program as a Cirq module: each block is a function that yields its operations."""

from __future__ import annotations

import cmath
from collections.abc import Mapping
from typing import ClassVar

from groverc.circuit.cost import eighths
from groverc.circuit.program import Block, Call, Program
from groverc.plugin.blocks import blocks_with, is_measurement
from groverc.plugin.python import Module, integers

_EXACT_PHASES = {2: "1j", 4: "-1", 6: "-1j"}
_ID_LIMIT = 100_000  # Cirq lists the ids of a loop's repetitions, which keep their keys apart


class CirqModule(Module):
    sdk = "Cirq"
    gates: ClassVar[Mapping[str, str]] = {
        "x": "yield cirq.X({0})",
        "z": "yield cirq.Z({0})",
        "h": "yield cirq.H({0})",
        "s": "yield cirq.S({0})",
        "sdg": "yield cirq.S({0}) ** -1",
        "t": "yield cirq.T({0})",
        "tdg": "yield cirq.T({0}) ** -1",
        "p": "yield cirq.Z({0}) ** {half_turns}",
        "ry": "yield cirq.ry({angle}).on({0})",
        "hp": "yield cirq.MatrixGate(cirq.unitary(cirq.Z ** {half_turns}) @ cirq.unitary(cirq.H)).on({0})",
        "ph": "yield cirq.MatrixGate(cirq.unitary(cirq.H) @ cirq.unitary(cirq.Z ** {half_turns})).on({0})",
        "cx": "yield cirq.CNOT({0}, {1})",
        "cz": "yield cirq.CZ({0}, {1})",
        "cp": "yield cirq.CZ({0}, {1}) ** {half_turns}",
        "ccz": "yield cirq.CCZ({0}, {1}, {2})",
        "ccx": "yield cirq.TOFFOLI({0}, {1}, {2})",
    }
    qubit = "q[{}]"
    helper_call = "yield from {name}({arguments})"
    erase = """\
key = f"erased{len(keys)}"  # Cirq's histograms fail if any key comes twice
keys.append(key)
yield cirq.H(target)
yield cirq.measure(target, key=key)
yield cirq.CZ(a, b).with_classical_controls(key)
yield cirq.X(target).with_classical_controls(key)"""
    reserved = ("cirq", "q", "keys", "result")
    bytes_per_amplitude = 32

    def __init__(self, program: Program) -> None:
        super().__init__(program)
        self.measuring = blocks_with(program.body, is_measurement)

    def opening(self) -> str:
        text = f"import cirq\n\nq = cirq.LineQubit.range({self.width})"
        return f"{text}\nkeys = []" if self.erased else text

    def function(self, block: Block, statements: list[str]) -> list[str]:
        if eighths(block.phase) != 0:
            factor = _EXACT_PHASES.get(eighths(block.phase) or 0) or repr(cmath.exp(1j * block.phase))[1:-1]
            statements.append(f"yield cirq.global_phase_operation({factor})")
        return statements or ["yield from ()"]

    def call(self, call: Call) -> list[str]:
        name = self.names[call.block]
        if call.times == 1:
            return [f"yield from {name}()"]
        ids = ", use_repetition_ids=True" if call.block in self.measuring and call.times <= _ID_LIMIT else ""
        return [f"yield cirq.CircuitOperation(cirq.FrozenCircuit({name}()), repetitions={call.times}{ids})"]

    def circuit(self) -> str:
        measured = self.program.measured
        lines = [f"circuit = cirq.Circuit({self.names[self.program.body]}())"]
        if idle := sorted(set(self.idle()) - set(measured)):
            lines.append(f"circuit.append(cirq.I(q[i]) for i in {integers(idle)})  # or Cirq would drop them")
        if measured:
            qubits = f"[q[i] for i in {integers(measured)}]"
            lines.append(f'circuit.append(cirq.Moment(cirq.measure({qubits}, key="result")))')
        return "\n".join(lines)

    def script(self) -> str:
        return f"""\
result = cirq.Simulator().run(circuit, repetitions={self.shots})
report(result.histogram(key="result", fold_func=lambda bits: cirq.big_endian_bits_to_int(bits[::-1])))"""
