"""Mark an XOR of cubes of any length, with whatever other wires there are: clean ones, idle ones, or none."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from groverc.circuit.gates import Gate
from groverc.circuit.marks.compute import compute, flip
from groverc.circuit.marks.cubes import Group, disjoint, factored, support, tidied
from groverc.circuit.marks.piece import Piece, cheapest, joined, on_cube, wires_of
from groverc.circuit.marks.rotations import controlled_rz, cube_phase, walked
from groverc.circuit.netlist import Cube
from groverc.circuit.peephole import cancel_neighbours
from groverc.circuit.walsh import phase_gates

_QUICK_WALSH_WIRES = 6
_LEAST_CX_PER_CUBE = 8


@dataclass(frozen=True)
class Marker:
    width: int
    output: int | None
    """The wire to flip. With none, the mark is a phase."""
    angle: float
    exact_toffolis: bool
    walsh_wires: int
    """The most that one walk through the Walsh spectrum may read. It takes up to 2^n CX and rotations."""

    @property
    def wires(self) -> list[int]:
        """All that may be read or borrowed."""
        return [wire for wire in range(self.width) if wire != self.output]

    @property
    def longest(self) -> int:
        """The cube that a single gate can mark."""
        return 3 if self.output is None and self.angle == math.pi else 2

    def is_short(self, cubes: Sequence[Cube]) -> bool:
        return all(len(cube) <= self.longest for cube in cubes)

    def mark(self, cubes: Sequence[Cube], clean: Sequence[int]) -> Piece:
        """`clean` has a false literal for each wire that is known to be at 0."""
        if self.is_short(cubes) and (self.angle == math.pi or len(cubes) < 2):
            return self._directly(cubes)
        piece = self._cheapest(tidied(cubes), clean)
        piece.gates = cancel_neighbours(piece.gates)
        return piece

    def _directly(self, cubes: Sequence[Cube]) -> Piece:
        if self.output is not None:
            return joined(flip(cube, 2 * self.output, exact=True) for cube in cubes)
        piece = Piece(phase=self.angle * (cubes.count(()) % 2))
        for cube in filter(None, cubes):
            *controls, last = wires = wires_of(cube)
            if self.angle != math.pi:
                core = (
                    [Gate("cp", wires, self.angle)] if controls else phase_gates(last, self.angle / math.pi)
                )
            elif self.exact_toffolis and controls:
                core = [Gate("h", (last,)), Gate("c" * len(controls) + "x", wires), Gate("h", (last,))]
            else:
                core = [Gate("c" * len(controls) + "z", wires)]
            piece += on_cube(cube, core)
        return piece

    def _cheapest(self, cubes: Sequence[Cube], clean: Sequence[int]) -> Piece:
        count = len(support(cubes))
        if count > self.walsh_wires:
            return self._factored(cubes, clean)
        if count > _QUICK_WALSH_WIRES and _LEAST_CX_PER_CUBE * len(cubes) > 1 << count:
            return walked(cubes, self.output, self.angle)
        piece = self._factored(cubes, clean)
        if self.is_short(cubes) or (count > _QUICK_WALSH_WIRES and 2 * piece.cx < 1 << count):
            return piece
        return cheapest(piece, walked(cubes, self.output, self.angle))

    def _factored(self, cubes: Sequence[Cube], clean: Sequence[int]) -> Piece:
        if self.angle != math.pi:
            cubes = disjoint(cubes)
        if not clean:
            return self._with_no_clean_wire(cubes)
        short, groups = factored(cubes, self.longest)
        return joined([self._directly(short), *(self._on_clean(group, clean) for group in groups)])

    def _guarded(self, guard: int, group: Group) -> Piece:
        """Mark `guard` AND the group's rest. That is right only where the group's pair is true."""
        guarded = [(guard, *cube) for cube in group.rest]
        if self.is_short(guarded):
            return self._directly(guarded)
        value, spare = (literal ^ 1 for literal in group.pair)
        prepare = compute(group.rest, value, spare, exact=self.exact_toffolis)
        return prepare.around(self._directly([(guard, value)]))

    def _on_clean(self, group: Group, clean: Sequence[int]) -> Piece:
        guard, *others = clean
        inner = self._guarded(guard, group)
        if others and len(group.rest) > 1:
            inner = cheapest(inner, self._cheapest([(guard, *cube) for cube in group.rest], others))
        return flip(group.pair, guard, exact=self.exact_toffolis).around(inner)

    def _with_no_clean_wire(self, cubes: Sequence[Cube]) -> Piece:
        if self.angle != math.pi:
            # Borrowing works by marking twice, and only signs and flips cancel then.
            return joined(
                self._directly([cube]) if self.is_short([cube]) else cube_phase(cube, self.angle)
                for cube in cubes
            )
        full_length = max(len(self.wires), self.longest + 1)
        full = [cube for cube in cubes if len(cube) == full_length]
        short, groups = factored([cube for cube in cubes if len(cube) < full_length], self.longest)
        pieces = [self._directly(short), *map(self._on_borrowed, groups)]
        pieces += map(self._two_full_cubes, full[::2], full[1::2])
        if len(full) % 2:
            pieces.append(self._full_cube(full[-1]))
        return joined(pieces)

    def _on_borrowed(self, group: Group) -> Piece:
        """Mark under a wire of unknown value, before and after the pair flips it: what differs remains."""
        pair, left = group
        others = [wire for wire in self.wires if wire not in wires_of(pair)]
        piece = Piece()
        while left:
            uses = Counter(literal >> 1 for cube in left for literal in cube)
            idle = min(others, key=uses.__getitem__)
            once = self._guarded(2 * idle, Group(pair, [cube for cube in left if idle not in wires_of(cube)]))
            piece += joined([once, flip(pair, 2 * idle, exact=self.exact_toffolis).around(once)])
            left = [cube for cube in left if idle in wires_of(cube)]
        return piece

    def _two_full_cubes(self, first: Cube, second: Cube) -> Piece:
        """CXs make them differ in one wire alone. Then they are one cube, which leaves that wire idle."""
        pivot, *others = (literal for literal in second if literal not in first)
        merged = tuple(literal for literal in first if literal != pivot ^ 1)
        return joined(flip((pivot,), other) for other in others).around(self._with_no_clean_wire([merged]))

    def _full_cube(self, cube: Cube) -> Piece:
        if self.output is None:
            return cube_phase(cube, math.pi)
        # A half turn about X is a flip, but for a factor -i.
        turn = Piece([Gate("h", (self.output,))]).around(controlled_rz(cube, self.output, math.pi))
        return joined([cube_phase(cube, math.pi / 2), turn])
