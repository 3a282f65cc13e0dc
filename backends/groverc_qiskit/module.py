"""A program as a Qiskit module: each block is a function that returns a circuit."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import ClassVar

from groverc.circuit.program import Block, Call, Program
from groverc.plugin.blocks import blocks_with, is_measurement
from groverc.plugin.python import Module, integers

APPEND_LIMIT = 100_000
"""More repeats than this become Qiskit's own `for_loop`, which fewer of its tools accept."""
_LOOP_LIMIT = 1 << 62  # its range must fit a machine word

_ONE_QUBIT = ("x", "z", "h", "s", "sdg", "t", "tdg")
# The transpiler and Aer know an instruction by its name alone.
_QISKIT_NAMES = """
    barrier box clifford delay diagonal id initialize kraus mcmt mcphase mcx measure multiplexer pauli
    permutation qft reset state_preparation store swap u unitary y
"""


class QiskitModule(Module):
    sdk = "Qiskit"
    gates: ClassVar[Mapping[str, str]] = {
        **{name: f"qc.{name}({{0}})" for name in _ONE_QUBIT},
        "p": "qc.p({angle}, {0})",
        "ry": "qc.ry({angle}, {0})",
        "hp": f"qc.u({math.pi / 2}, {{angle}}, {math.pi}, {{0}})",
        "ph": f"qc.u({-math.pi / 2}, {math.pi}, {{angle}}, {{0}})",
        "cx": "qc.cx({0}, {1})",
        "cz": "qc.cz({0}, {1})",
        "cp": "qc.cp({angle}, {0}, {1})",
        "ccz": "qc.ccz({0}, {1}, {2})",
        "ccx": "qc.ccx({0}, {1}, {2})",
        "rccx": "qc.rccx({0}, {1}, {2})",
    }
    helper_call = "{name}(qc, {arguments})"
    helper_head = "def {name}(qc, {arguments}):"
    erase = """\
qc.h(target)
qc.measure(target, erased[target])
with qc.if_test((erased[target], 1)):
    qc.cz(a, b)
    qc.x(target)"""
    reserved = ("q", "qc", "step", "result", "erased", "scratch", "transpile", *_QISKIT_NAMES.split())

    def __init__(self, program: Program) -> None:
        super().__init__(program)
        # Neither a measurement nor control flow can be part of a gate.
        self.dynamic = blocks_with(
            program.body,
            lambda step: is_measurement(step) or (isinstance(step, Call) and step.times > APPEND_LIMIT),
        )

    def opening(self) -> str:
        classical = "ClassicalRegister, " if self.erased or self.program.measured else ""
        lines = [f"from qiskit import {classical}QuantumCircuit, QuantumRegister", ""]
        lines.append(f'q = QuantumRegister({self.width}, "q")')
        if self.program.measured:
            lines.append(f'result = ClassicalRegister({len(self.program.measured)}, "result")')
        if self.erased:
            lines.append(f'scratch = ClassicalRegister({len(self.erased)}, "erased")')
            lines.append(
                f"erased = dict(zip({integers(self.erased)}, scratch))  # a bit for each erased qubit"
            )
        return "\n".join(lines)

    def function(self, block: Block, statements: list[str]) -> list[str]:
        scratch = ", scratch" if self.erased and block in self.dynamic else ""
        phase = f", global_phase={float(block.phase)}" if block.phase else ""
        return [
            f'qc = QuantumCircuit(q{scratch}, name="{self.names[block]}"{phase})',
            *statements,
            "return qc",
        ]

    def call(self, call: Call) -> list[str]:
        value = f"{self.names[call.block]}()"
        if call.block in self.dynamic:
            statement = "qc.compose({}, inplace=True)"
        else:
            statement, value = "qc.append({}, q)", f"{value}.to_gate()"
        if call.times == 1:
            return [statement.format(value)]
        if call.times <= APPEND_LIMIT:
            return [f"step = {value}", f"for _ in range({call.times}):", f"    {statement.format('step')}"]
        if call.block not in self.dynamic:
            return [
                f"step = {value}",
                *_for_loop(call.times, "with qc.for_loop({}):\n    qc.append(step, q)"),
            ]
        # Qiskit cannot compose a condition inside `with qc.for_loop`.
        loop = f"qc.for_loop({{}}, None, step, q, {'scratch' if self.erased else []})"
        return [f"step = {value}", *_for_loop(call.times, loop)]

    def circuit(self) -> str:
        body = f"{self.names[self.program.body]}()"
        if not self.program.measured:
            return f"circuit = {body}"
        scratch = ", scratch" if self.erased else ""
        clbits = ", clbits=scratch" if self.erased and self.program.body in self.dynamic else ""
        return f"""\
circuit = QuantumCircuit(q, result{scratch}, name="{self.names[self.program.body]}")
circuit.compose({body}{clbits}, inplace=True)
circuit.measure({integers(self.program.measured)}, result)"""

    def script(self) -> str:
        return f"""\
from qiskit import transpile
from qiskit_aer import AerSimulator

simulator = AerSimulator()
job = simulator.run(transpile(circuit, simulator, optimization_level=0), shots={self.shots})
counts = {{}}
for key, count in job.result().get_counts().items():
    code = int(key.split()[-1], 2)  # the first register is printed last
    counts[code] = counts.get(code, 0) + count
report(counts)"""


def _for_loop(times: int, loop: str) -> list[str]:
    """`loop` is the text of one loop, with `{}` for its range."""
    if times <= _LOOP_LIMIT:
        return loop.format(f"range({times})").splitlines() if times else []
    rounds, rest = divmod(times, _LOOP_LIMIT)
    outer = "\n    ".join(["with qc.for_loop({}):", *_for_loop(_LOOP_LIMIT, loop)])
    return _for_loop(rounds, outer) + _for_loop(rest, loop)
