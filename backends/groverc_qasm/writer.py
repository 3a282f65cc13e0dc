"""A program as OpenQASM. A block is a gate, and a loop is gates for 2, 4, 8, ... repeats."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import islice, product
from string import ascii_lowercase, ascii_uppercase

from groverc.circuit.cost import eighths
from groverc.circuit.gates import GATES, Gate
from groverc.circuit.program import Block, Call, Program
from groverc.circuit.walsh import phase_gates
from groverc.errors import LimitError
from groverc.plugin.blocks import (
    blocks_with,
    check_size,
    erased_qubits,
    is_measurement,
    qubits_used,
    steps_of,
    unrolled_size,
)
from groverc.plugin.definitions import ANGLE, Names, needed_definitions, operand_names
from groverc.plugin.text import header
from groverc_qasm.dialect import RESERVED, Dialect, angle_text
from groverc_qasm.wide import WIDE, for_cirq

UNROLL_LIMIT = 200_000
"""A gate cannot measure, so a repeated block that does is written out, up to this many gates."""

_LOOP_LIMIT = 1 << 62
_NESTING_LIMIT = 1 << 512
"""Each level of loops has its own copy of the body, so past this there is one loop with a long counter."""
_DOUBLING_BYTES = 256 << 20
_WIDE_NOTE = f"Cirq reads gates on at most {WIDE} qubits, so for Cirq use --target cirq or --flat."

Operands = Mapping[int, str] | Sequence[str]


class Writer:
    def __init__(self, program: Program, dialect: Dialect) -> None:
        program, write_out = for_cirq(program)
        self.program = program
        self.dialect = dialect
        self.qubits = qubits_used(program.body)
        # A block that is only a phase needs a qubit to write the phase on.
        for block in program.body.blocks():
            callees = [self.qubits[step.block] for step in steps_of(block) if isinstance(step, Call)]
            qubits = set(self.qubits[block]).union(*callees)
            self.qubits[block] = sorted(qubits) if qubits or eighths(block.phase) == 0 else [0]
        self.inlined = blocks_with(program.body, is_measurement)
        wide = {block for block, qubits in self.qubits.items() if len(qubits) > WIDE} - {program.body}
        if write_out:
            self.inlined |= wide
        self.wide = wide - self.inlined
        self.inlined |= blocks_with(program.body, self._is_loop)
        self.names = Names([*RESERVED.split(), *dialect.gates])
        # A standard library may have a gate of the same name, which cannot be defined again.
        self.defined = {name: self.names.fresh(name) for name in GATES if name not in dialect.gates}
        self.powers: dict[Block, list[str]] = {}
        """For each block that is a gate, the names of the gates for 1, 2, 4, ... repeats."""
        self.definitions: list[str] = []

    def text(self) -> str:
        program, dialect = self.program, self.dialect
        for name in needed_definitions(program.body, dialect.gates):
            if steps := GATES[name].definition:
                operands = operand_names(name)
                body = [self._gate(step, operands, f"{angle_text(step.angle)}*{ANGLE}") for step in steps]
                self.definitions += ["", f"// {GATES[name].summary}"]
                self._define(self._head(name, ANGLE), operands, body)
        for block in program.body.blocks()[:-1]:
            if block not in self.inlined and self.qubits[block]:
                parameters = {qubit: f"q{qubit}" for qubit in self.qubits[block]}
                statements = self._statements(block, parameters)
                self.powers[block] = [self.names.fresh(block.name)]
                self.definitions.append("")
                self._define(self.powers[block][0], list(parameters.values()), statements)
        register = [f"q[{qubit}]" for qubit in range(max(1, program.width))]
        statements = self._statements(program.body, register)
        lines = [*dialect.opening, "", "// Written by groverc."]
        if self.wide:
            lines.append(f"// {_WIDE_NOTE}")
        lines += [*header(program, "//"), *self.definitions, ""]
        lines.append(dialect.qubits.format(size=len(register)))
        if program.measured:
            lines.append(dialect.bits.format(name="result", size=len(program.measured)))
        # Version 2 can only test a whole register.
        lines += [dialect.bits.format(name=f"erased{qubit}", size=1) for qubit in erased_qubits(program.body)]
        if dialect.idle:
            used = set(self.qubits[program.body])
            lines += [dialect.idle.format(name) for qubit, name in enumerate(register) if qubit not in used]
        lines += statements
        for bit, qubit in enumerate(program.measured):
            lines.append(dialect.measure.format(qubit=register[qubit], bit=f"result[{bit}]"))
        return "\n".join(lines) + "\n"

    def _define(self, name: str, parameters: Sequence[str], statements: list[str]) -> None:
        self.definitions.append(f"gate {name} {','.join(parameters)} {{\n{_indented(statements)}\n}}")

    def _statements(self, block: Block, operands: Operands) -> list[str]:
        statements = []
        for step in steps_of(block):
            if isinstance(step, Gate):
                statements.append(self._gate(step, operands))
            elif step.block in self.inlined:
                statements += self._inline(step, operands)
            elif self.qubits[step.block]:
                arguments = ",".join(operands[qubit] for qubit in self.qubits[step.block])
                statements += self._calls(step, arguments)
        turn = eighths(block.phase)
        if turn != 0:
            # Version 2 has no global phase, and Cirq reads none: give it to each state of one qubit in turn.
            qubit = self.qubits[block][0]
            shift = phase_gates(qubit, turn / 4) if turn else [Gate("p", (qubit,), block.phase)]
            half = [self._gate(gate, operands) for gate in (Gate("x", (qubit,)), *shift)]
            statements += [f"// a global phase of {angle_text(block.phase)}", *half, *half]
        return statements

    def _head(self, gate: str, angle: str) -> str:
        """What comes before the qubits of a gate that the file defines."""
        return self.defined[gate] + (f"({angle})" if GATES[gate].takes_angle else "")

    def _gate(self, gate: Gate, operands: Operands, angle: str | None = None) -> str:
        qubits = [operands[qubit] for qubit in gate.qubits]
        angle = angle or (angle_text(gate.angle) if gate.angle else "0")
        if template := self.dialect.gates.get(gate.name):
            return template.format(*qubits, angle=angle)
        if not is_measurement(gate):
            return f"{self._head(gate.name, angle)} {','.join(qubits)};"
        a, b, target = qubits
        bit = f"erased{gate.qubits[2]}"
        measure = self.dialect.measure.format(qubit=target, bit=f"{bit}[0]")
        return f"h {target};\n{measure}\nif ({bit}==1) cz {a},{b};\nif ({bit}==1) x {target};"

    def _calls(self, call: Call, arguments: str) -> list[str]:
        if self._is_loop(call):
            return self._loop(call.times, [f"{self.powers[call.block][0]} {arguments};"])
        levels = call.times.bit_length()
        # Each doubling lists the qubits three times and may be called once. Its name holds its count.
        if 3 * levels * (len(arguments) + levels // 4) > _DOUBLING_BYTES:
            raise LimitError(
                f"gates for about 2^{levels} repeats would take more than {_DOUBLING_BYTES >> 20} MB of text",
                hint="give --solutions or --iterations, or use a target that has loops",
            )
        powers = self._powers(call.block, levels)
        return [f"{name} {arguments};" for i, name in enumerate(powers) if call.times >> i & 1]

    def _powers(self, block: Block, count: int) -> list[str]:
        names = self.powers[block]
        parameters = [f"q{qubit}" for qubit in self.qubits[block]]
        if len(parameters) > WIDE:
            parameters = _short_names(len(parameters))  # these lists are most of the file
        while len(names) < count:
            name = self.names.fresh(f"{names[0]}_x{1 << len(names)}")
            self.definitions.append("")
            self._define(name, parameters, [f"{names[-1]} {','.join(parameters)};"] * 2)
            names.append(name)
        return names

    def _inline(self, call: Call, operands: Operands) -> list[str]:
        statements = [f"// {call.block.name}", *self._statements(call.block, operands)]
        if call.times > 1:
            size = call.times * unrolled_size(call.block)
            if size > UNROLL_LIMIT and self.dialect.has_loops:
                return self._loop(call.times, statements)
            hint = "use --target qasm3, which has loops, or an objective other than --optimize t"
            check_size(size, UNROLL_LIMIT, "repeating measurements in OpenQASM 2", hint)
        return statements * call.times

    def _loop(self, times: int, statements: list[str]) -> list[str]:
        if times > _NESTING_LIMIT:
            counter = f"int[{times.bit_length() + 1}] {self.names.fresh('round')}"
            return [f"for {counter} in [1:{times:#x}] {{", _indented(statements), "}"]
        if times > _LOOP_LIMIT:
            rounds, rest = divmod(times, _LOOP_LIMIT)
            return self._loop(rounds, self._loop(_LOOP_LIMIT, statements)) + self._loop(rest, statements)
        kind = "int" if times < 1 << 31 else "int[64]"
        opening = f"for {kind} {self.names.fresh('round')} in [1:{times}] {{"
        return [opening, _indented(statements), "}"] if times else []

    def _is_loop(self, step: Gate | Call) -> bool:
        """Qiskit's reader of version 3 unrolls nested gates, so use `for` where Cirq cannot read anyway."""
        return (
            isinstance(step, Call) and step.times > 1 and step.block in self.wide and self.dialect.has_loops
        )


def _indented(statements: list[str]) -> str:
    return "  " + "\n".join(statements).replace("\n", "\n  ")


def _short_names(count: int) -> list[str]:
    """aA, aB, ...: no keyword or gate has a small letter and then capitals."""
    capitals = 1
    while 26 ** (1 + capitals) < count:
        capitals += 1
    return ["".join(name) for name in islice(product(ascii_lowercase, *[ascii_uppercase] * capitals), count)]
