"""The walk's registers, and the short stretches of gates that its circuit repeats.

The value oracle's own qubits come first: the *visitor*, which is the one input outside the set, its value,
and ancillas. Then come the mark, the coin and the slots. A slot holds an input of the set and its value.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from groverc.circuit.gates import Gate
from groverc.circuit.marks.piece import Piece, joined, negations
from groverc.circuit.netlist import Cube
from groverc.compiler.compiled import Compiled
from groverc.compiler.goals import goal_bits
from groverc.logic.graph import TRUE, Graph
from groverc.search.starts.preparation.values import below
from groverc.search.starts.start import Start
from groverc.search.walk.schedule import Schedule
from groverc.synth import Synthesis
from groverc.synth.options import Advice, TooNarrowError


def stored_logic(compiled: Compiled) -> tuple[Graph, list[int], bool]:
    """What is stored with an input, and whether its last bit says that the input meets the conditions."""
    predicate = compiled.predicate
    graph, bits = goal_bits(compiled.problem)
    return (graph, bits, False) if predicate == TRUE else (graph, [*bits, predicate], True)


@dataclass(frozen=True)
class Parts:
    oracle: Synthesis
    value_bits: int
    has_conditions: bool
    start: Start
    """Even over the inputs that the walk visits."""
    schedule: Schedule

    @property
    def slot_bits(self) -> int:
        return self.start.bits + self.value_bits

    @property
    def coin_bits(self) -> int:
        """The coin names a slot, or none."""
        return self.schedule.slots.bit_length()

    @property
    def own_ancillas(self) -> int:
        """For the longest AND that is taken here, or for the start state."""
        compared = self.value_bits + self.has_conditions
        return max(self.start.bits - 1, self.coin_bits - 1, compared - 2, self.start.ancillas)

    @property
    def mark(self) -> int:
        """The qubit that holds the parity of the number of colliding pairs in the set."""
        return max(self.oracle.width, self.slot_bits + self.own_ancillas)

    @property
    def coin(self) -> range:
        return range(self.mark + 1, self.mark + 1 + self.coin_bits)

    @property
    def width(self) -> int:
        return self.slot(self.schedule.slots).start

    def slot(self, index: int) -> range:
        first = self.coin.stop + index * self.slot_bits
        return range(first, first + self.slot_bits)

    @cached_property
    def spread_visitor(self) -> Piece:
        gates = self.start.with_ancillas_from(self.slot_bits).gates
        return Piece(list(gates), spelled_out=self.start.toffolis - Piece(list(gates)).toffolis)

    @cached_property
    def spread_coin(self) -> Piece:
        return Piece(below(self.coin.start, self.schedule.slots + 1))

    def turn_start(self, angle: float) -> Piece:
        """A phase on the visitor's even state."""
        zero = _zeros(range(self.start.bits))
        return self.spread_visitor.inverse().around(self._phase(zero, angle))

    def turn_equal(self, index: int, angle: float) -> Piece:
        """A phase where the visitor is the input in this slot."""
        inputs = range(self.start.bits)
        return self._xor(index, inputs).around(self._phase(_zeros(inputs), angle))

    def compare(self, index: int) -> Piece:
        """Flips the mark where the visitor collides with this slot."""
        value = range(self.start.bits, self.slot_bits - self.has_conditions)
        both_valid = (2 * (self.slot_bits - 1), 2 * self.slot(index)[-1]) if self.has_conditions else ()
        compute, controls = self._and((*_zeros(value), *both_valid), left=2)
        flip = Piece([Gate("c" * len(controls) + "x", (*controls, self.mark))])
        return self._xor(index, value).around(compute.around(flip))

    def store(self, index: int) -> Piece:
        """Moves the visitor and its value into an empty slot."""
        pairs = list(enumerate(self.slot(index)))
        return Piece([Gate("cx", qubits) for pair in pairs for qubits in (pair, pair[::-1])])

    def swap(self, index: int) -> Piece:
        """Swaps the visitor with this slot where the coin names it."""
        cube = tuple(2 * qubit + (~index >> place & 1) for place, qubit in enumerate(self.coin))
        compute, (control,) = self._and(cube, left=1)
        swaps = (
            Piece([Gate("cx", (there, here))]).around(Piece([Gate("ccx", (control, here, there))]))
            for here, there in enumerate(self.slot(index))
        )
        return compute.around(joined(swaps))

    def reflect_coin(self) -> Piece:
        compute, (zero,) = self._and(_zeros(self.coin), left=1)
        return self.spread_coin.inverse().around(compute.around(Piece([Gate("z", (zero,))])))

    def _xor(self, index: int, places: range) -> Piece:
        return Piece([Gate("cx", (self.slot(index)[place], place)) for place in places])

    def _phase(self, cube: Cube, angle: float) -> Piece:
        compute, (wire,) = self._and(cube, left=1)
        return compute.around(Piece([Gate("p", (wire,), angle)]))

    def _and(self, cube: Cube, left: int) -> tuple[Piece, list[int]]:
        """ANDs onto the ancillas, and at most `left` wires that are all 1 where the cube is true."""
        lowering = self.oracle.lowering
        name = "and_store" if lowering.erases else "ccx" if lowering.exact_toffolis else "rccx"
        piece, wires = negations(cube), deque(literal >> 1 for literal in cube)
        for ancilla in range(self.slot_bits, self.slot_bits + len(cube) - left):
            piece += Piece([Gate(name, (wires.popleft(), wires.popleft(), ancilla))])
            wires.append(ancilla)
        return piece, list(wires)


def _zeros(qubits: Sequence[int]) -> Cube:
    return tuple(2 * qubit + 1 for qubit in qubits)


def parts_for(compiled: Compiled, start: Start, schedule: Schedule, *, narrow: bool = False) -> Parts:
    """Compiles the value oracle within what the budget leaves, or if `narrow`, with the fewest ancillas."""
    graph, literals, has_conditions = stored_logic(compiled)
    budget = compiled.options.max_qubits

    def within(room: int | None) -> Parts:
        oracle = compiled.with_options(replace(compiled.options, max_qubits=room)).value(graph, literals)
        return Parts(oracle, len(literals), has_conditions, start, schedule)

    parts = within(None)
    least = parts.slot_bits + parts.own_ancillas
    room = parts.mark if budget is None else budget - (parts.width - parts.mark)
    room = least if narrow else max(room, least)
    if room < parts.mark:
        try:
            parts = within(room)
        except TooNarrowError as error:
            parts = within(error.smallest)
    if budget is not None and parts.width > budget:
        raise TooNarrowError(budget, parts.width, advice=Advice(cause=", for the walk and its set"))
    return parts
