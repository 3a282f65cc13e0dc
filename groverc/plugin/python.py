"""A base for Python SDKs. The live object comes from running the emitted module, so the two cannot differ."""

from __future__ import annotations

import builtins
import keyword
import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import replace
from textwrap import indent
from typing import Any, ClassVar

from groverc.circuit.gates import GATES, Gate
from groverc.circuit.program import Block, Call, Program
from groverc.errors import GrovercError, LimitError
from groverc.plugin import decoder
from groverc.plugin.backend import Backend
from groverc.plugin.blocks import (
    check_size,
    deferred,
    erased_qubits,
    flattened,
    qubits_used,
    steps_of,
    unrolled_size,
)
from groverc.plugin.definitions import ANGLE, Names, needed_definitions, operand_names
from groverc.plugin.script import ALWAYS_FITS, WIDTH_CHECK
from groverc.plugin.sdk import import_sdk, qubits_that_fit, sdk_errors, sdk_seed
from groverc.plugin.text import header

RUN_LIMIT = 2_000_000
"""The most gates that go to a simulator: every SDK unrolls the loops in memory."""
SHOT_LIMIT = 10_000_000
_PER_SHOT_SECONDS = 2.0
_AMPLITUDE_SECONDS = 2e-9


class Module(ABC):
    """Writes one program as a Python module. A subclass gives the SDK's words for it."""

    sdk: ClassVar[str]
    gates: ClassVar[Mapping[str, str]]
    """A statement for each of the SDK's gates, over `{0}`, `{1}`, `{2}`, `{angle}` and `{half_turns}`."""
    qubit: ClassVar[str] = "{}"
    helper_call: ClassVar[str] = "{name}({arguments})"
    """The statement that calls the function written for a gate which the SDK lacks."""
    helper_head: ClassVar[str] = "def {name}({arguments}):"
    erase: ClassVar[str]
    """The body of that function for `and_erase`."""
    reserved: ClassVar[tuple[str, ...]]
    """Names that a block must not take."""
    bytes_per_amplitude: ClassVar[int] = 16
    """The peak memory of the simulator in `script`, working copies included."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.width = max(1, program.width)
        self.erased = erased_qubits(program.body)
        # A simulator runs the whole circuit again for each shot once it has a measurement in the middle.
        self.shots = 100 if self.erased else 1000
        own = ("circuit", "check_width", *decoder.RESERVED)
        names = Names([*self.reserved, *GATES, *own, *keyword.kwlist, *dir(builtins)])
        self.names = {block: names.fresh(block.name) for block in program.body.blocks()}
        self._qubits = [self.qubit.format(qubit) for qubit in range(self.width)]

    @abstractmethod
    def opening(self) -> str:
        """The imports, and the qubits."""

    @abstractmethod
    def function(self, block: Block, statements: list[str]) -> list[str]:
        """The body of a block's function, given the statements for its steps."""

    @abstractmethod
    def call(self, call: Call) -> list[str]:
        """The statements for a call."""

    @abstractmethod
    def circuit(self) -> str:
        """The definition of `circuit`."""

    @abstractmethod
    def script(self) -> str:
        """Statements that simulate `circuit` and hand counts by outcome to `report`."""

    def text(self) -> str:
        # Two fixed lines come first, where Python would look for a "coding:" comment.
        top = f'"""A circuit for {self.sdk}, written by groverc."""\n\n'
        comments = header(self.program, "#")
        parts = [top + "\n".join([*comments, "", self.opening()]), self.definitions()]
        if self.program.measured:
            parts += decoder.decoder(self.program.unknowns)
            script = self.script()
            if self.width > ALWAYS_FITS:
                parts.append(WIDTH_CHECK)
                script = f"check_width({self.width}, {self.bytes_per_amplitude})\n\n{script.lstrip()}"
            parts.append('if __name__ == "__main__":\n' + indent(script, "    "))
        return "\n\n\n".join(parts) + "\n"

    def definitions(self) -> str:
        """The functions and `circuit`. There is no user's text in them."""
        parts = [self._helper(name) for name in needed_definitions(self.program.body, self.gates)]
        for block, name in self.names.items():
            statements = []
            for step in steps_of(block):
                if isinstance(step, Gate):
                    qubits, angle = [self._qubits[qubit] for qubit in step.qubits], float(step.angle)
                    statements.append(self._gate(step.name, qubits, angle, angle / math.pi))
                else:
                    statements += self.call(step)
            parts.append("\n    ".join([f"def {name}():", *self.function(block, statements)]))
        return "\n\n\n".join([*parts, self.circuit()])

    def idle(self) -> list[int]:
        """The qubits that no gate touches."""
        return sorted(set(range(self.width)) - set(qubits_used(self.program.body)[self.program.body]))

    def _gate(self, name: str, qubits: list[str], angle: float | str, half_turns: float | str) -> str:
        if name in self.gates:
            return self.gates[name].format(*qubits, angle=angle, half_turns=half_turns)
        return self.helper_call.format(name=name, arguments=_arguments(name, qubits, angle))

    def _helper(self, name: str) -> str:
        row, operands = GATES[name], operand_names(name)
        lines = []
        for part, qubits, factor in row.definition:
            angles = f"{factor} * {ANGLE}", f"({factor / math.pi} * {ANGLE})"
            lines.append(self._gate(part, [operands[qubit] for qubit in qubits], *angles))
        head = self.helper_head.format(name=name, arguments=_arguments(name, operands, ANGLE))
        body = f'"""{row.summary[0].upper()}{row.summary[1:]}."""\n' + ("\n".join(lines) or self.erase)
        return f"{head}\n{indent(body, '    ')}"


def _arguments(gate: str, qubits: list[str], angle: float | str) -> str:
    return ", ".join([*qubits, str(angle)] if GATES[gate].takes_angle else qubits)


def integers(numbers: Iterable[int]) -> str:
    """Python source for a sequence of integers: a range if they are consecutive."""
    items = list(numbers)
    if len(items) > 1 and items == list(range(items[0], items[-1] + 1)):
        return f"range({items[0]}, {items[-1] + 1})" if items[0] else f"range({len(items)})"
    return str(items)


class PythonBackend(Backend):
    """Source, live object and guarded run for an SDK, given its `Module` and `sample`."""

    module: ClassVar[type[Module]]
    package: ClassVar[str]
    """What to import, which is also the name of groverc's extra."""
    bytes_per_amplitude: ClassVar[int]
    """The simulator's peak memory, working copies included."""
    gate_seconds: ClassVar[float]
    """Roughly what the simulator spends on one gate of one shot, on few qubits."""

    @abstractmethod
    def sample(self, program: Program, shots: int, seed: int) -> dict[int, int]:
        """`run`, for a program that is known to fit."""

    def source(self, program: Program, *, flat: bool = False) -> str:
        return self.module(flattened(program, self.module.gates) if flat else program).text()

    def build(self, program: Program) -> Any:
        import_sdk(self.package, self.package)
        module = self.module(replace(program, unknowns=(), notes=()))
        namespace: dict[str, Any] = {"__name__": "groverc_circuit"}
        with sdk_errors(f"building the {module.sdk} circuit"):
            exec(f"{module.opening()}\n{module.definitions()}\n", namespace)
        return namespace["circuit"]

    def max_qubits(self, program: Program | None = None) -> int:
        return qubits_that_fit(self.bytes_per_amplitude)

    def run(self, program: Program, shots: int, seed: int | None = None) -> dict[int, int]:
        check_shots(shots)
        check_width(program.width, self.max_qubits(program), str(self.simulator))
        size = unrolled_size(program.body, self.module.gates)
        check_size(
            size, RUN_LIMIT, f"running on {self.simulator}", "use --backend builtin or fewer iterations"
        )
        import_sdk(self.package, self.package)
        if not program.measured:
            return {0: shots}
        seconds = shots * size * (self.gate_seconds + _AMPLITUDE_SECONDS * 2**program.width)
        if seconds > _PER_SHOT_SECONDS:
            program = deferred(program)  # one pass then serves every shot
        with sdk_errors(f"the simulation on {self.simulator}"):
            return dict(sorted(self.sample(program, shots, sdk_seed(seed)).items()))


def check_shots(shots: int) -> None:
    if not 1 <= shots <= SHOT_LIMIT:
        raise GrovercError(f"an SDK takes from 1 to {SHOT_LIMIT:,} shots, not {shots:,}")


def check_width(width: int, limit: int, simulator: str) -> None:
    if width > limit:
        raise LimitError(
            f"the circuit has {width} qubits, and {simulator} can hold {limit} in this machine's memory",
            hint=f"use --backend builtin, which takes no memory for ancillas, or try --max-qubits {limit}",
        )
