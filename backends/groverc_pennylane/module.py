"""A program as a PennyLane module: each block is a quantum function."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import ClassVar

from groverc.circuit.program import Block, Call
from groverc.plugin.python import Module, integers


class PennyLaneModule(Module):
    sdk = "PennyLane"
    gates: ClassVar[Mapping[str, str]] = {
        "x": "qml.X({0})",
        "z": "qml.Z({0})",
        "h": "qml.Hadamard({0})",
        "s": "qml.S({0})",
        "sdg": "qml.adjoint(qml.S({0}))",
        "t": "qml.T({0})",
        "tdg": "qml.adjoint(qml.T({0}))",
        "p": "qml.PhaseShift({angle}, wires={0})",
        "ry": "qml.RY({angle}, wires={0})",
        "hp": f"qml.U3({math.pi / 2}, {{angle}}, {math.pi}, wires={{0}})",
        "ph": f"qml.U3({-math.pi / 2}, {math.pi}, {{angle}}, wires={{0}})",
        "cx": "qml.CNOT([{0}, {1}])",
        "cz": "qml.CZ([{0}, {1}])",
        "cp": "qml.ControlledPhaseShift({angle}, wires=[{0}, {1}])",
        "ccz": "qml.CCZ([{0}, {1}, {2}])",
        "ccx": "qml.Toffoli([{0}, {1}, {2}])",
    }
    erase = """\
qml.Hadamard(target)
outcome = qml.measure(target)
qml.cond(outcome, qml.CZ)(wires=[a, b])
qml.cond(outcome, qml.X)(wires=target)"""
    reserved = ("qml", "experiment")
    bytes_per_amplitude = 48

    def opening(self) -> str:
        return "import pennylane as qml"

    def function(self, block: Block, statements: list[str]) -> list[str]:
        if block.phase:
            statements.append(f"qml.GlobalPhase({-float(block.phase)})")  # PennyLane's angle has a minus sign
        return statements or ["pass"]

    def call(self, call: Call) -> list[str]:
        statement = f"{self.names[call.block]}()"
        return [statement] if call.times == 1 else [f"for _ in range({call.times}):", f"    {statement}"]

    def circuit(self) -> str:
        lines = [
            "def circuit():",
            f'"""Acts on wires 0 to {self.width - 1}, and leaves the final measurement to the caller."""',
        ]
        if idle := self.idle():
            lines.append(f"qml.Identity({integers(idle)})  # or PennyLane would drop them")
        return "\n    ".join([*lines, f"{self.names[self.program.body]}()"])

    def script(self) -> str:
        method = ', mcm_method="one-shot"' if self.erased else ""
        return f"""\

@qml.set_shots({self.shots})
@qml.qnode(qml.device("lightning.qubit", wires={self.width}){method})
def experiment():
    circuit()
    return qml.counts(wires={integers(self.program.measured)})

report({{int(bits[::-1], 2): count for bits, count in experiment().items()}})"""
