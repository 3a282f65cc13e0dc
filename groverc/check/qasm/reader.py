"""An OpenQASM program as a flat list of operations. A defined gate is its body, whatever its name."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from groverc.check.qasm.erasure import Bit, Recorder
from groverc.check.qasm.gates import BRAKET, STANDARD, UNSETTLED_PHASE, controlled, inverse, power
from groverc.check.qasm.numbers import Arithmetic
from groverc.check.qasm.operands import Whole, inclusive, members_of
from groverc.check.qasm.syntax import Source, kind_of, written
from groverc.check.simulation.matrices import phase_matrix
from groverc.check.simulation.operations import Unitary
from groverc.errors import GrovercError, LimitError

MAX_OPERATIONS = 2_000_000
MAX_QUBITS = 1_000_000
_INCLUDES = ("qelib1.inc", "stdgates.inc")


class _Scope(NamedTuple):
    numbers: dict[str, float]
    registers: dict[str, Sequence[int]]

    def inner(self) -> _Scope:
        return _Scope(dict(self.numbers), dict(self.registers))


class QasmCircuit:
    def __init__(self, source: Source, *, mending: bool = False) -> None:
        """`slips` and `mending` are those of `Arithmetic`."""
        self.source = source
        self._arithmetic = Arithmetic(source, mending)
        self.slips = self._arithmetic.slips
        self.names: list[str] = []
        self.registers: dict[str, Sequence[int]] = {}
        self._globals = _Scope({}, self.registers)
        self._bits: dict[str, Sequence[int]] = {}
        self._standard = STANDARD | BRAKET
        self._definitions: dict[str, Any] = {}
        self._called: set[str] = set()
        self._opening: list[str] = []
        self._recorder = Recorder()
        self._work = 0
        try:
            self._run(source.statements, self._globals)
        except RecursionError:
            raise LimitError(f"{source.file} is nested too deeply") from None
        self.operations, self.places = self._recorder.finish()

    def _spend(self, work: int, node: Any) -> None:
        self._work += work
        if self._work > MAX_OPERATIONS:
            raise LimitError(
                f"the circuit has more than {MAX_OPERATIONS:,} gates when written out",
                self.source.place(node),
                "give the oracle alone, not the search",
            )

    def _refusal(self, node: Any, error: Exception) -> GrovercError:
        return GrovercError(f"cannot read this statement: {error}", self.source.place(node))

    def _whole(self, scope: _Scope) -> Whole:
        return lambda node: self._arithmetic.whole(node, scope.numbers)

    def _qubits(self, node: Any, scope: _Scope) -> Sequence[int]:
        return members_of(node, scope.registers, self._whole(scope))[1]

    def _run(self, statements: Iterable[Any], scope: _Scope, condition: Bit | None = None) -> None:
        for statement in statements:
            try:
                self._statement(statement, scope, condition)
            except (ValueError, ArithmeticError, TypeError) as error:
                raise self._refusal(statement, error) from None

    def _statement(self, node: Any, scope: _Scope, condition: Bit | None) -> None:
        place = self.source.place(node)
        match kind_of(node):
            case "QuantumGate" | "QuantumPhase":
                for gate in self._call(node, scope):
                    if not gate.qubits:
                        continue
                    if condition:
                        self._recorder.conditional(condition, gate, place)
                    else:
                        self._recorder.gate(gate, place)
            case "Pragma" if re.match(r"\s*braket\s+(?!result|verbatim)", node.command):
                raise GrovercError("cannot reason about this pragma, which acts on qubits", place)
            case "QuantumBarrier" | "DelayInstruction" | "Pragma":
                pass
            case _ if condition:
                raise GrovercError("cannot reason about this statement under a condition", place)
            case "Include" if node.filename in _INCLUDES:
                self._standard = STANDARD
            case "Include":
                raise ValueError(f"only {' and '.join(_INCLUDES)} can be included")
            case "QubitDeclaration":
                name, size = self._register(node.qubit.name, node.size, scope)
                scope.registers[name] = range(len(self.names), len(self.names) + size)
                self.names += [written(name) + (f"[{i}]" if node.size else "") for i in range(size)]
            case "ClassicalDeclaration" if kind_of(node.type) == "BitType" and not node.init_expression:
                name, size = self._register(node.identifier.name, node.type.size, scope)
                self._bits[name] = range(size)
            case "ConstantDeclaration":
                value = self._arithmetic.constant(node.type, node.init_expression, scope.numbers)
                scope.numbers[self._fresh(node.identifier.name, scope)] = value
            case "AliasStatement":
                scope.registers[node.target.name] = self._qubits(node.value, scope)
            case "QuantumGateDefinition":
                self._define(node)
            case "ForInLoop" if kind_of(node.set_declaration) in ("RangeDefinition", "DiscreteSet"):
                values = inclusive(node.set_declaration, self._whole(scope))
                self._spend(len(values), node)
                for value in values:
                    inner = scope.inner()
                    name = self._fresh(node.identifier.name, inner)
                    inner.numbers[name] = self._arithmetic.loop_variable(node.type, value, scope.numbers)
                    self._run(node.block, inner)
            case "Box":
                self._run(node.body, scope.inner())
            case "QuantumMeasurementStatement" if node.target:
                name, bits = members_of(node.target, self._bits, self._whole(scope))
                qubits = self._qubits(node.measure.qubit, scope)
                if len(qubits) != len(bits):
                    raise ValueError("the registers differ in size")
                for qubit, bit in zip(qubits, bits, strict=True):
                    self._recorder.measure(qubit, (name, bit), place)
            case "QuantumReset":
                for qubit in self._qubits(node.qubits, scope):
                    self._recorder.reset(qubit, place)
            case "BranchingStatement" if not node.else_block:
                self._run(node.if_block, scope, self._condition(node.condition, scope))
            case _:
                raise GrovercError("cannot reason about this statement", place)

    def _fresh(self, name: str, scope: _Scope) -> str:
        if name in self._bits or (scope is self._globals and any(name in names for names in scope)):
            raise ValueError(f"`{written(name)}` is declared twice")
        return name

    def _register(self, name: str, size_node: Any, scope: _Scope) -> tuple[str, int]:
        size = self._whole(scope)(size_node) if size_node else 1
        if not 0 <= size <= MAX_QUBITS - len(self.names):
            raise ValueError(f"a circuit has from 0 to {MAX_QUBITS:,} qubits")
        return self._fresh(name, scope), size

    def _define(self, node: Any) -> None:
        name = node.name.name
        if name in self._definitions:
            raise ValueError(f"`{written(name)}` is defined twice")
        if name in self._called and name in self._standard:
            raise ValueError(f"`{name}` is defined after it was used as the standard gate")
        parameters = [parameter.name for parameter in (*node.arguments, *node.qubits)]
        if len(set(parameters)) < len(parameters):
            raise ValueError(f"two parameters of `{written(name)}` have one name")
        self._definitions[name] = node
        self._called.update(inner.name.name for inner in node.body if kind_of(inner) == "QuantumGate")

    def _condition(self, node: Any, scope: _Scope) -> Bit:
        whole = self._whole(scope)
        if kind_of(node) == "BinaryExpression" and node.op.name == "==" and whole(node.rhs) == 1:
            node = node.lhs
        if kind_of(node) in ("Identifier", "IndexExpression"):
            name, bits = members_of(node, self._bits, whole)
            if len(bits) == 1:
                return name, bits[0]
        raise ValueError("a condition has to ask whether one measured bit is 1")

    def _call(self, node: Any, scope: _Scope) -> list[Unitary]:
        operands = [self._qubits(operand, scope) for operand in node.qubits]
        sizes = {len(operand) for operand in operands} - {1}
        if len(sizes) > 1:
            raise ValueError("the registers differ in size")
        gates = []
        for i in range(sizes.pop() if sizes else 1):
            qubits = [operand[i % len(operand)] for operand in operands]
            if len(set(qubits)) < len(qubits):
                raise ValueError("a qubit is used twice")
            gates += self._modified(node, node.modifiers, qubits, scope)
        return gates

    def _modified(
        self, node: Any, modifiers: Sequence[Any], qubits: Sequence[int], scope: _Scope
    ) -> list[Unitary]:
        if not modifiers:
            return self._unmodified(node, qubits, scope)
        name, argument = modifiers[0].modifier.name, modifiers[0].argument
        count = (self._whole(scope)(argument) if argument else 1) if name.endswith("ctrl") else 0
        if not 0 <= count <= len(qubits):
            raise ValueError("there are more controls than qubits")
        gates = self._modified(node, modifiers[1:], qubits[count:], scope)
        if name == "inv":
            return inverse(gates)
        if name != "pow":
            if unsettled := next((g.name for g in gates if g.name in UNSETTLED_PHASE), None):
                raise ValueError(f"tools differ on the phase of a controlled `{unsettled}`; write `cu`")
            return controlled(gates, qubits[:count], negated=name == "negctrl")
        exponent = self._arithmetic.real(argument, scope.numbers)
        if exponent == int(exponent):
            self._spend(len(gates) * abs(int(exponent)), node)
            return (gates if exponent > 0 else inverse(gates)) * abs(int(exponent))
        if len(gates) != 1 or not gates[0].qubits or gates[0].name in UNSETTLED_PHASE:
            raise ValueError("a fractional power is read only of a standard gate with one target")
        # Some tools scale the angle, and some take the principal root.
        is_modified = any(inner.modifier.name != "ctrl" for inner in modifiers[1:])
        if is_modified or not all(-math.pi < angle <= math.pi for angle in self._angles(node, scope)):
            raise ValueError("tools differ on a fractional power of `inv`, `pow` or an angle outside (-π, π]")
        return [gates[0]._replace(matrix=power(gates[0].matrix, exponent))]

    def _angles(self, node: Any, scope: _Scope) -> list[float]:
        arguments = [node.argument] if kind_of(node) == "QuantumPhase" else node.arguments
        return [self._arithmetic.angle(argument, scope.numbers) for argument in arguments]

    def _unmodified(self, node: Any, qubits: Sequence[int], scope: _Scope) -> list[Unitary]:
        self._spend(1, node)
        angles = self._angles(node, scope)
        if kind_of(node) == "QuantumPhase":
            # On no qubits. Under controls, it is a phase gate on the last of them.
            return [Unitary("gphase", (), phase_matrix(*angles))]
        name = node.name.name
        self._called.add(name)
        definition, is_opaque = self._definitions.get(name), written(name) in self.source.opaque
        standard = None if definition or is_opaque else self._standard.get(name)
        if standard:
            wanted = standard.angles, standard.arity
        elif definition and name not in self._opening:
            wanted = len(definition.arguments), len(definition.qubits)
        else:
            cause = "is defined in terms of itself" if definition else "has no definition"
            raise GrovercError(f"cannot reason about `{written(name)}`: it {cause}", self.source.place(node))
        if (len(angles), len(qubits)) != wanted:
            raise ValueError(f"`{written(name)}` takes {wanted[0]} angles and {wanted[1]} qubits")
        if standard:
            return [Unitary(name, tuple(qubits[i] for i in on), part) for on, part in standard.parts(*angles)]
        return self._open(definition, qubits, angles)

    def _open(self, definition: Any, qubits: Sequence[int], angles: Sequence[float]) -> list[Unitary]:
        """A body sees its parameters and the global constants, and nothing of the place that calls it."""
        scope = _Scope(
            self._globals.numbers
            | {name.name: x for name, x in zip(definition.arguments, angles, strict=True)},
            {name.name: [qubit] for name, qubit in zip(definition.qubits, qubits, strict=True)},
        )
        self._opening.append(definition.name.name)
        gates = []
        for inner in definition.body:
            try:
                if kind_of(inner) in ("QuantumGate", "QuantumPhase"):
                    gates += self._call(inner, scope)
                elif kind_of(inner) != "QuantumBarrier":
                    raise ValueError("a gate's body holds only gates")
            except (ValueError, ArithmeticError, TypeError) as error:
                raise self._refusal(inner, error) from None
        self._opening.pop()
        return gates
