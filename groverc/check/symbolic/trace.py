"""Follow a circuit on all basis states at once: each qubit ends as a literal, beside one `Phase`."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field

from groverc import truth
from groverc.check.simulation.amplitudes import simulate
from groverc.check.simulation.angles import TURN, to_units
from groverc.check.simulation.matrices import (
    HADAMARD,
    IDENTITY,
    MOST_NEGLECTED,
    Matrix,
    as_permutation,
    leak_of,
)
from groverc.check.simulation.operations import (
    CLEAN,
    FIXED_PHASES,
    Operation,
    OutOfReachError,
    Unitary,
    matrix_of,
)
from groverc.check.symbolic.dependent import dependent_effect
from groverc.check.symbolic.linear import coordinates
from groverc.check.symbolic.net import Net
from groverc.check.symbolic.phases import Phase
from groverc.check.symbolic.runs import FLIP, MIX, PHASE, Action, act, effect_of
from groverc.check.symbolic.toffolis import TOFFOLI_LENGTH, toffoli_at
from groverc.circuit.gates import GATES, Gate, expand

_FLIP: Action = (FLIP, None)
_GATES_PER_CHECK = 20_000
_TURNS: dict[str, Action] = {name: (PHASE, FIXED_PHASES[name]) for name in ("z", "s", "sdg", "t", "tdg")}
_SHORT_RUN, _LONG_RUN = 8, 40
_MOST_PROBES = 64
_RCCX_PHASES = [to_units(simulate([Gate("rccx", (0, 1, 2))], state).phase) for state in range(8)]
"""What the gate table's definition of `rccx a b t` adds to a Toffoli, at index a + 2 b + 4 t."""
PhaseTable = tuple[Sequence[int], Sequence[int]]


@dataclass(slots=True)
class _Run:
    """The gates so far on a qubit that is in superposition: actions[i] happens where controls[i] is true."""

    position: int
    target: int
    before: int
    actions: list[Action] = field(default_factory=list)
    controls: list[int] = field(default_factory=list)
    copies: set[int] = field(default_factory=set)
    """Qubits that the target was XORed into. Each holds the target XOR its own entry in `wires`."""
    untried: bool = False
    """Whether a MIX has come since `_close` last looked."""
    probes: list[tuple[int, Matrix]] = field(default_factory=lambda: [(0, IDENTITY)] * 4)
    """So many actions and their product, each with one bit of the fingerprints as the controls."""

    def may_be_over(self, prints: Sequence[int]) -> bool:
        """A quick no, so that a long run is not analysed again from its start at every `h`."""
        for i, (probed, product) in enumerate(self.probes):
            bits = 1 << i | 1
            for action, control in zip(self.actions[probed:], self.controls[probed:], strict=True):
                if (prints[control] & bits).bit_count() == 1:
                    product = act(action, product)
            self.probes[i] = len(self.actions), product
            if not as_permutation(product):
                return False
        return True

    def probe_more(self) -> None:
        """After a false hope. Inside a wide AND, a few probes often miss that the qubit is superposed."""
        if len(self.probes) < _MOST_PROBES:
            self.probes = [(0, IDENTITY)] * (2 * len(self.probes))

    def record(self, action: Action, control: int) -> None:
        if control:
            self.actions.append(action)
            self.controls.append(control)


class Trace:
    def __init__(
        self, net: Net, wires: Sequence[int], operations: Sequence[Operation], check_time: Callable[[], None]
    ) -> None:
        self.net = net
        self._check_time = check_time
        self.wires = list(wires)
        self.phase = Phase(net)
        self.must_be_zero: list[int] = []
        """What a qubit held wherever a gate needed it to be 0."""
        self._runs: dict[int, _Run] = {}
        self._unanswered: dict[Hashable, list[list[PhaseTable]]] = {}
        """Relative phases, filed under the run that would undo them. Most meet that run and vanish."""
        self._position = 0
        self._read_until = 0
        """The end of the last Toffoli that was read whole."""
        self._neglected = 0.0
        for start in range(0, len(operations), _GATES_PER_CHECK):
            if start:
                check_time()
            self._follow(operations, start)
        self._close(list(self._runs))
        if self._runs:
            raise OutOfReachError(min(run.position for run in self._runs.values()))
        for waiting in self._unanswered.values():
            for tables in waiting:
                for operands, angles in tables:
                    self.phase.add_table(operands, angles)

    def _follow(self, operations: Sequence[Operation], start: int) -> None:
        wires, runs, xor = self.wires, self._runs, self.net.xor
        for position, operation in enumerate(operations[start : start + _GATES_PER_CHECK], start):
            if position < self._read_until:
                continue
            name, qubits, _ = operation
            if name == "h" and not runs and (whole := toffoli_at(operations, position)):
                self._toffoli(whole)
                self._read_until = position + TOFFOLI_LENGTH
            elif isinstance(operation, Unitary):
                self._position = position
                self._unitary(qubits, operation.matrix)
            elif name == "cx":
                control, target = qubits
                if control in runs:
                    self._position = position
                    self._copy(control, target)
                elif target in runs:
                    self._flip(wires[control], target)
                else:
                    wires[target] = xor(wires[target], wires[control])
            elif name == "x" and not runs:
                wires[qubits[0]] ^= 1
            elif name == "h":
                self._position = position
                self._mix(qubits, HADAMARD)
            elif name in _TURNS and qubits[0] in runs and not wires[qubits[0]]:
                runs[qubits[0]].record(_TURNS[name], 1)
            else:
                self._position = position
                self._apply(operation)

    def _apply(self, gate: Gate) -> None:
        name, qubits, _ = gate
        if name in FIXED_PHASES:
            self._turn(qubits, FIXED_PHASES[name])
        elif name in ("p", "cp"):
            self._turn(qubits, to_units(gate.angle))
        elif name == "rccx" and self._runs.keys().isdisjoint(qubits):
            self._rccx(*qubits)
        elif name in ("x", "cx", "ccx"):
            self._toffoli(qubits)
        elif name == "and_store":
            self._expect_zero(qubits[2])
            self._toffoli(qubits)
        elif name == "and_erase":
            self._toffoli(qubits)
            self._expect_zero(qubits[2])
        elif name == CLEAN:
            self._expect_zero(qubits[0])
        elif matrix := matrix_of(gate):
            self._unitary(qubits, matrix)
        elif name in GATES and GATES[name].definition:
            for part in expand([gate]):
                self._apply(part)
        else:
            raise OutOfReachError(self._position)

    def _close(self, qubits: Iterable[int]) -> None:
        """End the runs that are over only because their controls depend on each other."""
        for qubit in qubits:
            run = self._runs.get(qubit)
            if run and run.untried and not run.copies:
                run.untried = False
                if piece := dependent_effect(self.net, run.actions, run.controls, self._check_time):
                    self._neglect(piece.leak)
                    self.phase.add_table((*piece.operands, run.before), piece.phases)
                    self.wires[qubit] = self.net.xor(run.before, self.net.table(piece.operands, piece.flips))
                    del self._runs[qubit]

    def _neglect(self, amplitude: float) -> None:
        self._neglected += amplitude
        if self._neglected > MOST_NEGLECTED:
            raise OutOfReachError(self._position)

    def _all_set(self, qubits: Iterable[int]) -> int:
        result = 1
        for qubit in qubits:
            if qubit in self._runs:
                self._close((qubit,))
            if qubit in self._runs:
                raise OutOfReachError(self._runs[qubit].position)
            result = self.net.and_(result, self.wires[qubit])
        return result

    def _expect_zero(self, qubit: int) -> None:
        if literal := self._all_set((qubit,)):
            self.must_be_zero.append(literal)

    def _toffoli(self, qubits: Sequence[int]) -> None:
        if len(qubits) == 2 and qubits[0] in self._runs:
            self._copy(*qubits)
        else:
            self._flip(self._all_set(qubits[:-1]), qubits[-1])

    def _rccx(self, first: int, second: int, target: int) -> None:
        a, b, before = self.wires[first], self.wires[second], self.wires[target]
        after = self.wires[target] = self.net.xor(before, self.net.and_(a, b))
        if waiting := self._unanswered.get((a, b, before)):
            waiting.pop()
        else:
            self._unanswered.setdefault((a, b, after), []).append([((a, b, before), _RCCX_PHASES)])

    def _flip(self, control: int, qubit: int) -> None:
        run = self._runs.get(qubit)
        if run is None or run.target != qubit:
            self.wires[qubit] = self.net.xor(self.wires[qubit], control)
            return
        run.record(_FLIP, control)
        for copy in run.copies:
            self.wires[copy] = self.net.xor(self.wires[copy], control)

    def _copy(self, control: int, target: int) -> None:
        """A CX from a qubit in superposition."""
        self._close((control,))
        run = self._runs.get(control)
        if run is None:
            self._flip(self.wires[control], target)
            return
        self._close((target,))
        if self._runs.get(target, run) is not run:
            raise OutOfReachError(run.position)
        if target == run.target:
            offset = self.wires[control]
            self._flip(offset, target)
            self.wires[target] = offset
            run.copies ^= {control, target}
            run.target = control
        self.wires[target] = self.net.xor(self.wires[target], self.wires[control])
        run.copies ^= {target}
        if self._runs.pop(target, None) is None:
            self._runs[target] = run

    def _turn(self, qubits: Sequence[int], angle: int) -> None:
        """Add a phase where all the qubits are 1."""
        if self._runs and len(qubits) > 1:
            self._close(qubits)
        control, run, offset = 1, None, 0
        for qubit in qubits:
            literal = self.wires[qubit]
            if qubit in self._runs:
                if run is None:
                    run, offset = self._runs[qubit], literal
                    continue
                if run is not self._runs[qubit]:
                    raise OutOfReachError(run.position)
                literal = self.net.xor(literal, offset) ^ 1
            control = self.net.and_(control, literal)
        if run is None:
            self.phase.add(control, angle)
        else:
            run.record(_FLIP, offset)
            run.record((PHASE, angle), control)
            run.record(_FLIP, offset)

    def _unitary(self, qubits: Sequence[int], matrix: Matrix) -> None:
        permutation = as_permutation(matrix)
        if permutation is None:
            self._mix(qubits, matrix)
            return
        self._neglect(leak_of(matrix))
        flips, on_zero, on_one = permutation
        if on_zero:
            self._turn(qubits[:-1], on_zero)
        if on_one != on_zero:
            self._turn(qubits, (on_one - on_zero) % TURN)
        if flips:
            self._toffoli(qubits)

    def _mix(self, qubits: Sequence[int], matrix: Matrix) -> None:
        target, control = qubits[-1], self._all_set(qubits[:-1]) if len(qubits) > 1 else 1
        if not control:
            return
        run = self._runs.get(target)
        if run is None:
            self._runs[target] = _Run(self._position, target, self.wires[target], [(MIX, matrix)], [control])
            self.wires[target] = 0
            return
        if run.copies:
            raise OutOfReachError(run.position)
        run.record((MIX, matrix), control)
        is_doubtful = len(run.actions) > (_SHORT_RUN if run.untried else _LONG_RUN)
        run.untried = True
        if is_doubtful and not run.may_be_over(self.net.prints):
            return
        after = self._outcome(tuple(run.actions), tuple(run.controls), run.before)
        if after is not None:
            self.wires[target] = after
            del self._runs[target]
        elif is_doubtful:
            run.probe_more()

    def _outcome(self, actions: tuple[Action, ...], controls: tuple[int, ...], before: int) -> int | None:
        """What a run leaves in its target, or None while that is a superposition."""
        net, prints = self.net, self.net.prints
        if waiting := self._unanswered.get((actions, controls, before)):
            first_operands, _ = waiting.pop()[0]
            return first_operands[-1]
        basis, masks = coordinates([prints[control] for control in controls])
        effect = effect_of(actions, tuple(masks))
        if effect is None:
            return None
        literals = [0] + [controls[i] ^ prints[controls[i]] & 1 for i in basis]
        tables: list[PhaseTable] = []
        value = before
        for piece in effect.pieces:
            operands = [
                net.parity(literals[j] for j in truth.set_bits(mask))
                if mask & mask - 1
                else literals[mask.bit_length() - 1]
                for mask in piece.operands
            ]
            self._neglect(2 * piece.leak)  # and once for the run that may undo it
            tables.append(((*operands, value), piece.phases))
            value = net.xor(value, net.table(operands, piece.flips))
        self._unanswered.setdefault((effect.undoing, controls[::-1], value), []).append(tables)
        return value
